"""Downloads from Eurostat's dissemination API (SDMX 2.1), as TSV."""

import gzip
import http.client
import re
import time
import urllib.error
import urllib.request
import zlib
from collections.abc import Callable, Sequence
from datetime import date
from pathlib import Path

from warehouse.sources.errors import FetchError, InputError
from warehouse.sources.meaning.places import area_code
from warehouse.sources.options import SourceSettings

# Each table's key, with the dimensions before `geo` left open apart from the yearly frequency.
TABLES = {
    "demo_pjan": "A...",  # freq, unit, age, sex
    "demo_magec": "A...",  # freq, unit, sex, age
    "demo_fasec": "A...",  # freq, unit, age, sex
    "migr_imm8": "A....",  # freq, agedef, age, unit, sex
    "migr_emi2": "A....",  # freq, age, agedef, unit, sex
}
_PASSING = (408, 429, 500, 502, 503, 504)
_FIRST_YEAR = 1960
_LONGEST_PAUSE = 300


class _TooLarge(Exception):
    """Eurostat will not extract so much at once."""


def fetch_eurostat(
    areas: Sequence[str], folder: Path, settings: SourceSettings, progress: Callable[[str], None]
) -> list[Path]:
    """One file per table and area, each written whole or not at all."""
    codes = list(dict.fromkeys(area_code(area).upper() for area in areas))
    for code in codes:
        if not re.fullmatch(r"[A-Z]{2}[A-Z0-9_]*", code):
            raise InputError(code, None, "it is not a Eurostat area.", "Give a code such as BG.")
    client = _Client(settings, progress)
    written: list[Path] = []
    for code in codes:
        before = len(written)
        for table, key in TABLES.items():
            progress(f"Fetching {table} for {code}")
            parts = client.table(f"{table}/{key}.{code}", None)
            if not parts:
                progress(f"Eurostat has no {table} for {code}")
            written += _save(folder, f"{table}_{code}", parts)
        if len(written) == before:
            raise FetchError(f"Eurostat has no figures for {code}.\nCheck the area's code.")
    return written


def _save(folder: Path, stem: str, parts: list[bytes]) -> list[Path]:
    paths = [folder / f"{stem}{f'.{n + 1}' if n else ''}.tsv" for n in range(len(parts))]
    try:
        for path, data in zip(paths, parts, strict=True):
            folder.mkdir(parents=True, exist_ok=True)
            # A hidden name, so that a build never reads it if we are killed.
            partial = path.with_name(f".{path.name}.part")
            partial.write_bytes(data)
            partial.replace(path)
        for stale in set(folder.glob(f"{stem}.[0-9]*.tsv")) - set(paths) if parts else ():
            stale.unlink()
    except OSError as error:
        raise FetchError(f"{folder} cannot be written: {error.strerror}.") from None
    return paths


def _element(reply: bytes, name: str) -> str:
    """The innermost element of that name in one of the API's short XML replies."""
    found = re.search(
        rf"<(?:\w+:)?{name}>\s*([^<\s][^<]*)<", reply[:20_000].decode(errors="replace")
    )
    return found[1].strip() if found else ""


class _Client:
    def __init__(self, settings: SourceSettings, progress: Callable[[str], None]) -> None:
        self.options, self.limit, self.progress = (
            settings.fetch,
            settings.limits.file_bytes,
            progress,
        )

    def table(self, key: str, years: tuple[int, int] | None) -> list[bytes]:
        """The table, in several parts by year if it is too large. None if it has no figures."""
        period = f"&startPeriod={years[0]}&endPeriod={years[1]}" if years else ""
        try:
            reply = self.get(f"sdmx/2.1/data/{key}?format=TSV&compressed=true{period}")
            if job := _element(reply, "id"):
                reply = self.collect(job, key)
        except _TooLarge:
            first, last = years or (_FIRST_YEAR, date.today().year)
            if first == last:
                raise FetchError(f"Eurostat finds {key} too large, even for one year.") from None
            middle = (first + last) // 2
            return self.table(key, (first, middle)) + self.table(key, (middle + 1, last))
        if reply and not re.match(rb"(\xef\xbb\xbf)?[\w,]+\\\w+", reply):
            raise FetchError(f"The reply for {key} is not Eurostat's TSV.\nCheck fetch.base_url.")
        return [reply] if re.search(rb"\t\d", reply.partition(b"\n")[2]) else []

    def collect(self, job: str, key: str) -> bytes:
        """A large request is queued, and its result fetched when it is ready."""
        if not re.fullmatch(r"[\w-]+", job):
            raise FetchError(f"Eurostat queued {key} under a name that is not valid.")
        self.progress(f"Eurostat has queued {key}; waiting")
        deadline = time.monotonic() + self.options.queue_seconds
        while (status := _element(self.get(f"1.0/async/status/{job}"), "status")) != "AVAILABLE":
            if status not in ("SUBMITTED", "PROCESSING") or time.monotonic() > deadline:
                raise FetchError(
                    f"The queued request for {key} is {status or 'unknown'}.\n"
                    "Try again later, or raise fetch.queue_seconds."
                )
            time.sleep(self.options.poll_seconds)
        return self.get(f"1.0/async/data/{job}")

    def get(self, path: str) -> bytes:
        """The unpacked reply; empty if Eurostat has no results."""
        url = f"{self.options.base_url.rstrip('/')}/{path}"
        for attempt in range(self.options.retries + 1):
            pause = self.options.backoff_seconds * 2**attempt
            try:
                with urllib.request.urlopen(url, timeout=self.options.timeout_seconds) as response:
                    status, reply = 200, self.body(response)
            except urllib.error.HTTPError as error:
                with error:
                    status, reply = error.code, error.read(20_000)
                asked = error.headers.get("Retry-After", "")
                pause = max(pause, int(asked)) if asked.isdecimal() else pause
            except (OSError, http.client.HTTPException, EOFError, zlib.error) as error:
                status, reply, cause = 0, b"", str(error) or type(error).__name__
            fault = _element(reply, "faultstring")
            if status == 413 or "EXTRACTION_TOO_BIG" in fault:
                raise _TooLarge
            if "NO_RESULTS" in fault or "INVALID_QUERY_DIMENSION_VALUE" in fault:
                return b""
            if status == 200 and not fault:
                return reply
            cause = f"HTTP {status} {fault}".strip() if status else cause
            if (status and status not in _PASSING) or attempt == self.options.retries:
                break
            self.progress(f"{cause}; trying again in {min(pause, _LONGEST_PAUSE):g} s")
            time.sleep(min(pause, _LONGEST_PAUSE))
        raise FetchError(f"{url} failed: {cause}.\nCheck the connection and fetch.base_url.")

    def body(self, response: http.client.HTTPResponse) -> bytes:
        is_packed = response.peek(2).startswith(b"\x1f\x8b")
        stream = gzip.GzipFile(fileobj=response) if is_packed else response
        data = bytearray()
        while chunk := stream.read(1 << 20):
            data += chunk
            if len(data) > self.limit:
                raise FetchError(
                    f"The reply is past the limit of {self.limit:,} (limits.file_bytes)."
                )
        if response.length:
            raise EOFError("the reply was cut off")
        return bytes(data)

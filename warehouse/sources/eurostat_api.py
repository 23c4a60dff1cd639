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
from typing import cast

import tenacity

from warehouse.sources.errors import FetchError, InputError
from warehouse.sources.options import SourceSettings
from warehouse.sources.words.countries import area_code

# Each table's key, with the dimensions before `geo` left open apart from the yearly frequency.
TABLES = {
    "demo_pjan": "A...",  # freq, unit, age, sex
    "demo_magec": "A...",  # freq, unit, sex, age
    "demo_fasec": "A...",  # freq, unit, age, sex
    "demo_fagec": "A...",  # freq, unit, indic_de, age
    "migr_imm8": "A....",  # freq, agedef, age, unit, sex
    "migr_emi2": "A....",  # freq, age, agedef, unit, sex
}
# Another territory's series is pointed to, and never spliced in.
_OTHER_TERRITORIES = {
    "DE": "DE is West Germany until 1990. `lexis fetch eurostat DE_TOT` gives all of Germany "
    "in every year, as an area of its own.",
    "FR": "FR includes the overseas departments, and starts late. `lexis fetch eurostat FX` gives "
    "the long series of metropolitan France, as an area of its own.",
}
_PASSING = (408, 429, 500, 502, 503, 504)
_FIRST_YEAR = 1960
_LONGEST_PAUSE = 300


class _TooLarge(Exception):
    """Eurostat will not extract so much at once."""


class _Withdrawn(Exception):
    """Eurostat does not serve the table any more."""


class _Passing(Exception):
    """A failure that may be over by the next try."""

    def __init__(self, cause: str, asked_pause: int = 0) -> None:
        super().__init__(cause)
        self.asked_pause = asked_pause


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
        if code in _OTHER_TERRITORIES:
            progress(f"Warning: {_OTHER_TERRITORIES[code]}")
        files = _fetch_area(client, code, folder)
        if not files:
            raise FetchError(
                f"Eurostat has no figures for {code}.\nCheck the area's code, and fetch.base_url."
            )
        written += files
    return written


def _fetch_area(client: "_Client", code: str, folder: Path) -> list[Path]:
    written: list[Path] = []
    first_years: dict[str, int] = {}
    for table, key in TABLES.items():
        years = None
        # It lacks the child's sex, so it only fills the years before the better table.
        if table == "demo_fagec" and "demo_fasec" in first_years:
            years = _FIRST_YEAR, first_years["demo_fasec"] - 1
            if years[1] < years[0]:
                continue
        client.progress(f"Fetching {table} for {code}")
        try:
            parts = client.table(f"{table}/{key}.{code}", years)
        except _Withdrawn as cause:
            client.progress(
                f"Warning: {table} is passed over, as Eurostat does not serve it: {cause}"
            )
            continue
        if not parts:
            client.progress(f"Eurostat has no {table} for {code}")
        if held := _years_with(rb"\d", parts):
            first_years[table] = held[0]
        if breaks := _years_with(rb"\S+ [a-z]*b", parts):
            client.progress(
                f"Warning: Eurostat flags a break (b) in {table} for {code}, "
                f"in {', '.join(map(str, breaks))}."
            )
        written += _save(folder, f"{table}_{code}", parts)
    return written


def _years_with(pattern: bytes, parts: list[bytes]) -> list[int]:
    """The years in which some cell starts with the pattern."""
    starts, years = re.compile(pattern).match, set()
    for part in parts:
        header, *rows = (line.split(b"\t")[1:] for line in part.splitlines())
        for row in rows:
            years |= {year.strip() for year, cell in zip(header, row, strict=False) if starts(cell)}
    return sorted(int(year) for year in years if year.isdigit())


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


def _failed(url: str, cause: object) -> FetchError:
    return FetchError(f"{url} failed: {cause}.\nCheck the connection and fetch.base_url.")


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
        backoff = tenacity.wait_exponential(multiplier=self.options.backoff_seconds)

        def failure(state: tenacity.RetryCallState) -> _Passing:
            return cast(_Passing, state.outcome and state.outcome.exception())

        retrying = tenacity.Retrying(
            retry=tenacity.retry_if_exception_type(_Passing),
            stop=tenacity.stop_after_attempt(self.options.retries + 1),
            wait=lambda state: min(max(backoff(state), failure(state).asked_pause), _LONGEST_PAUSE),
            before_sleep=lambda state: self.progress(
                f"{failure(state)}; trying again in {state.upcoming_sleep:g} s"
            ),
            reraise=True,
        )
        try:
            return retrying(self.get_once, url)
        except _Passing as cause:
            raise _failed(url, cause) from None

    def get_once(self, url: str) -> bytes:
        asked = ""
        try:
            with urllib.request.urlopen(url, timeout=self.options.timeout_seconds) as response:
                status, reply = 200, self.body(response)
        except urllib.error.HTTPError as error:
            with error:
                status, reply = error.code, error.read(20_000)
            asked = error.headers.get("Retry-After", "")
        except (OSError, http.client.HTTPException, EOFError, zlib.error) as error:
            raise _Passing(str(error) or type(error).__name__) from None
        fault = _element(reply, "faultstring")
        cause = f"HTTP {status} {fault}".strip()
        if status == 413 or "EXTRACTION_TOO_BIG" in fault:
            raise _TooLarge
        if "NO_RESULTS" in fault or "INVALID_QUERY_DIMENSION_VALUE" in fault:
            return b""
        if "/sdmx/" in url and (status in (404, 410) or "ERR_NOT_FOUND" in fault):
            raise _Withdrawn(cause)
        if status in _PASSING:
            raise _Passing(cause, int(asked) if asked.isdecimal() else 0)
        if status != 200 or fault:
            raise _failed(url, cause)
        # During an outage the site answers every request with a page, and with status 200.
        if re.search(rb"(?i)<(!doctype html|html)\b", reply[:1000]):
            raise _Passing("the reply is a web page, not a table")
        return reply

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

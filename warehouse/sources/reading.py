"""From paths to tidy rows."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path, PurePath

import pyarrow as pa

from warehouse.sources.cells import Cells
from warehouse.sources.context import Context
from warehouse.sources.errors import InputError
from warehouse.sources.formats.recognising import read_tables
from warehouse.sources.meaning.kinds import KINDS
from warehouse.sources.options import SourceEntry, SourceSettings
from warehouse.sources.tidy import Reading
from warehouse.sources.tidying import tidy_rows
from warehouse.sources.unpacking import (
    data_members,
    gunzip,
    is_beside_data,
    member_chunks,
    open_zip,
)
from warehouse.sources.vocabulary import Vocabulary

_MOST_LAYERS = 3


def find_files(paths: Sequence[Path]) -> list[Path]:
    """The files themselves, and the tables in the folders at any depth, each once."""
    found: dict[Path, Path] = {}
    for path in paths:
        if not path.exists():
            raise InputError(path, None, "there is no such file or folder.", "Check the path.")
        files = [path]
        if path.is_dir():
            inside = sorted(each for each in path.rglob("*") if each.is_file())
            files = [each for each in inside if not is_beside_data(each.relative_to(path))]
        if not files:
            raise InputError(path, None, "the folder holds no tables.", "Put the files in it.")
        for file in files:
            found.setdefault(file.resolve(), file)
    return list(found.values())


def read_file(
    path: Path,
    settings: SourceSettings,
    *,
    area: str | None = None,
    kind: str | None = None,
    entry: SourceEntry | None = None,
) -> list[Reading]:
    """One reading, or one per table of a zip.

    `area` and `kind` supply what a file does not say. `entry` stands in for the settings' own.
    """
    if kind is not None and kind not in KINDS:
        raise InputError(path, None, f"{kind!r} is not a kind.", f"Use one of {', '.join(KINDS)}.")
    vocabulary = _vocabulary(json.dumps(settings.labels, sort_keys=True))
    entry = entry or entry_for(settings, path.absolute())
    context = Context(str(path), entry, settings.limits, vocabulary, area, kind)
    if entry.skip:
        return []
    try:
        return list(_read(_contents(path, context), context, settings, 0))
    except MemoryError:
        raise context.refusal(
            None, "there is not enough memory to read it.", "Split it by area or by year."
        ) from None


@lru_cache(maxsize=4)
def _vocabulary(labels: str) -> Vocabulary:
    return Vocabulary(json.loads(labels))


def entry_for(settings: SourceSettings, *paths: PurePath) -> SourceEntry:
    """All entries whose pattern matches, the later outranking the earlier."""
    names = [PurePath(str(path).lower()) for path in paths]
    names += [name.with_suffix("") for name in names if name.suffix == ".gz"]
    fields: dict[str, object] = {}
    for pattern, entry in settings.sources.items():
        text = pattern.lower()
        if PurePath(text).parts and any(n.name == text or n.match(text) for n in names):
            fields |= entry.model_dump(exclude_unset=True)
    return SourceEntry.model_validate(fields)


def _contents(path: Path, context: Context) -> bytes:
    limit = context.limits.file_bytes
    try:
        if (size := path.stat().st_size) > limit:
            raise context.past_limit("file_bytes", f"it has {size:,} bytes")
        if not path.is_file():
            raise context.refusal(None, "it is not an ordinary file.", "Save it to a file first.")
        return path.read_bytes()
    except OSError as error:
        raise context.refusal(
            None, f"it cannot be read: {error.strerror}.", "Check the path and its permissions."
        ) from None


def _read(data: bytes, context: Context, settings: SourceSettings, layer: int) -> Iterator[Reading]:
    checksum = hashlib.sha256(data).hexdigest()
    while data.startswith(b"\x1f\x8b") and layer < _MOST_LAYERS:
        data, layer = gunzip(data, context), layer + 1
    archive = open_zip(data, context) if data.startswith((b"PK\x03\x04", b"PK\x05\x06")) else None
    is_zip = archive and not {"[Content_Types].xml", "content.xml"} & set(archive.namelist())
    if layer >= _MOST_LAYERS and (is_zip or data.startswith(b"\x1f\x8b")):
        raise context.refusal(None, "it is packed in too many layers.", "Unpack it first.")
    if not archive or not is_zip:
        rows, entry_text = _rows(data, context), context.entry.model_dump_json(exclude_unset=True)
        yield Reading(context.file, checksum, rows, tuple(context.notes), entry=entry_text)
        return
    names = data_members(archive)
    if not names:
        raise context.refusal(None, "the zip file holds no tables.", "Check the download.")
    for name in names:
        file = f"{context.file}/{name}"
        entry = entry_for(settings, Path(context.file).absolute(), Path(file).absolute())
        if not entry.skip:
            member = replace(context, file=file, entry=entry, notes=[])
            yield from _read(
                b"".join(member_chunks(archive, name, context)), member, settings, layer + 1
            )


def _rows(data: bytes, context: Context) -> pa.Table:
    tables = read_tables(data, context)
    if not tables:
        raise context.refusal(
            None,
            "no table of figures with headings was found.",
            "The plainest input is a CSV with columns such as area, year, sex, age, population. "
            "For another layout, say what its labels are.",
            rows=["age"],
            columns=["year"],
        )
    rows = [table for table in tables if not isinstance(table, Cells)]
    labelled = [table for table in tables if isinstance(table, Cells)]
    tables.clear()
    rows += tidy_rows(labelled, context)
    if not any(map(len, rows)):
        skipped = [note.message for note in context.notes if note.severity != "info"]
        raise context.refusal(
            None, " ".join(["every figure is missing or unusable.", *skipped]), "Check the export."
        )
    return pa.concat_tables(
        sorted(filter(len, rows), key=lambda t: KINDS.index(t["kind"][0].as_py()))
    )

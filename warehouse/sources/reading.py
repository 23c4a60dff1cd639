"""From paths to tidy rows."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from pathlib import Path, PurePath

import pyarrow as pa

from warehouse.sources.advice import refusal
from warehouse.sources.context import Context
from warehouse.sources.errors import InputError, UnusedTableError
from warehouse.sources.explaining import as_yaml, entry_of
from warehouse.sources.options import SourceEntry, SourceSettings
from warehouse.sources.profiling import load_profiles
from warehouse.sources.tidy import Note, Reading
from warehouse.sources.understanding import Understood, understand
from warehouse.sources.unpacking import (
    data_members,
    gunzip,
    is_beside_data,
    member_chunks,
    open_zip,
)
from warehouse.sources.words.measures import KINDS
from warehouse.sources.words.vocabulary import Vocabulary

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
    readings = []
    unused: list[InputError] = []
    for data, checksum, context in open_file(path, settings, area, kind, entry):
        try:
            understood = understand_table(data, context, settings)
        except UnusedTableError as error:
            unused.append(error)
            continue
        tables = sorted(
            filter(len, understood.rows), key=lambda t: KINDS.index(t["kind"][0].as_py())
        )
        plan = as_yaml(entry_of(understood, context.entry)[0])
        given = context.entry.model_dump_json(exclude_unset=True)
        rows = pa.concat_tables(tables)
        readings.append(Reading(context.file, checksum, rows, tuple(context.notes), plan, given))
    return passing_over(readings, unused)


def passing_over(readings: list[Reading], unused: Sequence[InputError]) -> list[Reading]:
    """Beside tables that were read, one of a kind that we do not use is only a warning."""
    if unused and not readings:
        raise unused[0]
    notes = tuple(
        Note(
            "warning",
            f"{PurePath(each.file).name} was passed over: {each.cause}",
            code="table_not_used",
        )
        for each in unused
    )
    return [replace(each, notes=each.notes + notes) for each in readings[:1]] + readings[1:]


def open_file(
    path: Path,
    settings: SourceSettings,
    area: str | None,
    kind: str | None,
    entry: SourceEntry | None = None,
) -> Iterator[tuple[bytes, str, Context]]:
    """The unpacked bytes of the file, or of each table of a zip, with their checksum."""
    if kind is not None and kind not in KINDS:
        raise InputError(path, None, f"{kind!r} is not a kind.", f"Use one of {', '.join(KINDS)}.")
    entry = entry or entry_for(settings, path.absolute())
    known = vocabulary_of(settings).known_words
    context = Context(str(path), entry, settings.limits, known, area, kind)
    if not entry.skip:
        with _enough_memory(context):
            yield from _unpack(_contents(path, context), context, settings, 0)


@contextmanager
def _enough_memory(context: Context) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise context.refusal(
            None, "there is not enough memory to read it.", "Split it by area or by year."
        ) from None


def vocabulary_of(settings: SourceSettings) -> Vocabulary:
    return _vocabulary(json.dumps(settings.labels, sort_keys=True))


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


def _unpack(
    data: bytes, context: Context, settings: SourceSettings, layer: int
) -> Iterator[tuple[bytes, str, Context]]:
    checksum = hashlib.sha256(data).hexdigest()
    while data.startswith(b"\x1f\x8b") and layer < _MOST_LAYERS:
        data, layer = gunzip(data, context), layer + 1
    archive = open_zip(data, context) if data.startswith((b"PK\x03\x04", b"PK\x05\x06")) else None
    is_zip = archive and not {"[Content_Types].xml", "content.xml"} & set(archive.namelist())
    if layer >= _MOST_LAYERS and (is_zip or data.startswith(b"\x1f\x8b")):
        raise context.refusal(None, "it is packed in too many layers.", "Unpack it first.")
    if not archive or not is_zip:
        yield data, checksum, context
        return
    names = data_members(archive)
    if not names:
        raise context.refusal(None, "the zip file holds no tables.", "Check the download.")
    for name in names:
        file = f"{context.file}/{name}"
        entry = entry_for(settings, Path(context.file).absolute(), Path(file).absolute())
        if not entry.skip:
            member = replace(context, file=file, entry=entry, notes=[], questions=[])
            yield from _unpack(
                b"".join(member_chunks(archive, name, context)), member, settings, layer + 1
            )


def understand_table(data: bytes, context: Context, settings: SourceSettings) -> Understood:
    words, profiles = vocabulary_of(settings), load_profiles(settings.profiles)

    def works(entry: SourceEntry) -> bool:
        trial = replace(context, entry=entry, notes=[], questions=[])
        try:
            rows = understand(data, trial, words, profiles).rows
        except InputError:
            return False
        is_off = any(note.code == "totals" and note.severity != "info" for note in trial.notes)
        return bool(rows) and not trial.questions and not is_off

    with _enough_memory(context):
        understood = understand(data, context, words, profiles)
        if context.questions:
            raise refusal(context, understood.corner, works)
    if not understood.rows:
        raise context.refusal(
            None,
            "no table of figures with headings was found.",
            "The plainest input is a CSV with columns such as area, year, sex, age, population. "
            "For another layout, sources can give its `range`, `heading_rows` and `label_columns`.",
        )
    if not any(map(len, understood.rows)):
        skipped = [note.message for note in context.notes if note.severity != "info"]
        raise context.refusal(
            None, " ".join(["every figure is missing or unusable.", *skipped]), "Check the export."
        )
    return understood

"""What the warehouse remembers of its files, and of how each was read."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from warehouse.sources.options import SourceSettings
from warehouse.sources.reading import entry_for
from warehouse.sources.tidy import Reading
from warehouse.store.project import PACKAGE, checksum_of
from warehouse.store.versions import FIGURE


@cache
def reader_checksum() -> str:
    return checksum_of(PACKAGE / "sources")


def rows_checksum(rows: pa.Table) -> str:
    """Tells two readings of the same bytes apart, as under another --area or `sources` entry."""
    digest = hashlib.sha256()
    for name in rows.column_names:
        if rows[name].null_count == len(rows):
            continue
        column = rows[name].combine_chunks()
        digest.update(name.encode())
        if pa.types.is_string(column.type):
            encoded = column.dictionary_encode()
            digest.update("\0".join(encoded.dictionary.to_pylist()).encode())
            column = encoded.indices
        elif pa.types.is_date(column.type):
            column = column.cast(pa.int32())
        digest.update(column.fill_null(-1).to_numpy())
    return digest.hexdigest()


@dataclass(frozen=True)
class Arrival:
    """A reading, with what else shaped it."""

    reading: Reading
    flags: dict[str, str]
    labels: Mapping[Any, list[str]]
    archive_checksum: str | None

    @property
    def path(self) -> Path:
        return Path(self.reading.file).absolute()


@dataclass(frozen=True)
class StoredFile:
    """A row of raw.files."""

    load: int
    file: int
    path: Path
    checksum: str
    archive_checksum: str | None
    rows_checksum: str
    entry: dict[str, object]
    flags: dict[str, str] | None  # format 1 did not keep them
    labels: dict[str, list[str]]
    is_outdated: bool  # another release read it
    is_withdrawn: bool
    is_standing: bool

    @property
    def key(self) -> tuple[int, int]:
        return self.load, self.file

    @property
    def outer_path(self) -> Path:
        """Its own path, or that of the zip file that it came in."""
        return _outer_path(self.path)

    def path_within(self, outer: Path) -> Path:
        """Its path, were it or its zip file at `outer`."""
        if outer in self.path.parents:
            return self.path
        return outer / self.path.name if self.archive_checksum else outer


def _outer_path(path: Path) -> Path:
    return next((parent for parent in path.parents if parent.is_file()), path)


def _recall_entries(connection: DuckDBPyConnection) -> None:
    """Format 1 kept no entries, but the last build's settings, which are the best guess."""
    files = connection.execute(
        "select load, file, path from raw.files where entry is null"
    ).fetchall()
    stored = connection.execute("select settings from raw.settings").fetchall()
    if not files:
        return
    values = json.loads(stored[0][0]) if stored else {}
    defaults = {"blank": "missing", "skip_rows": 0, "skip": False}
    sources = {
        pattern: {k: v for k, v in entry.items() if v not in (None, {}, defaults.get(k))}
        for pattern, entry in values.get("sources", {}).items()
    }
    settings = SourceSettings.model_validate({"sources": sources})
    for load, file, path in files:
        entry = entry_for(settings, _outer_path(Path(path)), Path(path))
        connection.execute(
            "update raw.files set entry = ?, labels = ? where load = ? and file = ?",
            [
                entry.model_dump_json(exclude_unset=True, exclude={"skip"}),
                json.dumps(values.get("labels", {})),
                load,
                file,
            ],
        )


class Memory:
    """Every list of files here has the newest first."""

    def __init__(self, connection: DuckDBPyConnection) -> None:
        self._connection = connection
        _recall_entries(connection)
        rows = connection.execute(
            """
            select load, file, path, checksum, archive_checksum, rows_checksum, entry,
                coalesce(flags, 'null'), coalesce(labels, '{}'), reader is distinct from ?,
                withdrawn_at is not null,
                (load, file) in (select (load, file) from raw.current_contents)
            from raw.files order by load desc, file
            """,
            [reader_checksum()],
        ).fetchall()
        self._files = [
            StoredFile(*(*row[:2], Path(row[2]), *row[3:6], *map(json.loads, row[6:9]), *row[9:]))
            for row in rows
        ]
        self._confirmed: set[tuple[int, int]] = set()
        self._by_checksum: dict[str, list[StoredFile]] = defaultdict(list)
        self._by_outer_checksum: dict[str, list[StoredFile]] = defaultdict(list)
        self._by_path: dict[Path, list[StoredFile]] = defaultdict(list)
        for stored in self._files:
            self._by_checksum[stored.checksum].append(stored)
            self._by_outer_checksum[stored.archive_checksum or stored.checksum].append(stored)
            for path in (stored.path, *stored.path.parents):
                self._by_path[path].append(stored)

    def with_checksum(self, checksum: str) -> list[StoredFile]:
        return self._by_checksum[checksum]

    def with_outer_checksum(self, checksum: str) -> list[StoredFile]:
        return self._by_outer_checksum[checksum]

    def at(self, path: Path) -> list[StoredFile]:
        """Those that had this path, or lay in a zip file that had."""
        return self._by_path[path]

    def outdated(self) -> list[StoredFile]:
        return [
            stored
            for stored in self._files
            if stored.is_outdated and stored.is_standing and stored.key not in self._confirmed
        ]

    def is_superseded(self, stored: StoredFile, path: Path) -> bool:
        """A file that was edited or read anew, and is then changed back, is news again."""
        return not stored.is_withdrawn and any(
            later.load > stored.load
            and not later.is_withdrawn
            and (later.checksum, later.entry) != (stored.checksum, stored.entry)
            for later in self.at(path)
        )

    def holds(self, stored: StoredFile, reading: Reading) -> bool:
        """Whether the stored figures are this reading's, in whatever order."""
        if stored.rows_checksum == rows_checksum(reading.rows):
            return True
        if not stored.is_outdated:
            return False
        self._connection.register("reading", reading.rows)
        # What another file of its load gave too was stored only once, so it cannot be compared.
        [(differences,)] = self._connection.execute(
            f"""
            with sides as (
                select *, 1 as side from raw.figures where load = $load and file = $file
                union all by name
                select *, -1 as side from reading
            )
            select count(*) from (
                select {FIGURE} as figure from sides
                where (kind, area, year) not in (
                    select (kind, area, year) from raw.contents where load = $load and file <> $file
                )
                group by figure having sum(side) <> 0
            )
            """,
            {"load": stored.load, "file": stored.file},
        ).fetchall()
        self._connection.unregister("reading")
        return not differences

    def likely_flags(self, stored: StoredFile) -> list[dict[str, str]]:
        """The flags that it was read with; for format 1, those that its figures suggest."""
        if stored.flags is not None:
            return [stored.flags]
        [(area, kind)] = self._connection.execute(
            "select arg_max(split_part(coalesce(parent, area), '/', 1), (parent is null, area)), "
            "mode(kind) from raw.contents where load = ? and file = ?",
            stored.key,
        ).fetchall()
        return [{}, {"area": area}, {"area": area, "kind": kind}, {"kind": kind}]

    def confirm(self, stored: StoredFile, arrival: Arrival | None = None) -> None:
        """Record that this release reads it the same; with `arrival`, also in that way."""
        self._confirmed.add(stored.key)
        values: dict[str, str | None] = {"reader": reader_checksum()}
        if arrival:
            values |= columns_of(arrival)
        assignments = ", ".join(f"{name} = ?" for name in values)
        self._connection.execute(
            f"update raw.files set {assignments} where load = ? and file = ?",
            [*values.values(), *stored.key],
        )


def columns_of(arrival: Arrival) -> dict[str, str | None]:
    """How it was read, as raw.files keeps it."""
    return {
        "rows_checksum": rows_checksum(arrival.reading.rows),
        "archive_checksum": arrival.archive_checksum,
        "plan": arrival.reading.plan,
        "entry": arrival.reading.entry,
        "flags": json.dumps(arrival.flags),
        "labels": json.dumps(arrival.labels),
        "reader": reader_checksum(),
    }

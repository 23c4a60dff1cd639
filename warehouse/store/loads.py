"""Adding a load to `raw`, and taking one back."""

import hashlib
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from pathlib import Path

import pyarrow as pa
from duckdb import DuckDBPyConnection

from warehouse.sources.combining import combine
from warehouse.sources.errors import InputError
from warehouse.sources.tidy import Reading
from warehouse.store import standing

Tell = Callable[[str], None]
_ROW_GROUP = 122_880  # DuckDB's own, so that it writes each batch as it comes


def _now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None, microsecond=0)


def _rows_checksum(rows: pa.Table) -> str:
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


def _path_of(reading: Reading) -> str:
    return str(Path(reading.file).absolute())


def _loaded_before(
    connection: DuckDBPyConnection, reading: Reading, rows_checksum: str
) -> list[tuple[int, int]]:
    """The loads and file numbers under which this reading already stands."""
    files = connection.execute(
        """
        select load, file, checksum = $checksum and rows_checksum = $rows_checksum
        from raw.files
        where withdrawn_at is null and (path = $path or checksum = $checksum)
        order by load desc
        """,
        {"checksum": reading.checksum, "rows_checksum": rows_checksum, "path": _path_of(reading)},
    ).fetchall()
    # A file that was edited, loaded and then changed back is news again.
    if not files or not any(is_same for load, _, is_same in files if load == files[0][0]):
        return []
    return [(load, file) for load, file, is_same in files if is_same]


def _insert(connection: DuckDBPyConnection, load: int, file: int, reading: Reading) -> None:
    used = [n for n in reading.rows.column_names if reading.rows[n].null_count < len(reading.rows)]
    if used:
        # DuckDB gives each batch to one thread, and keeps their order.
        batches = reading.rows.select(used).to_batches(_ROW_GROUP)
        connection.register("reading", pa.Table.from_batches(batches))
        connection.execute(
            "insert into raw.figures by name select ? as load, ? as file, * from reading",
            [load, file],
        )
        connection.unregister("reading")
    if reading.notes:
        notes = [(n.kind, n.area, n.year, n.severity, n.message, n.code) for n in reading.notes]
        connection.execute(
            "insert into raw.notes select ?, ?, unnest(?::varchar[]), unnest(?::varchar[]), "
            "unnest(?::integer[]), unnest(?), unnest(?), unnest(?)",
            [load, file, *map(list, zip(*notes, strict=True))],
        )


def _tell_unchanged(
    connection: DuckDBPyConnection, reading: Reading, earlier: tuple[int, int], tell: Tell
) -> None:
    replacing = connection.execute(
        """
        select distinct newer.load
        from raw.contents as old join raw.current_contents as newer using (kind, area, year)
        where old.load = ? and old.file = ? and newer.load > old.load order by all
        """,
        earlier,
    ).fetchall()
    if replacing:
        later = ", ".join(str(load) for (load,) in replacing)
        tell(
            f"{reading.file} is already in load {earlier[0]}. Some of its figures stay replaced "
            f"by load {later}; `lexis withdraw` brings them back."
        )


def add_load(connection: DuckDBPyConnection, readings: Sequence[Reading], tell: Tell) -> int | None:
    """Store the readings that are new as one load, and return its number; None if none is."""
    fresh: list[Reading] = []
    checksums: list[str] = []
    for reading in readings:
        rows_checksum = _rows_checksum(reading.rows)
        if earlier := _loaded_before(connection, reading, rows_checksum):
            _tell_unchanged(connection, reading, earlier[0], tell)
        else:
            fresh.append(reading)
            checksums.append(rows_checksum)
    if not fresh:
        if readings:
            tell("Nothing new to load: every file is in the warehouse already.")
        return None

    [(load,)] = connection.execute("select coalesce(max(load), 0) + 1 from raw.loads").fetchall()
    connection.execute("insert into raw.loads (load, loaded_at) values (?, ?)", [load, _now()])
    for file, (reading, rows_checksum) in enumerate(zip(combine(fresh), checksums, strict=True), 1):
        path = _path_of(reading)
        connection.execute(
            "insert into raw.files (load, file, path, name, checksum, rows_checksum, plan, entry, "
            "flags) values (?, ?, ?, ?, ?, ?, ?, ?, '{}')",
            [
                load,
                file,
                path,
                Path(path).name,
                reading.checksum,
                rows_checksum,
                reading.plan,
                reading.entry,
            ],
        )
        _insert(connection, load, file, reading)
    standing.enter(connection, load)
    figures = sum(len(reading.rows) for reading in fresh)
    tell(f"Load {load}: {figures:,} figures from {len(fresh)} file{'s' * (len(fresh) > 1)}.")
    return int(load)


def withdraw_load(connection: DuckDBPyConnection, load: int, db: Path) -> None:
    """Mark a load as taken back. Its rows stay in `raw`."""
    loads = dict(connection.execute("select load, withdrawn_at from raw.loads").fetchall())
    remedy = "`lexis status` lists the loads."
    if load not in loads:
        raise InputError(db, f"load {load}", "there is no such load", remedy)
    if loads[load]:
        raise InputError(db, f"load {load}", f"it was withdrawn on {loads[load]:%Y-%m-%d}", remedy)
    connection.execute("update raw.loads set withdrawn_at = ? where load = ?", [_now(), load])
    connection.execute("update raw.files set withdrawn_at = ? where load = ?", [_now(), load])
    standing.replay_from(connection, load)

"""Adding a load to `raw`, and taking one back."""

from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from pathlib import Path

import pyarrow as pa
from duckdb import DuckDBPyConnection

from warehouse.sources.combining import combine
from warehouse.sources.errors import InputError
from warehouse.sources.tidy import Reading
from warehouse.store import standing
from warehouse.store.progress import listed
from warehouse.store.stored_files import Arrival, columns_of

_ROW_GROUP = 122_880  # DuckDB's own, so that it writes each batch as it comes


def _now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None, microsecond=0)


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


def add_load(
    connection: DuckDBPyConnection, arrivals: Sequence[Arrival], tell: Callable[[str], None]
) -> int:
    """Store the readings as one load, and return its number."""
    [(load,)] = connection.execute("select coalesce(max(load), 0) + 1 from raw.loads").fetchall()
    connection.execute("insert into raw.loads (load, loaded_at) values (?, ?)", [load, _now()])
    readings = [arrival.reading for arrival in arrivals]
    for file, (arrival, reading) in enumerate(zip(arrivals, combine(readings), strict=True), 1):
        row = {
            "load": load,
            "file": file,
            "path": str(arrival.path),
            "name": arrival.path.name,
            "checksum": reading.checksum,
            **columns_of(arrival),
        }
        connection.execute(
            f"insert into raw.files ({', '.join(row)}) values ({', '.join('?' * len(row))})",
            list(row.values()),
        )
        _insert(connection, load, file, reading)
    standing.enter(connection, load)
    figures = sum(len(reading.rows) for reading in readings)
    tell(f"Load {load}: {figures:,} figures from {len(readings)} file{'s' * (len(readings) > 1)}.")
    return int(load)


def withdraw(
    connection: DuckDBPyConnection, db: Path, loads: Sequence[int], names: Sequence[str] = ()
) -> None:
    """Mark loads, or only their files of these names or paths, as taken back. The rows stay."""
    withdrawals = dict(connection.execute("select load, withdrawn_at from raw.loads").fetchall())
    remedy = "`lexis status` lists the loads."
    for load in loads:
        if load not in withdrawals:
            raise InputError(db, f"load {load}", "there is no such load", remedy)
        if day := withdrawals[load]:
            raise InputError(db, f"load {load}", f"it was withdrawn on {day:%Y-%m-%d}", remedy)
    files = connection.execute(
        "select load, file, name, path from raw.files "
        "where list_contains(?, load) and withdrawn_at is null order by all",
        [list(loads)],
    ).fetchall()
    chosen = [] if names else files
    for name in names:
        found = [row for row in files if name == row[2] or str(Path(name).absolute()) == row[3]]
        if not found:
            held = f"Its files are {listed(sorted({row[2] for row in files}), 30)}."
            raise InputError(db, f"load {loads[0]}", f"it holds no file {name}", held)
        if len({row[0] for row in found}) < len(found):
            paths = f"Give the path: {listed([row[3] for row in found])}."
            raise InputError(db, f"load {loads[0]}", f"it holds several files {name}", paths)
        chosen += found
    connection.executemany(
        "update raw.files set withdrawn_at = ? where load = ? and file = ?",
        [(_now(), load, file) for load, file, _, _ in chosen],
    )
    connection.execute(
        "update raw.loads set withdrawn_at = ? where withdrawn_at is null "
        "and load not in (select load from raw.files where withdrawn_at is null)",
        [_now()],
    )
    standing.replay_from(connection, min(loads))

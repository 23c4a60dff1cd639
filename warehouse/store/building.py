"""Load, build and withdraw: each all or nothing."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from warehouse.settings import Settings
from warehouse.sources.errors import InputError, UnusedTableError
from warehouse.sources.reading import find_files, passing_over, read_file
from warehouse.sources.tidy import Reading
from warehouse.store import freshness, leftovers, loads
from warehouse.store.changes import Changes
from warehouse.store.computing import compute
from warehouse.store.database import open_copy, working_copy
from warehouse.store.freshness import Freshness
from warehouse.store.intake import Delivery, take_in
from warehouse.store.progress import Progress, listed


def read_paths(
    paths: Sequence[Path],
    settings: Settings,
    progress: Progress,
    area: str | None = None,
    kind: str | None = None,
) -> list[Reading]:
    files = find_files(paths) if paths else []
    readings: list[Reading] = []
    unused: list[UnusedTableError] = []
    for done, file in enumerate(files):
        progress.advance(f"reading {file.name}", done, len(files))
        try:
            readings += read_file(file, settings, area=area, kind=kind)
        except UnusedTableError as error:
            if file in paths:
                raise
            unused.append(error)
    return passing_over(readings, unused)


def load(db: Path, delivery: Delivery, settings: Settings, progress: Progress) -> None:
    """Store what is new in the files, and the settings, and leave the marts as they are."""
    with (
        working_copy(db, progress.tell) as copy,
        open_copy(copy, settings) as connection,
    ):
        _store_files(connection, delivery, settings, progress)
        _store_settings(connection, settings, progress)


def build(
    db: Path,
    delivery: Delivery,
    settings: Settings,
    progress: Progress,
    *,
    select: Sequence[str] = (),
    full_refresh: bool = False,
    strict: bool = False,
    withdraw: Sequence[int] = (),
    withdrawn_files: Sequence[str] = (),
) -> list[str]:
    """Store the files or withdraw loads, run the models and their tests, and say what changed."""
    remedy = "Give `lexis build` the files or folders to load."
    nothing = InputError(db, None, "there is no warehouse here", remedy)
    if not delivery.paths and not db.exists():
        raise nothing
    if strict and select:
        select = [*select, "data_notes"]
    with working_copy(db, progress.tell) as copy:
        with open_copy(copy, settings) as connection:
            if withdraw:
                loads.withdraw(connection, db, withdraw, withdrawn_files)
            if not _store_files(connection, delivery, settings, progress) and not db.exists():
                raise nothing
            pa.default_memory_pool().release_unused()
            _store_settings(connection, settings, progress)
            if full_refresh:
                connection.execute("delete from build.areas")
            state = freshness.assess(connection, settings)
        _announce_areas(state, settings, progress)
        compute(copy, state, settings, progress, select)
        with open_copy(copy, settings) as connection:
            freshness.record(connection, state, all_complete=not select)
            changes = Changes(connection, db)
            if strict:
                changes.refuse_errors()
            summary = changes.summary(is_whole=not select)
            if strict or not select:
                connection.execute("update raw.loads set is_built = true")
    return summary


def _store_files(
    connection: DuckDBPyConnection, delivery: Delivery, settings: Settings, progress: Progress
) -> bool:
    """Whether any was new."""
    intake = take_in(connection, delivery, settings, progress)
    if intake.arrivals:
        load = loads.add_load(connection, intake.arrivals, progress.tell)
        leftovers.tell_of_versions(connection, load, progress.tell)
    elif intake.unchanged:
        progress.tell("Nothing new to load: every file is in the warehouse already.")
    leftovers.tell_of_replaced_files(connection, intake, progress.tell)
    leftovers.tell_of_absent_files(connection, delivery.paths, intake, progress.tell)
    return bool(intake.arrivals)


def _flatten(values: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in values.items():
        if isinstance(value, dict) and key != "scenarios":
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _store_settings(connection: DuckDBPyConnection, settings: Settings, progress: Progress) -> None:
    for (stored,) in connection.execute("select settings from raw.settings").fetchall():
        # Through the schema, which gives an earlier release's settings today's defaults.
        before = dict(_flatten(Settings.model_validate_json(stored).shaping_results()))
        now = dict(_flatten(settings.shaping_results()))
        if changed := [key for key in now | before if before.get(key) != now.get(key)]:
            progress.tell(f"Settings that differ from last time: {listed(changed)}.")
    connection.execute("delete from raw.settings")
    connection.execute("insert into raw.settings values (?)", [settings.model_dump_json()])


def _announce_areas(state: Freshness, settings: Settings, progress: Progress) -> None:
    if settings.areas is None:
        return
    loaded = sorted(state.fingerprints)
    if unknown := [area for area in settings.areas if area not in loaded]:
        cause = f"nothing is loaded for {listed(unknown)}"
        raise InputError("setting areas", None, cause, f"The areas are {listed(loaded, 40)}.")
    if left_out := [area for area in loaded if area not in settings.areas]:
        progress.tell(f"Left out of the marts by the setting areas: {listed(left_out)}.")

"""Load, build and withdraw: each all or nothing."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from warehouse.settings import Settings
from warehouse.sources.errors import InputError
from warehouse.sources.reading import find_files, read_file
from warehouse.sources.tidy import Reading
from warehouse.store import freshness
from warehouse.store.computing import compute
from warehouse.store.database import open_copy, working_copy
from warehouse.store.freshness import Freshness
from warehouse.store.loads import add_load, withdraw_load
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
    for done, file in enumerate(files):
        progress.advance(f"reading {file.name}", done, len(files))
        readings += read_file(file, settings, area=area, kind=kind)
    return readings


def load(db: Path, readings: list[Reading], settings: Settings, progress: Progress) -> None:
    """Store the readings and the settings, and leave the marts as they are."""
    with (
        working_copy(db, progress.tell) as copy,
        open_copy(copy, settings.memory_limit) as connection,
    ):
        add_load(connection, readings, progress.tell)
        _store_settings(connection, settings, progress)


def build(
    db: Path,
    readings: list[Reading],
    settings: Settings,
    progress: Progress,
    *,
    select: Sequence[str] = (),
    full_refresh: bool = False,
    withdraw: int | None = None,
) -> None:
    """Store the readings or withdraw a load, run the models and their tests, and publish.

    `readings` is emptied once it is stored, so that its memory is free for the models.
    """
    if not readings and not db.exists():
        remedy = "Give `lexis build` the files or folders to load."
        raise InputError(db, None, "there is no warehouse here", remedy)
    with working_copy(db, progress.tell) as copy:
        with open_copy(copy, settings.memory_limit) as connection:
            if withdraw is not None:
                withdraw_load(connection, withdraw, db)
            add_load(connection, readings, progress.tell)
            readings.clear()
            pa.default_memory_pool().release_unused()
            _store_settings(connection, settings, progress)
            if full_refresh:
                connection.execute("delete from build.areas")
            state = freshness.assess(connection, settings)
        _announce_areas(state, settings, progress)
        compute(copy, state, settings, progress, select)
        with open_copy(copy) as connection:
            freshness.record(connection, state, all_complete=not select)


def _flatten(values: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in values.items():
        if isinstance(value, dict) and key != "scenarios":
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _store_settings(connection: DuckDBPyConnection, settings: Settings, progress: Progress) -> None:
    for (stored,) in connection.execute("select settings from raw.settings").fetchall():
        before = dict(_flatten(json.loads(stored)))
        now = _flatten(settings.shaping_results())
        if changed := [key for key, value in now if before.get(key, value) != value]:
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

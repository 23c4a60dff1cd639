"""Load, build and withdraw: each all or nothing."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from warehouse.settings import Settings
from warehouse.sources.errors import InputError
from warehouse.sources.reading import find_files, read_file
from warehouse.sources.tidy import Reading
from warehouse.store import freshness, tables
from warehouse.store.batches import split_into_batches
from warehouse.store.database import open_copy, working_copy
from warehouse.store.dbt_runner import ACROSS_AREAS, Advance, Dbt, appending_to
from warehouse.store.freshness import Freshness
from warehouse.store.loads import add_load, withdraw_load


@dataclass(frozen=True)
class Progress:
    """Where a build says what it does: lines that stay, and the step that it is at."""

    tell: Callable[[str], None] = lambda message: None
    advance: Advance = lambda step, done, total: None


def listed(names: Sequence[str], most: int = 12) -> str:
    rest = len(names) - most
    return ", ".join(names[:most]) + (f" and {rest:,} more" if rest > 0 else "")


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
        dbt = Dbt(copy, settings, progress.advance)
        with open_copy(copy) as connection:
            if retired := tables.drop_retired(connection, dbt.relations()):
                progress.tell(f"Dropped, as no model makes them any more: {listed(retired)}.")
        if select:
            _build_selected(copy, dbt, state, select, progress)
        else:
            _build_changed(copy, dbt, state, settings, progress)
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


def _build_changed(
    copy: Path, dbt: Dbt, state: Freshness, settings: Settings, progress: Progress
) -> None:
    relations, areas = dbt.relations(), set(state.fingerprints)
    with open_copy(copy) as connection:
        kept = state.complete if tables.all_exist(connection, relations) else frozenset()
        batches = split_into_batches(connection, sorted(areas - kept), settings)
    if not kept and len(batches) <= 1:
        dbt.build()
        return
    if kept:
        changed = len(areas - kept)
        progress.tell(f"Computing {changed:,} of {len(areas):,} areas; the rest are unchanged.")
    if kept and (batches or state.has_departures):
        with open_copy(copy, settings.memory_limit) as connection:
            tables.keep_only(connection, tables.by_area(connection, relations), kept)
    for number, batch in enumerate(batches, 1):
        if len(batches) > 1:
            progress.tell(f"Batch {number} of {len(batches)}: {listed(batch, 3)}.")
        with open_copy(copy) as connection:
            earlier = tables.by_area(connection, relations) if kept or number > 1 else []
            counts = tables.open_batch(connection, earlier, areas - set(batch))
        with appending_to(earlier):
            dbt.build("--exclude", f"tag:{ACROSS_AREAS}+")
        with open_copy(copy) as connection:
            tables.close_batch(connection, earlier, counts)
    dbt.build("--select", f"tag:{ACROSS_AREAS}+", "path:seeds/own", "path:tests/sql/own")


def _build_selected(
    copy: Path, dbt: Dbt, state: Freshness, select: Sequence[str], progress: Progress
) -> None:
    chosen = dbt.resolve(select)
    if not chosen:
        cause = "it matches no model"
        raise InputError(f"--select {' '.join(select)}", None, cause, "Try --select life_tables.")
    # With all that they read, or they would be built from stale tables.
    needed = dbt.resolve([f"+{name}" for name in chosen])
    dbt.build("--select", *needed, "--indirect-selection", "cautious")

    skipped = [relation for relation in dbt.relations() if relation.node.name not in needed]
    partial = sorted(set(state.fingerprints) - state.complete)
    with open_copy(copy) as connection:
        tables.clear_stale(connection, skipped, state)
        connection.execute("delete from data_notes where kind = 'select'")
        connection.execute(
            "insert into data_notes by name select unnest(?::varchar[]) as area, "
            "'select' as kind, 'warning' as severity, 'partial_build' as code, ? as message",
            [partial, "Built with --select, so other tables may lack this area. Run lexis build."],
        )
    marts = sorted(relation.name for relation in skipped if relation.schema == "main")
    if marts and (partial or state.has_departures):
        progress.tell(
            f"Not selected, so not computed for {listed(partial) or 'what changed'}, "
            "and cleared of stale rows: "
            f"{', '.join(marts)}. `lexis build` fills them."
        )

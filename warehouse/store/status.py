"""What a warehouse holds: its loads, and each area's inputs, tables and notes."""

import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from warehouse.settings import Settings
from warehouse.sources.errors import InputError
from warehouse.store import freshness
from warehouse.store.database import open_read_only
from warehouse.store.format import FORMAT_VERSION, stored_version
from warehouse.store.note_groups import grouped_notes
from warehouse.store.progress import listed, year_ranges

# What an analyst asks for, with the mart, its time column and a figure that must be known.
RESULTS = {
    "population by age": ("population", "year", "population"),
    "life tables": ("life_tables", "year", "life_expectancy"),
    "cohort life tables": ("cohort_life_tables", "cohort", "life_expectancy"),
    "fertility": ("yearly_indicators", "year", "total_fertility_rate"),
    "fertility by birth order": ("fertility_by_order", "year", "total_fertility_rate"),
    "standardised death rates": ("standardised_rates", "year", "standardised_death_rate"),
    "mortality ratios": ("mortality_ratios", "year", "mortality_ratio"),
    "excess mortality": ("excess_mortality", "year", "excess"),
    "net migration": ("yearly_indicators", "year", "net_migration"),
    "first marriage rates": ("marriage_rates", "year", "first_marriage_rate"),
    "divorce rates": ("divorce_rates", "year", "divorce_rate"),
    "ageing, spans from": ("ageing_factors", "start_year", "ageing"),
    "causes of ageing, spans from": ("ageing_factors", "start_year", "from_births"),
    "ageing in head counts, spans from": ("ageing_headcounts", "start_year", "deaths_effect"),
    "projection": ("projection_indicators", "year", "population"),
    "forecast": ("forecast_indicators", "year", "p50"),
}


@dataclass
class AreaStatus:
    name: str | None = None
    inputs: list[tuple[str, str, str, int]] = field(default_factory=list)  # kind, years, file, load
    results: list[tuple[str, str]] = field(default_factory=list)  # what, years
    notes: list[tuple[str, ...]] = field(default_factory=list)  # severity, code, years, message


@dataclass
class Status:
    loads: list[tuple[Any, ...]]  # load, loaded at, withdrawn at, files, figures
    areas: dict[str, AreaStatus]
    outdated: list[str]  # areas whose tables a build would change


@dataclass
class Overview:
    """All areas together."""

    areas: list[str]
    inputs: list[tuple[str, str, int]]  # kind, years, number of areas
    results: list[tuple[str, str, int]]
    notes: list[str]


def stored_settings(db: Path) -> dict[str, Any]:
    """The settings of the last load or build."""
    with open_read_only(db) as connection:
        rows = connection.execute("select settings from raw.settings").fetchall()
    return dict(json.loads(rows[0][0])) if rows else {}


def loads_by_origin(db: Path, folder: Path) -> tuple[list[int], list[int]]:
    """The active loads that came from a folder of this one's last two names, and the others."""
    with open_read_only(db) as connection:
        files = connection.execute(
            "select load, path from raw.files semi join raw.current_contents using (load, file)"
        ).fetchall()
    # Not the whole path: the package may have been installed elsewhere since.
    others = {load for load, path in files if Path(path).parent.parts[-2:] != folder.parts[-2:]}
    return sorted({load for load, _ in files} - others), sorted(others)


def _marts(connection: DuckDBPyConnection) -> set[str]:
    return {name for (name,) in connection.execute("show tables").fetchall()}


def _notes(connection: DuckDBPyConnection) -> str:
    """An older release's notes have no code, so their kind stands in."""
    columns = {row[0] for row in connection.execute("describe data_notes").fetchall()}
    return "data_notes" if "code" in columns else "(select *, kind as code from data_notes)"


def _add_results(
    connection: DuckDBPyConnection, areas: dict[str, AreaStatus], only: list[str]
) -> None:
    marts = _marts(connection)
    if "areas" not in marts:
        return

    def rows(select: str, rest: str = "") -> list[tuple[Any, ...]]:
        return connection.execute(
            f"{select} where list_contains(?, area) {rest}", [only]
        ).fetchall()

    for area, name in rows("select area, name from areas"):
        areas[area].name = name
    for result, (mart, time, figure) in RESULTS.items():
        if mart in marts:
            known = f"and {figure} is not null group by area"
            for area, years in rows(f"select area, list(distinct {time}) from {mart}", known):
                areas[area].results.append((result, year_ranges(years)))
    for area, severity, code, years, message in rows(
        f"select area, severity, code, list(year), message from {_notes(connection)}",
        "group by area, severity, code, message "
        "order by list_position(['error', 'warning', 'info'], severity), message",
    ):
        areas[area].notes.append((severity, code, year_ranges(years), message))


def _known_areas(connection: DuckDBPyConnection) -> list[str]:
    built = "union select area from areas" * ("areas" in _marts(connection))
    sql = f"select distinct area from raw.current_contents {built} order by area"
    return [area for (area,) in connection.execute(sql).fetchall()]


def read_overview(db: Path) -> Overview:
    with open_read_only(db) as connection:

        def spans(table: str, time: str, where: str) -> list[tuple[str, int]]:
            sql = f"select list(distinct {time}), count(distinct area) from {table} where {where}"
            found = connection.execute(sql).fetchall()
            return [(year_ranges(years), areas) for years, areas in found if areas]

        inputs = connection.execute(
            "select kind, list(distinct year), count(distinct area) from raw.current_contents "
            "group by kind order by kind"
        ).fetchall()
        marts = _marts(connection)
        return Overview(
            _known_areas(connection),
            [(kind, year_ranges(years), areas) for kind, years, areas in inputs],
            [
                (result, *span)
                for result, (mart, time, figure) in RESULTS.items()
                if mart in marts
                for span in spans(mart, time, f"{figure} is not null")
            ],
            grouped_notes(connection, _notes(connection), 10) if "data_notes" in marts else [],
        )


def read_status(db: Path, only: Sequence[str] = ()) -> Status:
    """The loads, and the detail of the areas in `only`."""
    areas: dict[str, AreaStatus] = defaultdict(AreaStatus)
    settings = Settings.model_validate(stored_settings(db))
    with open_read_only(db) as connection:
        known = _known_areas(connection)
        if unknown := [area for area in only if area not in known]:
            cause = f"it has no area {listed(unknown)}"
            raise InputError(db, None, cause, f"The areas are {listed(known, 40)}.")
        is_current = stored_version(connection, db) == FORMAT_VERSION
        name = "if(files.withdrawn_at is not null and loads.withdrawn_at is null, "
        name += "name || ' (withdrawn)', name)"
        loads = connection.execute(
            f"""
            select load, loaded_at, withdrawn_at,
                (select list({name if is_current else "name"} order by file) from raw.files
                    where files.load = loads.load),
                (select coalesce(sum(figures), 0) from raw.contents
                    where contents.load = loads.load)
            from raw.loads order by load
            """
        ).fetchall()
        inputs = connection.execute(
            """
            select area, kind, list(year), files.name, load
            from raw.current_contents join raw.files using (load, file)
            where list_contains(?::varchar[], area)
            group by area, kind, files.name, load order by area, kind, min(year)
            """,
            [list(only)],
        ).fetchall()
        for area, kind, years, file, load in inputs:
            areas[area].inputs.append((kind, year_ranges(years), file, load))
        if only:
            _add_results(connection, areas, list(only))
        outdated = known
        if is_current:
            state = freshness.assess(connection, settings)
            outdated = sorted(set(state.fingerprints) - state.complete)
    return Status(loads, dict(sorted(areas.items())), outdated)

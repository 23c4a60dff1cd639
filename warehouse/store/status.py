"""What a warehouse holds: its loads, and each area's inputs, tables and notes."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from warehouse.settings import Settings
from warehouse.store import freshness
from warehouse.store.database import open_read_only

# What an analyst asks for, with the mart, its time column and a figure that must be known.
RESULTS = {
    "population by age": ("population", "year", "population"),
    "life tables": ("life_tables", "year", "life_expectancy"),
    "cohort life tables": ("cohort_life_tables", "cohort", "life_expectancy"),
    "fertility": ("yearly_indicators", "year", "total_fertility_rate"),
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
    notes: list[tuple[str, str, str]] = field(default_factory=list)  # severity, years, message


@dataclass
class Status:
    loads: list[tuple[Any, ...]]  # load, loaded at, withdrawn at, files, figures
    areas: dict[str, AreaStatus]
    outdated: list[str]  # areas whose tables a build would change


def year_ranges(years: Iterable[int | None]) -> str:
    """1990, 1991, 1992 and 2001 as `1990-1992, 2001`."""
    runs: list[list[int]] = []
    for year in sorted({year for year in years if year is not None}):
        if runs and runs[-1][1] == year - 1:
            runs[-1][1] = year
        else:
            runs.append([year, year])
    return ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)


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


def _add_results(connection: DuckDBPyConnection, areas: dict[str, AreaStatus]) -> None:
    marts = {name for (name,) in connection.execute("show tables").fetchall()}
    if "areas" not in marts:
        return
    for area, name in connection.execute("select area, name from areas").fetchall():
        areas[area].name = name
    for result, (mart, time, figure) in RESULTS.items():
        if mart in marts:
            known = f"select area, list(distinct {time}) from {mart} where {figure} is not null"
            for area, years in connection.execute(f"{known} group by area").fetchall():
                areas[area].results.append((result, year_ranges(years)))
    notes = connection.execute(
        """
        select area, severity, list(year), message from data_notes group by area, severity, message
        order by list_position(['error', 'warning', 'info'], severity), message
        """
    ).fetchall()
    for area, severity, years, message in notes:
        areas[area].notes.append((severity, year_ranges(years), message))


def read_status(db: Path, only: Sequence[str] = ()) -> Status:
    areas: dict[str, AreaStatus] = defaultdict(AreaStatus)
    settings = Settings.model_validate(stored_settings(db))
    with open_read_only(db) as connection:
        loads = connection.execute(
            """
            select load, loaded_at, withdrawn_at,
                (select list(name order by file) from raw.files where files.load = loads.load),
                (select coalesce(sum(figures), 0) from raw.contents
                    where contents.load = loads.load)
            from raw.loads order by load
            """
        ).fetchall()
        inputs = connection.execute(
            """
            select area, kind, list(year), files.name, load
            from raw.current_contents join raw.files using (load, file)
            group by area, kind, files.name, load order by area, kind, min(year)
            """
        ).fetchall()
        for area, kind, years, file, load in inputs:
            areas[area].inputs.append((kind, year_ranges(years), file, load))
        _add_results(connection, areas)
        state = freshness.assess(connection, settings)
    shown = {area: areas[area] for area in sorted(areas) if not only or area in only}
    return Status(loads, shown, sorted(set(state.fingerprints) - state.complete))

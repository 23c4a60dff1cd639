"""Areas in families: a top area with its parts at every level, as seen from one base year."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
from duckdb import (
    ColumnExpression,
    ConstantExpression,
    DuckDBPyConnection,
    DuckDBPyRelation,
)

from warehouse.bridge.areas import with_texts
from warehouse.bridge.histories import Base, stream_bases
from warehouse.demography.history import Note
from warehouse.demography.life_table import AGES
from warehouse.demography.regions.multiregional import Flows
from warehouse.demography.regions.siblings import Siblings
from warehouse.settings import Settings

# Parts whose sum is further from their parent's population than this are not its whole.
WIDEST_GAP = 0.005
_SEXES = {"female": slice(0, 1), "male": slice(1, 2), "total": slice(0, 2)}


@dataclass
class Family:
    bases: dict[str, Base]
    parents: Mapping[str, str]
    parts: dict[str, list[str]] = field(default_factory=dict)  # of each parent that they add up to
    siblings: dict[str, Siblings] = field(default_factory=dict)  # the same, in the same order
    notes: dict[str, Note] = field(default_factory=dict)  # by parent

    def tops(self) -> list[str]:
        """The areas that are not projected within another."""
        within = {part for parts in self.parts.values() for part in parts}
        return [area for area in self.bases if area not in within]


def lineage(area: str, parents: Mapping[str, str]) -> list[str]:
    """The area, its parent, and so on upwards."""
    line = [area]
    while (parent := parents.get(line[-1])) is not None and parent not in line:
        line.append(parent)
    return line


def read_parents(stg_areas: DuckDBPyRelation) -> dict[str, str]:
    """Each part's parent. Areas that are each other's parents have none."""
    parents = dict(stg_areas.filter("is_part").select("area, parent").fetchall())
    return {area: up for area, up in parents.items() if lineage(area, parents)[-1] not in parents}


def of_areas(relation: DuckDBPyRelation, areas: Sequence[str]) -> DuckDBPyRelation:
    return relation.filter(ColumnExpression("area").isin(*map(ConstantExpression, areas)))


def without_errors_of_parts(
    bases: DuckDBPyRelation, history: DuckDBPyRelation, family_notes: DuckDBPyRelation
) -> tuple[DuckDBPyRelation, DuckDBPyRelation]:
    """Less the bases and the years of a summed parent that a part's error spoils."""
    errors = family_notes.filter("spoils_rates").select(
        "area as whole, unsound_bases, year as last_spoilt, "
        # A count is in the exposure of the year before it too.
        "year - (kind = 'population')::integer as first_spoilt"
    )
    if not len(errors):
        return bases, history
    is_unsound = "area = whole and base_year between unsound_bases[1] and unsound_bases[2]"
    is_spoilt = "area = whole and year between first_spoilt and last_spoilt and year < base_year"
    return bases.join(errors, is_unsound, "anti"), history.join(errors, is_spoilt, "anti")


def _flows(moves: pa.Table, parts: Sequence[str], parents: Mapping[str, str]) -> list[Flows]:
    """The moves between these parts, or between the areas within them."""
    if not len(moves):
        return []
    places = {part: place for place, part in enumerate(parts)}
    rows = moves.to_pandas()
    for column in ("origin", "area"):
        within = {
            area: next((places[up] for up in lineage(area, parents) if up in places), -1)
            for area in rows[column].unique()
        }
        rows[f"{column}_place"] = rows[column].map(within)
        rows[f"{column}_is_part"] = rows[column].isin(places)
    rows = rows.query("origin_place >= 0 and area_place >= 0 and origin_place != area_place")
    # Moves that are given at two levels count once, at the parts' own.
    level = rows["origin_is_part"].astype(int) + rows["area_is_part"]
    pairs = [rows[key] for key in ("year", "origin_place", "area_place")]
    rows = rows[level == level.groupby(pairs).transform("max")]
    keys = ["year", "span_years", "sex", "first_age", "end_age"]
    return [
        Flows(
            int(year),
            int(span),
            _SEXES[sex],
            range(first, end) if end - first < AGES else None,
            *(group[name].to_numpy() for name in ("origin_place", "area_place", "persons")),
        )
        for (year, span, sex, first, end), group in rows.groupby(keys)
    ]


def _obstacle(parent: Base, parts: Sequence[Base], strays: Sequence[str]) -> str | None:
    year = parent.history.base_year
    if strays:
        return f"{strays[0]} does not start in {year} as it does"
    for part in parts:
        if not (part.history.base_population >= 0).all():
            return f"the population of {part.area} on 1 January {year} is not known at every age"
    whole = parent.history.base_population.sum()
    summed = sum(part.history.base_population.sum() for part in parts)
    if not abs(summed - whole) <= WIDEST_GAP * whole:
        return (
            f"on 1 January {year} they have {summed:,.0f} people and it has {whole:,.0f}, "
            f"which is over {WIDEST_GAP:.1%} apart"
        )
    return None


def _join(family: Family, forecast: set[str], moves: pa.Table) -> None:
    """Find the parents whose parts add up to them. `forecast` are the areas that have one."""
    children = defaultdict(list)
    for area in sorted(forecast | set(family.bases)):
        children[family.parents.get(area)].append(area)
    for area, parent in family.bases.items():
        if not children[area] or not np.isfinite(parent.history.base_population).all():
            continue
        parts = [family.bases[part] for part in children[area] if part in family.bases]
        strays = set(children[area]) - {part.area for part in parts if part.is_forecast}
        obstacle = _obstacle(parent, parts, sorted(strays & forecast) if parent.is_forecast else [])
        if obstacle:
            message = f"its parts are projected apart and will not add up to it, as {obstacle}"
            family.notes[area] = Note("warning", "parts_apart", message)
        elif parts:
            family.parts[area] = [part.area for part in parts]
            flows = _flows(moves, family.parts[area], family.parents)
            family.siblings[area] = Siblings(parent.history, [p.history for p in parts], flows)


def stream_families(
    connection: DuckDBPyConnection,
    areas: DuckDBPyRelation,
    bases: DuckDBPyRelation,
    history: DuckDBPyRelation,
    moves: DuckDBPyRelation,
    settings: Settings,
) -> Iterator[Family]:
    """Every row of `bases` once. An area without relatives is a family of one."""
    parents = read_parents(areas)
    related = set(parents) | set(parents.values())
    members, forecast, loners = defaultdict(list), defaultdict(set), set()
    for area, year, is_forecast in bases.select("area, base_year, is_forecast").fetchall():
        if area not in related:
            loners.add(area)
            continue
        top = lineage(area, parents)[-1]
        members[top, year].append(area)
        if is_forecast:
            forecast[top].add(area)

    def stream(chosen: Sequence[str], condition: str = "true") -> Iterator[Base]:
        own = (of_areas(rows, chosen).filter(condition) for rows in (bases, history))
        return stream_bases(connection, next(own), next(own), settings)

    if loners:
        yield from (Family({base.area: base}, {}) for base in stream(sorted(loners)))
    for (top, year), chosen in sorted(members.items()):
        family = Family(
            {base.area: base for base in stream(chosen, f"base_year = {year}")}, parents
        )
        if settings.projection.coherent:
            _join(family, forecast[top], with_texts(of_areas(moves, chosen)).to_arrow_table())
        yield family

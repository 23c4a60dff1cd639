"""The counts that the yearbook prints, and which of them are hidden or provisional."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from duckdb import DuckDBPyConnection

from warehouse.outputs.yearbook.suppression import Cell, Dimension, hide

# From this many persons or events, rounding hides what one of them does to a summary of all ages.
LARGE = 5000
DEATH_GROUP = "case when age = 0 then 0 when age < 5 then 1 else least(age // 5 * 5, 90) end"
SUM = "if(count(*) = count({0}), sum({0}), null)"

# Each gives area, year, sex, part and value. A part is `total`, or a division and a label: `age:5`.
COUNTS = {
    "population": f"""
        select area, year, sex, 'age:' || least(age // 5 * 5, 90), {SUM.format("population")}
        from population group by all
        union all
        select area, year, 'total', 'age:' || least(age // 5 * 5, 90), {SUM.format("population")}
        from population group by all having count(distinct sex) = 2
        union all
        select area, year, sex, 'total', population from age_structure where sex <> 'total'
        union all select area, year, 'total', 'total', population from yearly_indicators""",
    "deaths": f"""
        select area, year, sex, 'age:' || {DEATH_GROUP}, {SUM.format("deaths")}
        from mortality_rates group by all
        union all select area, year, sex, 'total', any_value(deaths) from (
            select area, year, sex, {SUM.format("deaths")} as deaths
            from mortality_rates group by all
            union all select area, year, sex, deaths from mortality_ratios
        ) where sex <> 'total' group by all
        union all select area, year, 'total', 'month:' || number, deaths from excess_mortality
        where period = 'month' and baseline = 'mean'
        union all select area, year, 'total', 'total', deaths from yearly_indicators""",
    "births": """
        select area, year, 'total', 'age:' || age, births from abridged_fertility_rates
        union all
        select area, year, 'total', 'order:' || birth_order, births from fertility_by_order
        union all select area, year, 'total', 'total', births from yearly_indicators
        union all select area, year, unnest(['female', 'male']), 'total',
            births * unnest([100, sex_ratio_at_birth]) / (100 + sex_ratio_at_birth)
        from yearly_indicators""",
    "marriages": "select area, year, 'total', 'total', marriages from yearly_indicators",
    "divorces": "select area, year, 'total', 'total', divorces from yearly_indicators",
}
INPUT_KINDS = {
    "population": ("population",),
    "deaths": ("deaths", "deaths_by_month"),
    "weeks": ("deaths_by_week",),
    "births": ("births", "births_by_age", "births_by_month", "fertility_rates"),
    "marriages": ("marriages",),
    "divorces": ("divorces",),
}


@dataclass(frozen=True)
class Source:
    """The counts that a figure is made from, and that it could give away."""

    kind: str
    part: str = "total"  # or a part; `row`, the row's own; `any`; `summary`, any in a small area
    sex: str = "total"
    years_later: int = 0


def area_dimension(parents: Mapping[str, str | None]) -> Dimension:
    """Subgroups, such as X/urban, divide an area in another way than its regions do."""
    return Dimension(
        {
            area: (parent, "subgroup" if area.startswith(f"{parent}/") else "region")
            for area, parent in parents.items()
            if parent and area not in lineage(parent, parents)
        }
    )


def lineage(area: str, parents: Mapping[str, str | None]) -> list[str]:
    """An area and those above it, upwards."""
    found = [area]
    while (parent := parents.get(found[-1])) and parent not in found:
        found.append(parent)
    return found


class Counts:
    """All of an area's relatives are looked at, so that the workbooks of different areas hide the
    same counts and cannot be set against each other."""

    def __init__(self, connection: DuckDBPyConnection, areas: list[str], least: int | None) -> None:
        self._connection, self._least = connection, least
        parents = dict(
            connection.execute("select area, parent from areas order by area").fetchall()
        )
        tops = {lineage(area, parents)[-1] for area in areas}
        self._parents = {a: p for a, p in parents.items() if lineage(a, parents)[-1] in tops}
        self._values: dict[tuple[str, int], dict[Cell, float]] = {}
        self._hidden: dict[tuple[str, int], defaultdict[str, set[tuple[str, str]]]] = {}
        self._provisional = self._read_provisional()

    def _read_provisional(self) -> set[tuple[str, str, int]]:
        flagged = self._connection.execute(
            "select distinct area, kind, year from staging.stg_figures "
            "where regexp_matches(flag, '(?i)^[a-z]{0,2}p[a-z]{0,2}(@|$)|provisional|preliminary')"
        ).fetchall()
        given = set(
            self._connection.execute("select area, kind, year from raw.current_contents").fetchall()
        )
        # A parent without figures of its own is the sum of its parts.
        return {
            (whole, kind, year)
            for area, kind, year in flagged
            for whole in lineage(area, self._parents)
            if whole == area or (whole, kind, year) not in given
        }

    def values(self, kind: str, year: int) -> dict[Cell, float]:
        if (kind, year) not in self._values:
            rows = self._connection.execute(
                f"select area, sex, part, round(value) from ({COUNTS[kind]}) "
                "as counts (area, year, sex, part, value) "
                "where year = ? and value is not null and area in (select unnest(?))",
                [year, list(self._parents)],
            ).fetchall()
            self._values[kind, year] = {(area, sex, part): value for area, sex, part, value in rows}
        return self._values[kind, year]

    def _hidden_in(self, kind: str, year: int, area: str) -> set[tuple[str, str]]:
        if self._least is None or kind not in COUNTS:
            return set()
        if (kind, year) not in self._hidden:
            values = self.values(kind, year)
            sexes, parts = ({cell[place] for cell in values} - {"total"} for place in (1, 2))
            dimensions = [
                area_dimension(self._parents),
                Dimension(dict.fromkeys(sorted(sexes), ("total", "sex"))),
                Dimension({part: ("total", part.partition(":")[0]) for part in sorted(parts)}),
            ]
            self._hidden[kind, year] = defaultdict(set)
            for place, sex, part in hide(values, dimensions, self._least):
                self._hidden[kind, year][place].add((sex, part))
        return self._hidden[kind, year][area]

    def is_hidden(self, source: Source, area: str, year: int, row_part: str | None) -> bool:
        year += source.years_later
        hidden = self._hidden_in(source.kind, year, area)
        if not hidden:
            return False
        if source.part == "summary":
            return self.values(source.kind, year).get((area, "total", "total"), 0) < LARGE
        part = row_part if source.part == "row" else source.part
        return part == "any" or (source.sex, part) in hidden

    def is_provisional(self, source: Source, area: str, year: int) -> bool:
        kinds = INPUT_KINDS[source.kind]
        return any((area, kind, year + source.years_later) in self._provisional for kind in kinds)

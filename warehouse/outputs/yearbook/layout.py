"""What a table of the yearbook is made of."""

from collections.abc import Iterator
from dataclasses import dataclass

from warehouse.outputs.yearbook.counts import Source

YEARS_SHOWN = 5
SEXES = {"total": "Total", "female": "Women", "male": "Men"}


@dataclass(frozen=True)
class Column:
    heading: str
    sql: str | None  # an aggregate over a row's records; None prints the count `sources[0]`
    decimals: int
    sources: tuple[Source, ...]
    spanner: str = ""  # the heading over neighbouring columns, with their unit


@dataclass(frozen=True)
class Table:
    sheet: str
    title: str
    records: str  # SQL with area, year, `place` (the row's order), `label` and `part`
    stub: str
    columns: tuple[Column, ...]
    method: str = ""  # may name {mean_years} and {trend_years}, the baselines of excess deaths
    needs: str = ""  # printed where a figure, or the whole table, is not available
    years: int = 1
    can_suppress: bool = True
    is_as_given: bool = False  # made from the counts before any age is estimated


def counts_by_sex(kind: str, spanner: str) -> Iterator[Column]:
    for sex, heading in SEXES.items():
        yield Column(heading, None, 0, (Source(kind, "row", sex),), spanner)


def figure_of(
    heading: str, sql: str, decimals: int, sources: tuple[Source, ...], spanner: str = ""
) -> Column:
    return Column(heading, f"any_value({sql})", decimals, sources, spanner)


def by_sex(
    spanner: str, sql: str, decimals: int, *sources: Source, where: str = "true"
) -> Iterator[Column]:
    for sex, heading in SEXES.items():
        own = tuple(Source(s.kind, s.part, sex, s.years_later) for s in sources)
        yield Column(
            heading, f"any_value({sql}) filter (sex = '{sex}' and {where})", decimals, own, spanner
        )


def yearly(
    sheet: str,
    title: str,
    mart: str,
    *columns: Column,
    method: str = "",
    needs: str = "",
    is_as_given: bool = False,
) -> Table:
    records = f"select *, year as place, year::varchar as label, 'total' as part from {mart}"
    return Table(
        sheet, title, records, "Year", columns, method, needs, YEARS_SHOWN, is_as_given=is_as_given
    )


def by_age(records: str) -> str:
    """Labels from each group's first age and the next one's."""
    return f"""
        select *, age as place, 'age:' || age as part,
            min(age) over (partition by area, year order by age
                range between 1 following and unbounded following) as next_age,
            case when next_age is null then age || ' and over'
                when next_age = age + 1 then age::varchar
                else age || '–' || (next_age - 1) end as label
        from ({records})"""


def with_total(records: str, total: str) -> str:
    return f"""{by_age(records)} union all by name
        select *, -1 as place, 'total' as part, 'All ages' as label from ({total})"""


def at_both_ends(part: str) -> tuple[Source, Source]:
    return Source("population", part), Source("population", part, years_later=1)


def interval(
    spanner: str, sql: str, decimals: int, where: str, *sources: Source
) -> Iterator[Column]:
    for heading, figure in (("Value", sql), ("Lower", "lower"), ("Upper", "upper")):
        yield Column(heading, f"any_value({figure}) filter ({where})", decimals, sources, spanner)


BIRTHS, DEATHS, MARRIAGES, DIVORCES = map(Source, ("births", "deaths", "marriages", "divorces"))
MEAN = at_both_ends("total")
BALANCE = (BIRTHS, DEATHS, *MEAN)
STRUCTURE = (Source("population", "summary"),)
MORTALITY = (Source("deaths", "summary"), *at_both_ends("summary"))
FERTILITY = (Source("births", "summary"), *at_both_ends("summary"))
WEDDINGS = (Source("marriages", "summary"), MARRIAGES, *at_both_ends("summary"))
INFANTS = (Source("deaths", "age:0"), BIRTHS)

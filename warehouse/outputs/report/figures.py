"""What the report shows, read from the marts: for each area, tables as columns."""

from typing import Any

from duckdb import DuckDBPyConnection

QUANTILES = "p05, p10, p50, p90, p95"
INDICATORS = (
    "indicator in ('population', 'births', 'deaths', 'net_migration', 'total_fertility_rate', "
    "'life_expectancy_female', 'life_expectancy_male', 'share_65_plus', 'working_age_ratio')"
)
# The two large tables hold a list by age in each row, to seven digits.
_BY_AGE = "list(printf('%.7g', {})::double order by age)"
TABLES = {
    "years": """
        select area, year, yearly_indicators.population, births, deaths, net_migration,
            total_fertility_rate, columns('^(life_expectancy_(fe)?male|total_first_.*)$'),
            total_divorce_rate, mean_age, share_65_plus, working_age_ratio,
            net_reproduction_rate, malthusian_parameter
        from yearly_indicators
        left join (from age_structure where sex = 'total') using (area, year)
        left join reproduction using (area, year)
    """,
    "pyramids": f"""
        select area, year, sex, {_BY_AGE.format("population")} as population
        from population group by area, year, sex
    """,
    "surface": f"""
        select area, year, sex, {_BY_AGE.format("death_rate")} as death_rate
        from mortality_rates group by area, year, sex having count(death_rate) > 0
    """,
    "ageing": "from ageing_factors",
    "headcounts": "from ageing_headcounts",
    "forecast": f"""
        select area, model, indicator, year, {QUANTILES}
        from forecast_indicators where {INDICATORS}
    """,
    "scenarios": """
        select area, scenario, year, population, total_fertility_rate, share_65_plus
        from projection_indicators
    """,
    "backtest": f"""
        select area, model, indicator, origin, year, observed, {QUANTILES}
        from forecast_backtest where {INDICATORS}
    """,
    "notes": """
        select area, list_position(['error', 'warning', 'info'], severity) as rank, message,
            severity, kind, list(distinct year order by year) as years
        from data_notes group by all
    """,
}
YEARBOOK = {
    "standardised": """
        select area, sex, year, standardised_death_rate from standardised_rates
        where standard = 'european_2013' and sex <> 'total'
    """,
    "excess": """
        select area, period, baseline, year, number, deaths, expected_deaths, excess_percent
        from excess_mortality where period <> 'week' and excess_percent is not null
    """,
    "gains": """
        select area, sex, start_year, end_year,
            if(count(contribution) = count(*), sum(contribution), null) as change,
            sum(contribution) filter (age < 15) as under_15,
            sum(contribution) filter (age between 15 and 39) as from_15,
            sum(contribution) filter (age between 40 and 64) as from_40,
            sum(contribution) filter (age between 65 and 79) as from_65,
            sum(contribution) filter (age >= 80) as from_80
        from life_expectancy_changes where end_year > start_year + 1 group by all
    """,
    "disparity": """
        select area, sex, year, life_disparity from lifespan_variation
        where age = 0 and sex <> 'total'
    """,
    "orders": "select area, birth_order, year, total_fertility_rate from fertility_by_order",
}
# Of an area in brief.
BRIEF_TABLES = {
    "years": f"""
        select area, year, round(columns(* exclude (area, year)), 6) from ({TABLES["years"]})
    """,
    "pyramids": f"""
        select area, year, sex, {_BY_AGE.format("population")} as population
        from population
        semi join (select area, max(year) as year from population group by area) using (area, year)
        group by area, year, sex
    """,
    "forecast": f"from ({TABLES['forecast']}) where indicator = 'population'",
    "notes": f"from ({TABLES['notes']}) where severity <> 'info'",
}
RANKED = (
    "life_expectancy_total",
    "total_fertility_rate",
    "mean_age",
    "share_65_plus",
    "growth_rate",
    "net_migration_rate",
    "crude_birth_rate",
    "crude_death_rate",
    "population",
)


def read_rankings(
    connection: DuckDBPyConnection, areas: list[str]
) -> dict[str, dict[int, dict[int, float]]]:
    """By indicator and year, the figure of each area that has one, under its place in `areas`."""
    places = {area: place for place, area in enumerate(areas)}
    rankings: dict[str, dict[int, dict[int, float]]] = {indicator: {} for indicator in RANKED}
    for indicator, year, area, value in connection.execute(
        "select indicator, year, area, round(value, 5) from bi.indicators "
        "where indicator in (select unnest(?)) and area in (select unnest(?)) order by all",
        [list(RANKED), areas],
    ).fetchall():
        rankings[indicator].setdefault(year, {})[places[area]] = value
    return rankings


def read_figures(
    connection: DuckDBPyConnection, areas: list[str], tables: dict[str, str]
) -> dict[str, dict[str, Any]]:
    """An area's empty tables are left out."""
    figures: dict[str, dict[str, Any]] = {area: {} for area in areas}
    for name, query in tables.items() if areas else []:
        result = connection.execute(
            f"from ({query}) where area in (select unnest(?)) order by all", [areas]
        )
        columns = [column[0] for column in result.description or []][1:]
        for area, *row in result.fetchall():
            figures[area].setdefault(name, {"columns": columns, "rows": []})["rows"].append(row)
    return figures

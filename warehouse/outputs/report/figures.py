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


def read_figures(connection: DuckDBPyConnection, areas: list[str]) -> dict[str, dict[str, Any]]:
    """An area's empty tables are left out."""
    figures: dict[str, dict[str, Any]] = {area: {} for area in areas}
    for name, query in TABLES.items():
        result = connection.execute(
            f"from ({query}) where area in (select unnest(?)) order by all", [areas]
        )
        columns = [column[0] for column in result.description or []][1:]
        for area, *row in result.fetchall():
            figures[area].setdefault(name, {"columns": columns, "rows": []})["rows"].append(row)
    return figures

"""What the dashboard shows: Superset's datasets on schema bi, and its charts, row by row."""

from dataclasses import dataclass, field
from typing import Any

from warehouse.store.database import literal


def _alone(term: str, where: str = "true") -> str:
    """A figure that must not be summed: NULL unless the filters leave exactly one."""
    value = f"case when {where} then {term} end"
    return f"case when count({value}) = 1 then max({value}) end"


def _persons(where: str = "true") -> str:
    """A sum that is NULL across levels of areas or across years, and if a term is unknown."""
    is_sound = (
        "count(distinct area_level) = 1 and count(distinct year) = 1 "
        "and count(population) = count(*)"
    )
    return f"case when {is_sound} then sum(case when {where} then population end) end"


def _of(**indicators: str) -> dict[str, str]:
    return {label: _alone("value", f"indicator = '{name}'") for name, label in indicators.items()}


@dataclass(frozen=True)
class Dataset:
    view: str
    metrics: dict[str, str]  # the first is the one that Superset offers first
    sql: str | None = None  # with {view} for its name; unset, the whole view


@dataclass(frozen=True)
class Chart:
    title: str
    dataset: str
    form: dict[str, Any] = field(repr=False)
    follows_year: bool = False
    width: int = 4  # of twelve


HEADLINES = _of(
    population="Population",
    births="Births",
    deaths="Deaths",
    net_migration="Net migration",
    total_fertility_rate="Total fertility rate",
    life_expectancy_female="Life expectancy of women",
    life_expectancy_male="Life expectancy of men",
    mean_age="Mean age",
)
FAN = {"p95": "95th percentile", "p50": "Median", "p05": "5th percentile"}
# An area's parts under its own name, so that the filter on areas chooses whose parts are shown.
PARTS = """select parent_name as area_name, area_name as region, year, indicator, value
from {view} where parent is not null
union all
select area_name, area_name || ', as a whole', year, indicator, value from {view}"""

DATASETS = {
    "indicators": Dataset("indicators", {"Value": _alone("value"), **HEADLINES}),
    "regions": Dataset("indicators", HEADLINES, PARTS),
    "population_by_age": Dataset(
        "population_by_age",
        {
            "Persons": _persons(),
            "Men": "-1 * " + _persons("sex = 'male'"),
            "Women": _persons("sex = 'female'"),
        },
    ),
    "ageing_causes": Dataset("ageing_causes", {"Years": _alone("years_added")}),
    "forecasts": Dataset(
        "forecasts",
        {label: _alone(f"cast({p} as double precision)") for p, label in FAN.items()}
        | {"90% interval": _alone("cast(p95 as double precision) - cast(p05 as double precision)")},
    ),
}


def _where(condition: str) -> dict[str, Any]:
    one = {"clause": "WHERE", "expressionType": "SQL", "sqlExpression": condition}
    return {"adhoc_filters": [one]}


def _lines(title: str, number_format: str, **indicators: str) -> Chart:
    metrics = [
        {"expressionType": "SQL", "sqlExpression": sql, "label": label, "hasCustomLabel": True}
        for label, sql in _of(**indicators).items()
    ]
    form = {
        **_where(f"indicator in ({', '.join(map(literal, indicators))})"),
        "viz_type": "echarts_timeseries_line",
        "x_axis": "date",
        "x_axis_time_format": "%Y",
        "tooltipTimeFormat": "%Y",
        "metrics": metrics,
        "y_axis_format": number_format,
        "truncateYAxis": True,
        "show_legend": len(metrics) > 1,
        "rich_tooltip": True,
        "showTooltipTotal": False,
    }
    return Chart(title, "indicators", form)


BARS = {"viz_type": "echarts_timeseries_bar", "show_legend": True, "showTooltipTotal": False}
PYRAMID = BARS | {
    "x_axis": "age_band",
    "x_axis_sort": "age_band",
    "x_axis_sort_asc": True,
    "metrics": ["Men", "Women"],
    "orientation": "horizontal",
    "stack": "Stack",
    "y_axis_format": "~s",
}
AGEING = BARS | {
    "x_axis": "cause",
    "x_axis_sort": "name",
    "x_axis_sort_asc": True,
    "metrics": ["Years"],
    "groupby": ["span"],
    "orientation": "horizontal",
    "truncate_metric": True,
    "y_axis_format": ".2f",
}
# The band is its width stacked on its lower end, which has no colour (see COLOURS).
FORECAST = {
    "viz_type": "mixed_timeseries",
    "x_axis": "date",
    "x_axis_time_format": "%Y",
    "tooltipTimeFormat": "%Y",
    "metrics": ["5th percentile", "90% interval"],
    "area": True,
    "stack": True,
    "opacity": 0.5,
    "metrics_b": ["Median"],
    "truncateYAxis": True,
    "y_axis_format": "~s",
    "show_legend": False,
    "rich_tooltip": True,
    "showTooltipTotal": False,
    **_where("indicator = 'population'"),
    "adhoc_filters_b": _where("indicator = 'population'")["adhoc_filters"],
}
REGIONS = {
    "viz_type": "table",
    "query_mode": "aggregate",
    "groupby": ["region"],
    "metrics": list(HEADLINES),
    "timeseries_limit_metric": "Population",
    "order_desc": True,
    "include_search": True,
    "show_cell_bars": False,
    "allow_render_html": False,
    "column_config": {
        label: {"d3NumberFormat": ",.0f" if place < 4 else ".2f"}
        for place, label in enumerate(HEADLINES)
    },
}
ROWS = [
    [
        Chart("Population by age and sex", "population_by_age", PYRAMID, follows_year=True),
        _lines("Population on 1 January", "~s", population="Population"),
        Chart("Forecast, with its 90% interval", "forecasts", FORECAST),
    ],
    [
        _lines(
            "Births, deaths and migration",
            "~s",
            births="Births",
            deaths="Deaths",
            net_migration="Net migration",
        ),
        _lines("Children per woman", ".2f", total_fertility_rate="Total fertility rate"),
        _lines(
            "Life expectancy at birth",
            ".1f",
            life_expectancy_female="Women",
            life_expectancy_male="Men",
        ),
    ],
    [
        Chart("Years added to the mean age", "ageing_causes", AGEING, follows_year=True),
        Chart("Regions", "regions", REGIONS, follows_year=True, width=8),
    ],
]
COLOURS = {
    **dict.fromkeys(["Men", "Median", "Births"], "#0072b2"),
    **dict.fromkeys(["Women", "Deaths"], "#d55e00"),
    "Net migration": "#009e73",
    "90% interval": "#9cc6e3",
    "5th percentile": "rgba(0, 0, 0, 0)",
}

"""Grain: one row per area, year, sex and law."""

from typing import Any

from warehouse.bridge.areas import map_areas
from warehouse.bridge.yearly_fits import LAWS, law_rows


def model(dbt: Any, connection: Any) -> Any:
    rates = dbt.ref("mortality_rates")
    counts = rates.filter("sex <> 'total' and deaths + exposure is not null")
    columns = counts.select("area, year, sex, age, deaths, exposure")
    return map_areas(connection, columns, law_rows, LAWS, rows=1)

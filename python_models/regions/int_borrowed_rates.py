"""Grain: one row per part, year and indicator; rates also by sex and age."""

from typing import Any

from warehouse.bridge.areas import collect
from warehouse.bridge.borrowed_rates import SCHEMA, borrowed_rows
from warehouse.bridge.families import read_parents


def model(dbt: Any, connection: Any) -> Any:
    areas = dbt.ref("stg_areas")
    mortality = dbt.ref("mortality_rates")
    fertility = dbt.ref("fertility_rates")
    return collect(connection, borrowed_rows(read_parents(areas), mortality, fertility), SCHEMA)

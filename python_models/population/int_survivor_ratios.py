"""Grain: one row per area, series, sex and age on the last 1 January, for the oldest cohorts."""

from typing import Any

from warehouse.bridge.areas import map_areas
from warehouse.bridge.old_ages import last_survivors
from warehouse.bridge.schemas import schema_of
from warehouse.demography.survivor_ratios import YEARS_NEEDED


def model(dbt: Any, connection: Any) -> Any:
    cohorts = dbt.ref("int_oldest_cohorts")
    recent = cohorts.filter(f"year >= last_year - {YEARS_NEEDED}")
    schema = schema_of(["area", "as_of", "sex", "last_year", "last_age"], "population")
    return map_areas(connection, recent, last_survivors, schema)

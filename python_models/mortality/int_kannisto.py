"""Grain: one row per area, series, year, sex and age from 80: the fitted death rate."""

from typing import Any

from warehouse.bridge.areas import map_areas
from warehouse.bridge.old_ages import kannisto_curves
from warehouse.bridge.schemas import schema_of


def model(dbt: Any, connection: Any) -> Any:
    squares = dbt.ref("int_squares")
    grain = ["area", "as_of", "year", "sex", "age"]
    schema = schema_of(grain, "fitted_death_rate", "female_weight")
    return map_areas(connection, squares.filter("age >= 80"), kannisto_curves, schema)

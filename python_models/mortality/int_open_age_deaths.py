"""Grain: one row per area, series, year, sex and age of an open group that the curve splits."""

from typing import Any

from warehouse.bridge.areas import map_areas
from warehouse.bridge.old_ages import open_age_deaths
from warehouse.bridge.schemas import schema_of


def model(dbt: Any, connection: Any) -> Any:
    triangles = dbt.ref("int_triangles_near_open_age")
    schema = schema_of(["area", "as_of", "year", "sex", "age"], "lower_deaths", "upper_deaths")
    return map_areas(connection, triangles, open_age_deaths, schema)

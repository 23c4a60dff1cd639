"""Grain: one row per area and year with fertility rates."""

from typing import Any

from warehouse.bridge.areas import map_areas
from warehouse.bridge.yearly_fits import REPRODUCTION, reproduction_rows


def model(dbt: Any, connection: Any) -> Any:
    maternity = dbt.ref("int_maternity")
    return map_areas(connection, maternity, reproduction_rows, REPRODUCTION)

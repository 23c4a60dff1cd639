"""Grain: one row per area, series, year, sex and age: its share of its age group's deaths."""

from typing import Any

import numpy as np
import pyarrow as pa

from warehouse.bridge.areas import Schedules, map_areas
from warehouse.bridge.schemas import schema_of
from warehouse.demography.ungrouping import death_shares

KEYS = ["area", "as_of", "year", "sex"]


def ungroup(rows: pa.Table) -> pa.Table:
    years = Schedules(rows, KEYS)
    shares = death_shares(years["deaths"], years["age_width"], years["population"])
    return years.to_rows(np.isfinite(shares), share=shares)


def model(dbt: Any, connection: Any) -> Any:
    groups = dbt.ref("int_deaths_to_ungroup")
    return map_areas(connection, groups, ungroup, schema_of([*KEYS, "age"], "share"))

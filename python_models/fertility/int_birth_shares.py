"""Grain: one row per area, series, year and age: its share of its age group's births or rates."""

from typing import Any

import numpy as np
import pyarrow as pa

from warehouse.bridge.areas import Schedules, map_areas
from warehouse.bridge.schemas import schema_of
from warehouse.demography.ungrouping import birth_shares

KEYS = ["area", "as_of", "year"]
AGES = range(12, 56)


def ungroup(rows: pa.Table) -> pa.Table:
    years = Schedules(rows, KEYS, AGES)
    shares = birth_shares(years["amount"], years["age_width"], years["exposure"], AGES)
    return years.to_rows(np.isfinite(shares), share=shares)


def model(dbt: Any, connection: Any) -> Any:
    groups = dbt.ref("int_births_to_ungroup")
    return map_areas(connection, groups, ungroup, schema_of([*KEYS, "age"], "share"))

"""Grain: one row per area, series, count, sex and age: its share of its age group's persons."""

from typing import Any

import numpy as np
import pyarrow as pa

from warehouse.bridge.areas import Schedules, map_areas
from warehouse.bridge.schemas import schema_of
from warehouse.demography.ungrouping import population_shares

KEYS = ["area", "as_of", "year", "year_fraction", "in_old_borders", "sex"]


def ungroup(rows: pa.Table) -> pa.Table:
    counts = Schedules(rows, KEYS)
    shares = population_shares(counts["population"], counts["age_width"], counts["births"])
    return counts.to_rows(np.isfinite(shares), share=shares)


def model(dbt: Any, connection: Any) -> Any:
    groups = dbt.ref("int_counts_to_ungroup")
    return map_areas(connection, groups, ungroup, schema_of([*KEYS, "age"], "share"))

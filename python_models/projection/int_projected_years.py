"""Grain: one row per area, scenario, year, sex and age; and one without a scenario per note.

Populations and rates go by age, and cohort_deaths and net_migration by the age reached at the
year's end. A sex's births stand on its age 0.
"""

from typing import Any

from warehouse.bridge.areas import collect
from warehouse.bridge.families import stream_families, without_errors_of_parts
from warehouse.bridge.family_projections import projection_rows
from warehouse.bridge.histories import read_settings
from warehouse.bridge.projections import SCHEMA


def model(dbt: Any, connection: Any) -> Any:
    stored_settings = dbt.ref("stg_settings")
    areas = dbt.ref("stg_areas")
    all_bases = dbt.ref("int_forecast_bases")
    history = dbt.ref("int_forecast_history")
    moves = dbt.ref("int_moves")
    family_notes = dbt.ref("int_family_notes")
    all_bases, history = without_errors_of_parts(all_bases, history, family_notes)
    settings = read_settings(stored_settings)
    if not settings.scenarios:
        return collect(connection, [], SCHEMA)
    bases = all_bases.filter("is_forecast")
    families = stream_families(connection, areas, bases, history, moves, settings)
    results = (rows for family in families for rows in projection_rows(family, settings))
    return collect(connection, results, SCHEMA)

"""Grain: one row per area, scenario, year, sex and age; and one without a scenario per note.

Populations and rates go by age, and cohort_deaths and net_migration by the age reached at the
year's end. A sex's births stand on its age 0.
"""

from typing import Any

from warehouse.bridge.areas import collect
from warehouse.bridge.histories import read_settings, stream_bases
from warehouse.bridge.projections import SCHEMA, projection_rows


def model(dbt: Any, connection: Any) -> Any:
    stored_settings = dbt.ref("stg_settings")
    all_bases = dbt.ref("int_forecast_bases")
    history = dbt.ref("int_forecast_history")
    settings = read_settings(stored_settings)
    bases = stream_bases(connection, all_bases.filter("is_forecast"), history, settings)
    results = (
        rows
        for base in bases
        for rows in projection_rows(base, settings.scenarios, settings.forecast.horizon)
    )
    return collect(connection, results, SCHEMA)

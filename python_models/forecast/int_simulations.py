"""Grain: one row per area, model, base year and figure; `part` says which mart it is for."""

from functools import partial
from typing import Any

from warehouse.bridge.areas import collect
from warehouse.bridge.families import stream_families, without_errors_of_parts
from warehouse.bridge.family_forecasts import forecast_tasks
from warehouse.bridge.forecasts import SCHEMA, forecast_rows
from warehouse.bridge.histories import read_settings
from warehouse.bridge.workers import map_on_threads


def model(dbt: Any, connection: Any) -> Any:
    stored_settings = dbt.ref("stg_settings")
    areas = dbt.ref("stg_areas")
    all_bases = dbt.ref("int_forecast_bases")
    history = dbt.ref("int_forecast_history")
    moves = dbt.ref("int_moves")
    family_notes = dbt.ref("int_family_notes")
    all_bases, history = without_errors_of_parts(all_bases, history, family_notes)
    settings = read_settings(stored_settings)
    count = len(all_bases)
    if not (settings.forecast.models and count):
        return collect(connection, [], SCHEMA)

    families = stream_families(connection, areas, all_bases, history, moves, settings)
    tasks = (task for family in families for task in forecast_tasks(family, settings))
    simulate = partial(forecast_rows, settings)
    # A shard gives DuckDB its share of the cores.
    [(share,)] = connection.execute("select current_setting('threads')").fetchall()
    threads = min(settings.cores, share)
    return collect(connection, map_on_threads(simulate, tasks, count, threads), SCHEMA)

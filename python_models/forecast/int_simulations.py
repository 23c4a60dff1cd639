"""Grain: one row per area, model, base year and figure; `part` says which mart it is for."""

import os
from functools import partial
from typing import Any

from warehouse.bridge.areas import collect
from warehouse.bridge.forecasts import SCHEMA, forecast_rows
from warehouse.bridge.histories import read_settings, stream_bases
from warehouse.bridge.workers import map_on_threads


def model(dbt: Any, connection: Any) -> Any:
    stored_settings = dbt.ref("stg_settings")
    all_bases = dbt.ref("int_forecast_bases")
    history = dbt.ref("int_forecast_history")
    settings = read_settings(stored_settings)
    count = len(all_bases)
    if not (settings.forecast.models and count):
        return collect(connection, [], SCHEMA)

    bases = stream_bases(connection, all_bases, history, settings)
    simulate = partial(forecast_rows, settings)
    # A shard gives DuckDB its share of the cores.
    [(share,)] = connection.execute("select current_setting('threads')").fetchall()
    threads = min(settings.threads or os.cpu_count() or 1, share)
    return collect(connection, map_on_threads(simulate, bases, count, threads), SCHEMA)

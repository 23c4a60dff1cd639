"""Sharing the simulation among threads."""

from functools import partial

from tests.forecasts import synthetic
from warehouse.bridge.forecasts import Task, forecast_rows
from warehouse.bridge.histories import Base
from warehouse.bridge.workers import map_on_threads
from warehouse.settings import Settings


def test_threads_give_the_same_figures_in_the_same_order():
    simulate = partial(forecast_rows, Settings(forecast={"paths": 600, "horizon": 10}))
    bases = [
        Task(Base(f"synthetic {n}", synthetic.register(500 * n, 8, n).history(), True, False))
        for n in range(1, 13)
    ]
    alone = [simulate(base, 1) for base in bases]
    assert list(map_on_threads(simulate, bases, len(bases), 3)) == alone

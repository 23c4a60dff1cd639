"""The simulation's speed beside plain NumPy's, in path-years: one path advanced by one year.

    python -m benchmarks.kernel

The country is the sample's Denmark. The town is synthetic: the same rates on 2,000 people.
"""

import tempfile
import time
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from pathlib import Path

import duckdb
import numpy as np

from benchmarks.measuring import lexis
from warehouse import sample
from warehouse.bridge.histories import stream_bases
from warehouse.demography.forecast.calibrated import fit_calibrated
from warehouse.demography.forecast.process import QUANTILES, Process
from warehouse.demography.forecast.simulation import simulate
from warehouse.settings import Settings

YEARS, PATHS = 25, 2000
MANY_PATHS, BUILD_PATHS = 20_000, 200_000


def plain_numpy(paths: int) -> None:
    """The yardstick: random rates, deaths and births, and quantiles by age and sex.

    It does less than the kernel, having no migration, life tables, totals or indicators.
    """
    random = np.random.default_rng(0)
    age, mothers = np.arange(111), slice(12, 56)
    log_mortality = np.log(np.minimum(2e-4 + np.outer([2e-5, 5e-5], np.exp(0.098 * age)), 0.8))
    log_fertility = np.log(0.11) - ((age[mothers] - 28) / 5.5) ** 2 / 2
    loadings = np.cos(np.outer(np.arange(4), age) * np.pi / 111) / 50
    start = 40_000 * np.exp(-np.exp(log_mortality).cumsum(axis=1))
    people, scores = np.tile(start.astype(np.int64), (paths, 1, 1)), np.zeros((paths, 3, 4))
    for _ in range(YEARS):
        scores = 0.95 * scores + random.standard_normal(scores.shape)
        fertility = np.exp(log_fertility + scores[:, 2] @ loadings[:, mothers])
        births = random.binomial(people[:, 0, mothers], fertility).sum(axis=1)
        girls = random.binomial(births, 1 / 2.05)
        alive = random.binomial(people, np.exp(-np.exp(log_mortality + scores[:, :2] @ loadings)))
        people[..., 1:] = alive[..., :-1]
        people[..., -1] += alive[..., -1]
        people[:, 0, 0], people[:, 1, 0] = girls, births - girls
        np.quantile(people, QUANTILES, axis=0)


def seconds(run: Callable[[], object], clock: Callable[[], float], repeats: int = 3) -> float:
    """The best of a few runs, since other work on the machine only ever adds time."""
    times = []
    for _ in range(repeats):
        began = clock()
        run()
        times.append(clock() - began)
    return min(times)


def gain_from_two_threads(process: Process, paths: int, repeats: int) -> tuple[float, float]:
    """On one area, and on an area each: medians of runs in turn, as a machine drifts."""
    run = partial(simulate, process, paths, 1)
    with ThreadPoolExecutor(2) as pool:
        runs = (run, partial(run, threads=2), lambda: wait([pool.submit(run), pool.submit(run)]))
        one, shared, apart = np.transpose(
            [[seconds(each, time.perf_counter, 1) for each in runs] for _ in range(repeats)]
        )
    return float(np.median(one / shared)), float(np.median(2 * one / apart))


def build_seconds(db: Path, paths: int) -> float:
    settings = {"areas": "DK", "forecast.paths": paths, "forecast.horizon": YEARS - 1}
    options = [f"--set={key}={value}" for key, value in settings.items()]
    options += ["--set=threads=1", "--set=keep_intermediate=true"]
    build = ("build", *sample.FILES, "--db", db, "--full-refresh", *options)
    return min(lexis(*build).seconds for _ in range(2))


def denmark(db: Path) -> Process:
    with duckdb.connect(db, read_only=True) as connection:
        bases = connection.sql("from intermediate.int_forecast_bases")
        history = connection.sql("from intermediate.int_forecast_history")
        [base] = stream_bases(connection, bases, history, Settings())
    return fit_calibrated(base.history, YEARS)[0]


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        db = Path(scratch) / "lexis.duckdb"
        extra = -build_seconds(db, PATHS) + build_seconds(db, PATHS + BUILD_PATHS)
        country = denmark(db)
    town = country._replace(population=country.population * 2000 / country.population.sum())

    baseline = 4000 * YEARS / seconds(lambda: plain_numpy(4000), time.process_time, 2)
    print(f"Plain NumPy: {baseline:,.0f} path-years per CPU second")
    for name, process in (("a country", country), ("a synthetic town", town)):
        speed = PATHS * YEARS / seconds(partial(simulate, process, PATHS, 1), time.process_time)
        print(f"calibrated, {name}: {speed / baseline:.1f} times that")
    print(f"The extra paths of a whole build: {BUILD_PATHS * YEARS / extra / baseline:.1f} times")

    for paths, repeats in ((PATHS, 41), (MANY_PATHS, 9)):
        shared, apart = gain_from_two_threads(country, paths, repeats)
        print(
            f"Two threads against one, {paths:,} paths: {shared:.2f} times; "
            f"with an area each: {apart:.2f} times"
        )

    tracemalloc.start()
    simulate(country, MANY_PATHS, 1)
    print(f"Peak memory of {MANY_PATHS:,} paths: {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB")
    tracemalloc.stop()


if __name__ == "__main__":
    main()

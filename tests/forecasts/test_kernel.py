"""The compiled simulation against the projection and the NumPy reference, on synthetic areas."""

import os
import shutil
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from scipy import stats

from tests.forecasts import synthetic
from tests.forecasts.reference import simulate_paths
from tests.support import ROOT
from warehouse.demography.forecast.calibrated import fit_calibrated
from warehouse.demography.forecast.classic import fit_classic
from warehouse.demography.forecast.figures import INDICATORS
from warehouse.demography.forecast.process import fixed_rates
from warehouse.demography.forecast.simulation import Paths, simulate
from warehouse.demography.life_table import life_expectancy, survival_ratios
from warehouse.demography.projection import project


def process_of(people, years, fit=fit_calibrated):
    return fit(synthetic.register(people).history(), years)[0]


@pytest.mark.parametrize("people", [200, 5_000_000, 1_400_000_000])
def test_with_fixed_rates_the_mean_path_is_the_projection(people):
    shape = np.exp(-synthetic.DEATH_RATES.cumsum(axis=1) / 2)
    start, years, paths = people * shape / shape.sum(), 21, 4000
    process = fixed_rates(start, synthetic.DEATH_RATES, synthetic.FERTILITY, 0.487, years)
    forecast = simulate(process, paths, seed=1)
    ratios = np.tile(survival_ratios(synthetic.DEATH_RATES), (years, 1, 1))
    projected = project(start, ratios, np.tile(synthetic.FERTILITY, (years, 1)), 0.487)

    # The variance of a count is about its mean, at most twice that for those not yet born.
    for mean, expected in (
        (forecast.population[-1, :, :2, 0].T, projected.population[-1]),
        (forecast.indicator("population")[-1, 0], projected.population[-1].sum()),
        (forecast.indicator("births")[:, 0], projected.births.sum(axis=1)),
        (forecast.indicator("deaths")[:, 0], projected.deaths.sum(axis=(1, 2))),
    ):
        error = np.sqrt((expected + 0.01) / paths) + 2e-7 * expected
        assert (np.abs(mean - expected) < 5 * error).all()


@pytest.mark.parametrize("infant_rate", [0.003, 0.04, 0.2])
def test_its_life_table_is_the_librarys(infant_rate):
    rates = synthetic.DEATH_RATES.copy()
    rates[:, 0], rates[1, 104] = infant_rate, 2.5
    forecast = simulate(fixed_rates(np.ones((2, 111)), rates, np.zeros(111), 0.5, 1), 2, seed=1)
    simulated = [forecast.indicator(f"life_expectancy_{sex}")[0, 3] for sex in synthetic.SEXES]
    assert simulated == pytest.approx(life_expectancy(rates), abs=2e-4)


@pytest.mark.parametrize(
    ("people", "fit"), [(200, fit_calibrated), (5e6, fit_calibrated), (5e6, fit_classic)]
)
def test_it_agrees_with_the_reference_in_mean_variance_and_tails(people, fit):
    process, years = process_of(people, 8, fit), 8
    reference = simulate_paths(process, 2500, seed=2)
    state = Paths(process, 20_480, seed=3, working_ages=((18, 61), (18, 64)))
    for year in range(years):
        state.advance(year)
    for name, theirs in reference.items():
        ours = state.figures[:, INDICATORS.index(name)].ravel()
        if not (ours.any() or theirs.any()):
            continue
        scale = 4 * np.sqrt(1 / len(ours) + 1 / len(theirs))
        assert abs(ours.mean() - theirs.mean()) < scale * ours.std(), name
        assert abs(theirs.var() / ours.var() - 1) < scale * np.sqrt(stats.kurtosis(ours) + 2), name
        for limit in np.quantile(ours, [0.01, 0.05, 0.95, 0.99]):
            share = (ours <= limit).mean()
            assert abs((theirs <= limit).mean() - share) <= scale * np.sqrt(share * (1 - share)), (
                name
            )


# Room for no year of these paths, for four of the six, and for all.
@pytest.mark.parametrize("held_bytes", [0, 7_000_000, 32_000_000])
def test_only_the_seed_decides_the_figures(monkeypatch, held_bytes):
    monkeypatch.setattr("warehouse.demography.forecast.simulation.HELD_BYTES", held_bytes)
    process = process_of(2000, 6)
    first = simulate(process, 1100, seed=5)
    for threads in (1, 2, 3, 64):
        again = simulate(process, 1100, seed=5, threads=threads)
        np.testing.assert_array_equal(again.indicators, first.indicators)
        np.testing.assert_array_equal(again.population, first.population)
    assert not np.array_equal(simulate(process, 1100, seed=6).indicators, first.indicators)


def test_memory_does_not_grow_with_paths_times_horizon():
    peaks = []
    for years in (2, 2, 20):
        process = process_of(2000, years)
        tracemalloc.start()
        simulate(process, 8000, seed=1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.1 * peaks[1]


COUNT_COMPILATIONS = """
import numpy as np
from warehouse.demography.forecast.quantiles import summarise_figures
summarise_figures(np.ones((1, 1, 256)), 9, 0, 1, np.empty((1, 6)))
print(len(summarise_figures.stats.cache_misses))
"""


def test_it_compiles_once_outside_the_install_and_works_without_any_cache(tmp_path):
    site = tmp_path / "site"
    shutil.copytree(
        ROOT / "warehouse", site / "warehouse", ignore=shutil.ignore_patterns("__pycache__")
    )
    installed = set(site.rglob("*"))

    def compilations(home):
        kept = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA")}
        environment = kept | {
            "PYTHONPATH": str(site),
            "PYTHONDONTWRITEBYTECODE": "1",
            "HOME": str(home),
            "XDG_CACHE_HOME": str(home),
        }
        command = [sys.executable, "-c", COUNT_COMPILATIONS]
        return int(subprocess.check_output(command, cwd=site, env=environment))

    assert [compilations(tmp_path / "home") for _ in range(2)] == [1, 0]
    assert set(site.rglob("*")) == installed
    # A file in a folder's place stops even root from writing there.
    blocked = site / "warehouse/demography/forecast/__pycache__"
    blocked.touch()
    assert compilations(blocked) == 1

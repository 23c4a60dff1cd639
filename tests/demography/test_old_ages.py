"""Kannisto's curve, the open age and survivor ratios recover what made their synthetic input."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from warehouse.demography import survivor_ratios
from warehouse.demography.kannisto import female_weights, fit_kannisto, kannisto_rates
from warehouse.demography.open_age import fill_trough, split_open_deaths

YEARS = np.arange(31) + 0.5


def logistic(level, slope, years):
    return level * np.exp(slope * years) / (1 + level * np.exp(slope * years))


def survival(years, level=0.04, slope=0.11):
    return ((1 + level) / (1 + level * np.exp(slope * years))) ** (1 / slope)


def test_kannistos_parameters_come_back():
    exposure = np.tile(1e4 * np.exp(-0.25 * YEARS), (2, 1))
    deaths = exposure * [logistic(0.05, 0.13, YEARS), logistic(0.15, 0.08, YEARS)]
    deaths[1, 7] = np.nan
    levels, slopes = fit_kannisto(deaths, exposure)
    assert levels == approx([0.05, 0.15])
    assert slopes == approx([0.13, 0.08])


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    st.sampled_from([0, 0.3, 5, 100, 1e5]),
    st.sampled_from([0, 0.01, 0.2, 300]),
    st.integers(0, 1000),
)
def test_any_counts_give_rising_rates_within_zero_and_one(size, rate, seed):
    random = np.random.default_rng(seed)
    exposure = random.poisson(size * np.exp(-0.3 * YEARS), (3, 31)).astype(float)
    rates = kannisto_rates(*fit_kannisto(random.poisson(rate * exposure).astype(float), exposure))
    assert ((rates > 0) & (rates <= 1)).all()
    assert (np.diff(rates) >= 0).all()


def test_womens_weight_follows_a_quadratic_logit():
    odds = np.exp(0.4 + 0.03 * YEARS + 0.001 * YEARS**2)
    men = 1000 * np.exp(-0.3 * YEARS) * (YEARS < 25)
    assert female_weights((men * odds)[None], men[None])[0] == approx(odds / (1 + odds))


def test_the_open_group_follows_the_survival_curve_below_it():
    below = -1e6 * np.diff(survival(np.arange(21.0)))
    triangles = split_open_deaths(below[None], np.array([1e6 * survival(20)]), 90)[0]
    assert triangles[:20] == approx(-1e6 * np.diff(survival(20 + np.arange(21) / 2)), rel=1e-4)
    assert triangles.sum() == approx(1e6 * survival(20))
    assert not ((triangles > 0) & (triangles < 0.25)).any()


def test_a_trough_is_bridged_and_a_plain_curve_left_alone():
    deaths = 1000 + 30.0 * np.arange(25)
    dipped = deaths * np.where((np.arange(25) >= 15) & (np.arange(25) < 18), 0.6, 1)
    assert fill_trough(dipped) == approx(deaths)
    assert fill_trough(deaths + np.tile([5, -5], 13)[:25]) == approx(deaths, abs=5.01)


def test_survivor_ratios_give_back_a_stationary_population():
    ages = np.array(survivor_ratios.AGES)
    before = ages[:, None] - np.arange(1, 11)
    deaths = 1e4 * (survival(before - 70.0) - survival(before - 69.0))
    truth = 1e4 * survival(ages - 70.0)
    alive = survivor_ratios.estimate_survivors(
        deaths[None], np.array([90]), truth[None, 10:].sum(axis=1)
    )[0]
    assert np.isnan(alive[:10]).all()
    assert alive[10:] == approx(truth[10:], rel=0.01, abs=0.6)

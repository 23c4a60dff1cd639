"""The two models' fits, on synthetic areas."""

from dataclasses import replace

import numpy as np
import pytest

from tests.forecasts import synthetic
from warehouse.demography.forecast import classic
from warehouse.demography.forecast.calibrated import fit_calibrated
from warehouse.demography.forecast.simulation import simulate
from warehouse.demography.history import InsufficientData
from warehouse.demography.migration import past_migration


def forecast_of(history, years=11, paths=256):
    return simulate(fit_calibrated(history, years)[0], paths, seed=1)


def with_gap(history, field, where=np.s_[:]):
    values = getattr(history, field).copy()
    values[where] = np.nan
    return replace(history, **{field: values})


@pytest.mark.parametrize("estimate", [classic.least_squares, classic.yule_walker])
def test_an_autoregression_is_recovered(estimate):
    scores = np.random.default_rng(0).normal(0, 0.5, (20_000, 1))
    for year in range(1, len(scores)):
        scores[year] += 0.8 * scores[year - 1]
    fit = estimate(scores + 3, np.ones(len(scores) - 1, bool))
    assert np.ravel(fit) == pytest.approx([3, 0.8, 0.5], rel=0.02)


@pytest.mark.parametrize("people", [300, 2000, 50_000])
def test_intervals_hold_the_outcome_in_synthetic_towns(people):
    held, misses = [], []
    for seed in range(40):
        growth = np.random.default_rng(seed).normal(0, 0.006)
        town = synthetic.register(people, 30, seed, growth)
        forecast = forecast_of(town.history(withheld=10))
        _, low, _, median, _, high = forecast.indicator("population")[10]
        held.append(low <= town.population[-1].sum() <= high)
        misses.append(abs(town.population[-1].sum() - median) / ((high - low) / 2))
    assert np.mean(held) >= 0.8
    # These towns' rates never change, so nearly all are held. A third of the interval must not do.
    assert np.mean(np.array(misses) < 1 / 3) <= 0.85


@pytest.mark.parametrize("people", [8, 200, 2000])
@pytest.mark.parametrize("years", [1, 2, 25])
def test_tiny_areas_and_short_histories_get_sound_quantiles(people, years):
    for seed in range(3):
        forecast = forecast_of(synthetic.register(people, years, seed).history(), years=40)
        quantiles = forecast.population[..., 1:]
        assert np.isfinite(quantiles).all() and (quantiles >= 0).all()
        assert (np.diff(quantiles) >= 0).all()
        assert 55 < forecast.indicator("life_expectancy_total")[0, 3] < 100


@pytest.mark.parametrize("children", [0.8, 3, 6.5])
def test_fertility_starts_from_the_last_year_however_far_from_the_usual(children):
    history = synthetic.register(5e6).history()
    rates = history.fertility_rate * children / history.fertility_rate[-1].sum()
    forecast = forecast_of(replace(history, fertility_rate=rates), years=1, paths=4000)
    assert forecast.indicator("total_fertility_rate")[0, 3] == pytest.approx(children, abs=0.02)


def test_a_staff_gets_no_children_and_keeps_retiring():
    forecast = forecast_of(synthetic.register(3000, staff=True).history())
    assert not forecast.indicator("births").any()
    assert forecast.indicator("share_0_14")[-1, 0] < 0.001
    assert forecast.indicator("share_65_plus")[-1, 0] < 0.005


def test_a_university_towns_intake_is_not_smoothed_away():
    history = synthetic.register(20_000).history()
    flows = history.net_migration.copy()
    flows[..., 19] += 100
    past = past_migration(replace(history, net_migration=flows), 20)
    assert (past.age_rates * past.age_shares)[:, 19] * past.inhabitants == pytest.approx(
        100, rel=0.1
    )


@pytest.mark.parametrize(
    ("field", "where", "said"),
    [
        ("net_migration", np.s_[:], "net migration is unknown"),
        ("deaths", np.s_[-3:], "death rates end in 2016"),
        ("fertility_rate", np.s_[-1, 30], "fertility rates end in 2018"),
        ("fertility_rate", np.s_[:], "standard schedule"),
        ("deaths", np.s_[:-2], "history is short"),
    ],
)
def test_a_gap_is_bridged_with_a_note(field, where, said):
    whole = synthetic.register(1e6).history()
    process, notes = fit_calibrated(with_gap(whole, field, where), 1)
    assert any(said in note.message for note in notes)
    forecast = simulate(process, 256, seed=1)
    assert forecast.indicator("births")[0, 3] == pytest.approx(whole.births[-1].sum(), rel=0.1)
    assert forecast.indicator("deaths")[0, 3] == pytest.approx(whole.deaths[-1].sum(), rel=0.1)


@pytest.mark.parametrize("fit", [fit_calibrated, classic.fit_classic])
@pytest.mark.parametrize(
    ("field", "where", "said"),
    [
        ("base_population", np.s_[1, 90:], "male population"),
        ("deaths", np.s_[:, 0], "needs deaths"),
    ],
)
def test_what_cannot_be_bridged_is_refused(fit, field, where, said):
    with pytest.raises(InsufficientData, match=said):
        fit(with_gap(synthetic.register(1e6).history(), field, where), 5)


def test_a_merger_is_not_carried_forward_as_migration():
    history = synthetic.register(20_000).history()
    flows = history.net_migration.copy()
    flows[-2] += 0.5 * history.population[-2]
    process, notes = fit_calibrated(replace(history, net_migration=flows), 1)
    assert any("net migration of 2018" in note.message for note in notes)
    assert abs(simulate(process, 256, seed=1).indicator("net_migration")[0, 3]) < 200


def test_an_epidemic_in_the_last_year_gets_a_warning():
    history = synthetic.register(5e6).history()
    assert not fit_calibrated(history, 1)[1]
    deaths = history.deaths.copy()
    deaths[-1] *= 1.2
    [note] = fit_calibrated(replace(history, deaths=deaths), 1)[1]
    assert "mortality of 2019" in note.message

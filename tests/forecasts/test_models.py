"""The two models' fits, on synthetic areas."""

from dataclasses import replace

import numpy as np
import pytest

from scripts.fit_transition import Country, fit_transition
from tests.forecasts import synthetic
from warehouse.demography.breaks import yearly_moves
from warehouse.demography.forecast import classic
from warehouse.demography.forecast.calibrated import fit_calibrated
from warehouse.demography.forecast.simulation import simulate
from warehouse.demography.history import InsufficientData, Remarks
from warehouse.demography.migration import past_migration
from warehouse.demography.variants import start_rates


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


def with_more_deaths(history, factors):
    """In the last years, one for each factor."""
    scale = np.ones(len(history.deaths))
    scale[-len(factors) :] = factors
    scale = scale[:, None, None]
    return replace(history, deaths=history.deaths * scale, death_rate=history.death_rate * scale)


def expectancy_in_third_year(history):
    return forecast_of(history, years=3).indicator("life_expectancy_total")[-1, 3]


@pytest.mark.parametrize("people", [5e6, 1e5])
@pytest.mark.parametrize("factors", [[1.3], [1.2, 1.35], [1.2, 1.35, 1.1], [1.3, 1, 1]])
def test_a_crisis_is_left_out_of_level_and_pace(people, factors):
    calm = synthetic.register(people).history()
    struck = with_more_deaths(calm, factors)
    # Taken for the level, a third more deaths would cost three years.
    assert expectancy_in_third_year(struck) == pytest.approx(
        expectancy_in_third_year(calm), abs=0.7
    )
    assert "crisis_left_out" in [note.code for note in fit_calibrated(struck, 1)[1]]


@pytest.mark.parametrize("factors", [[1.3] * 6, [1.05, 1.1, 1.15, 1.2, 1.25, 1.3]])
def test_a_lasting_fall_is_followed(factors):
    calm = synthetic.register(5e6).history()
    fallen = expectancy_in_third_year(with_more_deaths(calm, factors))
    assert fallen < expectancy_in_third_year(calm) - 2.3


def test_scenarios_start_before_a_crisis_unless_it_is_called_ordinary():
    calm = synthetic.register(5e6).history()
    struck = with_more_deaths(calm, [1.3])
    assert [start_rates(each).death_year for each in (calm, struck)] == [2019, 2018]
    assert start_rates(struck, keeps_crisis=True).death_year == 2019
    assert start_rates(replace(struck, remarks=Remarks(ordinary=[2019]))).death_year == 2019
    assert start_rates(replace(calm, remarks=Remarks(crises=[2018, 2019]))).death_year == 2017


def test_crises_recur_so_that_the_lower_tail_is_the_longer():
    process, _ = fit_calibrated(synthetic.register(5e6).history(), 1)
    calm = process._replace(jump_spread=0 * process.jump_spread)
    means = [simulate(p, 4000, 1).indicator("life_expectancy_total")[0, 0] for p in (process, calm)]
    assert means[0] < means[1] - 0.01


def with_step(history, part, ages):
    """The year 2017 gains that part of the whole population, at those ages."""
    flows, people = history.net_migration.copy(), history.population[-3]
    flows[-3, :, ages] += part * people.sum() * people[:, ages] / people[:, ages].sum()
    return replace(history, net_migration=flows)


@pytest.mark.parametrize(
    ("part", "ages", "remarks", "reason"),
    [
        (-0.03, np.s_[:], Remarks(), "lone step"),
        (0.02, np.s_[18:35], Remarks(), None),
        (-0.03, np.s_[:], Remarks(ordinary=[2017]), None),
        (0.001, np.s_[:], Remarks(breaks={2017: "declared"}), "declared"),
        (-0.02, np.s_[18:35], Remarks(shared_steps=[2017]), "sibling"),
    ],
)
def test_a_correction_is_told_from_a_wave_of_the_young(part, ages, remarks, reason):
    history = replace(with_step(synthetic.register(1e6).history(), part, ages), remarks=remarks)
    found = yearly_moves(history).reasons.get(22)
    assert reason in found if reason else found is None


def test_recorded_moves_stand_in_for_a_break_and_for_years_without_deaths():
    true = synthetic.register(1e6).history()
    persons = true.net_migration.sum(axis=(1, 2))
    recorded = Remarks(dict(zip(true.years.tolist(), persons, strict=True)))
    broken = with_gap(with_step(true, -0.01, np.s_[18:35]), "net_migration", np.s_[-2:])
    past = past_migration(replace(broken, remarks=recorded))
    assert past.yearly_rates == pytest.approx((persons / true.population.sum(axis=(1, 2)))[-10:])


def test_the_transition_is_recovered_from_countries_that_follow_one():
    """Life expectancy gains 0.5 a year under 60, and 0.2 after."""
    years, countries = np.arange(1950, 2020), []
    for code, start in enumerate(np.linspace(35, 70, 60)):
        lives = [start]
        for _ in years[1:]:
            lives.append(lives[-1] + (0.5 if lives[-1] < 60 else 0.2))
        fertility = np.log(7) - 0.02 * (years - 1950)
        countries.append(Country(code, years, np.array(lives), years < 0, fertility))
    transition = fit_transition(countries)
    assert transition.life_expectancy.pace_at(np.array([45, 75])) == pytest.approx(
        [0.5, 0.2], abs=0.02
    )
    assert transition.fertility.pace_at(np.log(4)) == pytest.approx(-0.02, abs=0.001)


@pytest.mark.parametrize(("people", "years", "count"), [(1e6, 26, 0), (1e6, 51, 1), (2000, 51, 2)])
def test_what_lies_beyond_the_backtests_gets_a_note(people, years, count):
    _, notes = fit_calibrated(synthetic.register(people).history(), years)
    assert [note.code for note in notes].count("beyond_tested") == count

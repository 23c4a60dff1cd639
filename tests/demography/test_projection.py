import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from warehouse.demography import standards, variants
from warehouse.demography.life_table import life_expectancy, survival_ratios
from warehouse.demography.projection import project


def test_four_ages_by_hand():
    population = np.array([[100.0, 80, 60, 40], [110, 90, 50, 30]])
    ratios = np.array([[[0.9, 0.8, 0.75, 0.5], [0.8, 0.7, 0.5, 0.25]]])
    projected = project(population, ratios, np.array([[0, 1, 0.5, 0]]), girl_share=0.4)
    # Women aged 1 and 2 number 80 and 60 at both ends: 80 + 30 births, 44 of them girls.
    assert projected.births[0] == pytest.approx([44, 66])
    expected = [[39.6, 80, 60, 50], [52.8, 77, 45, 20]]
    assert projected.next_population[0] == pytest.approx(np.array(expected))


def test_survival_ratios_by_hand():
    # A rate of 2/9 is a probability of 0.2; the open group then lives 1/0.5 years.
    rates = np.tile([0, 2 / 9, 2 / 9, 0.5], (2, 1))
    person_years = [1, 0.9, 0.72, 0.64 * 2]
    expected = [1, 0.9, 0.8, 1.28 / 2]
    assert survival_ratios(rates)[0] == pytest.approx(expected)
    assert life_expectancy(rates) == pytest.approx([sum(person_years)] * 2)


def test_where_all_die_they_live_one_over_the_rate():
    # At a rate of 4, Chiang's formula would have 4/3 die. All do, after a quarter of a year.
    rates = np.tile([0, 4, 1, 1.0], (2, 1))
    assert life_expectancy(rates) == pytest.approx([1.25, 1.25])


def test_the_migration_schedule_is_rogers_and_castros_standard():
    # Their level at the labour force's mean age of entry: 0.02 e^-2 + 0.06 e^-1 + 0.003.
    assert standards.MOBILITY[20] == pytest.approx(0.027780, abs=1e-6)


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.integers(0, 2**32), st.floats(-3000, 3000))
def test_every_year_balances_and_nobody_is_negative(seed, migrants):
    random = np.random.default_rng(seed)
    projected = project(
        random.poisson(20, (2, 111)) * (random.random((2, 111)) < 0.7) * 1.0,
        survival_ratios(random.exponential(0.3, (6, 2, 111))),
        2 * np.tile(standards.fertility_schedule(), (6, 1)),
        0.49,
        variants.total_migration(migrants),
    )
    moved = projected.net_migration.sum(axis=(1, 2))
    change = (projected.next_population - projected.population + projected.deaths).sum(axis=(1, 2))
    assert change == pytest.approx(projected.births.sum(axis=1) + moved, abs=1e-8)
    assert moved - projected.missing_emigrants == pytest.approx(np.full(6, migrants), abs=1e-8)
    assert (projected.next_population >= 0).all()


@pytest.mark.parametrize("target", [(40, 35), (88, 83), (105, 105)])
def test_life_expectancy_moves_to_its_target_in_equal_steps(target):
    way = variants.progress(np.arange(2021, 2027), 2020, 2024)
    reached = life_expectancy(variants.mortality_towards(standards.DEATH_RATES, target, way))
    start = life_expectancy(standards.DEATH_RATES)
    assert reached[1] == pytest.approx((start + target) / 2)
    assert reached[3:] == pytest.approx(np.tile(target, (3, 1)))

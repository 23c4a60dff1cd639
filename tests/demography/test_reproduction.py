import numpy as np
import pytest

from warehouse.demography import standards
from warehouse.demography.life_table import survival_ratios, survivors_and_person_years
from warehouse.demography.projection import project
from warehouse.demography.reproduction import extinction_probability, reproduction

GIRLS = 0.5


def measures(fertility, death_rates=standards.DEATH_RATES, population=None):
    population = np.ones((2, 111)) if population is None else population
    probability = fertility / (1 + fertility / 2)
    return reproduction(
        fertility[None], probability[None], np.array([GIRLS]), death_rates[None], population[None]
    )


def hold(population, fertility, years):
    ratios = np.tile(survival_ratios(standards.DEATH_RATES), (years, 1, 1))
    projected = project(population, ratios, np.tile(fertility, (years, 1)), GIRLS)
    return projected.population.sum(axis=(1, 2))


def test_all_births_at_one_age_give_the_closed_forms():
    fertility, death_rates = np.zeros(111), np.zeros((2, 111))
    fertility[24], death_rates[:, 110] = 3, 1
    result = measures(fertility, death_rates)
    assert result.gross_reproduction_rate == result.net_reproduction_rate == 1.5
    assert result.malthusian_parameter == pytest.approx(np.log(1.5) / 24.5)
    assert result.generation_length == pytest.approx(24.5)


@pytest.mark.parametrize("children", [1.1, 2.05, 2.6])
def test_growth_in_year_500_is_the_malthusian_parameter(children):
    fertility = children * standards.fertility_schedule()
    totals = hold(np.ones((2, 111)), fertility, 501)
    growth = np.log(totals[500] / totals[499])
    assert growth == pytest.approx(measures(fertility).malthusian_parameter[0], abs=1e-5)


def test_momentum_is_where_a_projection_at_replacement_ends():
    young = np.tile(np.exp(-0.03 * np.arange(111)), (2, 1))
    fertility = 5 * standards.fertility_schedule()
    result = measures(fertility, population=young)
    totals = hold(young, fertility / result.net_reproduction_rate, 600)
    assert result.momentum[0] == pytest.approx(totals[-1] / totals[0], rel=1e-6)


def test_a_stationary_population_has_no_momentum():
    stationary = survivors_and_person_years(standards.DEATH_RATES)[1]
    result = measures(standards.fertility_schedule(), population=stationary)
    assert result.momentum == pytest.approx(1)


def test_extinction_by_hand():
    # Two chances of 3/4: f(s) = (1/4 + 3s/4)^2, whose least fixed point is 1/9.
    assert extinction_probability(np.ones((1, 2)), np.full((1, 2), 0.75)) == pytest.approx(1 / 9)
    # A quarter die before two sure daughters: f(s) = 1/4 + 3s^2/4, and the root is 1/3.
    survivors, chances = np.array([[1, 0.75, 0.75]]), np.array([[0, 1.0, 1.0]])
    assert extinction_probability(survivors, chances) == pytest.approx(1 / 3)


@pytest.mark.parametrize("children", [0, 1, 2])
def test_extinction_is_certain_without_growth(children):
    assert measures(children * standards.fertility_schedule()).extinction_probability == 1


def test_an_unknown_rate_leaves_the_measures_unknown():
    fertility = 3 * standards.fertility_schedule()
    fertility[30] = np.nan
    assert np.isnan(list(vars(measures(fertility)).values())).all()


def test_unknown_old_ages_leave_only_momentum_unknown():
    death_rates = np.where(np.arange(111) < 85, standards.DEATH_RATES, np.nan)
    result = vars(measures(3 * standards.fertility_schedule(), death_rates))
    assert [name for name, value in result.items() if np.isnan(value)] == ["momentum"]

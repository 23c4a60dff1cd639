"""Each law is fitted to synthetic deaths drawn from it."""

import numpy as np
import pytest

from warehouse.demography.mortality_laws import fit_mortality_laws

AGE = np.arange(111) + 0.5


def fits(rates, person_years=2e7, curves=5):
    exposure = np.full((curves, 111), float(person_years))
    return fit_mortality_laws(np.random.default_rng(3).poisson(exposure * rates) * 1.0, exposure)


def thiele(infant, decline, hump, centre, width, level, slope):
    accidents = hump * np.exp(-(((AGE - centre) / width) ** 2) / 2)
    return infant * np.exp(-decline * AGE) + accidents + level * np.exp(slope * AGE)


@pytest.mark.parametrize("known", [(5e-4, 3e-5, 0.1), (4e-3, 2e-4, 0.08)])
def test_gompertz_makeham_recovers_its_parameters(known):
    fit = fits(known[0] + known[1] * np.exp(known[2] * AGE))["gompertz_makeham"]
    assert fit.converged.all()
    assert fit.parameters == pytest.approx(np.tile(known, (5, 1)), rel=0.02)


@pytest.mark.parametrize(
    "known", [(0.02, 1.5, 8e-4, 22, 5, 5e-5, 0.09), (0.2, 0.7, 4e-3, 30, 11, 2e-4, 0.08)]
)
def test_the_three_part_law_recovers_its_parameters(known):
    fit = fits(thiele(*known))["three_part"]
    assert fit.converged.all()
    assert fit.parameters == pytest.approx(np.tile(known, (5, 1)), rel=0.02)


def test_the_spline_follows_a_wave_that_the_laws_cannot():
    rates = thiele(0.02, 1.5, 8e-4, 22, 5, 5e-5, 0.09) * np.exp(0.2 * np.sin(AGE / 6))
    by_law = fits(rates)
    assert (by_law["spline"].rmse < 0.01).all()
    assert (by_law["gompertz_makeham"].rmse > 0.05).all()
    assert (by_law["three_part"].rmse > 0.05).all()


def test_a_handful_of_deaths_gets_no_fit():
    for fit in fits(3e-5 * np.exp(0.1 * AGE), person_years=1).values():
        assert np.isnan(fit.parameters).all()
        assert not fit.converged.any()

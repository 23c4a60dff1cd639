"""The renewal solver against a closed form and against direct quadrature."""

import numpy as np
import pytest

from tests.forecasts.quadrature import assert_converges_to_quadrature
from warehouse.demography.renewal import (
    LifeCourse,
    malthusian_by_limit,
    malthusian_by_root,
    renewal_matrix,
    solve_renewal,
)

BIRTH, DEATH = 0.03, 0.01
# With constant rates, m(t) = exp((birth - death) t) from a woman of any age.
AGELESS = LifeCourse(
    survival=lambda age: np.exp(-DEATH * age),
    daughters=lambda age: BIRTH / DEATH * (1 - np.exp(-DEATH * age)),
    daughter_density=lambda age: BIRTH * np.exp(-DEATH * age),
    last_age=80,
)


def error(step, variant="A", start_age=0):
    return solve_renewal(AGELESS, 50, step, variant, start_age)[-1] / np.exp(1) - 1


def made_up_life():
    age = np.arange(100)
    survivors = np.exp(-0.002 * age - (age / 85) ** 8)
    return LifeCourse.from_life_table(survivors, 0.08 * np.exp(-(((age - 27) / 8) ** 2)))


@pytest.mark.parametrize("start_age", [0, 25])
def test_matrix_a_meets_the_closed_form(start_age):
    assert abs(error(0.01, start_age=start_age)) < 0.0002


@pytest.mark.parametrize("variant", ["A", "B"])
def test_halving_the_step_halves_the_error(variant):
    assert error(0.1, variant) / error(0.05, variant) == pytest.approx(2, abs=0.01)


def test_those_under_an_age_are_the_survivors_of_recent_births():
    # Births come at 0.03 exp(0.02 t), so ten years of them leave e (1 - exp(-0.3)).
    young = solve_renewal(AGELESS, 50, 0.01, under_age=10)[-1]
    assert young == pytest.approx(np.e * (1 - np.exp(-0.3)), rel=1e-3)


def test_the_structured_product_is_the_matrix_power():
    matrix = renewal_matrix(made_up_life(), 1)
    women = np.random.default_rng(1).random(100)
    *_, last = matrix.powers(women, 30)
    assert last == pytest.approx(np.linalg.matrix_power(matrix.dense(), 30) @ women)


def test_both_matrices_converge_to_quadrature():
    assert_converges_to_quadrature(made_up_life())


def test_the_root_meets_the_closed_form():
    long_lived = LifeCourse(AGELESS.survival, AGELESS.daughters, AGELESS.daughter_density, 350)
    # Cutting life off at 350 takes 0.03 exp(-10.5) from the rate.
    assert malthusian_by_root(long_lived, 0.05) == pytest.approx(BIRTH - DEATH, abs=2e-6)


def test_the_limit_meets_the_root():
    life = made_up_life()
    assert malthusian_by_limit(life) == pytest.approx(malthusian_by_root(life), abs=1e-4)


def test_a_span_must_be_whole_steps():
    with pytest.raises(ValueError, match="whole number of steps"):
        solve_renewal(AGELESS, 10.05, 0.1)

"""The renewal equation solved the slow way, by the trapezoidal rule, to check the matrices."""

import numpy as np
import pytest

from warehouse.demography.renewal import solve_renewal


def by_quadrature(life, years, start_age, step=0.02):
    time = np.arange(round(years / step) + 1) * step
    density, alive = life.daughter_density(time), life.survival(time)
    expected = np.ones(len(time))
    for now in range(1, len(time)):
        earlier = expected[now - 1 :: -1] @ density[1 : now + 1] - density[now] / 2
        expected[now] = (alive[now] + step * earlier) / (1 - step * density[0] / 2)
    descendants = np.trapezoid(expected[::-1] * life.daughter_density(start_age + time), time)
    return (life.survival(start_age + years) + descendants) / life.survival(start_age)


def assert_converges_to_quadrature(life, years=70):
    for start_age in (0, 25):
        exact = by_quadrature(life, years, start_age)
        for variant in "AB":
            coarse, fine = (
                abs(solve_renewal(life, years, step, variant, start_age)[-1] / exact - 1)
                for step in (0.2, 0.02)
            )
            assert fine < 0.003
            assert coarse / fine == pytest.approx(10, rel=0.25)

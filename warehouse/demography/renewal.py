"""The renewal equation of a Crump-Mode-Jagers process, solved by Trayanov's matrix powers.

A woman lives to age x with probability S(x) and has had mu(x) daughters by then, on average. The
expected number under age a, t years after one birth, is

    m(t) = 1[t < a] S(t) + integral of m(t - u) mu(du).

Powers of a matrix with births in its first row and survival below the diagonal solve this for
every a at once, with an error proportional to the step. Leslie's matrix is the step of one year.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq

from warehouse.demography.life_table import Floats

Curve = Callable[[Floats], Floats]
Variant = Literal["A", "B"]


@dataclass(frozen=True)
class LifeCourse:
    """S, mu and mu's derivative as functions of exact age, up to an age that nobody outlives."""

    survival: Curve
    daughters: Curve
    daughter_density: Curve
    last_age: float

    @classmethod
    def from_life_table(cls, survivors: Floats, daughters: Floats) -> "LifeCourse":
        """Join up l(x) and each age's expected daughters, L(x) f(x) times the share of girls.

        The curves are monotone cubics, and survival ends one year after the last age.
        """
        ages = np.arange(len(survivors) + 1)
        cumulative = PchipInterpolator(ages, np.append(0, np.cumsum(daughters)) / survivors[0])
        survival = PchipInterpolator(ages, np.append(survivors, 0) / survivors[0])
        return cls(survival, cumulative, cumulative.derivative(), len(survivors))


@dataclass(frozen=True)
class RenewalMatrix:
    """The first row and the subdiagonal, which is all there is: a product costs O(ages)."""

    step: float
    births: Floats
    survival: Floats

    def __matmul__(self, women: Floats) -> Floats:
        return np.concatenate([[self.births @ women], self.survival * women[:-1]])

    def powers(self, women: Floats, years: float) -> Iterator[Floats]:
        """The expected women in each step of age, now and after each step of time."""
        yield women
        for _ in range(_steps(years, self.step)):
            women = self @ women
            yield women

    def dense(self) -> Floats:
        matrix = np.diag(self.survival, k=-1)
        matrix[0] = self.births
        return matrix


def _steps(years: float, step: float) -> int:
    steps = round(years / step)
    if years < 0 or abs(steps * step - years) > 1e-9 * max(years, 1):
        raise ValueError(f"{years} years is not a whole number of steps of {step}")
    return steps


def renewal_matrix(life: LifeCourse, step: float, variant: Variant = "A") -> RenewalMatrix:
    """Matrix A has (mu(b + h) - mu(b)) / S(b) in its first row, and B has h mu'(b) / S(b)."""
    if variant not in ("A", "B"):
        raise ValueError(f"the matrix is 'A' or 'B', not {variant!r}")
    ages = np.arange(_steps(life.last_age, step) + 1) * step
    alive = life.survival(ages[:-1])
    per_survivor = np.divide(1, alive, out=np.zeros_like(alive), where=alive > 0)
    if variant == "A":
        daughters = np.diff(life.daughters(ages))
    else:
        daughters = step * life.daughter_density(ages[:-1])
    return RenewalMatrix(step, daughters * per_survivor, alive[1:] * per_survivor[:-1])


def solve_renewal(
    life: LifeCourse,
    years: float,
    step: float,
    variant: Variant = "A",
    start_age: float = 0,
    under_age: float | None = None,
) -> Floats:
    """m(0), m(step) ... m(years): a woman of `start_age` and her living female descendants.

    With `under_age`, only those younger are counted.
    """
    if not 0 <= start_age < life.last_age:
        raise ValueError(f"the start age must be from 0 to below {life.last_age}")
    matrix = renewal_matrix(life, step, variant)
    founder = np.zeros_like(matrix.births)
    founder[_steps(start_age, step)] = 1
    counted = slice(None if under_age is None else _steps(under_age, step))
    return np.array([women[counted].sum() for women in matrix.powers(founder, years)])


def malthusian_by_root(life: LifeCourse, step: float = 0.01) -> float:
    """The alpha at which the integral of exp(-alpha u) mu(du) is 1, by the midpoint rule."""
    ages = np.arange(_steps(life.last_age, step) + 1) * step
    daughters = np.diff(life.daughters(ages))
    if not daughters.sum() > 0:
        raise ValueError("without daughters there is no Malthusian parameter")
    return brentq(lambda rate: daughters @ np.exp(-rate * (ages[:-1] + step / 2)) - 1, -2, 2)


def malthusian_by_limit(life: LifeCourse, years: float = 500, step: float = 0.1) -> float:
    """The slope of ln m(t) after so many years, when the founder's waves have died down."""
    expected = solve_renewal(life, years, step)
    if not expected[-1] > 0:
        raise ValueError("without daughters there is no Malthusian parameter")
    return float(np.log(expected[-1] / expected[-2]) / step)

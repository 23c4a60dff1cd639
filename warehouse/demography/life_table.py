"""Chiang's period life table on arrays whose last two axes are sex (female, male) and age.

The warehouse's published life tables are SQL. This copy serves the fits and projections that
need one inside a loop, and a test holds the two equal.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# Double precision. NumPy's type hints lose track of that in arithmetic, so it is not spelled out.
Floats = NDArray[Any]

SEXES = ("female", "male")
FEMALE, MALE = 0, 1
AGES = 111

# Andreev and Kingkade (2015), as the Human Mortality Database's protocol gives them, by sex:
# intercept and slope up to the first limit, the same up to the second, and the value beyond.
INFANT_COEFFICIENTS = np.array(
    [
        [0.14903, -2.05527, 0.01724, 0.04667, 3.88089, 0.06891, 0.31411],
        [0.14929, -1.99545, 0.02300, 0.02832, 3.26021, 0.08307, 0.29915],
    ]
)


def infant_time_lived(infant_death_rate: Floats) -> Floats:
    """The mean part of a year lived by infants who die, from rates shaped (..., sex)."""
    low, low_slope, first, middle, middle_slope, second, high = INFANT_COEFFICIENTS.T
    return np.where(
        infant_death_rate < first,
        low + low_slope * infant_death_rate,
        np.where(infant_death_rate < second, middle + middle_slope * infant_death_rate, high),
    )


def _one_year(death_rate: Floats) -> tuple[Floats, Floats]:
    """For someone reaching each age: the chance of outliving it, and the years lived in it."""
    time_lived = np.full_like(death_rate, 0.5)
    time_lived[..., 0] = infant_time_lived(death_rate[..., 0])
    # Where the formula would have more die than there are, all die, after 1 / m years.
    years = 1 / np.maximum(1 + (1 - time_lived) * death_rate, death_rate)
    dying = np.minimum(death_rate * years, 1)
    dying[..., -1] = 1
    years[..., -1] = 1 / death_rate[..., -1]
    return 1 - dying, years


def survivors_and_person_years(death_rate: Floats) -> tuple[Floats, Floats]:
    """The columns l(x) and L(x) for one newborn. The last age is open and needs a rate above 0."""
    surviving, years = _one_year(death_rate)
    survivors = np.ones_like(death_rate)
    survivors[..., 1:] = np.cumprod(surviving[..., :-1], axis=-1)
    return survivors, survivors * years


def life_expectancy(death_rate: Floats) -> Floats:
    """Life expectancy at birth in years, shaped (..., sex)."""
    return survivors_and_person_years(death_rate)[1].sum(axis=-1)


def survival_ratios(death_rate: Floats) -> Floats:
    """The share of a cohort that lives to the next 1 January, by the age it reaches then.

    L(0)/l(0) for the year's newborn, L(x)/L(x-1) after that, and T(last)/T(last-1) for the two
    groups that meet in the open one. No l(x) is divided by, so a table that runs out is safe.
    """
    surviving, years = _one_year(death_rate)
    ratios = years.copy()
    ratios[..., 1:] *= surviving[..., :-1] / years[..., :-1]
    ratios[..., -1] /= 1 + ratios[..., -1]
    return ratios


def life_expectancy_error(death_rate: Floats, population: Floats) -> Floats:
    """The standard error of life expectancy as measured on one year of so many people.

    Chiang's variance, the sum of (l(x) e(x))^2 m(x) / population(x), taken at mid-age. An age
    with fewer than five people counts as five, since the formula is for large counts.
    """
    person_years = survivors_and_person_years(death_rate)[1]
    years_ahead = np.cumsum(person_years[..., ::-1], axis=-1)[..., ::-1] - person_years / 2
    return np.sqrt((years_ahead**2 * death_rate / np.maximum(population, 5)).sum(axis=-1))

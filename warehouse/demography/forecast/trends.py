"""Trend and volatility of a short, noisy yearly series that may have gaps."""

import numpy as np
from numpy.typing import NDArray

from warehouse.demography.crises import robust_slope
from warehouse.demography.life_table import Floats

# The common value of a volatility weighs as much as this many years of an area's own.
COMMON_YEARS = 15
# Older years belong to another regime.
VOLATILITY_YEARS = 25


def recent_slope(years: NDArray[np.intp], values: Floats, span: int) -> float:
    """Over the last `span` years; 0 if fewer than two are known."""
    recent = years > years[-1] - span
    return robust_slope(years[recent], values[recent])


def slope_error(years: NDArray[np.intp], noise: Floats, span: int) -> float:
    """The standard error of a slope over the last `span` years, given each year's variance."""
    recent = years > years[-1] - span
    if np.count_nonzero(recent) < 2:
        return np.inf
    time = years[recent] - years[recent].mean()
    return float(np.sqrt((time / (time @ time)) ** 2 @ noise[recent]))


def yearly_spread(
    years: NDArray[np.intp], values: Floats, noise: Floats, usual: float
) -> tuple[float, float]:
    """The variance of yearly changes beyond sampling noise, and the years of evidence it is worth.

    Where noise drowns the changes, as in a village, the estimate is worth almost nothing.
    """
    follows = (np.diff(years) == 1) & (years[1:] > years[-1] - VOLATILITY_YEARS)
    changes = np.diff(values)[follows]
    if len(changes) < 2:
        return 0.0, 0.0
    sampling = float((noise[1:] + noise[:-1])[follows].mean())
    variance = max(float(changes.var(ddof=1)) - sampling, 0)
    return variance, (len(changes) - 1) / (1 + sampling / (1.6 * usual**2)) ** 2


def blend_spread(
    own_variance: float, own_years: float, common_spread: float, common_years: float = COMMON_YEARS
) -> float:
    """A standard deviation between the area's own and the common one."""
    total = own_variance * own_years + common_spread**2 * common_years
    return float(np.sqrt(total / (own_years + common_years)))

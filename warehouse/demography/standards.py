"""Stylised age patterns, for what an area's own data cannot say.

They are round-number curves of the usual shapes, not any country's figures. Only their shapes
matter: every use sets the level from the area's data or from a scenario's target.
"""

import numpy as np

from warehouse.demography.life_table import AGES, Floats
from warehouse.demography.splines import FERTILE_AGES

AGE = np.arange(AGES, dtype=float)
MID_AGE = AGE + 0.5

# 105 boys to 100 girls.
GIRL_SHARE = 1 / 2.05


def _death_rates(hump: float, at_eighty: float, slope: float) -> Floats:
    childhood = 0.004 * (AGE == 0) + 0.0005 * np.exp(-0.5 * AGE) + 0.0001
    accidents = hump / (1 + np.exp(-(AGE - 17) / 1.5))
    senescence = at_eighty * np.exp(slope * (AGE - 80))
    return childhood + accidents + senescence / (1 + senescence)


# By sex and age: childhood, the accidents of adults, and logistic senescence.
DEATH_RATES = np.stack([_death_rates(0.0002, 0.05, 0.115), _death_rates(0.0006, 0.08, 0.1)])

# How fast the log death rate of each age falls, relative to age 65: the young gain fastest and
# centenarians hardly at all.
MORTALITY_DECLINE = np.interp(AGE, [0, 10, 25, 75, 100, 110], [1.8, 1.8, 1, 1, 0.2, 0.1])


def mortality_decline(life_expectancy: float) -> Floats:
    """The same at a level of mortality: where it is high, children gain faster still."""
    ahead = np.interp(life_expectancy, [60, 75], [1.2, 0])
    return MORTALITY_DECLINE + ahead * np.interp(AGE, [5, 50], [1, 0])


# The relative chance of moving: Rogers and Castro's (1981) standard schedule. Children move with
# their parents, and the peak comes in the twenties. Its constant is thinned out at old ages.
MOBILITY = (
    0.02 * np.exp(-0.1 * AGE)
    + 0.06 * np.exp(-0.1 * (AGE - 20) - np.exp(-0.4 * (AGE - 20)))
    + 0.003 / (1 + np.exp((AGE - 75) / 5))
)


def fertility_schedule(mean_age: float = 29.0, deviation: float = 5.5) -> Floats:
    """A bell over the fertile ages that sums to one child."""
    schedule = np.zeros(AGES)
    schedule[FERTILE_AGES] = np.exp(-0.5 * ((MID_AGE[FERTILE_AGES] - mean_age) / deviation) ** 2)
    return schedule / schedule.sum()

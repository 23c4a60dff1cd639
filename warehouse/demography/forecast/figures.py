"""What is measured on each path."""

import numpy as np
from numpy.typing import NDArray

from warehouse.demography.forecast.compiling import formula, inner
from warehouse.demography.forecast.draws import LANES, Lanes
from warehouse.demography.life_table import AGES, FEMALE, MALE, Floats

AGE_BANDS = (*(f"{age}-{age + 4}" for age in range(0, 90, 5)), "90+")
EVENT_INDICATORS = (
    "births",
    "deaths",
    "net_migration",
    "total_fertility_rate",
    "life_expectancy_female",
    "life_expectancy_male",
    "life_expectancy_total",
)
STRUCTURE_INDICATORS = (
    "population",
    "mean_age",
    "median_age",
    "share_0_14",
    "share_15_64",
    "share_65_plus",
    "old_age_dependency",
    "working_age_share",
    "working_age_ratio",
)
INDICATORS = (*EVENT_INDICATORS, *STRUCTURE_INDICATORS, *AGE_BANDS)

# Compiled code cannot look a name up, so it knows the indicators by position.
BIRTHS, DEATHS, NET_MIGRATION, TOTAL_FERTILITY_RATE, LIFE_EXPECTANCY = range(5)
POPULATION, MEAN_AGE, MEDIAN_AGE, YOUNG, ADULT, OLD, DEPENDENCY, WORKING, WORKING_RATIO, BANDS = (
    range(len(EVENT_INDICATORS), len(EVENT_INDICATORS) + len(STRUCTURE_INDICATORS) + 1)
)
_LAST_BAND = len(AGE_BANDS) - 1


@formula
def _ratio(part: float, whole: float) -> float:
    return part / whole if whole > 0 else np.nan


@inner
def _add(source: Lanes, weight: float, total: Floats) -> None:
    for lane in range(LANES):
        total[lane] += weight * source[lane]


@inner
def describe(people: Lanes, working_ages: NDArray[np.int64], figures: Floats) -> None:
    """Clear a block's figures and fill in its age structure; NaN where a ratio has no base."""
    for indicator in range(len(figures)):
        for lane in range(LANES):
            figures[indicator, lane] = 0
    for age in range(AGES):
        for sex in range(2):
            _add(people[sex, age], 1.0, figures[BANDS + min(age // 5, _LAST_BAND)])
            _add(people[sex, age], age + 0.5, figures[MEAN_AGE])
            if working_ages[sex, 0] <= age <= working_ages[sex, 1]:
                _add(people[sex, age], 1.0, figures[WORKING])
    for band in range(_LAST_BAND + 1):
        group = figures[YOUNG if band < 3 else ADULT if band < 13 else OLD]
        for lane in range(LANES):
            group[lane] += figures[BANDS + band, lane]

    total, median, below_half = figures[POPULATION], figures[MEDIAN_AGE], figures[DEPENDENCY]
    for lane in range(LANES):
        total[lane] = figures[YOUNG, lane] + figures[ADULT, lane] + figures[OLD, lane]
        below_half[lane] = total[lane] / 2
    for age in range(AGES):
        for lane in range(LANES):
            here = np.float64(people[FEMALE, age, lane]) + people[MALE, age, lane]
            median[lane] += min(max(below_half[lane] / (here + 1e-30), 0.0), 1.0)
            below_half[lane] -= here

    for lane in range(LANES):
        working = figures[WORKING, lane]
        figures[WORKING_RATIO, lane] = _ratio(working, total[lane] - working)
        figures[DEPENDENCY, lane] = _ratio(figures[OLD, lane], figures[ADULT, lane])
        median[lane] = median[lane] if total[lane] > 0 else np.nan
        for indicator in (MEAN_AGE, YOUNG, ADULT, OLD, WORKING):
            figures[indicator, lane] = _ratio(figures[indicator, lane], total[lane])

"""The oldest cohorts' survivors from their recent deaths, as in the HMD Methods Protocol v6."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

COHORTS = 5  # older cohorts whose survival is taken as the pattern
YEARS = 5  # over which that survival is measured
YEARS_NEEDED = COHORTS + YEARS
AGES = range(80, 116 + COHORTS)


def _extinct(since: Floats, is_estimated: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """From the lowest age that recent cohorts left with half a death or less to come."""
    ages = len(AGES) - COHORTS
    to_come = sum(since[:, back : back + ages, back - 1] for back in range(1, COHORTS + 1))
    return np.logical_or.accumulate((to_come / COHORTS <= 0.5) & is_estimated[:, :ages], axis=1)


def _survivors(since: Floats, is_living: NDArray[np.bool_], correction: Floats) -> Floats:
    alive = np.zeros(since.shape[:2])
    back = np.arange(1, COHORTS + 1)
    for age in reversed(range(is_living.shape[1])):
        reached = (alive[:, age + back] + since[:, age + back, back - 1]).sum(axis=1)
        died_before = since[:, age + back, back + YEARS - 1] - since[:, age + back, back - 1]
        died = died_before.sum(axis=1)
        survivors_per_death = reached / np.where(died > 0, died, np.inf)
        estimate = correction * survivors_per_death * since[:, age, YEARS - 1]
        alive[:, age] = np.where(is_living[:, age], estimate, 0)
    return alive


def estimate_survivors(deaths: Floats, lowest_age: Floats, official: Floats) -> Floats:
    """Persons alive on the last 1 January, shaped (schedules, AGES), summing to `official`.

    `deaths` is shaped (schedules, age on that day, the ten years before it, latest first). Ages
    under `lowest_age` get NaN, as does a schedule whose deaths cannot account for its total.
    """
    since = deaths.cumsum(axis=2)
    is_estimated = np.array(AGES) >= lowest_age[:, None]
    since = np.where(is_estimated[..., None], since, 0)
    is_living = is_estimated[:, :-COHORTS] & ~_extinct(since, is_estimated)
    is_living[:, 111 - AGES.start :] = False
    # The correction allows for falling mortality; its logarithm is found by bisection.
    low, high = np.full(len(deaths), -2.0), np.full(len(deaths), 2.0)
    for _ in range(40):
        middle = (low + high) / 2
        alive = _survivors(since, is_living, np.exp(middle))
        too_many = alive.sum(axis=1) > official
        low, high = np.where(too_many, low, middle), np.where(too_many, middle, high)
    is_solved = np.abs(alive.sum(axis=1) - official) <= 1e-6 * official
    return np.where(is_estimated & is_solved[:, None], alive, np.nan)

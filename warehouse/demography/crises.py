"""Years in which an epidemic, war, disaster or heat took life expectancy off its course."""

import numpy as np
from numpy.typing import NDArray

from warehouse.demography.life_table import Floats

# A crisis begins with a fall of at least so many years, and of three usual yearly changes.
SMALLEST_FALL = 0.3
# It is over when no more than this part of its deepest fall is left.
RECOVERED = 0.1
# A fall that has gone on for longer is taken to last, unless it is known to have ended.
LONGEST_OPEN, LONGEST_ENDED = 3, 8


def robust_slope(years: NDArray[np.intp], values: Floats) -> float:
    """Theil and Sen's: the median of the slopes between all pairs of years."""
    earlier, later = np.triu_indices(len(years), 1)
    slopes = (values[later] - values[earlier]) / (years[later] - years[earlier])
    return float(np.median(slopes)) if len(slopes) else 0.0


def find_crises(years: NDArray[np.intp], expectancy: Floats, noise: Floats) -> NDArray[np.bool_]:
    """Which years are crises. `noise` is the variance that chance gives each life expectancy."""
    is_crisis = np.zeros(len(years), bool)
    onset = 2
    while onset < len(years):
        before = np.flatnonzero(~is_crisis[:onset])[-10:]
        onset += 1
        # Most years gain on the last one, and need no closer look.
        if expectancy[onset - 1] > expectancy[before[-1]] - SMALLEST_FALL / 2:
            continue
        first, time, level = onset - 1, years[before], expectancy[before]
        slope = max(robust_slope(time, level), 0) if len(before) > 2 else 0.0
        usual_level = np.median((level + slope * (time[-1] - time))[-3:])
        changes = np.diff(level) - slope * np.diff(time)
        swing = max(1.48 * np.median(np.abs(changes)) / np.sqrt(2), np.sqrt(1.5 * noise[first]))
        fall = usual_level - expectancy[first:]
        if fall[0] + min(slope, 0.2) < max(SMALLEST_FALL, 3 * swing) or fall[0] <= 0:
            continue
        deepest = np.maximum.accumulate(fall)
        is_over = fall <= np.maximum(RECOVERED * deepest, np.sqrt(noise[first:]))
        is_over[0] = False
        length = int(is_over.argmax()) if is_over.any() else len(fall)
        if length <= (LONGEST_ENDED if is_over.any() else LONGEST_OPEN):
            is_crisis[first : first + length] = True
            onset = first + length
        elif (is_worse := fall[1 : LONGEST_OPEN + 1] > 3 * deepest[:LONGEST_OPEN]).any():
            # A slight dip lasted, and a crisis came on top of it.
            onset = first + 1 + int(is_worse.argmax())
        else:
            # It lasted. Only first years that were well under the new level were a crisis.
            new_level = np.median(fall[LONGEST_OPEN : LONGEST_OPEN + 3])
            is_deep = fall[:LONGEST_OPEN] > new_level + max(SMALLEST_FALL, 3 * swing)
            is_crisis[first : first + LONGEST_OPEN] = is_deep
            onset = first + LONGEST_OPEN + 1
    return is_crisis

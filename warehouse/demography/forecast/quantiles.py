"""The mean and quantiles of each figure over the paths, found by counting and not by sorting.

The quantiles are exact, and interpolate between neighbouring paths as `numpy.quantile` does.
"""

import numpy as np
from numpy import int32, uint32
from numpy.typing import NDArray

from warehouse.demography.forecast.compiling import cached, inner, reduction
from warehouse.demography.forecast.draws import LANES, Lanes
from warehouse.demography.forecast.process import QUANTILES, STATISTICS
from warehouse.demography.life_table import AGES, FEMALE, MALE, Floats

Counts = NDArray[np.uint32]
# Each quantile lies between two ranks.
_RANKS = 2 * len(QUANTILES)


@reduction
def _extremes_and_sum(values: Floats) -> tuple[float, float, float]:
    lowest, highest, total = values[0], values[0], 0.0
    for path in range(len(values)):
        lowest, highest = min(lowest, values[path]), max(highest, values[path])
        total += values[path]
    return lowest, highest, total


@inner
def _shell_sort(values: Floats) -> None:
    gap = len(values)
    while gap > 1:
        gap = max(gap // 3, 1)
        for start in range(gap, len(values)):
            value, place = values[start], start
            while place >= gap and values[place - gap] > value:
                values[place] = values[place - gap]
                place -= gap
            values[place] = value


@inner
def _summarise(values: Floats, whole_numbers: bool, scratch: Counts, out: Floats) -> None:
    """Count the values into bins, then sort only the bins that hold a wanted rank.

    Whole numbers within a narrow range get a bin each, and need no sorting at all. `values` is
    overwritten.
    """
    paths = len(values)
    lowest, highest, total = _extremes_and_sum(values)
    if lowest == highest:
        for statistic in range(len(out)):
            out[statistic] = lowest
        return
    if not whole_numbers:
        # Fractions must be added in one fixed order to give the same last digit every time.
        total = 0.0
        for path in range(paths):
            total += values[path]
    one_each = whole_numbers and highest - lowest < paths
    bins = int(highest - lowest) + 1 if one_each else paths // 4 + 2
    scale = 1.0 if one_each else (bins - 1) / (highest - lowest)
    bin_of, counts, bin_at, place_at = scratch[0], scratch[1], scratch[2], scratch[2, _RANKS:]
    for index in range(bins):
        counts[index] = 0
    for path in range(paths):
        bin_of[path] = int32((values[path] - lowest) * scale)
    for path in range(paths):
        counts[bin_of[path]] += uint32(1)

    # Walk up the bins, emptying those that hold no wanted rank.
    index, below, kept, is_wanted = 0, 0, 0, False
    for wanted in range(_RANKS):
        rank = int(QUANTILES[wanted // 2] * (paths - 1)) + wanted % 2
        # Among very few paths, the next quantile's first rank can lie in the bin just passed.
        if rank < below:
            bin_at[wanted], place_at[wanted] = bin_at[wanted - 2], place_at[wanted - 2]
            continue
        while below + counts[index] <= rank:
            below += counts[index]
            if is_wanted:
                kept += counts[index]
            else:
                counts[index] = 0
            index, is_wanted = index + 1, False
        bin_at[wanted], place_at[wanted], is_wanted = index, kept + rank - below, True

    if not one_each:
        for later in range(index + 1, bins):
            counts[later] = 0
        kept = 0
        for path in range(paths):
            if counts[bin_of[path]]:
                values[kept] = values[path]
                kept += 1
        _shell_sort(values[:kept])

    out[0] = total / paths
    for quantile in range(len(QUANTILES)):
        first = 2 * quantile
        lower = lowest + bin_at[first] if one_each else values[place_at[first]]
        upper = lowest + bin_at[first + 1] if one_each else values[place_at[first + 1]]
        out[quantile + 1] = lower + QUANTILES[quantile] * (paths - 1) % 1 * (upper - lower)


@cached
def summarise_ages(people: Lanes, paths: int, part: int, parts: int, out: Floats) -> None:
    """Fill every `parts`-th age of `out`, shaped (age, female/male/total, statistic)."""
    lined_up = np.empty((3, len(people) * LANES))
    scratch = np.empty((3, len(people) * LANES), np.uint32)
    for age in range(part, AGES, parts):
        for block in range(len(people)):
            start = block * LANES
            female, male, both = lined_up[0, start:], lined_up[1, start:], lined_up[2, start:]
            for lane in range(LANES):
                female[lane] = people[block, FEMALE, age, lane]
                male[lane] = people[block, MALE, age, lane]
            for lane in range(LANES):
                both[lane] = female[lane] + male[lane]
        for sex in range(3):
            _summarise(lined_up[sex, :paths], np.bool_(True), scratch, out[age, sex])


@cached
def summarise_figures(figures: Floats, paths: int, part: int, parts: int, out: Floats) -> None:
    """Fill every `parts`-th row of `out`, shaped (indicator, statistic).

    Paths on which a figure is undefined are left out; if that is half of them, it is NaN.
    """
    lined_up = np.empty(len(figures) * LANES)
    scratch = np.empty((3, len(figures) * LANES), np.uint32)
    for indicator in range(part, len(out), parts):
        defined = 0
        for block in range(len(figures)):
            for lane in range(min(LANES, paths - block * LANES)):
                lined_up[defined] = figures[block, indicator, lane]
                defined += not np.isnan(figures[block, indicator, lane])
        if 2 * defined > paths:
            _summarise(lined_up[:defined], np.bool_(False), scratch, out[indicator])
        else:
            for statistic in range(len(STATISTICS)):
                out[indicator, statistic] = np.nan

"""The demographic transition: how fast life expectancy and fertility move at each level.

The shipped curves are fitted by scripts/fit_transition.py to the United Nations' World Population
Prospects 2024 (CC BY 3.0 IGO). Fertility is on the log scale, and life expectancy in years.
"""

import csv
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from warehouse.demography.crises import robust_slope
from warehouse.demography.life_table import Floats

SHIPPED = Path(__file__).with_name("transition.csv")
# The horizon, in years, at which a curve states its spread.
SPREAD_HORIZON = 15


class Curve(NamedTuple):
    """Straight between its levels, and flat beyond them."""

    level: Floats
    pace: Floats  # the usual yearly change
    spread: Floats  # the deviation of outcomes around the course, SPREAD_HORIZON years on

    def pace_at(self, level: Floats | float) -> Floats:
        return np.asarray(np.interp(level, self.level, self.pace))

    def spread_at(self, level: float) -> float:
        return float(np.interp(level, self.level, self.spread))

    def lead(self, years: NDArray[np.intp], values: Floats, span: int) -> float:
        """How much faster than is usual at its level a series moved in its last `span` years."""
        recent = years > years[-1] - span
        if np.count_nonzero(recent) < 2:
            return 0.0
        usual = self.pace_at(values[recent].mean())
        return robust_slope(years[recent], values[recent]) - float(usual)

    def course(
        self, start: Floats | float, lead: Floats | float, keeps: float, years: int
    ) -> Floats:
        """The level in each of so many years after the start, with a lead that fades."""
        levels = [np.asarray(start)]
        for year in range(years):
            levels.append(levels[-1] + self.pace_at(levels[-1]) + lead * keeps**year)
        return np.array(levels[1:])


class Transition(NamedTuple):
    life_expectancy: Curve
    fertility: Curve


@cache
def shipped_transition() -> Transition:
    with SHIPPED.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(line for line in file if not line.startswith("#")))

    def curve(name: str) -> Curve:
        own = [row for row in rows if row["curve"] == name]
        return Curve(*(np.array([float(row[field]) for row in own]) for field in Curve._fields))

    return Transition(*map(curve, Transition._fields))

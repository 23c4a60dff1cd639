"""Moves between parts by rates of leaving for each destination, as in Rogers' (1975) matrix."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from warehouse.demography.history import History
from warehouse.demography.life_table import AGES, Floats
from warehouse.demography.projection import potential_movers
from warehouse.demography.standards import MOBILITY

RECENT_YEARS = 10


class Flows(NamedTuple):
    """Those of one sex and age group who moved in one span of years."""

    year: int  # the span's first
    span: int
    sexes: slice
    ages: range | None  # at the span's end
    origins: NDArray[np.intp]  # positions among the parts
    destinations: NDArray[np.intp]
    persons: Floats


@dataclass(frozen=True)
class Multiregional:
    """The chance of moving from i to j is the sum of `pattern[sex, age] * rates[i, j]`."""

    terms: list[tuple[Floats, sparse.csr_array]]

    def leaving(self) -> Floats:
        """By part, sex and age."""
        return np.asarray(sum(np.multiply.outer(r.sum(axis=1), cells) for cells, r in self.terms))

    def net_moves(self, alive: Floats) -> Floats:
        """Of survivors by part, sex and the age reached."""
        leaving = self.leaving()
        alive = alive / np.maximum(leaving, 1)
        moved = -leaving * alive
        for pattern, rates in self.terms:
            moved[:, pattern > 0] += rates.T @ (alive[:, pattern > 0] * pattern[pattern > 0])
        return moved


def _at_risk(history: History, years: range) -> Floats:
    """The mean cohorts of those years, by the age reached, or else of the nearest that is known."""
    stocks = np.concatenate([history.population, history.base_population[None]])
    known = np.flatnonzero(np.isfinite(stocks).all(axis=(1, 2)))
    nearest = np.abs(known[:, None] + history.years[0] - np.array(years)).argmin(axis=0)
    return potential_movers(stocks[known[nearest]].mean(axis=0))


def _pattern(flows: Flows) -> Floats:
    """A group moves at one rate. Without ages, the standard schedule shares the moves out."""
    pattern = np.zeros((2, AGES))
    if flows.ages is None:
        pattern[flows.sexes] = MOBILITY
        return pattern
    # Over a span, people moved when younger; and its youngest group stands for those born in it.
    younger = flows.span // 2
    first = 0 if flows.span > 1 and flows.ages.start <= flows.span else flows.ages.start - younger
    pattern[flows.sexes, first : AGES if flows.ages.stop >= AGES else flows.ages.stop - younger] = 1
    return pattern


def rates_of_leaving(flows: Sequence[Flows], parts: Sequence[History]) -> Multiregional | None:
    """The mean rates of the last ten years that have flows before the base year, if any do."""
    flows = [each for each in flows if each.year + each.span <= parts[0].base_year]
    if not flows:
        return None
    end = max(each.year + each.span for each in flows)
    flows = [each for each in flows if each.year + each.span > end - RECENT_YEARS]
    at_risk = {
        (year, span): np.array([_at_risk(part, range(year, year + span)) for part in parts])
        for year, span in {(each.year, each.span) for each in flows}
    }
    # An origin's mean is over the spans that list it, lest a missing year count as no moves.
    listed = {span: np.zeros(len(parts)) for span in at_risk}
    for each in flows:
        listed[each.year, each.span][each.origins] = 1
    spans = np.maximum(sum(listed.values()), 1)

    terms: dict[bytes, tuple[Floats, sparse.csr_array]] = {}
    for each in flows:
        pattern = _pattern(each)
        people = np.maximum((at_risk[each.year, each.span] * pattern).sum(axis=(1, 2)), 1e-9)
        left = np.bincount(each.origins, each.persons, len(parts))
        chance = left / people * pattern.max()
        yearly = (1 - (1 - np.minimum(chance, 1)) ** (1 / each.span)) / max(pattern.max(), 1e-9)
        values = each.persons * (yearly / np.maximum(left, 1e-9) / spans)[each.origins]
        rates = sparse.csr_array((values, (each.origins, each.destinations)), (len(parts),) * 2)
        _, earlier = terms.get(pattern.tobytes(), (pattern, 0))
        terms[pattern.tobytes()] = pattern, rates + earlier
    return Multiregional(list(terms.values()))

"""What parts gain from each other. These moves sum to zero in every cell."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from warehouse.demography.life_table import AGES, Floats
from warehouse.demography.migration import PastMigration
from warehouse.demography.regions.sharing import share_out
from warehouse.demography.standards import AGE, MOBILITY

# The yearly chance of moving to a sibling that net figures do not show, at its peak and, on top
# of it, at students' ages. It keeps a town's young from growing old there, and a lead from lasting.
TURNOVER = 0.06 * MOBILITY / MOBILITY.max() + 0.05 * np.exp(-0.5 * ((AGE - 23) / 3.5) ** 2)


@dataclass(frozen=True)
class Pool:
    """Leavers enter a pool, from which each part draws a fixed share. By part, sex and age."""

    leaving: Floats
    drawing: Floats

    def net_moves(self, alive: Floats) -> Floats:
        leavers = self.leaving * alive
        return share_out(leavers.sum(axis=0), self.drawing, leavers) - leavers


def past_cohorts(pasts: Sequence[PastMigration]) -> Floats:
    """Each part's mean cohorts in the years that its migration is taken from."""
    return np.array([past.age_shares * past.inhabitants for past in pasts])


def recent_pool(pasts: Sequence[PastMigration], explained: Floats | None = None) -> Pool:
    """The pool that would have given each part its past net migration, less its parent's.

    `explained` are the net moves of a mean year that known origins account for. A part whose
    past is unknown gains and loses like its parent.
    """
    cohorts = past_cohorts(pasts)
    is_known = np.array([past.yearly_rates.size > 0 for past in pasts])[:, None, None]
    net = np.array([past.age_rates for past in pasts])
    if explained is not None:
        net = net - np.divide(explained, cohorts, out=np.zeros_like(net), where=cohorts > 0)
    weights = share_out(np.ones((2, AGES)), cohorts * is_known, np.zeros_like(cohorts))
    net = (net - (net * weights).sum(axis=0)) * is_known
    leaving = np.minimum(np.maximum(-net, 0) + (TURNOVER if explained is None else 0), 1)
    return Pool(leaving, np.maximum(leaving + net, 0) * cohorts)

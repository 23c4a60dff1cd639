"""What parts gain from each other. These moves sum to zero in every cell."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from warehouse.demography.life_table import AGES, Floats
from warehouse.demography.migration import RECENT_YEARS, PastMigration, mobility
from warehouse.demography.regions.sharing import share_out
from warehouse.demography.standards import AGE, MOBILITY

# The yearly chance of moving to a sibling that net figures do not show, at its peak and, on top
# of it, at students' ages. It keeps a town's young from growing old there, and a lead from lasting.
TURNOVER = 0.08 * MOBILITY / MOBILITY.max() + 0.07 * np.exp(-0.5 * ((AGE - 23) / 3.5) ** 2)
# What a forecast makes of a part's lead on its siblings: the years that it looks back, the weight
# of each against the next, and the most that lasts, per inhabitant. Booms end; slow drifts go on.
LEAD_YEARS, LEAD_WEIGHT, LASTING_LEAD = 20, 0.85, 0.015
# The pull of a part's growth on its arrivals, where its lead has been seen for all those years.
FULL_PULL = 0.9


@dataclass(frozen=True)
class Pool:
    """Leavers enter a pool, from which each part draws its share. By part, sex and age."""

    leaving: Floats
    drawing: Floats
    sizes: Floats  # by part: the inhabitants at which it drew that share
    pull: float = 0
    """A share grows with this power of the part's size. At 0 leads fade, and at 1 they last."""

    def net_moves(self, alive: Floats) -> Floats:
        leavers = self.leaving * alive
        growth = alive.sum(axis=(1, 2)) / np.maximum(self.sizes, 1)
        drawing = self.drawing * growth[:, None, None] ** self.pull
        return share_out(leavers.sum(axis=0), drawing, leavers) - leavers


def past_cohorts(pasts: Sequence[PastMigration]) -> Floats:
    """Each part's mean cohorts in the years that its migration is taken from."""
    return np.array([past.age_shares * past.inhabitants for past in pasts])


def _above_parent(net: Floats, pasts: Sequence[PastMigration]) -> Floats:
    """A part whose past is unknown gains and loses like its parent."""
    cohorts = past_cohorts(pasts)
    is_known = np.array([past.yearly_rates.size > 0 for past in pasts])[:, None, None]
    weights = share_out(np.ones((2, AGES)), cohorts * is_known, np.zeros_like(cohorts))
    return (net - (net * weights).sum(axis=0)) * is_known


def _pool(
    net: Floats, pasts: Sequence[PastMigration], explained: Floats | None, pull: float = 0
) -> Pool:
    cohorts = past_cohorts(pasts)
    if explained is not None:
        net = net - np.divide(explained, cohorts, out=np.zeros_like(net), where=cohorts > 0)
    net = _above_parent(net, pasts)
    leaving = np.minimum(np.maximum(-net, 0) + (TURNOVER if explained is None else 0), 1)
    return Pool(leaving, np.maximum(leaving + net, 0) * cohorts, cohorts.sum(axis=(1, 2)), pull)


def recent_pool(pasts: Sequence[PastMigration], explained: Floats | None = None) -> Pool:
    """The pool that would have given each part its past net migration, less its parent's.

    `explained` are the net moves of a mean year that known origins account for.
    """
    return _pool(np.array([past.age_rates for past in pasts]), pasts, explained)


def _mean(values: Floats, weights: Floats) -> Floats:
    """Over the last axis, of the values that are known; 0 where none is."""
    weights = weights * np.isfinite(values)
    return np.nansum(values * weights, axis=-1) / np.maximum(weights.sum(axis=-1), 1e-9)


def lasting_pool(
    pasts: Sequence[PastMigration], leads: Floats, explained: Floats | None = None
) -> Pool:
    """As `recent_pool`, with as much of each part's lead as can be expected to last.

    `leads` are shaped (part, LEAD_YEARS): net migration per inhabitant above the siblings', or NaN.
    """
    net = _above_parent(np.array([past.age_rates for past in pasts]), pasts)
    recent = (net * np.array([past.age_shares for past in pasts])).sum(axis=(1, 2))
    ago = np.arange(LEAD_YEARS)[::-1]
    expected = recent + _mean(leads, LEAD_WEIGHT**ago) - _mean(leads, ago < RECENT_YEARS)
    change = LASTING_LEAD * np.tanh(expected / LASTING_LEAD) - recent
    net = net + change[:, None, None] * np.array([mobility(past.age_shares) for past in pasts])
    return _pool(net, pasts, explained, FULL_PULL * float(np.isfinite(leads).mean()) ** 2)

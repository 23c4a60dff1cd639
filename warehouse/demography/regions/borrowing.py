"""Small areas' rates as a smooth departure from their parent's, in the manner of TOPALS.

De Beer (2012), and Gonzaga and Schmertmann (2016): log rate = the parent's log rate + a linear
spline, under a Poisson likelihood. Here the spline has a normal prior, whose size is learnt from
how much the siblings differ beyond chance.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from warehouse.demography.life_table import Floats
from warehouse.demography.recent_rates import ENOUGH_BIRTHS, ENOUGH_DEATHS, MAX_POOLED_YEARS
from warehouse.demography.splines import Spline, smooth_rates
from warehouse.demography.standards import AGE

# How far parts' log rates usually lie from their parent's, and the spread of the log of that.
USUAL_SPREAD, SPREAD_DOUBT = 0.1, 0.7
# The yearly change in a part's level against its parent's, which pooled years do not see.
DRIFT = 0.01


@dataclass(frozen=True)
class Shape:
    """The departures to expect. Their covariance is spread^2 `scaled` + `fixed`."""

    basis: Floats  # (cell, knot)
    scaled: Floats
    fixed: Floats
    enough: float  # events, at which no more years are pooled


@dataclass(frozen=True)
class Curves:
    """Log rates, or logs of their ratios, whose errors are those of a spline's coefficients."""

    logs: Floats  # (curve, cell)
    basis: Floats  # (cell, knot)
    covariance: Floats  # (curve, knot, knot)

    def variance(self) -> Floats:
        """Of each cell."""
        return ((self.basis @ self.covariance) * self.basis).sum(axis=-1)

    def variance_of(self, gradient: Floats) -> Floats:
        """Of a figure that changes by `gradient` (curve, cell) with the logs: the delta method."""
        by_knot = (gradient @ self.basis)[:, None]
        return (by_knot @ self.covariance * by_knot).sum(axis=(1, 2))


def _hats(knots: Floats) -> Floats:
    return np.column_stack([np.interp(AGE, knots, unit) for unit in np.eye(len(knots))])


@cache
def mortality_shape() -> Shape:
    """Cells are women's ages, then men's. The sexes depart alike, and the old depart least."""
    knots = np.array([0, 20, 40, 60, 75, 90, 110])
    size = np.interp(knots, [40, 75, 110], [1.6, 1, 0.3])
    by_age = np.outer(size, size) * (0.4 + 0.6 * np.exp(-np.abs(knots[:, None] - knots) / 30))
    scaled = np.kron([[1, 0.8], [0.8, 1]], by_age)
    return Shape(np.kron(np.eye(2), _hats(knots)), scaled, 0 * scaled, ENOUGH_DEATHS)


@cache
def fertility_shape() -> Shape:
    """Mothers' ages differ between town and country far more than their number of children."""
    knots = np.arange(17, 48, 5)
    size = np.interp(knots, [17, 30, 45], [0.4, 0.08, 0.3]) * np.sign(knots - 30)
    timing = np.outer(size, size) * np.exp(-np.abs(knots[:, None] - knots) / 30)
    return Shape(_hats(knots), np.ones_like(timing), timing, ENOUGH_BIRTHS)


def fit_curves(events: Floats, exposure: Floats, spline: Spline, standard: Floats) -> Curves:
    """`smooth_rates`, with Laplace's approximation to its errors."""
    logs = smooth_rates(events, exposure, spline, standard).log_rates
    information = (spline.basis.T * (exposure * np.exp(logs))[:, None]) @ spline.basis
    return Curves(logs, spline.basis, np.linalg.inv(information + spline.penalty))


def _squared_spread(events: Floats, expected: Floats, shape: Shape) -> float:
    """Its posterior mean, from each part's events over those expected."""
    weights = expected.sum(axis=0) @ shape.basis / max(expected.sum(), 1e-9)
    events, expected = events.sum(axis=1), expected.sum(axis=1)
    events, expected = events[expected > 0], expected[expected > 0]
    steps = np.linspace(-4, 4, 81)
    squares = (USUAL_SPREAD * np.exp(SPREAD_DOUBT * steps)) ** 2
    variance = squares[:, None] * (weights @ shape.scaled @ weights) + 1 / expected
    misfit = (np.log(variance) + (events / expected - 1) ** 2 / variance).sum(axis=1) + steps**2
    return float(np.average(squares, weights=np.exp((misfit.min() - misfit) / 2)))


def departures(events: Floats, expected: Floats, shape: Shape) -> Curves:
    """The log of each part's rates over its parent's, in the last of the years.

    Both arrays are shaped (part, year, cell); `expected` are the events at the parent's rates of
    that year, and NaN in either is unknown. A part pools years until it has enough events.
    """
    events, expected = events[:, -MAX_POOLED_YEARS:], expected[:, -MAX_POOLED_YEARS:]
    is_known = np.isfinite(events) & (expected > 0)
    events, expected = np.where(is_known, events, 0), np.where(is_known, expected, 0)
    yearly = expected.sum(axis=2)
    is_pooled = yearly.sum(axis=1, keepdims=True) - yearly.cumsum(axis=1) < shape.enough
    events, expected = (
        (counts * is_pooled[..., None]).sum(axis=1) for counts in (events, expected)
    )

    prior = _squared_spread(events, expected, shape) * shape.scaled + shape.fixed
    spline = Spline(shape.basis, np.linalg.inv(prior))
    fit = fit_curves(events, expected, spline, np.ones(len(shape.basis)))
    weights = yearly * is_pooled + 1e-12
    years_ago = weights @ np.arange(yearly.shape[1])[::-1] / weights.sum(axis=1)
    return Curves(fit.logs, fit.basis, fit.covariance + DRIFT**2 * years_ago[:, None, None])

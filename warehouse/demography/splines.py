"""Smoothing splines for rates over age, fitted to many curves at once.

These are Eilers and Marx's P-splines under a Poisson likelihood. The penalty is a fixed prior on
roughness, so a country's curve follows its data while a village's stays near the standard shape.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import BSpline

from warehouse.demography.life_table import AGES, Floats

FERTILE_AGES = slice(12, 56)
MAX_ITERATIONS = 40


@dataclass(frozen=True)
class Spline:
    """A basis shaped (age, coefficient) and the precision of the prior on its coefficients."""

    basis: Floats
    penalty: Floats


@dataclass(frozen=True)
class SplineFit:
    coefficients: Floats
    log_rates: Floats
    converged: NDArray[np.bool_]


def cubic_basis(position: Floats, segments: int, span: tuple[float, float] | None = None) -> Floats:
    """Cubic B-splines on equal segments of `span`, which is by default that of the positions."""
    first, last = span or (position.min(), position.max())
    knots = first + np.arange(-3, segments + 4) * (last - first) / segments
    return BSpline.design_matrix(position, knots, 3, extrapolate=True).toarray()


def _penalty(size: int, bend: float, slope: float) -> Floats:
    first, second = (np.diff(np.eye(size), order, axis=0) for order in (1, 2))
    # The faint ridge keeps the level finite for a curve without a single event.
    return bend * second.T @ second + slope * first.T @ first + 0.01 / size * np.eye(size)


@cache
def mortality_spline(ages: int = AGES) -> Spline:
    """Knots about five years apart, and a coefficient of its own for infants."""
    curve = cubic_basis(np.arange(ages, dtype=float), segments=round(ages / 5))
    size = curve.shape[1]
    penalty = np.zeros((size + 1, size + 1))
    penalty[:size, :size] = _penalty(size, bend=30, slope=20)
    penalty[size, size] = 2
    return Spline(np.column_stack([curve, np.arange(ages) == 0]), penalty)


@cache
def fertility_spline() -> Spline:
    """Knots about three years apart over the fertile ages."""
    curve = cubic_basis(np.arange(AGES, dtype=float)[FERTILE_AGES], segments=14)
    return Spline(curve, _penalty(curve.shape[1], bend=10, slope=2))


def smooth_rates(events: Floats, exposure: Floats, spline: Spline, standard: Floats) -> SplineFit:
    """Fit log rate = log standard + spline to curves shaped (curve, age), by Newton's method.

    Ages without exposure carry no weight, and the curve bridges them.
    """
    basis, penalty = spline.basis, spline.penalty
    size = basis.shape[1]
    events = np.where(exposure > 0, events, 0)
    expected = exposure * standard
    products = (basis[:, :, None] * basis[:, None, :]).reshape(len(basis), -1)

    # Starting from the curve's own level keeps the first steps from overshooting.
    level = (events.sum(axis=1, keepdims=True) + 0.5) / (expected.sum(axis=1, keepdims=True) + 0.5)
    fitted = (events + expected * level) / 2
    log_ratio = np.log(np.divide(fitted, expected, out=np.ones_like(fitted), where=expected > 0))
    information = (fitted @ products).reshape(-1, size, size) + penalty
    coefficients = np.linalg.solve(information, ((fitted * log_ratio) @ basis)[..., None])[..., 0]

    moving = np.arange(len(events))
    for _ in range(MAX_ITERATIONS):
        fitted = expected[moving] * np.exp(coefficients[moving] @ basis.T)
        gradient = (events[moving] - fitted) @ basis - coefficients[moving] @ penalty
        information = (fitted @ products).reshape(-1, size, size) + penalty
        step = np.linalg.solve(information, gradient[..., None])[..., 0]
        length = np.abs(step).max(axis=1)
        coefficients[moving] += step / np.maximum(length / 2, 1)[:, None]
        moving = moving[length > 1e-4]
        if not moving.size:
            break
    converged = np.ones(len(events), dtype=bool)
    converged[moving] = False
    return SplineFit(coefficients, np.log(standard) + coefficients @ basis.T, converged)

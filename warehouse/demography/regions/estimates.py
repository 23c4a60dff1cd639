"""A year's borrowed rates, life expectancy and total fertility, with 95% intervals.

A part's rate is its parent's, smoothed, times its departure. Both have errors, and both count.
"""

from typing import NamedTuple

import numpy as np

from warehouse.demography import standards
from warehouse.demography.life_table import AGES, Floats, survivors_and_person_years
from warehouse.demography.regions import borrowing
from warehouse.demography.regions.borrowing import Curves, fit_curves
from warehouse.demography.splines import FERTILE_AGES, fertility_spline, mortality_spline

Z = 1.96


class Estimate(NamedTuple):
    value: Floats
    lower: Floats
    upper: Floats


def _on_log_scale(value: Floats, variance: Floats) -> Estimate:
    factor = np.exp(Z * np.sqrt(variance))
    return Estimate(value, value / factor, value * factor)


def _departures(events: Floats, exposure: Floats, shape: borrowing.Shape) -> Curves:
    rates = events[0] / np.where(exposure[0] > 0, exposure[0], np.nan)
    cells = (len(events) - 1, events.shape[1], -1)
    return borrowing.departures(
        events[1:].reshape(cells), (exposure[1:] * rates).reshape(cells), shape
    )


def _parents_last_year(events: Floats, exposure: Floats) -> tuple[Floats, Floats]:
    is_known = np.isfinite(events[0, -1]) & (exposure[0, -1] > 0)
    return np.where(is_known, events[0, -1], 0), np.where(is_known, exposure[0, -1], 0)


def _life_expectancy(rates: Floats) -> tuple[Floats, Floats]:
    """By sex, and how it changes with each log death rate: the deaths times the years they lose."""
    survivors, lived = survivors_and_person_years(rates)
    ahead = np.cumsum(lived[..., ::-1], axis=-1)[..., ::-1]
    return ahead[..., 0], -rates * (ahead - lived / 2) * (survivors > 0)


def borrowed_mortality(deaths: Floats, exposure: Floats) -> tuple[Estimate, Estimate]:
    """Death rates (part, sex, age), and life expectancy (part, female/male/both) in the last year.

    The arrays are shaped (area, year, sex, age), with the parent first and NaN for the unknown.
    """
    own = _departures(deaths, exposure, borrowing.mortality_shape())
    died, lived = _parents_last_year(deaths, exposure)
    parent = fit_curves(died, lived, mortality_spline(), standards.DEATH_RATES)
    rates = np.exp(parent.logs + own.logs.reshape(-1, 2, AGES))

    def variance(gradient: Floats) -> Floats:
        by_knot = (gradient @ parent.basis)[:, :, None]
        of_parent = (by_knot @ parent.covariance * by_knot).sum(axis=(1, 2, 3))
        return of_parent + own.variance_of(gradient.reshape(len(gradient), -1))

    # Where a part has nobody of an age, its sexes mix as the parent's do.
    weights = np.nansum(exposure[1:, -5:], axis=1) + (lived + 1e-9) / (lived + 1e-9).sum(axis=0)
    mixed = rates * weights / weights.sum(axis=1, keepdims=True)
    both = mixed.sum(axis=1, keepdims=True)
    by_sex, gradient = _life_expectancy(rates)
    together, joint_gradient = _life_expectancy(both * np.ones((2, 1)))
    gradients = [gradient * [[1], [0]], gradient * [[0], [1]], joint_gradient * mixed / both]
    expectancy = np.column_stack([by_sex, together.mean(axis=1)])
    margin = Z * np.sqrt(np.column_stack([variance(each) for each in gradients]))
    return (
        _on_log_scale(rates, parent.variance() + own.variance().reshape(rates.shape)),
        Estimate(expectancy, expectancy - margin, expectancy + margin),
    )


def borrowed_fertility(births: Floats, women: Floats) -> tuple[Estimate, Estimate]:
    """Fertility rates (part, fertile age) and their sum (part,), from (area, year, age) alike."""
    whole = _departures(births, women, borrowing.fertility_shape())
    own = Curves(whole.logs[:, FERTILE_AGES], whole.basis[FERTILE_AGES], whole.covariance)
    born, lived = (counts[None, FERTILE_AGES] for counts in _parents_last_year(births, women))
    standard = standards.fertility_schedule()[FERTILE_AGES]
    parent = fit_curves(born, lived, fertility_spline(), standard)
    rates = np.exp(parent.logs + own.logs)
    total = rates.sum(axis=1)
    shares = rates / total[:, None]
    return (
        _on_log_scale(rates, parent.variance() + own.variance()),
        _on_log_scale(total, parent.variance_of(shares) + own.variance_of(shares)),
    )

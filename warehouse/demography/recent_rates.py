"""The level and shape of an area's latest rates, pooled and smoothed as its size demands."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from warehouse.demography import standards
from warehouse.demography.history import History
from warehouse.demography.life_table import AGES, Floats
from warehouse.demography.splines import (
    FERTILE_AGES,
    fertility_spline,
    mortality_spline,
    smooth_rates,
)

# Years are pooled until they hold this many events, which fixes a level to about 2% or 3%.
ENOUGH_DEATHS = 3000
ENOUGH_BIRTHS = 1000
MAX_POOLED_YEARS = 10


@dataclass(frozen=True)
class RecentRates:
    """Smooth rates, the events they rest on, and the years pooled (positions in the history)."""

    rates: Floats
    events: float
    pooled: NDArray[np.intp]


def _years_to_pool(known: NDArray[np.intp], events: Floats, enough: float) -> NDArray[np.intp]:
    recent = known[known > known[-1] - MAX_POOLED_YEARS]
    count = int(np.searchsorted(np.cumsum(events[recent[::-1]]), enough)) + 1
    return recent[-count:]


def recent_mortality(history: History) -> RecentRates:
    """Death rates by sex and age."""
    deaths, exposure = history.mortality_counts
    pooled = _years_to_pool(history.mortality_years, deaths.sum(axis=(1, 2)), ENOUGH_DEATHS)
    deaths, exposure = deaths[pooled].sum(axis=0), exposure[pooled].sum(axis=0)
    # One death at the level of both sexes, spread over the ages, steadies a sex that had none.
    level = (deaths.sum() + 1) / ((exposure * standards.DEATH_RATES).sum() + 1)
    standard = level * standards.DEATH_RATES
    fit = smooth_rates(
        deaths + 1 / AGES, exposure + 1 / AGES / standard, mortality_spline(), standard
    )
    return RecentRates(np.exp(fit.log_rates), float(deaths.sum()), pooled)


def recent_fertility(history: History) -> RecentRates:
    """Fertility rates by age, whose sum is the pooled years' own where no age is thin."""
    history.require_fertility()
    births, women = history.fertility_counts
    pooled = _years_to_pool(history.fertility_years, births.sum(axis=1), ENOUGH_BIRTHS)
    births, women = births[pooled].sum(axis=0), women[pooled].sum(axis=0)
    rates = np.zeros(AGES)
    if births[FERTILE_AGES].sum() > 0:
        standard = standards.fertility_schedule()[FERTILE_AGES]
        fit = smooth_rates(
            births[None, FERTILE_AGES], women[None, FERTILE_AGES], fertility_spline(), standard
        )
        rates[FERTILE_AGES] = np.exp(fit.log_rates[0])
        rates *= births.sum() / (rates @ women)
    return RecentRates(rates, float(births.sum()), pooled)

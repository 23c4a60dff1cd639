"""An area's mortality without its crises: the level that projections start from."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from warehouse.demography.crises import find_crises
from warehouse.demography.history import History, Note
from warehouse.demography.life_table import Floats, life_expectancy

# With fewer deaths a year, a life table follows a few young deaths more than mortality's level.
_MANY_DEATHS = 1000
# The years of life expectancy that go with a unit of the log of all death rates.
_YEARS_PER_LOG_RATE = 10


@dataclass(frozen=True)
class Underlying:
    history: History  # with the deaths of crisis years unknown
    years: NDArray[np.intp]  # positions of the years with deaths, crises too
    expectancy: Floats  # in each of them; for a small area, up to a constant
    noise: Floats  # its variance by chance
    is_crisis: NDArray[np.bool_]
    notes: list[Note]

    @property
    def fall(self) -> float:
        """How far the last year's life expectancy is under that of the last calm year."""
        return max(float(self.expectancy[~self.is_crisis][-1] - self.expectancy[-1]), 0.0)


def _expectancies(history: History) -> tuple[Floats, Floats]:
    known = history.mortality_years
    deaths, exposure = (counts[known] for counts in history.mortality_counts)
    observed, rates = deaths.sum(axis=(1, 2)) + 0.5, history.death_rate[known]
    if observed.min() >= _MANY_DEATHS and np.isfinite(rates).all() and (rates[..., -1] > 0).all():
        # Young deaths weigh more in a life table than in a count, and so does their chance.
        return life_expectancy(rates).mean(axis=1), 2 * _YEARS_PER_LOG_RATE**2 / observed
    usual_rates = deaths.sum(axis=0) / np.maximum(exposure.sum(axis=0), 1)
    expected = (exposure * usual_rates).sum(axis=(1, 2)) + 0.5
    return -_YEARS_PER_LOG_RATE * np.log(observed / expected), _YEARS_PER_LOG_RATE**2 / observed


def underlying_mortality(history: History) -> Underlying:
    known = history.mortality_years
    years, (expectancy, noise) = history.years[known], _expectancies(history)
    is_crisis = np.isin(years, history.remarks.crises)
    rest = ~is_crisis
    is_crisis[rest] = find_crises(known[rest], expectancy[rest], noise[rest])
    is_crisis &= ~np.isin(years, history.remarks.ordinary)
    if not history.is_recent(known[~is_crisis]):
        is_crisis[:] = False

    deaths = history.deaths.copy()
    deaths[known[is_crisis]] = np.nan
    calm = replace(history, deaths=deaths) if is_crisis.any() else history
    notes = []
    if (recent := years[is_crisis & (years >= history.base_year - 15)]).size:
        message = f"the mortality of {', '.join(map(str, recent))} is taken for a passing crisis"
        if is_crisis[-1]:
            message += f", so it starts from the level of {years[~is_crisis][-1]}"
        notes.append(Note("warning" if is_crisis[-1] else "info", "crisis_left_out", message))
    return Underlying(calm, known, expectancy, noise, is_crisis, notes)

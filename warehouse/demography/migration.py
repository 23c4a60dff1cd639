"""An area's past net migration, reduced to what a projection can carry forward."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from warehouse.demography.breaks import notes_on_moves, yearly_moves
from warehouse.demography.history import History, Note
from warehouse.demography.life_table import AGES, Floats
from warehouse.demography.projection import potential_movers
from warehouse.demography.standards import AGE, MOBILITY

# Weights that average over neighbouring ages.
_NEIGHBOURS = np.exp(-0.5 * ((AGE[:, None] - AGE) / 3) ** 2)
_MAX_TURNOVER = 0.25
RECENT_YEARS = 10


@dataclass(frozen=True)
class PastMigration:
    """Rates are per person and year; arrays by sex and age go by the age reached."""

    yearly_rates: Floats
    """Net migration over the whole population, in each recent year that has it."""

    all_rates: Floats
    """The same in every year of the history, with NaN where it is unknown."""

    age_rates: Floats
    """The mean net rate of each cohort, smoothed where chance explains the difference."""

    age_shares: Floats
    """Each cohort's mean share of the population."""

    turnover: Floats
    """The chance of leaving, offset by as many arrivals, that explains the cohorts' scatter."""

    inhabitants: float
    """The mean population of those years."""

    notes: list[Note]


def mobility(age_shares: Floats) -> Floats:
    """Rates by sex and age, in the standard pattern, that move one person per inhabitant."""
    return np.broadcast_to(MOBILITY / (MOBILITY * age_shares).sum(), age_shares.shape)


# Each of an area's scenarios asks for it in turn.
@lru_cache(maxsize=1)
def past_migration(history: History, years: int = RECENT_YEARS) -> PastMigration:
    """Summarise the last so many years. With none known, every rate is 0."""
    moves = yearly_moves(history)
    notes = notes_on_moves(history, moves, years)
    recent = np.flatnonzero(np.isfinite(moves.rates))
    recent = recent[recent >= len(moves.rates) - years]
    # Where recorded moves stand in for some years, older ones make up the age pattern.
    by_age = np.flatnonzero(moves.is_by_age)[-len(recent) :] if recent.size else recent
    if by_age.size:
        rates, shares, turnover = _age_pattern(history, by_age)
    else:
        rates = turnover = np.zeros((2, AGES))
        shares = history.base_population / history.base_population.sum()
    inhabitants = history.base_population.sum()
    if recent.size:
        mean = np.average(moves.rates[recent], weights=moves.inhabitants[recent])
        rates = rates + (mean - (rates * shares).sum()) * mobility(shares)
        inhabitants = moves.inhabitants[recent].mean()
    return PastMigration(
        moves.rates[recent], moves.rates, rates, shares, turnover, inhabitants, notes
    )


def _age_pattern(history: History, usable: NDArray[np.intp]) -> tuple[Floats, Floats, Floats]:
    """The cohorts' net rates, shares and turnover in these years."""
    flows, start = history.net_migration, history.population
    cohorts = potential_movers(start)
    known = np.isfinite(flows) & np.isfinite(cohorts)
    inhabitants = np.nansum(start[usable], axis=(1, 2))
    flows, cohorts = np.where(known, flows, 0)[usable], np.where(known, cohorts, 0)[usable]

    yearly_rates = flows.sum(axis=(1, 2)) / inhabitants
    person_years, net = cohorts.sum(axis=0), flows.sum(axis=0)
    shares = person_years / inhabitants.sum()
    # One more person-year keeps the rate finite where people join a group that was empty.
    raw = net / (person_years + 1)
    smooth = (net @ _NEIGHBOURS) / (person_years @ _NEIGHBOURS + 1)

    common = (yearly_rates - yearly_rates.mean())[:, None, None] * mobility(shares)
    scatter = ((flows - cohorts * (raw + common)) ** 2).sum(axis=0)
    variance = (scatter @ _NEIGHBOURS) / (person_years @ _NEIGHBOURS + 1)
    variance *= len(flows) / max(len(flows) - 1, 1)

    # A peak, such as a university's intake, is kept as far as it passes two standard errors.
    peak = raw - smooth
    noise = 4 * variance / (person_years + 1) if len(flows) > 1 else 1 / (person_years + 1)
    kept = np.maximum(1 - noise / np.maximum(peak**2, 1e-30), 0)
    age_shares = (person_years + (net > 0)) / inhabitants.sum()
    return smooth + kept * peak, age_shares, np.minimum(variance / 2, _MAX_TURNOVER)


def arrivals_and_departures(net_rates: Floats, age_shares: Floats) -> tuple[Floats, Floats]:
    """Turn net rates into arrivals per inhabitant of the area, and each cohort's chance of leaving.

    Leavers come from their cohort and cannot outnumber it. Arrivals do not depend on the cohort
    they join, or a growing one would feed on itself.
    """
    return np.maximum(net_rates, 0) * age_shares, np.clip(-net_rates, 0, 1)

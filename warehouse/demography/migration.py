"""An area's past net migration, reduced to what a projection can carry forward."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from warehouse.demography.history import History, Note
from warehouse.demography.life_table import AGES, Floats
from warehouse.demography.projection import cohorts_by_age_reached
from warehouse.demography.standards import AGE, MOBILITY

# Weights that average over neighbouring ages.
_NEIGHBOURS = np.exp(-0.5 * ((AGE[:, None] - AGE) / 3) ** 2)
_MAX_TURNOVER = 0.25
# A year's net migration per inhabitant must stand out by this much to count as a break.
_SMALLEST_BREAK = 0.05


@dataclass(frozen=True)
class PastMigration:
    """Rates are per person and year; arrays by sex and age go by the age reached."""

    yearly_rates: Floats
    """Net migration over the whole population, in each year that has it."""

    age_rates: Floats
    """The mean net rate of each cohort, smoothed where chance explains the difference."""

    age_shares: Floats
    """Each cohort's mean share of the population."""

    turnover: Floats
    """The chance of leaving, offset by as many arrivals, that explains the cohorts' scatter."""

    inhabitants: float
    """The mean population of those years."""

    notes: list[Note]


def potential_movers(population: Floats) -> Floats:
    """Each cohort by the age that it will reach; last year's infants stand in for the newborn."""
    cohorts = cohorts_by_age_reached(population)
    cohorts[..., 0] = population[..., 0]
    return cohorts


def mobility(age_shares: Floats) -> Floats:
    """Rates by sex and age, in the standard pattern, that move one person per inhabitant."""
    return np.broadcast_to(MOBILITY / (MOBILITY * age_shares).sum(), age_shares.shape)


def _is_break(rates: Floats, inhabitants: Floats) -> NDArray[np.bool_]:
    """Years that stand five deviations from the others, and from what chance does to so few."""
    usual = np.median(rates) if len(rates) > 2 else 0
    distance = np.abs(rates - usual)
    deviation = 1.48 * np.median(distance) if len(rates) > 2 else 0.02
    # About one person in ten arrives or leaves in a small place's year.
    chance = np.sqrt(0.1 / inhabitants)
    return distance > np.maximum(5 * np.maximum(deviation, chance), _SMALLEST_BREAK)


def past_migration(history: History, years: int) -> PastMigration:
    """Summarise the last so many years. With none known, every rate is 0."""
    flows, start = history.net_migration[-years:], history.population[-years:]
    cohorts = potential_movers(start)
    known = np.isfinite(flows) & np.isfinite(cohorts)
    covered = np.where(known, cohorts, 0).sum(axis=(1, 2))
    usable = (covered > 0) & (covered >= 0.9 * np.nansum(cohorts, axis=(1, 2)))
    notes = []
    if usable.any():
        net, people = np.nansum(flows[usable], axis=(1, 2)), np.nansum(start[usable], axis=(1, 2))
        for index in np.flatnonzero(usable)[_is_break(net / people, people)]:
            usable[index] = False
            year, persons = history.years[-years:][index], np.nansum(flows[index])
            message = f"the net migration of {year} ({persons:+,.0f}) is taken for a one-off, such "
            notes.append(
                Note(
                    "warning",
                    "break_left_out",
                    message + "as a merger or a census correction, and left out",
                )
            )
    if not usable.any():
        everyone, none = history.base_population.sum(), np.zeros((2, AGES))
        shares = history.base_population / everyone
        return PastMigration(np.zeros(0), none, shares, none, everyone, notes)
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
    rates = smooth + kept * peak
    rates += (net.sum() / inhabitants.sum() - (rates * age_shares).sum()) * mobility(age_shares)
    turnover = np.minimum(variance / 2, _MAX_TURNOVER)
    return PastMigration(yearly_rates, rates, age_shares, turnover, inhabitants.mean(), notes)


def arrivals_and_departures(net_rates: Floats, age_shares: Floats) -> tuple[Floats, Floats]:
    """Turn net rates into arrivals per inhabitant of the area, and each cohort's chance of leaving.

    Leavers come from their cohort and cannot outnumber it. Arrivals do not depend on the cohort
    they join, or a growing one would feed on itself.
    """
    return np.maximum(net_rates, 0) * age_shares, np.clip(-net_rates, 0, 1)

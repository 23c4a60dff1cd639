"""From a history and a scenario's assumptions to the rates of each projected year."""

from dataclasses import dataclass

import numpy as np

from warehouse.demography import standards
from warehouse.demography.history import History, Note
from warehouse.demography.life_table import AGES, Floats, life_expectancy
from warehouse.demography.migration import arrivals_and_departures, past_migration
from warehouse.demography.projection import Migration, potential_movers
from warehouse.demography.recent_rates import recent_fertility, recent_mortality
from warehouse.demography.underlying import underlying_mortality

# A year with fewer events than these, and with empty ages, is too thin to hold for decades.
THIN_DEATHS, THIN_BIRTHS = 1000, 500
# The search for a life expectancy stops when rates at 65 have moved by this much, on the log scale.
_WIDEST_DECLINE = 8.0


@dataclass(frozen=True)
class StartRates:
    """The rates that every scenario starts from, and the last year that each was observed."""

    death_rates: Floats
    death_year: int
    fertility_rates: Floats
    fertility_year: int
    girl_share: float
    notes: list[Note]


def _pooling_note(what: str, history: History, pooled: np.ndarray) -> Note:
    first, last = history.years[pooled[[0, -1]]]
    years = f"{first}-{last}" if first < last else str(last)
    return Note(
        "info",
        "start_pooled",
        f"{what} by age are few or incomplete, so it smooths the rates of {years}",
    )


def start_rates(history: History, keeps_crisis: bool = False) -> StartRates:
    """The last calm year's rates as published; pooled and smoothed only where it is too thin."""
    history.require_population_and_deaths()
    ends = {"death": int(history.years[history.mortality_years[-1]])}
    underlying = underlying_mortality(history)
    history, notes = (history, []) if keeps_crisis else (underlying.history, underlying.notes)

    last_deaths = history.mortality_years[-1]
    death_rates, deaths = history.death_rate[last_deaths], history.mortality_counts[0][last_deaths]
    is_thin = deaths.sum() < THIN_DEATHS and (deaths[:, :90] == 0).mean() > 1 / 3
    if is_thin or not (np.isfinite(death_rates).all() and (death_rates[:, -1] > 0).all()):
        recent = recent_mortality(history)
        death_rates = recent.rates
        notes.append(_pooling_note("deaths", history, recent.pooled))

    girl_share = history.girl_share()
    if history.is_childless:
        fertility_rates, last_births = np.zeros(AGES), last_deaths
        notes.append(
            Note(
                "warning", "nobody_born", "nobody was born in recent years, so nobody is born in it"
            )
        )
    else:
        history.require_fertility()
        last_births = history.fertility_years[-1]
        fertility_rates = np.nan_to_num(history.fertility_rate[last_births])
        births = history.fertility_counts[0][last_births]
        if births.sum() < THIN_BIRTHS and (births[20:40] == 0).any():
            recent = recent_fertility(history)
            fertility_rates = recent.rates
            notes.append(_pooling_note("births", history, recent.pooled))
        elif (by_sex := history.births[last_births]).sum() >= THIN_BIRTHS:
            girl_share = by_sex[0] / by_sex.sum()

    death_year, fertility_year = (int(history.years[last]) for last in (last_deaths, last_births))
    for name, year in (ends | {"fertility": fertility_year}).items():
        if year < history.base_year - 1:
            notes.append(Note("warning", "rates_end_early", f"its {name} rates end in {year}"))
    return StartRates(death_rates, death_year, fertility_rates, fertility_year, girl_share, notes)


def progress(years: np.ndarray, start_year: int, target_year: int) -> Floats:
    """The part of the way to a target in each year: equal steps, and 1 from the target year on."""
    return np.minimum((years - start_year) / max(target_year - start_year, 1), 1)


def fertility_towards(rates: Floats, total: float, way: Floats) -> Floats:
    """Rates by year and age whose sum moves to `total`. The age pattern stays."""
    pattern = rates / rates.sum() if rates.any() else standards.fertility_schedule()
    return (rates.sum() + way * (total - rates.sum()))[:, None] * pattern


def mortality_towards(rates: Floats, expectancy: Floats, way: Floats) -> Floats:
    """Rates by year, sex and age whose life expectancy moves to `expectancy`, given by sex.

    Every age's log rate falls by its standard share of one decline, which Newton's method finds
    for all years at once. A target out of reach is approached as far as the search goes.
    """
    start = life_expectancy(rates)
    wanted = start + way[:, None] * (expectancy - start)

    def after(decline: Floats) -> Floats:
        return rates * np.exp(-decline[..., None] * standards.MORTALITY_DECLINE)

    decline = np.zeros_like(wanted)
    for _ in range(40):
        reached = life_expectancy(after(decline))
        if np.abs(wanted - reached).max() < 1e-9:
            break
        slope = (life_expectancy(after(decline + 1e-5)) - reached) / 1e-5
        step = ((wanted - reached) / np.maximum(slope, 1e-6)).clip(-0.5, 0.5)
        decline = (decline + step).clip(-_WIDEST_DECLINE, _WIDEST_DECLINE)
    return after(decline)


def total_migration(persons: float) -> Migration:
    """A net total a year, shared by the standard chance of moving and by who is there to move."""

    def migrants(population: Floats) -> Floats:
        movers = potential_movers(population)
        if not movers.any():
            movers[:] = 1
        movers *= standards.MOBILITY
        return persons * movers / movers.sum()

    return migrants


def recent_migration(history: History) -> tuple[Migration | None, list[Note]]:
    """The last ten years' arrivals as numbers and departures as rates; None if none is known."""
    past = past_migration(history)
    if not past.yearly_rates.size:
        return None, [
            *past.notes,
            Note(
                "warning",
                "projection_without_migration",
                "recent net migration is unknown, so it has none",
            ),
        ]
    arrivals, departures = arrivals_and_departures(past.age_rates, past.age_shares)
    arrivals = arrivals * past.inhabitants

    def migrants(population: Floats) -> Floats:
        return arrivals - departures * potential_movers(population)

    return migrants, past.notes

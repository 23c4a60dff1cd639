"""The default model: fertility, mortality and migration wander from their last observed values.

Each area's own trend and volatility are blended with values common to all areas, so that a short
or quiet history does not give a confident forecast.
"""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from warehouse.demography import standards
from warehouse.demography.forecast.assumptions import Assumptions
from warehouse.demography.forecast.process import Process, log_rates
from warehouse.demography.forecast.trends import blend_spread, recent_slope, yearly_spread
from warehouse.demography.history import History, InsufficientData, Note
from warehouse.demography.life_table import AGES, FEMALE, MALE, Floats, life_expectancy_error
from warehouse.demography.migration import (
    PastMigration,
    arrivals_and_departures,
    mobility,
    past_migration,
)
from warehouse.demography.recent_rates import (
    RecentRates,
    recent_fertility,
    recent_mortality,
    unusual_last_year,
)

SHORT_HISTORY_YEARS = 10
MORTALITY_TREND_YEARS = 15
FERTILITY_TREND_YEARS = 5
# Net migration per inhabitant that the central forecast never assumes to last.
MAX_LASTING_MIGRATION = 0.015
# The greatest distance from long-run fertility, on the log scale, that adds to its pull.
MAX_PULL = 0.3
# Areas differ far more in migration than in vital rates, so the common value weighs less here.
COMMON_MIGRATION_YEARS = 5


class Score(IntEnum):
    MORTALITY = 0
    MORTALITY_PACE = 1
    MORTALITY_SEX_GAP = 2
    MORTALITY_THIS_YEAR = 3
    FERTILITY = 4
    FERTILITY_TREND = 5
    MIGRATION_WAVE = 6
    MIGRATION_LEVEL = 7
    MIGRATION_VOLATILITY = 8


@dataclass(frozen=True)
class Dynamics:
    """The scores' transition and spreads, which each component fills in for its own scores."""

    transition: Floats
    start_spread: Floats
    shock_spread: Floats

    def set(self, score: Score, keeps: float, start: float = 0, shock: float = 0) -> None:
        self.transition[score, score] = keeps
        self.start_spread[score], self.shock_spread[score] = start, shock


def _years_from_pooled(history: History, recent: RecentRates, years: int) -> Floats:
    """For each forecast year, the time since the middle of the years that the rates describe."""
    return len(history.deaths) - recent.pooled.mean() + np.arange(years)


def _mortality(
    history: History, recent: RecentRates, years: int, given: Assumptions, dynamics: Dynamics
) -> tuple[Floats, Floats]:
    """Central log death rates and their loadings. Both sexes share one pace of decline."""
    known = history.mortality_years
    deaths, exposure = (counts[known] for counts in history.mortality_counts)
    expected = exposure * recent.rates
    observed = deaths.sum(axis=(1, 2)) + 0.5
    # The year's deaths over those at the recent rates, in units of the standard decline.
    response = (expected * standards.MORTALITY_DECLINE).sum() / expected.sum()
    level = np.log(observed / (expected.sum(axis=(1, 2)) + 0.5)) / response
    noise = 1 / observed / response**2

    slope, error = recent_slope(
        known, level, noise + given.mortality_shock**2, MORTALITY_TREND_YEARS
    )
    trust = given.own_mortality_trend / (1 + (error / given.mortality_pace_spread) ** 2)
    own_pace = trust * (-slope - given.mortality_pace)
    elapsed = _years_from_pooled(history, recent, years)
    fading = given.mortality_trend_persistence
    decline = given.mortality_pace * elapsed + own_pace * (1 - fading**elapsed) / (1 - fading)

    shock = blend_spread(*yearly_spread(known, level, noise), given.mortality_shock)
    unseen = elapsed[0] - 1
    start = np.sqrt(1 / (recent.events + 1) / response**2 + unseen * shock**2 / 2)
    # Half of the variance of a year's change lasts; the rest is one winter's, and is undone.
    dynamics.set(Score.MORTALITY, 1, start, shock / np.sqrt(2))
    dynamics.set(Score.MORTALITY_THIS_YEAR, 0, shock=shock / 2)
    dynamics.set(Score.MORTALITY_PACE, 1, given.mortality_pace_spread)
    dynamics.transition[Score.MORTALITY, Score.MORTALITY_PACE] = 1
    dynamics.set(Score.MORTALITY_SEX_GAP, 1, start, shock / 4)

    loadings = np.zeros((2, AGES, len(Score)))
    loadings[..., Score.MORTALITY] = standards.MORTALITY_DECLINE
    loadings[..., Score.MORTALITY_THIS_YEAR] = standards.MORTALITY_DECLINE
    loadings[FEMALE, :, Score.MORTALITY_SEX_GAP] = -standards.MORTALITY_DECLINE
    loadings[MALE, :, Score.MORTALITY_SEX_GAP] = standards.MORTALITY_DECLINE
    return np.log(recent.rates) - decline[:, None, None] * standards.MORTALITY_DECLINE, loadings


def _postponed(schedule: Floats, years_later: Floats) -> Floats:
    """The schedule, summing to one, tilted until its mean age is about so much later."""
    shares = schedule / schedule.sum()
    from_mean = standards.MID_AGE - shares @ standards.MID_AGE
    variance = max(shares @ from_mean**2, 16)
    tilted = shares * np.exp(years_later[:, None] * from_mean / variance)
    return tilted / tilted.sum(axis=1, keepdims=True)


def _fertility(
    history: History, recent: RecentRates, years: int, given: Assumptions, dynamics: Dynamics
) -> Floats:
    """Central fertility rates: a fading trend, a slow return to the long run, and later births."""
    known = history.fertility_years
    births, women = (counts[known] for counts in history.fertility_counts)
    expected, observed = women * recent.rates, births.sum(axis=1) + 0.5
    level = np.log(observed / (expected.sum(axis=1) + 0.5))
    shock = blend_spread(*yearly_spread(known, level, 1 / observed), given.fertility_shock)
    slope, error = recent_slope(known, level, 1 / observed, FERTILITY_TREND_YEARS)
    trend = given.own_fertility_trend * slope / (1 + (error / given.fertility_trend_spread) ** 2)

    total = recent.rates.sum()
    keeps, fading = 1 - given.fertility_reversion, given.fertility_trend_persistence
    elapsed = _years_from_pooled(history, recent, years)
    # The first year starts from the last observed rates. The pull is capped, since an area far
    # from the long run is more likely to be a different kind of place than to be on its way back.
    above = [np.log(total / given.long_run_fertility)]
    for year in range(1, years):
        pull = given.fertility_reversion * np.clip(above[-1], -MAX_PULL, MAX_PULL)
        above.append(above[-1] + trend * fading ** (year - 1) - pull)

    start = np.sqrt(1 / (recent.events + 1) + (elapsed[0] - 1) * shock**2)
    dynamics.set(Score.FERTILITY, keeps, start, shock)
    spread = given.fertility_trend_spread
    dynamics.set(Score.FERTILITY_TREND, fading, spread, spread * np.sqrt(1 - fading**2))
    dynamics.transition[Score.FERTILITY, Score.FERTILITY_TREND] = 1

    room = max(given.latest_mean_age_at_birth - recent.rates @ standards.MID_AGE / total, 0)
    later = min(room, 5) * (1 - (1 - given.postponement) ** elapsed)
    return given.long_run_fertility * np.exp(above)[:, None] * _postponed(recent.rates, later)


def _migration(
    history: History, past: PastMigration, years: int, given: Assumptions, dynamics: Dynamics
) -> dict[str, Floats]:
    """The process's migration arrays: the latest wave fades into a shrunken mean."""
    rates, count = past.yearly_rates, len(past.yearly_rates)
    # The part of the yearly rate's variance that the simulation draws person by person.
    chance = 2 * (past.turnover * past.age_shares).sum() / history.base_population.sum()
    mean = float(rates.mean()) if count else 0.0
    own = max(float(rates.var(ddof=1)) - chance, 0) if count > 1 else 0.0
    # Smaller places exchange more of their people; a town of 1,000 gets twice the common spread.
    smallness = max(1e6 / history.base_population.sum(), 1) ** 0.1
    common = given.migration_spread * smallness
    spread = blend_spread(own, max(count - 1, 0), common, COMMON_MIGRATION_YEARS)

    long_run = given.common_migration + given.own_migration * count / (count + 2) * (
        mean - given.common_migration
    )
    long_run = MAX_LASTING_MIGRATION * np.tanh(long_run / MAX_LASTING_MIGRATION)
    latest = (
        mean + (rates[-3:].mean() - mean) * spread**2 / (spread**2 + chance / 3) if count else 0
    )
    keeps = given.migration_persistence
    central = long_run + (latest - long_run) * keeps ** np.arange(1, years + 1)

    dynamics.set(Score.MIGRATION_WAVE, keeps, spread / 2, spread * np.sqrt(1 - keeps**2))
    # What shrinking took from the area's mean may yet be real, so it counts as uncertainty.
    level_variance = (given.migration_level_spread * smallness) ** 2 + (mean - long_run) ** 2
    level_variance += (spread**2 + chance) / (count + 1)
    dynamics.set(Score.MIGRATION_LEVEL, 1, np.sqrt(level_variance))
    dynamics.set(Score.MIGRATION_VOLATILITY, 1, given.migration_tails)

    shift = central - (past.age_rates * past.age_shares).sum()
    net_rates = past.age_rates + shift[:, None, None] * mobility(past.age_shares)
    arrivals, departures = arrivals_and_departures(net_rates, past.age_shares)
    scores = np.eye(len(Score))
    return {
        "arrivals": arrivals,
        "departures": departures,
        "turnover": past.turnover,
        "mobility": mobility(history.base_population / history.base_population.sum()),
        "migration_loadings": scores[Score.MIGRATION_WAVE] + scores[Score.MIGRATION_LEVEL],
        "volatility_loadings": scores[Score.MIGRATION_VOLATILITY],
    }


def _with_standard_fertility(history: History) -> History:
    """Share each year's births among mothers by the standard schedule."""
    schedule = standards.fertility_schedule()
    per_child = history.women @ schedule
    total = history.births.sum(axis=1) / np.where(per_child > 0, per_child, np.nan)
    return replace(history, fertility_rate=total[:, None] * schedule)


def fit_calibrated(
    history: History, years: int, given: Assumptions | None = None
) -> tuple[Process, list[Note]]:
    """The process for so many years from the base year on, and what had to be assumed."""
    history.require_population_and_deaths()
    given = given or Assumptions()
    size = len(Score)
    dynamics = Dynamics(np.zeros((size, size)), np.zeros(size), np.zeros(size))
    notes = []

    mortality = recent_mortality(history)
    log_death_rates, mortality_loadings = _mortality(history, mortality, years, given, dynamics)

    fertility_rates = np.zeros((years, AGES))
    if not history.is_childless:
        if not history.is_recent(history.fertility_years):
            history = _with_standard_fertility(history)
            if not history.is_recent(history.fertility_years):
                raise InsufficientData("it needs recent births; where nobody is born, load zeros")
            message = "without births by age of mother, a standard schedule was scaled to total "
            notes.append(
                Note(
                    "warning",
                    "forecast_without_fertility",
                    message + "births, and total fertility is left out",
                )
            )
        fertility = recent_fertility(history)
        if fertility.rates.any():
            fertility_rates = _fertility(history, fertility, years, given, dynamics)
    if not fertility_rates.any():
        notes.append(
            Note(
                "warning", "nobody_born", "nobody was born in recent years, so nobody is born in it"
            )
        )

    past = past_migration(history, given.migration_years)
    migration = _migration(history, past, years, given, dynamics)
    notes += _notes_on_history(history, mortality, past)

    errors = life_expectancy_error(mortality.rates, history.base_population)
    return Process(
        population=history.base_population,
        girl_share=history.girl_share(),
        transition=dynamics.transition,
        start_spread=dynamics.start_spread,
        shock_spread=dynamics.shock_spread,
        log_death_rates=log_death_rates,
        mortality_loadings=mortality_loadings,
        log_fertility_rates=log_rates(fertility_rates),
        fertility_loadings=np.tile(np.eye(size)[Score.FERTILITY], (AGES, 1)),
        measures_fertility=True,
        life_expectancy_error=np.append(errors, np.hypot(*errors) / 2),
        **migration,
    ), notes


def _notes_on_history(history: History, mortality: RecentRates, past: PastMigration) -> list[Note]:
    notes = unusual_last_year(history) + past.notes
    series = {"death": history.mortality_years, "fertility": history.fertility_years}
    for name, known in series.items():
        if known.size and history.years_since(known) > 1:
            notes.append(
                Note(
                    "warning",
                    "rates_end_early",
                    f"its {name} rates end in {history.years[known[-1]]}",
                )
            )
    shortest = min(len(known) for known in series.values() if known.size)
    if shortest < SHORT_HISTORY_YEARS:
        message = f"its history is short ({shortest} of {SHORT_HISTORY_YEARS} years), so trends "
        notes.append(
            Note(
                "warning",
                "short_history",
                message + "and intervals lean on values common to all areas",
            )
        )
    if not past.yearly_rates.size:
        message = "its past net migration is unknown, so values common to all areas stand in"
        notes.append(Note("warning", "forecast_migration_unknown", message))
    if len(mortality.pooled) > 1:
        first, last = history.years[mortality.pooled[[0, -1]]]
        notes.append(
            Note("info", "start_pooled", f"events are few, so it starts from {first}-{last} pooled")
        )
    return notes

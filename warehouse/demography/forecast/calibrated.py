"""The default model: fertility, mortality and migration wander from their underlying levels.

Each area's own trend and volatility are blended with values common to all areas, so that a short
or quiet history does not give a confident forecast.
"""

from dataclasses import replace

import numpy as np

from warehouse.demography import standards
from warehouse.demography.forecast.assumptions import Assumptions
from warehouse.demography.forecast.components import (
    Dynamics,
    Score,
    fertility_course,
    migration_course,
    mortality_course,
)
from warehouse.demography.forecast.process import Process, log_rates
from warehouse.demography.forecast.transition import Transition, shipped_transition
from warehouse.demography.history import History, InsufficientData, Note
from warehouse.demography.life_table import AGES, life_expectancy, life_expectancy_error
from warehouse.demography.migration import PastMigration, past_migration
from warehouse.demography.recent_rates import RecentRates, recent_fertility, recent_mortality
from warehouse.demography.underlying import underlying_mortality

SHORT_HISTORY_YEARS = 10
# The backtests of benchmarks/ reach this far ahead, and down to areas of this size.
TESTED_YEARS, TESTED_INHABITANTS = 30, 35_000
TESTED_MIGRATION = 0.03


def _with_standard_fertility(history: History) -> History:
    """Share each year's births among mothers by the standard schedule."""
    schedule = standards.fertility_schedule()
    per_child = history.women @ schedule
    total = history.births.sum(axis=1) / np.where(per_child > 0, per_child, np.nan)
    return replace(history, fertility_rate=total[:, None] * schedule)


def fit_calibrated(
    history: History,
    years: int,
    given: Assumptions | None = None,
    transition: Transition | None = None,
) -> tuple[Process, list[Note]]:
    """The process for so many years from the base year on, and what had to be assumed."""
    history.require_population_and_deaths()
    given, transition = given or Assumptions(), transition or shipped_transition()
    size = len(Score)
    dynamics = Dynamics(np.zeros((size, size)), *np.zeros((3, size)))

    underlying = underlying_mortality(history)
    mortality, notes = recent_mortality(underlying.history), list(underlying.notes)
    log_death_rates, mortality_loadings = mortality_course(
        underlying, mortality, years, given, transition.life_expectancy, dynamics
    )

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
            fertility_rates = fertility_course(
                history, fertility, years, given, transition.fertility, dynamics
            )
    if not fertility_rates.any():
        notes.append(
            Note(
                "warning", "nobody_born", "nobody was born in recent years, so nobody is born in it"
            )
        )

    past = past_migration(history)
    migration = migration_course(
        history, past, life_expectancy(mortality.rates).mean(), years, given, dynamics
    )
    notes += _notes_on_history(history, mortality, past) + notes_on_testing(history, past, years)

    errors = life_expectancy_error(mortality.rates, history.base_population)
    return Process(
        population=history.base_population,
        girl_share=history.girl_share(),
        transition=dynamics.transition,
        start_spread=dynamics.start_spread,
        shock_spread=dynamics.shock_spread,
        jump_spread=dynamics.jump_spread,
        log_death_rates=log_death_rates,
        mortality_loadings=mortality_loadings,
        log_fertility_rates=log_rates(fertility_rates),
        fertility_loadings=np.tile(np.eye(size)[Score.FERTILITY], (AGES, 1)),
        measures_fertility=True,
        life_expectancy_error=np.append(errors, np.hypot(*errors) / 2),
        **migration,
    ), notes


def _notes_on_history(history: History, mortality: RecentRates, past: PastMigration) -> list[Note]:
    notes = list(past.notes)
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


def notes_on_testing(history: History, past: PastMigration, years: int) -> list[Note]:
    beyond = {
        f"a horizon of over {TESTED_YEARS} years": years - 1 > TESTED_YEARS,
        f"an area of under {TESTED_INHABITANTS:,} persons": history.base_population.sum()
        < TESTED_INHABITANTS,
        f"net migration of over {TESTED_MIGRATION:.0%} a year": past.yearly_rates.size > 0
        and abs(np.median(past.yearly_rates)) > TESTED_MIGRATION,
    }
    return [
        Note("warning", "beyond_tested", f"it was never tested on real figures for {what}")
        for what, applies in beyond.items()
        if applies
    ]

"""A population's random future, in the one form that the simulation runs."""

from typing import NamedTuple

import numpy as np

from warehouse.demography.life_table import AGES, Floats

SOURCES = ("branching", "fertility", "mortality", "migration")
QUANTILES = (0.05, 0.1, 0.5, 0.9, 0.95)
STATISTICS = ("mean", "p05", "p10", "p50", "p90", "p95")

# The log of a rate that stands for none at all.
NEVER = -80.0
# However far the scores stray, rates stay within what a population can do.
MAX_FERTILITY_RATE = 0.9
MAX_MIGRATION_SHOCK = 0.1
# A standard normal passes this in one year of twenty.
JUMP_FROM = 1.645


class Process(NamedTuple):
    """Central rates for each year, and random scores that move a path's rates away from them.

    Scores start as independent normals with deviation `start_spread`. Each year they become
    `transition @ scores` plus independent normals with deviation `shock_spread`. What such a
    normal has beyond JUMP_FROM is added again, times `jump_spread`: a crisis. A loading says
    how much one unit of a score adds to a log rate.
    """

    population: Floats  # (sex, age), on the base year's 1 January
    girl_share: float

    transition: Floats  # (score, score)
    start_spread: Floats  # (score,)
    shock_spread: Floats  # (score,)
    jump_spread: Floats  # (score,)

    log_death_rates: Floats  # (year, sex, age)
    mortality_loadings: Floats  # (sex, age, score)
    log_fertility_rates: Floats  # (year, age)
    fertility_loadings: Floats  # (age, score)

    # Migration goes by the age reached at the year's end. A path's shock is its loaded scores
    # times the exponential of its volatility, and adds shock * mobility to each cohort's net rate.
    arrivals: Floats  # (year, sex, age), per inhabitant of the area
    departures: Floats  # (year, sex, age), the chance of leaving
    turnover: Floats  # (sex, age), a further chance of leaving, offset by as many arrivals
    mobility: Floats  # (sex, age)
    migration_loadings: Floats  # (score,)
    volatility_loadings: Floats  # (score,)
    # A second shock adds itself times `tilt`, which changes migrants' ages, not their number.
    tilt: Floats  # (sex, age)
    tilt_loadings: Floats  # (score,)

    # With these, total fertility and life expectancy vary as an office would measure them on the
    # year's few events. Without them they are the path's underlying rates.
    measures_fertility: bool
    life_expectancy_error: Floats  # (female, male, both), in years

    @property
    def has_migration(self) -> bool:
        flows = (self.arrivals, self.departures, self.turnover, self.migration_loadings)
        return any(flow.any() for flow in flows)

    def with_sources_up_to(self, last_source: str) -> "Process":
        """The same process with every later source of risk held at its central value."""
        held = SOURCES[SOURCES.index(last_source) + 1 :]
        fields = [f"{source}_loadings" for source in held] + ["turnover", "tilt_loadings"] * bool(
            held
        )
        zeros: dict = {field: np.zeros_like(getattr(self, field)) for field in fields}
        return self._replace(**zeros)


def log_rates(rates: Floats) -> Floats:
    return np.log(np.maximum(rates, np.exp(NEVER)))


def fixed_rates(
    population: Floats, death_rates: Floats, fertility_rates: Floats, girl_share: float, years: int
) -> Process:
    """A closed population whose only randomness is who dies and who gives birth."""
    return Process(
        population=population,
        girl_share=girl_share,
        transition=np.zeros((0, 0)),
        start_spread=np.zeros(0),
        shock_spread=np.zeros(0),
        jump_spread=np.zeros(0),
        log_death_rates=np.broadcast_to(log_rates(death_rates), (years, 2, AGES)),
        mortality_loadings=np.zeros((2, AGES, 0)),
        log_fertility_rates=np.broadcast_to(log_rates(fertility_rates), (years, AGES)),
        fertility_loadings=np.zeros((AGES, 0)),
        arrivals=np.zeros((years, 2, AGES)),
        departures=np.zeros((years, 2, AGES)),
        turnover=np.zeros((2, AGES)),
        mobility=np.zeros((2, AGES)),
        migration_loadings=np.zeros(0),
        volatility_loadings=np.zeros(0),
        tilt=np.zeros((2, AGES)),
        tilt_loadings=np.zeros(0),
        measures_fertility=False,
        life_expectancy_error=np.zeros(3),
    )

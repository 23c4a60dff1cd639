"""The constants of the calibrated model. They are the same for every area."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Assumptions:
    """Rates of change are per year, and those of fertility and mortality are on the log scale."""

    mortality_pace: float = 0.018
    """The decline of death rates at age 65 that every area tends to."""
    own_mortality_trend: float = 0.5
    """The weight of the area's own recent pace at the start."""
    mortality_trend_persistence: float = 0.93
    """The part of that difference which is left a year later."""
    mortality_pace_spread: float = 0.004
    """How far the long-run pace may lie from the central one."""
    mortality_shock: float = 0.025
    """The usual yearly change in the level of mortality, around its trend."""

    long_run_fertility: float = 1.65
    """The total fertility rate that every area tends to."""
    fertility_reversion: float = 0.06
    """The part of the distance to it that a year closes."""
    own_fertility_trend: float = 0.5
    """The weight of the last five years' trend."""
    fertility_trend_persistence: float = 0.8
    """The part of a trend that is left a year later: booms and busts run for several years."""
    fertility_trend_spread: float = 0.02
    """The usual size of such a trend."""
    fertility_shock: float = 0.025
    """The usual yearly change in total fertility, around its trend."""
    latest_mean_age_at_birth: float = 32.5
    """The mean age of mothers at which postponement ends."""
    postponement: float = 0.03
    """The part of the distance to it, five years at most, that a year closes."""

    migration_years: int = 10
    """The past years that give an area's mean, volatility and age pattern of migration."""
    common_migration: float = 0.001
    """The net migration per inhabitant that an area's mean is shrunk towards."""
    own_migration: float = 0.9
    """The weight of the area's own mean in the long run."""
    migration_persistence: float = 0.9
    """The part of a wave of migration that is left a year later."""
    migration_spread: float = 0.004
    """The usual size of such a wave, per inhabitant."""
    migration_level_spread: float = 0.001
    """How far the long-run rate may lie from the central one, however steady the past."""
    migration_tails: float = 0.4
    """The spread of a path's log volatility, which gives migration its heavy tails."""

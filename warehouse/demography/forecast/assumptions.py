"""The constants of the calibrated model. They are the same for every area."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Assumptions:
    """Mortality is in years of life expectancy, fertility on the log scale, and migration net and
    per inhabitant. Rates are per year. A pair holds for poorer areas and for richer ones."""

    poorer_and_richer: tuple[float, float] = (70, 74)
    """The life expectancies between which a pair's first value passes into its second."""

    mortality_trend_years: int = 15
    """The past years that give an area's own pace."""
    own_mortality_trend: float = 0.5
    """The weight of its lead on the usual pace, at the start."""
    mortality_trend_persistence: float = 0.88
    """The part of that lead which is left a year later."""
    mortality_lead_spread: float = 0.15
    """The usual size of such a lead."""
    mortality_shock: float = 0.25
    """The usual yearly change around the trend, where the transition's spread is one year."""
    mortality_spread: tuple[float, float] = (0.95, 0.58)
    """The part of the transition's spread that lasts. Crises make up the rest."""
    mortality_pace_share: float = 0.4
    """The part of that variance which comes from an unknown pace, and not from a random walk."""
    old_age_walk: float = 0.6
    """How far the old's rates stray from the young's, relative to that walk."""
    crisis_size: float = 1.1
    """The size of future crises, relative to the transition's spread."""
    crisis_persistence: float = 0.25
    """The part of a crisis that is left a year later."""
    crisis_stall: float = 0.5
    """The part of its usual progress that a year of crisis loses."""
    crisis_scar: float = 0.05
    """The part of the last year's fall that is expected to last."""
    crisis_doubt: float = 0.25
    """The spread of that part."""

    long_run_fertility: float = 1.5
    """The total fertility rate that an area under replacement tends to."""
    fertility_reversion: float = 0.06
    """The part of the distance to it that a year closes."""
    fertility_return: float = 0.05
    """The part of its distance from the central course that a path closes in a year."""
    fertility_trend_years: int = 4
    """The past years that give an area's own trend."""
    own_fertility_trend: float = 0.4
    """The weight of that trend."""
    fertility_trend_persistence: float = 0.8
    """The part of a trend that is left a year later: booms and busts run for several years."""
    fertility_trend_spread: float = 0.02
    """The usual size of such a trend."""
    fertility_shock: float = 0.025
    """The usual yearly change in total fertility, around its trend."""
    fertility_spread: float = 0.87
    """The part of the transition's spread that an area with the usual shocks gets."""
    latest_mean_age_at_birth: float = 32.5
    """The mean age of mothers at which postponement ends."""
    postponement: float = 0.03
    """The part of the distance to it, five years at most, that a year closes."""

    migration_years: int = 20
    """The past years that give an area's mean and volatility of migration."""
    common_migration: float = 0.0013
    """What every area gains in the long run, but for an exodus."""
    own_migration: float = 0.45
    """The weight of the area's own mean in the long run."""
    lasting_migration: float = 0.007
    """The most that its own mean adds to the long run."""
    lasting_wave: float = 0.008
    """The most by which the last year is taken to stand above or below the long run."""
    migration_persistence: float = 0.95
    """The part of that which is left a year later."""
    jumpy_migration: float = 0.005
    """The mean yearly change of the last years at which only half of it is believed."""
    migration_spread: float = 0.004
    """The usual size of a future wave."""
    wave_persistence: float = 0.85
    """The part of such a wave that is left a year later."""
    migration_level_spread: float = 0.0007
    """How far the long run may lie from the central one in a steady area of ten million."""
    own_level_spread: float = 0.33
    """The same for its waves and for what shrinking took from its mean, relative to their size."""
    unrest: tuple[float, float] = (1.8, 0.9)
    """A factor on both."""
    exodus: tuple[float, float] = (0.035, 0)
    """The size of a flight from war or collapse: one year in twenty starts about 0.4 times this."""
    migration_tails: float = 0.4
    """The spread of a path's log volatility, which gives migration its heavy tails."""
    migration_at_all_ages: tuple[float, float] = (0.4, 0)
    """The part of a wave that moves all ages alike."""
    migration_tilt: tuple[float, float] = (1, 0)
    """How unsure migration from age 45 is, relative to the long-run level."""
    own_tilt: float = 0.8
    """The same, relative to the past net rates from age 55, which are often errors of counting."""
    old_age_migration: tuple[float, float] = (0.4, 0.7)
    """The part of the past's rates from age 75 that is carried on. The rest is taken for error."""

    def at(self, pair: tuple[float, float], life_expectancy: float) -> float:
        poorer, richer = self.poorer_and_richer
        way = min(max((life_expectancy - poorer) / (richer - poorer), 0), 1)
        return pair[0] + way * (pair[1] - pair[0])

"""The central course of mortality, fertility and migration, and the scores around it."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from warehouse.demography import standards
from warehouse.demography.forecast.assumptions import Assumptions
from warehouse.demography.forecast.transition import SPREAD_HORIZON, Curve
from warehouse.demography.forecast.trends import (
    blend_spread,
    recent_slope,
    slope_error,
    yearly_spread,
)
from warehouse.demography.history import History
from warehouse.demography.life_table import AGES, FEMALE, MALE, Floats, life_expectancy
from warehouse.demography.migration import PastMigration, arrivals_and_departures, mobility
from warehouse.demography.recent_rates import RecentRates
from warehouse.demography.underlying import Underlying

_DECLINES = np.linspace(-2, 6, 33)
_TILT_KEEPS = 0.97
# No error of counting gives a cohort so high a net rate; a staff's retirement does.
_SURELY_MOVES = 0.1


class Score(IntEnum):
    MORTALITY = 0
    MORTALITY_PACE = 1
    MORTALITY_SEX_GAP = 2
    MORTALITY_THIS_YEAR = 3
    MORTALITY_OF_OLD = 4
    FERTILITY = 5
    FERTILITY_TREND = 6
    MIGRATION_WAVE = 7
    MIGRATION_LEVEL = 8
    MIGRATION_VOLATILITY = 9
    MIGRATION_TILT = 10


@dataclass(frozen=True)
class Dynamics:
    """The scores' transition and spreads, which each component fills in for its own scores."""

    transition: Floats
    start_spread: Floats
    shock_spread: Floats
    jump_spread: Floats

    def set(self, score: Score, keeps: float, start: float = 0, shock: float = 0) -> None:
        self.transition[score, score] = keeps
        self.start_spread[score], self.shock_spread[score] = start, shock


def _years_from_pooled(history: History, recent: RecentRates, years: int) -> Floats:
    """For each forecast year, the time since the middle of the years that the rates describe."""
    return len(history.deaths) - recent.pooled.mean() + np.arange(years)


def _expectancy_course(
    underlying: Underlying,
    recent: RecentRates,
    start: float,
    years: int,
    given: Assumptions,
    curve: Curve,
) -> Floats:
    is_calm = ~underlying.is_crisis
    known, series = underlying.years[is_calm], underlying.expectancy[is_calm]
    series = series + start - series[np.isin(known, recent.pooled)].mean()
    span = given.mortality_trend_years
    error = slope_error(known, underlying.noise[is_calm] + given.mortality_shock**2, span)
    trust = given.own_mortality_trend / (1 + (error / given.mortality_lead_spread) ** 2)
    lead = trust * curve.lead(known, series, span)

    # A crisis that is not over has held progress up, fades within years, and leaves a scar.
    stalled = given.crisis_stall * (underlying.years[-1] - known[-1])
    elapsed = _years_from_pooled(underlying.history, recent, years) - stalled
    course = curve.course(start, lead, given.mortality_trend_persistence, int(elapsed[-1]) + 1)
    since = len(underlying.history.deaths) - underlying.years[-1] + np.arange(years)
    left = given.crisis_scar + (1 - given.crisis_scar) * given.crisis_persistence**since
    return np.interp(elapsed, np.arange(len(course) + 1), [start, *course]) - underlying.fall * left


def mortality_course(
    underlying: Underlying,
    recent: RecentRates,
    years: int,
    given: Assumptions,
    curve: Curve,
    dynamics: Dynamics,
) -> tuple[Floats, Floats]:
    """Central log death rates and their loadings. Both sexes share one decline."""
    start = float(life_expectancy(recent.rates).mean())
    pattern = standards.mortality_decline(start)
    reached = life_expectancy(recent.rates * np.exp(-_DECLINES[:, None, None] * pattern)).mean(1)
    central = _expectancy_course(underlying, recent, start, years, given, curve)
    decline = np.interp(central, reached, _DECLINES)
    # Spreads are stated in years of life expectancy, and a score moves log death rates.
    per_year = 1 / max(np.interp(start + 2, reached, np.gradient(reached, _DECLINES)), 1)

    is_calm, usual = ~underlying.is_crisis, curve.spread_at(start)
    series = underlying.years[is_calm], underlying.expectancy[is_calm], underlying.noise[is_calm]
    common_shock = given.mortality_shock * np.sqrt(usual)
    shock = blend_spread(*yearly_spread(*series, common_shock), common_shock)
    spread = given.at(given.mortality_spread, start) * usual * per_year
    walk = spread * np.sqrt((1 - given.mortality_pace_share) / SPREAD_HORIZON)
    unseen = _years_from_pooled(underlying.history, recent, 1)[0] - 1
    chance = 1.5 / (recent.events + 1)
    doubt = given.crisis_doubt * underlying.fall * per_year
    dynamics.set(Score.MORTALITY, 1, np.sqrt(chance + unseen * walk**2 + doubt**2), walk)
    pace = spread * np.sqrt(given.mortality_pace_share) / SPREAD_HORIZON
    dynamics.set(Score.MORTALITY_PACE, 1, pace)
    dynamics.transition[Score.MORTALITY, Score.MORTALITY_PACE] = 1
    dynamics.set(Score.MORTALITY_SEX_GAP, 1, np.sqrt(chance), walk / 3)
    dynamics.set(Score.MORTALITY_OF_OLD, 1, shock=given.old_age_walk * walk)
    dynamics.set(
        Score.MORTALITY_THIS_YEAR,
        given.crisis_persistence,
        underlying.fall * per_year,
        shock * per_year / 2,
    )
    dynamics.jump_spread[Score.MORTALITY_THIS_YEAR] = given.crisis_size * usual * per_year

    loadings = np.zeros((2, AGES, len(Score)))
    loadings[..., Score.MORTALITY] = loadings[..., Score.MORTALITY_THIS_YEAR] = pattern
    loadings[FEMALE, :, Score.MORTALITY_SEX_GAP] = -pattern
    loadings[MALE, :, Score.MORTALITY_SEX_GAP] = pattern
    loadings[..., Score.MORTALITY_OF_OLD] = _old_against_young(recent.rates, pattern)
    return np.log(recent.rates) - decline[:, None, None] * pattern, loadings


def _old_against_young(rates: Floats, pattern: Floats) -> Floats:
    """A change of the old's log death rates, with that of the young which keeps life expectancy."""
    old = np.interp(standards.AGE, [45, 70, 110], [0, 1, 0.5])
    young = pattern * np.interp(standards.AGE, [45, 70], [1, 0])
    changed = rates * np.exp(0.01 * np.stack([0 * old, old, young])[:, None])
    same, with_old, with_young = life_expectancy(changed).mean(axis=1)
    return old - young * min((same - with_old) / (same - with_young), 2)


def _postponed(schedule: Floats, years_later: Floats) -> Floats:
    """The schedule, summing to one, tilted until its mean age is about so much later."""
    shares = schedule / schedule.sum()
    from_mean = standards.MID_AGE - shares @ standards.MID_AGE
    variance = max(shares @ from_mean**2, 16)
    tilted = shares * np.exp(years_later[:, None] * from_mean / variance)
    return tilted / tilted.sum(axis=1, keepdims=True)


def fertility_course(
    history: History,
    recent: RecentRates,
    years: int,
    given: Assumptions,
    curve: Curve,
    dynamics: Dynamics,
) -> Floats:
    """Central fertility rates: the pace of their level, a fading lead on it, and later births."""
    known, total = history.fertility_years, recent.rates.sum()
    births, women = (counts[known] for counts in history.fertility_counts)
    expected, observed = women * recent.rates, births.sum(axis=1) + 0.5
    level = np.log(total * observed / (expected.sum(axis=1) + 0.5))
    common = given.fertility_shock
    shock = blend_spread(*yearly_spread(known, level, 1 / observed, common), common)
    error = slope_error(known, 1 / observed, given.fertility_trend_years)
    trust = given.own_fertility_trend / (1 + (error / given.fertility_trend_spread) ** 2)
    # The trend comes on top of the usual pace: a decline that is under way gathers speed.
    lead = trust * recent_slope(known, level, given.fertility_trend_years)
    fading = given.fertility_trend_persistence
    # The first year has the last observed rates.
    central = np.exp([np.log(total), *curve.course(np.log(total), lead, fading, years - 1)])

    keeps = 1 - given.fertility_return
    trend = given.fertility_trend_spread
    scale = (
        given.fertility_spread * curve.spread_at(np.log(total)) / _fertility_deviation(keeps, given)
    )
    elapsed = _years_from_pooled(history, recent, years)
    start = np.sqrt(1 / (recent.events + 1) + (elapsed[0] - 1) * shock**2)
    dynamics.set(Score.FERTILITY, keeps, start, scale * shock)
    dynamics.set(
        Score.FERTILITY_TREND, fading, scale * trend, scale * trend * np.sqrt(1 - fading**2)
    )
    dynamics.transition[Score.FERTILITY, Score.FERTILITY_TREND] = 1

    # Births are put off only as the transition ends.
    is_after = float(np.interp(total, [2, 3], [1, 0]))
    room = max(given.latest_mean_age_at_birth - recent.rates @ standards.MID_AGE / total, 0)
    later = is_after * min(room, 5) * (1 - (1 - given.postponement) ** elapsed)
    return central[:, None] * _postponed(recent.rates, later)


def _fertility_deviation(keeps: float, given: Assumptions) -> float:
    """Of log fertility after SPREAD_HORIZON years, under the common shocks and trends."""
    ago = np.arange(SPREAD_HORIZON)
    weights = keeps**ago
    trends = given.fertility_trend_persistence ** np.abs(ago[:, None] - ago)
    variance = given.fertility_shock**2 * weights @ weights
    return float(np.sqrt(variance + given.fertility_trend_spread**2 * weights @ trends @ weights))


def _capped(value: float, cap: float) -> float:
    return float(cap * np.tanh(value / cap))


def net_migration_course(
    rates: Floats, inhabitants: float, chance: float, years: int, given: Assumptions
) -> tuple[Floats, float, float]:
    """The central rate in each year, the spread of its long-run level, and that of its waves.

    `rates` are those of past years, and `chance` is their variance from counting whole persons.
    """
    rates = rates[-given.migration_years :]
    rates = rates[np.isfinite(rates)]
    count, mean, lasting, wave = len(rates), 0.0, 0.0, 0.0
    own = max(float(rates.var(ddof=1)) - chance, 0) if count > 1 else 0.0
    swing = blend_spread(own, max(count - 1, 0), given.migration_spread, 3)
    if count:
        # A flight from war, or the return from it, says little about the long run.
        median = np.median(rates)
        reach = 3 * np.median(np.abs(rates - median)) + 0.002
        mean = float(rates.clip(median - reach, median + reach).mean())
        lasting = _capped(given.own_migration * count / (count + 1) * mean, given.lasting_migration)
        latest = mean + (rates[-1] - mean) * swing**2 / (swing**2 + chance)
        jumpiness = np.abs(np.diff(rates[-6:])).mean() if count > 1 else 0
        jumpiness = max(jumpiness - np.sqrt(chance), 0) / given.jumpy_migration
        wave = _capped(latest - lasting, given.lasting_wave) / (1 + jumpiness)
    fading = given.migration_persistence ** np.arange(1, years + 1)
    central = given.common_migration + lasting + wave * fading

    # Smaller places exchange more of their people, and a stormy past calms down only in part.
    smallness = (1e7 / max(inhabitants, 1e6)) ** 0.4 * max(1e6 / inhabitants, 1) ** 0.1
    waves = np.sqrt(given.migration_spread * swing)
    variance = (given.migration_level_spread * smallness) ** 2 + chance / (count + 1)
    variance += given.own_level_spread**2 * (waves**2 + (mean - lasting) ** 2)
    return central, float(np.sqrt(variance)), float(0.8 * waves)


def migration_course(
    history: History,
    past: PastMigration,
    expectancy: float,
    years: int,
    given: Assumptions,
    dynamics: Dynamics,
) -> dict[str, Floats]:
    """The process's migration arrays: the latest wave fades into a long-run level."""
    inhabitants = history.base_population.sum()
    # The part of the yearly rate's variance that the simulation draws person by person.
    chance = 2 * (past.turnover * past.age_shares).sum() / inhabitants
    central, level, waves = net_migration_course(past.all_rates, inhabitants, chance, years, given)
    level *= given.at(given.unrest, expectancy)
    keeps = given.wave_persistence
    dynamics.set(Score.MIGRATION_WAVE, keeps, 0.6 * waves, waves * np.sqrt(1 - keeps**2))
    dynamics.jump_spread[Score.MIGRATION_WAVE] = -given.at(given.exodus, expectancy)
    dynamics.set(Score.MIGRATION_LEVEL, 1, level)
    dynamics.set(Score.MIGRATION_VOLATILITY, 1, given.migration_tails)
    settled = past.age_shares * (standards.AGE >= 55)
    doubtful = np.where(np.abs(past.age_rates) < _SURELY_MOVES, past.age_rates, 0)
    past_tilt = (np.abs(doubtful) * settled).sum() / max(settled.sum(), 1e-9)
    tilt = np.hypot(given.at(given.migration_tilt, expectancy) * level, given.own_tilt * past_tilt)
    dynamics.set(Score.MIGRATION_TILT, _TILT_KEEPS, tilt, tilt * np.sqrt(1 - _TILT_KEEPS**2))

    age_rates = past.age_rates - doubtful * np.interp(
        standards.AGE, [50, 75], [0, 1 - given.at(given.old_age_migration, expectancy)]
    )
    shift = central - (age_rates * past.age_shares).sum()
    net_rates = age_rates + shift[:, None, None] * mobility(past.age_shares)
    arrivals, departures = arrivals_and_departures(net_rates, past.age_shares)
    shares, alike = (
        history.base_population / inhabitants,
        given.at(given.migration_at_all_ages, expectancy),
    )
    older, scores = np.interp(standards.AGE, [35, 55], [0, 1]), np.eye(len(Score))
    return {
        "arrivals": arrivals,
        "departures": departures,
        "turnover": past.turnover,
        "mobility": (1 - alike) * mobility(shares) + alike,
        "migration_loadings": scores[Score.MIGRATION_WAVE] + scores[Score.MIGRATION_LEVEL],
        "volatility_loadings": scores[Score.MIGRATION_VOLATILITY],
        "tilt": older - (older * shares).sum() * mobility(shares),
        "tilt_loadings": scores[Score.MIGRATION_TILT],
    }

"""Trayanov's model: splines over age, principal components, and an AR(1) for each score."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import block_diag

from warehouse.demography import standards
from warehouse.demography.forecast.process import NEVER, Process, fixed_rates
from warehouse.demography.history import History, InsufficientData, Note
from warehouse.demography.life_table import AGES, Floats
from warehouse.demography.splines import (
    FERTILE_AGES,
    fertility_spline,
    mortality_spline,
    smooth_rates,
)

COMPONENTS = 4
MIN_YEARS = 10
# With fewer events a year's curve is mostly noise, which the model would take for change.
MIN_EVENTS = 5
# A trending score can be estimated at 1 or more, and would then explode.
MAX_PERSISTENCE = 0.99


@dataclass(frozen=True)
class Components:
    """Log rates as a long-run curve plus loadings (age, component) times autoregressive scores."""

    mean: Floats
    loadings: Floats
    years: NDArray[np.intp]  # places in the history
    scores: Floats  # (year, component)
    persistence: Floats
    shock_spread: Floats

    def central(self, steps: NDArray[np.int64]) -> Floats:
        """The expected log rates so many years after the last observed one."""
        return self.mean + self.expected_scores(steps) @ self.loadings.T

    def expected_scores(self, steps: NDArray[np.int64]) -> Floats:
        return self.scores[-1] * self.persistence ** steps[:, None]

    def spread_after(self, years: int) -> Floats:
        decay = self.persistence ** (2 * np.arange(years)[:, None])
        return self.shock_spread * np.sqrt(decay.sum(axis=0))


class Autoregression(NamedTuple):
    """For each score: the level it tends to, the part of a departure that lasts, and its shocks."""

    level: Floats
    persistence: Floats
    shock_spread: Floats


Estimator = Callable[[Floats, NDArray[np.bool_]], Autoregression]


def least_squares(scores: Floats, follows: NDArray[np.bool_]) -> Autoregression:
    """Regress each score on last year's. The intercept lets a trend, as of mortality, go on."""
    before, after = scores[:-1][follows], scores[1:][follows]
    centred = before - before.mean(axis=0)
    persistence = (centred * after).sum(axis=0) / np.maximum((centred**2).sum(axis=0), 1e-12)
    persistence = persistence.clip(-MAX_PERSISTENCE, MAX_PERSISTENCE)
    rest = after - persistence * before
    level = rest.mean(axis=0) / (1 - persistence)
    return Autoregression(level, persistence, rest.std(axis=0, ddof=2))


def yule_walker(scores: Floats, follows: NDArray[np.bool_]) -> Autoregression:
    """Keep the history's mean and variance, for what swings as fertility does."""
    level = scores.mean(axis=0)
    centred = scores - level
    lagged = (centred[:-1] * centred[1:])[follows].mean(axis=0)
    variance = centred.var(axis=0, ddof=1)
    persistence = (lagged / np.maximum(variance, 1e-12)).clip(-MAX_PERSISTENCE, MAX_PERSISTENCE)
    return Autoregression(level, persistence, np.sqrt(variance * (1 - persistence**2)))


def principal_components(
    curves: Floats, years: NDArray[np.intp], estimate: Estimator
) -> Components:
    """Decompose log rates shaped (year, age), and fit each score on consecutive years."""
    mean = curves.mean(axis=0)
    directions = np.linalg.svd(curves - mean, full_matrices=False)[0][:, :COMPONENTS]
    # The sign of a component is arbitrary; fixing it keeps a seed's figures from flipping.
    scores = directions * np.where(directions[-1] < 0, -1, 1)
    loadings = (curves - mean).T @ scores
    level, persistence, spread = estimate(scores, np.diff(years) == 1)
    return Components(mean + loadings @ level, loadings, years, scores - level, persistence, spread)


def _usable_years(
    history: History, known: NDArray[np.intp], events: Floats, what: str
) -> NDArray[np.intp]:
    years = known[events[known] >= MIN_EVENTS]
    if np.count_nonzero(np.diff(years) == 1) < MIN_YEARS - 1 or not history.is_recent(years):
        raise InsufficientData(
            f"it needs {MIN_YEARS} consecutive years, ending near {history.base_year}, "
            f"with at least {MIN_EVENTS} {what} in each"
        )
    return years


def fit_components(history: History) -> tuple[Components, Components, Components]:
    """Of women's mortality, men's mortality and fertility."""
    history.require_population_and_deaths()
    deaths, exposure = history.mortality_counts
    births, women = (counts[:, FERTILE_AGES] for counts in history.fertility_counts)
    death_years = _usable_years(
        history, history.mortality_years, deaths.sum(axis=2).min(axis=1), "deaths of each sex"
    )
    birth_years = _usable_years(
        history, history.fertility_years, births.sum(axis=1), "births by age of mother"
    )
    deaths, exposure = deaths[death_years], exposure[death_years]
    female, male = (
        principal_components(
            smooth_rates(deaths[:, sex], exposure[:, sex], mortality_spline(), standard).log_rates,
            death_years,
            least_squares,
        )
        for sex, standard in enumerate(standards.DEATH_RATES)
    )
    schedule = standards.fertility_schedule()[FERTILE_AGES]
    curves = smooth_rates(births[birth_years], women[birth_years], fertility_spline(), schedule)
    return female, male, principal_components(curves.log_rates, birth_years, yule_walker)


def fit_classic(history: History, years: int) -> tuple[Process, list[Note]]:
    """The process for so many years from the base year on. It has no migration."""
    female, male, fertility = parts = fit_components(history)
    gaps = [history.years_since(part.years) for part in parts]
    central = [part.central(gap + np.arange(years)) for part, gap in zip(parts, gaps, strict=True)]
    log_fertility_rates = np.full((years, AGES), NEVER)
    log_fertility_rates[:, FERTILE_AGES] = central[2]
    by_mother = np.zeros((AGES, COMPONENTS))
    by_mother[FERTILE_AGES] = fertility.loadings
    loadings = block_diag(female.loadings, male.loadings, by_mother).reshape(3, AGES, -1)

    closed = fixed_rates(
        history.base_population, np.exp(female.mean), np.zeros(AGES), history.girl_share(), years
    )
    process = closed._replace(
        transition=np.diag(np.concatenate([part.persistence for part in parts])),
        start_spread=np.concatenate(
            [part.spread_after(gap - 1) for part, gap in zip(parts, gaps, strict=True)]
        ),
        shock_spread=np.concatenate([part.shock_spread for part in parts]),
        jump_spread=np.zeros(3 * COMPONENTS),
        log_death_rates=np.stack(central[:2], axis=1),
        mortality_loadings=loadings[:2],
        log_fertility_rates=log_fertility_rates,
        fertility_loadings=loadings[2],
        migration_loadings=np.zeros(3 * COMPONENTS),
        volatility_loadings=np.zeros(3 * COMPONENTS),
        tilt=np.zeros((2, AGES)),
        tilt_loadings=np.zeros(3 * COMPONENTS),
    )
    return process, [
        Note(
            "info",
            "forecast_without_migration",
            "it leaves out migration, so its intervals are too narrow",
        )
    ]

"""A smoothing spline and two parametric laws, fitted to many curves of deaths at once.

Every fit maximises a Poisson likelihood, and a law's hazard is taken at mid-age.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from warehouse.demography import standards
from warehouse.demography.life_table import Floats
from warehouse.demography.splines import mortality_spline, smooth_rates

# Above 99, rates level off as no law here does, and the counts are thin.
FITTED_AGES = 100
ADULT_AGES = slice(30, FITTED_AGES)
MID_AGE = standards.MID_AGE[:FITTED_AGES]
MIN_DEATHS_PER_PARAMETER = 10
MAX_ITERATIONS = 100


@dataclass(frozen=True)
class Law:
    """`hazard` maps log parameters (curve, parameter) to rates and their gradient."""

    parameters: tuple[str, ...]
    ages: slice
    hazard: Callable[[Floats, Floats], tuple[Floats, Floats]]
    start: Callable[[Floats], Floats]
    lowest: tuple[float, ...]
    highest: tuple[float, ...]


@dataclass(frozen=True)
class LawFit:
    """One row per curve, NaN where there were too few deaths to try."""

    names: tuple[str, ...]
    parameters: Floats
    rmse: Floats
    all_ages_rmse: Floats
    converged: NDArray[np.bool_]
    rates: Floats  # (curve, age), NaN at the ages that the law is not fitted to


def _senescence(logs: Floats, age: Floats) -> list[Floats]:
    """The last two parameters' term, and its derivative by the log slope."""
    slope = np.exp(logs[:, -1:])
    term = np.exp(logs[:, -2:-1] + slope * age)
    return [term, term * slope * age]


def _gompertz_makeham(logs: Floats, age: Floats) -> tuple[Floats, Floats]:
    senescence = _senescence(logs, age)
    background = np.broadcast_to(np.exp(logs[:, :1]), senescence[0].shape)
    return background + senescence[0], np.stack([background, *senescence], axis=1)


def _thiele(logs: Floats, age: Floats) -> tuple[Floats, Floats]:
    decline, centre, width = (np.exp(logs[:, [column]]) for column in (1, 3, 4))
    distance = (age - centre) / width
    # Floored, since arithmetic on numbers near underflow is very slow.
    childhood = np.exp(np.maximum(logs[:, :1] - decline * age, -60))
    hump = np.exp(np.maximum(logs[:, 2:3] - distance**2 / 2, -60))
    senescence = _senescence(logs, age)
    gradient = [childhood, -childhood * decline * age]
    gradient += [hump, hump * distance * centre / width, hump * distance**2, *senescence]
    return childhood + hump + senescence[0], np.stack(gradient, axis=1)


def _senescence_start(smooth: Floats) -> list[Floats]:
    slope = (np.log(smooth[:, 85] / smooth[:, 60]) / 25).clip(0.03, 0.2)
    return [smooth[:, 75] * np.exp(-slope * MID_AGE[75]), slope]


def _gompertz_makeham_start(smooth: Floats) -> Floats:
    return np.column_stack([smooth[:, 30] / 2, *_senescence_start(smooth)])


def _thiele_start(smooth: Floats) -> Floats:
    decline = (np.log(smooth[:, 0] / smooth[:, 2]) / 2).clip(0.3, 3)
    ones = np.ones(len(smooth))
    childhood = [smooth[:, 0] * np.exp(decline / 2), decline]
    hump = [smooth[:, 22] / 2, 24 * ones, 10 * ones]
    return np.column_stack([*childhood, *hump, *_senescence_start(smooth)])


LAWS = {
    # background + senescence_level * exp(senescence_slope * x)
    "gompertz_makeham": Law(
        ("background", "senescence_level", "senescence_slope"),
        ADULT_AGES,
        _gompertz_makeham,
        _gompertz_makeham_start,
        lowest=(1e-9, 1e-12, 0.005),
        highest=(1, 1, 0.4),
    ),
    # Thiele's law of 1871: childhood_level * exp(-childhood_decline * x)
    # + hump_level * exp(-((x - hump_age) / hump_width)^2 / 2) + the same senescence
    "three_part": Law(
        (
            *("childhood_level", "childhood_decline", "hump_level", "hump_age", "hump_width"),
            *("senescence_level", "senescence_slope"),
        ),
        slice(0, FITTED_AGES),
        _thiele,
        _thiele_start,
        lowest=(1e-9, 0.05, 1e-9, 10, 1, 1e-12, 0.005),
        highest=(10, 8, 1, 60, 50, 1, 0.4),
    ),
}


def _maximise(
    law: Law, deaths: Floats, exposure: Floats, start: Floats
) -> tuple[Floats, NDArray[np.bool_]]:
    """Fisher scoring with Levenberg's damping, within the law's bounds. Returns log parameters."""
    deaths, exposure, age = deaths[:, law.ages], exposure[:, law.ages], MID_AGE[law.ages]
    lowest, highest = np.log(law.lowest), np.log(law.highest)
    identity = np.eye(len(lowest))

    def assess(logs: Floats, curves: NDArray[np.intp]) -> tuple[Floats, Floats, Floats]:
        rate, gradient = law.hazard(logs, age)
        died, lived = deaths[curves], exposure[curves]
        likelihood = (died * np.log(rate) - lived * rate).sum(axis=1)
        score = (gradient @ (died / rate - lived)[..., None])[..., 0]
        return likelihood, score, (gradient * (lived / rate)[:, None]) @ gradient.transpose(0, 2, 1)

    logs = np.log(start).clip(lowest, highest)
    moving = np.arange(len(logs))
    likelihood, score, information = assess(logs, moving)
    damping = np.ones(len(logs))
    for _ in range(MAX_ITERATIONS):
        here, slope = logs[moving], score[moving]
        free = ~(((here <= lowest) & (slope < 0)) | ((here >= highest) & (slope > 0)))
        curvature = information[moving] * (free[:, :, None] & free[:, None, :])
        slope = (slope * free)[..., None]
        # A full step that promises under a thousandth of a unit of likelihood is not worth taking.
        promise = (slope * np.linalg.solve(curvature + 0.01 * identity, slope)).sum(axis=(1, 2))
        goes_on = promise > 2e-3
        moving = moving[goes_on]
        if not moving.size:
            break
        damped = curvature[goes_on] + damping[moving, None, None] * identity
        step = np.linalg.solve(damped, slope[goes_on])[..., 0]
        step /= np.maximum(np.abs(step).max(axis=1, keepdims=True), 1)
        trial = (logs[moving] + step).clip(lowest, highest)
        outcome = assess(trial, moving)
        better = outcome[0] > likelihood[moving]
        for kept, tried in zip(
            (logs, likelihood, score, information), (trial, *outcome), strict=True
        ):
            kept[moving[better]] = tried[better]
        damping[moving] = np.maximum(damping[moving] * np.where(better, 1 / 3, 8), 0.01)
    converged = np.ones(len(logs), dtype=bool)
    converged[moving] = False
    return logs, converged


def _log_error(deaths: Floats, exposure: Floats, rates: Floats) -> Floats:
    """The root mean square of log(observed / fitted rate), each age weighted by its deaths."""
    ratio = np.divide(deaths, exposure * rates, out=np.ones_like(deaths), where=deaths > 0)
    return np.sqrt((deaths * np.log(ratio) ** 2).sum(axis=1) / deaths.sum(axis=1))


def fit_mortality_laws(deaths: Floats, exposure: Floats) -> dict[str, LawFit]:
    """Fit `spline` and each of LAWS to curves shaped (curve, age), with NaN for unknown ages."""
    deaths, exposure = deaths[:, :FITTED_AGES], exposure[:, :FITTED_AGES]
    known = np.isfinite(deaths) & (exposure > 0)
    deaths, exposure = np.where(known, deaths, 0), np.where(known, exposure, 0)
    adult_deaths = deaths[:, ADULT_AGES].sum(axis=1)

    def report(
        names: tuple[str, ...],
        tried: NDArray[np.bool_],
        values: Floats,
        rates: Floats,
        done: NDArray,
        ages: slice = slice(None),
    ) -> LawFit:
        counts = (deaths[tried], exposure[tried], rates)
        table = np.full((len(deaths), len(names) + 3), np.nan)
        errors = [_log_error(*(array[:, ADULT_AGES] for array in counts)), _log_error(*counts)]
        table[tried] = np.column_stack([values, *errors, done])
        fitted = np.full(deaths.shape, np.nan)
        fitted[tried, ages] = rates[:, ages]
        return LawFit(names, table[:, :-3], table[:, -3], table[:, -2], table[:, -1] == 1, fitted)

    smoothed = adult_deaths >= 3 * MIN_DEATHS_PER_PARAMETER
    standard = standards.DEATH_RATES.mean(axis=0)[:FITTED_AGES]
    fit = smooth_rates(
        deaths[smoothed], exposure[smoothed], mortality_spline(FITTED_AGES), standard
    )
    smooth = np.full_like(deaths, np.nan)
    smooth[smoothed] = np.exp(fit.log_rates)
    # Coefficients mean nothing without the basis, so the spline is told by points on its curve.
    shown = [0, 1, *range(5, FITTED_AGES, 5), FITTED_AGES - 1]
    names = tuple(f"rate_at_{age}" for age in shown)
    rates = smooth[smoothed]
    fits = {"spline": report(names, smoothed, rates[:, shown], rates, fit.converged)}

    for name, law in LAWS.items():
        tried = adult_deaths >= MIN_DEATHS_PER_PARAMETER * len(law.parameters)
        logs, converged = _maximise(law, deaths[tried], exposure[tried], law.start(smooth[tried]))
        rates = law.hazard(logs, MID_AGE)[0]
        fits[name] = report(law.parameters, tried, np.exp(logs), rates, converged, law.ages)
    return fits

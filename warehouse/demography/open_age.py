"""Deaths of an open age group into Lexis triangles, as in the HMD Methods Protocol v6."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

AGES_FITTED = 20
AGES_SEARCHED = 25


def fill_trough(deaths: Floats) -> Floats:
    """One schedule's deaths at the last ages, with a dip left by small cohorts bridged.

    A dip is an outlying fall from one age to the next, and an outlying rise at most seven ages on.
    """
    changes = np.diff(deaths)
    second = np.diff(np.eye(len(changes)), 2, axis=0)
    residuals = changes - np.linalg.solve(np.eye(len(changes)) + 200 * second.T @ second, changes)
    fall, rise = int(changes.argmin()), int(changes.argmax())
    threshold = 1.8 * residuals.std(ddof=1)
    if not 0 < rise - fall <= 7 or min(-residuals[fall], residuals[rise]) <= threshold:
        fall, rise = int(residuals.argmin()), int(residuals.argmax())
    if not 0 < rise - fall <= 7 or min(-residuals[fall], residuals[rise]) <= threshold:
        return deaths
    end = min(rise + 2, len(deaths) - 1)
    filled = deaths.copy()
    filled[fall : end + 1] = np.linspace(deaths[fall], deaths[end], end + 1 - fall)
    return filled if (np.abs(filled - deaths) >= 0.1 * filled).any() else deaths


def _log_survival(parameters: Floats, years: Floats) -> Floats:
    """ln S(z) = (ln(1 + a) - ln(1 + a e^(bz))) / b, for parameters (ln a, ln b)."""
    log_level, slope = parameters[:, :1], np.exp(parameters[:, 1:])
    return np.asarray(
        (np.logaddexp(0, log_level) - np.logaddexp(0, log_level + slope * years)) / slope
    )


def _fit_survival(observed: Floats) -> Floats:
    """Least squares on ln S by Gauss-Newton, each schedule by itself."""
    years = np.arange(observed.shape[1], dtype=float)
    parameters = np.tile(np.log([0.04, 0.11]), (len(observed), 1))
    for _ in range(40):
        fitted = _log_survival(parameters, years)
        nudged = [_log_survival(parameters + nudge, years) for nudge in 1e-6 * np.eye(2)]
        slopes = (np.stack(nudged, axis=1) - fitted[:, None]) / 1e-6
        normal = slopes @ slopes.transpose(0, 2, 1) + 1e-9 * np.eye(2)
        step = np.linalg.solve(normal, slopes @ (observed - fitted)[..., None])[..., 0]
        parameters += step / np.maximum(2 * np.abs(step).max(axis=1, keepdims=True), 1)
        parameters[:, 1] = parameters[:, 1].clip(np.log(0.01), 0)
    return parameters


def split_open_deaths(
    deaths_below: Floats,
    open_deaths: Floats,
    open_age: int,
    starts_at_upper: NDArray[np.bool_] | bool = False,
    cohort_sizes: Floats | float = 1.0,
) -> Floats:
    """The open group's deaths by triangle: lower and upper of the open age, and so on to 130.

    `deaths_below` is shaped (schedules, at least 20 single ages just below the open age).
    `cohort_sizes` weighs each triangle by its cohort's size against its neighbours'.
    """
    filled = np.array([fill_trough(schedule) for schedule in deaths_below])[:, -AGES_FITTED:]
    at_and_above = np.column_stack([filled, open_deaths])[:, ::-1].cumsum(axis=1)[:, ::-1]
    parameters = _fit_survival(np.log(at_and_above / at_and_above[:, :1]))
    half_years = AGES_FITTED + np.arange(2 * (131 - open_age) + 1) / 2
    log_survival = _log_survival(parameters, half_years)
    weights = -np.diff(np.exp(log_survival - log_survival[:, :1]), axis=1)
    weights[:, 0] *= ~np.asarray(starts_at_upper)
    deaths = open_deaths[:, None] * weights / weights.sum(axis=1, keepdims=True)
    # Fractions of a death far out would keep cohorts alive for ever.
    kept = deaths >= np.minimum(0.25, deaths.max(axis=1, keepdims=True))
    weights = weights * kept * cohort_sizes
    return np.asarray(open_deaths[:, None] * weights / weights.sum(axis=1, keepdims=True))

"""Kannisto's logistic curve for death rates from age 80, as in the HMD Methods Protocol v6."""

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit

Floats = NDArray[np.float64]

AGES = range(80, 111)
_YEARS_PAST_80 = np.arange(len(AGES)) + 0.5

# Below this many deaths the data alone can give a flat curve, and so a life without end. Such a
# fit is drawn towards round figures of low-mortality countries, with these standard deviations.
FEW_DEATHS = 50
_TYPICAL = np.array([np.log(0.055), 0.115])
_SPREAD = np.array([0.5, 0.015])


def kannisto_rates(level: Floats, slope: Floats) -> Floats:
    """a e^(bz) / (1 + a e^(bz)) at z = age + 0.5 - 80, shaped (schedules, ages 80 to 110)."""
    return np.asarray(expit(np.log(level)[:, None] + slope[:, None] * _YEARS_PAST_80))


def fit_kannisto(deaths: Floats, exposure: Floats) -> tuple[Floats, Floats]:
    """Level a and slope b that maximise the Poisson likelihood, for all schedules at once.

    Both arguments are shaped (schedules, ages 80 to 110); ages with NaN are left out.
    """
    usable = np.isfinite(deaths) & (exposure > 0)
    deaths, exposure = np.where(usable, deaths, 0), np.where(usable, exposure, 0)
    parameters = _maximise(deaths, exposure, deaths.sum(axis=1) < FEW_DEATHS)
    # Enough deaths, but at too few ages or too erratic to show the rise.
    flat = (parameters[:, 1] <= 0.01) | (usable.sum(axis=1) < 3) | (np.abs(parameters[:, 0]) > 10)
    parameters[flat] = _maximise(deaths[flat], exposure[flat], np.ones(flat.sum(), bool))
    return np.exp(parameters[:, 0]), np.maximum(parameters[:, 1], 0)


def _maximise(deaths: Floats, exposure: Floats, is_guided: NDArray[np.bool_]) -> Floats:
    """Fisher scoring on (ln a, b). Each schedule stops by itself, whatever its company."""
    precision = np.where(is_guided[:, None], _SPREAD**-2, 1e-9)
    parameters = np.tile(_TYPICAL, (len(deaths), 1))
    powers = _YEARS_PAST_80 ** np.arange(3)[:, None, None]
    moving = np.arange(len(deaths))
    for _ in range(200):
        if not len(moving):
            break
        now, prior = parameters[moving], precision[moving]
        rates = kannisto_rates(np.exp(now[:, 0]), now[:, 1])
        expected = exposure[moving] * rates
        score = (powers[:2] * (deaths[moving] - expected) * (1 - rates)).sum(axis=2).T
        weight = (powers * expected * (1 - rates) ** 2).sum(axis=2).T
        information = weight[:, [[0, 1], [1, 2]]] + (prior + 1e-9 * weight[:, :1])[
            ..., None
        ] * np.eye(2)
        step = np.linalg.solve(information, (score - prior * (now - _TYPICAL))[..., None])[..., 0]
        size = np.abs(step * [1, 20]).max(axis=1)
        parameters[moving] += step / np.maximum(size, 1)[:, None]
        moving = moving[size > 1e-10]
    return parameters


def female_weights(female_exposure: Floats, male_exposure: Floats) -> Floats:
    """Women's smoothed share of the exposure at ages 80 to 110.

    Its logit is a quadratic in age, by least squares weighted with the exposure. With fewer than
    four ages that hold both sexes it is their overall share.
    """
    women, men = np.nan_to_num(female_exposure), np.nan_to_num(male_exposure)
    usable = (women > 0) & (men > 0)
    logit = np.log(np.where(usable, women, 1) / np.where(usable, men, 1))
    design = np.vander(_YEARS_PAST_80 / 10, 3)
    weighted = design.T * ((women + men) * usable)[:, None, :]
    overall = (women.sum(axis=1) + 0.5) / (women.sum(axis=1) + men.sum(axis=1) + 1)
    weights = np.repeat(overall[:, None], len(AGES), axis=1)
    fits = usable.sum(axis=1) >= 4
    terms = np.linalg.solve(weighted[fits] @ design, weighted[fits] @ logit[fits, :, None])
    weights[fits] = expit(design @ terms)[..., 0]
    return weights

"""Age groups into single ages, by the penalised composite link model.

Rizzi, Gampe and Eilers (2015), American Journal of Epidemiology 182(2). A group's count is Poisson
around the sum over its ages of `guide` times a smooth factor. The guide carries what is known
beforehand, such as the persons at risk or the size of each cohort at birth.
"""

import numpy as np
from numpy.typing import NDArray

from warehouse.demography.splines import cubic_basis

Floats = NDArray[np.float64]

KNOT_SPACING = 2.5
PENALTY = 30.0
ITERATIONS = 60
SCHEDULES_AT_ONCE = 2000


def standard_death_rates(ages: NDArray[np.integer]) -> Floats:
    """A round-figure schedule with a life expectancy of about 75. Only its shape is used."""
    senescent = 0.07 * np.exp(0.11 * (ages + 0.5 - 80))
    childhood = np.where(ages == 0, 0.012, 0.0012 * np.exp(-0.45 * ages))
    return np.asarray(childhood + 0.0002 + senescent / (1 + senescent))


def standard_survival(ages: NDArray[np.integer]) -> Floats:
    """The share alive at the middle of each age under `standard_death_rates`."""
    rates = standard_death_rates(np.arange(ages.max() + 1))
    return np.asarray(np.exp(rates / 2 - rates.cumsum())[ages])


def standard_fertility(ages: NDArray[np.integer]) -> Floats:
    """A curve that rises through the teens and dies away by 50. Only its shape is used."""
    middle = ages + 0.5
    return np.asarray(1 / (1 + np.exp((17.5 - middle) / 0.9)) / (1 + np.exp((middle - 42) / 1.5)))


def cohort_waves(births: Floats) -> Floats:
    """Each cohort's size against its neighbours', from births shaped (schedules, cohorts).

    Unknown cohorts get 1. The trend is left out: deaths and migration have changed it since.
    """
    logs = np.log(np.where(births > 0, births, np.nan))
    offsets = np.arange(-4, 5)
    padded = np.pad(logs, ((0, 0), (4, 4)), constant_values=np.nan)
    windows = np.lib.stride_tricks.sliding_window_view(padded, len(offsets), axis=1)
    # Only pairs of neighbours, one on each side, so that a trend does not read as a wave.
    paired = np.isfinite(windows + windows[..., ::-1]) * (5 - np.abs(offsets))
    trend = (np.nan_to_num(windows) * paired).sum(axis=-1) / np.maximum(paired.sum(axis=-1), 1)
    return np.asarray(np.exp(np.nan_to_num(logs - trend)))


def _fit(counts: Floats, membership: Floats, guide: Floats, penalty: float) -> Floats:
    """Expected counts by age, for schedules that share their groups. Fisher scoring."""
    ages = guide.shape[1]
    basis = cubic_basis(np.arange(ages) + 0.5, max(round(ages / KNOT_SPACING), 1), (0, ages))
    differences = np.diff(np.eye(basis.shape[1]), 2, axis=0)
    roughness = penalty * differences.T @ differences + 1e-6 * np.eye(basis.shape[1])
    guide = guide * (counts.sum(axis=1) / (guide * membership.sum(axis=0)).sum(axis=1))[:, None]
    # Each product is taken schedule by schedule, so that none depends on its company.
    coefficients = np.zeros((len(counts), basis.shape[1], 1))
    moving = np.arange(len(counts))
    for _ in range(ITERATIONS):
        by_age = guide[moving, :, None] * np.exp(basis @ coefficients[moving])
        expected = membership @ by_age + 1e-9
        slopes = membership @ (by_age * basis)
        weighted = (slopes / expected).transpose(0, 2, 1)
        gradient = weighted @ (counts[moving, :, None] - expected)
        step = np.linalg.solve(
            weighted @ slopes + roughness, gradient - roughness @ coefficients[moving]
        )
        size = np.abs(step).max(axis=(1, 2))
        coefficients[moving] += step / np.maximum(size / 2, 1)[:, None, None]
        moving = moving[size > 1e-3]
        if not len(moving):
            break
    return np.asarray(guide * np.exp(np.clip((basis @ coefficients)[..., 0], -200, 200)))


def shares_within_groups(
    counts: Floats, widths: Floats, guide: Floats, penalty: float = PENALTY
) -> Floats:
    """Each age's share of its group, so that every group keeps its total.

    All are shaped (schedules, ages). A group's count and width stand on its first age, with NaN
    elsewhere; `guide` is positive. Ages in no group, or in a group of unknown count, get NaN.
    """
    guide = np.broadcast_to(guide, counts.shape)
    layouts = np.where(np.isnan(counts), 0, np.nan_to_num(widths)).astype(np.int16)
    shares = np.full(counts.shape, np.nan)
    alike: dict[bytes, list[int]] = {}
    for schedule in np.flatnonzero(np.nansum(counts, axis=1) > 0):
        alike.setdefault(layouts[schedule].tobytes(), []).append(int(schedule))
    for schedules in alike.values():
        starts = np.flatnonzero(layouts[schedules[0]])
        ends = np.minimum(starts + layouts[schedules[0], starts], counts.shape[1])
        ages = np.arange(starts[0], ends.max())
        membership = ((ages >= starts[:, None]) & (ages < ends[:, None])).astype(float)
        for first in range(0, len(schedules), SCHEDULES_AT_ONCE):
            rows = np.array(schedules[first : first + SCHEDULES_AT_ONCE])[:, None]
            fitted = _fit(counts[rows, starts], membership, guide[rows, ages], penalty)
            totals = (membership.T @ (membership @ fitted[..., None]))[..., 0]
            shares[rows, ages] = fitted / np.where(totals > 0, totals, np.nan)
    return shares


def population_shares(counts: Floats, widths: Floats, births: Floats) -> Floats:
    """Ages 0 to 110. `births` is the size at birth of the cohort at each age, NaN if unknown."""
    survival = standard_survival(np.arange(counts.shape[1]))
    return shares_within_groups(counts, widths, survival * cohort_waves(births))


def _at_risk(persons: Floats, otherwise: Floats | float) -> Floats:
    """Persons at risk where any are known. An empty age keeps a trace, for events among nobody."""
    is_known = np.nansum(persons, axis=1, keepdims=True) > 0
    typical = np.nansum(persons, axis=1, keepdims=True) / persons.shape[1]
    filled = np.where(np.isnan(persons), typical * otherwise, persons + 1e-3 * otherwise)
    return np.where(is_known, filled, otherwise)


def death_shares(counts: Floats, widths: Floats, population: Floats) -> Floats:
    """Ages 0 to 110. `population` is the year's mean by age, NaN if unknown."""
    ages = np.arange(counts.shape[1])
    guide = _at_risk(population, standard_survival(ages)) * standard_death_rates(ages)
    return shares_within_groups(counts, widths, guide)


def birth_shares(amounts: Floats, widths: Floats, women: Floats, ages: range) -> Floats:
    """`amounts` are births, or sums of rates, for which `women` is NaN."""
    guide = _at_risk(women, 1.0) * standard_fertility(np.array(ages))
    # Rates say nothing of their precision, so they weigh as a country's births would.
    are_rates = (np.nansum(amounts, axis=1) < 10) & np.isnan(women).all(axis=1)
    return shares_within_groups(amounts * np.where(are_rates, 5e4, 1)[:, None], widths, guide)

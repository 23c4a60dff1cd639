"""What a year's rates would lead to if they lasted. Every function takes many years at once.

Ages are on the last axis. `maternity` is the net maternity function: a newborn girl's expected
daughters at each age, L(x) f(x) times the share of girls. They are born at mid-age.
"""

from dataclasses import dataclass

import numpy as np

from warehouse.demography.life_table import FEMALE, MALE, Floats, survivors_and_person_years

MAX_ITERATIONS = 100


def _mid_ages(by_age: Floats) -> Floats:
    return np.arange(by_age.shape[-1]) + 0.5


def _net_shares(maternity: Floats) -> Floats:
    """Maternity scaled to one daughter; NaN where there is none."""
    total = maternity.sum(axis=-1, keepdims=True)
    return maternity / np.where(total > 0, total, np.nan)


def malthusian_parameter(maternity: Floats) -> Floats:
    """Lotka's root: the yearly growth rate at which discounted daughters sum to 1.

    The log of that sum is convex and nearly straight, so Newton's method needs a few steps.
    """
    ages = _mid_ages(maternity)
    rate = 0 * _net_shares(maternity).sum(axis=-1)
    for _ in range(MAX_ITERATIONS):
        discounted = maternity * np.exp(-rate[..., None] * ages)
        total = discounted.sum(axis=-1)
        step = np.log(total) * total / (discounted * ages).sum(axis=-1)
        rate = rate + step
        if not (np.abs(step) > 1e-14).any():
            break
    return rate


def generation_length(maternity: Floats, growth_rate: Floats) -> Floats:
    """The years in which the stable population grows by the net reproduction rate."""
    mean_age = (_net_shares(maternity) * _mid_ages(maternity)).sum(axis=-1)
    with np.errstate(divide="ignore", invalid="ignore"):
        length = np.log(maternity.sum(axis=-1)) / growth_rate
    return np.where(np.abs(growth_rate) > 1e-9, length, mean_age)


def momentum(
    population: Floats, person_years: Floats, maternity: Floats, girl_share: Floats
) -> Floats:
    """The final population over today's, if fertility moved to replacement at once.

    Preston and Guillot's formula, on `population` and `person_years` shaped (..., sex, age).
    """
    replacement = _net_shares(maternity)
    still_to_bear = np.cumsum(replacement[..., ::-1], axis=-1)[..., ::-1] - replacement / 2
    lived = person_years[..., FEMALE, :]
    daughters = population[..., FEMALE, :] * still_to_bear / np.where(lived > 0, lived, np.inf)
    girls = daughters.sum(axis=-1) / (replacement * _mid_ages(maternity)).sum(axis=-1)
    expectancy = person_years.sum(axis=-1)
    with np.errstate(divide="ignore", invalid="ignore"):
        per_girl = expectancy[..., FEMALE] + expectancy[..., MALE] * (1 - girl_share) / girl_share
        return girls * per_girl / population.sum(axis=(-2, -1))


def extinction_probability(survivors: Floats, daughter_probability: Floats) -> Floats:
    """The chance that a newborn girl's line of daughters dies out: the least s with f(s) = s.

    A woman who reaches an age has one daughter in it with `daughter_probability`, or none.
    `survivors` is l(x) for one newborn. Newton's method rises from 0 to the least root, because
    the generating function f is convex.
    """
    mean = (survivors * daughter_probability).sum(axis=-1)
    result = np.where(np.isnan(mean), np.nan, 1.0)
    grows = mean > 1
    chance, reached = daughter_probability[grows], survivors[grows]
    dying = -np.diff(reached, axis=-1, append=0)
    root = np.zeros((len(chance), 1))
    for _ in range(MAX_ITERATIONS):
        factors = np.maximum(1 - chance * (1 - root), 1e-150)
        terms = dying * np.cumprod(factors, axis=-1)
        slope = (terms * np.cumsum(chance / factors, axis=-1)).sum(axis=-1, keepdims=True)
        step = (terms.sum(axis=-1, keepdims=True) - root) / np.maximum(1 - slope, 1e-12)
        root = np.minimum(root + np.maximum(step, 0), 1)
        if not (step > 1e-12).any():
            break
    result[grows] = root[:, 0]
    return result


@dataclass(frozen=True)
class Reproduction:
    """One value per year; NaN where an input is unknown or nobody is born."""

    gross_reproduction_rate: Floats
    net_reproduction_rate: Floats
    malthusian_parameter: Floats
    generation_length: Floats
    momentum: Floats
    extinction_probability: Floats


def reproduction(
    fertility_rate: Floats,
    birth_probability: Floats,
    girl_share: Floats,
    death_rate: Floats,
    population: Floats,
) -> Reproduction:
    """All measures, from fertility (year, age) and the rest (year, sex, age)."""
    with np.errstate(divide="ignore", invalid="ignore"):
        survivors, person_years = survivors_and_person_years(death_rate)
    girls = girl_share[:, None]
    # Survival past the last birth does not matter, and may be unknown.
    fertile = np.cumsum(fertility_rate[:, ::-1] != 0, axis=1)[:, ::-1] > 0
    maternity = np.where(fertile, person_years[:, FEMALE], 0) * fertility_rate * girls
    net = maternity.sum(axis=1)
    growth = malthusian_parameter(maternity)
    reaching = np.where(fertile, survivors[:, FEMALE], 0)
    extinction = extinction_probability(reaching, birth_probability * girls)
    return Reproduction(
        gross_reproduction_rate=fertility_rate.sum(axis=1) * girl_share,
        net_reproduction_rate=net,
        malthusian_parameter=growth,
        generation_length=generation_length(maternity, growth),
        momentum=momentum(population, person_years, maternity, girl_share),
        extinction_probability=np.where(net <= 1, 1, extinction),
    )

"""The cohort-component projection: a Leslie matrix that may change each year, plus migration."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from warehouse.demography.life_table import FEMALE, Floats

# Takes the year's start population and gives net migrants by sex and the age reached at its end.
Migration = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Projection:
    """One entry per year. Deaths and migrants go by sex and the age reached at the year's end."""

    population: Floats  # (year, sex, age), on 1 January
    next_population: Floats  # the same, a year later
    births: Floats  # (year, sex)
    births_by_mother: Floats  # (year, age)
    deaths: Floats  # (year, sex, age)
    net_migration: Floats  # (year, sex, age)
    missing_emigrants: Floats  # (year,): those who were to leave, but were not there


def cohorts_by_age_reached(population: Floats) -> Floats:
    """Move everyone up one age. The last age is open, and the first is left empty."""
    cohorts = np.zeros_like(population)
    cohorts[..., 1:] = population[..., :-1]
    cohorts[..., -1] += population[..., -1]
    return cohorts


def project(
    population: Floats,
    survival_ratios: Floats,
    fertility_rates: Floats,
    girl_share: float,
    migration: Migration | None = None,
) -> Projection:
    """Carry a population shaped (sex, age) through each year of the rates, at O(ages) a year.

    `survival_ratios` (year, sex, age) go by the age reached, so the first is the newborn's.
    Births are `fertility_rates` (year, age) times the mean of the year's first and last number
    of women. Migrants move at the year's end, and no cohort loses more people than it has.
    """
    sexes = np.array([girl_share, 1 - girl_share])
    years = []
    for surviving, fertility in zip(survival_ratios, fertility_rates, strict=True):
        planned = migration(population) if migration else np.zeros_like(population)
        cohorts = cohorts_by_age_reached(population)
        women = np.maximum(cohorts[FEMALE] * surviving[FEMALE] + planned[FEMALE], 0)
        by_mother = fertility * (population[FEMALE] + women) / 2
        births = by_mother.sum() * sexes
        cohorts[:, 0] = births
        alive = cohorts * surviving
        moved = np.maximum(planned, -alive)
        following, missing = alive + moved, (moved - planned).sum()
        years.append((population, following, births, by_mother, cohorts - alive, moved, missing))
        population = following
    return Projection(*(np.array(column) for column in zip(*years, strict=True)))


def potential_movers(population: Floats) -> Floats:
    """Each cohort by the age that it will reach; last year's infants stand in for the newborn."""
    cohorts = cohorts_by_age_reached(population)
    cohorts[..., 0] = population[..., 0]
    return cohorts

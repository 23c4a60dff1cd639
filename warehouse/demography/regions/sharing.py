"""The cohort-component projection of parts within their parent's.

Each part lives a year at its own rates. Its deaths, births and survivors are then scaled, cell by
cell, so that the parts' add up to the parent's. What the last scaling adds counts as migration.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np

from warehouse.demography.life_table import FEMALE, Floats, survival_ratios
from warehouse.demography.projection import Projection, cohorts_by_age_reached

# From the parts' survivors, by the age reached, to their net moves among each other.
Moves = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Course:
    """A projection with the rates that it ran on."""

    projected: Projection
    death_rates: Floats  # (year, sex, age)
    fertility_rates: Floats  # (year, age)


@dataclass(frozen=True)
class Newcomers:
    """Persons by part, year, sex and age reached, who come on top of a part's other migration."""

    persons: Floats
    are_in_parent: bool  # the parent has them too; otherwise the other parts give them up


def _ratio(wanted: Floats, present: Floats) -> Floats:
    return np.divide(wanted, present, out=np.ones_like(present), where=present > 0)


def share_out(total: Floats, claims: Floats, fallback: Floats) -> Floats:
    """`total` in proportion to the parts' `claims`; to `fallback` in a cell without any."""
    claims = np.where(claims.sum(axis=0) > 0, claims, fallback)
    return claims * _ratio(total, claims.sum(axis=0))


def _deaths(total: Floats, cohorts: Floats, surviving: Floats) -> Floats:
    """Where scaling would take more than a cohort has, its siblings' survivors make it up."""
    deaths = np.minimum(share_out(total, cohorts * (1 - surviving), cohorts), cohorts)
    alive = cohorts - deaths
    return deaths + share_out(np.maximum(total - deaths.sum(axis=0), 0), alive, alive)


def _settle(
    total: Floats, claims: Floats, sizes: Floats, extra: Floats, is_in_total: bool
) -> Floats:
    """The parts' next populations, which add up to `total`."""
    if not extra.any():
        return share_out(total, claims, sizes)
    wanted = extra.sum(axis=0)
    if is_in_total:
        granted = np.minimum(wanted, total)
        return share_out(total - granted, claims, sizes) + extra * _ratio(granted, wanted)
    settled = share_out(total, claims, sizes)
    gains = extra.any(axis=tuple(range(1, extra.ndim)), keepdims=True)
    givers = settled * (~gains | gains.all())
    granted = np.minimum(wanted, givers.sum(axis=0))
    settled += extra * _ratio(granted, wanted) - share_out(granted, givers, givers)
    return np.maximum(settled, 0)


def project_parts(
    parent: Projection,
    populations: Floats,
    rates: Callable[[int], tuple[Floats, Floats]],
    moves: Moves | None = None,
    newcomers: Newcomers | None = None,
) -> list[Course]:
    """Each part's course. `populations` (part, sex, age) are first scaled to the parent's.

    `rates(year)` gives the parts' death rates (part, sex, age) and fertility rates (part, age).
    They come back scaled as the events were.
    """
    sizes = populations.sum(axis=(1, 2), keepdims=True)
    population = share_out(parent.population[0], populations, sizes)
    is_in_parent = newcomers is not None and newcomers.are_in_parent
    columns: list[Floats] = []
    for year, total in enumerate(parent.next_population):
        death_rates, fertility = rates(year)
        surviving, cohorts = survival_ratios(death_rates), cohorts_by_age_reached(population)
        extra = newcomers.persons[:, year] if newcomers else np.zeros_like(population)

        # Births need the year's last women, so a first round takes the infants for the newborn.
        mothers = population[..., 0]
        for _ in range(2):
            births = cohorts[..., 0] = share_out(parent.births[year], mothers, sizes[..., 0])
            deaths = _deaths(parent.deaths[year], cohorts, surviving)
            alive = np.maximum(cohorts - deaths, 0)
            claims = np.maximum(alive + moves(alive), 0) if moves else alive
            following = _settle(total, claims, sizes, extra, is_in_parent)
            women = (population + following)[:, FEMALE] / 2
            by_mother = share_out(parent.births_by_mother[year], fertility * women, women)
            mothers = by_mother.sum(axis=1, keepdims=True) * np.ones(2)

        moved = np.where(np.abs(following - alive) > 1e-12 * total, following - alive, 0)
        # An age's deaths are those of the two cohorts that pass through it.
        by_age = [
            dead + np.concatenate([dead[..., 1:], dead[..., -1:]], axis=-1)
            for dead in (parent.deaths[year], (cohorts * (1 - surviving)).sum(axis=0))
        ]
        scaling = np.where(by_age[0] > 0, _ratio(*by_age), 1)
        fertility = fertility * _ratio(by_mother.sum(axis=0), (fertility * women).sum(axis=0))
        figures = [population, following, births, by_mother, deaths, moved, np.zeros(len(sizes))]
        figures += [death_rates * scaling, fertility]
        columns = columns or [np.empty((len(parent.births), *each.shape)) for each in figures]
        for column, figure in zip(columns, figures, strict=True):
            column[year] = figure
        population = following
    count = len(fields(Projection))
    own = ([column[:, part] for column in columns] for part in range(len(sizes)))
    return [Course(Projection(*arrays[:count]), *arrays[count:]) for arrays in own]

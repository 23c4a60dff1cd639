"""A part's forecast: the top area's shocks and its own, about its share of the top's mean."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import block_diag

from warehouse.demography.forecast.figures import AGE_BANDS, INDICATORS
from warehouse.demography.forecast.process import STATISTICS, Process, log_rates
from warehouse.demography.forecast.simulation import Forecast
from warehouse.demography.life_table import FEMALE, Floats, life_expectancy_error, survival_ratios
from warehouse.demography.migration import RECENT_YEARS
from warehouse.demography.projection import Projection, cohorts_by_age_reached
from warehouse.demography.regions.sharing import Course, project_parts, share_out
from warehouse.demography.regions.siblings import Siblings
from warehouse.demography.standards import AGE

MEAN = STATISTICS.index("mean")
# Arrivals at the ages of study, who leave again in their late twenties.
STUDENTS = np.exp(-0.5 * ((AGE - 20) / 1.5) ** 2) - 0.6 * np.exp(-0.5 * ((AGE - 27) / 2.5) ** 2)
# A smaller count keeps its simulated quantiles, which are whole persons.
FEWEST_SCALED = 50


@dataclass(frozen=True)
class OwnRisks:
    """How far a part strays from its course, whatever the top area does. All are per year."""

    migration_level: float = 0.002
    """Its lasting lead in net migration per inhabitant, at a million inhabitants."""
    of_lead: float = 0.3
    """The part of its past lead on its siblings that is in doubt, on top of that."""
    wave_persistence: float = 0.7
    """The part of a wave of its own that is left a year later. Its past gives their size."""
    ages: float = 0.005
    """Its net migration of the old, per person, against as many of the young."""
    students: float = 3.0
    """How many times as much that changes its intake of students."""
    mortality: float = 0.01
    fertility: float = 0.012
    """The steps of their log levels."""


def mean_course(process: Process, forecast: Forecast) -> Course:
    """The mean of the paths as a projection. Migration is what births and deaths leave open."""
    population = forecast.population[:, :, :2, MEAN].swapaxes(1, 2)
    born, died = (forecast.indicator(name)[:, MEAN] for name in ("births", "deaths"))
    death_rates, fertility = np.exp(process.log_death_rates), np.exp(process.log_fertility_rates)
    births = np.outer(born, [process.girl_share, 1 - process.girl_share])
    cohorts = cohorts_by_age_reached(population)
    cohorts[..., 0] = births
    deaths = cohorts * (1 - survival_ratios(death_rates))
    deaths *= (died / np.maximum(deaths.sum(axis=(1, 2)), 1e-9))[:, None, None]
    alive = np.maximum(cohorts - deaths, 0)
    # The paths end on the last year's 1 January, so its migrants are shared out by the schedule.
    moved = forecast.indicator("net_migration")[-1, MEAN]
    movers = alive[-1] * process.mobility
    last = np.maximum(alive[-1] + moved * movers / max(movers.sum(), 1e-9), 0)
    following = np.concatenate([population[1:], last[None]])
    by_mother = (fertility * (population + following)[:, FEMALE]).T
    by_mother = share_out(born, by_mother, by_mother).T
    projected = Projection(
        population, following, births, by_mother, cohorts - alive, following - alive, 0 * born
    )
    return Course(projected, death_rates, fertility)


def central_courses(parent: Course, siblings: Siblings) -> list[Course]:
    return project_parts(
        parent.projected,
        siblings.populations,
        lambda year: (
            parent.death_rates[year] * siblings.death_ratios,
            parent.fertility_rates[year] * siblings.fertility_ratios,
        ),
        siblings.expected_moves,
    )


def _own_scores(siblings: Siblings, place: int, risks: OwnRisks) -> Floats:
    """What is kept, and the spreads of start and shocks: level, wave, ages, deaths, births."""
    size = max(siblings.populations[place].sum(), 1)
    leads, past = siblings.migration_leads[place, -RECENT_YEARS:], siblings.pasts[place]
    leads = leads[np.isfinite(leads)]
    chance = 2 * (past.turnover * past.age_shares).sum() / size
    usual = risks.migration_level * (1e6 / size) ** 0.1
    lead = leads.mean() if leads.size else 0.0
    waves = np.sqrt(
        (max(((leads - lead) ** 2).sum() - chance * leads.size, 0) + 3 * usual**2)
        / (leads.size + 3)
    )
    level = np.sqrt(usual**2 + (risks.of_lead * lead) ** 2 + (waves**2 + chance) / (leads.size + 1))
    keeps = risks.wave_persistence
    deaths, births = (errors[place] for errors in siblings.level_errors)
    return np.array(
        [
            [1, level, 0],
            [keeps, waves, waves * np.sqrt(1 - keeps**2)],
            [0.97, risks.ages, risks.ages * np.sqrt(1 - 0.97**2)],
            [0.97, deaths, risks.mortality],
            [0.97, births, risks.fertility],
        ]
    ).T


def part_process(
    top: Process, course: Course, siblings: Siblings, place: int, risks: OwnRisks | None = None
) -> Process:
    """The top's scores with five of the part's own, about the part's central course."""
    risks = risks or OwnRisks()
    keeps, start, shock = _own_scores(siblings, place, risks)
    level, wave, ages, deaths, births = np.eye(len(keeps))

    def extended(loadings: Floats, own: Floats) -> Floats:
        own = np.broadcast_to(own, (*loadings.shape[:-1], len(keeps)))
        return np.concatenate([loadings, own], axis=-1)

    projected = course.projected
    alive = projected.next_population - projected.net_migration
    least = np.divide(-projected.net_migration, alive, out=np.zeros_like(alive), where=alive > 0)
    departures = np.maximum(siblings.leaving[place], least).clip(max=1)
    inhabitants = np.maximum(projected.population.sum(axis=(1, 2), keepdims=True), 1e-9)
    errors = life_expectancy_error(course.death_rates[0], projected.population[0])
    return top._replace(
        population=projected.population[0],
        transition=block_diag(top.transition, np.diag(keeps)),
        start_spread=np.append(top.start_spread, start),
        shock_spread=np.append(top.shock_spread, shock),
        jump_spread=np.append(top.jump_spread, 0 * shock),
        log_death_rates=log_rates(course.death_rates),
        mortality_loadings=extended(top.mortality_loadings, deaths),
        log_fertility_rates=log_rates(course.fertility_rates),
        fertility_loadings=extended(top.fertility_loadings, births),
        arrivals=np.maximum(projected.net_migration + departures * alive, 0) / inhabitants,
        departures=departures,
        turnover=np.maximum(siblings.pasts[place].turnover - departures[0], 0),
        migration_loadings=extended(top.migration_loadings, level + wave),
        volatility_loadings=extended(top.volatility_loadings, 0 * level),
        tilt=top.tilt - risks.students * STUDENTS,
        tilt_loadings=extended(top.tilt_loadings, ages),
        life_expectancy_error=np.append(errors, np.hypot(*errors) / 2),
    )


def _scale(summary: Floats, wanted: Floats) -> None:
    mean = summary[..., MEAN]
    summary *= np.where(mean > FEWEST_SCALED, wanted / np.maximum(mean, 1), 1)[..., None]
    summary[..., MEAN] = wanted


def centre(forecast: Forecast, projected: Projection) -> None:
    """Give the simulated counts the means of the course, so that the parts' means add up."""
    both = projected.population.sum(axis=1)
    if len(forecast.population):
        by_sex = projected.population.swapaxes(1, 2)
        _scale(forecast.population, np.concatenate([by_sex, both[..., None]], axis=-1))
    bands = np.add.reduceat(both, 5 * np.arange(len(AGE_BANDS)), axis=1)
    _scale(forecast.indicators[:, INDICATORS.index(AGE_BANDS[0]) :], bands)
    _scale(forecast.indicator("population"), both.sum(axis=1))
    _scale(forecast.indicator("births"), projected.births.sum(axis=1))
    _scale(forecast.indicator("deaths"), projected.deaths.sum(axis=(1, 2)))
    moved = forecast.indicator("net_migration")
    moved += (projected.net_migration.sum(axis=(1, 2)) - moved[:, MEAN])[:, None]

"""One area's scenarios, projected and laid out as the rows of int_projected_years."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from warehouse.bridge.histories import NOTE_FIELDS, long_rows, note_rows
from warehouse.demography import variants
from warehouse.demography.history import History, Note
from warehouse.demography.life_table import (
    AGES,
    SEXES,
    Floats,
    life_expectancy,
    survival_ratios,
)
from warehouse.demography.projection import Migration, project
from warehouse.demography.regions.sharing import Course
from warehouse.demography.standards import MOBILITY
from warehouse.demography.variants import StartRates
from warehouse.scenarios import MigrationByAge, Scenario, SharedMigration, Target, ages_of

FIGURES = (
    *("population", "next_population", "death_rate", "fertility_rate"),
    *("births", "births_by_mother", "cohort_deaths", "net_migration"),
)
SCHEMA = pa.schema(
    [
        ("area", pa.string()),
        ("scenario", pa.string()),
        ("year", pa.int32()),
        ("sex", pa.string()),
        ("age", pa.int32()),
        *((name, pa.float64()) for name in FIGURES),
        *NOTE_FIELDS,
    ]
)


def _way(target: Target, years: range, start_year: int, what: str, notes: list[Note]) -> Floats:
    target_year = target.year_from(years[0])
    if target_year < years[0]:
        message = f"the year of its {what} target, {target_year}, is past, so it applies at once"
        notes.append(Note("warning", "target_past", message))
        return np.ones(len(years))
    return variants.progress(np.array(years), start_year, target_year)


def _fertility(scenario: Scenario, start: StartRates, years: range, notes: list[Note]) -> Floats:
    rates, goal = start.fertility_rates, scenario.total_fertility_rate
    if goal is None:
        return np.tile(rates, (len(years), 1))
    total = goal.target if goal.factor is None else goal.factor * rates.sum()
    way = _way(goal, years, start.fertility_year, "fertility", notes)
    return variants.fertility_towards(rates, total or 0.0, way)


def _mortality(scenario: Scenario, start: StartRates, years: range, notes: list[Note]) -> Floats:
    rates, goal = start.death_rates, scenario.life_expectancy
    if goal is None:
        return np.tile(rates, (len(years), 1, 1))
    present = life_expectancy(rates)
    wanted = np.array([goal.female, goal.male]) if goal.gain is None else present + goal.gain
    way = _way(goal, years, start.death_year, "life expectancy", notes)
    by_year = variants.mortality_towards(rates, wanted, way)
    if np.abs(life_expectancy(by_year[-1]) - present - way[-1] * (wanted - present)).max() > 0.001:
        notes.append(
            Note(
                "warning",
                "target_missed",
                "its life expectancy target is out of reach, and is missed",
            )
        )
    return by_year


def _migration(scenario: Scenario, history: History, notes: list[Note]) -> Migration | None:
    assumed = scenario.net_migration
    if isinstance(assumed, MigrationByAge):
        migrants = np.zeros((len(SEXES), AGES))
        for sex, groups in enumerate((assumed.female, assumed.male)):
            for label, persons in groups.items():
                migrants[sex, ages_of(label)] = persons / len(ages_of(label))
        return lambda _population: migrants
    if isinstance(assumed, float):
        return variants.total_migration(assumed)
    if isinstance(assumed, SharedMigration):
        return variants.total_migration(assumed.total)
    if assumed == "none":
        return None
    recent, doubts = variants.recent_migration(history)
    notes += doubts
    return recent


def assumed_rates(
    scenario: Scenario, start: StartRates, years: range, notes: list[Note]
) -> tuple[Floats, Floats]:
    """Each year's death rates and fertility rates."""
    fertility = _fertility(scenario, start, years, notes)
    return _mortality(scenario, start, years, notes), fertility


def new_dwellers(scenario: Scenario, area: str, years: range, notes: list[Note]) -> Floats:
    """By year, sex and age: as many each year, at the ages of the standard schedule of moving."""
    own = scenario.parts.get(area)
    if not (own and own.new_dwellers):
        return np.zeros((len(years), len(SEXES), AGES))
    way = np.zeros(len(years))
    if (count := own.new_dwellers.year_from(years[0]) - years[0]) > 0:
        way[:count] = 1 / count
    else:
        message = "its new dwellers were due by the base year, so none are added"
        notes.append(Note("warning", "target_past", message))
    pattern = np.tile(MOBILITY / MOBILITY.sum() / 2, (2, 1))
    return np.multiply.outer(own.new_dwellers.persons * way, pattern)


def own_course(
    area: str,
    history: History,
    start: StartRates,
    scenario: Scenario,
    years: range,
    notes: list[Note],
) -> Course:
    """The projection of an area that answers to no parent."""
    death_rates, fertility = assumed_rates(scenario.of_area(area), start, years, notes)
    migration = _migration(scenario, history, notes)
    newcomers = iter(new_dwellers(scenario, area, years, notes))
    projected = project(
        history.base_population,
        survival_ratios(death_rates),
        fertility,
        start.girl_share,
        lambda population: next(newcomers) + (migration(population) if migration else 0),
    )
    # A rate of leaving that outruns a dwindling cohort breaks no promise; a stated number does.
    if scenario.net_migration != "recent" and (short := projected.missing_emigrants > 0.01).any():
        message = f"from {years[short.argmax()]}, fewer leave than it says, as some ages run empty"
        notes.append(Note("warning", "emigrants_lacking", message))
    return Course(projected, death_rates, fertility)


def course_rows(
    area: str, name: str, course: Course, years: range, notes: list[Note]
) -> Iterator[pa.Table]:
    """The base year and those after it, each with its 1 January and its events."""
    projected, women_only = course.projected, np.array([1, np.nan])[:, None]
    yield long_rows(
        SCHEMA,
        {"area": area, "scenario": name},
        {"year": years, "sex": SEXES, "age": range(AGES)},
        {
            "population": projected.population,
            "next_population": projected.next_population,
            "death_rate": course.death_rates,
            "fertility_rate": course.fertility_rates[:, None] * women_only,
            "births": np.where(np.arange(AGES) == 0, projected.births[..., None], np.nan),
            "births_by_mother": projected.births_by_mother[:, None] * women_only,
            "cohort_deaths": projected.deaths,
            "net_migration": projected.net_migration,
        },
    )
    yield note_rows(SCHEMA, {"area": area, "year": years[0]}, f"Scenario {name}", notes)

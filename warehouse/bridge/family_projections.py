"""A family's scenarios: the top first, then each level within the one above."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa

from warehouse.bridge.families import Family, lineage
from warehouse.bridge.histories import note_rows
from warehouse.bridge.projections import (
    SCHEMA,
    assumed_rates,
    course_rows,
    new_dwellers,
    own_course,
)
from warehouse.demography import variants
from warehouse.demography.history import History, InsufficientData, Note
from warehouse.demography.life_table import Floats
from warehouse.demography.regions.sharing import Course, Moves, Newcomers, project_parts
from warehouse.demography.regions.siblings import Siblings
from warehouse.demography.variants import StartRates
from warehouse.scenarios import Scenario, SharedMigration
from warehouse.settings import Settings


def _moves(scenario: Scenario, siblings: Siblings) -> Moves | None:
    if scenario.net_migration == "recent":
        return siblings.recent_moves
    if scenario.net_migration == "none" or not siblings.multiregional:
        return None
    return siblings.multiregional.net_moves


def notes_on_part(part: History, parent: str, base: Floats) -> list[Note]:
    """`base` is its population once scaled."""
    message = f"it lies within that of {parent}, whose rates it borrows from"
    if abs(gap := base.sum() - part.base_population.sum()) >= 0.5:
        message += f"; its base is scaled by {gap:+,.0f} persons, so that the parts add up"
    notes = [Note("info", "within_parent", message)]
    for what, known in (("deaths", part.mortality_years), ("births", part.fertility_years)):
        if not part.is_recent(known):
            message = f"it has no recent {what} by age, so the rates of {parent} stand in"
            notes.append(Note("warning", "parents_rates", message))
    return notes


@dataclass
class _Projector:
    family: Family
    years: range
    starts: dict[str, StartRates | None] = field(default_factory=dict)
    noted: set[str] = field(default_factory=set)

    def _notes(self, area: str, subject: str, notes: list[Note]) -> pa.Table:
        return note_rows(SCHEMA, {"area": area, "year": self.years[0]}, subject, notes)

    def _wanted_line(self, scenario: Scenario, area: str) -> list[str]:
        """The area and those above it, up to the highest that the scenario is for."""
        line = lineage(area, self.family.parents) if scenario.takes_in_parts else [area]
        while line and scenario.areas is not None and line[-1] not in scenario.areas:
            line.pop()
        return line

    def _with_own_share(self, scenario: Scenario, area: str) -> Scenario:
        """A part that is projected apart takes of a shared total as it has of the people."""
        if not isinstance(scenario.net_migration, SharedMigration):
            return scenario
        bases = self.family.bases
        line = [bases[up] for up in self._wanted_line(scenario, area) if up in bases]
        sizes = [size for base in line if (size := base.history.base_population.sum()) > 0]
        total = scenario.net_migration.total * sizes[0] / sizes[-1]
        return scenario.model_copy(update={"net_migration": SharedMigration(total=total)})

    def alone(self, name: str, scenario: Scenario, area: str) -> Iterator[pa.Table]:
        history, is_wanted = self.family.bases[area].history, self._wanted_line(scenario, area)
        if is_wanted and area not in self.starts:
            try:
                start = self.starts[area] = variants.start_rates(history)
                yield self._notes(area, "Projection", start.notes)
            except InsufficientData as lack:
                self.starts[area] = None
                note = Note("warning", "no_projection", str(lack))
                yield self._notes(area, "No projection", [note])
        if is_wanted and (own_start := self.starts[area]):
            # To hold the last year's rates is to hold them as they were, whatever that year was.
            if scenario.model_copy(update={"areas": None, "parts": {}}) == Scenario():
                own_start = variants.start_rates(history, keeps_crisis=True)
            notes: list[Note] = []
            own = self._with_own_share(scenario, area)
            course = own_course(area, history, own_start, own, self.years, notes)
            yield from course_rows(area, name, course, self.years, notes)
            yield from self._parts(name, scenario, area, course, own_start, is_top=True)
        else:
            for part in self.family.parts.get(area, []):
                yield from self.alone(name, scenario, part)

    def _newcomers(self, scenario: Scenario, parts: list[str], is_top: bool) -> Newcomers | None:
        """Each part's own, and those of the areas within it."""
        persons: dict[str, Floats] = {}
        for area in scenario.parts:
            line = [area]
            while area in self.family.parts.get(parent := self.family.parents.get(area, ""), []):
                line.append(area := parent)
            for part in set(line) & set(parts):
                persons[part] = persons.get(part, 0) + new_dwellers(
                    scenario, line[0], self.years, []
                )
        if not persons:
            return None
        none = 0 * next(iter(persons.values()))
        return Newcomers(np.array([persons.get(part, none) for part in parts]), not is_top)

    def _parts(
        self,
        name: str,
        scenario: Scenario,
        parent: str,
        course: Course,
        start: StartRates,
        is_top: bool = False,
    ) -> Iterator[pa.Table]:
        parts = self.family.parts.get(parent, [])
        is_joint = parts and all(self._wanted_line(scenario, part) for part in parts)
        if not is_joint or scenario.is_alike_everywhere:
            for part in parts:
                yield from self.alone(name, scenario, part)
            return
        siblings = self.family.siblings[parent]
        starts = [
            replace(
                start,
                death_rates=start.death_rates * deaths,
                fertility_rates=start.fertility_rates * births,
            )
            for deaths, births in zip(siblings.death_ratios, siblings.fertility_ratios, strict=True)
        ]
        notes: list[list[Note]] = [[] for _ in parts]
        rates = [
            assumed_rates(scenario.of_area(part), own_start, self.years, own_notes)
            for part, own_start, own_notes in zip(parts, starts, notes, strict=True)
        ]
        courses = project_parts(
            course.projected,
            siblings.populations,
            lambda year: (
                np.array([deaths[year] for deaths, _ in rates]),
                np.array([births[year] for _, births in rates]),
            ),
            _moves(scenario, siblings),
            self._newcomers(scenario, parts, is_top),
        )
        for place, (part, own) in enumerate(zip(parts, courses, strict=True)):
            if part not in self.noted:
                self.noted.add(part)
                base = own.projected.population[0]
                yield self._notes(
                    part, "Projection", notes_on_part(siblings.parts[place], parent, base)
                )
            new_dwellers(scenario, part, self.years, notes[place])
            if scenario.net_migration == "recent":
                notes[place] += siblings.pasts[place].notes
            yield from course_rows(part, name, own, self.years, notes[place])
            yield from self._parts(name, scenario, part, own, starts[place])


def projection_rows(family: Family, settings: Settings) -> Iterator[pa.Table]:
    base_year = next(iter(family.bases.values())).history.base_year
    projector = _Projector(family, range(base_year, base_year + settings.forecast.horizon + 1))
    for area, note in family.notes.items():
        yield note_rows(SCHEMA, {"area": area, "year": base_year}, "Projection", [note])
    for name, scenario in settings.scenarios.items():
        for area in family.tops():
            yield from projector.alone(name, scenario, area)

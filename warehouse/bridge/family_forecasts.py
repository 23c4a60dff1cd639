"""What each area of a family is to be simulated from: the top first, then the levels within it."""

import zlib
from collections.abc import Iterator

from warehouse.bridge.families import Family
from warehouse.bridge.family_projections import notes_on_part
from warehouse.bridge.forecasts import Placed, Task
from warehouse.demography.forecast.calibrated import fit_calibrated, notes_on_testing
from warehouse.demography.forecast.process import Process
from warehouse.demography.history import InsufficientData
from warehouse.demography.regions.sharing import Course
from warehouse.settings import Settings


def _within(family: Family, parent: str, top: Process, course: Course, seed: int) -> Iterator[Task]:
    from warehouse.demography.regions.forecast import central_courses, part_process

    if parent not in family.parts:
        return
    siblings = family.siblings[parent]
    courses = central_courses(course, siblings)
    for place, (part, own) in enumerate(zip(family.parts[parent], courses, strict=True)):
        history, past = siblings.parts[place], siblings.pasts[place]
        notes = notes_on_part(history, parent, own.projected.population[0]) + past.notes
        notes += notes_on_testing(history, past, len(own.death_rates))
        process = part_process(top, own, siblings, place)
        own_seed = seed ^ zlib.crc32(part.encode())
        yield Task(family.bases[part], Placed(process, notes, own_seed, own.projected))
        yield from _within(family, part, top, own, seed)


def _from_top(family: Family, area: str, settings: Settings) -> Iterator[Task]:
    base, wanted = family.bases[area], settings.forecast
    yield Task(base, notes=[family.notes[area]] if area in family.notes else [])
    if area not in family.parts:
        return
    # Numba takes half a second to import, which a build without simulation should not pay.
    from warehouse.demography.forecast.simulation import simulate
    from warehouse.demography.regions.forecast import mean_course

    try:
        top = None
        if "calibrated" in wanted.models:
            top, _ = fit_calibrated(base.history, wanted.horizon + 1)
    except InsufficientData:
        pass  # The area's own task says so.
    if top is None:
        for part in family.parts[area]:
            yield from _from_top(family, part, settings)
    else:
        # The same seed gives the same paths as the top's own task.
        course = mean_course(top, simulate(top, wanted.paths, wanted.seed))
        yield from _within(family, area, top, course, wanted.seed)


def forecast_tasks(family: Family, settings: Settings) -> Iterator[Task]:
    for area in family.tops():
        yield from _from_top(family, area, settings)

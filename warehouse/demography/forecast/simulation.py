"""Run a process: all paths advance, are summarised, and only their latest years are kept."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np

from warehouse.demography.forecast.draws import LANES
from warehouse.demography.forecast.figures import AGE_BANDS, INDICATORS
from warehouse.demography.forecast.kernel import advance
from warehouse.demography.forecast.process import SOURCES, STATISTICS, Process
from warehouse.demography.forecast.quantiles import summarise_ages, summarise_figures
from warehouse.demography.life_table import AGES, Floats

# First and last age at work, of women and of men.
WorkingAges = tuple[tuple[int, int], tuple[int, int]]

RISK_BANDS = ("all", *AGE_BANDS)

# Threads lose time whenever they meet, so they first go through as many years as this can hold.
HELD_BYTES = 32_000_000


@dataclass(frozen=True)
class Forecast:
    """The STATISTICS, on the last axis, for each year of the process from the base year on."""

    indicators: Floats
    """Shaped (year, indicator, statistic), in the order of INDICATORS. NaN where undefined."""

    population: Floats
    """Shaped (year, age, female/male/total, statistic); without years if it was not asked for."""

    def indicator(self, name: str) -> Floats:
        return self.indicators[:, INDICATORS.index(name)]


class Paths:
    """Every path's present state, in blocks that threads can advance independently."""

    def __init__(self, process: Process, paths: int, seed: int, working_ages: WorkingAges) -> None:
        # One memory layout and one type for each field mean one compilation.
        self.process = Process._make(
            np.array(field, dtype=float, order="C") if isinstance(field, np.ndarray) else field
            for field in process._replace(girl_share=float(process.girl_share))
        )
        self.working_ages = np.array(working_ages, dtype=np.int64)
        blocks = -(-paths // LANES)
        # Spaced out, since threads that write to one cache line wait for each other.
        self.streams = np.zeros((blocks, 32), np.uint64)
        self.streams[:, 0] = np.random.SeedSequence(seed).generate_state(blocks, np.uint64)
        self.people = np.empty((blocks, 2, AGES, LANES), np.float32)
        self.people[:] = process.population[..., None]
        self.scores = np.empty((blocks, len(process.transition), LANES), np.float32)
        self.figures = np.empty((blocks, len(INDICATORS), LANES))
        self.size = self.people.nbytes + self.figures.nbytes

    def advance(self, year: int, blocks: slice = slice(None)) -> None:
        state = (self.streams, self.people, self.scores, self.figures)
        advance(self.process, year, self.working_ages, *(array[blocks] for array in state))


def simulate(
    process: Process,
    paths: int,
    seed: int,
    working_ages: WorkingAges = ((18, 61), (18, 64)),
    threads: int = 1,
    by_age: bool = True,
) -> Forecast:
    """Simulate so many paths. The figures depend on the seed, and never on the threads."""
    state = Paths(process, paths, seed, working_ages)
    years, blocks = len(process.log_death_rates), len(state.people)
    threads = min(threads, blocks)
    indicators = np.empty((years, len(INDICATORS), len(STATISTICS)))
    population = np.empty((years if by_age else 0, AGES, 3, len(STATISTICS)))

    stride = 1 if threads == 1 else min(max(HELD_BYTES // state.size, 1), years)
    people, figures = (
        np.empty((stride, *array.shape), array.dtype) if stride > 1 else array[None]
        for array in (state.people, state.figures)
    )
    # More parts than threads, so that a slower core simply takes fewer.
    parts = 1 if threads == 1 else 8 * threads
    block_parts, age_parts = min(blocks, parts), -(-parts // stride)

    def live(span: range, part: int) -> None:
        chosen = slice(blocks * part // block_parts, blocks * (part + 1) // block_parts)
        for year in span:
            state.advance(year, chosen)
            if stride > 1:
                people[year % stride, chosen] = state.people[chosen]
                figures[year % stride, chosen] = state.figures[chosen]

    def summarise(task: tuple[int, int]) -> None:
        year, part = task
        summarise_figures(figures[year % stride], paths, part, age_parts, indicators[year])
        if year + 1 < len(population):
            summarise_ages(people[year % stride], paths, part, age_parts, population[year + 1])

    with ThreadPoolExecutor(threads) as pool:
        each = pool.map if threads > 1 else map
        for first in range(0, years, stride):
            span = range(first, min(first + stride, years))
            list(each(partial(live, span), range(block_parts)))
            list(each(summarise, product(span, range(age_parts))))

    # The base year is known, so it is reported as given and not in single precision.
    both_sexes = process.population.sum(axis=0)
    population[:1] = np.vstack([process.population, both_sexes]).T[..., None]
    indicators[0, INDICATORS.index("population")] = both_sexes.sum()
    bands = np.add.reduceat(both_sexes, 5 * np.arange(len(AGE_BANDS)))
    indicators[0, -len(AGE_BANDS) :] = bands[:, None]
    return Forecast(indicators, population)


def risk_by_source(process: Process, paths: int, seed: int, threads: int = 1) -> dict[str, Floats]:
    """The 90% interval of the population as each source of risk is added to those before it.

    Each value is shaped (year, RISK_BANDS, lower/upper), in percent above the median of the same
    run, and NaN where that is 0. A closed population has no entry for migration.
    """
    bands = [INDICATORS.index(name) for name in ("population", *AGE_BANDS)]
    limits, median = [STATISTICS.index("p05"), STATISTICS.index("p95")], [STATISTICS.index("p50")]
    risk = {}
    for source in SOURCES if process.has_migration else SOURCES[:-1]:
        partly_random = process.with_sources_up_to(source)
        forecast = simulate(partly_random, paths, seed, threads=threads, by_age=False)
        people = forecast.indicators[:, bands]
        central = np.where(people[..., median] > 0, people[..., median], np.nan)
        risk[source] = 100 * (people[..., limits] / central - 1)
    return risk

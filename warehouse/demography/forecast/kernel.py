"""One year of the branching process, compiled. The innermost axis is always a block's paths."""

import numpy as np
from numpy import float32
from numpy.typing import NDArray

from warehouse.demography.forecast import figures as row
from warehouse.demography.forecast.compiling import cached, formula, inner
from warehouse.demography.forecast.draws import (
    COUNT_SCRATCH_ROWS,
    HALF,
    LANES,
    ONE,
    TINY,
    ZERO,
    Lanes,
    Stream,
    draw_binomials,
    draw_normals,
    draw_poissons,
    draw_uniforms,
    exp,
)
from warehouse.demography.forecast.process import (
    JUMP_FROM,
    MAX_FERTILITY_RATE,
    MAX_MIGRATION_SHOCK,
    NEVER,
    Process,
)
from warehouse.demography.life_table import AGES, FEMALE, INFANT_COEFFICIENTS, MALE, Floats

BOTH = 2
# Rows of a block's working space, after those of the sampler.
COHORT, CHANCE, DRAWN, ARRIVING, SHOCK, RATE, EXPECTED, SQUARES, GIRLS, BOYS, TILT, WORK_ROWS = (
    range(COUNT_SCRATCH_ROWS, COUNT_SCRATCH_ROWS + 12)
)


@inner
def _fill(out: Lanes, value: float) -> None:
    for lane in range(LANES):
        out[lane] = value


@inner
def _load(centre: float, loadings: Floats, scores: Lanes, out: Lanes) -> None:
    """out = centre + loadings @ scores."""
    _fill(out, float32(centre))
    for score in range(len(loadings)):
        loading = float32(loadings[score])
        if loading != ZERO:
            for lane in range(LANES):
                out[lane] += loading * scores[score, lane]


@inner
def _begin(process: Process, stream: Stream, people: Lanes, scores: Lanes, drawn: Lanes) -> None:
    """Round the base population to whole people, without bias, and draw the first scores."""
    for sex in range(2):
        for age in range(AGES):
            draw_uniforms(stream, drawn)
            for lane in range(LANES):
                people[sex, age, lane] = np.floor(process.population[sex, age] + drawn[lane])
    for score in range(len(scores)):
        draw_normals(stream, drawn)
        for lane in range(LANES):
            scores[score, lane] = process.start_spread[score] * drawn[lane]


@inner
def _move_scores(process: Process, stream: Stream, scores: Lanes, spare: Lanes) -> None:
    for score in range(len(scores)):
        _load(0.0, process.transition[score], scores, spare[score])
    for score in range(len(scores)):
        draw_normals(stream, scores[score])
        spread, jump = float32(process.shock_spread[score]), float32(process.jump_spread[score])
        for lane in range(LANES):
            normal = scores[score, lane]
            crisis = jump * max(normal - float32(JUMP_FROM), ZERO)
            scores[score, lane] = spare[score, lane] + spread * normal + crisis


@inner
def _death_rates(process: Process, year: int, people: Lanes, scores: Lanes, rates: Lanes) -> None:
    for age in range(AGES):
        for sex in range(2):
            rate = rates[sex, age]
            centre = process.log_death_rates[year, sex, age]
            _load(centre, process.mortality_loadings[sex, age], scores, rate)
            for lane in range(LANES):
                rate[lane] = exp(min(rate[lane], float32(5)))
        for lane in range(LANES):
            women, men = people[FEMALE, age, lane] + TINY, people[MALE, age, lane] + TINY
            female, male = rates[FEMALE, age, lane], rates[MALE, age, lane]
            rates[BOTH, age, lane] = male + (female - male) * (women / (women + men))


@formula
def _infant_time_lived(rate: float, sex: int) -> float:
    terms = INFANT_COEFFICIENTS[sex]
    if rate < terms[2]:
        return terms[0] + terms[1] * rate
    return terms[3] + terms[4] * rate if rate < terms[5] else terms[6]


@inner
def _infants(people: Lanes, rates: Lanes, unlived: Lanes) -> None:
    """The part of the year that dying infants lose; for both sexes, weighted by their deaths."""
    for lane in range(LANES):
        lost = deaths = ZERO
        for sex in range(2):
            unlived[sex, lane] = 1 - _infant_time_lived(rates[sex, 0, lane], sex)
            died = (people[sex, 0, lane] + TINY) * rates[sex, 0, lane] + TINY
            lost, deaths = lost + died * unlived[sex, lane], deaths + died
        unlived[BOTH, lane] = lost / deaths


@formula
def _dying_and_lost(rate: float, unlived: float) -> tuple[float, float]:
    """Of those who reach an age: the share that dies in it, and the part of a year that is lost."""
    excess = np.maximum(unlived * rate, rate - ONE)
    years = ONE / (ONE + excess)
    return np.minimum(rate * years, ONE), excess * years


@inner
def _life_table(rates: Lanes, unlived: Lanes, work: Lanes, expectancy: Floats) -> None:
    """Find life expectancy, and turn each rate into one minus the survival ratio into its age."""
    survivors, lived, earlier_dying, earlier_lost = work[0], work[1], work[2], work[3]
    for lane in range(LANES):
        dying, lost = _dying_and_lost(rates[0, lane], unlived[lane])
        earlier_dying[lane], earlier_lost[lane] = dying, lost
        survivors[lane], lived[lane] = ONE - dying, ONE - lost
        rates[0, lane] = lost
    for age in range(1, AGES - 1):
        for lane in range(LANES):
            dying, lost = _dying_and_lost(rates[age, lane], HALF)
            before, lost_before = earlier_dying[lane], earlier_lost[lane]
            rates[age, lane] = (before - lost_before + (ONE - before) * lost) / (ONE - lost_before)
            lived[lane] += survivors[lane] * (ONE - lost)
            survivors[lane] *= ONE - dying
            earlier_dying[lane], earlier_lost[lane] = dying, lost
    for lane in range(LANES):
        open_years, years = ONE / rates[AGES - 1, lane], ONE - earlier_lost[lane]
        expectancy[lane] = lived[lane] + survivors[lane] * open_years
        rates[AGES - 1, lane] = years / (years + (ONE - earlier_dying[lane]) * open_years)


@inner
def _die(stream: Stream, dying: Lanes, work: Lanes, figures: Floats) -> None:
    cohort, drawn = work[COHORT], work[DRAWN]
    draw_binomials(stream, cohort, dying, work, drawn)
    for lane in range(LANES):
        cohort[lane] -= drawn[lane]
        figures[row.DEATHS, lane] += drawn[lane]


@inner
def _migrate(
    process: Process, year: int, sex: int, age: int, stream: Stream, work: Lanes, figures: Floats
) -> None:
    cohort, chance, drawn, arriving = work[COHORT], work[CHANCE], work[DRAWN], work[ARRIVING]
    arrivals = float32(process.arrivals[year, sex, age])
    departures = float32(process.departures[year, sex, age])
    turnover, mobility = float32(process.turnover[sex, age]), float32(process.mobility[sex, age])
    if arrivals == ZERO and departures == ZERO and turnover == ZERO and mobility == ZERO:
        return
    tilt = float32(process.tilt[sex, age])
    for lane in range(LANES):
        net_rate = work[SHOCK, lane] * mobility + work[TILT, lane] * tilt - departures
        leaving = min(max(-net_rate, ZERO), ONE)
        replaced = min(turnover, ONE - leaving)
        chance[lane] = leaving + replaced
        arriving[lane] = cohort[lane] * (replaced + max(net_rate, ZERO))
        arriving[lane] += arrivals * float32(figures[row.POPULATION, lane])
    draw_binomials(stream, cohort, chance, work, drawn)
    for lane in range(LANES):
        cohort[lane] -= drawn[lane]
        figures[row.NET_MIGRATION, lane] -= drawn[lane]
    draw_poissons(stream, arriving, work, drawn)
    for lane in range(LANES):
        cohort[lane] += drawn[lane]
        figures[row.NET_MIGRATION, lane] += drawn[lane]


@inner
def _expect_births(women_at_start: Lanes, work: Lanes, figures: Floats) -> None:
    """Add one age of mothers, whose log rate and number at the year's end are in `work`."""
    for lane in range(LANES):
        rate = min(exp(work[RATE, lane]), float32(MAX_FERTILITY_RATE))
        births = rate * HALF * (women_at_start[lane] + work[COHORT, lane])
        work[EXPECTED, lane] += births
        work[SQUARES, lane] += births * rate
        figures[row.TOTAL_FERTILITY_RATE, lane] += rate


@inner
def _give_birth(process: Process, stream: Stream, work: Lanes, figures: Floats) -> None:
    """One binomial with the mean and variance of the sum over mothers' ages, then the sexes."""
    mothers, chance, births, expected = work[COHORT], work[CHANCE], work[DRAWN], work[EXPECTED]
    for lane in range(LANES):
        mothers[lane] = np.ceil(expected[lane] * (expected[lane] / (work[SQUARES, lane] + TINY)))
        chance[lane] = expected[lane] / max(mothers[lane], ONE)
    draw_binomials(stream, mothers, chance, work, births)
    _fill(chance, float32(process.girl_share))
    draw_binomials(stream, births, chance, work, work[GIRLS])
    for lane in range(LANES):
        work[BOYS, lane] = births[lane] - work[GIRLS, lane]
        figures[row.BIRTHS, lane] = births[lane]
        if process.measures_fertility and expected[lane] > ZERO:
            figures[row.TOTAL_FERTILITY_RATE, lane] *= births[lane] / expected[lane]


@inner
def _live_one_year(
    process: Process,
    year: int,
    stream: Stream,
    people: Lanes,
    scores: Lanes,
    figures: Floats,
    rates: Lanes,
    work: Lanes,
) -> None:
    cohort, drawn, shock = work[COHORT], work[DRAWN], work[SHOCK]
    _death_rates(process, year, people, scores, rates)
    # These rows are free until the migration's shock is drawn.
    unlived = work[SHOCK : SHOCK + 3]
    _infants(people, rates, unlived)
    for sex in range(3):
        expectancy = figures[row.LIFE_EXPECTANCY + sex]
        _life_table(rates[sex], unlived[sex], work, expectancy)
        draw_normals(stream, drawn)
        for lane in range(LANES):
            error = process.life_expectancy_error[sex] * drawn[lane]
            expectancy[lane] = max(expectancy[lane] + error, 0.0)

    _load(0.0, process.migration_loadings, scores, shock)
    _load(0.0, process.volatility_loadings, scores, drawn)
    _load(0.0, process.tilt_loadings, scores, work[TILT])
    limit = float32(MAX_MIGRATION_SHOCK)
    for lane in range(LANES):
        shock[lane] = min(max(shock[lane] * exp(drawn[lane]), -limit), limit)
        work[EXPECTED, lane] = work[SQUARES, lane] = ZERO

    # From the oldest down, each cohort moves into a row that has just been vacated.
    for age in range(AGES - 1, -1, -1):
        if age == 0:
            _give_birth(process, stream, work, figures)
        for sex in range(2):
            origin, reached = people[sex, age - 1] if age else work[GIRLS + sex], people[sex, age]
            stays = ONE if age == AGES - 1 else ZERO
            for lane in range(LANES):
                cohort[lane] = origin[lane] + stays * reached[lane]
            _die(stream, rates[sex, age], work, figures)
            _migrate(process, year, sex, age, stream, work, figures)
            centre = process.log_fertility_rates[year, age]
            if sex == FEMALE and age > 0 and centre > NEVER + 1:
                _load(centre, process.fertility_loadings[age], scores, work[RATE])
                _expect_births(reached, work, figures)
            for lane in range(LANES):
                reached[lane] = cohort[lane]


@cached
def advance(
    process: Process,
    year: int,
    working_ages: NDArray[np.int64],
    streams: Stream,
    people: Lanes,
    scores: Lanes,
    figures: Floats,
) -> None:
    """Take blocks of paths through a year, counted from 0 at the base year.

    `people` (block, sex, age, lane) and `scores` (block, score, lane) move on to the next
    1 January. `figures` (block, indicator, lane) gets this 1 January's structure and the year's
    events.
    """
    rates = np.empty((3, AGES, LANES), np.float32)
    work = np.empty((WORK_ROWS + scores.shape[1], LANES), np.float32)
    for block in range(len(people)):
        stream = streams[block]
        row.describe(people[block], working_ages, figures[block])
        if year == 0:
            _begin(process, stream, people[block], scores[block], work[DRAWN])
        _move_scores(process, stream, scores[block], work[WORK_ROWS:])
        _live_one_year(
            process, year, stream, people[block], scores[block], figures[block], rates, work
        )

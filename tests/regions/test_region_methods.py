"""The mathematics of parts and parents, on arrays."""

import duckdb
import numpy as np
import pytest

from tests.forecasts import synthetic
from warehouse.demography.history import History
from warehouse.demography.life_table import life_expectancy, survival_ratios
from warehouse.demography.migration import PastMigration
from warehouse.demography.projection import project
from warehouse.demography.regions.estimates import borrowed_fertility, borrowed_mortality
from warehouse.demography.regions.exchange import lasting_pool, past_cohorts, recent_pool
from warehouse.demography.regions.multiregional import Flows, rates_of_leaving
from warehouse.demography.regions.sharing import project_parts
from warehouse.store import families

IMMORTAL = np.where(np.arange(111) == 110, 1.0, 0.0) * np.ones((2, 1))


def women_in_their_twenties(persons):
    """So many of each age from 19 to 29, on every 1 January from 2015 to 2020."""
    people = np.zeros((2, 111))
    people[0, 19:30] = persons
    unknown = np.full((5, 2, 111), np.nan)
    past = np.tile(people, (5, 1, 1))
    return History(2020, people, past, *[unknown] * 4, unknown[..., 0], unknown[:, 0])


def flows(year, span, ages, there, back):
    ends = np.array([0, 1])
    return Flows(year, span, slice(0, 1), ages, ends, ends[::-1], np.array([there, back]))


def test_two_regions_worked_by_hand():
    """A tenth leave the first region each year, and a twentieth the second.

    1,000 and 400 become 900 + 20 and 380 + 100, and then 828 + 24 and 456 + 92.
    """
    parts = [women_in_their_twenties(1000), women_in_their_twenties(400)]
    moves = rates_of_leaving([flows(2019, 1, range(20, 30), 1000, 200)], parts)
    people = np.array([part.base_population for part in parts])
    parent = project(
        people.sum(axis=0), survival_ratios(np.array([IMMORTAL] * 2)), np.zeros((2, 111)), 0.5
    )
    rates = np.array([IMMORTAL] * 2), np.zeros((2, 111))
    first, second = project_parts(parent, people, lambda year: rates, moves.net_moves)
    cohort = [0, 1], 0, [21, 22]
    assert first.projected.next_population[cohort] == pytest.approx([920, 852])
    assert second.projected.next_population[cohort] == pytest.approx([480, 548])
    assert first.projected.net_migration == pytest.approx(-second.projected.net_migration)


def test_a_census_transition_becomes_a_yearly_chance_at_younger_ages():
    parts = [women_in_their_twenties(1000), women_in_their_twenties(400)]
    moves = rates_of_leaving([flows(2015, 5, range(25, 30), 5000 * (1 - 0.9**5), 0)], parts)
    assert moves.leaving()[0, 0, 22:29] == pytest.approx([0, 0.1, 0.1, 0.1, 0.1, 0.1, 0])
    assert rates_of_leaving([flows(2016, 5, None, 1, 1)], parts) is None


def two_parts(lead, years):
    """One has gained so much per inhabitant from the other, its equal, for so many years."""
    shares, leads = np.full((2, 111), 1 / 222), np.full((2, 20), np.nan)
    leads[:, -years:] = [[lead], [-lead]]
    pasts = [
        PastMigration(own[-10:], own, own[-1] + 0 * shares, shares, 0 * shares, 100_000, [])
        for own in leads
    ]
    return pasts, leads


def test_a_forecast_carries_on_a_slow_drift_and_only_part_of_a_boom():
    def first_gain(lead):
        pasts, leads = two_parts(lead, 20)
        moves = lasting_pool(pasts, leads).net_moves(past_cohorts(pasts))
        assert moves.sum(axis=0) == pytest.approx(0, abs=1e-9)
        assert recent_pool(pasts).net_moves(past_cohorts(pasts))[0].sum() == pytest.approx(
            100_000 * lead
        )
        return moves[0].sum()

    assert first_gain(0.001) == pytest.approx(100, rel=0.01)
    assert first_gain(0.05) == pytest.approx(1500, rel=0.01)


def test_a_lead_that_was_seen_for_longer_fades_more_slowly():
    def gain_once_grown(years):
        pasts, leads = two_parts(0.005, years)
        grown = past_cohorts(pasts) * np.array([1.05, 0.95])[:, None, None]
        return lasting_pool(pasts, leads).net_moves(grown)[0].sum()

    assert gain_once_grown(5) < 0.9 * gain_once_grown(20) < 500


@pytest.mark.parametrize("seed", range(4))
def test_any_parts_add_up_and_balance(seed):
    random = np.random.default_rng(seed)
    people = random.poisson(random.choice([0.05, 3, 500], (5, 1, 1)), (5, 2, 111)).astype(float)
    deaths = synthetic.DEATH_RATES * random.uniform(0.2, 3, (5, 1, 1))
    births = synthetic.FERTILITY * random.uniform(0, 2, (5, 1))
    parent = project(
        people.sum(axis=0) + 0.1,
        survival_ratios(np.array([2 * synthetic.DEATH_RATES] * 8)),
        np.array([synthetic.FERTILITY] * 8),
        0.49,
        lambda population: random.normal(0, 5, (2, 111)),
    )
    courses = project_parts(
        parent,
        people,
        lambda year: (deaths, births),
        lambda alive: random.normal(0, 2, alive.shape),
    )
    for name in ("population", "births", "births_by_mother", "deaths", "net_migration"):
        summed = sum(getattr(course.projected, name) for course in courses)
        assert summed == pytest.approx(getattr(parent, name), abs=1e-7), name
    for own in (course.projected for course in courses):
        change = (own.next_population - own.population + own.deaths - own.net_migration).sum((1, 2))
        assert change == pytest.approx(own.births.sum(axis=1), abs=1e-7)
        assert own.next_population.min() >= 0 <= own.deaths.min()


def test_towns_borrow_estimates_that_beat_their_own_and_intervals_that_hold():
    random = np.random.default_rng(1)
    shape = np.exp(-synthetic.DEATH_RATES.cumsum(axis=1))
    exposure = np.tile(2000 * shape / shape.sum(), (400, 10, 1, 1))
    levels = random.uniform(0.86, 1.16, (400, 1, 1, 1))

    def with_parent(*counts):
        return (np.concatenate([each.sum(axis=0, keepdims=True), each]) for each in counts)

    deaths = random.poisson(exposure * synthetic.DEATH_RATES * levels).astype(float)
    _, expectancy = borrowed_mortality(*with_parent(deaths, exposure))
    true = life_expectancy(synthetic.DEATH_RATES * levels[:, 0])
    pooled = deaths.sum(axis=1) / exposure.sum(axis=1)
    pooled[..., 95:] = synthetic.DEATH_RATES[:, 95:]
    errors = [
        np.abs(each - true).mean() for each in (expectancy.value[:, :2], life_expectancy(pooled))
    ]
    assert errors[0] < 0.7 * errors[1]
    assert (
        0.9 < ((expectancy.lower[:, :2] < true) & (true < expectancy.upper[:, :2])).mean() < 0.995
    )

    births = random.poisson(exposure[:, :, 0] * synthetic.FERTILITY * levels[:, 0]).astype(float)
    _, total = borrowed_fertility(*with_parent(births, exposure[:, :, 0]))
    true = synthetic.FERTILITY.sum() * levels.ravel()
    assert 0.9 < ((total.lower < true) & (true < total.upper)).mean() < 0.995


def test_a_small_family_shares_a_shard_and_a_large_one_is_cut():
    large = [f"L{number}" for number in range(30)]
    groups = [["a", "a1", "a2"], ["b"], large]
    whole, pieces = families.cut(groups, {area: 100 for g in groups for area in g}, 60, 1)
    assert whole == [["a", "a1", "a2", "b"]]
    assert pieces == [large[:10], large[10:20], large[20:]]


def test_a_change_reaches_a_whole_family_and_no_other():
    with duckdb.connect() as connection:
        connection.execute(
            "create schema staging; create table staging.stg_areas as from (values ('A', null), "
            "('A1', 'A'), ('A2', 'A'), ('A21', 'A2'), ('B', null), ('X', 'Y'), ('Y', 'X')) "
            "as areas (area, parent)"
        )
        assert families.with_relatives(connection, ["A21"]) == [["A", "A1", "A2", "A21"]]
        assert families.with_relatives(connection, ["B", "Y"]) == [["B"], ["X", "Y"]]

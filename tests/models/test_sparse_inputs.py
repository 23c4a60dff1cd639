"""The least that an office might load, in made-up areas with answers worked out by hand."""

import numpy as np
from pytest import approx

from tests.made_up import LABELS, SEXES, stationary


def add_areas(tables):
    for group in ("20-24", "25-29"):
        for year in (2000, 2001):
            for area in ("single_or_not", "single_only"):
                tables.add("marital_status", area, year, "female", group, "never_married", 1000)
            tables.add("marital_status", "single_or_not", year, "female", group, "total", 5000)
        tables.add("counts", "summer_brides", "2000-07-01", "female", group, "estimate", 5000)
        for area in ("single_or_not", "summer_brides"):
            tables.add("marriages", area, 2000, "female", group, "first", 100)
    for group in ("20-24", "30-34"):
        tables.add("marriages", "summer_brides", 2000, "male", group, "first", 100)

    for part in ("unlike/urban", "unlike/rural"):
        for year in (1999, 2000, 2001):
            tables.add("all_marriages", part, year, 1000)
        for duration in (0, 1):
            tables.add("divorces", part, 2001, duration, 10)
        for month in range(1, 13):
            tables.add("births_by_month", part, 2001, month, 10)
            if (part, month) != ("unlike/rural", 12):
                tables.add("births_by_month", part, 2000, month, 10)
    tables.add("divorces", "unlike/urban", 2000, "0-1", 20)
    for duration in (0, 1):
        tables.add("divorces", "unlike/rural", 2000, duration, 10)

    tables.by_age("counts", "summer_census", "2000-07-01", stationary(), extra=["census"])
    tables.by_age("deaths", "summer_census", 2000, np.zeros((2, 111)))
    for sex in SEXES:
        tables.add("births", "summer_census", 2000, sex, 1000)
        tables.add("immigration", "summer_census", 2000, sex, "30", 300)
        tables.add("emigration", "summer_census", 2000, sex, "30", 100)

    tables.history("topped_up", range(2000, 2002), stationary(), counted=lambda year: year != 2001)
    tables.add("population", "topped_up", 2001, "total", "0+", 170_000)

    for age in range(3):
        tables.add("population", "girls", 2000, "female", age, 100)
        tables.add("population", "girls", 2001, "female", age, 100)
        tables.add("deaths", "girls", 2000, "female", age, 0)
    tables.add("births", "girls", 2000, "female", 90)

    for year in range(2000, 2006):
        for sex in SEXES:
            for age in range(20, 30):
                tables.add("population", "firm", year, sex, age, 10 + (year - 2000) * (age >= 25))
        if year < 2005:
            tables.add("all_deaths", "firm", year, 0)

    for year, ages in [(2000, 94), (2001, 94), (2002, 96)]:
        tables.by_age("population", "hamlet", year, np.full((2, ages), 10.0), LABELS[:ages])
    for year in (2000, 2001):
        tables.by_age("deaths", "hamlet", year, np.ones((2, 94)), LABELS[:94])

    for year in range(2000, 2020):
        for age, people in [
            ("0-19", 0),
            ("20-24", year),
            ("25-69", 0),
            ("70-79", year),
            ("80+", 0),
        ]:
            tables.add("population", "two_halves", year, "female", age, people)


def by_year(warehouse, area, column):
    sql = f"select year, {column} from yearly_indicators where area = ? and {column} is not null"
    return dict(warehouse.rows(sql, area))


def test_the_never_married_beside_a_total_are_not_everyone(made_up):
    assert made_up.row(
        "select first_marriage_rate, never_married_rate from marriage_rates "
        "where (area, age) = ('single_or_not', 20)"
    ) == approx((100 / 5000, 100 / 1000))
    assert "Only the never-married" not in made_up.notes("single_or_not")
    assert "Only the never-married" in made_up.notes("single_only")


def test_a_mid_year_count_serves_the_brides_whatever_the_grooms_lack(made_up):
    rates = by_year(made_up, "summer_brides", "total_first_marriage_rate_female")
    assert rates == approx({2000: 10 * 100 / 5000})
    assert "do not span ages 20 to 49" in made_up.notes("summer_brides")


def test_parts_are_summed_only_in_the_same_durations_and_months(made_up):
    assert by_year(made_up, "unlike", "total_divorce_rate") == approx({2001: 40 / 2000})
    assert by_year(made_up, "unlike", "births") == {2001: 240}
    assert "take all later durations as empty" in made_up.notes("unlike")


def test_the_year_of_a_first_census_has_all_its_recorded_migration(made_up):
    assert made_up.value(
        "select net_migration from net_migration "
        "where (area, year, sex, cohort) = ('summer_census', 2000, 'male', 1970)"
    ) == approx((300 - 100) / 2)


def test_an_estimate_by_age_keeps_the_offices_total(made_up):
    sql = "select sum(population) from population where (area, year) = ('topped_up', 2001)"
    assert made_up.value(sql) == approx(170_000)


def test_a_population_of_one_sex_needs_only_its_own_births(made_up):
    sql = "select net_migration from net_migration where (area, cohort) = ('girls', 2000)"
    assert made_up.value(sql) == approx(10)
    assert by_year(made_up, "girls", "births") == {}


def test_a_staff_needs_only_a_total_of_no_deaths(made_up):
    assert by_year(made_up, "firm", "net_migration") == dict.fromkeys(range(2000, 2005), 10)
    # Two groups of 50 become 50 and 75.
    assert made_up.row(
        "select from_births, from_deaths + from_migration from ageing_factors "
        "where (area, sex) = ('firm', 'male')"
    ) == approx((0, 0.4 * 22.5 + 0.6 * 27.5 - 25))


def test_deaths_may_stop_at_that_years_oldest_inhabitant(made_up):
    assert made_up.rows(
        "select year, deaths from mortality_rates "
        "where (area, sex, age) = ('hamlet', 'male', 95) order by year"
    ) == [(2000, 0), (2001, None)]


def test_the_median_age_stops_before_empty_ages_that_halve_the_population(made_up):
    medians = made_up.column("select median_age from age_structure where area = 'two_halves'")
    assert medians == approx([25] * 20)

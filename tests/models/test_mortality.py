"""Triangles, rates and life tables of made-up areas, against closed forms and hand calculations."""

import numpy as np
import pytest
from pytest import approx

from tests.made_up import AGES, SEXES, gompertz, grouped, stationary

FLAT = np.full((2, 111), 1e5)
TOWN_YEARS = range(1700, 1900)
ABRIDGED = [0, 1, *range(5, 90, 5)]


def life_expectancy(rates):
    """With deaths at mid-year and an open last age, as in any textbook."""
    dying = rates / (1 + rates / 2)
    alive = np.append(1, np.cumprod(1 - dying[:-1]))
    return (alive * (1 - dying / 2))[:-1].sum() + alive[-1] / rates[-1]


def add_areas(tables):
    people, deaths = stationary(1e5), stationary(1e5) * gompertz()
    tables.one_table("gompertz", people, deaths)
    tables.one_table(
        "grouped",
        *(grouped(v, ABRIDGED)[0] for v in (people, deaths)),
        labels=grouped(people, ABRIDGED)[1],
    )
    open_99 = list(range(100))
    tables.one_table(
        "open_99",
        *(grouped(v, open_99)[0] for v in (people, deaths)),
        labels=grouped(people, open_99)[1],
    )
    tables.one_table("missing_cell", people, np.where(AGES == 40, np.nan, deaths))
    tables.one_table("absent_row", people, deaths)
    tables.rows["deaths"] = [
        r for r in tables.rows["deaths"] if (r[0], r[3]) != ("absent_row", "40")
    ]
    tables.one_table("thousands", people / 1000, deaths)
    tables.one_table("unknown_age", people, deaths)
    tables.add("deaths", "unknown_age", 2000, "male", "unknown", 0.1 * deaths[1].sum())

    few, labels = grouped(stationary(100), ABRIDGED)
    many = grouped(stationary(100) * gompertz(), ABRIDGED)[0]
    few[:, -2], many[:, -2] = 100, 60
    tables.one_table("heavy", few, many, labels=labels)

    town = np.round(stationary(12)) * (AGES <= 93)
    tables.one_table("town", town, np.isin(AGES, [61, 74, 79, 83, 88]) * np.ones((2, 1)))

    tables.one_table("square", FLAT, FLAT / 100)
    for year, births in [(1949, 900), (1950, 1100), (1999, 9e4), (2000, 1.05e5)]:
        for sex in SEXES:
            tables.add("births", "square", year, sex, births)

    tables.one_table("january", FLAT, FLAT * 0)
    for month in range(1, 13):
        tables.add("births_by_month", "january", 1970, month, 1000 * (month == 1))

    random = np.random.default_rng(5)
    for size in (5000, 50000):
        people = stationary() * size / stationary().sum()
        for year in TOWN_YEARS:
            tables.by_age("population", f"town_{size}", year, people)
            tables.by_age("deaths", f"town_{size}", year, random.poisson(people * gompertz()))

    tables.history("cohorts", range(1900, 2012), stationary())


def add_small_areas(tables):
    for year, rate in [(2000, 0.01), (2001, 0.02), (2002, 0.03), (2003, 0.04)]:
        tables.by_age("population", "pooled", year, FLAT)
        tables.cohort_deaths("pooled", year, FLAT * rate)
    tables.by_age("population", "pooled", 2004, FLAT)
    for year in (2000, 2001):
        tables.by_age("population", "flat", year, FLAT)
    tables.cohort_deaths("flat", 2000, FLAT * 0.01)
    town = np.round(stationary(12)) * (AGES <= 93)
    for year in (2000, 2001):
        tables.by_age("population", "sparse", year, town)
    for sex in SEXES:
        for age in (61, 74, 79, 83):
            tables.add("deaths", "sparse", 2000, sex, age, 1)


def at_birth(warehouse, area, sex="female"):
    sql = "select life_expectancy from life_tables where area = ? and sex = ? and age = 0"
    return warehouse.value(sql, area, sex)


@pytest.mark.parametrize(("area", "gap"), [("gompertz", 0.02), ("open_99", 0.03), ("grouped", 0.1)])
@pytest.mark.parametrize("sex", [0, 1])
def test_life_expectancy_is_that_of_the_true_rates(made_up, area, gap, sex):
    assert at_birth(made_up, area, SEXES[sex]) == approx(life_expectancy(gompertz()[sex]), abs=gap)


def test_an_open_group_is_no_single_age(made_up):
    ages = made_up.column(
        "select population from population where (area, year, sex) = ('open_99', 2000, 'female') "
        "and age >= 99 order by age"
    )
    truth = stationary(1e5)[0, 99:]
    assert sum(ages) == approx(truth.sum())
    assert ages[0] == approx(truth[0], rel=0.1)


def test_infants_who_die_live_the_andreev_kingkade_fraction(made_up):
    rate, dying = made_up.row(
        "select death_rate, death_probability from life_tables "
        "where (area, sex, age) = ('gompertz', 'male', 0)"
    )
    assert dying == approx(rate / (1 + (1 - (0.14929 - 1.99545 * rate)) * rate), rel=1e-12)


def test_abridged_groups_keep_the_complete_table(made_up):
    complete = made_up.frame(
        "from life_tables where (area, sex) = ('gompertz', 'total') order by age"
    )
    width, dying, lived, left = made_up.row(
        "select age_width, death_probability, person_years, life_expectancy "
        "from abridged_life_tables where (area, sex, age) = ('gompertz', 'total', 1)"
    )
    assert (width, left) == (4, complete.life_expectancy[1])
    assert dying == approx(1 - complete.survivors[5] / complete.survivors[1])
    assert lived == approx(complete.person_years[1:5].sum())


def test_a_square_is_split_by_the_protocols_regression(made_up):
    # Infant mortality is 1,000 / 100,000, and cohort 1950 had 55% of two years' births.
    share = 0.4710 - 0.0084 + 0.7372 * 0.05 - 0.0112 * np.log(0.01)
    assert made_up.rows(
        "select cohort, deaths, exposure from lexis_triangles "
        "where (area, sex, age) = ('square', 'female', 50) order by cohort"
    ) == [
        (1949, approx(1000 * (1 - share)), approx(5e4 - 1000 * (1 - share) / 6)),
        (1950, approx(1000 * share), approx(5e4 + 1000 * share / 6)),
    ]


def test_a_cohort_born_in_january_spends_the_year_at_its_new_age(made_up):
    assert made_up.rows(
        "select age, exposure from lexis_triangles "
        "where (area, sex, cohort) = ('january', 'male', 1970) order by age"
    ) == [(29, approx(1e5 * 15.5 / 365)), (30, approx(1e5 * (1 - 15.5 / 365)))]


def test_deaths_of_unknown_age_are_shared_out(made_up):
    deaths = made_up.column(
        "select deaths from mortality_rates where (area, sex) = ('unknown_age', 'male') "
        "order by age"
    )
    assert deaths == approx(1.1 * stationary(1e5)[1] * gompertz()[1])


@pytest.mark.parametrize("area", ["missing_cell", "absent_row"])
def test_a_missing_cell_is_never_zero(made_up, area):
    assert at_birth(made_up, area) is None
    sql = "select deaths, crude_death_rate from yearly_indicators where area = ? and year = 2000"
    assert made_up.row(sql, area) == (None, None)
    assert "The life table is NULL" in made_up.notes(area)


def test_very_high_rates_leave_probabilities_within_bounds(made_up):
    for table in ("life_tables", "abridged_life_tables"):
        rows = made_up.frame(f"from {table} where area = 'heavy'")
        assert rows.death_probability.between(0, 1).all()
        assert (rows[["survivors", "person_years", "life_expectancy"]] >= 0).all(axis=None)


def test_a_town_with_empty_cells_gets_a_life_table_and_a_note(made_up):
    rates = "select death_rate from mortality_rates where area = 'town' and age > 94"
    assert set(made_up.column(rates)) == {None}
    assert all(70 < at_birth(made_up, "town", sex) < 95 for sex in (*SEXES, "total"))
    assert "drawn towards a typical one" in made_up.notes("town")


def test_thousands_beside_persons_are_an_error_note(made_up):
    assert "error: Impossible rates" in made_up.notes("thousands")
    assert "error" not in made_up.notes("gompertz") + made_up.notes("town")


@pytest.mark.parametrize("size", [5000, 50000])
def test_the_interval_holds_the_true_life_expectancy(made_up, size):
    truth = {sex: life_expectancy(rates) for sex, rates in zip(SEXES, gompertz(), strict=True)}
    tables = made_up.rows(
        "select sex, life_expectancy_lower, life_expectancy_upper from life_tables "
        "where area = ? and age = 0 and sex <> 'total' and life_expectancy is not null",
        f"town_{size}",
    )
    assert len(tables) == 2 * (len(TOWN_YEARS) - 1)
    assert 0.90 <= np.mean([low <= truth[sex] <= high for sex, low, high in tables]) <= 0.98


def test_a_cohort_table_follows_the_cohorts_own_survivors(made_up):
    # Those who reach a birthday are the cohort on the next 1 January and half of that year's dead.
    on_new_year = np.exp(-gompertz()[0].cumsum())
    at_birthday = np.append(1, (on_new_year[:-1] + on_new_year[1:]) / 2)
    survivors = made_up.column(
        "select survivors from cohort_life_tables "
        "where (area, cohort, sex) = ('cohorts', 1900, 'female') and age <= 105 order by age"
    )
    assert survivors == approx(1e5 * at_birthday[:106], rel=1e-9)


def test_a_cohort_must_be_seen_through_age_90(made_up):
    assert made_up.row(
        "select min(cohort), max(cohort), min(age) filter (method = 'latest_cohorts') "
        "from cohort_life_tables where area = 'cohorts'"
    ) == (1900, 1920, 91)


def test_pooled_years_end_in_the_tables_year(small_areas):
    assert small_areas.rows(
        "select year, pooled_years, death_rate from life_tables "
        "where (area, sex, age) = ('pooled', 'total', 50) order by year"
    ) == [
        (2000, 1, approx(0.01)),
        (2001, 2, approx(0.015)),
        (2002, 3, approx(0.02)),
        (2003, 3, approx(0.03)),
    ]


def test_a_lower_open_age_closes_on_the_observed_rate(small_areas):
    age, dying, left = small_areas.row(
        "select age, death_probability, life_expectancy from life_tables "
        "where (area, sex, year) = ('flat', 'male', 2000) order by age desc limit 1"
    )
    # 26 ages hold 100,000 each, and 25 and a half cohorts lose 1,000 each.
    assert (age, dying, left) == (85, 1, approx(2.6e6 / 25500))


def test_an_open_group_without_deaths_does_not_live_for_ever(small_areas):
    left, method = small_areas.row(
        "select life_expectancy, method from life_tables "
        "where (area, sex, age) = ('sparse', 'female', 85)"
    )
    assert 3 < left < 12
    assert method == "kannisto"
    assert small_areas.value(
        "select deaths from yearly_indicators where (area, year) = ('sparse', 2000)"
    ) == approx(8)

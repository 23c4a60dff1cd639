"""Populations between and after counts, migration, age structure and areas, all made up."""

import numpy as np
import pytest
from pytest import approx

from tests.made_up import AGES, AWKWARD_NAMES, SEXES, Tables, grouped, stable, stationary

START = stable(2.4)
PLANTED = 500.0 * np.outer([1, -1], AGES == 25)
FIVE_YEARS = list(range(0, 90, 5))


def true_history(years):
    return Tables().history("", years, START)


def add_areas(tables):
    years = range(2000, 2010)
    tables.history("closed", years, START)
    tables.history("planted", years, START, lambda year: {"migrants": PLANTED * (year == 2004)})
    tables.history("census", years, START, counted=lambda year: year in (2000, 2010))
    tables.history("broken_census", years, START, counted=lambda year: year in (2000, 2010))
    tables.rows["triangles"] = [
        r for r in tables.rows["triangles"] if r[:2] != ("broken_census", 2005)
    ]
    tables.history("closed_after", years, START, counted=lambda year: year == 2000)
    tables.history("waiting", years, START, counted=lambda year: year < 2010)

    tables.history("men_late", years, START)
    tables.add("population", "men_late", 2011, "female", "0-59", 10)
    tables.add("population", "men_late", 2011, "female", "60+", 10)

    tables.history("carried", range(2000, 2003), START, counted=lambda year: year <= 2001)
    for year in (2001, 2002):
        for sex in SEXES:
            tables.add("immigration", "carried", year, sex, "30", 300)
            tables.add("emigration", "carried", year, sex, "30", 100)

    for year, persons in [(2001, 1000.0), (2002, 2000.0)]:
        tables.by_age(
            "counts", "mid_year", f"{year}-07-01", np.full((2, 111), persons), extra=["estimate"]
        )
    tables.by_age("deaths", "mid_year", 2002, np.full((2, 111), 20.0))

    # A count on 1 December, of a population that never changes and in which nobody dies young.
    for day in ("2000-12-01", "2005-12-01"):
        tables.by_age("counts", "december", day, np.full((2, 111), 1000.0), extra=["census"])
    for year in range(2000, 2006):
        tables.cohort_deaths("december", year, np.outer([1000.0, 1000.0], AGES == 110))
        for sex in SEXES:
            tables.add("births", "december", year, sex, 1000)

    tables.by_age("population", "even", 2000, np.outer([10.0, 10.0], AGES < 100))
    tables.by_age(
        "population", "young", 2000, np.outer([1, 1], np.where(AGES < 10, 30, AGES < 110))
    )
    tables.by_age("population", "heaped", 2000, stationary() * np.where(AGES % 5, 0.9, 1.4))
    tables.by_age("population", "in_groups", 2000, *grouped(START, FIVE_YEARS))
    for age in range(100):
        tables.add("population", "women_only", 2000, "female", age, 10)
        tables.add("population", "unsexed", 2000, "total", age, 10)
    for sex, births in zip(SEXES, (4000, 6000), strict=True):
        tables.add("births", "boys", 2000, sex, births)
    tables.history(
        "corrected", years, START, lambda year: {"migrants": -0.05 * START * (year == 2004)}
    )
    for area in AWKWARD_NAMES:
        tables.by_age("population", area, 2000, stationary())

    for area, parent, births in [
        ("north", "land", 10),
        ("south", "land", 30),
        ("land/employed", "", 5),
    ]:
        tables.add("areas", area, area.title(), parent)
        tables.one_table(area, stationary(births), stationary(births) / 50)
    tables.add("areas", "land", "The Land", "")
    for area, parent in [("east", "wide"), ("west", "wide"), ("wide", "")]:
        tables.add("areas", area, area, parent)
        tables.by_age("population", area, 2000, stationary(100 if area == "wide" else 10))
        if parent:
            tables.by_age("deaths", area, 2000, stationary(1))


def population(warehouse, area, year):
    sql = "select population from population where area = ? and year = ? order by sex, age"
    return np.reshape(np.array(warehouse.column(sql, area, year), float), (2, -1))


def methods(warehouse, area, year):
    return set(
        warehouse.column("select method from population where area = ? and year = ?", area, year)
    )


def test_a_closed_population_has_no_migration_at_any_age(made_up):
    flows = made_up.column("select net_migration from net_migration where area = 'closed'")
    assert flows == approx([0] * (10 * 2 * 111), abs=1e-7)


def test_a_planted_flow_comes_back(made_up):
    assert made_up.rows(
        "select year, sex, cohort, net_migration from net_migration "
        "where area = 'planted' and abs(net_migration) > 1e-7 order by sex"
    ) == [(2004, "female", 1979, approx(500)), (2004, "male", 1979, approx(-500))]


@pytest.mark.parametrize(
    ("area", "method"), [("census", "intercensal"), ("closed_after", "carried_without_migration")]
)
def test_a_closed_population_is_rebuilt_from_its_births_and_deaths(made_up, area, method):
    truth = true_history(range(2000, 2010))[2006]
    assert population(made_up, area, 2006)[:, :100] == approx(truth[:, :100], abs=1e-6)
    assert methods(made_up, area, 2006) == {method}


def test_a_population_taken_as_closed_tells_nothing_of_migration(made_up):
    sql = "select net_migration from yearly_indicators where area = 'closed_after'"
    assert set(made_up.column(sql)) == {None}
    assert "as if nobody migrated" in made_up.notes("closed_after")


def test_nothing_is_estimated_across_a_year_without_deaths(made_up):
    sql = "select distinct year from population where area = 'broken_census' order by year"
    assert made_up.column(sql) == [2000, 2010]
    assert "There is no population for this 1 January" in made_up.notes("broken_census")


def test_a_yearly_series_waits_for_its_next_estimate(made_up):
    assert made_up.value("select max(year) from population where area = 'waiting'") == 2009


def test_a_projection_starts_from_the_last_whole_population(made_up):
    assert made_up.value("select min(year) from projection where area = 'men_late'") == 2010
    assert "later populations lack a sex" in made_up.notes("men_late")


def test_recorded_flows_carry_a_population_forward(made_up):
    gained = population(made_up, "carried", 2003) - true_history(range(2000, 2003))[2003]
    # 200 a year arrive aged 30, half of them after that year's birthday.
    assert gained[0, 29:34] == approx([0, 100, 200, 100, 0], abs=1e-6)
    assert made_up.row(
        "select net_migration, immigration, emigration from yearly_indicators "
        "where (area, year) = ('carried', 2002)"
    ) == approx((400, 600, 200))
    assert made_up.row(
        "select net_migration, immigration, emigration from net_migration "
        "where (area, year, sex, cohort) = ('carried', 2002, 'male', 1972)"
    ) == approx((100, 150, 50))


def test_mid_year_estimates_are_interpolated(made_up):
    # 183 days of 2001 remain after 1 July, of the 365 between the two estimates.
    assert population(made_up, "mid_year", 2002) == approx(
        np.full((2, 111), 1000 + 1000 * 183 / 365)
    )


def test_a_mid_year_population_serves_as_exposure(made_up):
    sql = "select death_rate from mortality_rates where (area, sex, age) = ('mid_year', 'male', 40)"
    assert made_up.value(sql) == approx(0.01)


@pytest.mark.parametrize("year", range(2000, 2007))
def test_a_census_on_an_odd_day_is_moved_along_cohorts(made_up, year):
    assert population(made_up, "december", year)[:, :100] == approx(np.full((2, 100), 1000))


def test_ungrouping_keeps_each_groups_total(made_up):
    single_ages = population(made_up, "in_groups", 2000)
    assert grouped(single_ages, FIVE_YEARS)[0] == approx(grouped(START, FIVE_YEARS)[0])
    assert np.abs(single_ages - START).sum() < 0.005 * START.sum()
    assert methods(made_up, "in_groups", 2000) == {"ungrouped"}


def test_age_structure_of_an_even_population(made_up):
    # Of 100 ages, 47 are working ages for men and 44 for women.
    assert made_up.row(
        "select * exclude (area, year, sex, prospective_old_age, share_prospectively_old) "
        "from age_structure where (area, sex) = ('even', 'total')"
    ) == approx((2000, 50, 50, 0.15, 0.5, 0.35, 0.7, 91 / 200, 91 / 109, 0.3, 1, 0.4, 0.2, 100))


def test_the_median_age_halves_the_population(made_up):
    # Of 400 persons, 30 are at each age under 10.
    sql = "select median_age from age_structure where (area, sex) = ('young', 'male')"
    assert made_up.value(sql) == approx(200 / 30)


def test_no_sex_is_invented(made_up):
    assert made_up.rows(
        "select area, sex, population from age_structure "
        "where area in ('women_only', 'unsexed') order by area"
    ) == [("unsexed", "total", 1000), ("women_only", "female", 1000)]
    assert made_up.rows(
        "select area, population from yearly_indicators "
        "where area in ('women_only', 'unsexed') order by area"
    ) == [("unsexed", 1000), ("women_only", None)]
    assert made_up.value("select count(*) from population where area = 'unsexed'") == 0


def test_a_parent_is_the_sum_of_its_regions_and_not_of_its_subgroups(made_up):
    assert population(made_up, "land", 2000) == approx(stationary(40))
    assert made_up.value(
        "select deaths from yearly_indicators where (area, year) = ('land', 2000)"
    ) == approx(stationary(40).sum() / 50)
    assert made_up.rows(
        "select area, name, parent from areas where area like 'land%' order by area"
    ) == [
        ("land", "The Land", None),
        ("land/employed", "Land/Employed", "land"),
    ]


def test_parts_that_miss_their_parent_are_not_summed(made_up):
    assert made_up.value("select deaths from yearly_indicators where area = 'wide'") is None
    assert "Its parts add up to" in made_up.notes("wide")


@pytest.mark.parametrize(
    ("area", "doubt"),
    [
        ("heaped", "Whipple's index is 14"),
        ("boys", "60.0% of the newborn are boys"),
        ("corrected", "Net migration jumps to -"),
    ],
)
def test_quality_notes(made_up, area, doubt):
    assert doubt in made_up.notes(area)


def test_sound_figures_raise_no_warning(made_up):
    assert "warning" not in made_up.notes("closed")


def test_areas_stay_text(made_up):
    assert set(AWKWARD_NAMES) <= set(made_up.column("select area from age_structure"))
    assert made_up.value("select count(*) from areas where area like '<b>%'") == 1

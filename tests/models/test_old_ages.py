"""The open group of deaths, population.old_ages, and one life table in SQL and Python."""

import numpy as np
from pytest import approx

from tests.made_up import AGES, SEXES, Tables, gompertz, stable, stationary
from warehouse.demography.life_table import life_expectancy

YEARS = range(1990, 2012)
START = stable(2.0)
SMALL_COHORT = 1912
HEAVY = gompertz() * np.where(AGES == 60, 400, 1)


def overstated(tables, area):
    """A true history, but that the count of 1995 has a tenth of those aged 85 as 90."""
    tables.history(area, YEARS, START, counted=lambda year: year != 1995)
    people = Tables().history("", YEARS, START)[1995].copy()
    people[:, 90] += people[:, 85] / 10
    people[:, 85] *= 0.9
    tables.by_age("population", area, 1995, people)


def add_areas(tables):
    overstated(tables, "overstated")
    tables.one_table("all_die_at_60", stationary(1e5), stationary(1e5) * HEAVY)
    by_age = (stationary(1e6) * gompertz())[0]
    for area, size in [("even_cohorts", 1), ("small_cohort", 0.5)]:
        for year in range(1992, 2012):
            for sex in SEXES:
                for age in range(90):
                    for cohort in (year - age, year - age - 1):
                        deaths = by_age[age] / 2 * (size if cohort == SMALL_COHORT else 1)
                        tables.add("triangles", area, year, sex, age, cohort, deaths)
                tables.add("triangles", area, year, sex, "90+", "", by_age[90:].sum())


def add_small_areas(tables):
    overstated(tables, "overstated")


def at_85(warehouse):
    return warehouse.row(
        "select population, method from population "
        "where (area, year, sex, age) = ('overstated', 1995, 'female', 85)"
    )


def test_an_offices_old_ages_stand_unless_they_are_to_be_rebuilt(made_up, small_areas):
    truth = Tables().history("", YEARS, START)[1995][0, 85]
    assert at_85(made_up) == (approx(0.9 * truth), "given")
    assert at_85(small_areas) == (approx(truth, rel=1e-3), "survivor_ratio")
    sql = "select old_ages from area_methods where area = 'overstated'"
    assert (made_up.value(sql), small_areas.value(sql)) == ("given", "rebuilt")


def test_a_small_cohort_has_fewer_of_the_open_groups_deaths(made_up):
    even, small = (
        dict(
            made_up.rows(
                "select cohort, sum(deaths) from lexis_triangles "
                "where (area, year, sex) = (?, 2006, 'female') and age >= 90 group by cohort",
                area,
            )
        )
        for area in ("even_cohorts", "small_cohort")
    )
    # Against the mean of five cohorts it is 0.5 / 0.9, two neighbours each way 1 / 0.9, the rest 1.
    ratios = [small[cohort] / even[cohort] for cohort in range(1909, 1916)]
    assert np.divide(ratios, ratios[0]) == approx(np.array([9, 10, 10, 5, 10, 10, 9]) / 9)


def test_the_life_tables_of_sql_and_python_agree_where_all_die(made_up):
    table = made_up.frame(
        "from life_tables where area = 'all_die_at_60' and sex <> 'total' order by sex, age"
    )
    rates = table.death_rate.to_numpy().reshape(2, -1)
    assert (rates[:, 60] > 2).all()
    assert list(table.life_expectancy[table.age == 0]) == approx(life_expectancy(rates), rel=1e-12)

"""Fertility, marriage and divorce in made-up areas, against hand calculations."""

import numpy as np
from pytest import approx

from tests.made_up import AGES, SEXES

THOUSAND_EACH = np.outer([1000.0, 1000.0], AGES < 100)
GROUPS = [f"{age}-{age + 4}" for age in range(15, 50, 5)]
GROUP_RATES = [0.02, 0.08, 0.12, 0.09, 0.04, 0.008, 0.002]


def add_areas(tables):
    for area in ("fertile", "grouped_births", "gap", "scaled", "wed"):
        for year in (2000, 2001, 2002):
            if area != "wed":
                tables.by_age("population", area, year, THOUSAND_EACH * (1 + (year == 2002)))
    for age in range(15, 50):
        for area in ("fertile", "scaled"):
            tables.add("births_by_age", area, 2000, age, 100 * (20 <= age < 40))
        tables.add("fertility_rates", "fertile", 2000, age, 0.5)
        tables.add("births_by_age", "no_women", 2000, age, 100)
        tables.add("fertility_rates", "no_women", 2000, age, 0.04)
        tables.add("fertility_rates", "gap", 2000, age, "" if age == 27 else 0.05)
    tables.add("births_by_age", "fertile", 2000, "unknown", 200)
    for sex in SEXES:
        tables.add("births", "fertile", 2000, sex, 1200)
        tables.add("births", "scaled", 2001, sex, 750)
    for group, rate in zip(GROUPS, GROUP_RATES, strict=True):
        tables.add("births_by_age", "grouped_births", 2000, group, 5000 * rate)
        for year in range(1960, 2001):
            tables.add("fertility_rates", "grouped_rates", year, group, rate)
    for year in range(1965, 2001):
        for age in range(15, 50):
            tables.add("fertility_rates", "diagonal", year, age, 0.05 if year < 1980 else 0.03)

    for year, persons in [(2000, 900.0), (2001, 1100.0)]:
        for status, share in [("never_married", 0.25), ("married", 0.75)]:
            people = THOUSAND_EACH * share * persons / 1000
            tables.by_age("marital_status", "wed", year, people, extra=[status])
    for group, brides in zip([*GROUPS, "50+"], [100, 400, 300, 200, 100, 50, 50, 70], strict=True):
        tables.add("marriages", "wed", 2000, "female", group, "first", brides)
        tables.add("marriages", "wed", 2000, "female", group, "later", 10)
    for age in range(20, 30):
        tables.add("marriages", "wed", 2000, "male", age, "first", 60)

    for year in range(1950, 2001):
        tables.add("all_marriages", "parted", year, 1000 if year > 1997 else 2000)
    for duration, divorces in [("0", 10), ("1-4", 150), ("5-9", 100), ("10+", 200)]:
        tables.add("divorces", "parted", 2000, duration, divorces)
    for year, divorces in [(2000, 10), (1999, 30), (1998, 60)]:
        tables.add("divorces_by_year", "recent", 2000, year, divorces)
        if year > 1998:
            tables.add("all_marriages", "recent", year, 1000)


def indicators(warehouse, area, columns, year=2000):
    return warehouse.row(
        f"select {columns} from yearly_indicators where area = ? and year = ?", area, year
    )


def test_counts_outrank_rates_and_unknown_ages_are_shared_out(made_up):
    # 2,200 births by age over 20 ages of 1,000 women; they are not rescaled to the 2,400 in all.
    assert indicators(
        made_up,
        "fertile",
        "total_fertility_rate, mean_age_at_birth, crude_birth_rate, general_fertility_rate",
    ) == approx((2.2, 30, 12, 2400 / 35))
    assert "-8.33% against total births" in made_up.notes("fertile")


def test_rates_serve_where_counts_have_no_women_to_divide_by(made_up):
    assert indicators(made_up, "no_women", "births, total_fertility_rate") == approx((3500, 1.4))


def test_birth_probability_is_chiangs(made_up):
    sql = "select birth_probability from fertility_rates where (area, age) = ('fertile', 25)"
    assert made_up.value(sql) == approx(0.11 / 1.055)


def test_a_groups_rate_counts_once_for_each_of_its_ages(made_up):
    for area in ("grouped_births", "grouped_rates"):
        assert indicators(made_up, area, "total_fertility_rate") == approx((5 * sum(GROUP_RATES),))


def test_a_missing_rate_leaves_no_total(made_up):
    assert indicators(made_up, "gap", "total_fertility_rate, mean_age_at_birth") == (None, None)
    assert "total fertility rate is NULL" in made_up.notes("gap")


def test_a_year_without_ages_takes_the_nearest_years_rates_scaled(made_up):
    # 1,500 births, to 1,500 women at each of 20 ages.
    sql = (
        "select fertility_rate, method from fertility_rates "
        "where (area, year, age) = ('scaled', 2001, 30)"
    )
    assert made_up.row(sql) == (approx(0.05), "scaled")


def test_completed_fertility_follows_the_cohort(made_up):
    # Born in mid-1950, women are 29.5 when 1980 begins. Those of 1960 are 19.5, and seen to 40.
    assert made_up.rows(
        "select cohort, completed_fertility, is_complete from cohort_fertility "
        "where area = 'diagonal' and cohort in (1949, 1950, 1960) order by cohort"
    ) == [
        (1950, approx(14.5 * 0.05 + 20.5 * 0.03), True),
        (1960, approx(4.5 * 0.05 + 20.5 * 0.03), False),
    ]
    assert made_up.value(
        "select completed_fertility from cohort_fertility "
        "where (area, cohort) = ('grouped_rates', 1950)"
    ) == approx(5 * sum(GROUP_RATES))


def test_the_total_first_marriage_rate_may_pass_one(made_up):
    # 1,200 brides and 600 grooms under 50, at 1,000 persons and 250 never-married an age.
    assert indicators(
        made_up, "wed", "columns('total_first_marriage_rate'), columns('share_ever'), marriages"
    ) == approx((1.2, 0.6, 1 - np.exp(-4.8), 1 - np.exp(-2.4), 1350))
    assert made_up.row(
        "select age_width, first_marriages, first_marriage_rate, never_married_rate "
        "from marriage_rates where (area, sex, age) = ('wed', 'female', 20)"
    ) == approx((5, 400, 0.08, 0.32))


def test_grouped_durations_divide_by_the_mean_of_their_marriage_years(made_up):
    total = 10 / 1000 + 150 / 1500 + 100 / 2000 + 200 / 2000
    columns = "total_divorce_rate, partial_divorce_rate, divorces_covered"
    assert indicators(made_up, "parted", columns) == approx((total, total, 1))


def test_missing_marriage_years_leave_only_the_partial_sum(made_up):
    columns = "total_divorce_rate, partial_divorce_rate, divorces_covered"
    assert indicators(made_up, "recent", columns) == (None, approx(0.04), approx(0.4))

"""The yearbook's comparisons and splits, on made-up areas whose answers are known."""

from datetime import date

import numpy as np
import pytest
from pytest import approx

from tests.made_up import AGES, SEXES, gompertz, stationary
from warehouse.settings import load_settings
from warehouse.sources.errors import InputError

PEOPLE = stationary()
DEATHS = PEOPLE * gompertz()
EVEN = np.outer([1000.0, 1000.0], AGES < 100)


def add_areas(tables):
    tables.add("areas", "realm", "Realm", "")
    tables.add("areas", "shire", "Shire", "realm")
    tables.one_table("realm", 3 * PEOPLE, 3 * DEATHS)
    for year in (2000, 2001):
        tables.by_age("population", "shire", year, PEOPLE)
    for sex, factor, deaths in zip(SEXES, (1.2, 0.9), DEATHS, strict=True):
        tables.add("deaths_by_sex", "shire", 2000, sex, factor * deaths.sum())

    tables.add("areas", "outpost", "Outpost", "no rates")
    tables.one_table("outpost", PEOPLE, DEATHS)

    for year in range(2015, 2022):
        for week in range(1, date(year, 12, 28).isocalendar().week + 1):
            tables.add("weeks", "weekly", year, week, 700 + 7 * (year - 2015) + 70 * (year == 2020))
        for month in range(1, 13):
            if (year, month) != (2021, 12):
                tables.add("months", "monthly", year, month, 100 + month + 10 * (year == 2020))

    for year in range(2000, 2004):
        tables.by_age("population", "orders", year, EVEN)
    for year, postponed in [(2000, 0), (2001, 0.2), (2002, 0.4)]:
        first = {25: 800 * (1 - postponed), 26: 800 * postponed}
        for age in range(15, 50):
            tables.add("birth_orders", "orders", year, age, 1, first.get(age, 0))
            tables.add("birth_orders", "orders", year, age, 2, 500 * (age == 30))
            tables.add("birth_orders", "orders", year, age, "unknown", 50 * (age == 30))
    for year in (2000, 2001):
        tables.by_age("population", "grouped orders", year, EVEN)
    for age, births in zip(range(15, 50, 5), [50, 300, 400, 150, 40, 8, 1], strict=True):
        tables.add("birth_orders", "grouped orders", 2000, f"{age}-{age + 4}", 1, births)
        tables.add("birth_orders", "grouped orders", 2000, f"{age}-{age + 4}", 2, 100)

    for year in range(2015, 2021):
        people = PEOPLE * (1 + 0.05 * (year - 2015) * (AGES >= 70))
        tables.by_age("population", "greying", year, people)
        if year < 2020:
            after = PEOPLE * (1 + 0.05 * (year - 2014.5) * (AGES >= 70))
            tables.by_age("deaths", "greying", year, after * gompertz())
    tables.one_table("open at 110", 50 * PEOPLE, 50 * DEATHS)


def add_small_areas(tables):
    tables.one_table("open at 85", 50 * PEOPLE, 50 * DEATHS)
    tables.one_table("two rates", EVEN, EVEN * np.where(AGES < 40, 0.002, 0.01))
    for year, deaths in [(1990, 90), (1991, 100), (1992, 110), (1993, 150)]:
        tables.add("all_deaths", "early baseline", year, deaths)


def test_a_mortality_ratio_needs_only_total_deaths(made_up):
    women, men = DEATHS.sum(axis=1)
    assert made_up.rows(
        "select sex, mortality_ratio, reference_area from mortality_ratios "
        "where (area, year) = ('shire', 2000) order by sex"
    ) == [
        ("female", approx(1.2), "realm"),
        ("male", approx(0.9), "realm"),
        ("total", approx((1.2 * women + 0.9 * men) / (women + men)), "realm"),
    ]


def test_a_standard_of_ones_own_covers_only_its_ages(small_areas):
    assert small_areas.value(
        "select standardised_death_rate from standardised_rates "
        "where (area, sex, standard) = ('two rates', 'male', 'working')"
    ) == approx(0.75 * 200 + 0.25 * 1000, rel=1e-3)


@pytest.mark.parametrize(
    ("setting", "value", "cause"),
    [
        ("standard_populations", {"mine": {"0-9": 1, "20+": 1}}, "leaves a gap"),
        ("standard_populations", {"mine": {"young": 1}}, "no age group"),
        ("standard_populations", {"mine": {0: 0}}, "greater than 0"),
        ("standard_populations", {"who": {0: 1}}, "a published standard"),
        ("excess.baseline_years", "2019-2015", "after the last"),
    ],
)
def test_a_faulty_standard_or_baseline_is_refused(setting, value, cause):
    with pytest.raises(InputError, match=cause):
        load_settings(overrides={setting: value})


def excess(warehouse, area, year, period, baseline, columns="excess"):
    return warehouse.row(
        f"select {columns} from excess_mortality "
        "where (area, year, period, baseline, number) = (?, ?, ?, ?, 1)",
        *(area, year, period, baseline),
    )


def test_excess_deaths_from_weeks(made_up):
    assert excess(made_up, "weekly", 2020, "year", "trend") == approx((53 * 70,))
    assert excess(made_up, "weekly", 2021, "year", "trend") == approx((0,), abs=1e-6)
    # The mean is of 2016-2019, whose middle is 2.5 years earlier.
    assert excess(made_up, "weekly", 2020, "week", "mean") == approx((70 + 2.5 * 7,))


def test_excess_deaths_from_months_and_none_for_part_of_a_year(made_up):
    assert excess(made_up, "monthly", 2020, "year", "mean", "deaths, excess") == approx((1398, 120))
    assert (
        made_up.value("select deaths from yearly_indicators where (area, year) = ('monthly', 2020)")
        == 1398
    )
    assert not made_up.rows(
        "from excess_mortality where (area, year, period) = ('monthly', 2021, 'year')"
    )


def test_an_older_population_at_the_same_rates_has_no_age_adjusted_excess(made_up):
    [by_mean] = excess(made_up, "greying", 2019, "year", "mean", "excess_percent")
    assert by_mean > 4
    assert excess(made_up, "greying", 2019, "year", "age_adjusted", "excess_percent") == approx(
        (0,), abs=0.05
    )
    structure, intensity = made_up.row(
        "select from_age_structure, from_intensity from crude_rate_changes "
        "where (area, rate, start_year, end_year) = ('greying', 'crude_death_rate', 2015, 2016)"
    )
    assert structure > 0.2
    assert intensity == approx(0, abs=1e-9)


def test_the_baseline_years_are_a_setting(small_areas):
    assert excess(small_areas, "early baseline", 1993, "year", "mean") == approx((50,))
    assert excess(small_areas, "early baseline", 1993, "year", "trend") == approx((30,))


def test_orders_with_postponed_first_births_and_some_of_unknown_order(made_up):
    assert made_up.rows(
        "select total_fertility_rate, mean_age_at_birth, tempo_adjusted_fertility "
        "from fertility_by_order where (area, year) = ('orders', 2001) order by birth_order"
    ) == [approx((0.8, 25.7, 1)), approx((0.55, 30.5, 0.55))]
    assert made_up.row(
        "select births, total_fertility_rate, tempo_adjusted_fertility, mean_age_at_first_birth "
        "from yearly_indicators where (area, year) = ('orders', 2001)"
    ) == approx((1350, 1.35, 1.55, 25.7))


def test_orders_in_age_groups_keep_their_births(made_up):
    assert made_up.rows(
        "select births, total_fertility_rate from fertility_by_order "
        "where area = 'grouped orders' order by birth_order"
    ) == [approx((949, 0.949), rel=2e-3), approx((700, 0.7), rel=2e-3)]


def test_closing_a_table_at_85_does_not_change_the_variation_of_lifespans(made_up, small_areas):
    sql = (
        "select life_disparity, standard_deviation, 10 * gini from lifespan_variation "
        "where (area, sex) = (?, 'female') order by age"
    )
    assert np.array(small_areas.rows(sql, "open at 85")) == approx(
        np.array(made_up.rows(sql, "open at 110")), abs=0.05
    )


def test_a_population_under_constant_rates_is_its_stable_population(made_up):
    shares = np.array(
        made_up.rows(
            "select share, population / sum(population) over () from stable_population "
            "join population using (area, year, sex, age) where (area, year) = ('stable', 1990)"
        )
    )
    assert np.abs(shares[:, 0] - shares[:, 1]).sum() < 0.002


def test_the_fitted_rates_are_those_of_the_laws_parameters(made_up):
    rate, formula = made_up.row(
        "select death_rate, (parameters ->> 'background')::double "
        "+ (parameters ->> 'senescence_level')::double "
        "* exp((parameters ->> 'senescence_slope')::double * 70.5) "
        "from mortality_law_rates join mortality_laws using (area, year, sex, law) "
        "where (area, sex, law, age) = ('open at 110', 'male', 'gompertz_makeham', 70)"
    )
    assert rate == approx(formula, rel=1e-4)
    assert rate == approx(gompertz()[1, 70], rel=0.1)


def test_hristovs_split_of_the_changed_rates_in_a_closed_population(made_up):
    sql = (
        "select from_changed_rates, from_changed_deaths, from_changed_migration, is_change_stable "
        "from ageing_factors where (area, sex, start_year, end_year) = (?, 'male', 1990, 2000)"
    )
    changed, deaths, migration, _ = made_up.row(sql, "mortality")
    assert abs(changed) > 0.05
    assert (deaths, migration) == approx((changed, 0), rel=0.05, abs=1e-6)
    # Fewer births raise the share of older groups whose persons are unchanged: 0 over 0.
    assert made_up.row(sql, "fertility")[-1] is False


@pytest.mark.parametrize(
    "code", ["no_birth_order", "no_deaths_by_week", "no_baseline", "no_marriage_figures"]
)
def test_a_lacking_input_gets_one_note(made_up, code):
    assert (
        made_up.value("select count(*) from data_notes where (area, code) = ('stable', ?)", code)
        == 1
    )


def test_a_part_whose_parent_has_no_rates_is_told_so(made_up):
    noted = made_up.column("select area from data_notes where code = 'no_mortality_ratios'")
    assert "outpost" in noted
    assert sorted(noted) == made_up.column(
        "select area from mortality_ratios group by area "
        "having count(deaths) > 0 and count(mortality_ratio) = 0 order by area"
    )

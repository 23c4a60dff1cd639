"""Both ageing models, on made-up populations whose answer is known and on the paper's tables."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from tests.made_up import AGES, SEXES, fertility, gompertz, stable

YEARS = range(1980, 2000)
YOUNG_ADULTS = 0.01 * ((AGES >= 20) & (AGES < 35))
CHANGES = {
    "fertility": {"total_fertility": 1.4},
    "mortality": {"mortality": 0.7},
    "migration": {"migration_rates": YOUNG_ADULTS},
}
FIVE_YEARS = [*(f"{age}-{age + 4}" for age in range(0, 50, 5)), "50+"]
SHAPLEY = "from_fertility_change, from_mortality_change, from_migration_change"


def add_areas(tables):
    alive = np.exp(-gompertz()[0].cumsum())
    replacement = brentq(lambda total: 0.49 * alive @ fertility(total) - 1, 1, 3)
    tables.history(
        "stationary", YEARS, stable(replacement), lambda _: {"total_fertility": replacement}
    )
    tables.history("stable", YEARS, stable())
    for factor, change in CHANGES.items():
        tables.history(
            factor, YEARS, stable(), lambda year, change=change: change if year >= 1990 else {}
        )

    # Only censuses, births and life tables, under which a tenth die in every five years.
    for year in (1990, 2000):
        tables.by_age("population", "tables_only", year, np.full((2, 11), 1000.0), FIVE_YEARS)
    for year in range(1990, 2000):
        for sex in SEXES:
            tables.add("births", "tables_only", year, sex, 200)
    for year in (1982, 1987, 1992, 1997):
        surviving = 0.9 if year > 1990 else 0.8
        lived = 500_000 * surviving ** np.arange(1.0, 12)
        lived[-1] /= 1 - surviving
        tables.by_age("life_tables", "tables_only", year, [lived, lived], FIVE_YEARS)
    tables.by_age("life_tables", "one_life_table", 1997, [lived, lived], FIVE_YEARS)

    # Ten join at each age from 25 to 29 every year, and the over-50s first appear in 1993.
    staff = np.outer([20.0, 30.0], (AGES >= 25) & (AGES < 36))
    for year in range(1980, 2001):
        tables.by_age(
            "population", "staff", year, staff[:, 20:80], [str(age) for age in range(20, 80)]
        )
        origin = np.roll(staff, 1, axis=1)
        deaths = 0.002 * origin
        tables.cohort_deaths("staff", year, deaths)
        staff = 0.95 * origin - deaths + 10 * (AGES // 5 == 5) + 4 * (AGES == 68) * (year == 1992)


def add_small_areas(tables):
    tables.history(
        "long",
        range(1970, 2000),
        stable(),
        lambda year: CHANGES["fertility"] if year >= 1985 else {},
    )


def spans(warehouse, area, columns, start=1990):
    sql = (
        f"select {columns} from ageing_factors where area = ? and start_year = ? "
        "order by sex, end_year"
    )
    return np.array(warehouse.rows(sql, area, start), float)


def test_a_stationary_population_does_not_age(made_up):
    figures = spans(made_up, "stationary", "columns('ageing|from_|_effect')")
    assert figures == approx(np.zeros((6, 15)), abs=1e-6)


def test_nothing_comes_from_changed_rates_while_rates_are_constant(made_up):
    assert spans(made_up, "stable", f"from_changed_rates, {SHAPLEY}") == approx(
        np.zeros((6, 4)), abs=0.01
    )


@pytest.mark.parametrize(
    ("factor", "sign"), [("fertility", 1), ("mortality", 1), ("migration", -1)]
)
def test_the_only_factor_that_changes_takes_it_all(made_up, factor, sign):
    changed = spans(made_up, factor, "from_changed_rates")
    assert (sign * changed > 0.1).all()
    expected = changed * [name == factor for name in CHANGES]
    assert spans(made_up, factor, SHAPLEY) == approx(expected, abs=0.01)


def test_a_span_of_three_steps(small_areas):
    changed, *values = small_areas.row(
        f"select from_changed_rates, {SHAPLEY} from ageing_factors "
        "where (area, sex, start_year, end_year) = ('long', 'total', 1985, 2000)"
    )
    assert changed > 1
    assert values == approx([changed, 0, 0], abs=0.01)
    assert set(small_areas.column("select pivot_age from ageing_headcounts")) == {30}


def test_a_span_without_earlier_history_keeps_its_ageing(made_up):
    figures = spans(made_up, "fertility", "ageing, from_held_rates, from_births", start=1984)
    assert np.isfinite(figures[:, 0]).all()
    assert np.isnan(figures[:, 1:]).all()
    assert "Causes of ageing over 10 years are NULL" in made_up.notes("fertility")


@pytest.mark.parametrize("start", [1980, 1990])
def test_a_staff_has_no_birth_effect_and_parts_that_sum(made_up, start):
    ageing, births, deaths, migration = spans(
        made_up, "staff", "ageing, from_births, from_deaths, from_migration", start
    ).T
    assert (np.abs(ageing) > 0.01).all()
    assert births == approx([0] * 6, abs=1e-12)
    assert deaths + migration == approx(ageing, abs=1e-9)


def test_joiners_of_an_empty_group_count_as_changed_migration(made_up):
    changed, from_fertility, from_mortality, from_migration = spans(
        made_up, "staff", f"from_changed_rates, {SHAPLEY}"
    ).T
    assert from_fertility == approx([0] * 6, abs=1e-12)
    assert from_mortality + from_migration == approx(changed, abs=1e-9)
    oldest = (
        "select from_migration_change from ageing_by_age "
        "where (area, sex, start_year, end_year, age) = ('staff', 'male', 1990, 1995, 70)"
    )
    assert made_up.value(oldest) > 0.1


def test_head_counts_from_triangles(made_up):
    # In a stable population the shares hold, so nothing is added anywhere.
    sql = (
        "select births_effect, deaths_effect, migration_effect from ageing_headcounts "
        "where area = ? "
        "and (sex, start_year, end_year, variant) = ('female', 1990, 2000, 'additive')"
    )
    assert made_up.row(sql, "stable") == approx((0, 0, 0), abs=0.01)
    births, deaths, _ = made_up.row(sql, "fertility")
    assert births < -10000
    assert deaths == approx(0, abs=1)


def test_head_counts_from_censuses_and_life_tables(made_up):
    rows = made_up.rows(
        "select deaths, held_deaths from ageing_headcounts_by_age "
        "where (area, sex, variant) = ('tables_only', 'male', 'additive') order by age"
    )
    # Each cohort is of 1,000. The youngest lives through one step, and three end in the open group.
    two_steps = (1000 * (1 - 0.9**2), 1000 * (1 - 0.8**2))
    assert np.array(rows) == approx(np.array([(100, 200), *[two_steps] * 9, (570, 1080)]))
    unused = "select area from data_notes where code = 'life_table_unused'"
    assert made_up.column(unused) == ["one_life_table"]


def test_projected_ageing_takes_its_first_held_rates_from_observed_years(made_up):
    # Scenario constant ends the migration that the 1990s had.
    rows = made_up.frame(
        "from projected_ageing where (area, scenario, start_year) = ('migration', 'constant', 2000)"
    )
    assert len(rows) == 6
    assert rows.notna().all(axis=None)
    assert (rows.from_migration_change > 0.1).all()


@pytest.mark.parametrize(
    ("sex", "variant", "effects"),
    [
        ("male", "published", (-158_562, -15_440, 234_211)),
        ("male", "additive", (-158_562, -15_440, 156_554)),
        ("female", "published", (-160_756, 16_472, 313_563)),
        ("female", "additive", (-160_756, 16_472, 236_478)),
    ],
)
def test_bulgarias_head_counts_are_those_of_hristov_2003(demo, sex, variant, effects):
    pivot, *figures = demo.row(
        "select pivot_age, births_effect, deaths_effect, migration_effect from ageing_headcounts "
        "where area = 'BG' and sex = ? and variant = ?",
        sex,
        variant,
    )
    assert pivot == 40
    assert figures == approx(effects, abs=5)

"""Projections and forecasts as a user gets them, from one build of many synthetic areas."""

import numpy as np
import pytest

from tests.forecasts import synthetic
from tests.support import lexis
from warehouse.demography.life_table import life_expectancy, survival_ratios

SETTINGS = """
forecast: {models: [classic, calibrated], paths: 512, horizon: 12, risk: true}
backtest: {origins: [2012]}
scenarios:
  constant: {}
  recovery: &recovery
    total_fertility_rate: {target: 2.1, year: 2030}
    life_expectancy: {female: 90, male: 86.5, year: 2032}
  open: {<<: *recovery, net_migration: 4000, areas: [country]}
  students: {net_migration: {female: {20-24: 50}, male: {30: -3}}, areas: [country]}
  exodus: {net_migration: -400, areas: [village]}
  trend:
    total_fertility_rate: {factor: 0.8, years: 5}
    life_expectancy: {gain: 2, years: 5}
    net_migration: recent
"""
FORECAST_COLUMNS = "model, year, indicator, mean, p05, p10, p50, p90, p95"


def build(db, *arguments):
    folder = db.parent / "synthetic"
    folder.mkdir()
    country = synthetic.register(1_000_000, growth=0.004)
    synthetic.write_area(folder, "country", country)
    synthetic.write_area(folder, "country_in_2012", country, until=2012)
    synthetic.write_area(folder, "no_mothers", country, without=["births_by_age"])
    synthetic.write_area(folder, "town", synthetic.register(2000, 12))
    synthetic.write_area(folder, "village", synthetic.register(200, 12))
    synthetic.write_area(folder, "new", synthetic.register(30_000, 1))
    staff = synthetic.register(900, 12, staff=True)
    synthetic.write_area(folder, "staff", staff, without=["births_by_age"])
    few_years = synthetic.register(30_000, 3)
    synthetic.write_area(folder, "women", few_years, sexes=["female"])
    synthetic.write_area(folder, "no_deaths", few_years, without=["deaths"])
    synthetic.write_area(folder, "no_births", few_years, without=["births", "births_by_age"])
    config = db.parent / "lexis.yml"
    config.write_text(SETTINGS)
    lexis("build", folder, "--db", db, "--config", config, *arguments)


@pytest.fixture(scope="module")
def built(shared_build):
    return shared_build("forecasts", lambda db: build(db, "--set", "threads=2"))


def indicators(built, scenario, columns, year, area="country"):
    sql = f"select {columns} from projection_indicators where (area, scenario, year) = (?, ?, ?)"
    return built.row(sql, area, scenario, year)


def test_constant_holds_the_last_years_rates(built):
    columns = "total_fertility_rate, life_expectancy_female, life_expectancy_male"
    last = built.row(
        f"select {columns} from yearly_indicators where area = 'country' and year = 2019"
    )
    for year in (2020, 2032):
        assert indicators(built, "constant", columns, year) == pytest.approx(last)
        assert indicators(built, "constant", "net_migration", year) == (0,)


def test_the_librarys_life_table_is_the_one_in_sql(built):
    table = built.frame(
        "from life_tables where area = 'country' and year = 2019 and sex <> 'total' "
        "order by sex, age"
    )
    rates, lived = (
        table[name].to_numpy().reshape(2, 111) for name in ("death_rate", "person_years")
    )
    assert life_expectancy(rates) == pytest.approx(lived.sum(axis=1) / 1e5, rel=1e-12)
    assert survival_ratios(rates)[:, 1:110] == pytest.approx(lived[:, 1:110] / lived[:, :109])


@pytest.mark.parametrize("area", ["country", "town", "village", "new"])
def test_a_scenario_reaches_its_targets_in_their_years(built, area):
    assert indicators(built, "recovery", "total_fertility_rate", 2030, area) == pytest.approx(
        (2.1,)
    )
    assert indicators(built, "recovery", "total_fertility_rate", 2029, area) != pytest.approx(
        (2.1,)
    )
    reached = indicators(
        built, "recovery", "life_expectancy_female, life_expectancy_male", 2032, area
    )
    assert reached == pytest.approx((90, 86.5))


def test_relative_targets_start_from_the_last_year(built):
    children, years = indicators(
        built, "constant", "total_fertility_rate, life_expectancy_male", 2020
    )
    reached = indicators(built, "trend", "total_fertility_rate, life_expectancy_male", 2025)
    assert reached == pytest.approx((0.8 * children, years + 2))


def test_migration_is_what_the_scenario_says(built):
    assert indicators(built, "open", "net_migration", 2026) == pytest.approx((4000,))
    added = built.rows(
        """
        select sex, age, round(students.population - closed.population, 6) as added
        from (from projection where scenario = 'students') as students
        join (from projection where scenario = 'constant') as closed using (area, year, sex, age)
        where year = 2021 and age > 0 and added <> 0 order by all
        """
    )
    assert added == [*(("female", age, 10) for age in range(20, 25)), ("male", 30, -3)]
    recent = built.value(
        "select avg(net_migration) from yearly_indicators where area = 'country' and year >= 2010"
    )
    assert indicators(built, "trend", "net_migration", 2020)[0] == pytest.approx(recent, rel=0.15)


def test_an_exodus_stops_at_nobody_and_says_so(built):
    assert indicators(built, "exodus", "population", 2032, "village") == pytest.approx(
        (0,), abs=0.01
    )
    assert "Scenario exodus: from 2020, fewer leave" in built.notes("village")


def test_scenarios_that_differ_in_migration_differ_in_its_effect_on_ageing(built):
    closed, opened = built.column(
        "select from_migration from projected_ageing where area = 'country' and sex = 'total' "
        "and (start_year, end_year) = (2020, 2030) and scenario in ('recovery', 'open') "
        "order by scenario desc"
    )
    assert abs(closed) < 1e-6 and abs(opened) > 0.05


def test_a_forecast_sees_nothing_after_its_base_year(built):
    backtest = built.rows(
        f"select {FORECAST_COLUMNS} from forecast_backtest where area = 'country'"
    )
    then = built.rows(
        f"select {FORECAST_COLUMNS} from forecast_indicators where area = 'country_in_2012'"
    )
    assert len(backtest) == 2 * 8 * 35
    assert set(backtest) <= set(then)


def test_the_kernel_measures_the_base_year_as_sql_does(built):
    pairs = built.rows(
        """
        select p50, value
        from (
            unpivot (from age_structure where sex = 'total') on columns(* exclude (area, year, sex))
        )
        join forecast_indicators using (area, year)
        where indicator = name and year = 2020
        """
    )
    assert len(pairs) > 50
    np.testing.assert_allclose(*zip(*pairs, strict=True), rtol=1e-6, atol=1e-9)


def test_means_add_up_and_quantiles_do_not(built):
    where = "area = 'town' and model = 'calibrated' and year = 2030"
    summed = built.row(
        f"select sum(mean), sum(p05) from forecast_population where {where} and sex <> 'total'"
    )
    total = built.row(
        f"select mean, p05 from forecast_indicators where {where} and indicator = 'population'"
    )
    assert summed[0] == pytest.approx(total[0])
    assert summed[1] < 0.8 * total[1]


@pytest.mark.parametrize(
    ("band", "before", "added"),
    [
        ("0-4", "branching", "fertility"),
        ("80-84", "fertility", "mortality"),
        ("25-29", "mortality", "migration"),
    ],
)
def test_each_source_of_risk_widens_the_ages_that_it_acts_on(built, band, before, added):
    sql = (
        "select upper_percent - lower_percent from forecast_risk where area = 'country' "
        "and model = 'calibrated' and year = 2032 and age_band = ? and added_source = ?"
    )
    assert built.value(sql, band, added) > 2 * built.value(sql, band, before)


@pytest.mark.parametrize(
    ("area", "models", "is_projected", "said"),
    [
        ("town", ["calibrated"], True, "events are few"),
        ("new", ["calibrated"], True, "history is short"),
        ("staff", ["calibrated"], True, "nobody is born"),
        ("no_mothers", ["calibrated"], False, "standard schedule"),
        ("women", [], False, "male population of 1 January 2020 is not known"),
        ("no_deaths", [], False, "it needs deaths"),
        ("no_births", [], False, "it needs recent births"),
    ],
)
def test_an_area_gets_what_its_data_allow_and_a_note(built, area, models, is_projected, said):
    found = built.column("select distinct model from forecast_population where area = ?", area)
    assert set(models) <= set(found) and bool(models) == bool(found)
    assert bool(built.value("select count(*) from projection where area = ?", area)) == is_projected
    assert said in built.notes(area)


def test_a_borrowed_schedule_gives_no_total_fertility(built):
    sql = "select distinct p50 from forecast_indicators where area = ? and indicator = ?"
    assert built.column(sql, "no_mothers", "total_fertility_rate") == [None]


def test_the_laws_find_the_synthetic_slope(built):
    slopes = built.column(
        "select (parameters::json ->> 'senescence_slope')::double from mortality_laws "
        "where area = 'country' and law = 'gompertz_makeham' and converged"
    )
    assert len(slopes) == 50
    assert np.mean(slopes) == pytest.approx(0.097, rel=0.02)


def test_threads_and_fewer_areas_change_no_figure(built, shared_build):
    settings = ["areas=[country, village]", "forecast.scheduler=local", "threads=1"]
    options = ["--select", "forecast_indicators", *(f"--set={s}" for s in settings)]
    fewer = shared_build("fewer", lambda db: build(db, *options))
    sql = "from forecast_indicators where area in ('country', 'village') order by all"
    assert len(fewer.rows(sql)) > 1000
    assert fewer.rows(sql) == built.rows(sql)

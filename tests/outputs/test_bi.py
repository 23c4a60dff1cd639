"""The views for BI tools."""

import zipfile

import pandas as pd
import psycopg
from pytest import approx

from tests.support import lexis
from warehouse.outputs.dashboard import write_dashboard


def test_the_long_table_has_every_yearly_figure_once_with_a_unit(demo):
    wide = demo.frame("from yearly_indicators").set_index(["area", "year"]).select_dtypes(float)
    long = demo.frame("from bi.indicators").set_index(["area", "year", "indicator"])
    known = wide.stack().dropna()
    assert long.value[known.index].tolist() == known.tolist()
    units = dict(demo.rows("select indicator, unit from bi.indicator_labels"))
    assert [name for name in wide.columns if not units[name]] == []
    assert units["total_fertility_rate"] == "children per woman"
    assert units["life_expectancy_male"] == "years"
    assert units["infant_mortality_rate"] == "per 1,000"


def test_careless_sums_count_nobody_twice(demo):
    where = "where area_name = 'Denmark' and date = '2013-01-01'"
    by_age = f"select sum(population) from bi.population_by_age {where}"
    assert demo.value(by_age) == approx(5_602_628, abs=1e-6)
    persons = f"select sum(value) from bi.indicators {where} and label = 'Population'"
    assert demo.value(persons) == approx(5_602_628, abs=1e-6)
    causes = f"select sum(years_added) from bi.ageing_causes {where} and span = '2003-2013'"
    rise = "select ageing from ageing_factors where (area, sex, start_year, end_year) = (?,?,?,?)"
    assert demo.value(causes) == approx(demo.value(rise, "DK", "total", 2003, 2013))


def test_age_bands_sort_in_order_and_quantiles_are_no_numbers(demo):
    bands = demo.rows("select distinct age_band, first_age from bi.population_by_age order by 1")
    assert [first for _, first in bands] == list(range(0, 100, 5))
    types = "select distinct typeof(p05) from bi.forecasts"
    assert demo.column(types) == ["VARCHAR"]
    assert demo.column(
        "select distinct views.p95::double = marts.p95 from bi.forecasts as views "
        "join forecast_indicators as marts using (area, model, year, indicator)"
    ) == [True]


def test_they_are_exported(awkward, tmp_path):
    lexis("export", tmp_path, "--db", awkward.db, "--table", "bi.indicators", "--area", "0301")
    exported = pd.read_parquet(tmp_path / "bi" / "indicators.parquet")
    assert len(exported) == awkward.value("select count(*) from bi.indicators where area = '0301'")


def test_they_are_published_by_whoever_may(awkward, postgres):
    with psycopg.connect(postgres, autocommit=True) as server:
        server.execute("create role clerk login password 'x'")
        server.execute("create schema narrow authorization clerk")
        as_clerk = postgres.replace("analyst:s3cret-word", "clerk:x")
        command = ("publish", as_clerk, "--db", awkward.db, "--schema", "narrow")
        assert "may not create tables in narrow_bi" in lexis(*command).stderr
        server.execute("create schema narrow_bi authorization clerk")
        lexis(*command)
        total = "select sum(population) from {}.population_by_age"
        published = server.execute(total.format("narrow_bi")).fetchone()
    assert published == approx(awkward.row(total.format("bi")))


def test_the_full_demo_fills_every_mart_and_says_what_is_invented(full_demo):
    assert [m for m in full_demo.marts() if not full_demo.value(f"select count(*) from {m}")] == []
    real = "select area from areas where name not ilike '%synthetic%' order by area"
    assert full_demo.column(real) == ["BG", "DK"]


def test_each_level_of_areas_counts_everyone_once(full_demo):
    sums = full_demo.rows(
        "select area_level, sum(population) from bi.population_by_age where year = 2023 "
        "group by all order by all"
    )
    persons = full_demo.value(
        "select sum(population) from population where (area, year) = ('SYN', 2023)"
    )
    assert sums == [("level 0", approx(persons)), ("level 1", approx(persons))]


def test_the_bundle_for_a_server_holds_no_password(awkward, tmp_path):
    server = "postgresql://reader:s3cret@127.0.0.1/figures?password=s3cret"
    write_dashboard(awkward.db, tmp_path / "bundle.zip", server, "office")
    with zipfile.ZipFile(tmp_path / "bundle.zip") as bundle:
        text = "".join(bundle.read(name).decode() for name in bundle.namelist())
    assert "s3cret" not in text
    assert "postgresql://reader:XXXXXXXXXX@127.0.0.1/figures" in text
    assert "schema: office_bi" in text

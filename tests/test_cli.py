"""The commands, as a user types them, on the demo."""

import json
import shutil
import subprocess
import sys

import pytest

from tests.support import ENVIRONMENT, lexis, write_csv
from warehouse import sample

COUNTING_ROWS = """
import sys, warehouse
sql, db, rows = sys.argv[1:]
assert len(warehouse.query(sql, db)) == int(rows)
with warehouse.engine(db).connect() as connection:
    assert len(connection.exec_driver_sql(sql).cursor.fetchall()) == int(rows)
"""


def test_the_demo_holds_denmarks_published_figures(demo):
    # Statistics Denmark: 5,602,628 on 1 January 2013, and 57,916 births in 2012.
    assert demo.rows(
        "select round(population), births from yearly_indicators "
        "where area = 'DK' and year >= 2012 order by year"
    ) == [(5_580_516, 57_916), (5_602_628, None)]
    assert "57916" in demo.db.with_name("demo.txt").read_text()
    assert sum(file.stat().st_size for file in sample.FILES) < 1e6


def test_the_demo_fills_every_mart_that_its_kinds_allow(demo):
    empty = {mart for mart in demo.marts() if not demo.value(f"select count(*) from {mart}")}
    assert empty == {
        *("cohort_life_tables", "divorce_rates", "excess_mortality", "fertility_by_order"),
        *("marriage_rates", "mortality_ratios", "revisions"),
        *("forecast_components", "forecast_component_scores"),
        *("borrowed_indicators", "borrowed_rates"),
    }


def test_the_demo_does_not_replace_a_users_figures(tmp_path):
    lexis(
        "load", write_csv(tmp_path / "b.csv", "area,year,births", [("DK", 2000, 1)]), cwd=tmp_path
    )
    assert "figures of your own" in lexis("demo", cwd=tmp_path, status=2).stderr


def test_own_figures_on_top_of_the_demo_get_a_warning(demo, tmp_path):
    shutil.copy(demo.db, tmp_path)
    own = write_csv(tmp_path / "b.csv", "area,year,births", [("DK", 2000, 1)])
    assert "`lexis withdraw 1` takes it out" in lexis("load", own, cwd=tmp_path).stderr


def test_query_formats(demo):
    sql = "select area, name, parent from areas where area = 'DK'"
    assert (
        lexis("query", sql, "--db", demo.db, "--format", "csv").stdout
        == "area,name,parent\nDK,Denmark,\n"
    )
    assert json.loads(lexis("query", sql, "--db", demo.db, "--format", "json").stdout) == [
        {"area": "DK", "name": "Denmark", "parent": None}
    ]
    assert lexis("query", sql, cwd=demo.db.parent).stdout.splitlines()[-1].split() == [
        "DK",
        "Denmark",
        "NULL",
    ]


@pytest.mark.parametrize(
    "sql",
    [
        "delete from areas",
        "create table mine as select 1",
        "select 1; drop table areas",
        "copy areas to 'lexis.duckdb' (format csv, use_tmp_file false)",
        "explain analyze copy areas to 'lexis.duckdb' (format csv, use_tmp_file false)",
        "use memory; detach lexis; attach 'lexis.duckdb'",
        "selct 1",
        "select nonsense from areas",
        "",
    ],
)
def test_query_changes_nothing_and_explains_mistakes(demo, tmp_path, sql):
    shutil.copy(demo.db, tmp_path)
    assert len(lexis("query", sql, cwd=tmp_path, status=2).stderr.splitlines()) < 10
    assert (tmp_path / "lexis.duckdb").read_bytes() == demo.db.read_bytes()


@pytest.mark.parametrize(
    "sql", ["describe areas", "pivot areas on area using count(*)", "explain from areas"]
)
def test_query_takes_every_kind_of_question(demo, sql):
    assert lexis("query", sql, "--db", demo.db).stdout


def test_status_says_what_is_loaded_derived_and_lacking(demo):
    status = lexis("status", "--db", demo.db, "--area", "DK", "--area", "BG").stdout
    assert "deaths 1974-2012, from denmark_deaths.csv" in status
    assert "life tables 1974-2012" in status
    assert "No deaths by age and sex are loaded" in status
    overview = lexis("status", "--db", demo.db).stdout
    assert "life tables 1974-2012 (1)" in overview
    assert "warning no_deaths: BG" in overview
    assert len(overview.splitlines()) <= 40


@pytest.mark.parametrize("command", [["query", "select 1"], ["status"], ["build"]])
def test_a_missing_warehouse_is_a_refusal_and_stays_missing(tmp_path, command):
    assert "no warehouse here" in lexis(*command, cwd=tmp_path, status=2).stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("command", [["--help"], ["query", "select 1"]])
def test_quick_commands_import_nothing_heavy(demo, command):
    imports = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "warehouse", *command],
        cwd=demo.db.parent,
        env=ENVIRONMENT,
        capture_output=True,
        text=True,
        check=True,
    ).stderr
    modules = {line.split("|")[-1].strip() for line in imports.splitlines()}
    assert "typer" in modules
    assert not modules & {"dbt", "numba", "scipy", "pandas"}


def test_a_large_union_is_answered(demo, tmp_path):
    """DuckDB 1.5 never ends this query if it streams the result, so it gets a process."""
    people = "create table people as select range as id, id % 100 as age from range(1000000)"
    db = demo.changed(tmp_path, f"{people}; create table ages as from range(100) as _(age)").db
    sql = """
        select id from people
        union all select id from people semi join ages using (age)
        union all select age from people group by age
    """
    command = [sys.executable, "-c", COUNTING_ROWS, sql, db, "2000100"]
    assert subprocess.run(command, env=ENVIRONMENT, timeout=60).returncode == 0

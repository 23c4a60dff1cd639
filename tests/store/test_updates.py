"""The yearly update, withdrawal, partial builds and plain dbt, on two made-up areas."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.made_up import Tables, stable
from tests.support import (
    ENVIRONMENT,
    ROOT,
    Warehouse,
    assert_same_marts,
    build,
    lexis,
    write_csv,
)
from warehouse.store import shards

SETTINGS = {"forecast.paths": 50, "forecast.horizon": 5, "backtest.origins": [2005]}
LAST_YEAR = 2010
# The command `dbt`, but sweeping for garbage less often.
DBT = "import gc; gc.set_threshold(100_000); from dbt.cli.main import cli; cli()"


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """Folders of all the figures, of all but area A's last year, and of that year alone."""
    folder = tmp_path_factory.mktemp("files")
    tables = Tables()
    for area, fertility in [("A", 1.6), ("B", 2.2)]:
        tables.history(
            area,
            range(1994, LAST_YEAR + 1),
            stable(),
            lambda year, fertility=fertility: {"total_fertility": fertility + year % 3 / 10},
        )

    def is_last(table, row):
        return row[:2] == ("A", LAST_YEAR + (table == "population"))

    tables.write(folder / "all")
    tables.write(folder / "earlier", lambda table, row: not is_last(table, row))
    tables.write(folder / "last", is_last)
    return folder


@pytest.fixture(scope="module")
def whole(files):
    build(files / "whole.duckdb", files / "all", settings=SETTINGS)
    return Warehouse(files / "whole.duckdb")


@pytest.fixture
def copy(whole, tmp_path):
    # An awkward name: dbt and the views must never depend on it.
    return Warehouse(Path(shutil.copy(whole.db, tmp_path / "raw.2024-final.duckdb")))


def test_adding_the_last_year_gives_what_building_all_at_once_does(
    files, whole, tmp_path, monkeypatch
):
    db = tmp_path / "lexis.duckdb"
    monkeypatch.setattr(shards, "MEGABYTES_PER_YEAR", 1e6)
    monkeypatch.setattr(shards, "FEWEST_YEARS", 1)
    assert "Shard 2 of 2: B" in build(db, files / "earlier", settings=SETTINGS)
    said = build(db, files / "earlier", files / "last", settings=SETTINGS)
    assert "Computing 1 of 2 areas" in said
    assert_same_marts(Warehouse(db), whole)
    undescribed = (
        "select count(*) from duckdb_columns() where database_name = 'lexis' "
        "and schema_name = 'main' and comment is null"
    )
    assert Warehouse(db).value(undescribed) == 0


def test_loading_the_same_files_again_changes_nothing(files, whole, copy):
    assert "Nothing new to load" in build(copy.db, files / "all", settings=SETTINGS)
    assert copy.value("select count(*) from raw.loads") == 1
    assert_same_marts(copy, whole)


def test_a_revision_is_shown_and_can_be_withdrawn(whole, copy, tmp_path):
    girls, boys = whole.column(
        "select value from raw.figures where (kind, area, year) = ('births', 'B', 2000) "
        "order by sex"
    )
    rows = [("B", 2000, "female", girls + 100), ("B", 2000, "male", boys), ("1", 2000, "total", 7)]
    build(
        copy.db,
        write_csv(tmp_path / "revised.csv", "area,year,sex,births", rows),
        settings=SETTINGS,
    )
    assert copy.rows("select load, kind, area, year, sex, old_value, new_value from revisions") == [
        (2, "births", "B", 2000, "female", girls, girls + 100)
    ]
    migration = "select net_migration from yearly_indicators where (area, year) = ('B', 2000)"
    assert copy.value(migration) == pytest.approx(-100)
    assert_same_marts(copy, whole, but=["forecast_scores"], where="area = 'A'")

    lexis("withdraw", 2, "--db", copy.db)
    assert_same_marts(copy, whole)
    assert copy.value("select count(*) from raw.figures where load = 2") == 3
    assert "withdrawn" in lexis("status", "--db", copy.db).stdout
    assert "it was withdrawn" in lexis("withdraw", 2, "--db", copy.db, status=2).stderr


def test_select_leaves_no_stale_rows_and_says_so(whole, copy, tmp_path):
    rows = [("B", 2000, "total", 1)]
    revised = write_csv(tmp_path / "revised.csv", "area,year,sex,births", rows)
    said = build(copy.db, revised, settings=SETTINGS, select=["population"])
    assert "not computed for B" in said
    assert copy.marts() == whole.marts()
    assert copy.column("select distinct area from population order by area") == ["A", "B"]
    assert copy.column("select distinct area from yearly_indicators") == ["A"]
    assert "Built with --select" in copy.notes("B")


def test_the_areas_setting_says_what_it_leaves_out(whole, copy):
    assert "by the setting areas: B" in build(copy.db, settings=SETTINGS | {"areas": ["A"]})
    assert_same_marts(copy, whole, but=["forecast_scores"], where="area = 'A'")
    assert copy.column("select distinct area from life_tables") == ["A"]
    assert "left out of the marts" in copy.notes("B")
    refusal = lexis("build", "--db", copy.db, "--set", "areas=[C]", status=2)
    assert "nothing is loaded for C" in refusal.stderr


def test_load_and_plain_dbt_give_the_same_tables(files, whole, tmp_path):
    """This is also where dbt's unit tests run."""
    db = tmp_path / "plain.duckdb"
    lexis(
        "load",
        files / "all",
        "--db",
        db,
        *(f"--set={key}={value}" for key, value in SETTINGS.items()),
    )
    assert "has not run on what is loaded now for A, B" in lexis("status", "--db", db).stdout
    dbt = subprocess.run(
        [
            *(sys.executable, "-c", DBT, "build"),
            "--target-path",
            tmp_path,
            "--log-path",
            tmp_path,
            *("--log-level-file", "none", "--no-write-json", "--no-partial-parse"),
        ],
        cwd=ROOT,
        env=ENVIRONMENT | {"LEXIS_DB": str(db)},
        capture_output=True,
        text=True,
    )
    assert dbt.returncode == 0, dbt.stdout[-3000:]
    assert (
        "PASS int_ageing_joint_effects::joint_effect_of_the_papers_worked_example"
        in dbt.stdout.replace("\x1b[0m", "")
    )
    assert_same_marts(Warehouse(db), whole)


def test_own_models_are_built_with_ours_or_not_at_all(copy, tmp_path):
    models = tmp_path / "ours"
    models.mkdir()
    (models / "latest.sql").write_text(
        "select area, max(year) as year from {{ ref('population') }} group by area"
    )
    build(copy.db, settings=SETTINGS | {"own_models": models})
    assert copy.rows("from latest order by area") == [("A", 2011), ("B", 2011)]

    before = copy.db.read_bytes()
    (models / "broken.sql").write_text("select nonsense from {{ ref('latest') }}")
    assignments = [f"--set={key}={value}" for key, value in SETTINGS.items()]
    failure = lexis("build", "--db", copy.db, f"--set=own_models={models}", *assignments, status=1)
    assert "broken" in failure.stderr
    assert copy.db.read_bytes() == before

    said = build(copy.db, settings=SETTINGS, select=["stg_areas"])
    assert "Dropped, as no model makes them any more: latest" in said

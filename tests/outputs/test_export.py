"""Exports, the Python API and dbt's site."""

import csv
import re

import openpyxl
import pandas as pd
import pytest
import sqlalchemy

import warehouse
from tests.made_up import AWKWARD_NAMES
from tests.support import lexis
from warehouse.outputs import export


def test_parquet_holds_every_mart_as_it_is(awkward, tmp_path):
    lexis("export", tmp_path, "--db", awkward.db)
    assert sorted(file.stem for file in tmp_path.glob("*.parquet")) == awkward.marts()
    exported = pd.read_parquet(tmp_path / "life_tables.parquet")
    pd.testing.assert_frame_equal(exported, awkward.frame("from life_tables"))
    assert set(exported.area) == set(AWKWARD_NAMES)
    dictionary = pd.read_csv(tmp_path / "data_dictionary.csv").set_index(["table", "column"])
    assert dictionary.description["population", "population"] == "Persons."


def test_csv_cannot_run_in_a_spreadsheet(awkward, tmp_path):
    lexis("export", tmp_path, "--db", awkward.db, "--format", "csv", "--table", "areas")
    rows = csv.DictReader((tmp_path / "areas.csv").read_text().splitlines())
    assert {row["area"] for row in rows} == set(AWKWARD_NAMES) - {"=1+1"} | {"'=1+1"}


def test_the_workbook_keeps_text_and_splits_a_long_table(awkward, tmp_path, monkeypatch):
    monkeypatch.setattr(export, "SHEET_ROWS", 1000)
    [file] = export.export(awkward.db, tmp_path, "xlsx", lambda *_: None, ["areas", "population"])
    workbook = openpyxl.load_workbook(file)
    cells = workbook["areas"]["A"][1:]
    assert {(cell.value, cell.data_type) for cell in cells} == {
        (name, "s") for name in AWKWARD_NAMES
    }
    sheets = [sheet for sheet in workbook if sheet.title.startswith("population")]
    assert [sheet.title for sheet in sheets[:2]] == ["population", "population (2)"]
    persons = [row[4] for sheet in sheets for row in list(sheet.values)[1:]]
    assert persons == pytest.approx(awkward.column("select population from population"))


def test_every_column_is_described_with_its_unit(demo):
    columns = demo.rows(
        "select table_name, column_name, data_type, comment from duckdb_columns() "
        "where database_name = 'lexis' and schema_name = 'main'"
    )
    units = re.compile(
        r"person|year|per |share|number|probability|percent|unit|ratio|children", re.I
    )
    assert len(columns) > 300
    assert [c for c in columns if not c[3] or (c[2] == "DOUBLE" and not units.search(c[3]))] == []


def test_query_gives_a_frame_and_keeps_parameters_as_text(awkward):
    frame = warehouse.query("select name from areas where area = ?", awkward.db, ["a'); drop"])
    assert frame.to_dict("records") == [{"name": "a'); drop"}]
    with pytest.raises(warehouse.InputError):
        warehouse.query("drop table areas", db=awkward.db)


def test_the_engine_reads_and_cannot_write(awkward):
    engine = warehouse.engine(awkward.db)
    assert "life_tables" in sqlalchemy.inspect(engine).get_table_names()
    with engine.connect() as connection:
        assert len(pd.read_sql("select * from areas", connection)) == len(AWKWARD_NAMES)
        assert len(warehouse.query("from areas", awkward.db)) == len(AWKWARD_NAMES)
        with pytest.raises(sqlalchemy.exc.DBAPIError, match="read-only"):
            connection.execute(sqlalchemy.text("delete from areas"))


def test_dbts_site_has_the_lineage(awkward, tmp_path):
    lexis("docs", "--db", awkward.db, cwd=tmp_path)
    [page] = (tmp_path / "lexis-docs").iterdir()
    assert '"model.lexis.abridged_life_tables": ["model.lexis.life_tables"' in page.read_text()

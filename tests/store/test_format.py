"""The stored format, and the way from each older one."""

import json

import duckdb
import pytest

from tests.support import Warehouse, write_csv
from warehouse.settings import Settings
from warehouse.store import building, format, loads

STANDING = """
    select year, sex, value from raw.figures
    semi join raw.current_contents using (load, file, kind, area, year)
    where replaced_by is null order by all
"""


@pytest.fixture
def first_format(tmp_path):
    """Births of 2000 and 2001, a load of 2001's girls alone, and a withdrawn load."""
    db = tmp_path / "old.duckdb"
    with duckdb.connect(db) as connection:
        connection.execute(format.MIGRATIONS[0])
        connection.execute(
            """
            update raw.format set version = 1;
            insert into raw.loads values
                (1, '2024-01-01', null), (2, '2024-02-01', null), (3, '2024-03-01', '2024-03-02');
            insert into raw.files select load, 1, '/in/' || load, load, load, load from raw.loads;
            insert into raw.figures (load, file, kind, area, year, sex, value)
            select load, 1, 'births', 'X', year, sex, value from (values
                (1, 2000, 'total', 10), (1, 2001, 'female', 5), (1, 2001, 'male', 6),
                (2, 2001, 'female', 7), (3, 2000, 'total', 999)
            ) as given (load, year, sex, value);
            insert into raw.contents
            select load, file, kind, area, year, count(*), null, null from raw.figures group by all;
            insert into raw.notes values (1, 1, null, null, null, 'info', 'Read as Latin-1.');
            """
        )
    return db


def test_format_1_keeps_every_row_and_the_figures_that_stood(first_format):
    building.load(first_format, building.Delivery(), Settings(), building.Progress())
    warehouse = Warehouse(first_format)
    assert warehouse.value("from raw.format") == format.FORMAT_VERSION
    assert warehouse.value("select count(*) from raw.figures") == 5
    assert warehouse.rows("select code, message from raw.notes") == [
        ("reading", "Read as Latin-1.")
    ]
    # Format 1 replaced whole years, so the boys of 2001 had gone, and must not come back.
    assert warehouse.rows(STANDING) == [(2000, "total", 10), (2001, "female", 7)]


def test_loads_of_format_1_can_be_corrected_and_withdrawn(first_format, tmp_path):
    boys = write_csv(tmp_path / "boys.csv", "area,year,sex,births", [("X", 2001, "male", 8)])
    progress = building.Progress()
    building.load(first_format, building.Delivery([boys]), Settings(), progress)
    assert Warehouse(first_format).rows(STANDING)[1:] == [(2001, "female", 7), (2001, "male", 8)]
    with duckdb.connect(first_format) as connection:
        loads.withdraw(connection, first_format, [2])
    assert Warehouse(first_format).rows(STANDING)[1:] == [(2001, "female", 5), (2001, "male", 8)]


def test_settings_of_an_earlier_release_differ_only_where_they_were_changed(first_format):
    stored = Settings().model_dump(mode="json", include={"scenarios", "ageing"})
    for scenario in stored["scenarios"].values():
        del scenario["parts"]
    with duckdb.connect(first_format) as connection:
        connection.execute("insert into raw.settings values (?)", [json.dumps(stored)])
    said = []
    settings = Settings(ageing={"spans": [15]})
    building.load(first_format, building.Delivery(), settings, building.Progress(said.append))
    assert said == ["Settings that differ from last time: ageing.spans."]

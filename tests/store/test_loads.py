"""Which figures count after several loads, and the stored format."""

import hashlib

import duckdb
import pytest

from tests.support import Warehouse, write_csv
from warehouse.settings import Settings
from warehouse.sources.errors import InputError
from warehouse.store import building, format

CURRENT = """
    select year, sex, value from raw.figures
    semi join raw.current_contents using (load, file, kind, area, year)
    where replaced_by is null order by all
"""


@pytest.fixture
def db(tmp_path):
    return tmp_path / "lexis.duckdb"


def load(db, *files):
    said = []
    progress = building.Progress(said.append)
    building.load(db, building.Delivery(files), Settings(), progress)
    return "\n".join(said)


def births(path, *rows):
    return write_csv(path, "area,year,sex,births", [("X", *row) for row in rows])


def test_a_newer_load_replaces_only_its_own_years(db, tmp_path):
    old = births(tmp_path / "old.csv", (2000, "total", 1), (2001, "total", 2))
    load(db, old)
    load(db, births(tmp_path / "new.csv", (2001, "total", 3)))
    assert "stay replaced by load 2" in load(db, old)
    assert Warehouse(db).rows(CURRENT) == [(2000, "total", 1), (2001, "total", 3)]
    assert Warehouse(db).value("select count(*) from raw.figures") == 3
    assert Warehouse(db).row("select name, checksum from raw.files where load = 1") == (
        "old.csv",
        hashlib.sha256(old.read_bytes()).hexdigest(),
    )


def test_a_file_that_is_changed_back_counts_again(db, tmp_path):
    for value in (1, 2, 1):
        load(db, births(tmp_path / "births.csv", (2000, "total", value)))
    assert Warehouse(db).rows(CURRENT) == [(2000, "total", 1)]


def test_a_corrected_file_of_girls_keeps_the_unchanged_file_of_boys(db, tmp_path):
    boys = births(tmp_path / "boys.csv", (2000, "male", 5))
    for girls in (4, 6, 7):
        load(db, boys, births(tmp_path / "girls.csv", (2000, "female", girls)))
        assert Warehouse(db).rows(CURRENT) == [(2000, "female", girls), (2000, "male", 5)]


def test_two_files_of_one_load_that_disagree_are_both_named(db, tmp_path):
    files = [births(tmp_path / f"{value}.csv", (2000, "total", value)) for value in (100, 200)]
    with pytest.raises(InputError, match=r"(?s)(100\.csv.*200\.csv)|(200\.csv.*100\.csv)"):
        load(db, *files)
    assert not db.exists()


def test_an_older_format_is_migrated_and_a_newer_one_refused(db, tmp_path, monkeypatch):
    load(db, births(tmp_path / "old.csv", (2000, "total", 1)))
    with monkeypatch.context() as later_release:
        migrations = (*format.MIGRATIONS, "alter table raw.loads add column remark varchar")
        later_release.setattr(format, "MIGRATIONS", migrations)
        later_release.setattr(format, "FORMAT_VERSION", len(migrations))
        load(db)
        assert Warehouse(db).rows("select load, remark from raw.loads") == [(1, None)]
        assert Warehouse(db).rows(CURRENT) == [(2000, "total", 1)]
    with pytest.raises(InputError, match="Upgrade lexis-warehouse"):
        load(db)


def test_other_files_are_never_taken_for_a_warehouse(db):
    with duckdb.connect(db) as connection:
        connection.execute("create table population as select 1 as mine")
    with pytest.raises(InputError, match="not a lexis warehouse"):
        load(db)
    db.write_text("area,year,births")
    with pytest.raises(InputError, match="cannot be opened"):
        load(db)
    assert db.read_text() == "area,year,births"

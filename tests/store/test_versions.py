"""A file's plan, its versions and its corrections. Only loads, so that each takes a moment."""

import shlex
import zipfile
from pathlib import Path

import duckdb
import pytest

from tests.store.test_format import STANDING
from tests.support import Warehouse, write_csv
from warehouse.settings import load_settings
from warehouse.sources.errors import InputError
from warehouse.store import building, loads

THOUSANDS = {"sources": {"*.csv": {"scale": 1000}}}
BY_AGE = "area,year,sex,age,deaths"


class Office:
    def __init__(self, folder):
        self.db, self.incoming = folder / "lexis.duckdb", folder / "incoming"
        self.incoming.mkdir()

    def put(self, name, *rows, header="area,year,deaths"):
        return write_csv(self.incoming / name, header, rows)

    def load(self, *paths, settings=None, **options):
        said = []
        delivery = building.Delivery(paths or [self.incoming], **options)
        chosen = load_settings(overrides=settings, db=self.db)
        building.load(self.db, delivery, chosen, building.Progress(said.append))
        return "\n".join(said)

    def withdraw(self, *numbers, files=()):
        with duckdb.connect(self.db) as connection:
            loads.withdraw(connection, self.db, numbers, files)

    def follow(self, advice):
        """Do what the `lexis withdraw` command in a message says."""
        *numbers, _, name = shlex.split(advice.split("`lexis withdraw ")[1].split("`")[0])
        self.withdraw(*map(int, numbers), files=[name])

    def figures(self, *keys):
        columns = ", ".join(keys or ["year"])
        rows = Warehouse(self.db).rows(STANDING.replace("year, sex, value", f"{columns}, value"))
        figures = {row[:-1] if len(keys) > 1 else row[0]: row[-1] for row in rows}
        assert len(figures) == len(rows)
        return figures


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path)


def test_unchanged_bytes_are_read_another_way_only_if_an_entry_or_the_user_says(office):
    office.put("deaths.csv", ("X", 2020, 5))
    office.load(settings=THOUSANDS)
    assert "Nothing new" in office.load()
    assert office.figures() == {2020: 5000}
    office.load(settings={"sources": {"*.csv": {"scale": 10}}})
    assert office.figures() == {2020: 50}
    office.load(settings=THOUSANDS)
    assert office.figures() == {2020: 5000}
    office.load(reread=True)
    assert office.figures() == {2020: 5}


def test_a_new_reading_leaves_nothing_of_the_old_one(office):
    office.put("people.csv", ("X", 2020, 5), header="area,year,population")
    office.load()
    office.load(settings={"sources": {"people.csv": {"reference_day": "12-31"}}})
    assert office.figures() == {2021: 5}


def test_a_renamed_file_and_a_zip_keep_their_entries(office):
    file = office.put("deaths.csv", ("X", 2020, 5))
    with zipfile.ZipFile(office.incoming / "more.zip", "w") as archive:
        archive.writestr("inner.csv", "area,year,deaths\nX,2021,6\n")
    office.load(settings=THOUSANDS)
    file.rename(file.with_name("deaths (1).csv"))
    assert office.load() == "Nothing new to load: every file is in the warehouse already."
    assert office.figures() == {2020: 5000, 2021: 6000}


def test_a_changed_file_keeps_its_entry_unless_the_settings_have_dropped_it(office):
    office.put("deaths.csv", ("X", 2020, 5))
    office.load(settings=THOUSANDS)
    office.put("deaths.csv", ("X", 2021, 6))
    assert "read as its last version was" in office.load()
    office.db.with_name("lexis.yml").write_text("threads: 1")
    office.put("deaths.csv", ("X", 2022, 7000))
    assert "is read without the entry" in office.load()
    assert office.figures() == {2020: 5000, 2021: 6000, 2022: 7000}


def test_the_settings_beside_the_warehouse_are_found(office):
    office.db.with_name("lexis.yml").write_text("sources: {deaths.csv: {scale: 1000}}")
    office.put("deaths.csv", ("X", 2020, 5))
    office.load()
    assert office.figures() == {2020: 5000}


def test_one_file_serves_two_areas_under_two_flags(office):
    office.put("deaths.csv", (2020, 5), header="year,deaths")
    office.load(area="A")
    office.load(area="B")
    assert "Nothing new" in office.load(area="A")
    assert office.figures("area") == {"A": 5, "B": 5}


def test_a_newer_release_names_the_files_that_it_would_read_differently(office):
    office.put("same.csv", (2019, 4), header="year,deaths")
    other = office.put("other.csv", (2020, 5), header="year,deaths")
    office.load(area="X")
    with duckdb.connect(office.db) as connection:
        connection.execute(
            "update raw.files set reader = null, flags = null, entry = null, rows_checksum = '';"
            "update raw.figures set value = 5000 where year = 2020"
        )
    said = office.load()
    assert f"would read these files differently: {other}." in said
    assert office.figures() == {2019: 4, 2020: 5000}
    office.load(other, area="X", reread=True)
    assert office.figures() == {2019: 4, 2020: 5}
    assert "differently" not in office.load()


def test_a_new_version_takes_out_areas_and_years_within_its_span(office):
    kept = [("A", 2001, 1), ("A", 2003, 3)]
    office.put("deaths.csv", *kept, ("A", 2002, 2), ("Old", 2001, 9))
    office.load()
    office.put("deaths.csv", *kept)
    assert "no longer holds deaths 2002 of A; deaths 2001 of Old. That leaves" in office.load()
    assert office.figures("area", "year") == {("A", 2001): 1, ("A", 2003): 3}
    assert Warehouse(office.db).value("select count(*) from raw.figures") == 6
    office.withdraw(2)
    assert len(office.figures("area", "year")) == 4


def test_a_year_beyond_the_span_stays_and_is_named_once_with_its_command(office):
    for last in (510, 520):
        office.put("deaths.csv", ("E", 2019, 500), ("E", 2002, last))
        office.load()
    office.put("deaths.csv", ("E", 2019, 500), ("E", 2020, 520))
    said = office.load()
    assert "stay loaded: deaths 2002 of E" in said
    office.put("deaths.csv", ("E", 2019, 500), ("E", 2020, 521))
    assert "2002" not in office.load()
    assert office.figures() == {2002: 520, 2019: 500, 2020: 521}
    office.follow(said)
    assert office.figures() == {2019: 500, 2020: 521}


def test_another_table_under_the_same_name_takes_nothing_out(office):
    office.put("deaths.csv", ("A", 2020, 1))
    office.load()
    office.put("deaths.csv", ("B", 2020, 2))
    assert "stay loaded: deaths 2020 of A" in office.load()
    assert office.figures("area") == {"A": 1, "B": 2}


def test_a_file_that_left_the_folder_stays_and_is_named_once(office):
    gone = office.put("old.csv", ("X", 2019, 1))
    office.put("new.csv", ("X", 2020, 2))
    office.load()
    gone.unlink()
    said = office.load()
    assert "old.csv has left its folder" in said
    assert "old.csv" not in office.load()
    assert office.figures() == {2019: 1, 2020: 2}
    office.follow(said)
    assert office.figures() == {2020: 2}


def test_withdrawn_bytes_stay_out_until_they_are_asked_for_by_name(office):
    office.put("good.csv", ("W", 2020, 100))
    office.load()
    bad = office.put("bad.csv", ("W", 2020, 999))
    office.load()
    office.withdraw(2)
    assert "bad.csv stays out" in office.load()
    bad = bad.rename(Path(bad).with_name("worse.csv"))
    office.load()
    office.load(reread=True)
    office.load(bad)
    assert office.figures() == {2020: 100}
    office.load(bad, reread=True)
    assert office.figures() == {2020: 999}


@pytest.fixture
def year(office):
    """One death at each age and sex, to 90+."""
    ages = [*range(90), "90+"]
    rows = [("X", 2020, sex, age, 1) for sex in ("female", "male") for age in ages]
    office.load(office.put("year.csv", *rows, header=BY_AGE))
    return office


@pytest.mark.parametrize(
    ("sexes", "ages", "total"),
    [
        (["female", "male"], [40, 41, 42], 182 + 6),
        (["male"], [*range(90), "90+"], 182 + 91),
        (["female", "male"], [*range(18, 90), "90+"], 182 + 2 * 73),
        (["female"], ["40-44"], 182 - 5 + 2),
    ],
)
def test_a_correction_replaces_only_what_it_covers(year, sexes, ages, total):
    rows = [("X", 2020, sex, age, 2) for sex in sexes for age in ages]
    year.load(year.put("correction.csv", *rows, header=BY_AGE))
    assert sum(year.figures("sex", "age").values()) == total
    year.withdraw(2)
    assert sum(year.figures("sex", "age").values()) == 182


@pytest.mark.parametrize("row", [("female", 92, 5), ("total", 40, 5)])
def test_a_correction_that_cannot_be_combined_is_refused_with_both_names(year, row):
    with pytest.raises(InputError, match=r"correction\.csv.*cannot be combined with .*year\.csv"):
        year.load(year.put("correction.csv", ("X", 2020, *row), header=BY_AGE))


def test_a_total_that_repeats_a_table_does_not_cost_its_ages(year):
    year.load(year.put("total.csv", ("X", 2020, 182)))
    assert len(year.figures("sex", "age")) == 182


@pytest.mark.parametrize(
    ("rows", "similar"),
    [
        ([("NORTHFIELD", 2020), ("Northfield", 2020)], 2),
        ([("Northfield", 2019), ("Nortfield", 2020)], 2),
        ([("Malmö", 2019), ("Malmo", 2020)], 2),
        ([("Gambia", 2020), ("Zambia", 2020)], 0),
        ([("Ward 11", 2019), ("Ward 12", 2020)], 0),
    ],
)
def test_two_spellings_of_one_area_are_told_from_two_areas(office, rows, similar):
    office.put("deaths.csv", *((*row, 1) for row in rows))
    office.load()
    assert Warehouse(office.db).value("select count(similar_to) from raw.contents") == similar

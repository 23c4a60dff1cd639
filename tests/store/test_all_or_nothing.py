"""Whatever happens to a build, the warehouse opens with the old tables or the new ones."""

import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import duckdb
import pandas
import pytest

import warehouse
from tests.support import COMMAND, ENVIRONMENT, Warehouse, lexis, write_csv
from warehouse.store import project


def births_file(folder, year, births):
    return write_csv(folder / f"{year}.csv", "area,year,births", [("X", year, births)])


def start_build(db, file):
    command = [*COMMAND, "build", file, "--db", db, "--select", "int_births"]
    return subprocess.Popen(
        command, env=ENVIRONMENT, stderr=subprocess.PIPE, text=True, cwd=db.parent
    )


def built_births(db):
    return Warehouse(db).column("select total from intermediate.int_births order by year")


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first") / "no. #1?"
    folder.mkdir()
    built = lexis(
        "build",
        births_file(folder, 2000, 10),
        "--db",
        folder / "w.duckdb",
        "--select",
        "int_births",
    )
    assert "Areas: 1." in built.stderr
    return folder / "w.duckdb"


@pytest.fixture
def db(first, tmp_path):
    return Path(shutil.copy(first, tmp_path))


def test_every_mart_exists_after_a_first_partial_build(first, demo):
    assert Warehouse(first).marts() == demo.marts()


def test_a_killed_build_leaves_the_old_tables_and_the_next_one_works(db, tmp_path):
    before, file = db.read_bytes(), births_file(tmp_path, 2001, 20)
    work = tmp_path / ".w.duckdb.build"
    # While it copies, while it loads, and while it builds a shard.
    for sign in (work, work / "lexis.duckdb.wal", work / "shard-1"):
        process = start_build(db, file)
        while not sign.exists() and process.poll() is None:
            time.sleep(0.002)
        process.kill()
        process.communicate()
        assert process.returncode == -9
        assert db.read_bytes() == before
    lexis("build", file, "--db", db, "--select", "int_births")
    assert built_births(db) == [10, 20]
    assert not work.exists()


def test_two_builds_at_once_both_land_while_a_reader_keeps_the_old_tables(db, tmp_path):
    with duckdb.connect(db, read_only=True) as reader:
        other = start_build(db, births_file(tmp_path, 2001, 2001))
        while not (tmp_path / ".w.duckdb.build").exists() and other.poll() is None:
            time.sleep(0.002)
        ours = lexis("build", births_file(tmp_path, 2002, 2002), "--db", db, "--select=int_births")
        assert "Waiting for another build" in ours.stderr
        said = other.communicate()[1]
        assert other.returncode == 0, said
        assert reader.execute("select total from intermediate.int_births").fetchall() == [(10,)]
    assert built_births(db) == [10, 2001, 2002]


def test_a_writer_is_not_overwritten(db, tmp_path):
    with duckdb.connect(db):
        file = births_file(tmp_path, 2001, 20)
        failure = lexis("load", file, "--db", db, status=1, own_process=True)
    assert "open for writing in another program" in failure.stderr


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("area,year,births\nX,2001,-5\n", ["2", "negative"]),
        ("area,year,births\nX,2001,5\nX,2001,6\n", ["3"]),
        ("area,year,sex,births\nX,2001,3,5\n", ["2", "sex"]),
        ("", ["empty"]),
        ("<!DOCTYPE html><html><body>Sign in</body></html>", ["web page"]),
    ],
)
def test_a_refused_file_changes_nothing(db, tmp_path, content, words):
    before = db.read_bytes()
    (tmp_path / "Population.txt").write_text(content)
    good = births_file(tmp_path, 2002, 5)
    refusal = lexis("build", good, "Population.txt", "--db", db, status=2, cwd=tmp_path).stderr
    assert all(word in refusal for word in ["Population.txt", *words])
    assert db.read_bytes() == before


def test_sigterm_leaves_no_working_copy(db, tmp_path):
    before, work = db.read_bytes(), tmp_path / ".w.duckdb.build"
    process = start_build(db, births_file(tmp_path, 2001, 20))
    while not (work / "project" / "target" / "run").exists() and process.poll() is None:
        time.sleep(0.002)
    process.terminate()
    process.communicate()
    assert process.returncode == -signal.SIGTERM
    assert not work.exists()
    assert db.read_bytes() == before


def test_a_full_disk_is_told_in_plain_words(db, tmp_path):
    """A limit on a file's size stands in for the disk: the copy fits, and cannot grow."""
    before = db.read_bytes()
    rows = [(f"A{number}", 2000, number) for number in range(50_000)]
    done = subprocess.run(
        [*COMMAND, "load", write_csv(tmp_path / "b.csv", "area,year,births", rows), "--db", db],
        env=ENVIRONMENT,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (len(before),) * 2),
    )
    assert done.returncode == 1
    assert done.stderr.splitlines()[-1].startswith(f"The disk of {tmp_path} is full")
    assert db.read_bytes() == before


def test_an_engine_sees_a_new_build_beside_open_connections(db, tmp_path):
    loads = "select count(*) from raw.loads"
    with duckdb.connect(db, read_only=True), (engine := warehouse.engine(db)).connect() as old:
        lexis("load", births_file(tmp_path, 2001, 20), "--db", db, own_process=True)
        with engine.connect() as new:
            assert new.exec_driver_sql(loads).scalar() == 2
        assert old.exec_driver_sql(loads).scalar() == 1
        assert len(pandas.read_sql_table("areas", engine).columns) > 2


def test_the_file_is_of_a_storage_version_that_duckdb_1_5_opens(db):
    version = "select tags['storage_version'] from duckdb_databases() where database_name = 'lexis'"
    assert Warehouse(db).value(version) == "v1.0.0+"


def test_the_scenarios_are_part_of_the_codes_checksum(tmp_path, monkeypatch):
    package = Path(shutil.copytree(project.PACKAGE, tmp_path / "warehouse"))
    monkeypatch.setattr(project, "PACKAGE", package)
    before = project.code_checksum()
    (package / "scenarios.py").write_text("DEFAULT_SCENARIOS = {}")
    assert project.code_checksum() != before

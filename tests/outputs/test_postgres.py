"""Publishing, to a real server on the loopback address."""

import subprocess
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import duckdb
import psycopg
import pytest
from pytest import approx

from tests.made_up import AWKWARD_NAMES
from tests.outputs.conftest import free_port
from tests.support import COMMAND, ENVIRONMENT, lexis
from warehouse.outputs.postgres import publish
from warehouse.store.format import migrate
from warehouse.store.progress import Progress


@pytest.fixture
def server(postgres):
    with psycopg.connect(postgres, autocommit=True) as connection:
        yield connection


def test_every_mart_arrives_with_its_rows_sums_keys_and_comments(demo, postgres, server):
    assert "s3cret" not in lexis("publish", postgres, "--db", demo.db).stderr
    for mart in demo.marts():
        numbers = demo.column(
            f"select column_name from (describe {mart}) where column_type in ('DOUBLE', 'INTEGER')"
        )
        figures = ", ".join(
            ["count(*)", *(f'coalesce(sum("{name}"), 0), count("{name}")' for name in numbers)]
        )
        published = server.execute(f"select {figures} from lexis.{mart}").fetchone()
        assert published == approx(demo.row(f"select {figures} from {mart}"), rel=1e-9, abs=1e-6)
    assert server.execute(
        "select pg_get_constraintdef(oid), col_description(conrelid, 5) from pg_constraint "
        "where conrelid = 'lexis.population'::regclass and contype = 'p'"
    ).fetchall() == [("PRIMARY KEY (area, year, sex, age)", "Persons.")]


def test_views_and_grants_survive_and_names_stay_text(awkward, postgres, server):
    command = ("publish", postgres, "--db", awkward.db, "--schema", 'odd "one"; %s')
    schema = '"odd ""one""; %s"'
    lexis(*command)
    server.execute(f"create view mine as select area from {schema}.yearly_indicators")
    server.execute(f"create role viewer; grant select on {schema}.areas to viewer")
    # As if an earlier release had published it without this column.
    server.execute(f"alter table {schema}.areas drop column name")
    lexis(*command)
    assert {area for (area,) in server.execute("select * from mine")} == set(AWKWARD_NAMES)
    assert set(server.execute(f"select name, parent from {schema}.areas")) == {
        (name, None) for name in AWKWARD_NAMES
    }
    assert server.execute(
        f"select has_table_privilege('viewer', '{schema}.areas', 'select')"
    ).fetchone() == (True,)


def test_a_publish_killed_half_way_leaves_the_old_tables(awkward, postgres, server):
    command = ["publish", postgres, "--db", awkward.db, "--schema", "killed"]
    lexis(*command)
    server.execute("delete from killed.areas where area <> 'NA'")
    with psycopg.connect(postgres) as reader:
        reader.execute("lock killed.life_tables in share mode")
        with subprocess.Popen([*COMMAND, *command], env=ENVIRONMENT) as process:
            while (
                process.poll() is None
                and not server.execute("select from pg_locks where not granted").rowcount
            ):
                time.sleep(0.02)
            process.kill()
    assert process.returncode == -9
    assert server.execute("select area from killed.areas").fetchall() == [("NA",)]


def test_a_users_own_table_is_never_emptied(awkward, postgres, server):
    server.execute("create schema taken; create table taken.population as select 1 as mine")
    refusal = lexis("publish", postgres, "--db", awkward.db, "--schema", "taken", status=2)
    assert "lexis did not make it" in refusal.stderr
    assert server.execute("select * from taken.population").fetchall() == [(1,)]
    assert server.execute("select to_regclass('taken.areas')").fetchone() == (None,)


def test_a_wrong_password_is_not_repeated(awkward, postgres):
    failure = lexis("publish", postgres.replace("s3cret", "wr0ng"), "--db", awkward.db, status=1)
    assert "authentication failed" in failure.stderr
    assert "wr0ng" not in failure.stderr


def test_an_unreachable_server_is_one_line(awkward):
    url = f"postgresql://analyst:s3cret@127.0.0.1:{free_port()}/none"
    [line] = lexis("publish", url, "--db", awkward.db, status=1).stderr.splitlines()
    assert "Nothing was published" in line
    assert "s3cret" not in line


@pytest.mark.parametrize(
    "url", ["analyst:s3cret", "mysql://a:s3cret@127.0.0.1/x", "postgresql://a:x@s3cret@127.0.0.1/x"]
)
def test_a_bad_url_is_refused_without_being_repeated(awkward, url):
    assert "s3cret" not in lexis("publish", url, "--db", awkward.db, status=2).stderr


def small_warehouse(path, edition, areas=("A", "B")):
    """Two marts whose every row tells which edition it is of."""
    with duckdb.connect(path) as connection:
        migrate(connection, path)
        connection.execute(
            "create or replace table areas as select unnest(?) as area, ?::varchar as name",
            [list(areas), str(edition)],
        )
        connection.execute(
            "create or replace table yearly_indicators as select area, year::integer as year, "
            f'{edition} as births, 1 as "{"ж" * 40}" from areas, range(1000) as years (year)'
        )
    return path


def test_readers_that_join_marts_see_one_whole_edition_and_never_fail(postgres, tmp_path):
    def publish_edition(edition):
        db = small_warehouse(tmp_path / f"{edition}.duckdb", edition)
        publish(db, postgres, "busy", Progress())

    joined = (
        "select min(births), max(births), min(name::int), max(name::int), count(*) "
        "from busy.yearly_indicators join busy.areas using (area)"
    )
    is_over = threading.Event()

    def read(level):
        seen = set()
        with psycopg.connect(postgres) as reader:
            reader.isolation_level = level
            while not is_over.is_set():
                reader.execute("select 1")
                time.sleep(0.02)
                seen.add(reader.execute(joined).fetchone())
                reader.commit()
        return seen

    publish_edition(0)
    with ThreadPoolExecutor() as pool:
        levels = psycopg.IsolationLevel.READ_COMMITTED, psycopg.IsolationLevel.REPEATABLE_READ
        readers = [pool.submit(read, level) for level in levels]
        try:
            for edition in range(1, 11):
                publish_edition(edition)
        finally:
            is_over.set()
    for reader in readers:
        assert len(reader.result()) > 1
        assert reader.result() <= {(n, n, n, n, 2000) for n in range(11)}


def test_a_users_foreign_keys_neither_stop_it_nor_lose_their_rows(postgres, server, tmp_path):
    def publish_edition(*edition):
        db = small_warehouse(tmp_path / "lexis.duckdb", *edition)
        return lexis("publish", postgres, "--db", db, "--schema", "keyed").stderr

    publish_edition(1, "ABC")
    server.execute(
        "create table offices (area text references keyed.areas); insert into offices values ('B');"
        "create table mayors (area text references keyed.areas on delete cascade);"
        "insert into mayors values ('A')"
    )
    assert "B stays in keyed.areas" in publish_edition(2, "AD")
    assert set(server.execute("table keyed.areas")) == {("A", "2"), ("B", "1"), ("D", "2")}
    assert server.execute("table mayors").fetchall() == [("A",)]

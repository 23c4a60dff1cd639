"""Publishing, to a real server on the loopback address."""

import subprocess
import time

import psycopg
import pytest
from pytest import approx

from tests.made_up import AWKWARD_NAMES
from tests.outputs.conftest import free_port
from tests.support import COMMAND, ENVIRONMENT, lexis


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
    publish = ("publish", postgres, "--db", awkward.db, "--schema", 'odd "one"; %s')
    schema = '"odd ""one""; %s"'
    lexis(*publish)
    server.execute(f"create view mine as select area from {schema}.yearly_indicators")
    server.execute(f"create role viewer; grant select on {schema}.areas to viewer")
    # As if an earlier release had published it without this column.
    server.execute(f"alter table {schema}.areas drop column name")
    lexis(*publish)
    assert {area for (area,) in server.execute("select * from mine")} == set(AWKWARD_NAMES)
    assert set(server.execute(f"select name, parent from {schema}.areas")) == {
        (name, None) for name in AWKWARD_NAMES
    }
    assert server.execute(
        f"select has_table_privilege('viewer', '{schema}.areas', 'select')"
    ).fetchone() == (True,)


def test_a_publish_killed_half_way_leaves_the_old_tables(awkward, postgres, server):
    publish = ["publish", postgres, "--db", awkward.db, "--schema", "killed"]
    lexis(*publish)
    server.execute("delete from killed.areas where area <> 'NA'")
    with psycopg.connect(postgres) as reader:
        reader.execute("lock killed.life_tables in access share mode")
        with subprocess.Popen([*COMMAND, *publish], env=ENVIRONMENT) as process:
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

"""What makes a shard quick must change nothing: enums for its keys, and dropping spent tables."""

from types import SimpleNamespace

import duckdb
import jinja2
import pytest

from tests.support import ROOT
from warehouse.store import codes, shards
from warehouse.store.spent_tables import SpentTables
from warehouse.store.stages import Relation

AREAS = ["Ö", "z", "O'Neil", "", "10", "9", "a", "𝔸"]


@pytest.fixture
def shard():
    with duckdb.connect() as connection:
        connection.execute(
            "create schema staging; create table staging.stg_settings as select ? as settings",
            ['{"scenarios": {"it\'s low": {}}}'],
        )
        connection.execute(
            "create table counts as select unnest(?) as area, 'unknown' as sex", [[*AREAS, None]]
        )
        yield connection


def test_coded_keys_sort_and_compare_as_their_texts(shard):
    queries = [
        "from counts order by area",
        "from counts where area < 'b' and sex <> 'no such sex' order by area",
        "select min(area), max(area || '!') from counts",
    ]
    as_texts = [shard.execute(sql).fetchall() for sql in queries]
    codes.encode_keys(shard)
    assert [kind.id for kind in shard.table("counts").types] == ["enum", "enum"]
    assert [shard.execute(sql).fetchall() for sql in queries] == as_texts
    assert shard.execute("select enum_range(null::codes.scenario)").fetchall() == [
        (["", "it's low"],)
    ]


def test_a_shard_without_areas_has_its_types(shard):
    shard.execute("create or replace table counts as from counts limit 0")
    codes.encode_keys(shard)
    # DuckDB makes an enum without values, but cannot build the mart `areas` on one.
    assert shard.execute("select len(enum_range(null::codes.area))").fetchall() == [(1,)]


def test_coded_keys_reach_the_warehouse_as_texts(shard, tmp_path):
    codes.encode_keys(shard)
    shard.execute("create table listed as select area, [sex][2:] as no_sexes from counts")
    shards._write(shard, tmp_path / shards.RESULTS, {("main", "listed"): "true"})
    node = SimpleNamespace(config=SimpleNamespace(persist_docs=None))
    with duckdb.connect() as warehouse:
        shards.merge_shard(warehouse, tmp_path, [Relation("main", "listed", node)])
        assert warehouse.table("listed").types == ["VARCHAR", "VARCHAR[]"]
        assert warehouse.table("listed").fetchall() == [(area, []) for area in [*AREAS, None]]


def test_a_table_is_dropped_after_its_last_reader_even_one_through_a_view():
    def node(name, *parents, kind="model", materialized="table"):
        config = SimpleNamespace(materialized=materialized)
        return SimpleNamespace(
            resource_type=kind,
            schema="main",
            identifier=name,
            config=config,
            depends_on_nodes=parents,
        )

    nodes = [
        *(node("counts"), node("view", "counts", materialized="view")),
        *(node("rates", "counts"), node("mart", "view", "rates")),
        node("balance", "rates", "mart", kind="test"),
    ]
    manifest = SimpleNamespace(nodes={each.identifier: each for each in nodes})
    with duckdb.connect() as connection:
        for name in ("counts", "rates", "mart"):
            connection.execute(f"create table {name} (year integer)")
        spent, left = SpentTables(connection, manifest, [("main", "mart")]), []
        for each in nodes:
            spent.after(each.identifier)
            left.append(" ".join(name for (name,) in connection.execute("show tables").fetchall()))
    assert left == [*["counts mart rates"] * 3, "mart rates", "mart"]


@pytest.mark.parametrize(
    ("rows", "faults"),
    [
        ("('A', 1, 1.0), ('A', null, null), ('B', 1, 0)", []),
        ("('A', 1, 1.0), ('A', 1, 2.0)", ["grain"]),
        ("(null, 1, 1.0)", ["grain"]),
        ("('A', 1, 'nan'), ('A', 2, 'inf'), ('A', 3, -1)", ["figures"] * 3),
    ],
)
def test_a_marts_test_finds_each_kind_of_fault(rows, faults):
    macros = (ROOT / "macros/generic_tests.sql").read_text()
    macros = macros.replace("{% test ", "{% macro test_").replace("endtest", "endmacro")
    call = "{{ test_sound_rows('mart', ['area', 'age'], ['age'], ['persons >= 0']) }}"
    with duckdb.connect() as connection:
        connection.execute("create table mart (area text, age integer, persons double)")
        connection.execute(f"insert into mart values {rows}")
        found = connection.execute(jinja2.Template(macros + call).render()).fetchall()
    assert [fault for fault, _ in found] == faults

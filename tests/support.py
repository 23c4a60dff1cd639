"""Running `lexis` as a user does, and reading what it built."""

import csv
import io
import os
import shutil
import subprocess
import sys
from contextlib import chdir
from functools import cached_property
from pathlib import Path
from unittest import mock

import duckdb
import pytest

from warehouse import cli
from warehouse.store.database import open_read_only

ROOT = Path(__file__).parents[1]
COMMAND = [sys.executable, "-m", "warehouse"]
os.environ.pop("LEXIS_DB", None)
# Without its bytecode, each new process would compile the package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}


def _run_here(arguments, cwd):
    streams = [io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(3)]
    with (
        chdir(cwd),
        mock.patch.multiple(sys, stdin=streams[0], stdout=streams[1], stderr=streams[2]),
        pytest.raises(SystemExit) as end,
    ):
        cli.run(arguments)
    printed = [stream.buffer.getvalue().decode() for stream in streams[1:]]
    return subprocess.CompletedProcess(arguments, end.value.code, *printed)


def lexis(*arguments, status=0, cwd=ROOT / "tests", own_process=False):
    """Run the command, and require its exit status and no traceback.

    Importing its libraries takes longer than most commands do, so it runs in this process.
    """
    arguments = [*map(str, arguments)]
    if own_process:
        command = [*COMMAND, *arguments]
        done = subprocess.run(command, capture_output=True, text=True, cwd=cwd, env=ENVIRONMENT)
    else:
        done = _run_here(arguments, cwd)
    assert done.returncode == status, done.stderr
    assert "Traceback" not in done.stderr
    return done


def write_csv(path, header, rows):
    with Path(path).open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([header.split(","), *rows])
    return path


class Warehouse:
    def __init__(self, db):
        self.db = db

    def connect(self):
        return open_read_only(self.db)

    def rows(self, sql, *parameters):
        with self.connect() as connection:
            return connection.execute(sql, parameters).fetchall()

    def column(self, sql, *parameters):
        return [value for (value,) in self.rows(sql, *parameters)]

    def row(self, sql, *parameters):
        [row] = self.rows(sql, *parameters)
        return row

    def value(self, sql, *parameters):
        [value] = self.row(sql, *parameters)
        return value

    def frame(self, sql, *parameters):
        with self.connect() as connection:
            return connection.execute(sql, parameters).df()

    def notes(self, area):
        """All of an area's notes as one text, each after its severity."""
        sql = "select distinct severity || ': ' || message from data_notes where area = ?"
        return "\n".join(self.column(sql, area))

    def changed(self, folder, sql):
        """A copy in `folder`, on which `sql` has run."""
        db = Path(shutil.copy(self.db, folder))
        with duckdb.connect(db) as connection:
            connection.execute(sql)
        return Warehouse(db)

    def marts(self):
        return self.column(
            "select table_name from duckdb_tables() "
            "where database_name = 'lexis' and schema_name = 'main' order by all"
        )


class SharedWarehouse(Warehouse):
    """One that no test changes. It stays open, as opening takes longer than most queries."""

    @cached_property
    def _connection(self):
        return open_read_only(self.db)

    def connect(self):
        return self._connection.cursor().execute("use lexis")


def assert_same_marts(first, second, but=(), where="true"):
    """Equal to rounding: the order in which DuckDB adds up a sum is not fixed."""
    from pandas.testing import assert_frame_equal

    assert first.marts() == second.marts()
    with first.connect() as one, second.connect() as other:
        for mart in set(first.marts()) - set(but):
            columns = [row[:2] for row in one.execute(f"describe {mart}").fetchall()]
            keys = ", ".join(
                f'"{name}"' for name, kind in columns if kind in ("VARCHAR", "INTEGER")
            )
            condition = where if ("area", "VARCHAR") in columns else "true"
            sql = f"select * from {mart} where {condition} order by {keys}"
            frames = one.execute(sql).df(), other.execute(sql).df()
            assert_frame_equal(*frames, rtol=1e-9, atol=1e-8, obj=mart)


def build(db, *paths, settings=None, **options):
    """`lexis build` inside this process, which spares its start-up. Returns what it said."""
    from warehouse.settings import load_settings
    from warehouse.store import building

    said = []
    chosen, progress = load_settings(overrides=settings), building.Progress(said.append)
    changes = building.build(db, building.Delivery(paths), chosen, progress, **options)
    return "\n".join(said + changes)

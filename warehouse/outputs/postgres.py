"""Copying the marts to PostgreSQL, in one transaction.

Rows are deleted and never truncated, so readers wait for nothing and keep their snapshot.
"""

import io
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import psycopg
import pyarrow.csv
from duckdb import DuckDBPyConnection
from psycopg import sql
from sqlalchemy import URL, NullPool, create_engine, make_url
from sqlalchemy.exc import ArgumentError, SQLAlchemyError

from warehouse.sources.errors import InputError
from warehouse.store.catalogue import Column, Mart, read_bi_views, read_marts
from warehouse.store.database import identifier, open_read_only, safe_to_stream
from warehouse.store.errors import BuildError
from warehouse.store.progress import Progress

CONNECT_SECONDS = 10
LOCK_SECONDS = 60
NAME_BYTES = 63
# A constraint that marks a table as ours, so that no table of the user's is ever emptied.
MARK = "published_by_lexis"
TYPES = {
    "BOOLEAN": "boolean",
    "TINYINT": "smallint",
    "SMALLINT": "smallint",
    "INTEGER": "integer",
    "BIGINT": "bigint",
    "HUGEINT": "numeric",
    "DECIMAL": "numeric",
    "FLOAT": "real",
    "DOUBLE": "double precision",
    "DATE": "date",
    "TIMESTAMP": "timestamp without time zone",
}


def parse_url(address: str) -> URL:
    """Never repeats the address: it may hold a password."""
    remedy = (
        "Write it as postgresql://USER:PASSWORD@HOST:PORT/DATABASE, with any @ in a "
        "password as %40."
    )
    try:
        url = make_url(address)
    except (ArgumentError, ValueError):
        raise InputError("the URL", None, "it cannot be read", remedy) from None
    if url.get_backend_name() not in ("postgresql", "postgres"):
        raise InputError("the URL", None, "it is not of a PostgreSQL server", remedy)
    if "@" in f"{url.host}{url.database}":
        raise InputError("the URL", None, "it holds a second @", remedy)
    defaults = {"connect_timeout": str(CONNECT_SECONDS), "application_name": "lexis"}
    return url.set(drivername="postgresql+psycopg", query={**defaults, **url.query})


def _type_of(column: Column) -> str:
    return "text" if column.type.endswith("]") else TYPES.get(column.type.split("(")[0], "text")


def _name_of(column: Column) -> str:
    """As PostgreSQL cuts it."""
    return column.name.encode()[:NAME_BYTES].decode(errors="ignore")


def _names(names: Iterable[str]) -> sql.Composed:
    return sql.SQL(", ").join(map(sql.Identifier, names))


class _Table:
    """A mart's table on the server. One that exists is kept, for its views, grants and keys."""

    def __init__(self, cursor: psycopg.Cursor[Any], schema: str, mart: Mart) -> None:
        self.cursor, self.mart, self.title = cursor, mart, f"{schema}.{mart.name}"
        self.name = sql.Identifier(schema, mart.name)
        self.columns = {_name_of(column): column for column in mart.columns}
        if len(self.columns) < len(mart.columns):
            cause = f"two of its columns have the same first {NAME_BYTES} bytes"
            raise InputError(self.title, None, cause, "PostgreSQL keeps no more. Rename one.")
        [(self.exists, is_ours, self.is_referenced)] = cursor.execute(
            """
            select to_regclass(%(name)s) is not null,
                exists (select from pg_constraint
                    where conrelid = to_regclass(%(name)s) and conname = %(mark)s),
                exists (select from pg_constraint where confrelid = to_regclass(%(name)s))
            """,
            {"name": self.name.as_string(cursor), "mark": MARK},
        ).fetchall()
        if self.exists and not is_ours:
            cause = "it exists, and lexis did not make it"
            raise InputError(self.title, None, cause, "Choose another --schema.")

    def run(self, statement: str, *parts: sql.Composable) -> psycopg.Cursor[Any]:
        return self.cursor.execute(sql.SQL(statement).format(self.name, *parts))

    def _types(self) -> dict[str, str]:
        return dict(
            self.cursor.execute(
                "select attname, format_type(atttypid, null) from pg_attribute "
                "where attrelid = to_regclass(%s) and attnum > 0 and not attisdropped",
                [self.name.as_string(self.cursor)],
            ).fetchall()
        )

    def add_columns(self) -> None:
        present = self._types()
        for name, column in self.columns.items():
            if name not in present:
                parts = sql.Identifier(name), sql.SQL(_type_of(column))
                self.run("alter table {0} add column {1} {2}", *parts)

    def shape(self) -> None:
        if not self.exists:
            self.run("create table {0} (constraint {1} check (true))", sql.Identifier(MARK))
            self.add_columns()
            if self.mart.key:
                self.run("alter table {0} add primary key ({1})", _names(self.mart.key))
        present = self._types()
        for name, column in self.columns.items():
            parts = sql.Identifier(name), sql.SQL(_type_of(column))
            if present[name] != _type_of(column):
                self.run("delete from {0}")
                self.run("alter table {0} alter column {1} type {2} using null", *parts)
            self.run("comment on column {0}.{1} is {2}", parts[0], sql.Literal(column.description))
        self.run("comment on table {0} is {1}", sql.Literal(self.mart.description))

    def fill(self, source: DuckDBPyConnection, tell: Callable[[str], None]) -> int:
        if not (self.is_referenced and self.mart.key):
            self.run("delete from {0}")
            return _copy(source, self.cursor, self.name, self.mart)
        # Rows that a user's foreign key points to must not go, even for a moment.
        new, key = sql.Identifier("pg_temp", "lexis_rows"), _names(self.mart.key)
        self.run("create temp table {1} (like {0})", new)
        rows = _copy(source, self.cursor, new, self.mart)
        assignments = sql.SQL(", ").join(
            sql.SQL("{0} = excluded.{0}").format(sql.Identifier(name)) for name in self.columns
        )
        self.run(
            "insert into {0} ({1}) select {1} from {2} on conflict ({3}) do update set {4}",
            *(_names(self.columns), new, key, assignments),
        )
        gone = self.run("select {1} from {0} except select {1} from {2}", key, new).fetchall()
        for row in gone:
            try:
                with self.cursor.connection.transaction():
                    values = sql.SQL(", ").join(map(sql.Literal, row))
                    self.run("delete from {0} where ({1}) = ({2})", key, values)
            except psycopg.errors.ForeignKeyViolation:
                # An old area's name misleads nobody. An old figure would.
                if self.mart.name != "areas":
                    raise
                tell(f"{row[0]} stays in {self.title}, as a table of yours refers to it.")
        self.run("drop table {1}", new)
        return rows


def _copy(
    source: DuckDBPyConnection, cursor: psycopg.Cursor[Any], table: sql.Identifier, mart: Mart
) -> int:
    columns = ", ".join(
        identifier(column.name) + ("::varchar" if _type_of(column) in ("text", "numeric") else "")
        for column in mart.columns
    )
    query = f"select {columns} from {identifier(mart.schema, mart.name)}"
    if mart.schema != "main":
        query = safe_to_stream(source, query)
    batches = source.execute(query).to_arrow_reader(100_000)
    statement = sql.SQL("copy {} ({}) from stdin (format csv, encoding 'UTF8')").format(
        table, _names(map(_name_of, mart.columns))
    )
    rows = 0
    with cursor.copy(statement) as copy:
        for batch in batches:
            # Arrow quotes all text and leaves NULL bare, which is how COPY tells them apart.
            text = io.BytesIO()
            pyarrow.csv.write_csv(batch, text, pyarrow.csv.WriteOptions(include_header=False))
            copy.write(text.getvalue())
            rows += len(batch)
    return rows


def bi_schema(schema: str) -> str:
    """Where the views for BI go, so that two warehouses on one server keep theirs apart."""
    return schema.encode()[: NAME_BYTES - len("_bi")].decode(errors="ignore") + "_bi"


def _may_write_in(cursor: psycopg.Cursor[Any], schema: str) -> bool:
    [(may,)] = cursor.execute(
        "select coalesce((select has_schema_privilege(oid, 'create') from pg_namespace "
        "where nspname = %s::name), has_database_privilege(current_database(), 'create'))",
        [schema],
    ).fetchall()
    return bool(may)


def _publish(
    source: DuckDBPyConnection,
    server: psycopg.Connection[Any],
    schema: str,
    marts: list[Mart],
    progress: Progress,
) -> tuple[int, int]:
    cursor = server.cursor()
    # Two publishers take turns; a lock that is never let go ends in an error.
    cursor.execute("select pg_advisory_lock(hashtext(%s))", [f"lexis {schema}"])
    cursor.execute(f"set lock_timeout = '{LOCK_SECONDS}s'")
    schemas = {schema: marts}
    if not _may_write_in(cursor, bi_schema(schema)):
        progress.tell(
            f"The views for BI are left out: you may not create tables in {bi_schema(schema)}."
        )
    elif views := read_bi_views(source):
        schemas[bi_schema(schema)] = views
    tables = [_Table(cursor, name, mart) for name, held in schemas.items() for mart in held]
    # A new column locks readers out. Added apart, it holds one lock at a time: no deadlock.
    for table in tables:
        if table.exists:
            table.add_columns()
    rows = 0
    with server.transaction():
        # Even `if not exists` needs a right that a schema's owner may not have.
        for name in schemas:
            found = cursor.execute("select from pg_namespace where nspname = %s::name", [name])
            if not found.rowcount:
                cursor.execute(sql.SQL("create schema {}").format(sql.Identifier(name)))
        for done, table in enumerate(tables):
            progress.advance(f"publishing {table.mart.name}", done, len(tables))
            table.shape()
            rows += table.fill(source, progress.tell)
    return len(tables), rows


def publish(db: Path, address: str, schema: str, progress: Progress) -> tuple[int, int]:
    """Return the numbers of tables and rows that were published."""
    url = parse_url(address)
    with open_read_only(db) as source:
        marts = read_marts(source, db)
        try:
            engine = create_engine(url, poolclass=NullPool, isolation_level="AUTOCOMMIT")
            with engine.connect() as connection:
                server: Any = connection.connection.driver_connection
                return _publish(source, server, schema, marts, progress)
        except (SQLAlchemyError, psycopg.Error) as error:
            cause = str(getattr(error, "orig", None) or error).strip().splitlines()[0]
            for secret in filter(None, [url.password, url.query.get("password")]):
                cause = cause.replace(str(secret), "***")
            raise BuildError(f"Nothing was published: {cause}") from None

"""Copying the marts to PostgreSQL, in one transaction."""

import io
from pathlib import Path
from typing import Any

import psycopg
import pyarrow.csv
from duckdb import DuckDBPyConnection
from psycopg import sql
from sqlalchemy import URL, NullPool, create_engine, make_url
from sqlalchemy.exc import ArgumentError, SQLAlchemyError

from warehouse.sources.errors import InputError
from warehouse.store.catalogue import Column, Mart, read_marts
from warehouse.store.database import identifier, open_read_only
from warehouse.store.dbt_runner import Advance
from warehouse.store.errors import BuildError

CONNECT_SECONDS = 10
LOCK_SECONDS = 60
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


def _parse(address: str) -> URL:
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


def _prepare(cursor: psycopg.Cursor[Any], schema: str, mart: Mart) -> None:
    """An empty table of the mart's shape. One that exists is kept, for its views and grants."""
    table = sql.Identifier(schema, mart.name)

    def run(statement: str, *parts: sql.Composable) -> None:
        cursor.execute(sql.SQL(statement).format(table, *parts))

    name = table.as_string(cursor)
    [(exists, is_ours)] = cursor.execute(
        "select to_regclass(%(name)s) is not null, exists (select from pg_constraint "
        "where conrelid = to_regclass(%(name)s) and conname = %(mark)s)",
        {"name": name, "mark": MARK},
    ).fetchall()
    if exists and not is_ours:
        cause = "it exists, and lexis did not make it"
        raise InputError(f"{schema}.{mart.name}", None, cause, "Choose another --schema.")
    if exists:
        run("truncate {0}")
    else:
        run("create table {0} (constraint {1} check (true))", sql.Identifier(MARK))
    present = dict(
        cursor.execute(
            "select attname, format_type(atttypid, null) from pg_attribute "
            "where attrelid = to_regclass(%s) and attnum > 0 and not attisdropped",
            [name],
        ).fetchall()
    )
    for column in mart.columns:
        parts = sql.Identifier(column.name), sql.SQL(_type_of(column))
        if column.name not in present:
            run("alter table {0} add column {1} {2}", *parts)
        elif present[column.name] != _type_of(column):
            run("alter table {0} alter column {1} type {2} using null", *parts)
        run("comment on column {0}.{1} is {2}", parts[0], sql.Literal(column.description))
    run("comment on table {0} is {1}", sql.Literal(mart.description))
    if mart.key and not exists:
        run(
            "alter table {0} add primary key ({1})",
            sql.SQL(", ").join(map(sql.Identifier, mart.key)),
        )


def _copy(source: DuckDBPyConnection, cursor: psycopg.Cursor[Any], schema: str, mart: Mart) -> int:
    columns = ", ".join(
        identifier(column.name) + ("::varchar" if _type_of(column) in ("text", "numeric") else "")
        for column in mart.columns
    )
    batches = source.execute(f"select {columns} from {identifier(mart.name)}").to_arrow_reader(
        100_000
    )
    statement = sql.SQL("copy {} ({}) from stdin (format csv, encoding 'UTF8')").format(
        sql.Identifier(schema, mart.name),
        sql.SQL(", ").join(sql.Identifier(column.name) for column in mart.columns),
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


def publish(db: Path, address: str, schema: str, advance: Advance) -> tuple[int, int]:
    """Return the numbers of tables and rows that were published."""
    url = _parse(address)
    with open_read_only(db) as source:
        marts = read_marts(source, db)
        rows = 0
        try:
            with create_engine(url, poolclass=NullPool).begin() as connection:
                driver: Any = connection.connection.driver_connection
                cursor = driver.cursor()
                # Two publishers take turns; a reader that never lets go ends in an error.
                cursor.execute("select pg_advisory_xact_lock(hashtext(%s))", [f"lexis {schema}"])
                cursor.execute(f"set local lock_timeout = '{LOCK_SECONDS}s'")
                # Even `if not exists` needs a right that a schema's owner may not have.
                if not cursor.execute(
                    "select from pg_namespace where nspname = %s", [schema]
                ).rowcount:
                    cursor.execute(sql.SQL("create schema {}").format(sql.Identifier(schema)))
                for done, mart in enumerate(marts):
                    advance(f"publishing {mart.name}", done, len(marts))
                    _prepare(cursor, schema, mart)
                    rows += _copy(source, cursor, schema, mart)
        except (SQLAlchemyError, psycopg.Error) as error:
            cause = str(getattr(error, "orig", None) or error).strip().splitlines()[0]
            for secret in filter(None, [url.password, url.query.get("password")]):
                cause = cause.replace(str(secret), "***")
            raise BuildError(f"Nothing was published: {cause}") from None
    return len(marts), rows

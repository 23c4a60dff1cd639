"""Running a user's SQL so that it cannot change anything."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection, StatementType

from warehouse.sources.errors import InputError
from warehouse.store.database import hold_results, open_read_only

_EXPLAIN = re.compile(r"\s*explain\s+(analy[sz]e\s+)?", re.IGNORECASE)


def _only_reads(connection: DuckDBPyConnection, sql: str) -> bool:
    for statement in connection.extract_statements(sql):
        if statement.type == StatementType.EXPLAIN:
            # EXPLAIN ANALYZE runs what it explains.
            prefix = _EXPLAIN.match(statement.query)
            if not prefix or not _only_reads(connection, statement.query[prefix.end() :]):
                return False
        # PIVOT is expanded into a temporary type and a select; any other CREATE meets a
        # read-only database.
        elif statement.type not in (StatementType.SELECT, StatementType.CREATE) and statement.query:
            return False
    return True


@contextmanager
def run_query(db: Path, sql: str, parameters: object = None) -> Iterator[DuckDBPyConnection]:
    """A connection holding the result of `sql`, to be fetched inside the block."""
    with open_read_only(db) as connection:
        hold_results(connection)
        connection.execute("set enable_external_access = false; set lock_configuration = true")
        try:
            if not connection.extract_statements(sql):
                raise InputError("query", None, "it is empty", "Give a SELECT statement.")
            if not _only_reads(connection, sql):
                cause = "the warehouse is read-only here, and this statement is not a query"
                raise InputError("query", None, cause, "Use SELECT, DESCRIBE or SUMMARIZE.")
            yield connection.execute(sql, parameters)
        except duckdb.Error as error:
            remedy = "`show tables` lists the tables, and `describe TABLE` a table's columns."
            raise InputError("query", None, str(error).strip(), remedy) from None

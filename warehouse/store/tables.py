"""Keeping the built tables true to the inputs when dbt computes only a part of them."""

from collections.abc import Collection, Sequence

from duckdb import DuckDBPyConnection

from warehouse.store.database import identifier, literal
from warehouse.store.freshness import Freshness
from warehouse.store.stages import Relation


def existing(connection: DuckDBPyConnection) -> dict[tuple[str, str], str]:
    """Whether each schema and name is a table or a view."""
    rows = connection.execute(
        "select table_schema, table_name, if(table_type = 'VIEW', 'view', 'table') "
        "from information_schema.tables where table_catalog = current_database()"
    ).fetchall()
    return {(schema, name): kind for schema, name, kind in rows}


def all_exist(connection: DuckDBPyConnection, relations: Sequence[Relation]) -> bool:
    kinds = existing(connection)
    return all(kinds.get((relation.schema, relation.name)) == "table" for relation in relations)


def with_area(connection: DuckDBPyConnection, database: str | None = None) -> set[tuple[str, str]]:
    """The schema and name of every table and view with a column `area`."""
    return set(
        connection.execute(
            "select schema_name, table_name from duckdb_columns() "
            "where column_name = 'area' and database_name = coalesce(?, current_database())",
            [database],
        ).fetchall()
    )


def by_area(connection: DuckDBPyConnection, relations: Sequence[Relation]) -> list[Relation]:
    keys = with_area(connection)
    return [relation for relation in relations if (relation.schema, relation.name) in keys]


def drop(connection: DuckDBPyConnection, relations: Sequence[Relation]) -> None:
    kinds = existing(connection)
    connection.begin()
    for relation in relations:
        if kind := kinds.get((relation.schema, relation.name)):
            connection.execute(f"drop {kind} {identifier(relation.schema, relation.name)}")
    connection.commit()


def drop_retired(connection: DuckDBPyConnection, relations: Sequence[Relation]) -> list[str]:
    """Drop what an earlier build made and no model makes any more; nothing of the user's."""
    made = [(relation.schema, relation.name) for relation in relations]
    kinds = existing(connection)
    retired = [
        key
        for key in connection.execute("select schema, name from build.relations").fetchall()
        if key not in made and key in kinds
    ]
    for key in retired:
        connection.execute(f"drop {kinds[key]} {identifier(*key)}")
    connection.execute("delete from build.relations")
    connection.execute(
        "insert into build.relations select unnest(?), unnest(?)",
        [list(column) for column in zip(*made, strict=True)],
    )
    return [name for schema, name in retired if schema == "main"]


def keep_only(
    connection: DuckDBPyConnection, tables: Sequence[Relation], areas: Collection[str]
) -> None:
    for table in tables:
        connection.execute(
            f"delete from {identifier(table.schema, table.name)} "
            "where area not in (select unnest(?::varchar[]))",
            [list(areas)],
        )


def clear_stale(
    connection: DuckDBPyConnection,
    skipped: Sequence[Relation],
    across_areas: Sequence[Relation],
    state: Freshness,
) -> None:
    """Leave in the tables that dbt skipped only what is still right; every mart exists after."""
    kinds = existing(connection)
    unchanged = state.unchanged
    sharded = [relation for relation in skipped if relation not in across_areas]
    partly_right = {r.name for r in by_area(connection, sharded)} if unchanged else set()
    is_all_right = (
        bool(unchanged) and unchanged == set(state.fingerprints) and not state.has_departures
    )
    for relation in skipped:
        name = identifier(relation.schema, relation.name)
        kind = kinds.get((relation.schema, relation.name))
        if relation.node.resource_type == "seed" or (kind and is_all_right):
            continue
        if relation.name in partly_right:
            keep_only(connection, [relation], unchanged)
        elif relation.node.config.contract.enforced:
            connection.execute(f"drop {kind or 'table'} if exists {name}")
            _create_empty(connection, relation)
        elif kind == "table":
            connection.execute(f"delete from {name}")


def _create_empty(connection: DuckDBPyConnection, relation: Relation) -> None:
    name = identifier(relation.schema, relation.name)
    columns = relation.node.columns.values()
    typed = ", ".join(f"{identifier(column.name)} {column.data_type}" for column in columns)
    connection.execute(f"create table {name} ({typed})")
    describe(connection, relation)


def describe(connection: DuckDBPyConnection, relation: Relation) -> None:
    """Give a table the comments that dbt gives it."""
    if not relation.node.config.persist_docs:
        return
    name = identifier(relation.schema, relation.name)
    connection.execute(f"comment on table {name} is {literal(relation.node.description)}")
    for column in relation.node.columns.values():
        connection.execute(
            f"comment on column {name}.{identifier(column.name)} is {literal(column.description)}"
        )

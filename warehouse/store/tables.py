"""Keeping the built tables true to the inputs when dbt computes only a part of them."""

from collections.abc import Collection, Sequence

from duckdb import DuckDBPyConnection

from warehouse.store.database import identifier, literal
from warehouse.store.dbt_runner import Relation
from warehouse.store.freshness import Freshness


def _existing(connection: DuckDBPyConnection) -> dict[tuple[str, str], str]:
    rows = connection.execute(
        "select table_schema, table_name, if(table_type = 'VIEW', 'view', 'table') "
        "from information_schema.tables"
    ).fetchall()
    return {(schema, name): kind for schema, name, kind in rows}


def all_exist(connection: DuckDBPyConnection, relations: Sequence[Relation]) -> bool:
    existing = _existing(connection)
    return all((r.schema, r.name) in existing for r in relations if not r.is_across_areas)


def by_area(connection: DuckDBPyConnection, relations: Sequence[Relation]) -> list[Relation]:
    """The existing tables in which an area's rows follow from that area's inputs alone."""
    with_area = connection.execute(
        "select schema_name, table_name from duckdb_columns() "
        "semi join duckdb_tables() using (table_oid) where column_name = 'area'"
    ).fetchall()
    return [
        relation
        for relation in relations
        if (relation.schema, relation.name) in with_area
        and relation.node.resource_type == "model"
        and not relation.is_across_areas
    ]


def drop_retired(connection: DuckDBPyConnection, relations: Sequence[Relation]) -> list[str]:
    """Drop what an earlier build made and no model makes any more; nothing of the user's."""
    made = [(relation.schema, relation.name) for relation in relations]
    existing = _existing(connection)
    retired = [
        key
        for key in connection.execute("select schema, name from build.relations").fetchall()
        if key not in made and key in existing
    ]
    for key in retired:
        connection.execute(f"drop {existing[key]} {identifier(*key)}")
    connection.execute("delete from build.relations")
    connection.execute(
        "insert into build.relations select unnest(?), unnest(?)",
        [list(column) for column in zip(*made, strict=True)],
    )
    return [name for schema, name in retired if schema == "main"]


def set_aside(
    connection: DuckDBPyConnection, tables: Sequence[Relation], kept: Collection[str]
) -> None:
    """Move the tables out of dbt's way, and tell the models which areas to skip."""
    connection.execute("insert into build.kept_areas select unnest(?)", [list(kept)])
    for table in tables:
        connection.execute(
            f"alter table {identifier(table.schema, table.name)} "
            f"rename to {identifier(table.name + '__kept')}"
        )


def merge_back(connection: DuckDBPyConnection, tables: Sequence[Relation]) -> None:
    """Put the newly computed areas into the tables that were set aside."""
    connection.begin()
    for table in tables:
        fresh = identifier(table.schema, table.name)
        kept = identifier(table.schema, table.name + "__kept")
        connection.execute(f"delete from {kept} where area not in (from build.kept_areas)")
        connection.execute(f"insert into {kept} by name from {fresh}")
        connection.execute(f"drop table {fresh}")
    connection.execute("delete from build.kept_areas")
    connection.commit()
    for table in tables:
        connection.execute(
            f"alter table {identifier(table.schema, table.name + '__kept')} "
            f"rename to {identifier(table.name)}"
        )


def clear_stale(
    connection: DuckDBPyConnection, skipped: Sequence[Relation], state: Freshness
) -> None:
    """Leave in the tables that dbt skipped only what is still right; every mart exists after."""
    existing = _existing(connection)
    unchanged = state.unchanged
    partly_right = {r.name for r in by_area(connection, skipped)} if unchanged else set()
    is_all_right = (
        bool(unchanged) and unchanged == set(state.fingerprints) and not state.has_departures
    )
    for relation in skipped:
        name = identifier(relation.schema, relation.name)
        kind = existing.get((relation.schema, relation.name))
        if relation.node.resource_type == "seed" or (kind and is_all_right):
            continue
        if relation.name in partly_right:
            connection.execute(
                f"delete from {name} where area not in (select unnest(?))", [list(unchanged)]
            )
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
    connection.execute(f"comment on table {name} is {literal(relation.node.description)}")
    for column in columns:
        connection.execute(
            f"comment on column {name}.{identifier(column.name)} is {literal(column.description)}"
        )

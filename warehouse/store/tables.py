"""Keeping the built tables true to the inputs when dbt computes only a part of them."""

from collections.abc import Collection, Mapping, Sequence

from duckdb import DuckDBPyConnection

from warehouse.store.database import identifier, literal
from warehouse.store.dbt_runner import Relation
from warehouse.store.errors import BuildError
from warehouse.store.freshness import Freshness

# The end of a table's name while a batch is added to it, as in macros/appended.sql.
ALL_AREAS = "__all"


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


def keep_only(
    connection: DuckDBPyConnection, tables: Sequence[Relation], areas: Collection[str]
) -> None:
    for table in tables:
        connection.execute(
            f"delete from {identifier(table.schema, table.name)} "
            "where area not in (select unnest(?::varchar[]))",
            [list(areas)],
        )


def open_batch(
    connection: DuckDBPyConnection, tables: Sequence[Relation], others: Collection[str]
) -> dict[str, int]:
    """Have the models skip the other areas and see none of their rows, which it counts."""
    counts = {}
    connection.begin()
    connection.execute("insert into build.kept_areas select unnest(?::varchar[])", [list(others)])
    for table in tables:
        name, all_areas = identifier(table.schema, table.name), table.name + ALL_AREAS
        [(count, has_gaps)] = connection.execute(
            f"select count(*), max(rowid) >= count(*) from {name}"
        ).fetchall()
        # New rows come last, and by their number DuckDB finds them without reading the rest.
        is_new = f"rowid >= {count}"
        if has_gaps:
            is_new += " and area not in (from build.kept_areas)"
        connection.execute(f"alter table {name} rename to {identifier(all_areas)}")
        connection.execute(
            f"create view {name} as from {identifier(table.schema, all_areas)} where {is_new}"
        )
        counts[table.name] = count
    connection.commit()
    return counts


def close_batch(
    connection: DuckDBPyConnection, tables: Sequence[Relation], counts: Mapping[str, int]
) -> None:
    """Give the tables, which now hold the batch too, their names back."""
    connection.begin()
    for table in tables:
        name = identifier(table.schema, table.name)
        all_areas = identifier(table.schema, table.name + ALL_AREAS)
        [(unseen,)] = connection.execute(
            f"select (select count(*) from {all_areas}) - (select count(*) from {name})"
        ).fetchall()
        # DuckDB does not promise how it numbers rows, and a row passed over must not go unnoticed.
        if unseen != counts[table.name]:
            raise BuildError(
                f"The models did not see just the new rows of {table.name}, and the warehouse is "
                "unchanged. Run `lexis build --full-refresh` with a higher memory_limit."
            )
        connection.execute(f"drop view {name}")
        connection.execute(f"alter table {all_areas} rename to {identifier(table.name)}")
    connection.execute("delete from build.kept_areas")
    connection.commit()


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
    connection.execute(f"comment on table {name} is {literal(relation.node.description)}")
    for column in columns:
        connection.execute(
            f"comment on column {name}.{identifier(column.name)} is {literal(column.description)}"
        )

"""A shard's keys as enums: nearly every step joins, groups or sorts by them, and texts are slow.

An enum compares with texts as a text does, and these sort as their texts do: no model need know.
"""

import json

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from warehouse.store.database import identifier, literal

# What the models spell out themselves. The observed past is the empty scenario. No area is empty,
# but an enum needs a value even in a warehouse whose every load is withdrawn.
SPELLED_OUT = {"area": [""], "sex": ["female", "male", "total"], "scenario": [""]}


def encode_keys(connection: DuckDBPyConnection) -> None:
    """Make the types `codes.area`, `codes.sex` and `codes.scenario`, for every table."""
    keys = connection.execute(
        "select schema_name, table_name, column_name from duckdb_columns() "
        "where not internal and list_contains(?, column_name)",
        [list(SPELLED_OUT)],
    ).fetchall()
    values = {key: set(texts) for key, texts in SPELLED_OUT.items()}
    values["scenario"] |= _scenarios(connection)
    for schema, name, key in keys:
        held = connection.execute(f"select distinct {key} from {identifier(schema, name)}")
        values[key] |= {text for (text,) in held.fetchall() if text is not None}
    connection.execute("create schema codes")
    for key, texts in values.items():
        listed = ", ".join(map(literal, sorted(texts)))
        connection.execute(f"create type codes.{key} as enum ({listed})")
    for schema, name, key in keys:
        connection.execute(f"alter table {identifier(schema, name)} alter {key} type codes.{key}")


def _scenarios(connection: DuckDBPyConnection) -> set[str]:
    stored = connection.execute("select settings from staging.stg_settings").fetchall()
    return {name for (settings,) in stored for name in json.loads(settings)["scenarios"]}


def without_nested_enums(rows: DuckDBPyRelation) -> DuckDBPyRelation:
    """DuckDB 1.5 cannot read back from Arrow the lists of an enum, if all of them are empty."""
    lists = [
        f"{identifier(name)}::varchar[] as {identifier(name)}"
        for name, kind in zip(rows.columns, rows.types, strict=True)
        if kind.id == "list" and kind.child.id == "enum"
    ]
    return rows.select(f"* replace ({', '.join(lists)})") if lists else rows


def as_texts(schema: pa.Schema) -> pa.Schema:
    """The schema with texts for its enums, whose numbering is each shard's own."""
    return pa.schema(
        field.with_type(pa.string()) if pa.types.is_dictionary(field.type) else field
        for field in schema
    )

"""The marts of a built warehouse, with their columns, descriptions and keys."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml
from duckdb import DuckDBPyConnection

from warehouse.sources.errors import InputError
from warehouse.store.project import PROJECT

_QUICK_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


@dataclass(frozen=True)
class Column:
    name: str
    type: str
    description: str | None


@dataclass(frozen=True)
class Mart:
    name: str
    description: str | None
    columns: list[Column]
    key: list[str]  # empty where a column of the grain may be NULL, and for a user's own models
    schema: str = "main"

    @property
    def title(self) -> str:
        """As a query names it."""
        return self.name if self.schema == "main" else f"{self.schema}.{self.name}"

    @property
    def has_areas(self) -> bool:
        return any(column.name == "area" for column in self.columns)


def declared_marts(folder: str = "marts") -> dict[str, dict[str, Any]]:
    """Our models as their YAML declares them, each with its folder as `subject`."""
    return {
        model["name"]: model | {"subject": path.parent.name}
        for path in sorted((PROJECT / "models" / folder).rglob("*.yml"))
        for model in yaml.load(path.read_bytes(), _QUICK_LOADER).get("models", [])
    }


def _key(model: dict[str, Any]) -> list[str]:
    for test in model.get("data_tests", []):
        if isinstance(test, dict) and "sound_rows" in test:
            tested = test["sound_rows"]["arguments"]
            return [] if tested.get("optional") else list(tested["grain"])
    return []


def _read_schema(
    connection: DuckDBPyConnection, schema: str, declared: dict[str, dict[str, Any]]
) -> list[Mart]:
    tables = connection.execute(
        """
        select table_name, any_value(tables.table_comment),
            list((column_name, data_type, column_comment) order by ordinal_position)
        from information_schema.tables
        join information_schema.columns using (table_catalog, table_schema, table_name)
        where table_catalog = current_database() and table_schema = ?
        group by table_name order by table_name
        """,
        [schema],
    ).fetchall()
    return [
        Mart(name, comment, [Column(*c) for c in columns], _key(declared.get(name, {})), schema)
        for name, comment, columns in tables
    ]


def read_marts(connection: DuckDBPyConnection, db: Path) -> list[Mart]:
    """Every table and view of schema main, a user's own models among them."""
    if marts := _read_schema(connection, "main", declared_marts()):
        return marts
    raise InputError(db, None, "nothing has been built yet", "Run `lexis build` first.")


def read_bi_views(connection: DuckDBPyConnection) -> list[Mart]:
    """Schema bi, which a warehouse of an earlier release lacks until it is built again."""
    declared = {model["config"]["alias"]: model for model in declared_marts("bi").values()}
    return _read_schema(connection, "bi", declared)


def require_areas(connection: DuckDBPyConnection, db: Path, wanted: list[str]) -> None:
    built = {area for (area,) in connection.execute("select area from areas").fetchall()}
    if unknown := [area for area in wanted if area not in built]:
        cause = f"it has no area {', '.join(unknown)}"
        raise InputError(db, None, cause, '`lexis query "from areas"` lists them.')

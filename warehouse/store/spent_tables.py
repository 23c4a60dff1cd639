"""Dropping a shard's tables once their last reader has run, so that they need not spill to disk."""

from collections.abc import Collection, Iterator
from typing import Any

from duckdb import DuckDBPyConnection

from warehouse.store.database import identifier


class SpentTables:
    def __init__(
        self, connection: DuckDBPyConnection, manifest: Any, kept: Collection[tuple[str, str]]
    ) -> None:
        self._connection, self._nodes = connection, manifest.nodes
        self._readers: dict[str, set[str]] = {}
        needed = set()
        for key, node in self._nodes.items():
            if node.resource_type == "model" and (node.schema, node.identifier) in kept:
                needed |= set(self._tables_behind(key))
            # The grain of a table that is not kept is not tested, so that reader would never come.
            if getattr(getattr(node, "test_metadata", None), "name", None) != "grain":
                for parent in node.depends_on_nodes:
                    for table in self._tables_behind(parent):
                        self._readers.setdefault(table, set()).add(key)
        for table in needed:
            self._readers.pop(table, None)

    def _tables_behind(self, key: str) -> Iterator[str]:
        node = self._nodes.get(key)
        if node is None or node.resource_type != "model":
            return
        if node.config.materialized not in ("view", "replaced_view"):
            yield key
            return
        for parent in node.depends_on_nodes:
            yield from self._tables_behind(parent)

    def after(self, finished: str) -> None:
        for table, readers in self._readers.items():
            if finished in readers:
                readers.remove(finished)
                if not readers:
                    node = self._nodes[table]
                    name = identifier(node.schema, node.identifier)
                    self._connection.execute(f"drop table if exists {name}")

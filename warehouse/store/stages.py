"""The three stages of a build, read off dbt's graph: before the shards, in them, and after."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Any

BEFORE_SHARDS = "before_shards"
ACROSS_AREAS = "across_areas"
WHOLE_FAMILIES = "whole_families"

# A test runs in the last stage that makes one of the tables that it reads.
CAUTIOUS = ("--indirect-selection", "cautious")
SELECT_BEFORE = ("--select", f"tag:{BEFORE_SHARDS}", "--exclude", f"tag:{ACROSS_AREAS}+", *CAUTIOUS)
SELECT_SHARD = ("--exclude", f"tag:{BEFORE_SHARDS}", f"tag:{ACROSS_AREAS}+", *CAUTIOUS)
SELECT_AFTER = ("--select", f"tag:{ACROSS_AREAS}+")
SELECT_BI = ("--select", "lexis.bi")
# The marts' own tests stand between a fault and a reader. These only tell where it arose.
INNER_TESTS = [
    f"test_name:grain,{models}"
    for models in ("lexis.staging", "lexis.intermediate", "lexis.bi", "path:python_models")
]


@dataclass(frozen=True)
class Relation:
    """A table or view that dbt makes or reads."""

    schema: str
    name: str
    node: Any = field(compare=False)

    @property
    def table(self) -> tuple[str, str]:
        return self.schema, self.name


@dataclass(frozen=True)
class Stages:
    before: list[Relation]  # read the whole warehouse's inputs
    sharded: list[Relation]  # an area's rows follow from that area's rows of `shard_inputs`
    after: list[Relation]  # read across areas
    shard_inputs: list[Relation]
    read_after: frozenset[str]  # the names of the models that the last stage reads
    joint: list[Relation]  # of `sharded`, those that read an area's whole family
    joint_inputs: list[Relation]
    following: list[Relation]  # of `sharded`, those that depend on the joint ones
    following_inputs: list[Relation]

    @property
    def relations(self) -> list[Relation]:
        return [*self.before, *self.sharded, *self.after]

    def kept(self, keep_intermediate: bool) -> list[Relation]:
        """What the shards hand back to the warehouse."""
        return [
            relation
            for relation in self.sharded
            if keep_intermediate or relation.schema == "main" or relation.name in self.read_after
        ]


def read_stages(manifest: Any) -> Stages:
    nodes = manifest.nodes
    parents = {key: set(node.depends_on_nodes) for key, node in nodes.items()}

    def with_descendants(tag: str) -> set[str]:
        found = {key for key, node in nodes.items() if tag in node.tags}
        while children := {key for key in nodes.keys() - found if parents[key] & found}:
            found |= children
        return found

    def read_by(keys: set[str]) -> set[str]:
        return {parent for key in keys for parent in parents[key]} - keys

    after = with_descendants(ACROSS_AREAS)
    before = {key for key in nodes.keys() - after if BEFORE_SHARDS in nodes[key].tags}
    sharded = {key for key in nodes.keys() - before - after if nodes[key].resource_type == "model"}
    with_tests = sharded | {key for key in nodes.keys() - after if parents[key] & sharded}
    joint = {key for key in sharded if WHOLE_FAMILIES in nodes[key].tags}
    following = with_descendants(WHOLE_FAMILIES) - joint - after

    def relations(keys: Iterable[str]) -> list[Relation]:
        found = (nodes.get(key) or manifest.sources[key] for key in sorted(keys))
        return [
            Relation(node.schema, node.identifier, node)
            for node in found
            if node.resource_type in ("source", "seed")
            or (node.resource_type == "model" and not node.is_ephemeral)
        ]

    read_after = relations(read_by(after) & sharded)
    return Stages(
        relations(before),
        relations(sharded),
        relations(after),
        relations(read_by(with_tests)),
        frozenset(relation.name for relation in read_after),
        relations(joint),
        relations(read_by(joint)),
        relations(following),
        relations(read_by(following)),
    )


def with_ancestors(manifest: Any, names: Collection[str]) -> set[str]:
    """These models' and seeds' names, and those of all that they read."""
    nodes = {key: node for key, node in manifest.nodes.items() if node.is_refable}
    found = {key for key, node in nodes.items() if node.name in names}
    while (
        parents := {p for key in found for p in nodes[key].depends_on_nodes} & nodes.keys() - found
    ):
        found |= parents
    return {nodes[key].name for key in found}

"""Formats know no words, and applying a plan guesses nothing: neither may import what does."""

import ast
from pathlib import Path

import pytest

import warehouse.sources

ROOT = Path(warehouse.sources.__file__).parent
BASE = {
    "arrays", "cells", "context", "decoding", "errors", "facts", "numbers", "options", "plan",
    "text", "tidy", "unpacking",
}  # fmt: skip
MAY_IMPORT = {
    "formats": {"formats"},
    "words": {"words"},
    "overlaps": {"overlaps"},
    "applying": {"applying", "formats"},
    "proposing": {"proposing", "applying", "formats", "words"},
} | {name: set() for name in BASE}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


@pytest.mark.parametrize("part", sorted(MAY_IMPORT))
def test_import_directions(part):
    paths = [ROOT / f"{part}.py"] if part in BASE else list((ROOT / part).glob("*.py"))
    assert paths
    allowed = tuple(f"warehouse.sources.{name}." for name in BASE | MAY_IMPORT[part])
    ours = {name for path in paths for name in imported(path) if name.startswith("warehouse")}
    assert {name for name in ours if not name.startswith(allowed)} == set()


def test_sources_import_nothing_else_of_ours():
    names = {name for path in ROOT.rglob("*.py") for name in imported(path)}
    assert not {x for x in names if x.startswith("warehouse") and ".sources." not in x}

"""JSON: a list of records, or a JSON-stat cube, whose values may be sparse."""

import json
import math
import re
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from warehouse.sources.arrays import Codes
from warehouse.sources.cells import Cells, Dimension, pair_labels
from warehouse.sources.context import Context
from warehouse.sources.formats.grid import Grid
from warehouse.sources.numbers import read_figures


def read_json(text: str, context: Context) -> list[Cells] | list[Grid]:
    _check_nesting(text, context)
    try:
        document = json.loads(text)
    except ValueError as error:
        raise context.refusal(
            None, f"the JSON is cut off or damaged: {error}.", "Download it again."
        ) from None
    # Version 1 wraps its data sets in a bundle.
    candidates = [document, *document.values()] if isinstance(document, dict) else []
    datasets = [
        each
        for each in candidates
        if isinstance(each, dict) and {"dimension", "value"} <= set(each)
    ]
    if not datasets:
        return [_records(document, context)]
    try:
        return [_dataset(dataset, context) for dataset in datasets]
    except (KeyError, TypeError, ValueError, AttributeError, IndexError, OverflowError) as error:
        cause = f"the JSON-stat data set is not well formed ({type(error).__name__}: {error})."
        raise context.refusal(None, cause, "Download it again.") from None


def _records(document: Any, context: Context) -> Grid:
    """The longest list of objects, at the top or one level down, is a table's rows."""
    inside = document.values() if isinstance(document, dict) else document
    lists = [each for each in (document, *inside) if isinstance(each, list)]
    tables = [each for each in lists if each and all(isinstance(row, dict) for row in each)]
    if not tables:
        cause = "it is JSON, but neither JSON-stat nor a list of records."
        raise context.refusal(None, cause, "Ask for JSON-stat or CSV.")
    records = max(tables, key=len)
    names = list(dict.fromkeys(name for record in records for name in record))
    context.check_cells(len(names) * len(records))

    def text(item: object) -> str:
        if isinstance(item, dict):  # a code with its label
            item = item.get("value", item.get("id"))
        return "" if item is None else str(item)

    rows = ([text(record.get(name)) for name in names] for record in records)
    grid = Grid.from_rows(enumerate([names, *rows]), context)
    grid.decimal = "."
    return grid


def _check_nesting(text: str, context: Context) -> None:
    depth = 0
    for token in re.finditer(r'"(?:[^"\\]|\\.)*+"?|([\[{])|([\]}])', text):
        depth += bool(token[1]) - bool(token[2])
        if depth > context.limits.nesting:
            raise context.past_limit("nesting", f"the JSON is nested {depth} deep or more")


def _dimension(name: str, about: dict[str, Any], size: int) -> Dimension:
    category = about["category"]
    texts, index = category.get("label") or {}, category.get("index")
    codes = (
        sorted(index, key=index.__getitem__) if isinstance(index, dict) else list(index or texts)
    )
    if len(codes) != size:
        raise ValueError(f"{name} declares {size} categories and lists {len(codes)}")
    labels = [str(texts.get(code, code)).strip() for code in codes]
    codes = [str(code).strip() for code in codes]
    parents = {
        str(child): str(parent)
        for parent, children in (category.get("child") or {}).items()
        for child in children
    }
    names = dict(zip(codes, labels, strict=True))
    title = str(about.get("label") or "")
    return replace(Dimension.of(name, codes), title=title, names=names, parents=parents)


def _dataset(dataset: dict[str, Any], context: Context) -> Cells:
    about = dataset["dimension"]
    names, sizes = (dataset.get(key) or about[key] for key in ("id", "size"))
    sizes = list(map(int, sizes))
    size = math.prod(sizes)
    context.check_cells(size)
    once = [_dimension(n, about[n], length) for n, length in zip(names, sizes, strict=True)]
    given = dataset["value"]
    if isinstance(given, list) and len(given) != size:
        cause = f"the dimensions declare {size:,} cells, and value holds {len(given):,}."
        raise context.refusal("value", cause, "Download it again.")
    positions = (
        np.arange(size) if isinstance(given, list) else _sparse(given, names, sizes, dataset)
    )

    def texts(listed: Any) -> Dimension:
        if isinstance(listed, dict):
            listed = [listed.get(str(position)) for position in positions.tolist()]
        elif not isinstance(listed, list) or len(listed) == 1:
            listed = (listed if isinstance(listed, list) else [listed]) * len(positions)
        elif len(listed) == size:
            listed = [listed[position] for position in positions.tolist()]
        else:
            raise ValueError("status is not as long as value")
        return Dimension.of("flag", ["" if item is None else str(item) for item in listed])

    def place(cell: int) -> str:
        return f"value {positions[cell]:,}"

    figures = texts(given)
    values, flags = read_figures(pa.array(figures.labels, pa.string()), figures.codes, ".")
    status = texts(dataset.get("status"))
    values[status.spread([label == "-" for label in status.labels]) & np.isnan(values)] = 0
    flags = pair_labels(flags, status, lambda ours, theirs: ours + theirs.strip(".:-| "))
    where = np.unravel_index(positions, sizes)
    dimensions = [each.take(codes) for each, codes in zip(once, where, strict=True)]
    titles = [
        str(dataset.get("label") or ""),
        str((dataset.get("extension") or {}).get("id") or ""),
    ]
    notes = [*map(str, dataset.get("note") or []), str(dataset.get("source") or "")]
    cells = Cells(dimensions, values, flags, place, titles, notes, measures=_measures(about))
    return replace(cells, text=figures.label)


def _measures(about: dict[str, Any]) -> dict[str, tuple[str, str]]:
    measures = {}
    for each in about.values():
        if not isinstance(each, dict) or "category" not in each:
            continue
        units = each["category"].get("unit", {})
        days = each.get("extension", {}).get("refperiod", {})
        for code in {*units, *days}:
            label = str((each["category"].get("label") or {}).get(code, code)).strip()
            unit = units.get(code, {})
            measures[label] = (
                str(unit.get("label") or unit.get("base") or ""),
                str(days.get(code, "")),
            )
    return measures


def _sparse(
    given: dict[str, Any], names: list[str], sizes: list[int], dataset: dict[str, Any]
) -> Codes:
    """All cells of the areas and years that have any value: the others there are missing."""
    where = np.unravel_index(np.array(list(map(int, given)), dtype=np.int64), sizes)
    outer, inner = np.zeros(len(given), dtype=np.int64), np.zeros(1, dtype=np.int64)
    roles = dataset.get("role") or dataset["dimension"].get("role") or {}
    outermost = {"geo", "time", *roles.get("geo", []), *roles.get("time", [])}
    for axis, name in enumerate(names):
        stride = math.prod(sizes[axis + 1 :])
        if name in outermost:
            outer += where[axis] * stride
        else:
            inner = np.add.outer(inner, np.arange(sizes[axis]) * stride).ravel()
    return np.sort(np.add.outer(np.unique(outer), inner).ravel())

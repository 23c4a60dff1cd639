"""JSON-stat 1 and 2: a cube whose values are a list, or a mapping from position to value."""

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
from warehouse.sources.meaning.roles import heading_role
from warehouse.sources.numbers import read_figures


def read_jsonstat(text: str, context: Context) -> list[Cells]:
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
        raise context.refusal(
            None, "it is JSON, but no JSON-stat data set.", "Ask for JSON-stat or CSV."
        )
    try:
        return [_dataset(dataset, context) for dataset in datasets]
    except (KeyError, TypeError, ValueError, AttributeError, IndexError, OverflowError) as error:
        cause = f"the JSON-stat data set is not well formed ({type(error).__name__}: {error})."
        raise context.refusal(None, cause, "Download it again.") from None


def _check_nesting(text: str, context: Context) -> None:
    depth = 0
    for token in re.finditer(r'"(?:[^"\\]|\\.)*+"?|([\[{])|([\]}])', text):
        depth += bool(token[1]) - bool(token[2])
        if depth > context.limits.nesting:
            raise context.past_limit("nesting", f"the JSON is nested {depth} deep or more")


def _dimension(name: str, about: dict[str, Any], size: int, context: Context) -> Dimension:
    category = about["category"]
    texts, index = category.get("label") or {}, category.get("index")
    codes = (
        sorted(index, key=index.__getitem__) if isinstance(index, dict) else list(index or texts)
    )
    if len(codes) != size:
        raise ValueError(f"{name} declares {size} categories and lists {len(codes)}")
    title = name if heading_role(name, context) else str(about.get("label") or name)
    labels = [str(texts.get(code, code)).strip() for code in codes]
    codes = [str(code).strip() for code in codes]
    if heading_role(title, context) != "area":
        return Dimension.of(title, labels)
    # Places keep their codes, since names repeat; the whole country is known by its name.
    return replace(Dimension.of(title, codes), names=dict(zip(codes, labels, strict=True)))


def _dataset(dataset: dict[str, Any], context: Context) -> Cells:
    about = dataset["dimension"]
    names, sizes = (dataset.get(key) or about[key] for key in ("id", "size"))
    sizes = list(map(int, sizes))
    size = math.prod(sizes)
    context.check_cells(size)
    once = [
        _dimension(n, about[n], length, context) for n, length in zip(names, sizes, strict=True)
    ]
    given = dataset["value"]
    if isinstance(given, list) and len(given) != size:
        cause = f"the dimensions declare {size:,} cells, and value holds {len(given):,}."
        raise context.refusal("value", cause, "Download it again.")
    positions = np.arange(size) if isinstance(given, list) else _sparse(given, once, sizes, context)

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
    values, flags = read_figures(
        pa.array(figures.labels, pa.string()), figures.codes, place, context, decimal="."
    )
    status = texts(dataset.get("status"))
    values[status.spread([label == "-" for label in status.labels]) & np.isnan(values)] = 0
    flags = pair_labels(flags, status, lambda ours, theirs: ours + theirs.strip(".:-| "))
    where = np.unravel_index(positions, sizes)
    dimensions = [each.take(codes) for each, codes in zip(once, where, strict=True)]
    titles = [
        str(dataset.get("label") or ""),
        str((dataset.get("extension") or {}).get("id") or ""),
    ]
    return Cells(dimensions, values, flags, place, titles, measures=_measures(about))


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
    given: dict[str, Any], once: list[Dimension], sizes: list[int], context: Context
) -> Codes:
    """All cells of the areas and years that have any value: the others there are missing."""
    where = np.unravel_index(np.array(list(map(int, given)), dtype=np.int64), sizes)
    outer, inner = np.zeros(len(given), dtype=np.int64), np.zeros(1, dtype=np.int64)
    for axis, dimension in enumerate(once):
        stride = math.prod(sizes[axis + 1 :])
        if heading_role(dimension.name, context) in ("area", "year"):
            outer += where[axis] * stride
        else:
            inner = np.add.outer(inner, np.arange(sizes[axis]) * stride).ravel()
    return np.sort(np.add.outer(np.unique(outer), inner).ravel())

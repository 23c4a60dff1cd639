"""Columns of areas, codes, names and parents become one dimension of the finest areas."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from warehouse.sources.cells import Cells, Dimension
from warehouse.sources.proposing.draft import Draft
from warehouse.sources.proposing.sums import are_twins, determines
from warehouse.sources.words.countries import area_code, country_code
from warehouse.sources.words.measures import rest_of


def is_total(draft: Draft, label: str) -> bool:
    """Of all the places, and not of some that it goes on to name."""
    words = draft.words
    if words.meaning(label, "total", "whole_country"):
        return True
    if label.isalnum() or not words.is_total(label):
        return False
    rest = rest_of(label, words, "area_heading", "population")
    return not rest or country_code(rest) == area_code(draft.home or "?")


def _is_code(dimension: Dimension) -> bool:
    """One label among many may be a word for the total."""
    words = [
        x
        for x in dimension.labels
        if not re.fullmatch(r"[A-Z]{0,3}|[A-Z\d_.-]*\d[A-Z\d_.-]*|[A-Z]+_[A-Z]+", x)
    ]
    return len(words) <= len(dimension.labels) // 8


def _levels(draft: Draft, cells: Cells) -> list[Dimension]:
    """One dimension for each level of areas, from the top, with the names of its codes."""
    columns = [each for each in cells.dimensions if each.role == "area"]
    rank = {x.name: (not _is_code(x), not all(map(country_code, x.labels[:5]))) for x in columns}
    columns = [_with_gaps_filled(each, columns) if _is_code(each) else each for each in columns]
    levels: list[Dimension] = []
    for each in sorted(columns, key=lambda d: rank[d.name]) + [
        d for d in cells.dimensions if d.role == "name"
    ]:
        coded = [
            d
            for d in levels
            if determines(d, each)
            and (len(each.labels) > 0.8 * len(d.labels) or each.role == "name")
        ]
        coded = [d for d in coded if len(d.labels) > 1 or _is_code(d) or each.role == "name"]
        unnamed = sorted((d for d in coded if not d.names), key=lambda d: len(d.labels))
        if each.role == "name" and not coded:
            unnamed = levels[-1:]
        if unnamed and not (_is_code(each) and each.role == "area"):
            pairs = cells.groups([unnamed[0], each])[1]
            unnamed[0].names = {unnamed[0].label(c): each.label(c) for c in pairs if each.label(c)}
        elif not coded or (_is_code(each) and all(len(d.labels) > len(each.labels) for d in coded)):
            levels.append(_without_labels(each) if cells.is_coded else replace(each))
    order = [each.name for each in columns]
    return sorted(levels, key=lambda each: (len(each.labels), order.index(each.name)))


def _with_gaps_filled(codes: Dimension, columns: list[Dimension]) -> Dimension:
    """A row of totals may give a place's name without its code, and some places have none."""
    if "" not in codes.labels:
        return codes
    is_given = codes.codes != codes.labels.index("")
    given = np.flatnonzero(is_given)
    for names in (each for each in columns if not _is_code(each) and len(given)):
        if are_twins(codes.take(given), names.take(given)):
            code_of = np.arange(len(names.labels)) + len(codes.labels)
            code_of[names.codes[given]] = codes.codes[given]
            labels = [*codes.labels, *names.labels]
            filled = replace(codes, labels=labels, codes=code_of[names.codes]).relabel(labels)
            return filled.take(np.arange(len(is_given)))
    return codes


def _without_labels(dimension: Dimension) -> Dimension:
    """SDMX may write a code and its name in one cell, as `SE:Sweden`."""
    pairs = [label.partition(":") for label in dimension.labels]
    if not all(colon for _, colon, _ in pairs):
        return replace(dimension)
    names = {code: name.strip() for code, _, name in pairs}
    return replace(dimension.relabel([code for code, _, _ in pairs]), names=names)


def finest_areas(draft: Draft, cells: Cells) -> Dimension | None:
    """Each cell's area is its finest level that is no total, and the one above is its parent."""
    levels = _levels(draft, cells)
    if not levels:
        return None
    areas = levels[-1]
    if len(levels) > 1:
        codes, members = cells.groups(levels)
        paths = [
            [
                (d, x)
                for d in levels
                if (x := d.label(cell)) and not is_total(draft, d.names.get(x, x))
            ]
            or [(levels[0], levels[0].label(cell))]
            for cell in members
        ]
        texts = [tuple(label for _, label in path) for path in paths]
        uses = Counter(
            path[-1] for path in {path[:end] for path in texts for end in range(1, len(path) + 1)}
        )

        def label(path: tuple[str, ...]) -> str:
            return f"{path[-1]} ({path[-2]})" if len(path) > 1 and uses[path[-1]] > 1 else path[-1]

        labels = [label(path) for path in texts]
        names = {
            x: name
            for x, path in zip(labels, paths, strict=True)
            if (name := path[-1][0].names.get(path[-1][1]))
        }
        parents = {label(path): label(path[:-1]) for path in texts if len(path) > 1}
        areas = replace(areas, labels=labels, codes=codes, names=names, parents=parents).relabel(
            labels
        )
    for parent in cells.dimensions:
        if parent.role == "parent":
            pairs = cells.groups([areas, parent])[1]
            areas.parents = {areas.label(c): parent.label(c) for c in pairs if parent.label(c)}
    return areas

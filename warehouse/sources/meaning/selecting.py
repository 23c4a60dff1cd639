"""Dimensions that the warehouse does not model: read at their total, or summed."""

import itertools
from dataclasses import replace

import numpy as np

from warehouse.sources.arrays import occurs
from warehouse.sources.cells import Cells, Dimension
from warehouse.sources.context import Context, quoted
from warehouse.sources.facts import EVERY
from warehouse.sources.meaning.ages import read_ages
from warehouse.sources.meaning.kinds import kind_named, kinds_in, other_measure, refuse_measure
from warehouse.sources.meaning.repeats import drop_repeats
from warehouse.sources.vocabulary import plain

_EVERY_KIND = {"area", "name", "parent", "residence", "year", "date", "territory", "unit"}
_BY_AGE = {"sex", "age", "age_width", "age_definition"}
_MODELLED = {
    "population": _BY_AGE | {"marital_status", "source", "borders"},
    "deaths": _BY_AGE | {"cohort"},
    "births": {"sex"},
    "births_by_month": {"month"},
    "births_by_age": _BY_AGE,
    "fertility_rates": _BY_AGE - {"sex"},
    "immigration": _BY_AGE,
    "emigration": _BY_AGE,
    "marriages": _BY_AGE | {"marital_status", "marriage_order"},
    "divorces": {"duration", "duration_width", "marriage_year"},
}
_DISJOINT = {"sum", "sex", "age", "month", "cohort", "marital_status", "marriage_order"}
_NEUTRAL = ("persons", "annual", "value_heading", "estimate", "census")


def describe_measure(cells: Cells, kind: str, context: Context) -> Cells:
    """Take the unit and the day of the cube's measure that will be read."""
    present = {label for each in cells.dimensions for label in each.labels}
    labels = [label for label in cells.measures if label in present] or list(cells.measures)
    counts = [label for label in labels if not other_measure(label, context.vocabulary)]
    labels = [label for label in labels if _names_kind(label, kind, context)] or counts or labels
    units, days = ({cells.measures[label][part] for label in labels} for part in (0, 1))
    unit, day = ("".join(found) if len(found) == 1 else "" for found in (units, days))
    return replace(cells, unit=unit or cells.unit, reference_day=day or cells.reference_day)


def drop_derived(cells: Cells, kind: str, context: Context) -> Cells:
    """A median age under the ages, or a ratio beside the sexes, is no count."""
    for role in ("age", "sex"):
        if dimension := cells.find(role):
            derived = [x for x in dimension.labels if other_measure(x, context.vocabulary)]
            if 0 < len(derived) < len(dimension.labels) and kind != "fertility_rates":
                context.note("info", f"Left out, as no count: {quoted(derived)}.", kind)
                cells = cells.keep(dimension.spread([x not in derived for x in dimension.labels]))
    return cells


def drop_unmodelled(cells: Cells, kind: str, context: Context) -> Cells:
    modelled = _EVERY_KIND | _MODELLED[kind]
    position = 0
    while position < len(cells.dimensions):
        if cells.dimensions[position].role in modelled:
            position += 1
        else:
            cells = _drop(cells, cells.dimensions[position], kind, context)
    return cells


def _drop(cells: Cells, dimension: Dimension, kind: str, context: Context) -> Cells:
    vocabulary, labels, name = context.vocabulary, dimension.labels, dimension.name
    rest = cells.without(dimension)
    if dimension.role is None and dimension.is_named and other_measure(name, vocabulary):
        context.note("info", f"The column {quoted([name])} is no count, and was left out.", kind)
        return rest
    if len(labels) == 1:
        _check_only_label(cells, dimension, kind, context)
        return rest
    tests = (
        lambda label: vocabulary.meaning(label, "total", "annual"),
        lambda label: dimension.role != "sum" and _names_kind(label, kind, context),
        lambda label: vocabulary.is_total(label) and not other_measure(label, vocabulary),
    )
    totals = next((found for test in tests if len(found := list(filter(test, labels))) == 1), None)
    _, members = cells.groups(rest.dimensions)
    if len(members) == len(cells) and totals and _restates_another(cells, dimension):
        return rest
    if len(members) == len(cells) and not totals and dimension.role != "sum":
        # It tells no two figures apart: a remark, or the label of a code.
        if dimension.role == "measure" or not dimension.is_named:
            raise _unclear(context, dimension)
        severity = "warning" if kinds_in(name, vocabulary) and dimension.role is None else "info"
        context.note(severity, f"The column {quoted([name])} was not used.", kind)
        return rest
    if totals:
        chosen = dimension.codes == labels.index(totals[0])
        context.note("info", f"{_capital(name)} is not modelled: read at {quoted(totals)}.", kind)
        counts, _ = cells.groups([cells.find(role) for role in ("area", "year", "date")])
        given = ~np.isnan(cells.values)
        if not np.isin(counts[given], counts[given & chosen]).all():
            message = f"Areas and years with no {quoted(totals)} of {name} were left out."
            context.note("warning", message, kind)
        return rest.keep(chosen)
    if not _is_summable(cells, dimension, kind, context):
        raise _unclear(context, dimension)
    context.note("info", f"{_capital(name)} is not modelled: summed over {quoted(labels)}.", kind)
    return sum_over(cells, dimension, context)


def _restates_another(cells: Cells, dimension: Dimension) -> bool:
    """As a year of birth does a population's age: its total is no total over anything else."""
    return any(
        len(cells.groups([dimension, other])[1]) == len(dimension.labels) == len(other.labels)
        for other in cells.dimensions
        if other.role in ("age", "sex", "area") and other is not dimension
    )


def _capital(name: str) -> str:
    return name[:1].upper() + name[1:]


def _names_kind(label: str, kind: str, context: Context) -> bool:
    named = kind_named(label, context.vocabulary)
    return bool(named and kind.startswith(named))


def _check_only_label(cells: Cells, dimension: Dimension, kind: str, context: Context) -> None:
    vocabulary, label = context.vocabulary, dimension.labels[0]
    if not label or vocabulary.meaning(label, *_NEUTRAL) or _names_kind(label, kind, context):
        return
    is_measure = dimension.role == "measure" or not dimension.is_named
    if is_measure and other_measure(label, vocabulary) and not context.entry.kind:
        raise refuse_measure(context, quoted([label]), cells.place(0))
    if vocabulary.is_total(label) or (dimension.role == "sex" and kind == "fertility_rates"):
        return
    context.note(
        "info" if is_measure else "warning",
        f"The figures are only those with {dimension.name} {quoted([label])}, "
        "and were read as the area's whole.",
        kind,
    )


def _unclear(context: Context, dimension: Dimension) -> Exception:
    return context.refusal(
        None,
        f"{dimension.name} ({quoted(dimension.labels)}) has no total, and it is not clear what "
        "it holds or whether its parts can be added up.",
        "Select one label, as below. Or give it a role under `dimensions`: area, sex, age, year, "
        "or sum if its parts count everyone once.",
        select={dimension.name: dimension.labels[0]},
    )


def _is_summable(cells: Cells, dimension: Dimension, kind: str, context: Context) -> bool:
    entry, vocabulary, role = context.entry, context.vocabulary, dimension.role
    asked = [r for name, r in entry.dimensions.items() if plain(name) == plain(dimension.name)]
    if not dimension.is_named:
        asked += [*(entry.rows or []), *(entry.columns or [])]
    if role == "sum" and "sum" in asked:
        return kind != "fertility_rates"
    if role not in _DISJOINT or kind == "fertility_rates" or (role, kind) == ("sex", "divorces"):
        return False
    if role == "month":
        return kind != "population" and len(dimension.labels) >= 12
    if role == "age":
        spans = read_ages(dimension.labels, vocabulary)
        known = sorted(span for span in spans if span and span != EVERY)
        return len(known) == len(spans) and all(a[1] <= b[0] for a, b in itertools.pairwise(known))
    if role != "sum":
        return True
    labels = dimension.labels
    if len(labels) > 2 and any(vocabulary.mentions(label, "subtotal") for label in labels):
        return False
    if any(plain(label).startswith(("of which", "including")) for label in labels):
        return False
    return not _has_subtotal(cells, dimension)


def _has_subtotal(cells: Cells, dimension: Dimension) -> bool:
    """Whether some label's figures are the sum of two or more that stand next to it."""
    group, members = cells.groups(cells.without(dimension).dimensions)
    weights = np.random.default_rng(0).uniform(1, 2, len(members))
    sums = np.bincount(dimension.codes, np.nan_to_num(cells.values) * weights[group])
    sums = sums[sums > 0]
    return any(
        np.isclose(np.cumsum(neighbours)[1:], sums[position], rtol=1e-12).any()
        for position in range(len(sums))
        for neighbours in (sums[position + 1 :], sums[:position][::-1])
    )


def sum_over(
    cells: Cells, dimension: Dimension, context: Context, into: Dimension | None = None
) -> Cells:
    """Add up a dimension's parts, wholly or into coarser ones. One missing part leaves no sum."""
    position = next(i for i, each in enumerate(cells.dimensions) if each is dimension)
    both = drop_repeats(cells.adding(into) if into else cells, context)
    rest = both.without(both.dimensions[position])
    group, members = rest.groups(rest.dimensions)
    parts = both.dimensions[position]
    is_optional = parts.spread([context.vocabulary.is_unknown(label) for label in parts.labels])
    sums = np.bincount(group, np.where(is_optional, np.nan_to_num(rest.values), rest.values))
    sums[~occurs(group[~np.isnan(rest.values)], len(members))] = np.nan
    if parts.role == "month" and (partial := np.bincount(group, ~is_optional) < 12).any():
        sums[partial] = np.nan
        context.note("warning", "Years with fewer than twelve months were left out.")
    return replace(rest.take(members), values=sums.astype(float).round(9))


def choose_age_definition(cells: Cells) -> Cells:
    """Per area and year, age in completed years unless age reached has more figures."""
    definition = cells.find("age_definition")
    if definition is None or len(definition.labels) == 1:
        return cells
    count, members = cells.groups([cells.find(role) for role in ("area", "year", "date")])
    is_reached = definition.spread([label == "age_reached" for label in definition.labels])
    given = ~np.isnan(cells.values)
    reached = np.bincount(count[given & is_reached], minlength=len(members))
    completed = np.bincount(count[given & ~is_reached], minlength=len(members))
    # A few more cells, such as the unknown, do not outweigh the definition that the marts use.
    return cells.keep((reached > 1.1 * completed)[count] == is_reached)

"""The labels at the left of a cross table: stepped, merged, or headings between the ages."""

from dataclasses import replace

import numpy as np

from warehouse.sources.arrays import Codes, Mask, fill_forward
from warehouse.sources.cells import Dimension
from warehouse.sources.context import Context
from warehouse.sources.facts import EVERY
from warehouse.sources.meaning.ages import date_readings, read_ages
from warehouse.sources.meaning.roles import content_role


def fill_steps(codes: Codes) -> Codes:
    """Positions by levels. A label holds for those after it, until an outer label changes."""
    filled = codes.copy()
    starts = np.zeros(len(codes), dtype=bool)
    for level in range(codes.shape[1]):
        own = codes[:, level]
        filled[:, level] = fill_forward(own, (own != 0) | starts)
        starts[1:] |= filled[1:, level] != filled[:-1, level]
    return filled


def split_headings(stub: Dimension, has_figures: Mask, context: Context) -> list[Dimension]:
    """Regions, years or sexes that head blocks of ages become dimensions of their own."""
    vocabulary = context.vocabulary
    meanings = context.entry.labels
    spans = read_ages([str(meanings.get(label, label)) for label in stub.labels], vocabulary)
    roles = {label: content_role([label], vocabulary) for label in stub.labels[:20_000]}
    is_age = {
        label: (roles.get(label) not in ("year", "area") and bool(span) and span != EVERY)
        or (not span and roles.get(label) == "age" and bool(date_readings(label)))
        for label, span in zip(stub.labels, spans, strict=True)
    }  # fmt: skip
    labels = [stub.labels[code] for code in stub.codes]
    ages = [label for label in labels if is_age[label]]
    if len(ages) < len(labels) / 3 or len(set(ages)) < 2:
        return [stub]
    opens_block = [False] * (len(labels) + 1)
    for row in reversed(range(len(labels))):
        opens_block[row] = labels[row] == ages[0] or (
            not is_age[labels[row]] and opens_block[row + 1]
        )

    levels: dict[str, list[str]] = {}
    current: dict[str, str] = {}
    inner, wrapped, after_heading = [], "", False
    for row, label in enumerate(labels):
        role = roles.get(label)
        is_total = role != "area" and (not label or vocabulary.is_total(label))
        if is_age[label] or not opens_block[row] or not label:
            after_heading = False
        elif is_total:
            # "Total" heads a block of its own, unless it is the first row under a heading.
            starts_block = labels[row + 1] == ages[0] or not has_figures[row]
            is_first_row = has_figures[row] and (after_heading or not current)
            ends_blocks = has_figures[row] and labels[-1] == label
            if current and starts_block and not is_first_row and not ends_blocks:
                current[next(reversed(current))] = ""
            after_heading = not has_figures[row]
        elif (
            role is None
            and not has_figures[row]
            and _continues(labels[row + 1], roles, is_age, context)
        ):
            wrapped, label = f"{wrapped}{label} ", ""
        else:
            role = role if role in ("year", "sex", "residence", "marital_status") else "area"
            # A heading ends those of the levels that began under it.
            order = list(current)
            for under in order[order.index(role) + 1 :] if role in order else []:
                current[under] = ""
            current[role] = wrapped + label
            levels.setdefault(role, [""] * row)
            wrapped, label, after_heading = "", "", not has_figures[row]
        inner.append(label)
        for role, values in levels.items():
            values.append(current[role])
    if not levels:
        return [stub]
    outer = [
        replace(Dimension.of("heading rows", v, role), is_named=False) for role, v in levels.items()
    ]
    return [*outer, replace(Dimension.of(stub.name, inner, "age"), is_named=False)]


def _continues(
    label: str, roles: dict[str, str | None], is_age: dict[str, bool], context: Context
) -> bool:
    """Whether a row is the rest of a long name that was begun on the row above."""
    return not is_age[label] and not roles.get(label) and not context.vocabulary.is_total(label)

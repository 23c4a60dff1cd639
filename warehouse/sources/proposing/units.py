"""The unit of the figures."""

import re
from dataclasses import replace

import numpy as np

from warehouse.sources.arrays import rounding_unit
from warehouse.sources.context import quoted
from warehouse.sources.proposing.draft import FROM_ENTRY, Draft
from warehouse.sources.text import plain
from warehouse.sources.words.measures import (
    kind_named,
    other_measure,
    rest_of,
    scale_in,
)

# "Rounded to the nearest thousand" is no unit.
_UNIT_FOOTNOTE = re.compile(
    r"\W*(\w+: )?(all )?((figures|numbers|values|data) (are )?(given |shown )?)?in \w+([,.)]|$)"
    r"|unit: "
)


def describe_measure(draft: Draft) -> None:
    """Take the unit and the day of the cube's measure that will be read."""
    cells = draft.cells
    present = {x for each in cells.dimensions if len(each.labels) < 50 for x in draft.texts(each)}
    own = [cells.measures[x] for x in cells.measures if x in present] or list(
        cells.measures.values()
    )
    units, days = ({each[part] for each in own} for part in (0, 1))
    unit, day = ("".join(found) if len(found) == 1 else "" for found in (units, days))
    draft.cells = replace(cells, unit=unit or cells.unit, reference_day=day or cells.reference_day)


def settle_unit(draft: Draft) -> None:
    words, kind, cells = draft.words, draft.kind, draft.cells
    unit = draft.cells.unit
    if draft.given.scale:
        draft.decide("scale", draft.given.scale, FROM_ENTRY)
        for each in draft.with_role("unit"):
            draft.assign(each.name, None, "the entry gives the scale")
        return
    is_rate = kind == "fertility_rates"
    is_derived = words.mentions(unit, "not_counts") and not words.mentions(
        unit, "persons", shortest=5
    )
    if not is_rate and is_derived and not draft.given.kind:
        raise draft.context.unused(f"figures in {quoted([unit])}")
    below = [text for text in cells.footnotes if _UNIT_FOOTNOTE.match(plain(text))]
    headings = [each.name for each in cells.dimensions if each.is_named]
    texts = [unit, *draft.stated, *(x for x in cells.titles if len(x) < 250), *below, *headings]
    scaled = [
        name for name in [each.name for each in draft.with_role("unit")] if _read_units(draft, name)
    ]
    for name in scaled[1:]:
        draft.assign(name, None, f"{scaled[0]} gives the unit")
    stated = next(((x, scale) for x in texts if (scale := scale_in(x, kind, words))), None)
    if stated and not scaled and not words.mentions(stated[0], "rounded"):
        draft.decide("scale", stated[1], f"it says {quoted([stated[0]])}")
    elif not scaled and draft.usual.scale:
        draft.decide("scale", draft.usual.scale, "the office's profile says so")
    elif not scaled and not is_rate:
        _check_whole(draft)


def _read_units(draft: Draft, name: str) -> bool:
    """Whether the dimension scales any figure. Those in other units are left out."""
    words, kind, units = draft.words, draft.kind, draft.get(name)
    is_power = plain(name).startswith(("unit mult", "powercode"))
    scales: dict[str, float | None] = {}
    said = draft.said(units)
    for label, text in zip(units.labels, draft.texts(units), strict=True):
        is_count = (
            not text
            or words.meaning(text, "persons")
            or kind_named(text, words)
            or words.meaning(text.split(",")[0], "persons")
            or not rest_of(text, words)
        )
        is_plain = is_count or (kind == "fertility_rates" and words.meaning(text, "not_counts"))
        if label in said and re.fullmatch(r"\d+(\.\d+)?(e[-+]\d+)?", text):
            scales[label] = float(text)
        elif is_power and (power := re.fullmatch(r"(\d)(:.*)?", label)):
            scales[label] = 10 ** int(power[1])
        else:
            is_other = kind != "fertility_rates" and other_measure(text.split(",")[0], words)
            scales[label] = (
                None if is_other else scale_in(text, kind, words) or (1 if is_plain else None)
            )
    if not any(scales.values()):
        texts = draft.texts(units)
        if (
            all(words.mentions(text, "not_counts", "years") for text in texts)
            and not draft.given.kind
        ):
            raise draft.context.unused(f"figures in {quoted(texts)}")
        if len(texts) > 1 or not draft.context.kind or rounding_unit(draft.cells.values) < 1:
            cause = f"the unit {quoted(texts)} is not known as a number of persons or events."
            draft.ask(cause, "How many does one unit stand for?", ("scale",), ("1", "1000"))
        draft.assign(name, None, "its unit is not known")
        return False
    draft.leave_out(name, [x for x in scales if not scales[x]], "in another unit", "info")
    if 1 in scales.values() and len(set(scales.values()) - {None}) > 1 and not units.is_named:
        draft.leave_out(name, [x for x in scales if scales[x] not in (1, None)], "rounded", "info")
    draft.mean(name, {label: f"{scale:g}" for label, scale in scales.items() if scale})
    return any(scales[label] != 1 for label in draft.get(name).labels)


def _check_whole(draft: Draft) -> None:
    """An office's counts with one or three decimals are thousands. Small ones may be rates."""
    values = draft.cells.values[np.isfinite(draft.cells.values)]
    if draft.is_plain or not len(values):
        return
    unit = rounding_unit(values)
    is_doubtful = unit in (0.1, 0.001) or (unit < 1 and values.max() < 100)
    if not is_doubtful or np.mean(values * 2 % 1 > 0) < 0.5:
        return
    example = values[values % 1 > 0][0]
    cause = f"counts such as {example:g} are not whole, and the file states no unit."
    draft.ask(cause, "Are they thousands (1000), or as they stand (1)?", ("scale",), ("1000", "1"))


def check_rates(draft: Draft) -> None:
    ages = draft.cells.find("age")
    if draft.kind != "fertility_rates" or not ages:
        return
    values = draft.cells.values * (draft.entry.scale or 1)
    for units in draft.with_role("unit"):
        values = values * units.spread(list(map(float, draft.standard(units))), float)
    is_high = (
        np.isfinite(values)
        & (values > 1)
        & ages.spread([x != "total" for x in draft.standard(ages)])
    )
    if not is_high.any():
        return
    is_likely = 20 < values[is_high].max() < 500
    if is_likely and not draft.is_plain and not draft.entry.scale:
        draft.decide("scale", 0.001, "no other unit gives rates that women can have")
        draft.note("warning", "The rates are far above 1, and were read as per 1,000 women.")
        return
    cell = int(is_high.argmax())
    cause = f"a fertility rate of {values[cell]:.12g} is more than one birth a woman a year."
    question = "Are the rates per 1,000 women (0.001)?"
    suggestion = 0.001 if is_likely else None
    draft.ask(cause, question, ("scale",), place=draft.cells.place(cell), suggestion=suggestion)

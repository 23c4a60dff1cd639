"""Marriages by the bride's age crossed with the groom's: each margin is one sex by age."""

from dataclasses import replace

from warehouse.sources.cells import Cells, Dimension, stack
from warehouse.sources.context import Context


def split_spouses(cells: Cells, context: Context) -> Cells:
    """Unchanged unless there is a dimension of ages for each sex, both with a total."""
    vocabulary = context.vocabulary
    ages = {
        sex: each
        for each in cells.dimensions
        for sex in ("female", "male")
        if each.is_named and each.role is None and any(map(vocabulary.is_total, each.labels))
        if vocabulary.mentions(each.name, "age_heading") and vocabulary.mentions(each.name, sex, 3)
    }
    if len(ages) < 2 or ages["female"] is ages["male"]:
        return cells
    if context.entry.dimensions or context.entry.select:
        return cells
    margins = []
    for sex, other in (("female", "male"), ("male", "female")):
        own = replace(ages[sex], name="age", role="age")
        margin = cells.without(*ages.values())
        margin = margin.adding(own, Dimension.constant("sex", sex, len(cells), "sex"))
        is_total = [vocabulary.is_total(label) for label in ages[other].labels]
        margins.append(margin.keep(ages[other].spread(is_total)))
    return stack(margins)

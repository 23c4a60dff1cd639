"""Headings that join several labels, as PxWeb's `2020 Males Population 31 Dec` does."""

import re
from dataclasses import replace

from warehouse.sources.cells import Dimension
from warehouse.sources.context import Context
from warehouse.sources.meaning.roles import content_role

_YEAR = re.compile(r"(?:^|[ _])((?:1[89]|20)\d\d)(?:[ _]|$)")


def split_joined(heading: Dimension, context: Context) -> list[Dimension]:
    """The year, the words that all headings share, and the rest, if the rest can then be read."""
    vocabulary, labels = context.vocabulary, heading.labels
    role = content_role(labels, vocabulary)
    has_sex = any(vocabulary.mentions(x, sex, 3) for x in labels[:9] for sex in ("female", "male"))
    if len(labels) < 2 or (role and not (role == "year" and has_sex)):
        return [heading]
    parts = []
    years = [found[1] for label in labels if (found := _YEAR.search(label))]
    if len(years) == len(labels):
        parts.append(years)
        labels = [_YEAR.sub(" ", label, count=1).strip() for label in labels]
    if not content_role(labels, vocabulary):
        words = [label.replace("_", " ").split() for label in labels]
        before, after = _shared(words), _shared([each[::-1] for each in words])
        shared = [*words[0][:before], *words[0][len(words[0]) - after :]]
        if len(set(labels)) > 1:
            if not shared:
                return [heading]
            parts.append([" ".join(shared)] * len(labels))
            labels = [" ".join(each[before : len(each) - after]).strip(" ,:-") for each in words]
    if len(set(labels)) > 1 and not content_role(labels, vocabulary):
        return [heading]
    return [
        replace(heading.relabel(part), name=f"{heading.name}, part {number}", is_named=False)
        for number, part in enumerate([*parts, labels], 1)
    ]


def _shared(words: list[list[str]]) -> int:
    """How many words all start with."""
    differing = (i for i, column in enumerate(zip(*words, strict=False)) if len(set(column)) > 1)
    return next(differing, 0)

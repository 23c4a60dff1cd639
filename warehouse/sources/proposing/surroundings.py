"""What stands around a table: titles, footnotes, its sheet's name, and labels for all of it."""

import itertools
import re
from dataclasses import dataclass

from warehouse.sources.formats.grid import Grid
from warehouse.sources.plan import Layout
from warehouse.sources.words.headings import heading_role, label_role
from warehouse.sources.words.measures import kinds_in
from warehouse.sources.words.periods import date_choices
from warehouse.sources.words.vocabulary import Vocabulary

_MOST_FOOTNOTES = 60


@dataclass
class Surroundings:
    titles: list[str]
    footnotes: list[str]
    stamps: list[str]  # their dates are those of the download or the source, not of the figures
    constants: dict[str, str]


def read_surroundings(grid: Grid, layout: Layout, words: Vocabulary) -> Surroundings:
    found = Surroundings([], [], [], {})
    for row in layout.titles:
        texts = [" ".join(text.split()) for text in grid.row(row) if text]
        pairs = [(a, b) for a, b in itertools.pairwise(texts) if a.endswith(":")]
        if not pairs:
            head, _, tail = texts[0].partition(":")
            pairs = [(texts[0], texts[1])] if len(texts) > 1 else [(head, tail.strip())]
        for name, label in pairs:
            if _is_constant(name, label, words):
                found.constants[name.rstrip(": ")] = re.sub(r"^\[\w+\] ", "", label)
                texts = [text for text in texts if text not in (name, label) and len(texts) > 1]
        if _is_dated_download(title := " ".join(texts), words):
            found.stamps.append(title)
        elif texts:
            stamps = words.find(title.casefold(), "stamp")
            start = stamps[0].start if stamps else len(title)
            if start > 12:
                found.titles.append(title[:start])
            found.stamps += [title[start:]] * bool(stamps)
            found.titles += [title] * (start <= 12 and not stamps)
    for row in layout.notes[:_MOST_FOOTNOTES]:
        text = " ".join(filter(None, grid.row(row)))
        stamps = words.find(text[:30].casefold(), "stamp")
        (found.stamps if stamps and stamps[0].start < 8 else found.footnotes).append(text)
    return found


def _is_dated_download(title: str, words: Vocabulary) -> bool:
    """Offices count at the turn of a month. Another day, with no word on what, is a download's."""
    days = date_choices(title) if re.search(r"\d[./-]\d\d?[./-]\d", title) else []
    is_odd = bool(days) and all(1 < day.day < 28 for day in days)
    return is_odd and not kinds_in(title, words) and not words.mentions(title, "census")


def _is_constant(name: str, label: str, words: Vocabulary) -> bool:
    """As `Sex | Females` is. A list of what was chosen is not."""
    role = heading_role(name, words) if label else None
    if role in ("year", "date"):
        return label_role(label, words) == "year"
    is_list = role in ("area", "age", "sex") and re.search("[,;] ", label) and len(label) > 12
    return role not in (None, "ignore", "name", "source", "flag", "code", "level") and not is_list

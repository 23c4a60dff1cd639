"""Ages and durations as offices write them."""

import itertools
import re

from warehouse.sources.facts import EVERY, OPEN, OPEN_CLASS, UNKNOWN, Span
from warehouse.sources.text import plain
from warehouse.sources.words.periods import month_number, serial_date
from warehouse.sources.words.vocabulary import Vocabulary

# A word of several meanings has the first: "до" is "up to" before it is "to".
_SIGNS = {
    "and_over": "+", "and_under": "≤", "under": "<", "over": ">", "up_to": "~", "years": "",
    "to": "-", "age_heading": "",
}  # fmt: skip
_DAYS_IN = {"days": 1.0, "weeks": 7.0, "months": 365 / 12}
_CODES = {"ge": "≥", "gt": "»", "le": "≤", "lt": "<"}
_MOST_DATE_LABELS = 8
_FEWEST_GROUPS = 7
_YOUNGEST_MOTHERS = 20


def _shape(label: str, vocabulary: Vocabulary) -> tuple[str, list[int]]:
    """A label as signs and numbers: `From 5 to 9 years` is ("n-n", [5, 9])."""
    text = plain(label).strip("'\"= ")
    if len(text) > 60:
        return "", []
    text = re.sub(r"(?<=[\d+])[*†]+$|\((?![^)]*\d)[^)]*\)$|^[.\s]+", "", text)
    text = re.sub(r"^y ?(ge|gt|le|lt)(?=\d)", lambda code: _CODES[code[1]], text)
    text = re.sub(r"^y(?=\d)|(?<=\d)y$|(?<=\d)[.,]00?$", "", text)
    text = re.sub(r"(?<=\d)t(?=\d)", "-", text).replace(">=", "≥").replace("<=", "≤")
    # In "85 years and over" the unit stands outside the phrase; in "85 и повече години" too.
    if re.search(r"[^\W\d]", text):
        text = vocabulary.replace(text, _SIGNS)
    text = re.sub(r"(?<=\d) +(?=\d)", "-", text).replace(" ", "").strip(".:,")
    text = re.sub(r"(?<=\d)[.]?-+(?=$|\d)", "-", re.sub(r"(?<=\d)\.*…\.*|\.{3}", "-", text))
    text = text.replace("≧", "≥").replace("++", "+")
    return re.sub(r"\d{1,9}", "n", text), [int(n) for n in re.findall(r"\d{1,9}", text)]


def _span(first: int, end: int | None) -> Span | None:
    # Capped, so that 99999 is refused as too old and not taken for the open end.
    first = min(first, 9999)
    if end is None:
        return 2 * first, OPEN
    return (2 * first, 2 * min(end, 10_000)) if end > first else None


def _certain(shape: str, numbers: list[int]) -> Span | None:
    match shape, numbers:
        case "n", [age]:
            return _span(age, age + 1)
        case (("n-n" | "n~n" | "n..n" | "[n,n]"), [first, last]):
            return _span(first, last + 1)
        case (("n-<n" | "n~<n" | "n<n" | "n-n<" | "n+n<" | "[n,n)" | "<n-n)"), [first, end]):
            return _span(first, end)
        case (("n+" | "n-" | "n~" | "≥n" | "n>" | "n-+" | "+n" | "n≥" | "n->" | "n-≥"), [first]):
            return _span(first, None)
        case "»n", [last]:
            return _span(last + 1, None)
        case (("<n" | "~<n" | "n<" | "-<n"), [end]):
            return _span(0, end)
        case (("≤n" | "n≤" | "-n"), [last]):
            return _span(0, last + 1)
    return None


def read_ages(labels: list[str], vocabulary: Vocabulary) -> list[Span | None]:
    """Each label's span, or None. The labels are read together: neighbours settle doubts."""
    shapes = [_shape(label, vocabulary) for label in labels]
    spans = [
        None if serial_date(label) else _certain(*shape)
        for label, shape in zip(labels, shapes, strict=True)
    ]
    ranges = [numbers for shape, numbers in shapes if shape == "n-n"]
    firsts = {first for first, _ in ranges}
    # In 0-5, 5-10, 10-15 the upper bound is not part of the group.
    shares_bounds = len(ranges) > 1 and sum(last in firsts for _, last in ranges) >= max(
        len(ranges) - 1, 2
    )
    if shares_bounds or (len(ranges) == 1 and (2 * ranges[0][1], OPEN) in spans):
        spans = [
            _span(*numbers) if shape == "n-n" else span
            for span, (shape, numbers) in zip(spans, shapes, strict=True)
        ]
    starts = {span[0] for span in spans if span}
    ends = {span[1] for span in spans if span}
    youngest = min(starts, default=0)
    lowest = [
        shape
        for (shape, _), span in zip(shapes, spans, strict=True)
        if span and span[0] == youngest
    ]
    for position, (label, (shape, numbers)) in enumerate(zip(labels, shapes, strict=True)):
        if not numbers:
            spans[position] = _word(label, vocabulary)
        elif shape == "n-" and lowest == ["n-"] and youngest <= 2 * _YOUNGEST_MOTHERS:
            # In 0-, 5-, 10- each group runs to the next; 65- and 80- are both open.
            end = min((start // 2 for start in starts if start > 2 * numbers[0]), default=None)
            spans[position] = _span(numbers[0], end)
        elif shape == "n" and _ends_groups(numbers[0], spans):
            spans[position] = _span(numbers[0], None)
        elif shape == ">n":
            is_inclusive = 2 * numbers[0] in ends and 2 * numbers[0] + 2 not in ends
            spans[position] = _span(numbers[0] + (not is_inclusive), None)
        elif shape == "~n":
            spans[position] = _span(0, numbers[0] + (2 * numbers[0] not in starts))
        elif shape == "-n" and (2 * numbers[0] + 2 not in starts or lowest != ["-n"]):
            spans[position] = None  # a code such as -1, not the Nordic "-4" for 0-4
    return spans


def _ends_groups(age: int, spans: list[Span | None]) -> bool:
    """After 80-84, and no single age but the youngest, a last 85 has lost its plus."""
    if age < 60 or (2 * age - 10, 2 * age) not in spans:
        return False
    older = [span for span in spans if span and span[0] >= 10]
    return max(older)[0] == 2 * age and sum(end - start == 2 for start, end in older) == 1


def groups_by_first_age(labels: list[str], spans: list[Span | None]) -> list[Span | None] | None:
    """0, 1, 5, 10 … 85 are an abridged table's groups. None if the labels are no such run."""
    known = [span for span in spans if span and span not in (EVERY, UNKNOWN)]
    firsts = sorted({start // 2 for start, _ in known})
    fives = [first for first in firsts if first != 1]
    is_bare = all(
        label.isdecimal() or span not in known or span == (2 * firsts[-1], OPEN)
        for label, span in zip(labels, spans, strict=True)
    )
    if len(fives) < _FEWEST_GROUPS or not is_bare or fives[0] % 5:
        return None
    if fives != list(range(fives[0], fives[-1] + 1, 5)):
        return None
    is_open = firsts[0] == 0 or (2 * firsts[-1], OPEN) in known
    ends = dict(zip(firsts, [*firsts[1:], None if is_open else firsts[-1] + 5], strict=True))
    return [_span(s[0] // 2, ends[s[0] // 2]) if s and s in known else s for s in spans]


def days_of_infancy(label: str, vocabulary: Vocabulary) -> tuple[float, float] | None:
    """The stretch of days that an age in days, weeks or months covers within the first year."""
    text = plain(label)
    units = vocabulary.find(text, *_DAYS_IN)
    if not units:
        return None
    shape, numbers = _shape(vocabulary.replace(text, dict.fromkeys(_DAYS_IN, " ")), vocabulary)
    if len(units) == 2 and len(numbers) == 2:  # 28 days to 11 months
        start, end = numbers[0], numbers[1] + ("<" not in shape)
    elif span := _certain(shape, numbers):
        start, end = span[0] // 2, span[1] // 2
    else:
        return None
    first, last = start * _DAYS_IN[units[0].meaning], end * _DAYS_IN[units[-1].meaning]
    return (first, last) if last <= 372 else None


def _word(label: str, vocabulary: Vocabulary) -> Span | None:
    if vocabulary.meaning(label, "infant"):
        return 0, 2
    if vocabulary.meaning(label, "open_class"):
        return OPEN_CLASS
    if vocabulary.is_unknown(label):
        return UNKNOWN
    return EVERY if vocabulary.is_total(label) else None


def date_readings(label: str) -> list[Span]:
    """The age groups that a spreadsheet could have turned into this date."""
    text = re.sub(r"[ t]00:00(:00)?$", "", plain(label)).rstrip(".")
    parts = re.split(r"[-/. ]+", str(serial_date(text) or text))
    months = [month_number(part) for part in parts if not part.isdecimal()]
    if not 2 <= len(parts) <= 3 or None in months or len(months) > 1 or len(text) > 20:
        return []
    if len(parts) == 2 and not months and not re.fullmatch(r"\d\d[./]\d\d(\d\d)?", text):
        return []
    numbers = [int(part) if part.isdecimal() else months[0] or 0 for part in parts]
    if len(numbers) == 2:
        pairs = [sorted(number % 100 for number in numbers)]
    else:
        year = numbers.pop(0 if numbers[0] > 31 else 2)
        pairs = [sorted(numbers)]
        if 1 in numbers:  # 10-14 becomes the first of October 2014
            pairs.append([max(numbers), year % 100])
    return [(2 * first, 2 * last + 2) for first, last in pairs if first < last and first <= 12]


def recover_dates(readings: list[list[Span]], known: list[Span]) -> list[Span] | None:
    """The one choice of readings that fills gaps between the other groups, if only one does."""
    if len(readings) > _MOST_DATE_LABELS:
        return None
    closed = [span for span in known if span[0] >= 0 and span != EVERY]
    fitting = []
    for choice in itertools.product(*readings):
        chosen = set(choice)
        starts = {start for start, _ in [*closed, *chosen]}
        ends = {end for _, end in [*closed, *chosen]} | {min(starts)}
        starts.add(max(ends))
        adjoins = bool(closed) and all(start in ends and end in starts for start, end in chosen)
        ordered = sorted(chosen)
        if adjoins and all(low[1] <= high[0] for low, high in itertools.pairwise(ordered)):
            fitting.append(list(choice))
    return fitting[0] if len(fitting) == 1 else None

"""The span of each figure: its ages or Lexis shape, its month, duration or year of marriage."""

import re

import numpy as np

from warehouse.sources.arrays import Codes, encode, groups
from warehouse.sources.cells import Cells, Dimension, pair_labels
from warehouse.sources.context import Context, quoted
from warehouse.sources.facts import EVERY, OPEN, UNKNOWN, Span, span_text
from warehouse.sources.meaning.ages import (
    date_readings,
    groups_by_first_age,
    read_ages,
    recover_dates,
)
from warehouse.sources.meaning.periods import read_month, read_year

# Years of marriage share an axis with durations, which stay far below them.
FIRST_MARRIAGE_YEAR = 1500
_NO_COHORT = ("", ".", "na", "nan", "-", ":")
_UNKNOWN_COHORT = -1


def read_spans(cells: Cells, kind: str, years: Codes, context: Context) -> tuple[list[Span], Codes]:
    """The distinct spans and each cell's. `years` holds each cell's calendar year."""
    if kind == "births_by_month":
        months = _required(cells, "month", kind, context)
        return _distinct(_numbered(cells, months, context), months.codes)
    if kind == "divorces":
        return _durations(cells, years, context)
    ages = with_width(cells, "age")
    if kind in ("births_by_age", "fertility_rates"):
        _required(cells, "age", kind, context)
    if ages is None:
        if cells.find("cohort"):
            return _cohorts_only(cells, years, context)
        return [EVERY], np.zeros(len(cells), dtype=np.int16)
    spans, codes = _distinct(age_spans(cells, ages, kind, context), ages.codes)
    if cells.find("cohort"):
        return _lexis_shapes(cells, spans, codes, years, context)
    definition = cells.find("age_definition")
    if definition and "age_reached" in definition.labels and kind == "deaths":
        return _ages_reached(cells, spans, codes, definition, context)
    return spans, codes


def _distinct(spans: list[Span], codes: Codes) -> tuple[list[Span], Codes]:
    distinct, numbers = encode(spans)
    return distinct, codes if len(distinct) == len(spans) else numbers[codes]


def _required(cells: Cells, role: str, kind: str, context: Context) -> Dimension:
    if dimension := cells.find(role):
        return dimension
    raise context.refusal(
        None, f"{kind} need the {role}, and no column gives it.", f"Add a column named {role}."
    )


def with_width(cells: Cells, role: str) -> Dimension | None:
    """A first age and a width, as `lexis read` prints them, become one label."""
    firsts, widths = cells.find(role), cells.find(f"{role}_width")
    if firsts is None or widths is None:
        return firsts

    def join(first: str, width: str) -> str:
        first, width = (re.sub(r"[.,]0+$", "", text) for text in (first, width))
        if not first.isdecimal():
            return first or "unknown"
        if width in ("", "+"):
            return f"{first}+"
        if not width.isdecimal() or len(first + width) > 12:
            return f"{first} of width {width}"
        return f"[{first},{int(first) + int(width)})"

    return pair_labels(firsts, widths, join)


def age_spans(cells: Cells, ages: Dimension, kind: str, context: Context) -> list[Span]:
    """One span per label, or a refusal that names the first label that is no age."""
    labels, what = ages.labels, ages.role
    spans = read_ages(labels, context.vocabulary)
    if grouped := groups_by_first_age(labels, spans):
        spans = grouped
        message = f"Each {what}, five years from the next, was read as the first of its group."
        context.note("warning", message, kind)
    may_lack_age = kind in ("immigration", "emigration", "marriages")
    if "" in labels and (labels == [""] or not ages.is_named or may_lack_age):
        spans[labels.index("")] = EVERY
    unread = [label for label, span in zip(labels, spans, strict=True) if span is None]
    readings = [date_readings(label) for label in unread]
    if unread and all(readings):
        recovered = recover_dates(readings, [span for span in spans if span])
        if recovered is None:
            raise context.refusal(
                cells.place_of(ages, unread[0]),
                f"the {what} {quoted(unread[:1])} is a date: a spreadsheet has probably turned a "
                "group such as 5-9 into it, and the other groups do not show which.",
                "Format the column as text and type the group again.",
                labels={unread[0]: span_text(readings[0][0])},
            )
        pairs = list(zip(unread, recovered, strict=True))
        for label, span in pairs:
            spans[labels.index(label)] = span
        listed = ", ".join(f"{label} as {span_text(span)}" for label, span in pairs)
        context.note("warning", f"Groups that a spreadsheet made dates were read: {listed}.", kind)
    elif unread:
        label = next(label for label, found in zip(unread, readings, strict=True) if not found)
        raise context.refusal(
            cells.place_of(ages, label),
            f"{quoted([label])} is not {'an age' if what == 'age' else 'a duration'}.",
            "Write it as 7, 5-9, 85+, unknown or total, or say what it means.",
            labels={label: "unknown"},
        )
    known = [span for span in spans if span]
    for label, (start, end) in zip(labels, known, strict=True):
        if (start if end == OPEN else end - 1) // 2 > context.limits.age:
            raise context.refusal(
                cells.place_of(ages, label),
                f"the {what} {quoted([label])} is past the limit of {context.limits.age} "
                "(limits.age).",
                "Correct it, raise the limit, or say what the code means.",
                labels={label: "unknown"},
            )
    return known


def _numbered(cells: Cells, dimension: Dimension, context: Context) -> list[Span]:
    """Months or years of marriage."""
    read = read_month if dimension.role == "month" else read_year
    spans = []
    for label in dimension.labels:
        if number := read(label):
            spans.append((2 * number, 2 * number + 2))
        elif context.vocabulary.is_total(label) or (not label and not dimension.is_named):
            spans.append(EVERY)
        elif not label or context.vocabulary.is_unknown(label):
            spans.append(UNKNOWN)
        else:
            raise context.refusal(
                cells.place_of(dimension, label),
                f"{quoted([label])} is not a {(dimension.role or '').replace('_', ' ')}.",
                "Correct it, or say what it means.",
                labels={label: "unknown"},
            )
    return spans


def _durations(cells: Cells, years: Codes, context: Context) -> tuple[list[Span], Codes]:
    durations, weddings = with_width(cells, "duration"), cells.find("marriage_year")
    spans, codes = [EVERY], np.zeros(len(cells), dtype=np.int32)
    if durations:
        if weddings:
            durations = durations.relabel([label or "unknown" for label in durations.labels])
        spans, codes = age_spans(cells, durations, "divorces", context), durations.codes
    if weddings is None:
        return _distinct(spans, codes)
    by_year = _numbered(cells, weddings, context)
    wedding = weddings.spread([start // 2 for start, _ in by_year], int)
    if (early := (wedding > years) & (cells.values > 0)).any():
        raise context.refusal(
            cells.place(int(early.argmax())),
            "the year of marriage is after the year of divorce.",
            "Correct it, or check which of the two is which.",
        )
    if durations:
        has_duration = np.array([span not in (UNKNOWN, EVERY) for span in spans])[codes]
        count, _ = cells.groups([cells.find("area"), cells.find("year")])
        if (both := has_duration & np.isin(count, count[wedding > 0])).any():
            raise context.refusal(
                cells.place(int(both.argmax())),
                "one year's divorces are given both by duration and by year of marriage.",
                "Keep one of the two.",
            )
    use_year = (wedding > 0) | (durations is None)
    return _distinct([*spans, *by_year], np.where(use_year, len(spans) + weddings.codes, codes))


def _birth_years(cells: Cells, context: Context) -> Codes:
    """Each cell's cohort: 0 for none."""
    cohorts = _required(cells, "cohort", "deaths", context)
    born = []
    for label in cohorts.labels:
        if label.lower() in _NO_COHORT or context.vocabulary.is_total(label):
            born.append(0)
        elif context.vocabulary.is_unknown(label):
            born.append(_UNKNOWN_COHORT)
        elif year := read_year(label):
            born.append(year)
        else:
            place = cells.place_of(cohorts, label)
            cause = f"the cohort {quoted([label])} is not a year of birth."
            raise context.refusal(place, cause, "Write one year, or leave the cell empty.")
    return cohorts.spread(born, np.int32)


def _cohorts_only(cells: Cells, years: Codes, context: Context) -> tuple[list[Span], Codes]:
    born = _birth_years(cells, context)
    reached = np.where(born > 0, years - born, born - 1)
    if (wrong := (born > 0) & ((reached < 0) | (reached > context.limits.age))).any():
        cause = "the year of birth does not fit the year of death."
        raise context.refusal(cells.place(int(wrong.argmax())), cause, "Correct one of them.")
    distinct, codes = np.unique(reached, return_inverse=True)
    special = {-1: EVERY, _UNKNOWN_COHORT - 1: UNKNOWN}
    return [
        special.get(age, (max(2 * age - 1, 0), 2 * age + 1)) for age in distinct.tolist()
    ], codes


def _lexis_shapes(
    cells: Cells, spans: list[Span], codes: Codes, years: Codes, context: Context
) -> tuple[list[Span], Codes]:
    """Born in year - age is the lower triangle; a year earlier, the upper."""
    born = _birth_years(cells, context)
    starts, ends = np.array(spans).T
    has_cohort = (born != 0) & (starts >= 0)[codes]
    upper = years - starts[codes] // 2 - born
    width = (ends - starts)[codes] // 2
    is_open = (ends == OPEN)[codes]
    fits = ((upper == 0) | (upper == 1)) & ((width == 1) | is_open) | (upper == 1) & (width == 2)
    if (wrong := has_cohort & ~fits).any():
        cell = int(wrong.argmax())
        raise context.refusal(
            cells.place(cell),
            f"the cohort {_required(cells, 'cohort', 'deaths', context).label(cell)} does not fit "
            f"the age {span_text(spans[codes[cell]])} in {years[cell]}.",
            "Those who die at a single age were born in year - age, or a year earlier. "
            "Correct the row, or leave its cohort empty.",
        )
    shape = np.where(has_cohort, upper + 1, 0)
    # An open group's youngest cohort, given beside the older ones, is its lower triangle alone.
    series, _ = cells.groups([cells.find(role) for role in ("area", "year", "sex", "age")])
    shape[is_open & (shape == 1) & ~np.isin(series, series[is_open & (shape == 2)])] = 0
    pair, members = groups((codes, len(spans)), (shape, 3))
    shapes = []
    for cell in members:
        start, end = spans[codes[cell]]
        upper_part = (start + 1, end - 1 if end - start == 4 else end)
        shapes.append([(start, end), (start, start + 1), upper_part][shape[cell]])
    return _distinct(shapes, pair)


def _ages_reached(
    cells: Cells, spans: list[Span], codes: Codes, definition: Dimension, context: Context
) -> tuple[list[Span], Codes]:
    """Those who reach an age in the year are one cohort, half of them a year younger at death."""
    is_reached = definition.spread([label == "age_reached" for label in definition.labels])
    is_group = np.array([end != OPEN and end - start > 2 for start, end in spans])
    if (grouped := is_reached & is_group[codes]).any():
        raise context.refusal(
            cells.place(int(grouped.argmax())),
            "deaths by age reached during the year come in age groups.",
            "Use single ages, or ages in completed years.",
        )
    shifted = [
        (start, end) if start < 0 else (max(start - 1, 0), end if end == OPEN else end - 1)
        for start, end in spans
    ]
    both, numbers = encode([*spans, *shifted])
    used, renumbered = np.unique(numbers[codes + len(spans) * is_reached], return_inverse=True)
    return [both[number] for number in used], renumbered

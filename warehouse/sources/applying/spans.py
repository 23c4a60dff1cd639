"""The span of each figure: its ages or Lexis shape, its month, duration or year of marriage."""

import numpy as np

from warehouse.sources.arrays import Codes, encode, groups
from warehouse.sources.cells import Cells, Dimension, pair_labels
from warehouse.sources.context import Context
from warehouse.sources.facts import EVERY, OPEN, OPEN_CLASS, UNKNOWN, Span, span_text

# Years of marriage share an axis with durations, which stay far below them.
FIRST_MARRIAGE_YEAR = 1500
_WORDS = {"": EVERY, "total": EVERY, "unknown": UNKNOWN, "open": OPEN_CLASS}
_UNKNOWN_COHORT = -1


def read_spans(cells: Cells, kind: str, years: Codes, context: Context) -> tuple[list[Span], Codes]:
    """The distinct spans and each cell's. `years` holds each cell's calendar year."""
    if kind == "births_by_month":
        months = _required(cells, "month", kind, context)
        return _distinct(spans_of(months), months.codes)
    if kind == "divorces":
        return _durations(cells, years, context)
    ages = with_width(cells, "age")
    if kind in ("births_by_age", "fertility_rates"):
        _required(cells, "age", kind, context)
    if ages is None:
        if cells.find("cohort"):
            return _cohorts_only(cells, years, context)
        return [EVERY], np.zeros(len(cells), dtype=np.int16)
    spans, codes = _distinct(spans_of(ages), ages.codes)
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
        if not first.isdecimal():
            return first
        return f"{first}-{int(first) + int(width) - 1}" if width else f"{first}+"

    return pair_labels(firsts, widths, join)


def span_of(label: str) -> Span:
    """From a standard label: 7, 5-9, 85+, total, unknown or open."""
    if label in _WORDS:
        return _WORDS[label]
    first, _, last = label.rstrip("+").partition("-")
    return 2 * int(first), OPEN if label.endswith("+") else 2 * int(last or first) + 2


def span_label(span: Span) -> str:
    words = {each: word for word, each in _WORDS.items()}
    return words.get(span) or span_text(span)


def spans_of(dimension: Dimension) -> list[Span]:
    return [span_of(label) for label in dimension.labels]


def _durations(cells: Cells, years: Codes, context: Context) -> tuple[list[Span], Codes]:
    durations, weddings = with_width(cells, "duration"), cells.find("marriage_year")
    spans, codes = [EVERY], np.zeros(len(cells), dtype=np.int32)
    if durations:
        spans, codes = spans_of(durations), durations.codes
    if weddings is None:
        return _distinct(spans, codes)
    by_year = spans_of(weddings)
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
    words = {"": 0, "total": 0, "unknown": _UNKNOWN_COHORT}
    born = [words[label] if label in words else int(label) for label in cohorts.labels]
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

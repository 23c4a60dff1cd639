"""The year of each figure, and the day of each population."""

from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise

from warehouse.sources.cells import Cells, Dimension, pair_labels
from warehouse.sources.context import Context, quoted
from warehouse.sources.meaning.kinds import other_measure, refuse_measure
from warehouse.sources.meaning.periods import (
    date_choices,
    read_quarter,
    read_year,
    read_year_month,
    reference_day,
    serial_date,
    unusable_period,
    valid_date,
    years_in,
)


def settle_time(cells: Cells, kind: str, context: Context) -> Cells:
    """Leave one `year` dimension whose labels are ISO dates: 1 January unless a day is known."""
    if kind == "population":
        cells = _with_day_of_measure(cells, context)
    years, dates = cells.find("year"), cells.find("date")
    if dates:
        dates = dates.relabel([str(serial_date(label) or label) for label in dates.labels])
    cells = cells.without(years, cells.find("date"))
    if years and dates:
        is_count = kind == "population"
        years = pair_labels(years, dates, lambda year, day: day if day and is_count else year)
    periods = years or dates or _from_titles(cells, kind, context)
    cells = cells.adding(replace(periods, role="year"))
    is_total = [context.vocabulary.meaning(label, "total") for label in periods.labels]
    if any(is_total) and not all(is_total):
        cells = cells.keep(~periods.spread(list(map(bool, is_total))))
    periods = cells.dimensions[-1]
    cells = cells.without(periods)

    months = [read_year_month(label) for label in periods.labels]
    if kind == "population" and any(months):
        context.note("warning", "A month's population was read as that of its first day.", kind)
    elif kind != "population" and not any(months):
        months = _months_of_dates(cells, periods, kind, context) or months
    if any(months) and kind != "population" and not cells.find("month"):
        labels = [str(month[1]) if month else "total" for month in months]
        cells = cells.adding(replace(periods.relabel(labels), name="month", role="month"))
    days = _read_days(cells, periods, kind, context)
    return cells.adding(periods.relabel([day.isoformat() for day in days]))


def _with_day_of_measure(cells: Cells, context: Context) -> Cells:
    """A cube's measure may name the day, as `Population 31 Dec` does, beside other measures."""
    vocabulary = context.vocabulary
    for measure in cells.dimensions:
        if measure.role != "measure" and (measure.role or len(measure.labels) > 1):
            continue
        days = {
            label: reference_day(label, vocabulary)
            for label in measure.labels
            if vocabulary.mentions(label, "population") and not other_measure(label, vocabulary)
        }
        dated = [label for label, day in days.items() if day]
        if len(dated) > 1:
            dated = [label for label in dated if days[label] != (7, 1)]
        if len(dated) == 1:
            if len(measure.labels) > 1:
                context.note("info", f"Of {measure.name}, {quoted(dated)} was read.", "population")
            chosen = measure.codes == measure.labels.index(dated[0])
            unit = cells.measures.get(dated[0], ("", ""))[0] or cells.unit
            titles = [*cells.titles, dated[0]]
            cells = replace(cells, titles=titles, unit=unit, reference_day=dated[0])
            return cells.without(measure).keep(chosen)
    return cells


def _months_of_dates(
    cells: Cells, periods: Dimension, kind: str, context: Context
) -> list[tuple[int, int] | None] | None:
    """Events under several dates of one year are those of its months, or of no use."""
    days = [next(iter(date_choices(label)), None) for label in periods.labels]
    if not any(days):
        return None
    area = cells.find("area") or Dimension.constant("area", "", len(cells))
    pairs = [
        (area.codes[cell], days[periods.codes[cell]]) for cell in cells.groups([area, periods])[1]
    ]
    known = sorted({(place, day) for place, day in pairs if day})
    steps = [
        late.month - early.month
        for (place, early), (other, late) in pairwise(known)
        if place == other and early.year == late.year
    ]
    if not steps:
        return None
    if min(steps) != 1:
        period = "day or week" if min(steps) == 0 else "quarter or half-year"
        raise refuse_measure(context, f"{kind.replace('_', ' ')} by {period}", cells.place(0))
    return [(day.year, day.month) if day else None for day in days]


def _from_titles(cells: Cells, kind: str, context: Context) -> Dimension:
    year = context.entry.year
    stated = sorted({year for title in cells.titles for year in years_in(title)})
    if year is None and len(stated) == 1:
        year = stated[0]
        if not any(date_choices(title) for title in cells.titles):
            context.note("info", f"The year, {year}, was taken from the title.", kind)
    if year is None:
        raise context.refusal(
            None, "the file does not say which year it is for.", "Give the year.", year="YYYY"
        )
    return Dimension.constant("year", str(year), len(cells))


def _day_of_year(cells: Cells, periods: Dimension, context: Context) -> tuple[int, int]:
    if given := context.entry.reference_day:
        return int(given[:2]), int(given[3:])
    for text in (cells.reference_day, periods.name, *cells.titles):
        if day := reference_day(text, context.vocabulary):
            if day != (1, 1):
                when = f"{day[1]} {date(2000, *day):%B}"
                counted = ", which is 1 January of the next year" if day == (12, 31) else ""
                context.note("info", f"The population is that of {when}{counted}.", "population")
            return day
    for text in cells.footnotes:
        if reference_day(text, context.vocabulary) in ((12, 31), (7, 1)):
            message = (
                f"The population was dated 1 January, but a footnote says {quoted([text])}. "
                "If that holds for the table, give reference_day in sources."
            )
            context.note("warning", message, "population")
    return 1, 1


def _read_days(cells: Cells, periods: Dimension, kind: str, context: Context) -> list[date]:
    is_count = kind == "population"
    month_day = _day_of_year(cells, periods, context) if is_count else (1, 1)
    by_quarter = is_count and any(
        context.vocabulary.mentions(title, "quarter_start") for title in cells.titles
    )
    choices = []
    for label in periods.labels:
        if year := read_year(label):
            found = list(filter(None, [valid_date(year, *month_day)]))
        elif month := read_year_month(label):
            found = [date(*month, 1)]
        elif by_quarter and (quarter := read_quarter(label)):
            found = [date(quarter[0], 3 * quarter[1] - 2, 1)]
        elif name := unusable_period(label):
            what = f"{name} {kind.replace('_', ' ')} ({quoted([label])})"
            raise refuse_measure(context, what, cells.place_of(periods, label))
        else:
            found = date_choices(label)
        if not found:
            raise context.refusal(
                cells.place_of(periods, label),
                f"{quoted([label])} is not a year or a date.",
                "Write a year as 2020 and a date as 2020-12-31.",
                labels={label: "skip"},
            )
        choices.append(found)
    if not is_count:
        return [date(found[0].year, 1, 1) for found in choices]
    days = _day_or_month_first(cells, periods, choices, context)
    return [day + timedelta(days=(day.month, day.day) == (12, 31)) for day in days]


def _day_or_month_first(
    cells: Cells, periods: Dimension, choices: list[list[date]], context: Context
) -> list[date]:
    """01/07/2020 follows the file's other dates, such as 31/12/2020."""
    doubtful = [label for label, found in zip(periods.labels, choices, strict=True) if found[1:]]
    is_day_first = {
        int(label[:2]) == found[0].day
        for label, found in zip(periods.labels, choices, strict=True)
        if len(found) == 1 and found[0].day > 12 and label[:2].isdecimal() and label[2:3] in "/-"
    }
    if doubtful and len(is_day_first) != 1:
        raise context.refusal(
            cells.place_of(periods, doubtful[0]),
            f"the date {quoted(doubtful[:1])} is ambiguous: the day or the month may come first.",
            "Write dates as year-month-day.",
            labels={doubtful[0]: date_choices(doubtful[0])[0].isoformat()},
        )
    return [found[0 if is_day_first == {True} else -1] for found in choices]

"""Periods become years: a population's day, or the sum of events over a whole year.

A period is written 2020, 2020-Q1, 2020-03, 2020-W05, 2020-03-31 or 2019/2020. Part 99 is unknown.
"""

import calendar
from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from warehouse.sources.applying.repeats import drop_repeats
from warehouse.sources.arrays import Mask, groups, occurs
from warehouse.sources.cells import Cells, Dimension, pair_labels
from warehouse.sources.context import Context
from warehouse.sources.errors import UnusedTableError
from warehouse.sources.facts import year_ranges
from warehouse.sources.options import TableEntry
from warehouse.sources.plan import TIME_ROLES, TOTAL, UNKNOWN

_FORMS = {"quarter": "{}-Q{}", "month": "{}-{:02}", "week": "{}-W{:02}"}
# Where so few events are usual, an office that lists no zeros will lack some periods.
_FEW_EVENTS = 20


def grain(period: str) -> str:
    if "/" in period or len(period) == 4:
        return "year"
    return {"Q": "quarter", "W": "week"}.get(period[5], "month" if len(period) == 7 else "day")


def join_periods(one: str, other: str) -> str | None:
    """The finer of two periods, if it lies within the other."""
    coarse, fine = sorted((one, other), key=len)
    return fine if fine.startswith(coarse) else None


def has_months(cells: Cells) -> bool:
    periods = [x for each in cells.dimensions if each.role in ("year", "date") for x in each.labels]
    return bool(cells.find("month")) or any(x and grain(x) == "month" for x in periods)


def settle_time(cells: Cells, kind: str, entry: TableEntry, context: Context) -> Cells:
    """Leave a `year` dimension of ISO dates, and a `month` or `week` if the kind has them."""
    periods = _periods(cells, entry)
    if "" in periods.labels:
        place = cells.place_of(periods, "")
        raise context.refusal(place, "the figure has no year.", "Give its labels the meaning skip.")
    cells = cells.without(*(each for each in cells.dimensions if each.role in TIME_ROLES))
    if kind == "population":
        days = [_day(label, entry.reference_day).isoformat() for label in periods.labels]
        return cells.adding(periods.relabel(days))
    cells = cells.adding(periods)
    part = kind.partition("_by_")[2] if kind.endswith(("_week", "_month")) else None
    if part:
        wanted = (part, "year") if kind == "births_by_month" else (part,)
        cells = cells.keep(periods.spread([grain(label) in wanted for label in periods.labels]))
        periods = cells.dimensions[-1]
        numbers = [str(int(label[-2:])) if label[4:] else TOTAL for label in periods.labels]
        parts = periods.relabel([UNKNOWN if number == "99" else number for number in numbers])
        cells = cells.without(periods).adding(replace(parts, name=part, role=part), periods)
    elif any(grain(label) != "year" for label in periods.labels):
        cells = _whole_years(drop_repeats(cells, cells.dimensions, context), entry, context)
    periods = cells.dimensions[-1]
    years = periods.relabel([f"{label[:4]}-01-01" for label in periods.labels])
    return cells.without(periods).adding(years)


def _periods(cells: Cells, entry: TableEntry) -> Dimension:
    years, dates = cells.find("year"), cells.find("date")
    periods = pair_labels(years, dates, lambda y, d: d or y) if years and dates else years or dates
    assert periods
    end = slice(-4, None) if entry.split_years == "last" else slice(4)
    periods = periods.relabel([x[end] if "/" in x else x for x in periods.labels])
    for role in ("week", "month", "quarter"):
        if parts := cells.find(role):

            def join(period: str, part: str, form: str = _FORMS[role]) -> str:
                if len(period) != 4 or part in ("", TOTAL):
                    return period
                return form.format(period, 99 if part == UNKNOWN else int(part))

            periods = pair_labels(periods, parts, join)
    return replace(periods, name="year", role="year")


def _day(period: str, reference_day: str | None) -> date:
    """An office that counts at the end of a month does so in its months and quarters too."""
    year, size = int(period[:4]), grain(period)
    usual = (int(reference_day[:2]), int(reference_day[3:])) if reference_day else (1, 1)
    is_at_end = usual[1] >= 30
    if size == "year":
        month, day = usual
    elif size == "quarter":
        month, day = (3 * int(period[-1]), 31) if is_at_end else (3 * int(period[-1]) - 2, 1)
    else:
        month, day = int(period[5:7]), int(period[8:] or 1)
        # Spreadsheets write a month as its first day.
        if day == 1 and is_at_end and (size == "month" or month % 3 == usual[0] % 3):
            day = 31
        elif day == 1 and month == usual[0]:
            day = usual[1]
    when = date(year, month, min(day, calendar.monthrange(year, month)[1]))
    return when + timedelta(days=(month, day) == (12, 31))


def _whole_years(cells: Cells, entry: TableEntry, context: Context) -> Cells:
    """An area's year is its own total, or the sum of its periods if none is lacking."""
    periods, area = cells.dimensions[-1], cells.find("area")
    assert area
    years = periods.relabel([label[:4] for label in periods.labels])
    rest = cells.without(periods).adding(years)
    count, one_of_count = groups(area.column, years.column)
    series, members = rest.groups(rest.dimensions)
    size, given, values = len(members), ~np.isnan(cells.values), np.nan_to_num(cells.values)
    is_unknown = periods.spread([label[4:].endswith("99") for label in periods.labels])
    is_leap = years.spread([calendar.isleap(int(year)) for year in years.labels])[one_of_count]

    def of_grain(name: str) -> Mask:
        return periods.spread([grain(label) == name for label in periods.labels])

    totals = np.full(size, np.nan)
    totals[series[of_grain("year")]] = cells.values[of_grain("year")]
    stated = np.bincount(count[members], np.nan_to_num(totals), len(one_of_count))
    is_partial = np.zeros(len(one_of_count), dtype=bool)
    for name, needed in (("quarter", 4), ("month", 12), ("day", 365 + is_leap)):
        own = of_grain(name)
        if not (counted := own & given & ~is_unknown).any():
            continue
        seen = groups((count[counted], len(stated)), (periods.codes[counted], len(periods.labels)))
        present = np.bincount(count[counted][seen[1]], minlength=len(stated))
        sums = np.bincount(series[own], np.where(is_unknown, values, cells.values)[own], size)
        parts = np.bincount(series[own & ~is_unknown], minlength=size)
        is_gappy = (parts < present[count[members]]) & (sums > _FEW_EVENTS * parts)
        is_whole = (present == needed)[count[members]] & ~is_gappy & (parts > 0)
        totals = np.where(np.isnan(totals) & is_whole, sums, totals)
        # A total that only the given periods add up to is itself a part of the year.
        has_total = ~np.isnan(totals)[series]
        summed = np.bincount(count[own & has_total], values[own & has_total], len(stated))
        is_partial |= (present > 0) & (present < needed) & (stated <= summed * (1 + 1e-9))
    is_kept = ~is_partial[count[members]] & occurs(series[given], size)
    if is_partial.any():
        lacking = year_ranges([int(years.label(cell)) for cell in one_of_count[is_partial]])
        if not is_kept.any():
            raise UnusedTableError(
                context.file,
                cells.place(0),
                f"it holds only a part of a year ({lacking}), and a part is not the year.",
                "Give all twelve months, or all days. Nothing in sources makes a year of less.",
            )
        message = f"Years with fewer than twelve months were left out ({lacking})."
        context.note("warning", message, entry.kind)
    return replace(rest.take(members), values=totals.round(9)).keep(
        is_kept | ~is_partial[count[members]]
    )

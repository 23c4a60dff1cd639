"""The period of each figure, and the day of each population."""

import re
from datetime import date
from itertools import pairwise

import numpy as np

from warehouse.sources.applying.times import grain
from warehouse.sources.context import quoted
from warehouse.sources.proposing.days import day_of_population
from warehouse.sources.proposing.draft import FROM_ENTRY, Draft
from warehouse.sources.proposing.sums import Sums, are_unique
from warehouse.sources.text import plain
from warehouse.sources.words.measures import kinds_in
from warehouse.sources.words.periods import (
    date_choices,
    months_named,
    part_of_year,
    read_periods,
    reference_day,
    serial_date,
    years_in,
)

_SPLIT_YEAR = re.compile(r"(\d{4}) ?[-/] ?(\d\d|\d{4})")
_MARK = re.compile(r"(?<=\d{4})\s*(\*+|[(\[]?\w[)\]]|[¹²³⁴-⁹]|†)$")


def settle_time(draft: Draft) -> None:
    _choose_between_year_and_date(draft)
    for name in [
        d.name for d in sorted(draft.with_role("year", "date"), key=lambda d: len(d.labels))
    ]:
        _read_periods(draft, name)
    if not draft.with_role("year", "date"):
        _year_of_table(draft)
    periods = [x for each in draft.with_role("year", "date") for x in draft.standard(each)]
    grains = {grain(x) for x in periods if x[:1].isdigit()} or {"year"}
    grains |= {each.role or "" for each in draft.with_role("week", "month", "quarter")}
    if "week" in grains and draft.kind not in ("deaths", "deaths_by_week"):
        raise draft.context.unused(f"weekly {draft.kind.replace('_', ' ')}")
    if "week" in grains:
        draft.entry.kind = "deaths_by_week"
    elif (part := draft.kind.partition("_by_")[2]) in ("week", "month") and part not in grains:
        raise draft.context.refusal(
            None, f"{draft.kind} need the {part}.", f"Add a column named {part}."
        )
    if draft.kind == "population":
        day_of_population(draft, grains)
    elif grains == {"year"}:
        _check_whole_years(draft)
    elif draft.kind == "births" and "month" in grains and not draft.with_role("age"):
        draft.entry.kind = "births_by_month"


def _choose_between_year_and_date(draft: Draft) -> None:
    """Beside a year, a date of events is needed only if it tells their figures apart."""
    for dates in draft.with_role("date"):
        years = draft.with_role("year")
        is_stamp = (
            len(dates.labels) == 1 and not draft.is_plain and any(len(y.labels) > 1 for y in years)
        )
        others = [each for each in draft.cells.dimensions if each.role and each is not dates]
        is_needless = draft.kind != "population" and years and are_unique(draft.cells, others)
        if is_stamp or is_needless or (draft.with_role("week") and years):
            draft.assign(dates.name, "ignore", "the year says as much")


def _read_periods(draft: Draft, name: str) -> None:
    dimension, words = draft.get(name), draft.words
    texts = dict(zip(dimension.labels, draft.texts(dimension), strict=True))
    if dimension.role == "date":
        texts = {label: str(serial_date(text) or text) for label, text in texts.items()}
    found = {
        label: read_periods(text, words) or tuple(day.isoformat() for day in date_choices(text))
        for label, text in texts.items()
    }
    if sum("/" in "".join(each) for each in found.values()) > len(found) / 3:
        for label, text in texts.items():
            if (split := _SPLIT_YEAR.fullmatch(plain(text))) and int(split[2]) == (
                int(split[1]) + 1
            ) % 100:
                found[label] = (f"{split[1]}/{int(split[1]) + 1}",)
    periods = {label: each[0] for label, each in found.items() if each}
    periods |= _day_or_month_first(draft, name, {x: texts[x] for x in periods}, found)
    several = [
        x
        for x, period in periods.items()
        if "/" in period and int(period[5:]) > int(period[:4]) + 1
    ]
    if several and len(several) == len(periods):
        raise draft.context.unused(f"periods of several years ({quoted(several, 1)})")
    draft.leave_out(name, several, "periods of several years", "info")
    future = [x for x, period in periods.items() if int(period[:4]) > date.today().year + 1]
    if future and not draft.is_plain and not draft.given.kind:
        if len(future) == len(periods):
            raise draft.context.unused("a projection")
        reason = "projected (earlier years may be so too)"
        draft.leave_out(name, future, reason, "warning")
    unread = [label for label in texts if label not in periods]
    has_others = len(draft.with_role("year", "date")) > 1
    if has_others:  # the other dimension gives their period
        silent = [
            x for x in unread if not re.search(r"\d", texts[x]) and not part_of_year(texts[x])
        ]
        is_dated = np.zeros(len(draft.cells), dtype=bool)
        for each in draft.with_role("year", "date"):
            is_dated |= each.spread([bool(years_in(text)) for text in draft.texts(each)])
        undated = {draft.get(name).label(cell) for cell in np.flatnonzero(~is_dated)[:10_000]}
        is_first = all(
            len(d.labels) >= len(dimension.labels) for d in draft.with_role("year", "date")
        )
        is_across = bool(draft.plan.layout) and not dimension.is_named
        silent = [
            x
            for x in silent
            if (x not in undated or not is_first or is_across) and (not x or not months_named(x))
        ]
        draft.mean(name, dict.fromkeys(silent, ""))
        unread = [label for label in unread if label not in silent]
    if unread and periods:
        total = Sums(draft.cells, draft.get(name)).total()
        idle = draft.without_figures(draft.get(name))
        is_heading = not dimension.is_named or name.rpartition(": ")[0] in draft.entry.parts
        sums = [
            x
            for x in unread
            if x == total
            or x in idle
            or words.is_total(texts[x])
            or (not x and not draft.is_plain and not is_heading)
        ]
        draft.leave_out(name, sums, "sums over the years")
        parts = [x for x in unread if x not in sums and part_of_year(texts[x])]
        draft.leave_out(name, parts, "a part of a year", "warning")
        if "" in unread and is_heading and "" not in sums:
            draft.leave_out(name, [""], "being of no stated year", "warning")
        unread = [label for label in unread if label in draft.get(name).labels]
    if unread == [""] and not periods:
        draft.assign(name, "ignore", "it is empty")
        return
    for label in unread:
        cause = f"{quoted([label])} is not a year or a date."
        draft.ask_label(name, label, cause, ("2020", "2020-12-31"))
    periods = {
        label: periods.get(label, "2000")
        for label in draft.get(name).labels
        if label in periods or label in unread
    }
    if draft.kind != "population":
        periods = _periods_of_dates(draft, name, periods)
    draft.mean(name, periods)
    if any("-W" in period and re.search(r"\(\d ", label) for label, period in periods.items()):
        draft.entry.add_up.append(name)
    if split_years := [label for label, period in periods.items() if "/" in period]:
        _split_years(draft, quoted(split_years, 1))


def _split_years(draft: Draft, what: str) -> None:
    if choice := draft.given.split_years or draft.usual.split_years:
        draft.decide("split_years", choice, FROM_ENTRY)
        message = (
            f"Split years such as {what} were read as the calendar year of their {choice} part."
        )
        draft.note("warning", message, "split_years")
    else:
        draft.ask(
            f"it has split years such as {what}, which are no calendar years.",
            "Shall each stand for its first calendar year, or its last?",
            ("split_years",),
            ("first", "last"),
            suggestion="first",
        )


def _day_or_month_first(
    draft: Draft, name: str, texts: dict[str, str], found: dict[str, tuple[str, ...]]
) -> dict[str, str]:
    """01/07/2020 follows the file's other dates, such as 31/12/2020."""
    doubtful = [label for label in texts if len(found[label]) > 1]
    is_day_first = {
        int(text[:2]) == int(found[label][0][8:])
        for label, text in texts.items()
        if re.match(r"\d\d?[/-]\d\d?[/-]\d{4}", text) and len(found[label]) == 1
        if int(found[label][0][8:]) > 12
        for text in [text.zfill(len(text) + (text[1] in "/-"))]
    }
    if doubtful and len(is_day_first) != 1:
        firsts = [all(found[x][order].endswith("-01") for x in doubtful) for order in (0, 1)]
        if len(doubtful) > 10 and sum(firsts) == 1:  # the first of each month
            return {label: found[label][firsts.index(True)] for label in doubtful}
        for label in doubtful[:12]:
            cause = f"the date {quoted([label])} is ambiguous: the day or the month may come first."
            draft.ask_label(name, label, cause, found[label])
    return {label: found[label][0 if is_day_first == {True} else -1] for label in doubtful}


def _periods_of_dates(draft: Draft, name: str, periods: dict[str, str]) -> dict[str, str]:
    """A date of events stands for a day, or for the week, month, quarter or year up to the next."""
    months = {label: x for label, x in periods.items() if x and grain(x) == "month"}
    if len(months) > 7 and len({int(x[5:]) % 3 for x in months.values()}) == 1:
        draft.note("warning", "Each month, three from the next, was read as its quarter.")
        return periods | {x: f"{m[:4]}-Q{(int(m[5:]) + 2) // 3}" for x, m in months.items()}
    days = {label: date.fromisoformat(x) for label, x in periods.items() if x and grain(x) == "day"}
    if not days:
        return periods
    dimension = draft.get(name)
    areas = list(draft.with_role("area"))
    pairs = sorted(
        (tuple(each.label(cell) for each in areas), days[dimension.label(cell)])
        for cell in draft.cells.groups([*areas, dimension])[1]
        if dimension.label(cell) in days
    )
    steps = [(late - early).days for (one, early), (other, late) in pairwise(pairs) if one == other]
    step = min(filter(None, steps), default=365)
    if step >= 360:
        if {(day.month, day.day) for day in days.values()} - {(1, 1), (12, 31), (12, 1)}:
            draft.note(
                "warning",
                f"Events dated {quoted(list(days), 1)} were read as that calendar year's.",
            )
        return periods | {label: str(day.year) for label, day in days.items()}
    if step >= 89:
        return periods | {x: f"{day.year}-Q{(day.month + 2) // 3}" for x, day in days.items()}
    if step >= 28:
        return periods | {label: f"{day:%Y-%m}" for label, day in days.items()}
    if step == 7:
        weekday = next(iter(days.values())).isoweekday()
        if weekday not in (1, 7):
            draft.note("warning", "Each week was read as the ISO week in which its date lies.")
        return periods | {label: f"{day:%G-W%V}" for label, day in days.items()}
    return periods


def _year_of_table(draft: Draft) -> None:
    if draft.given.year:
        draft.decide("year", draft.given.year, FROM_ENTRY)
        return
    titles = [title for title in draft.cells.titles if years_in(title)]
    own = [title for title in titles if kinds_in(title, draft.words)]
    sources = [
        x for x in (*draft.stamps, *draft.cells.footnotes) if draft.words.mentions(x, "census")
    ]
    is_mid_year = draft.kind != "population" and any(
        reference_day(title, draft.words) == (7, 1) for title in titles
    )
    if is_mid_year:
        raise draft.context.unused(f"{draft.kind} between two mid-years, and of no calendar year")
    for texts in (titles, own, own[-1:], titles[-1:], [] if titles else sources):
        years = {year for text in texts for year in years_in(text)}
        if len(years) == 1:
            year = years.pop()
            draft.decide("year", year, f"it says {quoted(texts[:1])}")
            draft.plan.passing.add(("year",))
            if texts is sources or len({y for title in titles for y in years_in(title)}) > 1:
                draft.note("warning", f"The year, {year}, was taken from {quoted(texts[:1])}.")
            elif not any(date_choices(title) for title in titles):
                draft.note("info", f"The year, {year}, was taken from the title.")
            return
    draft.ask("the file does not say which year it is for.", "Which year is it?", ("year",))
    draft.entry.year = 2000


def _check_whole_years(draft: Draft) -> None:
    """A title or a footnote may say that a year is only some of its months."""
    words, years = draft.words, draft.cells.find("year")
    for title in (*draft.stated, *draft.cells.titles):
        months = part_of_year(title)
        ending = words.mentions(title, "year_ending", shortest=3) and set(months_named(title)) - {
            12
        }
        if ending or months in ("July to June", "April to March"):
            if draft.given.split_years == "first" and years:
                draft.mean(
                    years.name,
                    {
                        x: str(int(y) - 1)
                        for x, y in zip(years.labels, draft.standard(years), strict=True)
                        if y.isdecimal() and x not in draft.said(years)
                    },
                )
            return _split_years(draft, quoted([title]))
        if months and not draft.given.kind:
            if (
                years
                and len(years.labels) > 1
                and len(years_in(title)) > 1
                and str(max(years_in(title))) in draft.standard(years)
                and re.search(r"\d{4}.*" + months.split()[-1].lower(), plain(title))
            ):
                last = draft.standard(years).index(str(max(years_in(title))))
                return draft.leave_out(
                    years.name, [years.labels[last]], "a part of a year", "warning"
                )
            raise draft.context.unused(f"only a part of a year, {months}")
    for note in draft.cells.footnotes if years else []:
        if part_of_year(note) and years:
            marked = [x for x in draft.get(years.name).labels if _is_marked(x, note)]
            draft.leave_out(
                years.name, marked, f"a part of a year ({part_of_year(note)})", "warning"
            )
            if not marked:
                draft.note(
                    "warning", f"All years were read as whole, but a note says {quoted([note])}."
                )
    return None


def _is_marked(label: str, note: str) -> bool:
    mark = _MARK.search(label)
    if mark and note.lstrip("([").startswith(mark[1].strip("([)]")):
        return True
    return len(note) < 90 and len(years_in(note)) == 1 and years_in(note) == years_in(label)

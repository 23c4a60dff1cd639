"""The day of the year on which a population was counted."""

import re
from datetime import date

from warehouse.sources.context import quoted
from warehouse.sources.proposing.draft import FROM_ENTRY, Draft
from warehouse.sources.words.measures import kinds_in
from warehouse.sources.words.periods import reference_day


def day_of_population(draft: Draft, grains: set[str]) -> None:
    words, cells = draft.words, draft.cells
    if draft.given.reference_day:
        draft.decide("reference_day", draft.given.reference_day, FROM_ENTRY)
        return
    if draft.usual.reference_day:
        draft.decide("reference_day", draft.usual.reference_day, "the office's profile says so")
    elif "month" in grains:
        draft.note("warning", "A month's population was read as that of its first day.")
    if "quarter" in grains:
        _quarters(draft)
    if "year" not in grains:
        return
    names = [each.name for each in cells.dimensions if each.is_named]
    # A cube's note is about all of it, and so is a footnote on the reference date.
    notes = [
        part
        for note in cells.footnotes
        for part in re.split(r"#|(?<=[^\W\d]{4})\. ", note)
        if not re.search(r"\d{4}", part)
        if draft.plan.layout is None or words.mentions(part[:20], "date_heading", shortest=5)
    ]
    measures = [x for each in draft.with_role("measure") for x in draft.texts(each) if x]
    own = [*draft.stated, cells.reference_day, *names, *measures[: len(measures) == 1]]
    for text in (*own, *cells.titles, *notes):
        if day := reference_day(text, words):
            draft.decide("reference_day", f"{day[0]:02}-{day[1]:02}", f"it says {quoted([text])}")
            if day != (1, 1):
                when = f"{day[1]} {date(2000, *day):%B}"
                counted = ", which is 1 January of the next year" if day == (12, 31) else ""
                draft.note("info", f"The population is that of {when}{counted}.")
            return
    if draft.usual.reference_day:
        return
    doubts = [x for x in cells.footnotes if reference_day(x, words) not in (None, (1, 1))]
    days = {reference_day(x, words) for x in cells.footnotes} - {None}
    if (
        len(days) == 1
        and doubts
        and (day := days.pop())
        and kinds_in(doubts[0], words) == ["population"]
    ):
        draft.decide(
            "reference_day", f"{day[0]:02}-{day[1]:02}", f"a footnote says {quoted(doubts[:1])}"
        )
        when = f"{day[1]} {date(2000, *day):%B}"
        draft.note("warning", f"The day, {when}, was taken from the note {quoted(doubts[:1])}.")
    elif doubts:
        message = f"The population was dated 1 January, but a footnote says {quoted(doubts[:1])}."
        draft.note(
            "warning", f"{message} If that holds for the table, give reference_day in sources."
        )
    elif not draft.is_plain and not any(reference_day(x, words) for x in cells.footnotes):
        message = "The file does not say on which day its population was counted."
        remedy = "It was dated 1 January; give reference_day in sources to confirm or change that."
        draft.note("warning", f"{message} {remedy}", "day_not_stated")


def _quarters(draft: Draft) -> None:
    texts = (*draft.stated, *draft.cells.titles, draft.cells.reference_day)
    if any(draft.words.mentions(text, "quarter_start") for text in texts):
        draft.decide("reference_day", "01-01", "it speaks of the quarter's start")
    elif any(draft.words.mentions(text, "year_end", "month_end") for text in texts):
        draft.decide("reference_day", "12-31", "it speaks of the period's end")
    elif not draft.usual.reference_day:
        draft.note("warning", "A quarter's population was read as that of its first day.")

"""The Human Mortality Database's input format, in which registers deliver their raw counts."""

import re
from collections import defaultdict
from dataclasses import dataclass
from datetime import date

import numpy as np

from warehouse.sources.arrays import Codes
from warehouse.sources.cells import Cells, Dimension
from warehouse.sources.context import Context, quoted
from warehouse.sources.facts import year_ranges
from warehouse.sources.formats.grid import Grid

_MISSING = ("", ".", "NA")
_OLDEST_REQUIRED = 100
_NOTES = {
    "zero": ("info", "Missing counts of unknown age or above age 100 were read as zero"),
    "square": ("warning", "Deaths by age and cohort (VH) were read as those of a calendar year"),
    "shape": (
        "warning",
        "Years with a Lexis shape that cannot be split (RV, or wide) were skipped",
    ),
    "interval": ("warning", "Counts that span other than one year were skipped"),
    "repeat": ("warning", "Years in which a key is given twice were skipped"),
    "late": ("info", "Late registrations were added to the year of the event"),
    "borders": ("warning", "The territory changes, so figures before and after are not comparable"),
}
_SKIPPING = ("shape", "interval", "repeat")


@dataclass
class _Count:
    row: int
    value: float
    labels: dict[str, str]
    year: int
    registered: set[str]


def _heading(text: str) -> str:
    return re.sub(r"[\s_-]", "", text.lower())


def find_register_headings(grid: Grid) -> int | None:
    for row in range(min(len(grid.codes), 10)):
        if {"popname", "year", "ldb"} <= set(map(_heading, grid.row(row))):
            return row
    return None


def read_register(grid: Grid, header: int, context: Context) -> Cells:
    columns = {_heading(text): column for column, text in enumerate(grid.row(header))}
    kind = next((name for name in ("deaths", "population", "births") if name in columns), None)
    if kind is None:
        raise context.unused("a register's table of neither deaths, population nor births")
    texts = np.array([text.upper() for text in grid.texts.to_pylist()], dtype=object)
    body = grid.codes[header + 1 :]
    is_row = (np.count_nonzero(body, axis=1) > 2) & (body != grid.codes[header]).any(axis=1)
    rows: Codes = np.flatnonzero(is_row) + header + 1
    grid.check_lengths(rows, int(np.flatnonzero(grid.codes[header])[-1]) + 1, context)
    marks = [_number(text) for text in texts[grid.codes[rows, columns["ldb"]]]]
    for row, mark in zip(rows, marks, strict=True):
        if mark not in ("0", "1"):
            raise context.refusal(
                grid.place(row), f"LDB is {mark!r}.", "Write 1 to use a row, or 0."
            )
    rows = rows[np.array(marks) == "1"]
    if not len(rows):
        raise context.refusal(None, "no row has LDB 1.", "Mark the rows to use with LDB 1.")
    counted = [columns[kind]]
    values, flags = grid.figures(rows, counted, grid.decimal_mark(rows, counted, context))
    if kind == "births" and "month" in columns:
        kind = "births_by_month"

    findings: dict[tuple[str, str], set[int]] = defaultdict(set)
    counts: dict[tuple[str, ...], _Count] = {}
    for row, value, cells in zip(rows, values, texts[grid.codes[rows]], strict=True):
        record = {name: _number(cells[column]) for name, column in columns.items()}
        year = int(record["year"]) if re.fullmatch(r"[12]\d{3}", record["year"]) else None
        if np.isinf(value):
            cause = f"{quoted([grid.text(row, counted[0])])} is not a number."
            raise context.refusal(grid.place(row), cause, "Correct it; write . if it is missing.")
        if year is None or value < 0:
            cause = f"the figure {value:g} is negative." if year else "the year is not a year."
            raise context.refusal(grid.place(row), cause, "Correct the row.")
        labels, finding = _labels(record, kind, year)
        age = record.get("age", "")
        is_rare = age.isdecimal() and int(age) > _OLDEST_REQUIRED
        if np.isnan(value) and (is_rare or "UNK" in (age, record.get("month"))):
            value = 0.0
            findings["zero", labels["area"]].add(year)
        # Only a population is counted twice, in the old and the new territory.
        apart = ("source",) if kind == "population" else ("territory",)
        key = tuple(label for role, label in labels.items() if role not in apart)
        registered = record.get("yearreg", "")
        if key not in counts:
            counts[key] = _Count(row, value, labels, year, {registered})
        else:
            finding = "repeat" if registered in counts[key].registered else finding or "late"
            counts[key].value += value
            counts[key].registered.add(registered)
        if finding:
            findings[finding, labels["area"]].add(year)

    kept = [
        count
        for count in counts.values()
        if not any(count.year in findings.get((f, count.labels["area"]), ()) for f in _SKIPPING)
    ]
    _mark_territories(kept, findings)
    for (finding, area), years in findings.items():
        severity, message = _NOTES[finding]
        only = min(years) if len(years) == 1 else None
        context.note(severity, f"{message} ({year_ranges(list(years))}).", kind, area, only)
    roles = kept[0].labels if kept else ()
    return Cells(
        [Dimension.of(role, [count.labels[role] for count in kept], role) for role in roles],
        np.array([count.value for count in kept]),
        flags.take(np.searchsorted(rows, [count.row for count in kept])),
        lambda cell: grid.place(kept[cell].row),
        kind=kind,
        totals_are_checks=True,
        is_plain=True,
    )


def _number(text: str) -> str:
    """Codes may be padded with zeros, or saved as decimals."""
    text = re.sub(r"(?<=\d)[.,]0+(E0)?$", "", text)
    return text.lstrip("0") or "0" if text.isdecimal() else text


def _labels(record: dict[str, str], kind: str, year: int) -> tuple[dict[str, str], str | None]:
    """A row's labels by role, and what must be noted about it."""
    territory = record.get("area", "")
    labels = {
        "area": record["popname"],
        "year": str(year),
        "territory": "" if territory in _MISSING else territory,
    }
    finding = None if record.get("yearinterval", "1") in ("1", *_MISSING) else "interval"
    if "sex" in record:
        labels["sex"] = "total" if record["sex"] == "B" else record["sex"]
    if kind == "births_by_month":
        labels["month"] = record["month"]
    if kind == "population":
        day, month = (record.get(name, "1") for name in ("day", "month"))
        try:
            labels["year"] = date(year, int(month), int(day)).isoformat()
        except (ValueError, OverflowError):
            labels["year"] = f"day {day} of month {month}"
        labels["source"] = "census" if record.get("type") == "C" else "estimate"
        labels["borders"] = ""
    if "age" in record:
        labels["age"], cohort, shape_finding = _shape(record, year)
        finding = finding or shape_finding
        if kind == "deaths":
            labels["cohort"] = cohort
    return labels, finding


def _shape(record: dict[str, str], year: int) -> tuple[str, str, str | None]:
    """The age label, the cohort, and what must be noted."""
    age, interval, lexis = record["age"], record.get("ageinterval", "1"), record.get("lexis", "RR")
    if not age.isdecimal() or len(age) > 4:
        return age, "", None
    first = int(age)
    older = str(year - first - 1)
    if interval == "+":
        return f"{first}+", older if lexis in ("TU", "VV") else "", None
    if not interval.isdecimal() or len(interval) > 4:
        return f"{first} of width {interval}", "", None
    width = int(interval)
    if lexis not in ("TL", "TU", "VV", "VH", "RR", *_MISSING) or (
        width > 1 and lexis in ("TL", "TU", "VV")
    ):
        return age, lexis, "shape"
    cohort = {"TL": str(year - first), "TU": older, "VV": older}.get(lexis, "")
    label = f"[{first},{first + width + (lexis == 'VV')})"
    return label, cohort, "square" if lexis == "VH" else None


def _mark_territories(counts: list[_Count], findings: dict[tuple[str, str], set[int]]) -> None:
    """Note each change of territory, and give each count one source."""
    by_day: dict[tuple[str, str], list[_Count]] = defaultdict(list)
    for count in counts:
        by_day[count.labels["area"], count.labels["year"]].append(count)
    latest: dict[str, str] = {}
    for (area, _), same_day in sorted(by_day.items()):
        numbers = {count.labels["territory"] for count in same_day}
        new = max(numbers - {latest.get(area)} or numbers, key=lambda text: (len(text), text))
        if len(numbers) > 1 or latest.get(area, new) != new:
            findings["borders", area].add(same_day[0].year)
        latest[area] = new
        if "source" not in same_day[0].labels:
            continue
        is_census = any(count.labels["source"] == "census" for count in same_day)
        for count in same_day:
            count.labels["source"] = "census" if is_census else "estimate"
            count.labels["borders"] = "" if count.labels["territory"] == new else "old"

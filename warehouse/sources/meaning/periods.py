"""Years, dates and months, and the day of the year that a population refers to."""

import re
from datetime import date, timedelta
from functools import cache

from babel.dates import get_month_names

from warehouse.sources.vocabulary import LANGUAGES, Vocabulary, plain

_YEAR = r"(1[5-9]\d\d|2[01]\d\d)"
_NUMERIC_DATE = re.compile(rf"(?<![\d.])(\d\d?)[./-] ?(\d\d?)[./-] ?{_YEAR}(?!\d)")
_ISO_DATE = re.compile(rf"(?<!\d){_YEAR}[-/.](\d\d?)[-/.](\d\d?)(?!\d)")
_DAY_AND_MONTH = re.compile(r"(?<![\d.])(\d\d?)(?:st|nd|rd|th|er|\.|o)? ?(?:de |of )?([^\W\d]{3,})")
_MONTH_AND_DAY = re.compile(r"([^\W\d]{3,})\.? (\d\d?)(?!\d)")
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")


@cache
def _month_names() -> dict[str, int]:
    names = {"sept": 9}
    for language in reversed(LANGUAGES):
        for width in ("abbreviated", "wide"):
            for number, name in get_month_names(width, locale=language).items():
                names[plain(name).rstrip(".")] = number
    return names


def month_number(name: str) -> int | None:
    return _month_names().get(plain(name).rstrip(".")) if len(name) >= 3 else None


def read_month(label: str) -> int | None:
    text = plain(label)
    if number := re.fullmatch(r"m?(\d\d?)(\.0)?", text):
        return int(number[1]) if 1 <= int(number[1]) <= 12 else None
    return _ROMAN.index(text) + 1 if text in _ROMAN else month_number(text)


def read_year(label: str) -> int | None:
    """Also `2019*`, `2019 (p)`, `2019 г.`, `Y2019` and a spreadsheet's `2019.0` or `2,019`."""
    text = re.sub(r"^([12])[ ,.](?=\d{3}$)", r"\1", plain(label))
    found = re.fullmatch(
        rf"[xy]?{_YEAR}(?:[.,]0+| ?\([^\W\d]+\.?\)| ?\(\d\)| ?\d\)| ?[pregг]\.?|\.|jj00)?", text
    )
    return int(found[1]) if found else None


def read_year_month(label: str) -> tuple[int, int] | None:
    found = re.fullmatch(rf"{_YEAR}(?:-|-?m| m)(\d\d)", plain(label))
    return (int(found[1]), int(found[2])) if found and 1 <= int(found[2]) <= 12 else None


def date_choices(text: str) -> list[date]:
    """The date in a text. Two if it can be read day first or month first, in that order."""
    text = plain(text)
    triples = []
    if found := re.fullmatch(rf"mid[- ]{_YEAR}", text):
        triples = [(int(found[1]), 7, 1)]
    elif found := _ISO_DATE.search(text) or re.fullmatch(rf"{_YEAR}(\d\d)(\d\d)", text):
        triples = [(int(found[1]), int(found[2]), int(found[3]))]
    elif found := _NUMERIC_DATE.search(text):
        first, second, year = map(int, found.groups())
        triples = [(year, second, first)] + [(year, first, second)] * ("." not in found[0])
    elif (day := _named_day(text.replace("-", " "))) and len(years := years_in(text)) == 1:
        triples = [(years[0], *day)]
    return list(dict.fromkeys(filter(None, (valid_date(*triple) for triple in triples))))


def serial_date(label: str) -> date | None:
    """A spreadsheet's date shown as its number of days, from 1954 to 2064."""
    if not re.fullmatch(r"[2-5]\d{4}", label):
        return None
    return date(1899, 12, 30) + timedelta(days=int(label))


def read_quarter(label: str) -> tuple[int, int] | None:
    found = re.fullmatch(rf"{_YEAR}[- ]?[qkt]([1-4])", plain(label))
    return (int(found[1]), int(found[2])) if found else None


def valid_date(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except ValueError:
        return None


def years_in(text: str) -> list[int]:
    return sorted({int(year) for year in re.findall(rf"(?<!\d){_YEAR}(?!\d)", text)})


def _named_day(text: str) -> tuple[int, int] | None:
    pairs = [*_DAY_AND_MONTH.findall(text), *(pair[::-1] for pair in _MONTH_AND_DAY.findall(text))]
    for day, name in pairs:
        if (month := month_number(name)) and valid_date(2000, month, int(day)):
            return month, int(day)
    return None


def reference_day(text: str, vocabulary: Vocabulary) -> tuple[int, int] | None:
    """The month and day that a title gives for a population."""
    text = plain(text)
    if len(dates := date_choices(text)) == 1:
        return dates[0].month, dates[0].day
    if day := _named_day(text):
        return day
    if re.search(r"(?<![\d.])31[./] ?(12|xii)(?!\d)", text):
        return 12, 31
    # Without the last point, 1.7 is more often a table's number than 1 July.
    found = re.search(r"(?<![\d.])(0?1|30)\.(\d\d?)\.(?!\d)", text)
    if found and found.start() > 10 and valid_date(2000, int(found[2]), int(found[1])):
        return int(found[2]), int(found[1])
    if re.search(rf"\bmid[- ]{_YEAR}", text):
        return 7, 1
    if (found := re.search(r"\bin ([a-z]+)\)", text)) and (month := month_number(found[1])):
        return month, 15
    days = {"year_end": (12, 31), "year_start": (1, 1), "mid_year": (7, 1)}
    return next((day for words, day in days.items() if vocabulary.mentions(text, words)), None)


def unusable_period(label: str) -> str | None:
    """The name of a period that no kind of ours has."""
    patterns = {
        "weekly": r"\d{4}[- ]?w\d\d?",
        "quarterly": r"\d{4}[- ]?[qkt][1-4]",
        "half-yearly": r"\d{4}[- ]?[sh][12]",
        "multi-year": r"\d{4} ?[-/] ?(\d\d|\d{4})",
    }
    return next((name for name, form in patterns.items() if re.fullmatch(form, plain(label))), None)

"""Years, dates and months, and the day of the year that a population refers to."""

import calendar
import re
from datetime import date, timedelta
from functools import cache, lru_cache

from babel.dates import get_month_names

from warehouse.sources.text import plain
from warehouse.sources.words.vocabulary import Vocabulary, languages_of, spaced

_YEAR = r"(1[5-9]\d\d|2[01]\d\d)"
_NUMERIC_DATE = re.compile(rf"(?<![\d.])(\d\d?)[./-] ?(\d\d?)[./-] ?{_YEAR}(?!\d)")
_ISO_DATE = re.compile(rf"(?<!\d){_YEAR}(?:[-/]|[.年년] ?)(\d\d?)(?:[-/]|[.月월] ?)(\d\d?)(?!\d)")
_DAY_AND_MONTH = re.compile(r"(?<![\d.])(\d\d?)(?:st|nd|rd|th|er|\.|o)? ?(?:de |of )?([^\W\d]{3,})")
_MONTH_AND_DAY = re.compile(r"([^\W\d]{3,})\.? (\d\d?)(?!\d)")
_PARTS_OF_YEARS = (
    ("{}-W{:02}", 53, rf"w? ?{_YEAR} ?[wuv] ?(\d\d?)"),
    ("{}-W{:02}", 53, rf"w {_YEAR} ?(\d\d)"),
    ("{}-W{:02}", 53, rf"w ?(\d\d?) {_YEAR}"),
    ("{}-Q{}", 4, rf"{_YEAR} ?(?:[qkt]|kw0) ?(\d|i+|iv)"),
    ("{}-Q{}", 4, rf"{_YEAR} (\d|i+|iv) ?q"),
    ("{}-Q{}", 4, rf"[qt] ?(\d) {_YEAR}"),
    ("{}-Q{}", 4, rf"(\d|i+|iv) ?q {_YEAR}"),
)
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")


@cache
def _month_names(languages: tuple[str, ...]) -> dict[str, int]:
    names = {"sept": 9, "setiembre": 9, "janner": 1}
    for language in reversed(languages):
        # Short names are words of other languages too often, so only the commonest count.
        is_common = language in languages[:11]
        for width in ("abbreviated", "wide")[not is_common :]:
            for form in ("format", "stand-alone"):
                for number, name in get_month_names(width, form, language).items():  # type: ignore[arg-type]
                    names[plain(name).rstrip(".")] = number
    return names


def month_number(name: str) -> int | None:
    text = plain(name).rstrip(".")
    if found := re.fullmatch(r"(\d\d?) ?[月월]", text):
        return int(found[1]) if 1 <= int(found[1]) <= 12 else None
    if not 3 <= len(text) <= 14 or not text.isalpha():
        return None
    return _month_names(languages_of(text)).get(text)


def read_month(label: str) -> int | None:
    text = plain(label)
    if number := re.fullmatch(r"m?(\d\d?)(\.0)?", text):
        return int(number[1]) if 1 <= int(number[1]) <= 12 else None
    if text.rstrip(".") in _ROMAN:
        return _ROMAN.index(text.rstrip(".")) + 1
    return month_number(re.sub(r"^\d\d?\W+", "", text))


def read_year(label: str) -> int | None:
    """Also `2019*`, `2019 (p)`, `2019 г.`, `Y2019` and a spreadsheet's `2019.0` or `2,019`."""
    text = re.sub(r"^([12])[ ,.](?=\d{3}$)", r"\1", plain(label))
    notes = r" ?\([^\W\d]+\.?\)| ?\(\d\)| ?\d\)| [a-z][/)]| [1-9]"
    marks = rf"[.,]0+(?:e0)?|{notes}| ?[pregгр年년]\.?|\.|jj00| \[yr\d+\]"
    found = re.fullmatch(rf"[xy]?{_YEAR}(?:{marks})?", text)
    return int(found[1]) if found else None


@lru_cache(maxsize=65536)
def read_periods(label: str, vocabulary: Vocabulary) -> tuple[str, ...]:
    """A label as 2020, 2020-Q1, 2020-03, 2020-W05, 2020-03-31, 2019/2020 or 2015/2019.

    There are two readings of a date whose day or month may come first.
    """
    text = plain(label)
    if len(text) > 60 or not re.search(r"\d{4}|^[12][ ,.]\d{3}$", text):
        return ()
    if year := read_year(label):
        return (str(year),)
    signs = {"week_heading": "w", "quarter_heading": "q", "year_heading": "", "estimate": ""}
    short = re.sub(r"(?<=\d)(st|nd|rd|th|er|o|\.)(?= ?[qw])", "", vocabulary.replace(text, signs))
    short = re.sub(r"[\s,.:/()-]+", " ", short).strip()
    if year := read_year(short):
        return (str(year),)
    # An office may cut the week in which a year ends in two, and give each part its days.
    if found := re.fullmatch(rf"{_YEAR} w (\d\d?) [1-6] [^\W\d]+", short):
        day = date(int(found[1]), *((1, 1) if int(found[2]) < 2 else (12, 31)))
        return (f"{day:%G-W%V}",)
    if found := re.fullmatch(rf"{_YEAR} ?[hs]([12])", short):  # a half-year, by its first quarter
        return (f"{found[1]}-Q{2 * int(found[2]) - 1}",)
    for form, most, pattern in _PARTS_OF_YEARS:
        if found := re.fullmatch(pattern, short):
            year_text, part = sorted(found.groups(), key=lambda each: -len(each))
            number = _ROMAN.index(part) + 1 if part in _ROMAN else int(part)
            if 1 <= number <= most or (most, number) == (53, 99):
                return (form.format(year_text, number),)
    if found := re.fullmatch(rf"{_YEAR} ?[-/] ?(\d\d|\d{{4}})", text):
        first, tail = int(found[1]), int(found[2])
        last = tail if tail > 99 else first + (tail - first) % 100
        # 2011-12 is December unless its neighbours are split years, which the caller sees.
        if tail > 12 or (last == first + 1 and "/" in text and tail > 12):
            return (f"{first}/{last}",) if last > first else ()
    if found := re.fullmatch(rf"{_YEAR}(?:[-./]|-?m| m|mm|[年년] ?|)(\d\d?)[月월]?(?:e0)?", text):
        is_short = len(found[2]) == 1 and text[4] not in "-/m年년"
        month = 10 if is_short and found[2] == "1" and text[4] == "." else int(found[2])
        if 1 <= month <= 12 and (month == 10 or not is_short):
            return (f"{found[1]}-{month:02}",)
    if (days := date_choices(label)) and not re.sub(
        r"\d{4}|\bt\b| ", "", without_day(text, vocabulary)
    ):
        return tuple(day.isoformat() for day in days)
    if len(years := years_in(text)) == 1:
        rest = text.replace(str(years[0]), "").strip(" ,.-/").removesuffix(" de")
        if named := month_number(rest) or (read_month(rest) if len(rest) == 2 else None):
            return (f"{years[0]}-{named:02}",)
        stated = reference_day(rest, vocabulary)
        if stated and not without_day(rest, vocabulary) and valid_date(years[0], *stated):
            return (date(years[0], *stated).isoformat(),)
    return ()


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


def valid_date(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except ValueError:
        return None


def years_in(text: str) -> list[int]:
    return sorted({int(year) for year in re.findall(rf"(?<!\d){_YEAR}(?!\d)", text)})


def _named_day(text: str) -> tuple[int, int] | None:
    pairs = [*_DAY_AND_MONTH.findall(text), *(pair[::-1] for pair in _MONTH_AND_DAY.findall(text))]
    named = ((month_number(name) or 0, int(day)) for day, name in pairs)
    days = {day for day in named if valid_date(2000, *day)}
    return days.pop() if len(days) == 1 else None  # "April 1 to July 1" names neither


def reference_day(text: str, vocabulary: Vocabulary) -> tuple[int, int] | None:
    """The month and day that a title gives for a population."""
    text = plain(text)
    if len(dates := date_choices(text)) == 1:
        return dates[0].month, dates[0].day
    if day := _named_day(text):
        return day
    if re.search(r"(?<![\d.])31([./] ?12|[./]? ?xii)(?!\d)", text):
        return 12, 31
    if re.search(r"(?<![\d.])30[./]? ?vi\b", text):
        return 6, 30
    if (found := re.search(r"(\d\d?)[月월] ?(\d\d?)[日일]", text)) and valid_date(
        2000, int(found[1]), int(found[2])
    ):
        return int(found[1]), int(found[2])
    for end in vocabulary.find(text, "month_end"):
        if month := month_number("".join(re.findall(r"[^\W\d]+", text[end.end :])[:1])):
            return month, calendar.monthrange(2001, month)[1]
    # Without the last point, 1.7 is more often a table's number than 1 July.
    found = re.search(r"(?<![\d.])(0?1|30)\. ?(\d\d?)\.(?!\d)", text)
    if (
        found
        and (found.start() > 10 or found[0] == text)
        and valid_date(2000, int(found[2]), int(found[1]))
    ):
        return int(found[2]), int(found[1])
    if re.search(rf"\bmid(?:[- ]{_YEAR}|-?$)", text):
        return 7, 1
    if (found := re.search(r"\bin ([a-z]+)\)", text)) and (month := month_number(found[1])):
        return month, 15
    days = {"year_end": (12, 31), "year_start": (1, 1), "mid_year": (7, 1)}
    return next((day for words, day in days.items() if vocabulary.mentions(text, words)), None)


def without_day(text: str, vocabulary: Vocabulary) -> str:
    """The words of a text that do not belong to its day."""
    meanings = (
        "year_start",
        "year_end",
        "mid_year",
        "month_end",
        "filler",
        "year_heading",
        "census",
    )
    rest = vocabulary.replace(text, dict.fromkeys(meanings, " "))
    words = re.findall(
        r"[^\W\d]+|\d{4}|(?<![\d:-])\d+ ?(?:\+|- ?\d+\b(?!-))",
        re.sub(r"(?<=\d)(st|nd|rd|th|er|o)\b|\bmid\b|\bxii\b", "", rest),
    )
    return " ".join(word for word in words if len(word) > 1 and not month_number(word))


def part_of_year(text: str) -> str | None:
    """The words by which a text limits its figures to some months, as `January to June`."""
    word = r"([^\W\d]{3,})\.?"
    for found in re.finditer(rf"(?=\b{word}(?: ?- ?| \w{{1,7}} )(?:\d\d? )?{word})", plain(text)):
        first, last = month_number(found[1]), month_number(found[2])
        if first and last and first != last and (first, last) != (1, 12):
            return f"{found[1].title()} to {found[2].title()}"
    return None


def months_named(text: str) -> list[int]:
    """Without the names of three letters, which are words of too many languages."""
    words = re.findall(r"[^\W\d]{4,}", spaced(text))
    return [month for word in words if (month := month_number(word))]

"""Labels that say several things at once, as `Males 2020 Population 31 Dec` does."""

import re
from functools import lru_cache

from warehouse.sources.words.headings import WORDED, label_role
from warehouse.sources.words.measures import NAMED_KINDS, kinds_in, rest_of
from warehouse.sources.words.periods import read_periods, reference_day
from warehouse.sources.words.vocabulary import Vocabulary, spaced

REST = "rest"
_FACETS = ("year", "month", "week", "age", "sex", "residence", "marital_status", "marriage_order")
_DELIMITER = re.compile(r"\s*(?:[;|!]+|:\s|\s:|\s/\s)\s*")
_YEAR = re.compile(r"(?:\bmid[- ]|(?<![\d.])(?<!\d-))(?:1[89]|20)\d\d(?![\d/]|-\d)[年년]?")
_DATE = re.compile(
    r"\d\d?[./-] ?\d\d?[./-] ?\d{4}|\d{4}-\d\d-\d\d|\d{4}[ -]?[hmqkw]\d\d?|\d{4}[년年] ?\d\d?[월月]"
)
_WORD = re.compile(r"[^\s(),]+")
_MOST_AGE_WORDS = 7
# Phrases that hold such a word and mean something else, as "males and females" does.
_OTHER_PHRASES = ("total", "not_counts", "subgroup", "persons")


@lru_cache(maxsize=65536)
def facets_of(label: str, vocabulary: Vocabulary, *, letters: bool = False) -> dict[str, str]:
    """A label's parts by role, and its `rest`. With `letters`, a lone M or F is a sex."""
    role = label_role(label, vocabulary)
    if role in _FACETS:
        return {role: label}
    if role and not (role == "kind" and re.search(r"\d", label)):
        return {REST: label}
    pieces = [piece for piece in _DELIMITER.split(label) if piece]
    found: dict[str, str] = {}
    rests = []
    for piece in pieces:
        role = label_role(piece, vocabulary)
        own = {role: piece} if role in _FACETS else _within(piece, vocabulary, letters)
        if not found.keys().isdisjoint(own.keys() - {REST}):
            return {REST: label}
        rests.append(own.get(REST, ""))
        found |= own
    found.pop(REST, None)
    measures = [rest for rest in rests if kinds_in(rest, vocabulary)]
    others = [rest for rest in rests if rest not in measures and rest_of(rest, vocabulary)]
    if len(pieces) > 1 and measures and others:  # Births: Scotland
        return found | {"measure": "; ".join(measures), REST: "; ".join(others)}
    if not found:
        return {REST: label}
    return found | {REST: "; ".join(measures or others or list(filter(None, rests))[:1])}


def _within(piece: str, vocabulary: Vocabulary, letters: bool) -> dict[str, str]:
    text, found = spaced(piece), {}
    # A period that is not known is no age, and a range of grams is no year.
    if re.fullmatch(r"\d{4}[^\W\d]\d+|\d{4} [^\W\d]+ \d{4}", text):
        return {REST: piece}
    for pattern in (_DATE, _YEAR):
        years = pattern.findall(text)
        if len(years) == 1 and read_periods(years[0], vocabulary):
            found["year"], text = years[0], text.replace(years[0], " ")
            break
    worded = {meaning: role for role in _FACETS for meaning in WORDED.get(role, ())}
    mentions = vocabulary.find(
        text, *NAMED_KINDS, *worded, *_OTHER_PHRASES, shortest=1 if letters else 3
    )
    mentions = [each for each in mentions if each.meaning in worded]
    for each in reversed(mentions):
        role = worded[each.meaning]
        same = {other.meaning for other in mentions if worded[other.meaning] == role}
        # "First" orders marriages only where it stands beside that word.
        if len(same) == 1 and (role != "marriage_order" or len(each.text.split()) > 1):
            found[role], text = each.text, f"{text[: each.start]} {text[each.end :]}"
    if (
        re.search(r"\d", text)
        and not reference_day(text, vocabulary)
        and (age := _age(vocabulary.replace(text, {"thousands": ""}), vocabulary))
    ) and (found or not age.isdecimal()):  # a number before a name is its code
        found["age"], text = age, text.replace(age, " ", 1)
    if not found:
        return {REST: piece}
    rest = " ".join(re.sub(r"\(\s*\)|\[\s*\]", " ", text).split()).strip(" ,:-/")
    # A place keeps its own spelling.
    as_written = re.search(re.escape(rest), piece, re.IGNORECASE)
    return found | {REST: as_written[0] if as_written else rest}


def _age(text: str, vocabulary: Vocabulary) -> str | None:
    """The longest run of words that is an age, if it holds all the text's numbers."""
    if re.search(r"\d{4}|\d[^\W\d]\d", text):
        return None
    words = list(_WORD.finditer(text))
    runs = [
        text[first.start() : last.end()]
        for start, first in enumerate(words)
        for last in words[start : start + _MOST_AGE_WORDS]
    ]
    runs += re.findall(r"\d.*", text)
    digits = len(re.findall(r"\d", text))
    whole = [run for run in runs if len(re.findall(r"\d", run)) == digits]
    ages = (
        run for run in sorted(whole, key=len, reverse=True) if label_role(run, vocabulary) == "age"
    )
    return next(ages, None)

"""Which role a heading names, and which role labels show by themselves."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import get_args

from warehouse.sources.facts import EVERY
from warehouse.sources.options import Role
from warehouse.sources.text import plain
from warehouse.sources.words.ages import date_readings, days_of_infancy, read_ages
from warehouse.sources.words.measures import kind_named, kinds_in, other_measure, rest_of, scale_in
from warehouse.sources.words.periods import month_number, read_periods, reference_day
from warehouse.sources.words.vocabulary import Vocabulary, spaced

# The most specific first: "year of marriage" is no year, and "country of birth" no area.
_HEADED_ROLES = (
    "marriage_year", "duration", "age_definition", "cohort", "birth_order", "sum", "marital_status",
    "marriage_order", "flag", "unit", "age", "sex", "week", "quarter", "month", "date", "year",
    "area", "residence", "name", "measure", "ignore", "code", "level",
)  # fmt: skip
_MEANINGS = tuple(f"{role}_heading" for role in _HEADED_ROLES)
WORDED = {
    "sex": ("female", "male"),
    "residence": ("urban", "rural"),
    "marital_status": ("never_married", "married", "widowed", "divorced"),
    "marriage_order": ("first", "later"),
    "age_definition": ("age_completed", "age_reached"),
}
_SAMPLE = 300


def heading_role(heading: str, vocabulary: Vocabulary) -> str | None:
    """The role that a whole heading names. `code` and `level` are those of some other column."""
    text = plain(heading)
    if text.replace(" ", "_") in set(get_args(Role)) - {"sum", "ignore"}:
        return text.replace(" ", "_")
    # SDMX may write "geo: Geopolitical entity".
    found = vocabulary.meaning(heading.split(":")[0], *_MEANINGS)
    return found.removesuffix("_heading") if found else None


def mentioned_roles(heading: str, vocabulary: Vocabulary) -> list[str]:
    """The roles that a longer heading or a title mentions, the most specific first."""
    found = {each.meaning for each in vocabulary.find(spaced(heading), *_MEANINGS, shortest=3)}
    found |= {"code_heading"} if re.search(r"\b(id|cd)\b", spaced(heading)) else set()
    return [role for role in _HEADED_ROLES if f"{role}_heading" in found]


def leading_status(label: str, vocabulary: Vocabulary) -> str | None:
    """`Widowed and not remarried` is told by its first word, and `Married women` says more."""
    found = vocabulary.find(plain(label), *WORDED["marital_status"], *WORDED["sex"], shortest=4)
    says_more = re.search(r"\d", label) or any(each.meaning in WORDED["sex"] for each in found)
    return found[0].meaning if found and not found[0].start and not says_more else None


@lru_cache(maxsize=65536)
def label_role(label: str, vocabulary: Vocabulary) -> str | None:
    """What one label is by itself. A bare number counts as an age."""
    if not label or len(label) > 200:
        return None
    if label.isdecimal() and len(label) not in (4, 6, 8):
        return "age" if len(label) < 4 and int(label) < 150 else None
    if re.search(r"\d", label):
        if read_periods(label, vocabulary):
            return "year"
        if re.fullmatch(r"M(0[1-9]|1[0-2])", label):
            return "month"
        span = read_ages([label], vocabulary)[0]
        if (span and span[0] < 300) or days_of_infancy(label, vocabulary):
            return "month" if month_number(label) else "age"
        if re.fullmatch(
            r"(?i)(w|week|wk) ?\d\d?", vocabulary.replace(plain(label), {"week_heading": "w"})
        ):
            return "week"
    # Only accents and case tell divorces from the divorcés, and Mar from the married.
    if label.isascii() and kind_named(label, vocabulary):
        return "kind"
    if plain(label) in ("mar", "sep") and not label.isupper():
        return "month"
    for role, meanings in WORDED.items():
        if vocabulary.meaning(label, *meanings):
            return role
    if kind_named(label, vocabulary):
        return "kind"
    if vocabulary.is_total(label) or vocabulary.meaning(label, "whole_country"):
        return "total"
    if vocabulary.is_unknown(label):
        return "unknown"
    if leading_status(label, vocabulary) and not kinds_in(label, vocabulary):
        return "marital_status"
    if (span := read_ages([label], vocabulary)[0]) and span != EVERY and span[0] < 300:
        return "age"
    if month_number(label):
        return "month"
    is_unit = scale_in(label, "population", vocabulary) and not rest_of(label, vocabulary).strip(
        "01 "
    )
    return "unit" if is_unit or vocabulary.meaning(label, "persons") else None


def content_role(labels: list[str], vocabulary: Vocabulary) -> str | None:
    """The role that most of a dimension's labels show."""
    labels = [label for label in labels[:_SAMPLE] if label]
    units = [vocabulary.meaning(label, "persons", "not_counts") for label in labels]
    if "persons" in units and all(units):
        return "unit"
    roles = {label: label_role(label, vocabulary) for label in labels}
    parts = [label for label in labels if roles[label] not in ("total", "unknown")]
    if not parts:
        return None

    def share(test: Callable[[str], object]) -> float:
        return sum(bool(test(label)) for label in parts) / len(parts)

    for role, least in (("year", 0.8), ("month", 0.7), ("week", 0.8), ("unit", 0.99)):
        if share(lambda label, role=role: roles[label] == role) > least:  # type: ignore[misc]
            return role if role != "month" or len(parts) > 2 else None
    for role in WORDED:
        if share(lambda label, role=role: roles[label] == role) > 0.6:  # type: ignore[misc]
            return role
    ages = [x for x in parts if roles[x] == "age" or (not x.isdecimal() and date_readings(x))]
    # One label in three may be a word for the total, or for the youngest.
    if len(ages) > 0.7 * len(parts) or len(ages) >= max(len(parts) - 2, 2):
        return "age" if _run_like_ages(ages) else None
    if all(label.isdecimal() for label in parts):
        return None
    is_measure = share(lambda x: kinds_in(x, vocabulary) or other_measure(x, vocabulary)) >= 0.5
    is_measure |= all(reference_day(label, vocabulary) for label in parts[:5])
    is_measure |= len({kind for label in parts[:60] for kind in kinds_in(label, vocabulary)}) > 2
    return "measure" if is_measure or ("kind" in roles.values() and len(labels) < 60) else None


def _run_like_ages(labels: list[str]) -> bool:
    """Bare numbers from 1 may as well be months, regions or row numbers."""
    if not all(label.isdecimal() for label in labels):
        return labels[:3] != ["01", "02", "03"]
    numbers = sorted({int(label[:9]) for label in labels})
    if len(numbers) < 3 or any(len(label) > 1 and label[0] == "0" for label in labels):
        return False
    is_run = numbers[-1] - numbers[0] == len(numbers) - 1
    is_abridged = (
        len(numbers) > 12
        and numbers[-1] < 200
        and set(numbers) - {1} == set(range(0, numbers[-1] + 1, 5))
    )
    is_gappy = len(numbers) > 20 and numbers[0] == 0 and 70 < numbers[-1] < 131
    return (is_run and numbers[0] != 1) or is_abridged or (is_gappy and len(labels) == len(numbers))

"""What a title or a label says that figures count, and in which unit."""

import re
from typing import get_args

from warehouse.sources.options import Kind
from warehouse.sources.words.periods import reference_day, without_day
from warehouse.sources.words.vocabulary import Vocabulary, spaced

KINDS: tuple[str, ...] = get_args(Kind)
NAMED_KINDS = (
    "fertility_rates", "population", "deaths", "births", "immigration", "emigration",
    "divorces", "marriages",
)  # fmt: skip
# Phrases that hold a kind's word and mean something else, as "year of birth" does.
_OTHER_PHRASES = (
    "not_counts", "vague", "cohort_heading", "sum_heading", "duration_heading",
    "marriage_year_heading", "marriage_order_heading", "month_heading", "subgroup",
    "birth_order_heading",
)  # fmt: skip
NEUTRAL = (
    "persons", "value_heading", "all", "total", "filler", "thousands", "millions", "estimate",
    "ten_thousands", "census", "annual", "year_start", "year_end", "mid_year",
)  # fmt: skip


def subject(title: str, vocabulary: Vocabulary) -> str:
    """A title up to its `by`: `Divorces by year of marriage` is about divorces."""
    text = spaced(title)
    found = vocabulary.find(text, "by", "not_counts", "per_thousand")
    return text[: next((each.start for each in found if each.meaning == "by"), len(text))]


def kinds_in(title: str, vocabulary: Vocabulary) -> list[str]:
    found = vocabulary.find(subject(title, vocabulary), *NAMED_KINDS, *_OTHER_PHRASES)
    kinds = [kind for kind in NAMED_KINDS if any(each.meaning == kind for each in found)]
    if kinds[:1] in (["fertility_rates"], ["divorces"]):
        return kinds[:1]
    # In "Deaths of residents" the population is only those to whom the events happen.
    return [kind for kind in kinds if kind != "population"] or kinds


def rest_of(label: str, vocabulary: Vocabulary, *meanings: str) -> str:
    """What a label says beyond words of these meanings and words that say nothing."""
    text = vocabulary.replace(spaced(label), dict.fromkeys((*meanings, *NEUTRAL), " "))
    if reference_day(label, vocabulary):
        return without_day(text, vocabulary)
    return " ".join(re.findall(r"[^\W_]+", text))


def kind_named(label: str, vocabulary: Vocabulary) -> str | None:
    """The kind that a whole label or heading names, apart from its unit and its day."""
    text = spaced(label)
    # Only in the manual's spelling: an office's "Life table" holds many measures.
    if label in ("life_table", "person_years"):
        return "life_table"
    if text.replace(" ", "_") in KINDS and text != "life table":
        return text.replace(" ", "_")
    kinds = kinds_in(label, vocabulary)
    if len(kinds) != 1 or other_measure(label, vocabulary) or part_named(label, vocabulary):
        return None
    if vocabulary.meaning(label, *kinds) and not re.search(r"\d", text):
        return kinds[0]
    units = ("per_thousand", "female") if kinds == ["fertility_rates"] else ()
    return None if rest_of(label, vocabulary, *kinds, "population", *units) else kinds[0]


def part_named(title: str, vocabulary: Vocabulary) -> str | None:
    """The word by which a title shows that it is about some of the people only."""
    found = vocabulary.find(subject(title, vocabulary), "subgroup", "of_which", *NAMED_KINDS)
    return next((each.text for each in found if each.meaning not in NAMED_KINDS), None)


def other_measure(title: str, vocabulary: Vocabulary) -> str | None:
    """The word by which a title shows that its figures are of no kind of ours."""
    text = spaced(title)
    brackets = " ".join(re.findall(r"\(.*?\)|, [^,]*$", text))
    meanings = ("fertility_rates", "not_counts", "projection", "mid_year", "vague")
    found = vocabulary.find(f"{subject(title, vocabulary)} {brackets}", *meanings, shortest=3)
    if found and found[0].meaning == "fertility_rates":
        return None
    ratio = re.search(r"\b([^\W\dx]{1,4}) 10?0?[ .,]?000 [^\W\d]+", text)  # "na 1.000 prebivalcev"
    if ratio and not vocabulary.meaning(ratio[1], "filler"):
        return ratio[0]
    return next((m.text for m in found if m.meaning in ("not_counts", "projection")), None)


def scale_in(text: str, kind: str, vocabulary: Vocabulary) -> float | None:
    """The factor to persons, or to births per woman, that a text states."""
    if kind == "fertility_rates":
        return 0.001 if vocabulary.mentions(text, "per_thousand") else None
    if vocabulary.mentions(text, "per_thousand"):
        return None
    text = spaced(text)
    number = re.search(r"(?:^|[(\[]|\bx ?|: ?)1[ ,.]?000(?![\d,.]| \d)(.*)", text)
    is_unit = number and (
        number[1][:1] in ")]" or vocabulary.meaning(number[1].strip(" )]"), "persons", "population")
    )
    if vocabulary.mentions(text, "thousands") or is_unit:
        return 1000
    if vocabulary.mentions(text, "ten_thousands"):
        return 10_000
    return 1e6 if vocabulary.mentions(text, "millions") else None

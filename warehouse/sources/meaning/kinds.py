"""What a table counts, and in which unit."""

import re
from dataclasses import replace
from typing import get_args

from warehouse.sources.cells import Cells, Dimension
from warehouse.sources.context import Context, quoted
from warehouse.sources.meaning.eurostat_tables import is_derived, table_code, table_kind
from warehouse.sources.options import Kind
from warehouse.sources.vocabulary import Vocabulary, plain

KINDS: tuple[str, ...] = get_args(Kind)
_NAMED_KINDS = (
    "fertility_rates", "population", "deaths", "births", "immigration", "emigration",
    "divorces", "marriages",
)  # fmt: skip
_PROJECTION = re.compile(r"\b(projections?|projected|forecasts?)\b")
# "Rounded to the nearest thousand" is no unit.
_UNIT_FOOTNOTE = re.compile(
    r"\W*(\w+: )?(all )?((figures|numbers|values|data) (are )?(given |shown )?)?in \w+([,.)]|$)"
    r"|unit: "
)


def kind_named(label: str, vocabulary: Vocabulary) -> str | None:
    """The kind that a whole label or heading names, apart from its unit."""
    text = plain(label)
    if text.replace(" ", "_") in KINDS:
        return text.replace(" ", "_")
    rest = _without_unit(text, vocabulary)
    if vocabulary.mentions(re.sub(r"^[^(]*", "", rest), "not_counts"):
        return None
    rest = re.sub(r"^(number of|total|all) |[,\s]+(in|total)?[\s()]*$", "", rest)
    return vocabulary.meaning(text, "fertility_rates") or vocabulary.meaning(rest, *_NAMED_KINDS)


def _without_unit(text: str, vocabulary: Vocabulary) -> str:
    if vocabulary.mentions(text, "fertility_rates"):
        text = vocabulary.pattern("per_thousand").sub("", text)
    if vocabulary.mentions(text, "per_thousand"):
        return text
    return vocabulary.pattern("millions").sub("", vocabulary.pattern("thousands").sub("", text))


def _subject(title: str, vocabulary: Vocabulary) -> str:
    """A title up to its `by`: `Divorces by year of marriage` is about divorces."""
    return vocabulary.pattern("by").split(plain(title), maxsplit=1)[0]


def kinds_in(title: str, vocabulary: Vocabulary) -> list[str]:
    subject = _subject(title, vocabulary)
    found = [kind for kind in _NAMED_KINDS if vocabulary.mentions(subject, kind)]
    return found[:1] if found[:1] in (["fertility_rates"], ["divorces"]) else found


def part_named(title: str, vocabulary: Vocabulary) -> str | None:
    """The word by which a title shows that it is about some of the people only."""
    return vocabulary.mentions(_subject(title, vocabulary), "subgroup")


def other_measure(title: str, vocabulary: Vocabulary) -> str | None:
    """The word by which a title shows that its figures are of no kind of ours."""
    text = plain(title)
    if vocabulary.mentions(text, "fertility_rates") and "total fertility" not in text:
        return None
    brackets = " ".join(re.findall(r"\(.*?\)|, [^,]*$", text))
    return vocabulary.mentions(f"{_subject(title, vocabulary)} {brackets}", "not_counts", 3)


def refuse_measure(context: Context, what: str, place: str | None = None) -> Exception:
    return context.refusal(
        place,
        f"it holds {what}, which is no kind of input.",
        "Give yearly counts of population, deaths, births, migration, marriages or divorces, "
        "or fertility rates; the warehouse derives the rest. If the file does hold one of these, "
        "name its kind under sources in lexis.yml.",
    )


def find_kind(cells: Cells, context: Context) -> str:
    """From `sources`, the file's own words, --kind or the file's name, in that order."""
    vocabulary = context.vocabulary
    if kind := context.entry.kind or cells.kind:
        return kind
    code = table_code(cells, context)
    if kind := table_kind(code):
        return kind
    if is_derived(code):
        raise refuse_measure(context, f"Eurostat's table {code}")
    for title in cells.titles:
        if other_measure(title, vocabulary) or _PROJECTION.search(plain(title)):
            raise refuse_measure(context, quoted([title]))
        if len(found := kinds_in(title, vocabulary)) == 1:
            return found[0]
    if context.kind:
        return context.kind
    name = re.sub(r"[-.\d]+", " ", context.file_name)
    if code and (cells.find("unit") or cells.find("measure")):
        raise refuse_measure(context, f"Eurostat's table {code}")
    if len(found := kinds_in(name, vocabulary)) == 1 and not other_measure(name, vocabulary):
        context.note("info", f"The kind, {found[0]}, was taken from the file's name.", found[0])
        return found[0]
    raise context.refusal(
        None,
        "the file does not say what its figures count.",
        f"Give --kind with one of {', '.join(KINDS[:-2])}, or name the last column so.",
        kind="population",
    )


def scale_in(text: str, kind: str, vocabulary: Vocabulary) -> float | None:
    """The factor to persons, or to births per woman, that a text states."""
    if kind == "fertility_rates":
        return 0.001 if vocabulary.mentions(text, "per_thousand") else None
    if vocabulary.mentions(text, "per_thousand"):
        return None
    if vocabulary.mentions(text, "thousands") or re.search(r"(^|\()1[ ,.]?000($|\))", plain(text)):
        return 1000
    return 1e6 if vocabulary.mentions(text, "millions") else None


def settle_unit(cells: Cells, kind: str, context: Context) -> Cells:
    """Leave a `unit` dimension whose labels are factors, and only figures that are counts."""
    vocabulary, units = context.vocabulary, cells.find("unit")
    below = [text for text in cells.footnotes if _UNIT_FOOTNOTE.match(plain(text))]
    texts = [cells.unit, *cells.titles, *below]
    stated = next((scale for text in texts if (scale := scale_in(text, kind, vocabulary))), 1)
    if context.entry.scale:
        return cells.without(units).adding(_unit(context.entry.scale, cells))
    is_rate = kind == "fertility_rates"
    if not is_rate and vocabulary.mentions(cells.unit, "not_counts") and not context.entry.kind:
        raise refuse_measure(context, f"figures in {quoted([cells.unit])}")
    if units is None:
        return cells.adding(_unit(stated, cells))
    scales: list[float | None] = []
    for label in units.labels:
        is_count = (
            not label or vocabulary.meaning(label, "persons") or kind_named(label, vocabulary)
        )
        is_plain = is_count or (is_rate and vocabulary.meaning(label, "not_counts"))
        scales.append(scale_in(label, kind, vocabulary) or (stated if is_plain else None))
    if not any(scales):
        raise context.refusal(
            cells.place(0),
            f"the unit {quoted(units.labels)} is not a number of persons or events.",
            "Download the table as numbers, or say what one unit stands for.",
            scale=1,
        )
    if None in scales:
        others = [label for label, scale in zip(units.labels, scales, strict=True) if not scale]
        context.note("info", f"Figures in {quoted(others)} were left out.", kind)
    factors = replace(units.relabel([str(float(scale or 0)) for scale in scales]), name="unit")
    return cells.without(units).adding(factors).keep(units.spread([bool(s) for s in scales]))


def _unit(scale: float, cells: Cells) -> Dimension:
    return Dimension.constant("unit", str(float(scale)), len(cells), "unit")

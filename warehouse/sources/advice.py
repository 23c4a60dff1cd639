"""The refusal of a file that leaves questions open: all of them at once, and no untried answer."""

from collections.abc import Callable, Mapping
from typing import Any

from warehouse.sources.context import Context, Question
from warehouse.sources.errors import InputError
from warehouse.sources.explaining import as_yaml
from warehouse.sources.options import SourceEntry
from warehouse.sources.plan import Corner

OPEN = "?"
_MOST_SHOWN = 25


class OpenQuestionsError(InputError):
    """A file that can be read once these questions are answered."""

    questions: list[Question]
    corner: Corner | None


def answered(entry: SourceEntry, answers: Mapping[Question, object]) -> dict[str, Any]:
    """The entry with each answer in its place."""
    whole = entry.model_dump(exclude_unset=True)
    for question, answer in answers.items():
        place = whole
        if question.table:
            sheet, block = question.table
            own = {"block": block} | ({"sheet": sheet} if sheet else {})
            tables = whole.setdefault("tables", [])
            found = [x for x in tables if (x.get("sheet"), x.get("block")) == (sheet, block)]
            tables += [] if found else [own]
            place = (found or [own])[0]
        for name in question.key[:-1]:
            place = place.setdefault(name, {})
        place[question.key[-1]] = answer
    return whole


def refusal(
    context: Context, corner: Corner | None, works: Callable[[SourceEntry], bool]
) -> OpenQuestionsError:
    """`works` reads the file with an entry, and says whether its totals then hold."""
    questions = context.questions
    suggested = {question: question.suggestion for question in questions}
    is_tried = None not in suggested.values() and works(
        SourceEntry.model_validate(answered(context.entry, suggested))
    )
    first, *others = shown = questions[:_MOST_SHOWN]
    lines = [first.question]
    for question in others:
        lines.append(
            f"{question.place}: " * bool(question.place) + f"{question.cause} {question.question}"
        )
    if len(questions) > len(shown):
        lines.append(f"{len(questions) - len(shown):,} more questions are open.")
    entry = answered(context.entry, suggested if is_tried else dict.fromkeys(shown, OPEN))
    comments = {
        ("sources", context.file_name, *_place(entry, question), *question.key): "one of: "
        + ", ".join(question.choices)
        for question in shown
        if question.choices
    }
    lines.append(
        "This entry for lexis.yml was tried, and the file's totals hold with it:"
        if is_tried
        else "Run `lexis read --ask` on it, or put this in lexis.yml with an answer for each ?:"
    )
    text = as_yaml({"sources": {context.file_name: entry}}, comments)
    error = OpenQuestionsError(
        context.file, first.place, first.cause, "\n".join([*lines, "", text.rstrip()])
    )
    error.questions, error.corner = questions, corner
    return error


def _place(entry: dict[str, Any], question: Question) -> tuple[str, ...]:
    tables = [(each.get("sheet"), each.get("block")) for each in entry.get("tables", [])]
    return ("tables", str(tables.index(question.table))) if question.table else ()

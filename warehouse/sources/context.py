"""What every step knows about the file in hand, and how it refuses it, asks or notes a doubt."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from pathlib import PurePath

from warehouse.sources.errors import InputError, UnusedTableError
from warehouse.sources.options import Limits, SourceEntry
from warehouse.sources.tidy import Note


@dataclass(frozen=True)
class Question:
    """Something that only the user can settle, with the place of its answer in an entry."""

    place: str | None
    cause: str
    question: str
    key: tuple[str, ...]
    choices: tuple[str, ...] = ()
    suggestion: object = None  # shown only after it has been tried
    table: tuple[str | None, int] | None = None  # sheet and block, in a file of several tables


@dataclass
class Context:
    file: str
    entry: SourceEntry
    limits: Limits
    known_words: Collection[str] = ()  # only to tell code pages apart
    area: str | None = None
    kind: str | None = None
    notes: list[Note] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    broken_totals: list[str] = field(default_factory=list, init=False)

    @property
    def file_name(self) -> str:
        return PurePath(self.file).name

    def note(
        self,
        severity: str,
        message: str,
        kind: str | None = None,
        area: str | None = None,
        year: int | None = None,
        code: str = "reading",
    ) -> None:
        note = Note(severity, message, kind, area, year, code)
        if note not in self.notes:
            self.notes.append(note)

    def ask(self, question: Question) -> None:
        """Reading goes on, so that the refusal can list all that is open."""
        for position, asked in enumerate(self.questions):
            if asked.key == question.key and asked.cause == question.cause:
                is_own = asked.table == question.table
                self.questions[position] = asked if is_own else replace(asked, table=None)
                return
        self.questions.append(question)

    def doubt(self, place: str | None, cause: str) -> None:
        """A sign of a misreading, which no single answer would mend."""
        if self.entry.accept_doubts:
            self.note("warning", f"A doubt was accepted: {cause}")
            return
        question = (
            "The table may be misread: give its `range`, `heading_rows` or `meanings`. Or shall it "
            "be read as it is? `lexis read --explain` then shows what that leaves out."
        )
        self.ask(Question(place, cause, question, ("accept_doubts",), ("true",)))

    def refusal(self, place: str | None, cause: str, remedy: str) -> InputError:
        return InputError(self.file, place, cause, remedy)

    def unused(self, what: str, place: str | None = None) -> UnusedTableError:
        return UnusedTableError(
            self.file,
            place,
            f"it holds {what}, which is no kind of input.",
            "Give yearly counts of population, deaths, births, migration, marriages or divorces, "
            "or fertility rates; the warehouse derives the rest. If the file does hold one of "
            "these, name its kind under sources in lexis.yml.",
        )

    def past_limit(self, name: str, what: str, place: str | None = None) -> InputError:
        return self.refusal(
            place,
            f"{what}, past the limit of {getattr(self.limits, name):,} (limits.{name}).",
            f"Use a smaller extract, or raise the limit with --set limits.{name}=N.",
        )

    def check_cells(self, cells: int, place: str | None = None) -> None:
        if cells > self.limits.cells:
            raise self.past_limit("cells", f"it declares {cells:,} cells", place)


def quoted(labels: list[str], most: int = 4) -> str:
    """Labels for a message: a few, each cut to a readable length."""
    shown = [repr(label if len(label) <= 60 else label[:57] + "...") for label in labels[:most]]
    return ", ".join(shown) + (f" and {len(labels) - most} more" if len(labels) > most else "")

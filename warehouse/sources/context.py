"""What every step knows about the file in hand, and how it refuses it or notes a doubt."""

from dataclasses import dataclass, field
from pathlib import PurePath

import yaml

from warehouse.sources.errors import InputError
from warehouse.sources.options import Limits, SourceEntry
from warehouse.sources.tidy import Note
from warehouse.sources.vocabulary import Vocabulary


@dataclass
class Context:
    file: str
    entry: SourceEntry
    limits: Limits
    vocabulary: Vocabulary
    area: str | None = None
    kind: str | None = None
    notes: list[Note] = field(default_factory=list)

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
    ) -> None:
        note = Note(severity, message, kind, area, year)
        if note not in self.notes:
            self.notes.append(note)

    def refusal(self, place: str | None, cause: str, remedy: str, **entry: object) -> InputError:
        """The error to raise. Keywords become a `sources` entry for the user to start from."""
        if entry:
            whole = self.entry.model_dump(exclude_defaults=True) | entry
            text = yaml.safe_dump(
                {"sources": {self.file_name: whole}}, allow_unicode=True, sort_keys=False
            )
            remedy = f"{remedy} An entry for lexis.yml to start from:\n\n{text.rstrip()}"
        return InputError(self.file, place, cause, remedy)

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

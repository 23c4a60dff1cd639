"""A plan in the making, beside the cells that it has not yet left out."""

import copy
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np

from warehouse.sources.cells import Cells, Dimension
from warehouse.sources.context import Context, Question, quoted
from warehouse.sources.options import TableEntry
from warehouse.sources.plan import SKIP, Plan
from warehouse.sources.text import plain
from warehouse.sources.words.plainest import plainest
from warehouse.sources.words.vocabulary import Vocabulary

T = TypeVar("T")
FROM_ENTRY = "the entry says so"
_MOST_QUESTIONS = 200


@dataclass
class Draft:
    context: Context
    words: Vocabulary
    given: TableEntry  # by the user, and by the office's profile
    usual: TableEntry  # what the profile supplies where the file is silent
    cells: Cells
    plan: Plan
    stamps: list[str] = field(default_factory=list)
    stated: list[str] = field(default_factory=list)  # labels that hold for all its figures
    spare: dict[str, str] = field(default_factory=dict)  # a role, should no other dimension have it
    is_plain: bool = False  # in the columns of the manual's table of kinds
    names: frozenset[str] = frozenset()  # of the table's own dimensions

    @property
    def entry(self) -> TableEntry:
        return self.plan.entry

    @property
    def kind(self) -> str:
        return self.entry.kind or ""

    @property
    def home(self) -> str | None:
        return self.given.area or self.context.area or self.usual.area

    def copy(self) -> "Draft":
        plan = replace(copy.deepcopy(replace(self.plan, layout=None)), layout=self.plan.layout)
        dimensions = [replace(each) for each in self.cells.dimensions]
        return replace(self, plan=plan, cells=replace(self.cells, dimensions=dimensions))

    def get(self, name: str) -> Dimension:
        found = self.cells.named(name)
        assert found
        return found

    def with_role(self, *roles: str | None) -> list[Dimension]:
        return [each for each in self.cells.dimensions if each.role in roles]

    def about(self, dimension: Dimension, listed: Mapping[str, T]) -> T | None:
        """What a part of the entry says of a dimension."""
        names = {
            plain(name) for name in (dimension.name, dimension.title, *dimension.aliases) if name
        }
        if dimension.name in listed:
            return listed[dimension.name]
        # AGE and Age may be two columns.
        others = (name for name in listed if name not in self.names and plain(name) in names)
        return next((listed[name] for name in others), None)

    def is_given(self, dimension: Dimension) -> bool:
        """Whether the entry gives its role."""
        return self.about(dimension, self.given.dimensions) is not None

    def said(self, dimension: Dimension) -> dict[str, Any]:
        """The meanings that the entry gives to a dimension's labels."""
        listed = {**self.given.labels, **(self.about(dimension, self.given.meanings) or {})}
        if not listed:
            return {}
        meanings = {plain(label): meaning for label, meaning in listed.items()}
        return {
            label: meanings[form]
            for label in dimension.labels
            for form in (plain(dimension.names.get(label, label)), plain(label))
            if form in meanings
        }

    def texts(self, dimension: Dimension) -> list[str]:
        """Each label in the form that says most: the entry's, its name, or its code."""
        said = self.said(dimension)
        names = tuple(map(dimension.names.get, dimension.labels))
        texts = plainest(tuple(dimension.labels), names, self.cells.is_coded, self.words)
        if not said:
            return list(texts)
        pairs = zip(dimension.labels, texts, strict=True)
        return [said[x] if isinstance(said.get(x), str) else text for x, text in pairs]

    def decide(self, key: str, value: object, evidence: str) -> None:
        setattr(self.entry, key, value)
        self.plan.evidence[key,] = evidence

    def suppose(self, dimension: Dimension, role: str | None, evidence: str) -> None:
        """A role that other dimensions may yet contest."""
        dimension.role = role
        self.plan.evidence["dimensions", dimension.name] = evidence

    def assign(self, name: str, role: str | None, evidence: str) -> None:
        """A dimension that is ignored leaves the draft's cells."""
        dimension = self.get(name)
        self.suppose(dimension, role, evidence)
        if role:
            self.entry.dimensions[name] = role  # type: ignore[assignment]
        if role == "ignore":
            self.cells = self.cells.without(dimension)

    def mean(self, name: str, meanings: Mapping[str, str]) -> None:
        changed = {label: meaning for label, meaning in meanings.items() if label != meaning}
        if changed:
            self.entry.meanings.setdefault(name, {}).update(changed)

    def standard(self, dimension: Dimension) -> list[str]:
        meanings = self.entry.meanings.get(dimension.name, {})
        return [str(meanings.get(label, label)) for label in dimension.labels]

    def leave_out(self, name: str, labels: Iterable[str], reason: str, severity: str = "") -> None:
        labels = list(labels)
        if labels:
            self.mean(name, dict.fromkeys(labels, SKIP))
            self.plan.evidence |= {("meanings", name, label): reason for label in labels}
            if self._drop(name, set(labels), reason) and severity:
                self.note(severity, f"Left out, as {reason}: {quoted(labels)}.")

    def select(self, name: str, labels: list[str], reason: str) -> None:
        self.entry.select[name] = labels
        self.plan.evidence["select", name] = reason
        others = set(self.get(name).labels) - set(labels)
        self._drop(name, others, f"under other labels of {name}")

    def _drop(self, name: str, labels: set[str], reason: str) -> int:
        dimension = self.get(name)
        if not labels:
            return 0
        is_dropped = dimension.spread([label in labels for label in dimension.labels])
        figures = int(np.count_nonzero(np.isfinite(self.cells.values[is_dropped])))
        self.plan.left_out[reason] += figures
        self.cells = self.cells.keep(~is_dropped)
        if not len(self.cells):
            raise self.context.refusal(
                None, f"every figure was left out, the last as {reason}.", "Check its entry."
            )
        return figures

    def without_figures(self, dimension: Dimension) -> set[str]:
        counts = np.bincount(dimension.codes, ~np.isnan(self.cells.values), len(dimension.labels))
        return {dimension.labels[code] for code in np.flatnonzero(counts == 0)}

    def is_total_row(self, dimension: Dimension) -> bool:
        """Whether a dimension is empty only where another says `Total`, as in a row of sums."""
        if "" not in dimension.labels:
            return False
        cells = np.flatnonzero(dimension.codes == dimension.labels.index(""))
        others = (each.take(cells) for each in self.cells.without(dimension).dimensions)
        return any(len(x.labels) == 1 and self.words.meaning(x.labels[0], "all") for x in others)

    def note(self, severity: str, message: str, code: str = "reading") -> None:
        self.context.note(severity, message, self.entry.kind, code=code)

    def ask(
        self,
        cause: str,
        question: str,
        key: tuple[str, ...],
        choices: Iterable[str] = (),
        place: str | None = None,
        suggestion: object = None,
    ) -> None:
        table = self.entry.sheet, self.entry.block or 1
        self.context.ask(Question(place, cause, question, key, tuple(choices), suggestion, table))

    def ask_label(self, name: str, label: str, cause: str, choices: Iterable[str]) -> None:
        if len(self.context.questions) > _MOST_QUESTIONS:
            return
        place = self.cells.place_of(self.get(name), label)
        self.ask(cause, "What does it mean?", ("meanings", name, label), [*choices, SKIP], place)

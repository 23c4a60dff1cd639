"""Which of a table's columns hold labels, figures or flags."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from warehouse.sources.arrays import fill_forward, groups
from warehouse.sources.formats.grid import Grid
from warehouse.sources.options import TableEntry
from warehouse.sources.plan import Layout
from warehouse.sources.proposing.headings import Headings
from warehouse.sources.text import plain
from warehouse.sources.words.facets import REST, facets_of
from warehouse.sources.words.headings import content_role, heading_role, label_role, mentioned_roles
from warehouse.sources.words.measures import kinds_in, other_measure
from warehouse.sources.words.periods import read_month, read_year
from warehouse.sources.words.vocabulary import Vocabulary

_FLAG = re.compile(r"[(\[]?[bcdefimnprsuz*~]{0,5}[)\]]?")
_SAMPLE = 5000
_WIDEST_STUB = 6
_FIGURE_ROLES = ("sex", "age", "year", "total", "kind", "residence", "marital_status", "month")


def tell_columns(grid: Grid, layout: Layout, entry: TableEntry, words: Vocabulary) -> list[Layout]:
    """One layout, or one for each of the pages that stand side by side."""
    columns = _Columns(Headings(grid, layout, words), entry)
    pages = [columns.layout(page) for page in columns.pages()]
    return [page for page in pages if page.figures and page.labels]


class _Columns:
    def __init__(self, headings: Headings, entry: TableEntry) -> None:
        self.headings, self.heading, self.entry = headings, headings.over, entry
        self.grid, self.words, self.table = headings.grid, headings.words, headings.table
        grid, body = self.grid, self.table.body
        is_used = grid.codes[body].any(axis=0) | grid.codes[self.table.headings].any(axis=0)
        self.used: list[int] = np.flatnonzero(is_used).tolist()
        sample = grid.codes[body[:: max(len(body) // _SAMPLE, 1)]]
        is_data = grid.is_figure[sample].any(axis=1) & (np.count_nonzero(sample, axis=1) > 1)
        self.sample = sample[is_data] if is_data.any() else sample
        self.filled = np.count_nonzero(self.sample, axis=0)
        self.figures = np.count_nonzero(grid.is_figure[self.sample], axis=0)
        self.numbers = np.count_nonzero(grid.is_number[self.sample], axis=0)

    def labels(self, column: int) -> list[str]:
        return [x for x in self.grid.dimension("", self.sample[:, column]).labels if x]

    def is_text(self, column: int) -> bool:
        is_marks = self.filled[column] and not self.numbers[column] and not self.heading(column)
        is_worded = self.figures[column] < self.filled[column] / 2
        return bool(is_worded or (is_marks and self._is_flag(column)))

    def pages(self) -> Iterator[list[int]]:
        """The labels stand again at the left of each page."""
        start, has_figures = 0, False
        for position, column in enumerate(self.used[:-1]):
            if has_figures and not self.entry.rows and self._is_stub_again(column):
                yield self.used[start:position]
                start, has_figures = position, False
            elif position > start and self.numbers[column] and not self.is_text(column):
                has_figures = True
        yield self.used[start:]

    def _is_stub_again(self, column: int) -> bool:
        stub = self.used[0]
        if self.heading(column) and self.heading(column) == self.heading(stub):
            return bool(self.filled[column])
        ours, theirs = self.sample[:, column], self.sample[:, stub]
        is_label = self.figures[column] < self.filled[column] or not self.heading(column)
        return bool(is_label and len(ours) > 2 and np.mean((ours == theirs) & (ours != 0)) > 0.8)

    def layout(self, page: list[int]) -> Layout:
        labels = self._given_labels(page) or self._found_labels(page)
        layout = replace(self.table, labels=labels, figures=[], flags={}, strays=[])
        for column in page:
            if column in labels:
                if layout.figures[-1:] == [column - 1] and self._is_flag(column):
                    labels.remove(column)
                    layout.flags[column - 1] = column
                elif self._is_aside(column, layout, page):
                    labels.remove(column)
            elif not self.heading(column) and any(map(self.heading, layout.figures)):
                layout.strays.append(column)  # nothing says what its figures count
            elif self.filled[column] or (self.heading(column) and not self._is_flag(column)):
                layout.figures.append(column)
        # A last row with none of several labels holds someone's sums of the columns.
        if len(labels) > 1 and not self.grid.codes[layout.body[-1], labels].any():
            layout.body = layout.body[: max(len(layout.body) - 1, 1)]
        if layout.figures and labels:
            self.headings.describe(layout, is_long=self._names_count(layout.figures[0]))
        return layout

    def _is_aside(self, column: int, layout: Layout, page: list[int]) -> bool:
        """Words right of the table, under no heading, are remarks or another list."""
        is_outside = not any(self.heading(each) for each in page if each >= column)
        return is_outside and any(map(self.heading, layout.figures)) and not self._has_role(column)

    def _is_flag(self, column: int) -> bool:
        heading = self.heading(column)
        if heading and "flag" not in mentioned_roles(heading, self.words):
            return False
        return all(_FLAG.fullmatch(label) for label in self.labels(column)[:50])

    def _has_role(self, column: int) -> bool:
        names = {plain(self.heading(column)), f"column {column + 1}"}
        return any(plain(name) in names for name in self.entry.dimensions)

    def _given_labels(self, page: list[int]) -> list[int]:
        entry, texts = self.entry, list(filter(self.is_text, page))
        if entry.rows:
            flags = [c for c in texts if c >= len(entry.rows) and self._is_flag(c)]
            return [*range(len(entry.rows)), *flags]
        values = set(
            map(plain, [entry.value] if isinstance(entry.value, str) else entry.value or [])
        )
        if any(plain(self.heading(column)) in values for column in page):
            return [column for column in page if plain(self.heading(column)) not in values]
        # A year that was added may have moved a column of labels to the right.
        given = [
            column
            for column in page
            if column + 1 in (entry.label_columns or ())
            if column == page[0] or label_role(self.heading(column), self.words) != "year"
        ]
        return given and sorted({*given, *(c for c in texts if not self._names_count(c))})

    def _found_labels(self, page: list[int]) -> list[int]:
        """Words and headings tell most columns; numbers left of the counts are codes or keys."""
        named = list(filter(self._names_count, page))
        labels = {column for column in page if self._is_label(column, page, named)}
        numeric = [column for column in page if column not in labels and self.numbers[column]]
        if not numeric and not named and not self.is_text(page[-1]):
            labels.discard(page[-1])
        counts = [column for column in numeric if column in named]
        if value := self._only_value(counts, numeric, labels):
            return [column for column in page if column not in value]
        texts = [c for c in page if self.is_text(c) and not self._is_flag(c)]
        last_text = max((c for c in texts if c < max(numeric, default=0)), default=-1)
        first_role = label_role(self.heading(counts[0]), self.words) if counts else None
        for column in numeric[:-1]:
            if column in counts or (labels and self._is_under_two_headings(column)):
                break
            is_in_stub = column < max(last_text, min(labels, default=column + 1))
            is_unheaded = bool(self.table.headings) and not self.heading(column)
            is_before_run = first_role in ("year", "age")
            if not (is_in_stub or is_unheaded or is_before_run or self._is_key(column, labels)):
                break
            labels.add(column)
        first = min(numeric, default=0)
        inner = max((c for c in labels if c < first), default=-1)
        empty = (c for c in page if c < first and not self.filled[c])
        return sorted(labels | {c for c in empty if c not in named or c < inner})

    def _only_value(self, counts: list[int], numeric: list[int], labels: set[int]) -> list[int]:
        """Beside a column headed `Value`, other numbers are codes, unless they name counts too."""
        words = self.words
        values = [
            c for c in counts if words.meaning(self.heading(c).split(":")[0], "value_heading")
        ]
        others = [self.heading(column) for column in numeric if column not in values]
        if len(values) != 1 or len(self.table.headings) != 1:
            return []
        has_counts = any(
            kinds_in(x, words) or label_role(x, words) in ("sex", "year") for x in others
        )
        has_rates = any(other_measure(heading, words) for heading in others)
        return [] if has_counts or (has_rates and len(labels) < 2) else values

    def _is_under_two_headings(self, column: int) -> bool:
        texts = {row[column] for row in self.headings.rows} - {""}
        return len(texts) > 1 and not self.is_text(min(column + 1, len(self.filled) - 1))

    def _names_count(self, column: int) -> bool:
        """Whether a heading is itself a label, or names something that is counted."""
        heading, words = self.heading(column), self.words
        if not heading or self._has_role(column):
            return False
        if heading_role(heading, words):  # but "Area (sq km)" is no place
            return (
                "(" in heading and bool(other_measure(heading, words)) and not self.is_text(column)
            )
        is_value = words.meaning(heading.split(":")[0], "value_heading", "persons")
        is_listed = plain(heading) in map(plain, self.entry.labels)
        if is_value or is_listed or label_role(heading, words) in _FIGURE_ROLES:
            return True
        roles, is_derived = set(mentioned_roles(heading, words)), other_measure(heading, words)
        names_age = "age" in roles and not re.search(r"\d", heading) and not is_derived
        if names_age or roles & {"code", "cohort", "marriage_year"}:
            return False
        facets = set(facets_of(heading, words)) - {REST, "age"}
        return bool(facets or kinds_in(heading, words) or is_derived)

    def _is_label(self, column: int, page: list[int], named: list[int]) -> bool:
        heading, words = self.heading(column), self.words
        if self._has_role(column) or (self.is_text(column) and column not in named):
            return True
        if self.is_text(column):  # words under the heading of a count may be damaged figures
            has_counts_after = any(self.numbers[c] for c in page if c > column)
            is_inner = has_counts_after and label_role(heading, words) not in ("year", "age", "sex")
            return column == page[0] or is_inner or bool(content_role(self.labels(column), words))
        if column in named and self._holds_periods(column):
            return True
        if column in named:  # but the rows' numbers may be headed "No."
            first = self.labels(column)[:20] if column == page[0] else []
            return len(first) > 3 and first == [str(n + 1) for n in range(len(first))]
        if heading_role(re.split(r"[/\\]", heading)[0], words):
            return True
        labels = self.labels(column)
        if column == page[-1] or not labels:
            return False
        if any(re.fullmatch(r"0\d+", label) for label in labels):
            return True
        has_words = self.figures[column] < self.filled[column]
        is_in_stub = column - page[0] < _WIDEST_STUB and not any(c < column for c in named)
        shown = content_role(labels[:40], words) if has_words or is_in_stub else None
        if (shown == "age" and has_words) or (
            shown == "year" and is_in_stub and self._is_like_labels(column)
        ):
            return True
        roles = set(mentioned_roles(heading, words))
        is_headed = (
            roles if len(heading) < 25 else roles - {"unit", "measure", "sum", "level", "area"}
        )
        return bool(is_headed) and ("code" in roles or self._is_like_labels(column))

    def _holds_periods(self, column: int) -> bool:
        """`Year of death` names a count too, but its numbers are years."""
        roles, labels = mentioned_roles(self.heading(column), self.words), self.labels(column)
        are_months = "month" in roles and len(labels) > 11 and all(map(read_month, labels))
        are_years = "year" in roles and all(map(read_year, labels))
        return bool(labels) and (are_months or are_years) and self._is_like_labels(column)

    def _is_like_labels(self, column: int) -> bool:
        """Labels recur, or run in order. Figures do neither."""
        labels = self.labels(column)
        numbers = [int(label[:18]) for label in labels if label.isdecimal()]
        is_ordered = numbers in (sorted(numbers), sorted(numbers, reverse=True))
        recur = len(labels) <= self.filled[column] / 2
        return bool(recur or (is_ordered and len(numbers) > len(labels) - 4))

    def _is_key(self, column: int, labels: set[int]) -> bool:
        """Whether the labels so far leave rows alike, and this has few enough values to be one."""
        codes = self.grid.codes[self.table.body]
        codes = codes[codes[:, column] != 0]
        keys = [(fill_forward(codes[:, c], codes[:, c] != 0), len(self.grid.texts)) for c in labels]
        are_alike = len(groups(*keys)[1]) < len(codes)
        is_whole = all(label.isdecimal() for label in self.labels(column))
        distinct = len(np.unique(codes[:, column]))
        return are_alike and is_whole and distinct <= min(max(len(codes) / 2, 3), 400)

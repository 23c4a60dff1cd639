"""A sheet or a delimited file as a rectangle of texts, each distinct text held once."""

import copy
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from warehouse.sources.arrays import Codes, Figures, Mask
from warehouse.sources.cells import Cells, Dimension
from warehouse.sources.context import Context
from warehouse.sources.numbers import are_figures, decimal_mark, read_figures


@dataclass
class Grid:
    texts: pa.Array  # trimmed; the first is the empty text
    codes: Codes  # rows by columns, without empty rows
    lines: Codes  # each row's number in the file
    sheet: str | None = None
    separator: str | None = None
    decimal: str | None = None  # if the format fixes it
    lengths: Codes | None = None  # cells in each line of a delimited file, if they differ
    is_hidden: bool = False
    is_figure: Mask = field(init=False)  # per text
    is_number: Mask = field(init=False)  # a figure that is no dash or missing mark

    def __post_init__(self) -> None:
        self.is_figure = are_figures(self.texts)
        self.is_number = self.is_figure & self.matching(r"^[^#]*\d")

    @classmethod
    def from_columns(cls, columns: Sequence[pa.ChunkedArray], first_line: int = 1) -> "Grid":
        chunks = [chunk for column in columns for chunk in column.chunks]
        texts, codes = _encode(chunks)
        matrix = codes.reshape(len(columns), -1).T
        filled = matrix.any(axis=1)
        return cls(
            texts, matrix if filled.all() else matrix[filled], np.flatnonzero(filled) + first_line
        )

    @classmethod
    def from_rows(cls, rows: Iterable[tuple[int, Sequence[str]]], context: Context) -> "Grid":
        """From each row's number and cells."""
        lines, lengths, cells = [], [], list[str]()
        for line, row in rows:
            if any(row):
                lines.append(line)
                lengths.append(len(row))
                cells.extend(row)
        width = max(lengths, default=0)
        context.check_cells(width * len(lines))
        texts, codes = _encode([pa.array(cells, pa.string())])
        matrix = np.zeros((len(lines), width), dtype=np.int32)
        matrix[np.arange(width) < np.array(lengths, dtype=int)[:, None]] = codes
        filled = matrix.any(axis=1)
        return cls(
            texts, matrix[filled], np.array(lines)[filled], lengths=np.array(lengths)[filled]
        )

    def without_rules(self) -> "Grid":
        """A row of nothing but dashes is a line or a row of no units, and not of zeros."""
        kept = np.count_nonzero(~self.matching("^[-–—=_]*$")[self.codes], axis=1) > 0
        return self if kept.all() else self.within(kept)

    def row(self, row: int) -> list[str]:
        return self.texts.take(np.ascontiguousarray(self.codes[row])).to_pylist()

    def dimension(self, name: str, codes: Codes) -> Dimension:
        """From codes into `texts`, with the labels in order of appearance."""
        encoded = pa.array(np.ascontiguousarray(codes)).dictionary_encode()
        labels = self.texts.take(encoded.dictionary).to_pylist()
        tidied = [" ".join(label.split()) for label in labels]
        return Dimension(name, labels, encoded.indices.to_numpy()).relabel(tidied)

    def place(self, row: int, column: int | None = None) -> str:
        where = f"row {self.lines[row]}" + ("" if column is None else f", column {column + 1}")
        return f"sheet {self.sheet!r}, {where}" if self.sheet else where

    def matching(self, pattern: str) -> Mask:
        """Per text, whether it has the pattern."""
        return pc.match_substring_regex(self.texts, pattern).to_numpy(zero_copy_only=False)

    def text(self, row: int, column: int) -> str:
        return str(self.texts[int(self.codes[row, column])].as_py())

    def within(self, rows: Mask, columns: range | None = None) -> "Grid":
        """With these rows only, and the cells of other columns emptied."""
        grid = copy.copy(self)
        if columns is not None:
            grid.codes = np.where(np.isin(np.arange(self.codes.shape[1]), columns), self.codes, 0)
            rows, grid.lengths = rows & grid.codes.any(axis=1), None
        grid.codes, grid.lines = grid.codes[rows], self.lines[rows]
        grid.lengths = None if grid.lengths is None else grid.lengths[rows]
        return grid

    def rewritten(self, row: int, cells: dict[int, str]) -> "Grid":
        """With other texts in these columns of one row."""
        codes = self.codes.copy()
        for number, (column, text) in enumerate(cells.items(), len(self.texts)):
            codes[row, column] = number if text else 0
        texts = pa.concat_arrays([self.texts, pa.array(cells.values(), self.texts.type)])
        return replace(self, texts=texts, codes=codes)

    def figures(
        self, rows: Codes, columns: Sequence[int], decimal: str, blank: str = "missing"
    ) -> tuple[Figures, Dimension]:
        """The values and flags of these rows and columns, row by row."""
        codes = self.codes[rows[:, None], np.array(columns)].ravel()
        return read_figures(self.texts, codes, decimal, blank)

    def decimal_mark(
        self, rows: Codes, columns: Sequence[int], context: Context, *, are_whole: bool = False
    ) -> str:
        width = len(columns)
        return (
            context.entry.decimal
            or self.decimal
            or decimal_mark(
                self.texts,
                self.codes[rows[:, None], np.array(columns)].ravel(),
                lambda cell: self.place(rows[cell // width], columns[cell % width]),
                context,
                self.separator,
                are_whole=are_whole,
            )
        )

    def cells(self, rows: Codes, columns: Sequence[int], decimal: str, blank: str) -> Cells:
        """The figures of these rows and columns, row by row, as yet without dimensions."""
        width = len(columns)
        return Cells(
            [],
            *self.figures(rows, columns, decimal, blank),
            lambda cell: self.place(
                rows[cell // width], columns[cell % width] if width > 1 else None
            ),
            text=lambda cell: self.text(rows[cell // width], columns[cell % width]),
        )

    def check_lengths(
        self, rows: Codes, width: int, context: Context, *, may_be_longer: bool = False
    ) -> None:
        """A row with too many or too few cells has its figures under the wrong headings."""
        wrong = self.codes[rows, width:].any(axis=1) & (not may_be_longer)
        if self.lengths is not None:
            wrong |= self.lengths[rows] < width
        if wrong.any():
            row = rows[wrong.argmax()]
            length = self.codes.shape[1] if self.lengths is None else self.lengths[row]
            raise context.refusal(
                self.place(row),
                f"the row has {length} cells, and the headings have {width}.",
                "Check whether the file is cut off, or a separator stands unquoted in a cell.",
            )


def column_number(letters: str) -> int:
    """A is 1, and AA 27."""
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[::-1]))


def _encode(chunks: list[pa.Array]) -> tuple[pa.Array, Codes]:
    raw = pa.chunked_array([pa.array([""]), *chunks], pa.string()).dictionary_encode()
    raw = raw.combine_chunks()
    # Spreadsheets keep a code's leading zeros as ="0301".
    trimmed = pc.utf8_trim(raw.dictionary, " \t\n\r\u00a0\u202f\u200b\ufeff")
    trimmed = pc.replace_substring_regex(trimmed, r'^="(.*)"$', r"\1")
    is_wide = pc.match_substring_regex(trimmed, "^[０-９，．]+$")
    if pc.any(is_wide).as_py():
        trimmed = pc.if_else(is_wide, pc.utf8_normalize(trimmed, "NFKC"), trimmed)
    trimmed = trimmed.dictionary_encode()
    return trimmed.dictionary, trimmed.indices.to_numpy()[raw.indices.to_numpy()[1:]]

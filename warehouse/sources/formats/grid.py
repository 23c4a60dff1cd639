"""A sheet or a delimited file as a rectangle of texts, each distinct text held once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from warehouse.sources.arrays import Codes, Figures, Mask
from warehouse.sources.cells import Dimension
from warehouse.sources.context import Context
from warehouse.sources.numbers import are_figures, read_figures


@dataclass
class Grid:
    texts: pa.Array  # trimmed; the first is the empty text
    codes: Codes  # rows by columns, without empty rows
    lines: Codes  # each row's number in the file
    sheet: str | None = None
    separator: str | None = None
    decimal: str | None = None  # if the format fixes it
    lengths: Codes | None = None  # cells in each line of a delimited file, if they differ
    is_figure: Mask = field(init=False)  # per text

    def __post_init__(self) -> None:
        self.is_figure = are_figures(self.texts)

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
        is_rule = pc.match_substring_regex(self.texts, "^[-–—=_]*$").to_numpy(zero_copy_only=False)
        kept = ~is_rule[self.codes].all(axis=1)
        if kept.all():
            return self
        lengths = None if self.lengths is None else self.lengths[kept]
        return replace(self, codes=self.codes[kept], lines=self.lines[kept], lengths=lengths)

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

    def figures(
        self, rows: Codes, columns: Sequence[int], context: Context, decimal: str | None = None
    ) -> tuple[Figures, Dimension]:
        """The values and flags of these rows and columns, row by row."""
        width = len(columns)
        return read_figures(
            self.texts,
            self.codes[rows[:, None], np.array(columns)].ravel(),
            lambda cell: self.place(rows[cell // width], columns[cell % width]),
            context,
            decimal=decimal or self.decimal,
            separator=self.separator,
        )

    def check_lengths(self, rows: Codes, width: int, context: Context) -> None:
        """A row with too many or too few cells has its figures under the wrong headings."""
        wrong = self.codes[rows, width:].any(axis=1)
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


def _encode(chunks: list[pa.Array]) -> tuple[pa.Array, Codes]:
    raw = pa.chunked_array([pa.array([""]), *chunks], pa.string()).dictionary_encode()
    raw = raw.combine_chunks()
    # Spreadsheets keep a code's leading zeros as ="0301".
    trimmed = pc.utf8_trim(raw.dictionary, " \t\n\r\u00a0\u202f\u200b\ufeff")
    trimmed = pc.replace_substring_regex(trimmed, r'^="(.*)"$', r"\1").dictionary_encode()
    return trimmed.dictionary, trimmed.indices.to_numpy()[raw.indices.to_numpy()[1:]]

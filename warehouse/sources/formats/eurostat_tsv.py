"""Eurostat's TSV, old and new: codes joined by commas, then a column for each period."""

import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from warehouse.sources.arrays import Figures
from warehouse.sources.cells import Cells, Dimension, stack_dimensions
from warehouse.sources.context import Context, quoted
from warehouse.sources.numbers import decimal_mark, read_figures

HEADING = re.compile(r'(?m)^"?((?:[\w ]+,)*\w+)\\(\w+(?: \w+)?) *"?([\t;,|])')
_FLAG_LETTERS = "bcdefimnprsuz"


def read_eurostat_tsv(data: bytes, context: Context) -> Cells:
    """`data` is UTF-8, with the heading among its first lines."""
    head = data[:4000].decode(errors="ignore")
    heading = HEADING.search(head)
    assert heading
    names, separator = heading[1].replace(" ", "_").split(","), heading[3]
    start = len(head[: heading.start()].encode())
    first_line = head[: heading.start()].count("\n") + 2
    table = _split(data, start, separator, context)
    periods = [column[0].as_py().strip() for column in table.columns[1:]]
    table = table.slice(1)
    if separator == "," and not heading[0].startswith('"'):
        cause = "commas separate both the codes and the columns."
        raise context.refusal(None, cause, "Use the file as Eurostat gives it, with tabs.")
    keys = pc.split_pattern(table[0].combine_chunks(), "," if names[1:] else "\n")
    lengths = pc.list_value_length(keys).to_numpy()
    rows = np.flatnonzero(lengths)
    if (lengths != len(names)).any():
        for row in np.flatnonzero(lengths != len(names)):
            if any(column[row].as_py().strip() for column in table.columns[1:]):
                cause = f"{quoted([table[0][row].as_py()])} is not {len(names)} codes."
                raise context.refusal(f"row {row + first_line}", cause, "Download the file again.")
        rows = np.flatnonzero(lengths == len(names))
        table, keys = table.take(rows), keys.take(rows)
    used = [number for number, period in enumerate(periods) if period]
    if not len(rows) or not used:
        raise context.refusal(
            None, "there are headings but no figures.", "Download the file again."
        )

    def place(cell: int) -> str:
        return (
            f"row {rows[cell % len(rows)] + first_line}, column {periods[used[cell // len(rows)]]}"
        )

    def read_column(position: int) -> tuple[Figures, Dimension]:
        texts = table[used[position] + 1].combine_chunks()
        if not context.entry.decimal and (quick := _plain_figures(texts)):
            return quick
        encoded = pc.utf8_trim_whitespace(texts).dictionary_encode()
        distinct, codes = encoded.dictionary, encoded.indices.to_numpy()
        mark = context.entry.decimal or decimal_mark(
            distinct, codes, lambda cell: place(position * len(rows) + cell), context
        )
        return read_figures(distinct, codes, mark, context.entry.blank)

    def text(cell: int) -> str:
        return str(table[used[cell // len(rows)] + 1][cell % len(rows)].as_py()).strip()

    with ThreadPoolExecutor(pa.cpu_count()) as pool:
        values, flags = zip(*pool.map(read_column, range(len(used))), strict=True)
    dimensions = []
    for position, name in enumerate(names):
        encoded = pc.list_element(keys, position).dictionary_encode()
        labels = encoded.dictionary.to_pylist()
        once = Dimension(name, labels, encoded.indices.to_numpy()).relabel(
            [x.strip() for x in labels]
        )
        codes = once.codes.astype(np.int16 if len(labels) < 2**15 else np.int32)
        if len(once.labels) == 1:
            dimensions.append(Dimension.constant(name, once.labels[0], len(rows) * len(used)))
        else:
            dimensions.append(replace(once, codes=np.tile(codes, len(used))))
    across = Dimension.of(heading[2], [periods[number] for number in used])
    dimensions.append(replace(across, codes=np.repeat(across.codes, len(rows))))
    cells = Cells(dimensions, np.concatenate(values), stack_dimensions(flags), place, is_plain=True)
    # The texts are kept only if one of them may have to be quoted.
    return replace(cells, text=text) if np.isinf(cells.values).any() else cells


def _split(data: bytes, start: int, separator: str, context: Context) -> pa.Table:
    end = data.find(b"\n", start)
    line = re.sub(rb'"[^"]*"', b"", data[start : end if end > 0 else None])
    names = [str(number) for number in range(line.count(separator.encode()) + 1)]
    context.check_cells(len(names) * data.count(b"\n"))
    ragged = []

    def is_note(row: pyarrow.csv.InvalidRow) -> str:
        if row.actual_columns > 1 or re.fullmatch(r"\w*(,\w*)+", row.text):
            ragged.append(row)
        return "skip"

    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(pa.py_buffer(data)[start:]),
            pyarrow.csv.ReadOptions(column_names=names, block_size=1 << 23),
            pyarrow.csv.ParseOptions(
                delimiter=separator, ignore_empty_lines=False, invalid_row_handler=is_note
            ),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid as error:
        raise context.refusal(None, f"it is damaged: {error}", "Download the file again.") from None
    if ragged or not len(table):
        cause = f"the row does not have the {len(names)} cells of the headings."
        where = f"the row {quoted([ragged[0].text[:40]])}" if ragged else None
        raise context.refusal(where, cause, "The file may be cut off: download it again.")
    return table


def _plain_figures(texts: pa.Array) -> tuple[Figures, Dimension] | None:
    """Cells just as Eurostat writes them need no patterns, which is several times faster."""
    numbers = pc.ascii_rtrim(texts, f" :{_FLAG_LETTERS}")
    rest = pc.ascii_ltrim(texts, "0123456789.").dictionary_encode()
    labels = rest.dictionary.to_pylist()
    if not all(re.fullmatch(rf":?( [{_FLAG_LETTERS}]{{0,5}})?", label) for label in labels):
        return None
    try:
        values = pc.if_else(pc.equal(numbers, ""), None, numbers).cast(pa.float64())
    except pa.ArrowInvalid:
        return None
    flags = Dimension("flag", labels, rest.indices.to_numpy())
    return values.to_numpy(zero_copy_only=False), flags.relabel([x.strip(": ") for x in labels])

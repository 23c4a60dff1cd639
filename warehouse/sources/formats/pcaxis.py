"""PC-Axis (.px): keywords, then the cells of a cube with the last heading varying fastest."""

import math
import re
from dataclasses import replace

import numpy as np
import pyarrow as pa

from warehouse.sources.cells import Cells, Dimension
from warehouse.sources.context import Context
from warehouse.sources.numbers import read_figures

_STATEMENT = re.compile(
    r'\s*([\w-]+)(\[[\w-]+\])?\s*(\((?:"[^"]*"|[^)"])*+\))?\s*=((?:"[^"]*"|[^;"]|;(?=\s*"))*+);'
)
_DATA = re.compile(r"(?i)\s*DATA\s*=")
_CELL = re.compile(r'[^\s;,"]+')
Keywords = dict[tuple[str, ...], list[str]]


def is_pcaxis(head: str) -> bool:
    return bool(
        re.match(
            r"(?i)(CHARSET|AXIS-VERSION|CODEPAGE|LANGUAGES?|CREATION-DATE|DECIMALS|MATRIX|TITLE|SUBJECT-\w+|STUB|CONTENTS)\s*=",
            head,
        )
    )


def _items(text: str) -> list[str]:
    """Quoted texts separated by commas; those that merely follow each other are one."""
    runs = re.findall(r'(?:"[^"]*"\s*)+', text)
    return ["".join(re.findall(r'"([^"]*)"', run)).strip() for run in runs]


def _keywords(text: str, context: Context) -> tuple[Keywords, str]:
    """The keywords of the file's main language, and the text of its data."""
    keywords: Keywords = {}
    position = 0
    while not (data := _DATA.match(text, position)):
        found = _STATEMENT.match(text, position)
        if not found:
            raise context.refusal(
                f"line {text.count(chr(10), 0, position) + 2}",
                "a PC-Axis keyword or DATA was expected; the file may be cut off.",
                "Download it again.",
            )
        if not found[2]:
            items = _items(found[4]) or found[4].split()
            keywords[found[1].upper(), *_items(found[3] or "")] = items
        position = found.end()
    return keywords, text[data.end() :]


def _fill_rows(data: str, keywords: Keywords, size: int, context: Context) -> list[str]:
    """With KEYS each row starts with its stub's labels or codes, and rows of zeros are left out."""
    positions = []
    for name in keywords.get(("STUB",), []):
        by_code = "".join(keywords.get(("KEYS", name), [])).upper() == "CODES"
        keys = keywords.get(("CODES" if by_code else "VALUES", name), [])
        positions.append({key: position for position, key in enumerate(keys)})
    width = math.prod(len(keywords["VALUES", name]) for name in keywords.get(("HEADING",), []))
    items = [item.strip('"').strip() for item in re.findall(r'"[^"]*"|[^\s;,"]+', data)]
    cells, seen = ["0"] * size, set()
    for number, start in enumerate(range(0, len(items), len(positions) + width), 1):
        keys = items[start : start + len(positions)]
        figures = items[start + len(positions) : start + len(positions) + width]
        row = 0
        for key, known in zip(keys, positions, strict=False):
            row = row * len(known) + known.get(key, size)
        if len(figures) < width or row * width >= size or row in seen:
            cause = f"the row is not {len(positions)} known keys, given once, and {width} cells."
            raise context.refusal(f"DATA, row {number}", cause, "Download the file again.")
        seen.add(row)
        cells[row * width : (row + 1) * width] = figures
    return cells


def read_pcaxis(text: str, context: Context) -> Cells:
    keywords, data = _keywords(text, context)
    names = [*keywords.get(("STUB",), []), *keywords.get(("HEADING",), [])]
    labels = [keywords.get(("VALUES", name), []) for name in names]
    if not names or not all(labels):
        raise context.refusal(
            None, "STUB, HEADING or a variable's VALUES is absent.", "Download it again."
        )
    size = math.prod(map(len, labels))
    context.check_cells(size)
    is_sparse = any(key[0] == "KEYS" for key in keywords)
    tokens = _fill_rows(data, keywords, size, context) if is_sparse else _CELL.findall(data)
    # Without the semicolon, only a space after the last figure shows that it is whole.
    if len(tokens) != size or (";" not in data[-200:] + data.rstrip()[-1:] and data[-1:].isdigit()):
        cause = f"the variables declare {size:,} cells, and DATA holds {len(tokens):,}"
        ending = "." if len(tokens) != size else ", ending in the middle of a line."
        raise context.refusal("DATA", cause + ending, "The file may be cut off: download it again.")

    def place(cell: int) -> str:
        return f"DATA, cell {cell + 1:,}"

    encoded = pa.array(tokens, pa.string()).dictionary_encode()
    values, flags = read_figures(encoded.dictionary, encoded.indices.to_numpy(), ".")
    dimensions, run = [], size
    for name, own in zip(names, labels, strict=True):
        run //= len(own)
        codes = keywords.get(("CODES", name), [])
        if len(set(own)) < len(own) == len(codes):  # two places of one name
            own = [
                f"{x} ({code})" if own.count(x) > 1 else x
                for x, code in zip(own, codes, strict=True)
            ]
        once = Dimension.of(name, own)
        spread = np.tile(np.repeat(once.codes, run), size // (run * len(own)))
        eliminated = "".join(keywords.get(("ELIMINATION", name), []))
        total = eliminated if eliminated in own else "" if eliminated.upper() == "YES" else None
        dimensions.append(replace(once, codes=spread, total=total))

    def text_of(*key: str) -> str:
        return "".join(keywords.get(key, []))

    measures = {
        key[1]: (text_of("UNITS", key[1]), text_of("REFPERIOD", key[1]))
        for key in keywords
        if len(key) == 2 and key[0] in ("UNITS", "REFPERIOD")
    }
    titles = [t for key in ("CONTENTS", "TITLE", "DESCRIPTION") for t in keywords.get((key,), [])]
    cells = Cells(dimensions, values, flags, place, titles, measures=measures)
    notes = [text_of(*key) for key in keywords if key[0] in ("NOTE", "NOTEX", "SOURCE")]
    is_average = {text_of(*key) for key in keywords if key[0] == "STOCKFA"} == {"A"}
    return replace(
        cells,
        footnotes=notes,
        unit=text_of("UNITS"),
        reference_day=text_of("REFPERIOD") or ("2000-07-01" if is_average else ""),
        text=lambda cell: str(encoded[cell].as_py()),
    )

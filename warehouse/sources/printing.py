"""Tidy rows as the CSV that `lexis read` prints, and that loads again unchanged."""

from collections.abc import Sequence
from typing import BinaryIO

import pyarrow as pa
import pyarrow.compute as pc

from warehouse.sources.tidy import TIDY_SCHEMA, Reading

_ALWAYS = ("kind", "area", "year", "sex", "age", "age_width", "value", "flag")
_BATCH_ROWS = 200_000


def write_tidy(readings: Sequence[Reading], out: BinaryIO) -> None:
    rows = pa.concat_tables([TIDY_SCHEMA.empty_table(), *(reading.rows for reading in readings)])
    used = {name for name in TIDY_SCHEMA.names if rows[name].null_count < len(rows)}
    kinds = rows["kind"].unique().to_pylist()
    used |= {kind.rpartition("_by_")[2] for kind in kinds} & {"month", "week"}
    if "divorces" in kinds and "marriage_year" not in used:
        used.add("duration")
    if "duration" in used:
        used.add("duration_width")  # or an open group would be read back as a single year
    names = [name for name in TIDY_SCHEMA.names if name in _ALWAYS or name in used]
    out.write(",".join(names).encode() + b"\n")
    for batch in rows.select(names).to_batches(_BATCH_ROWS):
        lines = pc.binary_join_element_wise(*map(_text, batch.columns), ",")
        out.write("".join(f"{line}\n" for line in lines.to_pylist()).encode())


def _text(column: pa.Array) -> pa.Array:
    """Quoted only where CSV needs it; Arrow's own writer quotes every text."""
    text = column.cast(pa.string())
    if pa.types.is_string(column.type):
        quoted = pc.binary_join_element_wise('"', pc.replace_substring(text, '"', '""'), '"', "")
        text = pc.if_else(pc.match_substring_regex(text, '[",;|\t\n]'), quoted, text)
    return text.fill_null("")

"""Figures that count everyone once become tidy rows."""

import pyarrow as pa
import pyarrow.compute as pc

from warehouse.sources.applying.spans import FIRST_MARRIAGE_YEAR
from warehouse.sources.arrays import Codes
from warehouse.sources.facts import EVERY, OPEN, SEXES, STATUSES, UNKNOWN, Facts, Span
from warehouse.sources.tidy import TIDY_SCHEMA


def _span_columns(kind: str, span: Span) -> dict[str, int | None]:
    start, end = span
    first = start // 2
    width = None if end == OPEN else (end + 1) // 2 - first
    if span == UNKNOWN or kind == "births":
        return {}
    if kind == "births_by_month":
        return {} if span == EVERY else {"month": first}
    if kind != "divorces":
        is_shape = start % 2 or end % 2
        years_since_birth = first + start % 2 if is_shape else None
        return {"age": first, "age_width": width, "cohort": years_since_birth}
    if first >= FIRST_MARRIAGE_YEAR:
        return {"marriage_year": first}
    return {"duration": first, "duration_width": width}


def tidy_rows(facts: Facts) -> pa.Table:
    size = len(facts.value)
    # Most columns are empty, and can share their memory.
    nulls = {kind: pa.nulls(size, kind) for kind in set(TIDY_SCHEMA.types)}

    def spread(items: object, codes: Codes, name: str) -> pa.Array:
        kind = TIDY_SCHEMA.field(name).type
        array = (
            items.combine_chunks() if isinstance(items, pa.ChunkedArray) else pa.array(items, kind)
        )
        if array.null_count == len(array):
            return nulls[kind]
        return pc.take(array, codes, boundscheck=False)

    columns = {
        name: spread(facts.counts[name], facts.count, name) for name in facts.counts.column_names
    }
    columns["kind"] = pa.repeat(facts.kind, size)
    columns["sex"] = spread(SEXES, facts.sex, "sex")
    columns["value"] = pa.array(facts.value, from_pandas=True)
    columns["flag"] = spread([None, *facts.flags[1:]], facts.flag, "flag")
    if facts.status.any():
        status, labels = STATUSES[facts.kind]
        orders = [int(label) if label.isdecimal() else None for label in labels]
        named = [None, *labels[1:]]
        items = orders if status == "birth_order" else named
        columns[status] = spread(items, facts.status, status)
    described = [_span_columns(facts.kind, span) for span in facts.spans]
    for name in {name for each in described for name in each}:
        columns[name] = spread([each.get(name) for each in described], facts.span, name)
    if "cohort" in columns and columns["cohort"].null_count < size:
        columns["cohort"] = pc.subtract(columns["year"], columns["cohort"])
    return pa.table(
        [columns.get(field.name, nulls[field.type]) for field in TIDY_SCHEMA], TIDY_SCHEMA
    )

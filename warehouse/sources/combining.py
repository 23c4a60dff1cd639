"""The files of one load together: what one repeats of another is counted once."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from warehouse.sources.errors import InputError
from warehouse.sources.facts import OPEN, SEXES, year_ranges
from warehouse.sources.overlaps.files import (
    Disagreement,
    Figures,
    beyond_status,
    compare,
    detail,
    is_one_status,
)
from warehouse.sources.tidy import TIDY_SCHEMA, Note, Reading

_COUNT = [
    "kind",
    "area",
    "year",
    "date",
    "borders",
    "end_year",
    "week",
    "month",
    "origin",
    "span_years",
]
_OF_AREA = ["name", "parent", "first_year", "last_year", "successor"]
Key = tuple[object, ...]


def combine(readings: Sequence[Reading]) -> list[Reading]:
    """The same readings, without the rows that another gives as well or in finer detail."""
    holders: dict[Key, list[int]] = defaultdict(list)
    for number, reading in enumerate(readings if len(readings) > 1 else []):
        for key in _keys(_counts(reading.rows).group_by(_COUNT).aggregate([])):
            holders[key].append(number)
    shared = {key: numbers for key, numbers in holders.items() if len(numbers) > 1}
    files = {n: _File(n, readings[n]) for n in {n for numbers in shared.values() for n in numbers}}
    for key in sorted(shared, key=str):
        involved = [files[number] for number in shared[key]]
        if key[0] == "areas":
            _combine_areas(key, involved)
        else:
            _combine_count(key, involved)
    return [files[n].result() if n in files else reading for n, reading in enumerate(readings)]


def _counts(rows: pa.Table) -> pa.Table:
    """The months of a year's births are one count; each month's deaths by age are their own."""
    months = pc.if_else(pc.equal(rows["kind"], "deaths_by_month"), rows["month"], None)
    return rows.select(_COUNT).set_column(_COUNT.index("month"), "month", months)


def _keys(table: pa.Table) -> list[Key]:
    return list(zip(*(table[name].to_pylist() for name in _COUNT), strict=True))


class _File:
    def __init__(self, number: int, reading: Reading) -> None:
        self.number, self.reading = number, reading
        numbered = _counts(reading.rows).append_column("row", [np.arange(len(reading.rows))])
        grouped = numbered.group_by(_COUNT, use_threads=False).aggregate([("row", "list")])
        lists = grouped["row_list"].combine_chunks()
        rows = np.split(lists.flatten().to_numpy(), lists.offsets.to_numpy()[1:-1])
        self.rows = dict(zip(_keys(grouped), rows, strict=True))
        self.figures = Figures.of(reading.rows, number)
        self.kept = np.ones(len(reading.rows), dtype=bool)
        self.added: list[pa.Table] = []
        self.noted: dict[tuple[str, str, str, str], list[int]] = defaultdict(list)

    @property
    def name(self) -> str:
        return PurePath(self.reading.file).name

    def note(self, severity: str, message: str, key: Key) -> None:
        self.noted[severity, message, str(key[0]), str(key[1])].append(int(str(key[2])))

    def add(self, derived: Figures, **labels: str | None) -> None:
        """Rows like this file's own, with the derived sex and value, and any other `labels`."""
        rows = self.reading.rows.take(derived.row)
        columns = {
            "sex": pa.array(SEXES).take(derived.sex),
            "value": pc.round(pa.array(derived.value, from_pandas=True), 9),
            **{
                name: pa.repeat(pa.scalar(label, TIDY_SCHEMA.field(name).type), len(rows))
                for name, label in labels.items()
            },
        }
        for name, column in columns.items():
            rows = rows.set_column(TIDY_SCHEMA.get_field_index(name), name, column)
        self.added.append(rows)

    def result(self) -> Reading:
        notes = [
            Note(severity, f"{message} ({year_ranges(years)}).", kind, area, code="overlap")
            for (severity, message, kind, area), years in self.noted.items()
        ]
        if len(notes) > 40:
            notes = list({n.message: replace(n, area=None) for n in notes}.values())[:40]
        rows = pa.concat_tables([self.reading.rows.filter(self.kept), *self.added])
        return replace(self.reading, rows=rows, notes=(*self.reading.notes, *notes))


def _disagree(key: Key, one: _File, other: _File, how: str) -> InputError:
    place = " ".join(str(part) for part in (key[0], key[1], key[3] or key[2]) if part)
    return InputError(
        other.reading.file,
        place,
        f"it disagrees with {one.reading.file}: {how}.",
        "Remove one of the two, or load them one after the other: the later load then stands.",
    )


def _combine_areas(key: Key, files: list[_File]) -> None:
    first, *others = files
    ours = first.reading.rows.take(first.rows[key]).select(_OF_AREA).to_pylist()
    for other in others:
        theirs = other.reading.rows.take(other.rows[key]).select(_OF_AREA).to_pylist()
        if theirs != ours:
            raise _disagree(key, first, other, "the area has another name, parent or end there")
        other.kept[other.rows[key]] = False


def _combine_count(key: Key, files: list[_File]) -> None:
    by_number = {file.number: file for file in files}
    parts = [file.figures.take(file.rows[key]) for file in files]
    of_status = [part for part in parts if is_one_status(part)]
    others = [part for part in parts if not is_one_status(part)]
    if not of_status or not others or any(part.status.any() for part in others):
        _keep_finest(key, by_number, parts)
        return
    part, whole = (_keep_finest(key, by_number, group) for group in (of_status, others))
    try:
        rest = beyond_status(part, whole, str(key[0]))
    except Disagreement as found:
        raise _disagree(
            key, by_number[found.file], by_number[int(whole.file[0])], found.how
        ) from None
    for number in np.unique(rest.file):
        file, own = by_number[number], rest.take(rest.file == number)
        if not file.kept[own.row].all():
            # A sex that was itself derived from this total cannot be split again.
            raise _disagree(
                key, by_number[int(part.file[0])], file, "the files split it in three ways"
            )
        file.kept[own.row] = False
        status = "marriage_order" if key[0] == "marriages" else "marital_status"
        # A remainder over all ages would overlap the part's, so its age is unknown too.
        is_every = (own.start == 0) & (own.end == OPEN) & (part.end < OPEN).any()
        file.add(own.take(~is_every), **{status: "unknown"})
        file.add(own.take(is_every), **{status: "unknown", "age": None, "age_width": None})
        file.note(
            "info",
            f"What it counts beyond {by_number[int(part.file[0])].name} is kept as unknown",
            key,
        )


def _keep_finest(key: Key, by_number: dict[int, _File], parts: list[Figures]) -> Figures:
    kept, *coarser = sorted(parts, key=detail, reverse=True)
    for part in coarser:
        file = by_number[int(part.file[0])]
        try:
            outcome = compare(kept, part, str(key[0]))
        except Disagreement as found:
            raise _disagree(key, by_number[found.file], file, found.how) from None
        finer = by_number[int(kept.file[0])]
        for figures, dropped in ((kept, outcome.finer_dropped), (part, outcome.coarser_dropped)):
            for number in np.unique(figures.file[dropped]):
                by_number[number].kept[figures.row[dropped & (figures.file == number)]] = False
        if outcome.other_sex is not None:
            file.add(outcome.other_sex)
            sex = SEXES[outcome.other_sex.sex[0]]
            message = f"The {sex} figures are this file's totals less the figures of {finer.name}"
            file.note("warning", message, key)
        elif outcome.coarser_dropped.any():
            file.note("info", f"Figures that {finer.name} also gives were read from there", key)
        kept = kept.take(~outcome.finer_dropped).join(part.take(~outcome.coarser_dropped))
        if outcome.other_sex is not None:
            kept = kept.join(outcome.other_sex)
    return kept

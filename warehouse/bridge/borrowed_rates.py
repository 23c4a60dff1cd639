"""Each parent's and its parts' events and exposure, as the rows of int_borrowed_rates."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyRelation

from warehouse.bridge.areas import BATCH_ROWS
from warehouse.bridge.families import of_areas
from warehouse.bridge.histories import long_rows
from warehouse.demography.life_table import AGES, SEXES, Floats
from warehouse.demography.regions.estimates import Estimate, borrowed_fertility, borrowed_mortality
from warehouse.demography.splines import FERTILE_AGES

SCHEMA = pa.schema(
    [
        *((name, pa.string()) for name in ("area", "indicator", "sex")),
        *((name, pa.int32()) for name in ("year", "age")),
        *((name, pa.float64()) for name in Estimate._fields),
    ]
)
# With fewer events in a year, a parent has no age pattern to lend.
FEWEST_EVENTS = 30


def _counts(rows: DuckDBPyRelation, areas: Sequence[str]) -> tuple[range, Floats, Floats]:
    """The parent's years, and events and exposure by area, year, sex and age. It comes first."""
    [(first, last)] = of_areas(rows, areas[:1]).aggregate("min(year), max(year)").fetchall()
    years = range(0) if first is None else range(first, last + 1)
    counts = np.full((2, len(areas), len(years), len(SEXES), AGES), np.nan)
    own = of_areas(rows, areas).filter(f"year >= {years.start} and year < {years.stop}")
    for batch in own.to_arrow_reader(BATCH_ROWS):
        area, sex = (
            pc.index_in(batch[name], pa.array(values)).to_numpy()
            for name, values in (("area", areas), ("sex", SEXES))
        )
        cells = area, batch["year"].to_numpy() - years.start, sex, batch["age"].to_numpy()
        for array, name in zip(counts, ("events", "exposure"), strict=True):
            array[cells] = batch[name].to_numpy(zero_copy_only=False)
    return years, *counts


def _estimable(events: Floats, exposure: Floats, ages: slice) -> Iterator[tuple[int, Floats]]:
    """Each year in which the parent is known at `ages`, and the parts with figures in it."""
    is_known = np.isfinite(events) & np.isfinite(exposure)
    has_figures = np.asarray((is_known & (exposure > 0)).any(axis=-1).all(axis=-1))
    for year in range(events.shape[1]):
        is_whole = is_known[0, year, :, ages].all() and has_figures[0, year]
        if is_whole and np.nansum(events[0, year]) >= FEWEST_EVENTS and has_figures[1:, year].any():
            yield year, np.flatnonzero(has_figures[1:, year])


def _rows(
    labels: Mapping[str, object],
    parts: Sequence[str],
    chosen: Floats,
    axes: Mapping[str, Sequence[object]],
    estimate: Estimate,
) -> pa.Table:
    figures = {name: values[chosen] for name, values in estimate._asdict().items()}
    return long_rows(SCHEMA, labels, {"area": [parts[part] for part in chosen], **axes}, figures)


def borrowed_rows(
    parents: Mapping[str, str], mortality: DuckDBPyRelation, fertility: DuckDBPyRelation
) -> Iterator[pa.Table]:
    mortality = mortality.filter("sex <> 'total'").select(
        "area, year, sex, age, deaths as events, exposure"
    )
    fertility = fertility.select(
        "area, year, 'female' as sex, age, "
        "coalesce(births, summed_rate * exposure) as events, exposure"
    )
    children = defaultdict(list)
    for area, parent in sorted(parents.items()):
        children[parent].append(area)
    for parent, parts in children.items():
        years, events, exposure = _counts(mortality, [parent, *parts])
        for year, chosen in _estimable(events, exposure, slice(0, 80)):
            rates, expectancy = borrowed_mortality(events[:, : year + 1], exposure[:, : year + 1])
            labels = {"year": years[year], "indicator": "death_rate"}
            yield _rows(labels, parts, chosen, {"sex": SEXES, "age": range(AGES)}, rates)
            names = [f"life_expectancy_{sex}" for sex in (*SEXES, "total")]
            yield _rows({"year": years[year]}, parts, chosen, {"indicator": names}, expectancy)

        years, events, exposure = _counts(fertility, [parent, *parts])
        for year, chosen in _estimable(events[:, :, :1], exposure[:, :, :1], slice(15, 50)):
            rates, total = borrowed_fertility(events[:, : year + 1, 0], exposure[:, : year + 1, 0])
            labels = {"year": years[year], "indicator": "fertility_rate", "sex": "female"}
            yield _rows(labels, parts, chosen, {"age": range(AGES)[FERTILE_AGES]}, rates)
            labels = {"year": years[year], "indicator": "total_fertility_rate"}
            yield _rows(labels, parts, chosen, {}, total)

"""The settings and int_forecast_history as Python objects, and arrays as rows again."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from warehouse.bridge.areas import stream_areas
from warehouse.demography.history import History, Note, Remarks
from warehouse.demography.life_table import AGES, FEMALE, Floats
from warehouse.settings import Settings

NOTE_FIELDS = [(name, pa.string()) for name in Note._fields]


class Base(NamedTuple):
    """One area as seen from one base year, and what is wanted from there."""

    area: str
    history: History
    is_forecast: bool
    is_backtest: bool


def read_settings(stg_settings: DuckDBPyRelation) -> Settings:
    [(text,)] = stg_settings.select("settings").fetchall()
    return Settings.model_validate_json(text)


def _remarks(rows: pa.Table, area: str, base_year: int, settings: Settings) -> Remarks:
    of_years = rows.filter(pc.and_(pc.equal(rows["age"], 0), pc.less(rows["year"], base_year)))

    def by_year(name: str) -> dict[int, Any]:
        pairs = zip(of_years["year"].to_pylist(), of_years[name].to_pylist(), strict=True)
        return {year: value for year, value in pairs if value is not None}

    def own(years: list[int] | dict[str, list[int]]) -> list[int]:
        return years.get(area, []) if isinstance(years, dict) else years

    declared = dict.fromkeys(own(settings.forecast.break_years), "the settings say so")
    return Remarks(
        recorded_migration=by_year("recorded_migration"),
        breaks=by_year("break_reason") | declared,
        shared_steps=list(by_year("is_shared_step")),
        crises=own(settings.forecast.crisis_years),
        ordinary=own(settings.forecast.ordinary_years),
    )


def _history(rows: pa.Table, base_year: int, remarks: Remarks) -> History:
    year = rows["year"].to_numpy()
    first_year = min(year.min(), base_year - 1)
    is_male = pc.equal(rows["sex"], "male").to_numpy().astype(int)
    cells = (year - first_year, is_male, rows["age"].to_numpy())

    def column(name: str) -> Floats:
        values = np.full((base_year - first_year + 1, 2, AGES), np.nan)
        values[cells] = rows[name].cast(pa.float64()).to_numpy()
        return values

    population = column("population")
    return History(
        base_year=base_year,
        base_population=population[-1],
        population=population[:-1],
        deaths=column("deaths")[:-1],
        exposure=column("exposure")[:-1],
        death_rate=column("smoothed_death_rate")[:-1],
        net_migration=column("net_migration")[:-1],
        births=column("births")[:-1, :, 0],
        fertility_rate=column("fertility_rate")[:-1, FEMALE],
        remarks=remarks,
    )


def stream_bases(
    connection: DuckDBPyConnection,
    bases: DuckDBPyRelation,
    history: DuckDBPyRelation,
    settings: Settings,
) -> Iterator[Base]:
    """Each row of int_forecast_bases with its history, one area in memory at a time."""
    for tables in stream_areas(connection, {"bases": bases, "history": history}):
        rows = tables["history"]
        for base in tables["bases"].sort_by("base_year").to_pylist():
            own = rows.filter(pc.equal(rows["base_year"], base["base_year"]))
            past = _history(
                own, base["base_year"], _remarks(own, base["area"], base["base_year"], settings)
            )
            yield Base(base["area"], past, base["is_forecast"], base["is_backtest"])


def long_rows(
    schema: pa.Schema,
    labels: Mapping[str, Any],
    axes: Mapping[str, Sequence[Any]],
    figures: Mapping[str, Floats],
) -> pa.Table:
    """A row for each cell of arrays shaped like `axes`, with `labels` on every row.

    NaN and infinity become null, as does every other column of the schema.
    """
    shape = tuple(len(values) for values in axes.values())
    positions = np.indices(shape, dtype=np.int32).reshape(len(shape), -1)
    size = positions.shape[1]
    columns = {}
    for name, value in labels.items():
        columns[name] = pa.repeat(pa.scalar(value, schema.field(name).type), size)
    for (name, values), position in zip(axes.items(), positions, strict=True):
        columns[name] = pa.array(values, schema.field(name).type).take(position)
    for name, array in figures.items():
        cells = np.broadcast_to(array, shape).ravel()
        columns[name] = pa.array(cells, mask=~np.isfinite(cells))
    return pa.table(
        [columns[f.name] if f.name in columns else pa.nulls(size, f.type) for f in schema],
        schema=schema,
    )


def note_rows(
    schema: pa.Schema, labels: Mapping[str, Any], subject: str, notes: Iterable[Note]
) -> pa.Table:
    """Notes as rows of a model's own table, each a sentence about `subject`."""
    rows = [
        {**labels, "severity": severity, "code": code, "message": f"{subject}: {message}."}
        for severity, code, message in notes
    ]
    return pa.Table.from_pylist(rows, schema)

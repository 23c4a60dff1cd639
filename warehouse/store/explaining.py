"""The way from one published figure back to its files, found by building its area once more."""

import math
import re
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection

from warehouse.settings import Settings
from warehouse.sources.errors import InputError
from warehouse.store import families, shards
from warehouse.store.catalogue import require_areas
from warehouse.store.database import DEFAULT_DB, identifier, open_read_only
from warehouse.store.dbt_runner import Dbt
from warehouse.store.progress import Advance
from warehouse.store.stages import SELECT_SHARD, Relation
from warehouse.store.status import stored_settings

# Where several marts have a column, it is taken from the first of these.
FIRST_MARTS = (
    *("yearly_indicators", "life_tables", "mortality_rates", "fertility_rates"),
    *("age_structure", "ageing_factors", "ageing_headcounts", "reproduction"),
)
# These say which areas, tables and series there are. What they find comes out in the notes.
UNTOLD = ("areas", "int_series", "int_coverage", "int_missing_ages", "int_figure_errors")
YEAR_COLUMNS = ("year", "start_year", "base_year")


@dataclass(frozen=True)
class Question:
    area: str
    year: int
    indicator: str
    sex: str | None = None
    ages: Sequence[int] = ()
    is_of_cohort: bool = False


@dataclass(frozen=True)
class Rows:
    header: list[str]
    rows: list[tuple[Any, ...]]


@dataclass(frozen=True)
class Step:
    model: str
    path: str
    method: str
    source: str | None
    rows: Rows


@dataclass(frozen=True)
class Explanation:
    mart: str
    meaning: str
    figure: Rows
    is_reproduced: bool
    steps: list[Step]
    files: Rows
    notes: list[tuple[str, int | None, str]]


def _find(models: dict[str, Relation], indicator: str) -> tuple[Relation, str | None]:
    """The mart and column that `column`, `mart.column` or `mart` names."""
    marts = {name: model for name, model in models.items() if model.schema == "main"}
    of_mart, _, column = indicator.rpartition(".")
    for name in [of_mart] if of_mart else [*FIRST_MARTS, *sorted(marts)]:
        if name in marts and column in marts[name].node.columns.keys() - _grain(marts[name]):
            return marts[name], column
    if indicator in marts:
        return marts[indicator], None
    known = {*marts, *(column for mart in marts.values() for column in mart.node.columns)}
    alike = "".join(f" Is it {name}?" for name in get_close_matches(column, sorted(known), 1))
    remedy = f"Name a column, as in yearly_indicators.births, or a mart.{alike}"
    raise InputError(indicator, None, "no mart has this indicator", remedy)


def _grain(model: Relation) -> set[str]:
    """The columns that place a figure."""
    kinds = {name: column.data_type for name, column in model.node.columns.items()}
    places = {"area", "sex", "age", "cohort", "end_year", *YEAR_COLUMNS}
    return {name for name, kind in kinds.items() if name in places or kind == "varchar"}


def _inputs(model: Relation, column: str | None = None) -> list[str]:
    for pattern, inputs in model.node.config.meta.get("columns_from", {}).items():
        if column and re.search(pattern, column):
            return list(inputs)
    return [reference.name for reference in model.node.refs]


def _way_back(models: dict[str, Relation], mart: Relation, column: str | None) -> list[Relation]:
    """The mart and all that the column rests on, each before what it reads."""
    forwards: dict[str, Relation] = {}

    def visit(names: Iterable[str]) -> None:
        for name in names:
            is_told = name not in UNTOLD and not name.startswith("stg_")
            if is_told and name not in forwards and models[name].node.resource_type == "model":
                visit(_inputs(models[name]))
                forwards[name] = models[name]

    visit(_inputs(mart, column))
    return [mart, *reversed(forwards.values())]


def _select(connection: DuckDBPyConnection, sql: str, parameters: Any) -> Rows:
    """Without the columns that are empty throughout."""
    result = connection.execute(sql, parameters)
    header, rows = [column[0] for column in result.description], result.fetchall()
    used = [i for i in range(len(header)) if any(row[i] is not None for row in rows)]
    return Rows([header[i] for i in used], [tuple(row[i] for i in used) for row in rows])


def _rows_of(
    connection: DuckDBPyConnection,
    model: Relation,
    question: Question,
    kinds: Sequence[str] = (),
    column: str | None = None,
    is_step: bool = True,
) -> Rows:
    table = identifier(model.schema, model.name)
    columns = connection.sql(f"from {table}").columns
    year_column = next((name for name in (*YEAR_COLUMNS, "cohort") if name in columns), None)
    last_year = question.year + bool(is_step and model.node.config.meta.get("with_next_year"))
    conditions: dict[str | None, tuple[str, list[Any]]] = {
        "area": ("area = ?", [question.area]),
        year_column: (f"{year_column} between ? and ?", [question.year, last_year]),
    }
    if "kind" in columns and kinds:
        # A year's figures need the count that ends it too.
        conditions["kind"] = ("list_contains(?, kind)", [list(kinds)])
        conditions["year"] = ("? in (year, year - (kind = 'population')::integer)", [question.year])
    if "year_fraction" in columns:
        # A year without a count rests on the counts on either side of it.
        nearest = f"select {{}}(year) from {table} where area = ? and year + year_fraction {{}} ?"
        before, after = nearest.format("max", "<="), nearest.format("min", ">")
        conditions["year"] = (
            f"year between coalesce(({before}), 0) and coalesce(({after}), 9999)",
            [question.area, question.year, question.area, question.year + 0.9999],
        )
    if is_step and year_column == "cohort" and "age" not in columns:
        conditions["cohort"] = ("cohort between ? - 111 and ?", [question.year] * 2)
    if is_step and "end_year" in columns and "last_estimate" in columns:
        conditions["start_year"] = ("? between start_year and end_year", [question.year])
    # A cohort reaches an age in one year, and leaves it in the next.
    if question.is_of_cohort and {"year", "age"} <= set(columns):
        conditions["year"] = ("year - age - ? in (0, 1)", [question.year])
    # Both sexes together are made from each of them.
    if question.sex and not (is_step and question.sex == "total"):
        conditions["sex"] = ("(sex = ? or sex is null or sex = 'unknown')", [question.sex])
    if question.ages:
        conditions["age"] = ("list_contains(?, age)", [list(question.ages)])
    applied = [condition for name, condition in conditions.items() if name in columns]
    shown = [
        name
        for name in columns
        if name != "area" and (column in (None, name) or name in _grain(model))
    ]
    places = [n for n in ("kind", "scenario", "age", "sex", *YEAR_COLUMNS, "cohort") if n in shown]
    return _select(
        connection,
        f"select {', '.join(map(identifier, shown))} from {table} "
        f"where {' and '.join(sql for sql, _ in applied) or 'true'} "
        f"order by {', '.join(map(identifier, dict.fromkeys([*places, *shown])))}",
        [value for _, values in applied for value in values],
    )


def _agree(published: Rows, rebuilt: Rows) -> bool:
    def same(old: Any, new: Any) -> bool:
        if isinstance(old, float) and isinstance(new, float):
            return math.isclose(old, new, rel_tol=1e-9, abs_tol=1e-6)
        return bool(old == new)

    is_alike = (published.header, len(published.rows)) == (rebuilt.header, len(rebuilt.rows))
    return is_alike and all(
        all(map(same, old, new)) for old, new in zip(published.rows, rebuilt.rows, strict=True)
    )


def _files(connection: DuckDBPyConnection, area: str, kinds: Sequence[str]) -> Rows:
    return _select(
        connection,
        """
        with summed as (
            select part as area, kind, year from staging.int_counted_parts
            semi join staging.int_summed_figures using (area, kind, year)
            where area = $area
        ),
        used as (
            from raw.current_contents where area = $area
            union all
            from raw.current_contents semi join summed using (area, kind, year)
        )
        select kind, min(year) as first_year, max(year) as last_year,
            nullif(count(distinct area) filter (area <> $area), 0) as parts_summed,
            load, path, checksum[:12] as checksum
        from (select load, file, area, kind, year from used) join raw.files using (load, file)
        where list_contains($kinds, kind)
        group by kind, load, path, checksum order by all
        """,
        {"area": area, "kinds": list(kinds)},
    )


def _notes(
    connection: DuckDBPyConnection, question: Question, subjects: Sequence[str]
) -> list[Any]:
    return connection.execute(
        """
        select severity, year, message from data_notes
        where area = $area and list_contains($subjects, kind)
            and (year is null or $year in (year, year - (kind = 'population')::integer))
        order by list_position(['error', 'warning', 'info'], severity), message, year
        """,
        {"area": question.area, "year": question.year, "subjects": list(subjects)},
    ).fetchall()


def explain(db: Path, question: Question, advance: Advance) -> Explanation:
    settings = Settings.model_validate(stored_settings(db) | {"own_models": None})
    with open_read_only(db) as warehouse, tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch).resolve()
        dbt = Dbt(folder / DEFAULT_DB, settings, advance)
        models = {relation.node.name: relation for relation in dbt.stages.relations}
        mart, column = _find(models, question.indicator)
        way = _way_back(models, mart, column)
        kinds = sorted({kind for model in way for kind in model.node.config.meta.get("reads", [])})
        try:
            require_areas(warehouse, db, [question.area])
            figure = _rows_of(warehouse, mart, question, column=column, is_step=False)
            if not figure.rows:
                cause = f"{mart.name} has no such row of {question.area} for {question.year}"
                raise InputError(db, None, cause, "`lexis status --area` shows the years.")
            files = _files(warehouse, question.area, kinds)
            names = [model.name for model in way]
            subjects = {*kinds, *names, *re.findall("ageing|forecast|projection", " ".join(names))}
            notes = _notes(warehouse, question, sorted({*subjects, "areas", "select"}))
            areas = [question.area]
            if any(model in dbt.stages.joint for model in way):
                [areas] = families.with_relatives(warehouse, areas)
            shard = shards.write_shard(warehouse, folder / "shard", dbt.stages.shard_inputs, areas)
        except (duckdb.CatalogException, duckdb.BinderException):
            cause = "this release has not built it"
            raise InputError(db, None, cause, "Run `lexis build` first.") from None
        rebuilt = [model for model in way if model in dbt.stages.sharded]
        selection = ["--select", "areas", *(f"+{model.name}" for model in rebuilt), *SELECT_SHARD]
        ending = question.indicator.rpartition("_")[2]
        sex = question.sex or (ending if ending in ("female", "male") else None)
        is_of_cohort = _grain(mart) & {"cohort", *YEAR_COLUMNS} == {"cohort"}
        of_steps = replace(question, sex=sex, is_of_cohort=is_of_cohort)
        with shards.built(dbt, shard, [*selection, "--resource-type", "model"]) as connection:
            places = {model: connection if model in rebuilt else warehouse for model in way}
            again = _rows_of(places[mart], mart, question, column=column, is_step=False)
            steps = [
                Step(
                    model.name,
                    model.node.original_file_path,
                    " ".join(model.node.description.split()),
                    model.node.config.meta.get("source"),
                    _rows_of(places[model], model, of_steps, kinds) if model != mart else figure,
                )
                for model in way
            ]
    meaning = " ".join((mart.node.columns[column] if column else mart.node).description.split())
    return Explanation(mart.name, meaning, figure, _agree(figure, again), steps, files, notes)

"""The marts and the views for BI as Parquet, CSV or one workbook, with a data dictionary."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from warehouse.outputs.files import replacing
from warehouse.sources.errors import InputError
from warehouse.store.catalogue import Column, Mart, read_bi_views, read_marts, require_areas
from warehouse.store.database import identifier, literal, open_read_only, safe_to_stream
from warehouse.store.dbt_runner import Advance

SHEET_ROWS = 1_048_575  # a sheet's limit, less its header
SHEET_NAME_LENGTH = 31
DICTIONARY = Mart(
    "data_dictionary",
    None,
    [
        Column(name, "VARCHAR", None)
        for name in ("table", "column", "type", "description", "table_description")
    ],
    [],
)


def _create_dictionary(connection: DuckDBPyConnection, marts: Sequence[Mart]) -> None:
    entries = [
        (mart.title, column.name, column.type, column.description, mart.description)
        for mart in marts
        for column in mart.columns
    ]
    columns = ", ".join(f"unnest(?::varchar[]) as {identifier(c.name)}" for c in DICTIONARY.columns)
    connection.execute(
        f"create temporary table {DICTIONARY.name} as select {columns}",
        [list(column) for column in zip(*entries, strict=True)],
    )


def _as_inert_text(column: Column) -> str:
    """An apostrophe before text that a spreadsheet would run, or that starts with one itself."""
    name = identifier(column.name)
    if column.type != "VARCHAR":
        return name
    return rf"regexp_replace({name}, '^(\s*[-=+@]|[\t\r\n''])', '''\1') as {name}"


def _rows_of(mart: Mart, areas: Sequence[str], columns: str = "*") -> str:
    is_filtered = areas and mart.has_areas
    where = f" where area in ({', '.join(map(literal, areas))})" if is_filtered else ""
    table = mart.name if mart is DICTIONARY else identifier(mart.schema, mart.name)
    return f"select {columns} from {table}{where}"


def _sheet_names(table: str, taken: set[str]) -> Iterator[str]:
    for number in range(1, 10_000):
        suffix = f" ({number})" if number > 1 else ""
        name = table[: SHEET_NAME_LENGTH - len(suffix)] + suffix
        if name.lower() not in taken:
            taken.add(name.lower())
            yield name


def _write_row(sheet: Any, number: int, row: Sequence[Any]) -> None:
    for place, value in enumerate(row):
        if isinstance(value, bool):
            sheet.write_boolean(number, place, value)
        elif isinstance(value, int | float | Decimal):
            sheet.write_number(number, place, value)
        elif value is not None:
            # Never the guessing `write`: text that looks like a formula or a number stays text.
            sheet.write_string(
                number, place, value.isoformat() if isinstance(value, date) else str(value)
            )


def _write_workbook(
    connection: DuckDBPyConnection,
    marts: Sequence[Mart],
    areas: Sequence[str],
    path: Path,
    advance: Advance,
) -> None:
    import xlsxwriter

    taken: set[str] = set()
    options = {"constant_memory": True, "use_zip64": True, "nan_inf_to_errors": True}
    with path.open("wb") as file, xlsxwriter.Workbook(file, options) as workbook:
        bold = workbook.add_format({"bold": True})
        for done, mart in enumerate(marts):
            advance(f"writing {mart.name}", done, len(marts))
            [(count,)] = connection.execute(_rows_of(mart, areas, "count(*)")).fetchall()
            result = connection.execute(safe_to_stream(connection, _rows_of(mart, areas)))
            rows = (row for batch in iter(lambda: result.fetchmany(5000), []) for row in batch)  # noqa: B023
            names = _sheet_names(mart.title, taken)
            for _ in range(0, max(count, 1), SHEET_ROWS):
                sheet = workbook.add_worksheet(next(names))
                sheet.freeze_panes(1, 0)
                for place, column in enumerate(mart.columns):
                    sheet.set_column(place, place, max(len(column.name) + 2, 12))
                    sheet.write_string(0, place, column.name, bold)
                for number, row in zip(range(1, SHEET_ROWS + 1), rows, strict=False):
                    _write_row(sheet, number, row)


def export(
    db: Path,
    folder: Path,
    style: str,
    advance: Advance,
    tables: Sequence[str] = (),
    areas: Sequence[str] = (),
) -> list[Path]:
    """Write the marts, or those named, into `folder`; return the files."""
    with open_read_only(db) as connection:
        marts = read_marts(connection, db)
        # A workbook is slow enough without the same figures twice.
        if tables or style != "xlsx":
            marts += read_bi_views(connection)
        require_areas(connection, db, list(areas))
        if unknown := sorted(set(tables) - {mart.title for mart in marts}):
            cause = f"it has no table {', '.join(unknown)}"
            raise InputError(db, None, cause, '`lexis query "show tables"` lists them.')
        marts = [mart for mart in marts if not tables or mart.title in tables]
        _create_dictionary(connection, marts)
        if style == "xlsx":
            with replacing(folder / "lexis.xlsx", db) as draft:
                _write_workbook(connection, [DICTIONARY, *marts], areas, draft, advance)
            return [folder / "lexis.xlsx"]
        files = []
        for done, mart in enumerate([DICTIONARY, *marts]):
            advance(f"writing {mart.name}", done, len(marts))
            own_style = "csv" if mart is DICTIONARY else style
            columns = ", ".join(map(_as_inert_text, mart.columns)) if own_style == "csv" else "*"
            files.append(folder / mart.schema.removeprefix("main") / f"{mart.name}.{own_style}")
            with replacing(files[-1], db) as draft:
                rows = _rows_of(mart, areas, columns)
                connection.execute(f"copy ({rows}) to {literal(draft)} (format {own_style})")
        return files

"""Commands that print what a warehouse holds."""

import sys
from typing import Annotated

import typer

from warehouse import terminal
from warehouse.cli.options import DB, Areas, Db, QueryFormat, Sex, Unused, UnusedList


def query(
    sql: Annotated[str, typer.Argument(metavar="SQL", help="A query, or - for standard input.")],
    db: Db = DB,
    style: Annotated[QueryFormat, typer.Option("--format")] = QueryFormat.table,
    config: Unused = None,
    assignments: UnusedList = None,
) -> None:
    """Run a read-only query."""
    from warehouse.store.querying import run_query

    with run_query(db, sys.stdin.read() if sql == "-" else sql) as result:
        terminal.print_result(result, style)


def status(
    db: Db = DB,
    areas: Areas = None,
    all_loads: Annotated[bool, typer.Option("--loads", help="List every load.")] = False,
    config: Unused = None,
    assignments: UnusedList = None,
) -> None:
    """Show what is loaded, what was derived and what is doubtful; in detail with --area."""
    terminal.print_status(db, areas or [], all_loads)


def explain(
    area: Annotated[str, typer.Argument(metavar="AREA")],
    year: Annotated[int, typer.Argument(metavar="YEAR", help="Or a span's first, or a cohort.")],
    indicator: Annotated[str, typer.Argument(metavar="INDICATOR", help="COLUMN or MART.COLUMN.")],
    db: Db = DB,
    sex: Annotated[Sex | None, typer.Option(help="Only this sex's rows.")] = None,
    ages: Annotated[list[int] | None, typer.Option("--age", help="Only this. Repeatable.")] = None,
    rows: Annotated[int, typer.Option(min=0, help="Rows shown of each step; 0 for all.")] = 6,
    config: Unused = None,
    assignments: UnusedList = None,
) -> None:
    """Show the way from a figure back to its files: each step's method, source and rows."""
    from warehouse.store import explaining

    question = explaining.Question(area, year, indicator, sex and sex.value, ages or [])
    with terminal.progress() as progress:
        explanation = explaining.explain(db, question, progress.advance)
    terminal.print_explanation(question, explanation, rows)

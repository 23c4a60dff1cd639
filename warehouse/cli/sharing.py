"""Commands that write a warehouse's results for others."""

from pathlib import Path
from typing import Annotated

import typer

from warehouse import terminal
from warehouse.cli.options import (
    DB,
    Areas,
    Assignments,
    Config,
    Db,
    ExportFormat,
    Unused,
    UnusedList,
    read_settings,
)


def report(
    db: Db = DB,
    out: Annotated[Path, typer.Option(metavar="FILE")] = Path("lexis-report.html"),
    areas: Areas = None,
    geojson: Annotated[
        Path | None, typer.Option("--map", metavar="FILE", help="The areas' outlines, as GeoJSON.")
    ] = None,
    config: Unused = None,
    assignments: UnusedList = None,
) -> None:
    """Write one HTML file of charts that works offline."""
    from warehouse.outputs.report import write_report

    count = write_report(db, out, areas or [], geojson, terminal.tell)
    terminal.tell(f"Wrote {out}, with {count:,} area{'s' * (count > 1)}.")


def yearbook(
    year: Annotated[int, typer.Option("--year", metavar="YEAR")],
    db: Db = DB,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Else lexis-yearbook-YEAR.xlsx.")
    ] = None,
    areas: Areas = None,
    suppress: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="Hide counts under N, and what gives them away."),
    ] = None,
    config: Unused = None,
    assignments: UnusedList = None,
) -> None:
    """Write a year's tables as one workbook, laid out for print."""
    from warehouse.outputs.yearbook import write_yearbook

    out = out or Path(f"lexis-yearbook-{year}.xlsx")
    count = write_yearbook(db, out, year, areas or [], suppress)
    terminal.tell(f"Wrote {out}, with {count} table{'s' * (count != 1)}.")


def export(
    folder: Annotated[Path, typer.Argument(metavar="DIR")],
    db: Db = DB,
    style: Annotated[ExportFormat, typer.Option("--format")] = ExportFormat.parquet,
    tables: Annotated[
        list[str] | None, typer.Option("--table", metavar="NAME", help="Only this. Repeatable.")
    ] = None,
    areas: Areas = None,
    config: Unused = None,
    assignments: UnusedList = None,
) -> None:
    """Write the marts as files, with a data dictionary."""
    from warehouse.outputs import export

    with terminal.progress() as progress:
        files = export.export(db, folder, style, progress.advance, tables or [], areas or [])
    print(*files, sep="\n")


def publish(
    url: Annotated[
        str, typer.Argument(envvar="LEXIS_PUBLISH_URL", help="postgresql://USER@HOST/DATABASE")
    ],
    db: Db = DB,
    schema: Annotated[str, typer.Option(metavar="NAME")] = "lexis",
    config: Unused = None,
    assignments: UnusedList = None,
) -> None:
    """Copy the marts to PostgreSQL, in one transaction."""
    from warehouse.outputs import postgres

    with terminal.progress() as progress:
        tables, rows = postgres.publish(db, url, schema, progress)
    terminal.tell(f"Published {tables} tables, with {rows:,} rows, to schema {schema}.")


def dashboard(
    db: Db = DB,
    out: Annotated[Path, typer.Option(metavar="FILE")] = Path("lexis-dashboard.zip"),
    postgres: Annotated[
        str | None, typer.Option(metavar="URL", help="Read what `publish` put here, not the file.")
    ] = None,
    schema: Annotated[str, typer.Option(metavar="NAME", help="As given to `publish`.")] = "lexis",
    config: Unused = None,
    assignments: UnusedList = None,
) -> None:
    """Write a dashboard for Apache Superset to import."""
    from warehouse.outputs.dashboard import write_dashboard

    write_dashboard(db, out, postgres, schema)
    terminal.tell(f"Wrote {out}. In Superset, choose Dashboards, then Import.")


def docs(
    db: Db = DB,
    out: Annotated[Path, typer.Option(metavar="DIR")] = Path("lexis-docs"),
    config: Config = None,
    assignments: Assignments = None,
) -> None:
    """Write dbt's documentation site, with the lineage of every table."""
    from warehouse.store.lineage import write_site
    from warehouse.store.status import stored_settings

    settings = read_settings(config, assignments, db, stored_settings(db))
    with terminal.progress() as progress:
        print(write_site(db, out, settings, progress.advance))

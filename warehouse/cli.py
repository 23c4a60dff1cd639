"""The `lexis` command. Each command imports what it needs, so that the others start at once."""

import gc
import os
import sys
from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from warehouse import terminal
from warehouse.sources.errors import FetchError, InputError
from warehouse.store.errors import BuildError

if TYPE_CHECKING:
    from warehouse.settings import Settings

app = typer.Typer(
    help="From an office's tables to life tables, ageing, projections and forecasts in DuckDB.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
fetch = typer.Typer(help="Download published tables.", no_args_is_help=True, rich_markup_mode=None)
app.add_typer(fetch, name="fetch")

DB = Path("lexis.duckdb")
Db = Annotated[Path, typer.Option("--db", envvar="LEXIS_DB", metavar="FILE", help="The warehouse.")]
Config = Annotated[
    Path | None,
    typer.Option("--config", metavar="FILE", help="Settings; else lexis.yml, here or by the --db."),
]
Assignments = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="One setting; the value is YAML. Repeatable."),
]
Area = Annotated[
    str | None, typer.Option("--area", metavar="CODE", help="The area, where a file does not say.")
]
Areas = Annotated[
    list[str] | None, typer.Option("--area", metavar="CODE", help="Only this area. Repeatable.")
]
Kind = Annotated[
    str | None, typer.Option("--kind", metavar="KIND", help="The kind, where a file does not say.")
]
Paths = Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files or folders.")]
Reread = Annotated[
    bool,
    typer.Option(
        "--reread", help="Read loaded files anew, and load a withdrawn one that is named."
    ),
]


# A script can give every command the same flags, those that it has no use for too.
Unused = Annotated[str | None, typer.Option("--config", hidden=True)]
UnusedList = Annotated[list[str] | None, typer.Option("--set", hidden=True)]


class ExportFormat(StrEnum):
    parquet = "parquet"
    csv = "csv"
    xlsx = "xlsx"


class Sex(StrEnum):
    female = "female"
    male = "male"
    total = "total"


class QueryFormat(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


def _settings(
    config: Path | None,
    assignments: Sequence[str] | None,
    db: Path | None = None,
    fallback: dict[str, Any] | None = None,
) -> "Settings":
    from warehouse.settings import load_settings, parse_assignments

    return load_settings(config, parse_assignments(assignments or []), fallback, db)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        print(version("lexis-warehouse"))
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the release.")
    ] = False,
) -> None:
    pass


@app.command()
def demo(
    db: Db = DB,
    full: Annotated[
        bool, typer.Option("--full", help="Add a synthetic country, to fill every table.")
    ] = False,
    config: Config = None,
    assignments: Assignments = None,
) -> None:
    """Build the bundled sample: Denmark, and Bulgaria's ageing of 1992 to 2002."""
    from warehouse import sample
    from warehouse.store import building
    from warehouse.store.querying import run_query
    from warehouse.store.status import loads_by_origin

    if db.exists() and loads_by_origin(db, sample.FOLDER)[1]:
        cause = "holds figures of your own, which the sample could replace"
        raise InputError(db, None, cause, "Run `lexis demo --db demo.duckdb`.")
    settings = _settings(config, assignments, fallback=sample.settings())
    with terminal.progress() as progress, sample.deliveries(full) as (*earlier, last):
        for files in earlier:
            building.load(db, building.Delivery(files), settings, progress)
        building.build(db, building.Delivery(last, reread=True), settings, progress)
    for title, sql in sample.FINDINGS + sample.SYNTHETIC_FINDINGS * full:
        print(f"\n{title}")
        with run_query(db, sql) as result:
            terminal.print_result(result, QueryFormat.table)
    print(sample.WHAT_NEXT.format(db="" if db == DB else f" --db {db}"))


@app.command()
def build(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[PATH]...", help="Files or folders; none rebuilds what is loaded."),
    ] = None,
    db: Db = DB,
    config: Config = None,
    assignments: Assignments = None,
    area: Area = None,
    kind: Kind = None,
    select: Annotated[
        list[str] | None,
        typer.Option(metavar="SELECTOR", help="Only these dbt models, with all that they read."),
    ] = None,
    full_refresh: Annotated[
        bool, typer.Option("--full-refresh", help="Compute unchanged areas too.")
    ] = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Refuse the build if the new figures have errors.")
    ] = False,
    reread: Reread = False,
) -> None:
    """Load files, run the models and their tests, and publish the result."""
    from warehouse.store import building

    settings = _settings(config, assignments, db)
    delivery = building.Delivery(paths or [], area, kind, reread)
    with terminal.progress() as progress:
        changes = building.build(
            db,
            delivery,
            settings,
            progress,
            select=select or [],
            full_refresh=full_refresh,
            strict=strict,
        )
    terminal.tell_built(db, changes)


@app.command()
def load(
    paths: Paths,
    db: Db = DB,
    config: Config = None,
    assignments: Assignments = None,
    area: Area = None,
    kind: Kind = None,
    reread: Reread = False,
) -> None:
    """Load files, and build nothing."""
    from warehouse.store import building

    settings = _settings(config, assignments, db)
    with terminal.progress() as progress:
        building.load(db, building.Delivery(paths, area, kind, reread), settings, progress)
    terminal.tell_of_sample(db)


@app.command()
def read(
    paths: Paths,
    db: Annotated[Path | None, typer.Option("--db", hidden=True)] = None,
    config: Config = None,
    assignments: Assignments = None,
    area: Area = None,
    kind: Kind = None,
    explain: Annotated[
        bool, typer.Option("--explain", help="Print the plan and its evidence, as a lexis.yml.")
    ] = False,
    ask: Annotated[
        bool, typer.Option("--ask", help="Ask what is open, and add the entry to lexis.yml.")
    ] = False,
) -> None:
    """Print files as tidy CSV, to check what was understood. Touches no database."""
    from warehouse.sources.combining import combine
    from warehouse.sources.printing import write_tidy
    from warehouse.store.building import Progress, read_paths

    is_new = ask and config is not None and not config.exists()
    settings = _settings(None if is_new else config, assignments, db)
    if ask or explain:
        from warehouse import dialogue

        target = config or settings.file or Path("lexis.yml")
        dialogue.settle(paths, settings, area, kind, target if ask else None)
        return
    readings = combine(read_paths(paths, settings, Progress(), area, kind))
    for reading in readings:
        terminal.tell_notes(reading)
    write_tidy(readings, sys.stdout.buffer)


@app.command()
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


@app.command()
def status(
    db: Db = DB,
    areas: Areas = None,
    all_loads: Annotated[bool, typer.Option("--loads", help="List every load.")] = False,
    config: Unused = None,
    assignments: UnusedList = None,
) -> None:
    """Show what is loaded, what was derived and what is doubtful; in detail with --area."""
    terminal.print_status(db, areas or [], all_loads)


@app.command()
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


@app.command()
def withdraw(
    loads: Annotated[
        list[int], typer.Argument(metavar="LOAD...", help="Its number in `lexis status`.")
    ],
    db: Db = DB,
    files: Annotated[
        list[str] | None, typer.Option("--file", metavar="NAME", help="Only this. Repeatable.")
    ] = None,
    config: Config = None,
    assignments: Assignments = None,
) -> None:
    """Take a load back, or some of its files, keeping the rows, and rebuild."""
    from warehouse.store import building
    from warehouse.store.status import stored_settings

    settings = _settings(config, assignments, db, stored_settings(db))
    with terminal.progress() as progress:
        changes = building.build(
            db, building.Delivery(), settings, progress, withdraw=loads, withdrawn_files=files or []
        )
    what = f"{', '.join(files)} of " if files else ""
    terminal.tell(
        f"Withdrew {what}load {', '.join(map(str, loads))}. "
        "The same bytes load again only with `lexis build FILE --reread`."
    )
    terminal.tell_built(db, changes)


@app.command()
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


@app.command()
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


@app.command()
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


@app.command()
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


@app.command()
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


@app.command()
def docs(
    db: Db = DB,
    out: Annotated[Path, typer.Option(metavar="DIR")] = Path("lexis-docs"),
    config: Config = None,
    assignments: Assignments = None,
) -> None:
    """Write dbt's documentation site, with the lineage of every table."""
    from warehouse.store.lineage import write_site
    from warehouse.store.status import stored_settings

    settings = _settings(config, assignments, db, stored_settings(db))
    with terminal.progress() as progress:
        print(write_site(db, out, settings, progress.advance))


@fetch.command()
def eurostat(
    areas: Annotated[list[str], typer.Argument(metavar="AREA...", help="Codes, such as BG EL.")],
    out: Annotated[Path, typer.Option(metavar="DIR")] = Path("eurostat"),
    db: Annotated[str | None, typer.Option("--db", hidden=True)] = None,
    config: Config = None,
    assignments: Assignments = None,
) -> None:
    """Download the tables that a build needs from Eurostat."""
    from warehouse.sources.eurostat_api import fetch_eurostat

    print(*fetch_eurostat(areas, out, _settings(config, assignments), terminal.tell), sep="\n")


def main() -> None:
    # dbt makes millions of small objects; the default threshold spends seconds sweeping them.
    gc.set_threshold(100_000, 20, 100)
    # The fits' matrices are small, so further threads of the linear algebra would only spin.
    for pool in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(pool, "1")
    try:
        app(prog_name="lexis")
    except InputError as refusal:
        terminal.tell(f"Refused: {refusal}")
        sys.exit(2)
    except (BuildError, FetchError, OSError) as failure:
        terminal.tell(str(failure))
        sys.exit(1)

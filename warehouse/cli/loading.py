"""Commands that bring files in, or take them back."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from warehouse import terminal
from warehouse.cli.options import (
    DB,
    Area,
    Assignments,
    Config,
    Db,
    Kind,
    Paths,
    QueryFormat,
    Reread,
    read_settings,
)
from warehouse.sources.errors import InputError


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
    settings = read_settings(config, assignments, fallback=sample.settings(full))
    with terminal.progress() as progress, sample.deliveries(full) as (*earlier, last):
        for files in earlier:
            building.load(db, building.Delivery(files), settings, progress)
        building.build(db, building.Delivery(last, reread=True), settings, progress)
    for title, sql in sample.FINDINGS + sample.SYNTHETIC_FINDINGS * full:
        print(f"\n{title}")
        with run_query(db, sql) as result:
            terminal.print_result(result, QueryFormat.table)
    print(sample.WHAT_NEXT.format(db="" if db == DB else f" --db {db}"))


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

    settings = read_settings(config, assignments, db)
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

    settings = read_settings(config, assignments, db)
    with terminal.progress() as progress:
        building.load(db, building.Delivery(paths, area, kind, reread), settings, progress)
    terminal.tell_of_sample(db)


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
    settings = read_settings(None if is_new else config, assignments, db)
    if ask or explain:
        from warehouse import dialogue

        target = config or settings.file or Path("lexis.yml")
        dialogue.settle(paths, settings, area, kind, target if ask else None)
        return
    readings = combine(read_paths(paths, settings, Progress(), area, kind))
    for reading in readings:
        terminal.tell_notes(reading)
    write_tidy(readings, sys.stdout.buffer)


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

    settings = read_settings(config, assignments, db, stored_settings(db))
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


def eurostat(
    areas: Annotated[list[str], typer.Argument(metavar="AREA...", help="Codes, such as BG EL.")],
    out: Annotated[Path, typer.Option(metavar="DIR")] = Path("eurostat"),
    db: Annotated[str | None, typer.Option("--db", hidden=True)] = None,
    config: Config = None,
    assignments: Assignments = None,
) -> None:
    """Download the tables that a build needs from Eurostat."""
    from warehouse.sources.eurostat_api import fetch_eurostat

    print(*fetch_eurostat(areas, out, read_settings(config, assignments), terminal.tell), sep="\n")

"""How the commands print: results to standard output, progress to standard error."""

import csv
import json
import math
import sys
import textwrap
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

    from warehouse.sources.tidy import Reading
    from warehouse.store.building import Progress
    from warehouse.store.status import Status

QUIET_SECONDS = 5
LESSER_NOTES = 15


def tell(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def tell_notes(reading: "Reading") -> None:
    """Every warning, last so that it is seen, after the first few of the lesser notes."""
    name = Path(reading.file).name
    lesser = [note for note in reading.notes if note.severity == "info"]
    if len(lesser) > LESSER_NOTES:
        tell(f"info: {name}: {LESSER_NOTES} of {len(lesser)} notes follow; a build keeps them all.")
    for note in lesser[:LESSER_NOTES] + [note for note in reading.notes if note.severity != "info"]:
        where = "".join(f"{part}: " for part in (note.area, note.year) if part)
        tell(f"{note.severity}: {name}: {where}{note.message}")


def tell_of_sample(db: Path) -> None:
    from warehouse import sample
    from warehouse.store.status import loads_by_origin

    of_sample, others = loads_by_origin(db, sample.FOLDER)
    if of_sample and others:
        tell(
            f"Warning: {db.name} also holds the demo's sample, which mixes with any figures of "
            f"yours for DK and BG. `lexis withdraw {of_sample[-1]}` takes it out."
        )


def tell_built(db: Path) -> None:
    from warehouse.store.database import open_read_only

    tell_of_sample(db)
    with open_read_only(db) as connection:
        [(areas, warnings)] = connection.execute(
            "select (select count(*) from areas), count(distinct (area, message)) "
            "from data_notes where severity = 'warning'"
        ).fetchall()
        errors = connection.execute(
            "select distinct area, message from data_notes where severity = 'error' order by all"
        ).fetchall()
    for area, message in errors[:10]:
        tell(f"Error in the figures of {area}: {message}")
    tell(
        f"Built {db}. Areas: {areas:,}. Notes: {len(errors):,} errors and {warnings:,} warnings; "
        "`lexis status` shows them."
    )


@contextmanager
def progress() -> Iterator["Progress"]:
    """A bar on a terminal; in a scheduler's log, a line every few seconds."""
    from warehouse.store.building import Progress

    if sys.stderr.isatty():
        from rich import progress as bars
        from rich.console import Console

        step_column = bars.TextColumn("{task.description}", markup=False)
        columns = (bars.SpinnerColumn(), bars.BarColumn(), bars.TimeElapsedColumn(), step_column)
        console = Console(stderr=True)
        with bars.Progress(*columns, console=console, transient=True) as bar:
            task = bar.add_task("starting")
            yield Progress(
                tell,
                lambda step, done, total: bar.update(
                    task, description=step, completed=done, total=total + 1
                ),
            )
        return

    last_line = time.monotonic()

    def advance(step: str, done: int, total: int) -> None:
        nonlocal last_line
        if time.monotonic() - last_line > QUIET_SECONDS:
            last_line = time.monotonic()
            tell(f"[{done}/{total}] {step}")

    yield Progress(tell, advance)


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.{2 if abs(value) >= 1e5 else 6}f}".rstrip("0").rstrip(".") or "0"
    return "NULL" if value is None else str(value)


def print_table(header: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    """Aligned columns that are never cut, whatever the terminal's width."""
    cells = [[_cell(value) for value in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(header, *cells, strict=True)]
    is_number = [
        any(isinstance(row[i], int | float | Decimal) for row in rows) for i in range(len(header))
    ]
    for line in (header, ["-" * width for width in widths], *cells):
        padded = (
            text.rjust(width) if right else text.ljust(width)
            for text, width, right in zip(line, widths, is_number, strict=True)
        )
        print("  ".join(padded).rstrip())


def _json_value(value: Any) -> Any:
    if isinstance(value, Decimal):
        return float(value)
    return None if isinstance(value, float) and not math.isfinite(value) else value


def print_result(result: "DuckDBPyConnection", style: str) -> None:
    header = [column[0] for column in result.description or []]
    if style == "table":
        print_table(header, result.fetchall())
        return
    rows = (row for batch in iter(lambda: result.fetchmany(10_000), []) for row in batch)
    if style == "csv":
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(header)
        writer.writerows(rows)
        return
    print("[", end="")
    for number, row in enumerate(rows):
        record = dict(zip(header, map(_json_value, row), strict=True))
        print(
            "," * bool(number),
            json.dumps(record, ensure_ascii=False, default=str),
            sep="\n",
            end="",
        )
    print("\n]")


def print_status(status: "Status") -> None:
    from warehouse.store.building import listed

    print_table(
        ["load", "loaded (UTC)", "state", "figures", "files"],
        [
            (load, loaded, "withdrawn" if withdrawn else "active", figures, listed(files, 4))
            for load, loaded, withdrawn, files, figures in status.loads
        ],
    )
    if status.outdated:
        print(f"\n`lexis build` has not run on what is loaded now for {listed(status.outdated)}.")
    for area, held in status.areas.items():
        print(f"\n{area}" + (f" ({held.name})" if held.name not in (None, area) else ""))
        for kind, years, file, load in held.inputs:
            print(f"  loaded   {kind} {years}".rstrip() + f", from {file} (load {load})")
        for result, years in held.results:
            print(f"  derived  {result} {years}")
        for severity, years, message in held.notes:
            text = f"{years}: {message}" if years else message
            print(f"  {severity:<8} " + "\n           ".join(textwrap.wrap(text, 110)))

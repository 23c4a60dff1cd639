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
    from warehouse.store.explaining import Explanation, Question, Rows
    from warehouse.store.status import Status

QUIET_SECONDS = 5
LESSER_NOTES = 15
LATEST_LOADS = 5
DETAIL_LINES = 30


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


def tell_built(db: Path, changes: Sequence[str]) -> None:
    from warehouse.store.database import open_read_only

    tell_of_sample(db)
    with open_read_only(db) as connection:
        [(areas, errors, warnings)] = connection.execute(
            """
            select (select count(*) from build.areas where area in (
                    select area from raw.current_contents union select area from areas
                ) and area not in (select area from data_notes where code = 'area_left_out')),
                count(distinct (area, message)) filter (severity = 'error'),
                count(distinct (area, message)) filter (severity = 'warning')
            from data_notes
            """
        ).fetchall()
    for line in changes:
        tell(line)
    tell(
        f"Built {db}. Areas: {areas:,}. Notes: {errors:,} errors and {warnings:,} warnings; "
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


def _print_loads(status: "Status", most: int) -> None:
    from warehouse.store.progress import listed

    print_table(
        ["load", "loaded (UTC)", "state", "figures", "files"],
        [
            (load, loaded, "withdrawn" if withdrawn else "active", figures, listed(files, 3))
            for load, loaded, withdrawn, files, figures in status.loads[-most:]
        ],
    )
    if len(status.loads) > most:
        print(f"`lexis status --loads` lists all {len(status.loads):,}.")
    if status.outdated:
        areas = listed(status.outdated, 6)
        print(f"This release's `lexis build` has not run on what is loaded now for {areas}.")


def _detail(status: "Status") -> Iterator[str]:
    for area, held in status.areas.items():
        yield ""
        yield area + (f" ({held.name})" if held.name not in (None, area) else "")
        for kind, years, file, load in held.inputs:
            yield f"  loaded   {kind} {years}".rstrip() + f", from {file} (load {load})"
        for result, years in held.results:
            yield f"  derived  {result} {years}"
        for severity, code, years, message in held.notes:
            text = f"{years}: {message}" if years else message
            first = f"  {severity:<8} "
            yield from textwrap.wrap(
                f"{text} [{code}]", 120, initial_indent=first, subsequent_indent=" " * len(first)
            )


def print_status(db: Path, areas: Sequence[str], all_loads: bool) -> None:
    """One screen, unless the detail of some areas is asked for."""
    from warehouse.store.progress import listed
    from warehouse.store.status import read_overview, read_status

    status = read_status(db, areas)
    _print_loads(status, len(status.loads) if all_loads else LATEST_LOADS)
    if areas or all_loads:
        print(*_detail(status), sep="\n")
        return
    overview = read_overview(db)
    if len(overview.areas) <= 3:
        detail = list(_detail(read_status(db, overview.areas)))
        if len(detail) <= DETAIL_LINES:
            print(*detail, sep="\n")
            return
    print(f"\nAreas: {len(overview.areas):,} ({listed(overview.areas, 6)})")
    for heading, rows in (("Loaded", overview.inputs), ("Derived", overview.results)):
        parts = [
            f"{what} {textwrap.shorten(years, 30, placeholder=' ...')}".strip().replace(" ", "\0")
            + f"\0({count:,})" * (count < len(overview.areas))
            for what, years, count in rows
        ]
        text = f"{heading}: {'; '.join(parts) or 'nothing'}."
        lines = textwrap.fill(text, 110, subsequent_indent="  ", break_on_hyphens=False)
        print(lines.replace("\0", " "))
    print("A number in brackets counts the areas, where not all have it.")
    if overview.notes:
        print("\nErrors and warnings:", *overview.notes, sep="\n")
    print("\n`lexis status --area CODE` gives an area's files, results and notes.")


def _print_some(table: "Rows", most: int) -> None:
    print_table(table.header, table.rows[: most or None])
    if most and len(table.rows) > most:
        print(f"({len(table.rows) - most:,} more: choose with --age and --sex, or give --rows 0)")


def print_explanation(question: "Question", explanation: "Explanation", most: int) -> None:
    print(f"{question.indicator} of {question.area} in {question.year}, from {explanation.mart}")
    print(textwrap.fill(explanation.meaning, 110))
    if not explanation.is_reproduced:
        print("Warning: the files and code of today give another figure. Run `lexis build`.")
    passed_by = [step.model for step in explanation.steps if not step.rows.rows]
    for number, step in enumerate((step for step in explanation.steps if step.rows.rows), 1):
        print(f"\n{number}. {step.model} ({step.path})\n{textwrap.fill(step.method, 110)}")
        print(f"Source: {step.source}\n" if step.source else "")
        _print_some(step.rows, most)
    if passed_by:
        print("\n" + textwrap.fill(f"No such rows in: {', '.join(passed_by)}.", 110))
    print("\nFiles")
    _print_some(explanation.files, 0)
    print("\nNotes" if explanation.notes else "\nNo notes bear on it.")
    for severity, year, message in explanation.notes:
        text = f"{severity}: {year}: {message}" if year else f"{severity}: {message}"
        print(textwrap.fill(text, 110, subsequent_indent="  "))

"""The flags that commands share."""

from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from warehouse.settings import Settings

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


def read_settings(
    config: Path | None,
    assignments: Sequence[str] | None,
    db: Path | None = None,
    fallback: dict[str, Any] | None = None,
) -> "Settings":
    from warehouse.settings import load_settings, parse_assignments

    return load_settings(config, parse_assignments(assignments or []), fallback, db)

"""The `lexis` command. Each command imports what it needs, so that the others start at once."""

import gc
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from warehouse import terminal
from warehouse.cli import inspecting, loading, sharing
from warehouse.sources.errors import FetchError, InputError
from warehouse.store.errors import BuildError
from warehouse.store.tuning import tune_process

app = typer.Typer(
    help="From an office's tables to life tables, ageing, projections and forecasts in DuckDB.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
fetch = typer.Typer(help="Download published tables.", no_args_is_help=True, rich_markup_mode=None)
app.add_typer(fetch, name="fetch")

for command in (
    loading.demo,
    loading.build,
    loading.load,
    loading.read,
    inspecting.query,
    inspecting.status,
    inspecting.explain,
    loading.withdraw,
    sharing.report,
    sharing.yearbook,
    sharing.export,
    sharing.publish,
    sharing.dashboard,
    sharing.docs,
):
    app.command()(command)
fetch.command()(loading.eurostat)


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


def run(arguments: Sequence[str] | None = None) -> None:
    """By default the process's own arguments. It ends by raising SystemExit with the status."""
    try:
        app(arguments, prog_name="lexis")
    except InputError as refusal:
        terminal.tell(f"Refused: {refusal}")
        sys.exit(2)
    except (BuildError, FetchError, OSError) as failure:
        terminal.tell(str(failure))
        sys.exit(1)


def main() -> None:
    tune_process()
    try:
        run()
    finally:
        # Python would sweep all of dbt's objects once more on its way out.
        gc.freeze()

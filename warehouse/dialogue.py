"""The terminal's side of `lexis read --ask` and `--explain`."""

import sys
from pathlib import Path

from rich.console import Console
from rich.table import Table
from rich.text import Text

from warehouse.sources.asking import Dialogue, explained, interview, save_entry
from warehouse.sources.context import Question
from warehouse.sources.errors import InputError
from warehouse.sources.explaining import one_line
from warehouse.sources.options import SourceSettings
from warehouse.sources.plan import Corner
from warehouse.sources.reading import find_files

_COLOURS = {
    "area": "green", "name": "green", "parent": "green", "residence": "green", "year": "blue",
    "date": "blue", "month": "blue", "week": "blue", "quarter": "blue", "sex": "magenta",
    "age": "cyan", "figures": "bold", "ignore": "dim", "title": "dim", "open": "bold red",
}  # fmt: skip


def settle(
    paths: list[Path],
    settings: SourceSettings,
    area: str | None,
    kind: str | None,
    config: Path | None,
) -> None:
    """Ask, and add each entry to `config`. With none, print the entries."""
    files = find_files(paths)
    if config is None:
        sys.stdout.buffer.write(explained(files, settings, area, kind).encode())
        return
    for file in files:
        dialogue = _in_terminal(file)
        for key, entry in interview(file, settings, area, kind, dialogue):
            save_entry(config, key, entry)
            dialogue.tell(f"{config} now has the entry for {key}.")


def _in_terminal(file: object) -> Dialogue:
    console = Console(stderr=True, highlight=False)

    def show(corner: Corner) -> None:
        table = Table(show_header=False, box=None, pad_edge=False)
        for row in corner:
            table.add_row(
                *(Text(one_line(x)[:24], _COLOURS.get(role, "yellow")) for x, role in row)
            )
        roles = dict.fromkeys(role for row in corner for text, role in row if text)
        legend = [Text(role, _COLOURS.get(role, "yellow")) for role in roles]
        console.print(table, Text("  ").join([Text("Colours:"), *legend]), "")

    def ask(question: Question) -> str:
        where = f"{question.place}: " if question.place else ""
        console.print(Text(f"{where}{question.cause}"), soft_wrap=True)
        choices = f" ({', '.join(question.choices)})" if question.choices else ""
        while True:
            console.print(Text(f"{question.question}{choices} "), end="", soft_wrap=True)
            line = sys.stdin.readline()
            if not line:
                raise InputError(file, None, "a question was not answered.", "Nothing was saved.")
            if line.strip():
                return line.strip()

    return Dialogue(show, ask, lambda text: console.print(Text(text), soft_wrap=True))

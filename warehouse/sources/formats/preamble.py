"""The rows around a table: titles, footnotes, and labels for all of it, as `Sex | Females`."""

import re
from collections.abc import Iterable

from warehouse.sources.cells import Dimension
from warehouse.sources.context import Context
from warehouse.sources.formats.grid import Grid
from warehouse.sources.meaning.roles import content_role, heading_role

_MOST_FOOTNOTES = 20
# Their dates and years are those of the download, not of the figures.
_ABOUT_THE_FILE = re.compile(
    r"(?i)\W*(last updat|updated|extracted|data extracted|source|export|download|generated|created"
    r"|printed|published|release|retrieved|accessed|as of|stand:|copyright|©|fuente|източник)"
)


def read_preamble(
    grid: Grid, rows: Iterable[int], size: int, context: Context
) -> tuple[list[str], list[Dimension]]:
    titles, constants = [], []
    for row in rows:
        texts = list(filter(None, grid.row(row)))
        if not texts or _ABOUT_THE_FILE.match(texts[0]):
            continue
        pair = texts if len(texts) > 1 else [part.strip() for part in texts[0].split(":", 1)]
        role = heading_role(pair[0], context) if len(pair) > 1 and pair[1] else None
        if role in ("year", "date") and content_role(pair[1:2], context.vocabulary) != "year":
            role = None
        if role and role not in ("ignore", "name", "source", "flag"):
            constants.append(Dimension.constant(pair[0], re.sub(r"^\[\w+\] ", "", pair[1]), size))
        else:
            titles.append(
                re.split(r"(?i)\b(?:last updated?|extracted|exported)\b", " ".join(texts))[0]
            )
    return titles, constants


def read_footnotes(grid: Grid, rows: range) -> list[str]:
    texts = [" ".join(filter(None, grid.row(row))) for row in rows[:_MOST_FOOTNOTES]]
    return [text for text in texts if not _ABOUT_THE_FILE.match(text)]

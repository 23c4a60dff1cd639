"""A family, a top area with all below it, is built together: its projections depend on each other.

A small one shares a shard. A large one is cut into pieces, whose builds pause while the models
tagged `whole_families` run once on the rows of all the pieces.
"""

import shutil
from collections import defaultdict
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection

from warehouse.store import codes, shards
from warehouse.store.shards import INPUTS, RESULTS, Table


def with_relatives(connection: DuckDBPyConnection, areas: Sequence[str]) -> list[list[str]]:
    """The families of these areas, in their order. An area without relatives is a family of one."""
    # All who name a parent, as whether one counts as a part may change with its siblings.
    parents = dict(connection.execute("select area, parent from staging.stg_areas").fetchall())

    def top(area: str) -> str:
        line = [area]
        while (parent := parents.get(line[-1])) is not None and parent not in line:
            line.append(parent)
        return line[-1] if parent is None else min(line[line.index(parent) :])

    members = defaultdict(list)
    for area in sorted({*parents, *areas}):
        members[top(area)].append(area)
    return [members[first] for first in dict.fromkeys(map(top, areas))]


def cut(
    families: Sequence[list[str]], years: dict[str, int], megabytes: float, at_once: int
) -> tuple[list[list[str]], list[list[str]]]:
    """Shards of whole families, and the pieces of those that are too large for one."""
    largest = max(megabytes / shards.MEGABYTES_PER_YEAR / 2, shards.FEWEST_YEARS)
    members, sizes = {}, {}
    loose: dict[str, int] = {}
    for family in families:
        size = sum(years[area] for area in family)
        if size > largest and len(family) > 1:
            loose |= {area: years[area] for area in family}
        else:
            members[family[0]], sizes[family[0]] = family, size
    whole = [
        [area for first in shard for area in members[first]]
        for shard in shards.cut(sizes, megabytes, at_once)
    ]
    return whole, shards.cut(loose, megabytes, at_once)


def hand_on(folder: Path, tables: Sequence[Table]) -> None:
    """Make these results of a piece's first build inputs of its second, and drop the others."""
    for table in tables:
        shards.file_of(folder / RESULTS, table).replace(shards.file_of(folder / INPUTS, table))
    # A process or a cluster makes its own folders here, and would find those of the first build.
    for left in [path for path in folder.iterdir() if path.name != INPUTS]:
        if left.is_dir():
            shutil.rmtree(left)
        else:
            left.unlink()


def gather(pieces: Sequence[Path], table: Table, folder: Path) -> None:
    """Put the pieces' rows of one input among the inputs of `folder`."""
    with ExitStack() as stack:
        files = (stack.enter_context(shards.file_of(p / INPUTS, table).open("rb")) for p in pieces)
        readers = [pa.ipc.open_stream(file) for file in files]
        schema = codes.as_texts(readers[0].schema)
        writer = stack.enter_context(shards.writing(folder / INPUTS, table, schema))
        for reader in readers if "area" in schema.names else readers[:1]:
            for batch in reader:
                writer.write_batch(batch.cast(schema))


def scatter(folder: Path, table: Table, pieces: Sequence[Path], cuts: Sequence[list[str]]) -> None:
    """Give each piece its areas' rows of one result of `folder`, as an input."""
    areas = pa.array([area for cut in cuts for area in cut])
    numbers = pa.array([number for number, cut in enumerate(cuts) for _ in cut])
    with ExitStack() as stack:
        file = stack.enter_context(shards.file_of(folder / RESULTS, table).open("rb"))
        reader = pa.ipc.open_stream(file)
        schema = codes.as_texts(reader.schema)
        writers = [stack.enter_context(shards.writing(p / INPUTS, table, schema)) for p in pieces]
        for batch in reader.cast(schema):
            places = numbers.take(pc.index_in(batch["area"], areas))
            for number in places.unique().to_pylist():
                writers[number].write_batch(batch.filter(pc.equal(places, number)))

"""Writing a file whole or not at all."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from warehouse.sources.errors import InputError
from warehouse.store.errors import BuildError


@contextmanager
def replacing(path: Path, db: Path) -> Iterator[Path]:
    """A draft beside `path`, which takes its place if the block ends without an error."""
    if path.resolve() == db.resolve():
        raise InputError(path, None, "is the warehouse itself", "Name another file.")
    draft = path.with_name(f".{path.name}.draft")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield draft
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except (OSError, duckdb.IOException) as error:
        raise BuildError(f"{path} could not be written: {error}") from None

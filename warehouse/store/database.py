"""Opening the warehouse: read-only for readers, and as a private copy for a writer."""

import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from warehouse.sources.errors import InputError
from warehouse.store.errors import BuildError
from warehouse.store.format import migrate, stored_version

DEFAULT_DB = Path("lexis.duckdb")
OFFLINE: dict[str, str | bool | int | float | list[str]] = {"autoinstall_known_extensions": False}


def default_db() -> Path:
    return Path(os.environ.get("LEXIS_DB") or DEFAULT_DB)


def literal(text: object) -> str:
    """Text as an SQL string, for the statements that take no parameters."""
    return "'" + str(text).replace("'", "''") + "'"


def identifier(*names: str) -> str:
    return ".".join('"' + name.replace('"', '""') + '"' for name in names)


def open_read_only(db: Path) -> DuckDBPyConnection:
    """A connection to the warehouse as it is now.

    The file is attached to a database of its own: DuckDB would otherwise hand back a cached
    instance, which still reads the file that a build has since replaced.
    """
    if not db.is_file():
        remedy = "Run `lexis build PATH` or `lexis demo` first, or name it with --db."
        raise InputError(db, None, "there is no warehouse here", remedy)
    connection = duckdb.connect(config=OFFLINE)
    try:
        connection.execute(f"attach {literal(db.resolve())} as lexis (type duckdb, read_only)")
    except duckdb.Error as error:
        if "lock" in str(error).lower().replace(str(db.resolve()).lower(), ""):
            raise BuildError(
                f"{db} is open for writing in another program. "
                "Close it there, or connect read-only."
            ) from None
        cause = f"cannot be opened as a DuckDB database ({str(error).splitlines()[0]})"
        raise InputError(db, None, cause, "Name another file with --db.") from None
    connection.execute("use lexis")
    stored_version(connection, db)
    return connection


def open_copy(copy: Path, memory_limit: str = "2GB") -> DuckDBPyConnection:
    return duckdb.connect(copy, config={**OFFLINE, "memory_limit": memory_limit})


def _flush(path: Path) -> None:
    if path.is_dir() and os.name == "nt":
        return
    descriptor = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _log_of(db: Path) -> Path:
    return db.with_name(db.name + ".wal")


@contextmanager
def _locked(db: Path, tell: Callable[[str], None]) -> Iterator[None]:
    from filelock import FileLock, Timeout

    lock = FileLock(db.with_name(f".{db.name}.lock"))
    try:
        lock.acquire(timeout=0)
    except Timeout:
        tell(f"Waiting for another build of {db.name} to finish.")
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


@contextmanager
def working_copy(db: Path, tell: Callable[[str], None]) -> Iterator[Path]:
    """A migrated copy of the warehouse, which replaces it if the block ends without an error.

    The copy always has the same name, so that dbt never sees a user's file name.
    """
    db = db.resolve()
    if db.is_dir():
        raise InputError(db, None, "is a folder", "Give --db the name of a file.")
    folder = db.with_name(f".{db.name}.build")
    copy = folder / DEFAULT_DB
    try:
        db.parent.mkdir(parents=True, exist_ok=True)
        with _locked(db, tell):
            # A killed build leaves its log behind, and DuckDB would replay it.
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            try:
                if db.exists():
                    open_read_only(db).close()
                    shutil.copyfile(db, copy)
                    if _log_of(db).exists():
                        shutil.copyfile(_log_of(db), _log_of(copy))
                with open_copy(copy) as connection:
                    migrate(connection, db)
                yield copy
                with open_copy(copy) as connection:
                    connection.execute("checkpoint")
                _flush(copy)
                if db.exists():
                    shutil.copymode(db, copy)
                _log_of(db).unlink(missing_ok=True)
                copy.replace(db)
                _flush(db.parent)
            finally:
                shutil.rmtree(folder, ignore_errors=True)
    except (OSError, duckdb.IOException, duckdb.OutOfMemoryException) as error:
        raise BuildError(f"{db} could not be written, and is unchanged: {error}") from None

"""Opening the warehouse: read-only for readers, and as a private copy for a writer."""

import os
import re
import shutil
import signal
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import duckdb
from duckdb import DuckDBPyConnection

from warehouse.sources.errors import InputError
from warehouse.store.errors import BuildError
from warehouse.store.format import migrate, stored_version

if TYPE_CHECKING:
    from warehouse.settings import Settings

DEFAULT_DB = Path("lexis.duckdb")
OFFLINE: dict[str, str | bool | int | float | list[str]] = {"autoinstall_known_extensions": False}
# What DuckDB 1.5 writes by default. Later releases would write files that it cannot open.
STORAGE_VERSION = "v1.0.0"
_NO_ROOM = re.compile("No space left|quota exceeded|File too large|not enough space", re.IGNORECASE)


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


def hold_results(connection: DuckDBPyConnection) -> DuckDBPyConnection:
    """For users' queries, which `safe_to_stream` cannot wrap: the wait needs a full buffer."""
    return connection.execute("set streaming_buffer_size = '1TB'")


def safe_to_stream(connection: DuckDBPyConnection, query: str) -> str:
    """A query of the same rows, in the same order, held in a temporary table until the next call.

    DuckDB 1.5 can wait for ever when it streams a large result of joins and UNION ALL.
    """
    connection.execute(f"create or replace temporary table streamed as {query}")
    return "from temp.streamed"


def open_copy(
    copy: Path, settings: "Settings | None" = None, memory_limit: str | None = None
) -> DuckDBPyConnection:
    """Within the settings' limits; `memory_limit` is a share of theirs."""
    config = {"storage_compatibility_version": STORAGE_VERSION, "memory_limit": "2GB"}
    if settings:
        config |= {
            "memory_limit": memory_limit or settings.memory_limit,
            "threads": str(settings.cores),
        }
    # Our texts are few and repeated, so trying this method on them only costs time.
    config["disabled_compression_methods"] = "fsst"
    return duckdb.connect(copy, config={**OFFLINE, **config})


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
def _unwinding_on_sigterm() -> Iterator[None]:
    """Let a scheduler's SIGTERM clean up as Ctrl-C does, and then end the process as it would."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGTERM) is not signal.SIG_DFL:
        yield
        return

    def interrupt(*_: object) -> None:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        raise KeyboardInterrupt

    signal.signal(signal.SIGTERM, interrupt)
    try:
        yield
    finally:
        if signal.signal(signal.SIGTERM, signal.SIG_DFL) is signal.SIG_IGN:
            signal.raise_signal(signal.SIGTERM)


@contextmanager
def plainly_named(folder: Path) -> Iterator[Path]:
    """The folder to work in, or a temporary one: dbt and DuckDB end a path at # or ?."""
    if not set("#?") & set(str(folder)):
        yield folder
        return
    with tempfile.TemporaryDirectory(prefix="lexis-") as scratch:
        yield Path(scratch).resolve()


def _full_disk(db: Path) -> BuildError:
    size = f", of {db.stat().st_size / 1e6:,.0f} MB" if db.exists() else ""
    return BuildError(
        f"The disk of {db.parent} is full, and {db.name} is unchanged. A build needs room for a "
        f"second copy of the warehouse{size}, and for what it adds. Free some, or use --db."
    )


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
        with _unwinding_on_sigterm(), _locked(db, tell):
            # A killed build leaves its log behind, and DuckDB would replay it.
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            try:
                with plainly_named(folder) as plain:
                    draft = plain / DEFAULT_DB
                    if db.exists():
                        open_read_only(db).close()
                        shutil.copyfile(db, draft)
                        if _log_of(db).exists():
                            shutil.copyfile(_log_of(db), _log_of(draft))
                    with open_copy(draft) as connection:
                        migrate(connection, db)
                    yield draft
                    with open_copy(draft) as connection:
                        connection.execute("checkpoint")
                    shutil.move(draft, copy)
                _flush(copy)
                if db.exists():
                    shutil.copymode(db, copy)
                _log_of(db).unlink(missing_ok=True)
                copy.replace(db)
                _flush(db.parent)
            finally:
                shutil.rmtree(folder, ignore_errors=True)
    except (OSError, duckdb.Error, BuildError) as error:
        if _NO_ROOM.search(str(error)):
            raise _full_disk(db) from None
        if isinstance(error, OSError | duckdb.IOException | duckdb.OutOfMemoryException):
            raise BuildError(f"{db} could not be written, and is unchanged: {error}") from None
        raise

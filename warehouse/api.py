"""The Python API. Each function imports what it needs, so that `import warehouse` is instant."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pandas import DataFrame
    from sqlalchemy import Engine

AnyPath = str | PathLike[str]


def _warehouse(db: AnyPath | None) -> Path:
    from warehouse.store.database import default_db

    return Path(db) if db else default_db()


def build(
    paths: AnyPath | Sequence[AnyPath] = (),
    db: AnyPath | None = None,
    *,
    config: AnyPath | None = None,
    settings: Mapping[str, Any] | None = None,
    area: str | None = None,
    kind: str | None = None,
    select: str | Sequence[str] = (),
    full_refresh: bool = False,
    strict: bool = False,
    reread: bool = False,
) -> Path:
    """Do what `lexis build` does, and return the warehouse's path.

    `settings` is `--set`, such as `{"forecast.horizon": 40}`. Raises InputError for refused input
    and BuildError for a failed build; either way the warehouse is unchanged.
    """
    from warehouse import terminal
    from warehouse.settings import load_settings
    from warehouse.store import building

    files = [Path(path) for path in ([paths] if isinstance(paths, str | PathLike) else paths)]
    chosen = load_settings(Path(config) if config else None, settings, db=_warehouse(db))
    selectors = [select] if isinstance(select, str) else select
    with terminal.progress() as progress:
        changes = building.build(
            _warehouse(db),
            building.Delivery(files, area, kind, reread),
            chosen,
            progress,
            select=selectors,
            full_refresh=full_refresh,
            strict=strict,
        )
    terminal.tell_built(_warehouse(db), changes)
    return _warehouse(db)


def query(
    sql: str,
    db: AnyPath | None = None,
    parameters: Sequence[Any] | Mapping[str, Any] | None = None,
) -> "DataFrame":
    """Run a read-only query. `parameters` fill its `?` or `$name` marks."""
    from warehouse.store.querying import run_query

    with run_query(_warehouse(db), sql, parameters) as result:
        return result.df()


def engine(db: AnyPath | None = None) -> "Engine":
    """A read-only SQLAlchemy engine. Each new connection sees the latest build."""
    from duckdb_sqlalchemy import ConnectionWrapper
    from sqlalchemy import URL, NullPool, create_engine

    from warehouse.store.database import hold_results, open_read_only

    path = _warehouse(db).resolve()
    open_read_only(path).close()
    return create_engine(
        URL.create("duckdb", database=str(path)),
        creator=lambda: ConnectionWrapper(hold_results(open_read_only(path))),
        poolclass=NullPool,
    )

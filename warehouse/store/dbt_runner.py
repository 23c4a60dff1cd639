"""Running dbt on a working copy, inside this process."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from warehouse.settings import Settings
from warehouse.store import manifest_cache
from warehouse.store.database import OFFLINE
from warehouse.store.errors import BuildError
from warehouse.store.progress import Advance
from warehouse.store.project import copy_project
from warehouse.store.stages import INNER_TESTS, read_stages

# dbt keeps its flags and connections in globals.
_ONE_AT_A_TIME = threading.Lock()
_QUICK_START = ("--use-fast-test-edges", "--cache-selected-only")


@contextmanager
def _environment(values: dict[str, str]) -> Iterator[None]:
    """Set `values`, and hide the DBT_ variables that a user keeps for other projects."""
    saved = dict(os.environ)
    for name in saved:
        if name.startswith("DBT_"):
            del os.environ[name]
    os.environ.update(values)
    try:
        yield
    finally:
        for name in values:
            os.environ.pop(name, None)
        os.environ.update(saved)


class Dbt:
    """The project, parsed once, and aimed at one database file."""

    def __init__(self, copy: Path, settings: Settings, advance: Advance) -> None:
        self.project = copy_project(copy.parent, settings.own_models)
        self._advance = advance
        self._skipped = [] if settings.keep_intermediate else ["--exclude", *INNER_TESTS]
        self._variables = {
            "LEXIS_DB": str(copy),
            "LEXIS_MEMORY_LIMIT": settings.memory_limit,
            "LEXIS_THREADS": str(settings.cores),
        }
        # DuckDB lets two connections share a database only if these equal those of profiles.yml.
        self.connection_config = OFFLINE | {
            "memory_limit": self._variables["LEXIS_MEMORY_LIMIT"],
            "threads": self._variables["LEXIS_THREADS"],
        }
        advance("reading the models", 0, 1)
        # A user's models may read the environment while they are parsed.
        is_ours = settings.own_models is None
        self.manifest: Any = manifest_cache.load(self.project) if is_ours else None
        if self.manifest is None:
            self.manifest = self.invoke("parse", "--no-write-json", "--no-partial-parse")
            if is_ours:
                manifest_cache.save(self.project, self.manifest)
        self.stages = read_stages(self.manifest)

    def resolve(self, selectors: Sequence[str]) -> list[str]:
        """The names of the models and seeds that dbt's selectors pick."""
        kinds = ["--resource-type", "model", "--resource-type", "seed"]
        return list(self.invoke("ls", "--select", *selectors, *kinds, "--output", "name"))

    def build(
        self, *arguments: str, db: str | None = None, after: Callable[[str], None] | None = None
    ) -> None:
        """`dbt build`; `db` is a shard to build in place of the working copy.

        `after` is called with the id of each model and test that has run.
        """
        from warehouse.store.dbt_events import FINISHED, STARTED

        def on_event(event: Any) -> None:
            if event.info.name == STARTED:
                self._advance(event.data.node_info.node_name, event.data.index, event.data.total)
            elif event.info.name == FINISHED and after:
                after(event.data.node_info.unique_id)

        # Unit tests check our SQL, not the user's figures, so `make test` runs them.
        skipped = ["--exclude-resource-type", "unit_test", *self._skipped]
        options = ["--fail-fast", "--no-write-json", *_QUICK_START]
        self.invoke("build", *options, *skipped, *arguments, db=db, callbacks=[on_event])

    def invoke(
        self, *arguments: str, db: str | None = None, callbacks: Sequence[Callable[..., None]] = ()
    ) -> Any:
        from dbt.adapters.duckdb.connections import DuckDBConnectionManager
        from dbt.cli.main import dbtRunner

        from warehouse.store.dbt_events import without_debug_events

        places = ["--project-dir", str(self.project), "--profiles-dir", str(self.project)]
        quiet = ["--log-level", "none", "--log-level-file", "none", "--no-use-colors"]
        variables = self._variables | ({"LEXIS_DB": db} if db else {})
        with _ONE_AT_A_TIME, _environment(variables), without_debug_events():
            try:
                outcome = dbtRunner(self.manifest, list(callbacks)).invoke(
                    [*arguments, *places, *quiet]
                )
            finally:
                DuckDBConnectionManager.close_all_connections()
        if isinstance(outcome.exception, KeyboardInterrupt):
            raise outcome.exception
        if not outcome.success:
            raise BuildError(_explain(outcome))
        return outcome.result


def _explain(outcome: Any) -> str:
    faults = [
        f"{result.node.name}: {_without_traceback(result.message or '')}"
        for result in getattr(outcome.result, "results", [])
        if result.status in ("error", "fail")
    ]
    details = "\n".join(faults) or str(outcome.exception)
    return f"The build failed, and the warehouse is unchanged.\n{details}"


def _without_traceback(message: str) -> str:
    """A Python model's own error; LEXIS_DEBUG keeps the traceback that dbt puts before it."""
    if "Traceback (most recent call last)" not in message or os.environ.get("LEXIS_DEBUG"):
        return message.strip()
    lines = message.rsplit("Traceback (most recent call last):", 1)[1].splitlines()
    lines = [line for line in lines if line.strip()]
    frame_indent = len(lines[0]) - len(lines[0].lstrip())
    return "\n".join(line.strip() for line in lines if line[:frame_indent].strip())

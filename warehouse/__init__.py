"""A demographic warehouse on DuckDB and dbt. For notebooks: `build`, `query` and `engine`."""

from warehouse.api import build, engine, query
from warehouse.sources.errors import InputError
from warehouse.store.errors import BuildError

__all__ = ["BuildError", "InputError", "build", "engine", "query"]

"""dbt's parsed project, kept between builds: parsing takes longer than a country's figures.

dbt's own partial parsing cannot serve, as it starts again whenever the database's path changes.
"""

import hashlib
import os
import pickle
import sys
import uuid
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

from warehouse.store.project import PROJECT, checksum_of


def _file() -> Path:
    """One for each install, so that the cache never grows."""
    home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    name = hashlib.sha256(f"{PROJECT} {sys.prefix}".encode()).hexdigest()[:16]
    return home / "lexis-warehouse" / f"project-{name}.pickle"


def _key(project: Path) -> str:
    packages = ("dbt-core", "dbt-duckdb", "dbt-adapters", "dbt-common")
    return " ".join([checksum_of(project), sys.version, *map(version, packages)])


def load(project: Path) -> Any:
    """The manifest of exactly this project, or None."""
    # Whatever is wrong with a cache, parsing again mends it.
    with suppress(Exception), _file().open("rb") as file:
        if pickle.load(file) == _key(project):
            manifest = pickle.load(file)
            for node in manifest.nodes.values():
                if node.resource_type == "seed":
                    node.root_path = str(project)
            return manifest
    return None


def save(project: Path, manifest: Any) -> None:
    with suppress(OSError, RuntimeError):
        _file().parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        draft = _file().with_suffix(f".{uuid.uuid4().hex}")
        draft.write_bytes(pickle.dumps(_key(project)) + pickle.dumps(manifest))
        draft.replace(_file())

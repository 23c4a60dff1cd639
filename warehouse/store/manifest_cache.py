"""dbt's parsed project, kept between builds: parsing takes longer than a country's figures.

dbt's own partial parsing cannot serve, as it starts again whenever the database's path changes.
"""

import hashlib
import os
import sys
import uuid
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

from warehouse.store.project import checksum_of


def _file() -> Path:
    """One for each Python environment, so that the cache does not grow with the builds."""
    home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    name = hashlib.sha256(sys.prefix.encode()).hexdigest()[:16]
    return home / "lexis-warehouse" / f"project-{name}.msgpack"


def _first_line(project: Path) -> bytes:
    packages = ("dbt-core", "dbt-duckdb", "dbt-adapters", "dbt-common")
    return f"{checksum_of(project)} {' '.join(map(version, packages))}\n".encode()


def load(project: Path) -> Any:
    """The manifest of exactly this project, or None."""
    from dbt.contracts.graph.manifest import Manifest
    from dbt.parser.manifest import extended_mashumuro_decoder

    # Whatever is wrong with a cache, parsing again mends it.
    with suppress(Exception), _file().open("rb") as file:
        if file.readline() == _first_line(project):
            manifest: Any = Manifest.from_msgpack(file.read(), decoder=extended_mashumuro_decoder)
            for node in manifest.nodes.values():
                if node.resource_type == "seed":
                    node.root_path = str(project)
            manifest.build_flat_graph()
            return manifest
    return None


def save(project: Path, manifest: Any) -> None:
    from dbt.parser.manifest import extended_mashumaro_encoder

    with suppress(OSError, RuntimeError):
        _file().parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        draft = _file().with_suffix(f".{uuid.uuid4().hex}")
        draft.write_bytes(_first_line(project) + manifest.to_msgpack(extended_mashumaro_encoder))
        draft.replace(_file())

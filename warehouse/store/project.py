"""Where the dbt project is, and the private copy of it that a build runs."""

import hashlib
import shutil
from pathlib import Path

from warehouse.sources.errors import InputError

PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the project inside the package; a checkout has it beside the package.
PROJECT = PACKAGE / "project" if (PACKAGE / "project").is_dir() else PACKAGE.parent
PARTS = ("macros", "models", "python_models", "seeds", "tests/sql")
OWN_PARTS = {"models": "models", "macros": "macros", "seeds": "seeds", "tests": "tests/sql"}


def copy_project(folder: Path, own_models: Path | None) -> Path:
    """Copy the project into `folder`, with the user's models, so that dbt writes only there."""
    project = folder / "project"
    project.mkdir()
    for name in ("dbt_project.yml", "profiles.yml"):
        shutil.copyfile(PROJECT / name, project / name)
    for part in PARTS:
        _copy_files(PROJECT / part, project / part)
    if own_models is None:
        return project
    if not own_models.is_dir():
        cause = "the folder named by own_models does not exist"
        raise InputError(own_models, None, cause, "Create it, or unset own_models.")
    if (own_models / "models").is_dir():
        for theirs, ours in OWN_PARTS.items():
            _copy_files(own_models / theirs, project / ours / "own")
    else:
        _copy_files(own_models, project / "models" / "own")
    return project


def _project_files(folder: Path) -> list[Path]:
    return sorted(
        path
        for path in folder.rglob("*")
        if path.suffix in {".sql", ".py", ".yml", ".yaml", ".md", ".csv"}
        and not any(part.startswith(".") for part in path.relative_to(folder).parts)
    )


def _copy_files(source: Path, target: Path) -> None:
    # Not copytree: it would copy the modes of a read-only install too.
    for path in _project_files(source):
        copy = target / path.relative_to(source)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, copy)


def checksum_of(*folders: Path) -> str:
    """Changes with the name or content of any model, macro, seed or module in the folders."""
    digest = hashlib.sha256()
    for folder in folders:
        for path in _project_files(folder):
            digest.update(path.relative_to(folder).as_posix().encode())
            digest.update(path.read_bytes())
    return digest.hexdigest()


def code_checksum() -> str:
    """Of all our code that computes figures."""
    folders = [
        *(PROJECT / part for part in PARTS),
        *(PACKAGE / part for part in ("demography", "bridge", "settings")),
    ]
    files = [PACKAGE / "scenarios.py", PROJECT / "dbt_project.yml"]
    return hashlib.sha256(
        checksum_of(*folders).encode() + b"".join(file.read_bytes() for file in files)
    ).hexdigest()

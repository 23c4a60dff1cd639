"""dbt's documentation site for a warehouse."""

import shutil
import tempfile
from pathlib import Path

from warehouse.settings import Settings
from warehouse.store.database import DEFAULT_DB, open_read_only, plainly_named
from warehouse.store.dbt_runner import Dbt
from warehouse.store.progress import Advance


def write_site(db: Path, folder: Path, settings: Settings, advance: Advance) -> Path:
    """Write the site as one page that opens without a server, and return its path."""
    open_read_only(db).close()
    folder.mkdir(parents=True, exist_ok=True)
    # dbt opens a database for writing even to describe it.
    with (
        tempfile.TemporaryDirectory(dir=folder) as name,
        plainly_named(Path(name).resolve()) as scratch,
    ):
        copy = Path(shutil.copyfile(db, scratch / DEFAULT_DB))
        dbt = Dbt(copy, settings, advance)
        dbt.invoke("docs", "generate", "--static")
        shutil.move(dbt.project / "target" / "static_index.html", folder / "index.html")
    return folder / "index.html"

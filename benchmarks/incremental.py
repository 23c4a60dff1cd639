"""A new year for one of 150 synthetic areas, against building them all."""

import shutil
import tempfile
from pathlib import Path

from benchmarks.measuring import fixed_cost, lexis
from benchmarks.synthetic import write_areas
from tests.support import Warehouse, assert_same_marts

AREAS = 150


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        updated, full = folder / "updated.duckdb", folder / "full.duckdb"
        empty = fixed_cost(folder)
        lexis("build", write_areas(folder / "past", AREAS, folder / "new"), "--db", updated)
        update = lexis("build", folder / "new", "--db", updated)
        shutil.copy(updated, full)
        refresh = lexis("build", "--full-refresh", "--db", full)
        print(f"Empty tables: {empty}\nOne area's new year: {update}\nAll {AREAS} areas: {refresh}")
        part = (update.seconds - empty.seconds) / (refresh.seconds - empty.seconds)
        print(f"Above the fixed cost, the update takes {part:.1%} of the full build")
        assert_same_marts(Warehouse(updated), Warehouse(full))
        print("Every mart equals the full build's")


if __name__ == "__main__":
    main()

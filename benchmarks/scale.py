"""1,500 synthetic areas of 30 years against 150, with every default."""

import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import lexis
from benchmarks.synthetic import write_areas


def main(fewer: int = 150) -> None:
    costs = []
    for count in (fewer, 10 * fewer):
        with tempfile.TemporaryDirectory() as name:
            db = Path(name) / "lexis.duckdb"
            costs.append(lexis("build", write_areas(Path(name) / "input", count), "--db", db))
            print(
                f"{count:,} areas: {costs[-1]}, file {db.stat().st_size / 1e9:.2f} GB", flush=True
            )
    print(f"Ten times the areas cost {costs[1].seconds / costs[0].seconds:.1f} times as much")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

"""1,500 synthetic areas of 30 years against 150, with every default."""

import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import lexis
from benchmarks.synthetic import write_areas


def main(fewer: int = 150) -> None:
    with tempfile.TemporaryDirectory() as name:
        # So that neither build pays for compiling the kernel.
        lexis("demo", "--db", Path(name) / "warm.duckdb")
    costs = []
    for count in (fewer, 10 * fewer):
        with tempfile.TemporaryDirectory() as name:
            db = Path(name) / "lexis.duckdb"
            costs.append(lexis("build", write_areas(Path(name) / "input", count), "--db", db))
            print(
                f"{count:,} areas: {costs[-1]}, file {db.stat().st_size / 1e9:.2f} GB", flush=True
            )
    few, many = costs
    print(
        f"Ten times the areas take {many.seconds / few.seconds:.1f} times as long, "
        f"and {many.cpu_seconds / few.cpu_seconds:.1f} times the CPU"
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

"""1,500 synthetic areas of 30 years against 150, with every default."""

import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import Cost, lexis
from benchmarks.synthetic import write_areas


def build(count: int) -> Cost:
    with tempfile.TemporaryDirectory() as name:
        db = Path(name) / "lexis.duckdb"
        cost = lexis("build", write_areas(Path(name) / "input", count), "--db", db)
        print(f"{count:,} areas: {cost}, file {db.stat().st_size / 1e9:.2f} GB", flush=True)
    return cost


def main(fewer: int = 150) -> None:
    with tempfile.TemporaryDirectory() as name:
        # So that no build pays for compiling the kernel.
        lexis("demo", "--db", Path(name) / "warm.duckdb")
    # The small build before and after the large one, as a machine's speed drifts.
    before, many, after = build(fewer), build(10 * fewer), build(fewer)
    print(
        f"Ten times the areas take {2 * many.seconds / (before.seconds + after.seconds):.1f} times "
        f"as long, and {2 * many.cpu_seconds / (before.cpu_seconds + after.cpu_seconds):.1f} times "
        "the CPU"
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

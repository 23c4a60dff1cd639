"""1,500 synthetic parts of one parent against as many unrelated areas, with every default."""

import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import lexis
from benchmarks.synthetic import write_areas


def main(count: int = 1500) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # So that no build pays for compiling the kernel.
        lexis("demo", "--db", folder / "warm.duckdb")
        files = write_areas(folder / "input", count, with_parent=True)
        related = lexis("build", files, "--db", folder / "related.duckdb")
        (files / "synthetic_areas.csv").unlink()
        unrelated = lexis("build", files, "--db", folder / "unrelated.duckdb")
    print(f"{count:,} parts: {related}\n{count:,} unrelated areas: {unrelated}")
    print(
        f"The parts take {related.seconds / unrelated.seconds:.2f} times as long, and "
        f"{related.cpu_seconds / unrelated.cpu_seconds:.2f} times the CPU"
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

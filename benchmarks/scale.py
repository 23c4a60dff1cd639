"""150 synthetic areas of 30 years against the first release, 1,500 against 150, and as one family.

python -m benchmarks.scale [AREAS [TIMES]]
"""

import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import ROOT, Cost, lexis, released_code
from benchmarks.synthetic import write_areas


def build(count: int, code: Path = ROOT, with_parent: bool = False) -> Cost:
    with tempfile.TemporaryDirectory() as name:
        db = Path(name) / "lexis.duckdb"
        files = write_areas(Path(name) / "input", count, with_parent=with_parent)
        cost = lexis("build", files, "--db", db, code=code)
        size = db.stat().st_size / 1e6 / count
        what = "parts" if with_parent else "areas" if code == ROOT else "areas, first release"
        print(f"{count:,} {what}: {cost}, {size:.1f} MB an area", flush=True)
    return cost


def compare(what: str, cost: Cost, *others: Cost) -> None:
    wall = len(others) * cost.seconds / sum(other.seconds for other in others)
    cpu = len(others) * cost.cpu_seconds / sum(other.cpu_seconds for other in others)
    print(f"{what}: {wall:.2f} times as long, and {cpu:.2f} times the CPU", flush=True)


def main(fewer: int = 150, times: int = 10) -> None:
    with tempfile.TemporaryDirectory() as name:
        # So that no build pays for compiling the kernel.
        lexis("demo", "--db", Path(name) / "warm.duckdb")
        released = build(fewer, released_code(Path(name)))
    before = build(fewer)
    compare("Against the first release", before, released)
    many = before
    if times > 1:
        # The small build before and after the large one, as a machine's speed drifts.
        many = build(times * fewer)
        compare(f"{times} times the areas", many, before, build(fewer))
    compare("As parts of one parent", build(times * fewer, with_parent=True), many)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

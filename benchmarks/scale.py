"""150 synthetic areas of 30 years against the first release, then 1,500 against 150."""

import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import ROOT, Cost, lexis, released_code
from benchmarks.synthetic import write_areas


def build(count: int, code: Path = ROOT) -> Cost:
    with tempfile.TemporaryDirectory() as name:
        db = Path(name) / "lexis.duckdb"
        cost = lexis("build", write_areas(Path(name) / "input", count), "--db", db, code=code)
        size = db.stat().st_size / 1e6 / count
        release = "" if code == ROOT else ", first release"
        print(f"{count:,} areas{release}: {cost}, {size:.1f} MB an area", flush=True)
    return cost


def main(fewer: int = 150, times: int = 10) -> None:
    with tempfile.TemporaryDirectory() as name:
        # So that no build pays for compiling the kernel.
        lexis("demo", "--db", Path(name) / "warm.duckdb")
        released = build(fewer, released_code(Path(name)))
    before = build(fewer)
    print(
        f"An area takes {before.cpu_seconds / released.cpu_seconds:.2f} times the CPU that it did"
    )
    if times == 1:
        return
    # The small build before and after the large one, as a machine's speed drifts.
    many, after = build(times * fewer), build(fewer)
    print(
        f"{times} times the areas take {2 * many.seconds / (before.seconds + after.seconds):.1f} "
        f"times as long, and {2 * many.cpu_seconds / (before.cpu_seconds + after.cpu_seconds):.1f} "
        "times the CPU"
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

"""`lexis load` of a large Eurostat TSV, beside DuckDB reading and unpivoting the same file."""

import itertools
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.measuring import lexis

YEARS = range(1975, 2025)
AGES = ["Y_LT1", *(f"Y{age}" for age in range(1, 100)), "Y_OPEN", "TOTAL"]
UNPIVOT = """
import sys, duckdb
duckdb.connect(sys.argv[2]).execute(
    "create table cells as unpivot (from read_csv('" + sys.argv[1] + "', delim = '\\t', "
    "header = true, all_varchar = true)) on columns('^[0-9]') into name year value cell"
).close()
"""


def write_table(path: Path, cells: int) -> None:
    """Population by sex and age, with totals over both, and a flag on one year in ten."""
    chance = np.random.default_rng(1)
    line = "A,NR,%s,%s,%s" + "".join("\t%d p" if year % 10 == 0 else "\t%d " for year in YEARS)
    with path.open("w") as out:
        out.write("freq,unit,sex,age,geo\\TIME_PERIOD" + "".join(f"\t{y} " for y in YEARS) + "\n")
        for number in range(round(cells / (3 * len(AGES) * len(YEARS)))):
            counts = chance.integers(0, 50_000, (2, len(AGES) - 1, len(YEARS)))
            counts = np.concatenate([counts, counts.sum(axis=0, keepdims=True)])
            counts = np.concatenate([counts, counts.sum(axis=1, keepdims=True)], axis=1)
            rows = counts.reshape(-1, len(YEARS)).tolist()
            for key, row in zip(itertools.product("FMT", AGES), rows, strict=True):
                out.write(line % (*key, f"DE{number:03}", *row) + "\n")


def unpivot_seconds(table: Path, db: Path | str) -> float:
    """In a process of its own, as `lexis load` is."""
    began = time.perf_counter()
    subprocess.run([sys.executable, "-c", UNPIVOT, table, db], check=True, capture_output=True)
    return time.perf_counter() - began


def main() -> None:
    seconds = []
    for cells in (1_000_000, 10_000_000):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            table = folder / "demo_r_d2jan.tsv"
            write_table(table, cells)
            floor = unpivot_seconds(table, folder / "plain.duckdb")
            in_memory = unpivot_seconds(table, ":memory:")
            cost = lexis("load", table, "--db", folder / "lexis.duckdb")
        seconds.append(cost.seconds)
        print(f"{cells:,} cells: {cost}")
        for where, plain in (("into a file", floor), ("in memory only", in_memory)):
            print(f"  {cost.seconds / plain:.1f} times DuckDB's {plain:.1f} s {where}")
    print(f"Ten times the cells cost {seconds[1] / seconds[0]:.1f} times as much")


if __name__ == "__main__":
    main()

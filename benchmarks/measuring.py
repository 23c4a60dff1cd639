"""Timing the `lexis` command as a user runs it."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from warehouse.settings import Settings
from warehouse.store import building


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    peak_gb: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s ({self.cpu_seconds:.1f} s CPU), peak {self.peak_gb:.2f} GB"


def lexis(*arguments: object) -> Cost:
    began = time.perf_counter()
    command = [sys.executable, "-m", "warehouse", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        said = process.stderr.read() if process.stderr else b""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(said.decode())
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(time.perf_counter() - began, usage.ru_utime + usage.ru_stime, peak_bytes / 1e9)


def fixed_cost(folder: Path) -> Cost:
    """Every model and test on empty tables, once the demo has warmed the caches."""
    lexis("demo", "--db", folder / "warm.duckdb")
    building.load(folder / "empty.duckdb", building.Delivery(), Settings(), building.Progress())
    return lexis("build", "--db", folder / "empty.duckdb")


def real_countries() -> Path | None:
    """The Human Mortality Database's files, where the tests' data are at hand."""
    folder = os.environ.get("LEXIS_TEST_DATA")
    return Path(folder) / "hmd" if folder else None

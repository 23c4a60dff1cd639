"""Timing the `lexis` command as a user runs it."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from warehouse.settings import Settings
from warehouse.store import building

ROOT = Path(__file__).parents[1]
# The first release, which the present one is measured against.
RELEASED = "79a2e1c"


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    peak_gb: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s ({self.cpu_seconds:.1f} s CPU), peak {self.peak_gb:.2f} GB"


def _memory(process: psutil.Process) -> int:
    """Of the process and all that it has started. Libraries that they share count for each."""
    with suppress(psutil.Error):
        return sum(one.memory_info().rss for one in [process, *process.children(recursive=True)])
    return 0


def lexis(*arguments: object, code: Path = ROOT) -> Cost:
    began, peak = time.perf_counter(), 0
    command = [sys.executable, "-P", "-m", "warehouse", *map(str, arguments)]
    environment = os.environ | {"PYTHONPATH": str(code)}
    with (
        tempfile.TemporaryFile() as said,
        psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=said, env=environment) as process,
    ):
        while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
            peak = max(peak, _memory(process))
            time.sleep(min((time.perf_counter() - began) / 50, 0.25))
        _, status, usage = ended
        if status:
            said.seek(0)
            raise RuntimeError(said.read().decode())
    return Cost(time.perf_counter() - began, usage.ru_utime + usage.ru_stime, peak / 1e9)


def released_code(folder: Path) -> Path:
    """The released commit, unpacked from this clone, with its caches warmed."""
    archive = subprocess.run(
        ["git", "archive", RELEASED], cwd=ROOT, capture_output=True, check=True
    )
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder / "released", filter="data")
    lexis("demo", "--db", folder / "released.duckdb", code=folder / "released")
    return folder / "released"


def fixed_cost(folder: Path) -> Cost:
    """Every model and test on empty tables, once the demo has warmed the caches."""
    lexis("demo", "--db", folder / "warm.duckdb")
    building.load(folder / "empty.duckdb", building.Delivery(), Settings(), building.Progress())
    return lexis("build", "--db", folder / "empty.duckdb")


def real_countries() -> Path | None:
    """The Human Mortality Database's files, where the tests' data are at hand."""
    folder = os.environ.get("LEXIS_TEST_DATA")
    return Path(folder) / "hmd" if folder else None

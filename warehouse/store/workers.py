"""Building a shard in a process of its own, here or on a Dask worker.

dbt cannot run twice at once in one process. Run as a module, this file is that process.
"""

import gc
import os
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from pathlib import Path

from pydantic import BaseModel

from warehouse.settings import Settings
from warehouse.store import shards
from warehouse.store.database import DEFAULT_DB
from warehouse.store.dbt_runner import Dbt
from warehouse.store.errors import BuildError
from warehouse.store.project import PACKAGE, code_checksum

_THREAD_POOLS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


class Job(BaseModel):
    """What to run on a shard, and with how much of the machine."""

    selection: Sequence[str]
    kept: Sequence[shards.Table]
    threads: int
    memory_limit: str
    keep_intermediate: bool = False


class Processes:
    """The processes of one build. None outlives it, not even if it is killed."""

    def __init__(self) -> None:
        self._running: list[subprocess.Popen[bytes]] = []
        self._is_stopped = False

    def build(self, shard: Path, job: Job) -> None:
        command = [sys.executable, "-P", "-m", __name__, str(shard), job.model_dump_json()]
        search = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), str(PACKAGE.parent)]))
        environment = {**dict.fromkeys(_THREAD_POOLS, "1"), **os.environ, "PYTHONPATH": search}
        log = shard / "log"
        with log.open("wb") as said:
            process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=said, stderr=said, env=environment
            )
        with process:
            self._running.append(process)
            if self._is_stopped:
                process.kill()
            status = process.wait()
            self._running.remove(process)
        if status:
            raise BuildError(
                log.read_text("utf-8", "replace").strip()
                or f"A shard's process ended with status {status}, and the warehouse is unchanged. "
                "If memory ran out, lower memory_limit."
            )

    def stop(self) -> None:
        self._is_stopped = True
        for process in list(self._running):
            process.kill()


def pack(folder: Path) -> dict[str, bytes]:
    return {file.name: file.read_bytes() for file in folder.glob("*")}


def unpack(files: dict[str, bytes], folder: Path) -> None:
    folder.mkdir()
    for name, content in files.items():
        (folder / Path(name).name).write_bytes(content)


def build_from_bytes(inputs: dict[str, bytes], job: Job, checksum: str) -> dict[str, bytes]:
    """A Dask task: a shard's input files in, its result files out. No disk is shared."""
    # Another release would give other figures, and nothing would show it.
    if checksum != code_checksum():
        raise BuildError(
            "A Dask worker runs another release of lexis-warehouse. Install the same on all."
        )
    with tempfile.TemporaryDirectory(dir=_scratch_folder()) as folder:
        unpack(inputs, Path(folder) / shards.INPUTS)
        Processes().build(Path(folder), job)
        return pack(Path(folder) / shards.RESULTS)


def _scratch_folder() -> str | None:
    """The Dask worker's own, which Dask clears if the worker is killed."""
    from distributed import get_worker

    try:
        return str(get_worker().local_directory)
    except ValueError:
        return None


def _end_with_parent() -> None:
    # The parent never writes to this pipe, and its end closes it.
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def main(shard: str, described_job: str) -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    gc.set_threshold(100_000, 20, 100)
    job = Job.model_validate_json(described_job)
    settings = Settings(**job.model_dump(exclude={"selection", "kept"}))
    try:
        dbt = Dbt(Path(shard) / DEFAULT_DB, settings, lambda step, done, total: None)
        shards.build_shard(dbt, Path(shard), job.selection, job.kept)
    except BuildError as failure:
        sys.exit(str(failure))
    # Spares Python a last sweep of dbt's objects.
    gc.freeze()


if __name__ == "__main__":
    main(*sys.argv[1:])

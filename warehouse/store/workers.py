"""Building shards in processes of their own, here or on a Dask worker.

dbt cannot run twice at once in one process. Run as a module, this file is that process.
"""

import gc
import io
import os
import subprocess
import sys
import tempfile
import threading
from collections import deque
from collections.abc import Sequence
from contextlib import closing, suppress
from pathlib import Path
from queue import SimpleQueue
from typing import IO

from pydantic import BaseModel

from warehouse.settings import Settings
from warehouse.store import shards
from warehouse.store.database import DEFAULT_DB
from warehouse.store.dbt_runner import Dbt
from warehouse.store.errors import BuildError
from warehouse.store.project import PACKAGE, code_checksum
from warehouse.store.tuning import ONE_THREAD, tune_process


class Job(BaseModel):
    """What to run on a shard, and with how much of the machine."""

    selection: Sequence[str]
    kept: Sequence[shards.Table]
    threads: int
    memory_limit: str
    keep_intermediate: bool = False


class Order(BaseModel):
    shard: Path
    job: Job


class Processes:
    """The processes of one build. None outlives it, not even if it is killed.

    One that is free takes the next shard, as it has dbt and the simulation loaded already.
    """

    def __init__(self) -> None:
        self._started: list[tuple[subprocess.Popen[bytes], IO[bytes]]] = []
        self._free: deque[tuple[subprocess.Popen[bytes], IO[bytes]]] = deque()
        self._is_stopped = False

    def _start(self, folder: Path) -> tuple[subprocess.Popen[bytes], IO[bytes]]:
        search = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), str(PACKAGE.parent)]))
        log = tempfile.TemporaryFile(dir=folder)  # noqa: SIM115
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=log,
            env={**ONE_THREAD, **os.environ, "PYTHONPATH": search},
        )
        self._started.append((process, log))
        if self._is_stopped:
            process.kill()
        return process, log

    def build(self, shard: Path, job: Job) -> None:
        try:
            process, log = self._free.pop()
        except IndexError:
            process, log = self._start(shard.parent)
        assert process.stdin and process.stdout
        with suppress(BrokenPipeError):
            process.stdin.write(Order(shard=shard, job=job).model_dump_json().encode() + b"\n")
        if process.stdout.read(1):
            self._free.append((process, log))
            return
        status = process.wait()
        log.seek(0)
        raise BuildError(
            log.read().decode("utf-8", "replace").strip()
            or f"A shard's process ended with status {status}, and the warehouse is unchanged. "
            "If memory ran out, lower memory_limit."
        )

    def stop(self) -> None:
        self._is_stopped = True
        for process, _ in list(self._started):
            process.kill()

    def close(self) -> None:
        """Once no thread is building any more."""
        self.stop()
        for process, log in self._started:
            with process, log:
                pass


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
    with (
        tempfile.TemporaryDirectory(dir=_scratch_folder()) as folder,
        closing(Processes()) as processes,
    ):
        unpack(inputs, Path(folder) / shards.INPUTS)
        processes.build(Path(folder), job)
        return pack(Path(folder) / shards.RESULTS)


def _scratch_folder() -> str | None:
    """The Dask worker's own, which Dask clears if the worker is killed."""
    from distributed import get_worker

    try:
        return str(get_worker().local_directory)
    except ValueError:
        return None


def _take_orders(orders: SimpleQueue[Order]) -> None:
    # Unbuffered, as Python cannot shut down while a thread holds a buffer's lock.
    for line in io.FileIO(sys.stdin.fileno(), closefd=False):
        orders.put(Order.model_validate_json(line))
    # The parent's end closes the pipe.
    os._exit(1)


def main() -> None:
    orders: SimpleQueue[Order] = SimpleQueue()
    threading.Thread(target=_take_orders, args=[orders], daemon=True).start()
    # The parent takes any output for the end of a shard, so what libraries print goes to the log.
    answers = os.dup(sys.stdout.fileno())
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    tune_process()
    while order := orders.get():
        settings = Settings(**order.job.model_dump(exclude={"selection", "kept"}))
        try:
            dbt = Dbt(order.shard / DEFAULT_DB, settings, lambda step, done, total: None)
            shards.build_shard(dbt, order.shard, order.job.selection, order.job.kept)
        except BuildError as failure:
            sys.exit(str(failure))
        del dbt
        gc.collect()
        os.write(answers, b".")


if __name__ == "__main__":
    main()

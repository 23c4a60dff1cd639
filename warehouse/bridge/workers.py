"""Spreading areas over threads, or over a Dask cluster, with only a few in flight at a time."""

import hashlib
import logging
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")

CONNECT_SECONDS = 10
WORKER_SECONDS = 60


class ClusterError(RuntimeError):
    """The cluster cannot do the work. The message says what to change."""


def _in_order(futures: Iterable[Any], ahead: int) -> Iterator[Any]:
    """Hand each future on only once `ahead` later ones have been submitted."""
    waiting: deque[Any] = deque()
    for future in futures:
        waiting.append(future)
        if len(waiting) > ahead:
            yield waiting.popleft()
    yield from waiting


def map_on_threads(
    compute: Callable[[Task, int], Result], tasks: Iterable[Task], count: int, threads: int
) -> Iterator[Result]:
    """`compute(task, its threads)` in order. A few tasks share the threads; many get one each."""
    if threads == 1 or count < 4 * threads:
        yield from (compute(task, threads) for task in tasks)
        return
    with ThreadPoolExecutor(threads) as pool:
        futures = (pool.submit(compute, task, 1) for task in tasks)
        # The lead keeps every thread busy while results are being written.
        yield from (future.result() for future in _in_order(futures, 4 * threads))


@cache
def _code_checksum() -> str:
    package = Path(__file__).parents[1]
    sources = sorted(
        path for part in ("bridge", "demography") for path in (package / part).rglob("*.py")
    )
    return hashlib.sha256("".join(path.read_text("utf-8") for path in sources).encode()).hexdigest()


def _on_worker(compute: Callable[[Task, int], Result], task: Task, checksum: str) -> Result:
    # Another release would give other figures, and nothing would show it.
    if checksum != _code_checksum():
        raise ClusterError(
            "A Dask worker runs another release of lexis-warehouse. Install the same on all."
        )
    return compute(task, 1)


def _connect(scheduler: str, local_workers: int, stack: ExitStack) -> Any:
    try:
        from distributed import Client, LocalCluster
    except ImportError:
        raise ClusterError(
            "The setting forecast.scheduler needs Dask: pip install 'lexis-warehouse[dask]'."
        ) from None
    if scheduler == "local":
        cluster = LocalCluster(
            n_workers=local_workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            silence_logs=logging.CRITICAL,
        )
        return stack.enter_context(Client(stack.enter_context(cluster), set_as_default=False))
    try:
        return stack.enter_context(Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False))
    except (OSError, ValueError) as error:
        raise ClusterError(
            f"The Dask scheduler at {scheduler} cannot be reached ({error}). "
            "Start it, or correct or unset forecast.scheduler."
        ) from None


def _threads_of(client: Any, scheduler: str) -> int:
    """The cluster's threads, once it has any: without workers, Dask would wait for ever."""
    try:
        client.wait_for_workers(1, timeout=WORKER_SECONDS)
    except TimeoutError:
        raise ClusterError(
            f"The Dask scheduler at {scheduler} has had no worker for {WORKER_SECONDS} seconds. "
            "Start workers, or unset forecast.scheduler."
        ) from None
    return max(sum(client.nthreads().values()), 1)


def map_on_cluster(
    compute: Callable[[Task, int], Result],
    tasks: Iterable[Task],
    scheduler: str,
    local_workers: int,
) -> Iterator[Result]:
    """`compute(task, 1)` in order. Dask runs a lost worker's tasks again on another."""
    with ExitStack() as stack:
        client = _connect(scheduler, local_workers, stack)
        checksum = _code_checksum()
        futures = (client.submit(_on_worker, compute, task, checksum, pure=False) for task in tasks)
        for future in _in_order(futures, 4 * _threads_of(client, scheduler)):
            yield _result_of(future, client, scheduler)


def _result_of(future: Any, client: Any, scheduler: str) -> Any:
    while True:
        try:
            return future.result(timeout=CONNECT_SECONDS)
        except TimeoutError:
            if future.status == "error":
                raise
            _threads_of(client, scheduler)

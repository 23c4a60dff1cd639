"""Spreading areas over threads, with only a few in flight at a time."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")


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

"""Building the shards, here or elsewhere, and merging each into the working copy."""

import shutil
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import NamedTuple

from warehouse.settings import Settings
from warehouse.store import cluster, families, shards
from warehouse.store.database import open_copy
from warehouse.store.dbt_runner import Dbt
from warehouse.store.progress import Progress, listed
from warehouse.store.stages import CAUTIOUS, WHOLE_FAMILIES, Relation
from warehouse.store.workers import Job, Processes


class Work(NamedTuple):
    selection: Sequence[str]
    models: Sequence[Relation]  # those that it selects
    kept: Sequence[Relation]

    def without(self, models: Sequence[Relation], *selectors: str) -> "Work":
        return Work(
            [*self.selection, "--exclude", *(selectors or (model.node.name for model in models))],
            *([each for each in held if each not in models] for held in (self.models, self.kept)),
        )


def build_shards(
    copy: Path,
    dbt: Dbt,
    groups: Sequence[list[str]],
    work: Work,
    settings: Settings,
    progress: Progress,
) -> None:
    """`groups` are the areas, in lists that the joint models must see together."""
    with open_copy(copy, settings.memory_limit) as connection:
        years = shards.years_of_work(connection, [a for group in groups for a in group], settings)
    at_once, cores = shards.local_processes(settings), settings.cores
    megabytes = settings.memory_megabytes / at_once
    memory_limit = f"{megabytes:.3f}MB"
    address = settings.scheduler or settings.forecast.scheduler
    if address == "local":
        address = None
    with ExitStack() as stack:
        if address:
            workers = stack.enter_context(cluster.connect(address))
            at_once = workers.threads()
        whole, pieces = families.cut(groups, years, megabytes, at_once)
        cuts = [*whole, *pieces] or [[]]
        folders = [copy.parent / f"shard-{number}" for number in range(1, len(cuts) + 1)]

        def written(numbers: range) -> Iterator[Path]:
            for number in numbers:
                with open_copy(copy, memory_limit) as connection:
                    shards.write_shard(
                        connection, folders[number], dbt.stages.shard_inputs, cuts[number]
                    )
                yield folders[number]

        def merged(
            ready: Iterable[Path], count: int, work: Work, handed: Sequence[Relation] = ()
        ) -> Iterator[Path]:
            count = min(at_once, count)
            job = Job(
                selection=work.selection,
                kept=[relation.table for relation in dict.fromkeys([*work.kept, *handed])],
                threads=1 if address else max(cores // count, 1),
                memory_limit=memory_limit,
                keep_intermediate=settings.keep_intermediate,
            )
            if address or count > 1:
                builder = workers if address else Processes()
                build = partial(builder.build, job=job)
                built = _in_parallel(build, builder.stop, ready, count, stack)
            else:
                built = _in_turn(dbt, job, ready)
            for folder in built:
                with open_copy(copy, memory_limit) as connection:
                    shards.merge_shard(connection, folder, work.kept)
                yield folder

        def finish(built: Iterable[Path]) -> None:
            for folder in built:
                shutil.rmtree(folder)
                if len(cuts) > 1:
                    number = folders.index(folder) + 1
                    progress.tell(f"Shard {number} of {len(cuts)}: {listed(cuts[number - 1], 3)}.")
                    progress.advance("building shards", number, len(cuts))

        first = len(cuts) - len(pieces)
        if first:
            finish(merged(written(range(first)), first, work))
        if not pieces:
            return
        stages = dbt.stages
        before = work.without([*stages.joint, *stages.following], f"tag:{WHOLE_FAMILIES}+")
        handed = [r for r in before.models if r in (*stages.joint_inputs, *stages.following_inputs)]
        paused = merged(written(range(first, len(cuts))), len(pieces), before, handed)
        for number, folder in enumerate(paused, 1):
            families.hand_on(folder, [relation.table for relation in handed])
            progress.advance("building the past of large families", number, len(pieces))
        progress.tell(f"Projecting {sum(map(len, pieces)):,} areas with their relatives.")
        joint = [relation for relation in stages.joint if relation in work.models]
        inputs = [r for r in stages.joint_inputs if r in handed or r in stages.shard_inputs]
        _build_jointly(folders[first:], pieces, joint, inputs, settings, stack)
        names = [relation.node.name for relation in (*before.models, *joint)]
        finish(merged(folders[first:], len(pieces), work.without(before.models, *names)))


def _build_jointly(
    folders: Sequence[Path],
    pieces: Sequence[list[str]],
    models: Sequence[Relation],
    inputs: Sequence[Relation],
    settings: Settings,
    stack: ExitStack,
) -> None:
    """Build `models` on all the pieces' rows, and add the results to the pieces' inputs."""
    folder = folders[0].with_name("families")
    for relation in inputs:
        families.gather(folders, relation.table, folder)
    job = Job(
        selection=["--select", *(relation.node.name for relation in models), *CAUTIOUS],
        kept=[relation.table for relation in models],
        threads=settings.cores,
        # The other half is for the family's arrays, which DuckDB does not count.
        memory_limit=f"{settings.memory_megabytes / min(shards.local_processes(settings), 2)}MB",
        keep_intermediate=settings.keep_intermediate,
    )
    processes = Processes()
    # On a thread, so that an interrupt reaches this one and stops the process.
    next(_in_parallel(partial(processes.build, job=job), processes.stop, [folder], 1, stack))
    for relation in models:
        families.scatter(folder, relation.table, folders, pieces)
    shutil.rmtree(folder)


def _in_turn(dbt: Dbt, job: Job, folders: Iterable[Path]) -> Iterator[Path]:
    """In this process, which has dbt loaded already."""
    for folder in folders:
        shards.build_shard(dbt, folder, job.selection, job.kept)
        yield folder


def _in_parallel(
    build: Callable[[Path], None],
    stop: Callable[[], None],
    folders: Iterable[Path],
    at_once: int,
    stack: ExitStack,
) -> Iterator[Path]:
    """The folders in their order, once built. Only a few wait on disk at a time."""
    pool = ThreadPoolExecutor(at_once)
    stack.callback(pool.shutdown, cancel_futures=True)
    stack.callback(stop)
    waiting: deque[tuple[Path, Future[None]]] = deque()

    def finished() -> Path:
        folder, future = waiting.popleft()
        future.result()
        return folder

    for folder in folders:
        waiting.append((folder, pool.submit(build, folder)))
        if len(waiting) >= 2 * at_once:
            yield finished()
    while waiting:
        yield finished()

"""Building the shards, here or elsewhere, and merging each into the working copy."""

import shutil
from collections import deque
from collections.abc import Generator, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, closing
from pathlib import Path
from typing import NamedTuple

from warehouse.settings import Settings
from warehouse.store import cluster, families, shards
from warehouse.store.database import open_copy
from warehouse.store.dbt_runner import Dbt
from warehouse.store.progress import Progress, listed
from warehouse.store.stages import CAUTIOUS, WHOLE_FAMILIES, Relation
from warehouse.store.workers import Job, Processes

Cuts = dict[Path, list[str]]  # each shard's folder and areas


class Work(NamedTuple):
    selection: Sequence[str]
    models: Sequence[Relation]  # those that it selects
    kept: Sequence[Relation]

    def without(self, models: Sequence[Relation], *selectors: str) -> "Work":
        return Work(
            [*self.selection, "--exclude", *(selectors or (model.node.name for model in models))],
            *([each for each in held if each not in models] for held in (self.models, self.kept)),
        )


class _Builder:
    """Takes shards from the working copy to wherever they are built, and back."""

    def __init__(self, copy: Path, dbt: Dbt, settings: Settings, stack: ExitStack) -> None:
        self.copy, self.dbt, self.settings = copy, dbt, settings
        self.at_once = shards.local_processes(settings)
        # Beside several shards, this process merges those that are done, in half a share.
        self.megabytes = settings.memory_megabytes / (self.at_once + 0.5 * (self.at_once > 1))
        self._memory_limit = f"{self.megabytes:.3f}MB"
        self._cluster = None
        address = settings.scheduler or settings.forecast.scheduler
        if address and address != "local":
            self._cluster = stack.enter_context(cluster.connect(address))
            self.at_once = self._cluster.threads()

    def written(self, cuts: Cuts) -> Iterator[Path]:
        for folder, areas in cuts.items():
            with open_copy(self.copy, self.settings, self._memory_limit) as connection:
                shards.write_shard(connection, folder, self.dbt.stages.shard_inputs, areas)
            yield folder

    def merged(
        self, folders: Iterable[Path], count: int, work: Work, handed: Sequence[Relation] = ()
    ) -> Generator[Path, None, None]:
        """Each of `count` folders, once built and merged. It holds the `handed` tables too."""
        count = min(self.at_once, count)
        job = Job(
            selection=work.selection,
            kept=[relation.table for relation in dict.fromkeys([*work.kept, *handed])],
            threads=1 if self._cluster else max(self.settings.cores // count, 1),
            memory_limit=self._memory_limit,
            keep_intermediate=self.settings.keep_intermediate,
        )
        with ExitStack() as stack:
            if self._cluster or count > 1:
                workers = self._cluster or stack.enter_context(closing(Processes()))
                built = stack.enter_context(closing(_in_parallel(workers, job, folders, count)))
            else:
                built = _in_turn(self.dbt, job, folders)
            for folder in built:
                with open_copy(self.copy, self.settings, self._memory_limit) as connection:
                    shards.merge_shard(connection, folder, work.kept)
                yield folder


def build_shards(
    copy: Path,
    dbt: Dbt,
    groups: Sequence[list[str]],
    work: Work,
    settings: Settings,
    progress: Progress,
) -> None:
    """`groups` are the areas, in lists that the joint models must see together."""
    with open_copy(copy, settings) as connection:
        years = shards.years_of_work(connection, [a for group in groups for a in group], settings)
    with ExitStack() as stack:
        builder = _Builder(copy, dbt, settings, stack)
        small, large = families.cut(groups, years, builder.megabytes, builder.at_once)
        numbered = enumerate([*small, *large] or [[]], 1)
        cuts = {copy.parent / f"shard-{number}": areas for number, areas in numbered}
        pieces = dict(list(cuts.items())[len(cuts) - len(large) :])
        whole = {folder: areas for folder, areas in cuts.items() if folder not in pieces}
        built = stack.enter_context(closing(_build_all(builder, whole, pieces, work, progress)))
        for number, folder in enumerate(built, 1):
            shutil.rmtree(folder)
            if len(cuts) > 1:
                progress.tell(f"Shard {number} of {len(cuts)}: {listed(cuts[folder], 3)}.")
                progress.advance("building shards", number, len(cuts))


def _build_all(
    builder: _Builder, whole: Cuts, pieces: Cuts, work: Work, progress: Progress
) -> Generator[Path, None, None]:
    if whole:
        yield from builder.merged(builder.written(whole), len(whole), work)
    if pieces:
        yield from _build_large_families(builder, pieces, work, progress)


def _build_large_families(
    builder: _Builder, pieces: Cuts, work: Work, progress: Progress
) -> Iterator[Path]:
    """Each piece up to the joint models, those on all pieces at once, and each piece's rest."""
    stages = builder.dbt.stages
    before = work.without([*stages.joint, *stages.following], f"tag:{WHOLE_FAMILIES}+")
    handed = [r for r in before.models if r in (*stages.joint_inputs, *stages.following_inputs)]
    with closing(builder.merged(builder.written(pieces), len(pieces), before, handed)) as paused:
        for number, folder in enumerate(paused, 1):
            families.hand_on(folder, [relation.table for relation in handed])
            progress.advance("building the past of large families", number, len(pieces))
    progress.tell(f"Projecting {sum(map(len, pieces.values())):,} areas with their relatives.")
    joint = [relation for relation in stages.joint if relation in work.models]
    inputs = [r for r in stages.joint_inputs if r in handed or r in stages.shard_inputs]
    _build_jointly(pieces, joint, inputs, builder.settings)
    names = [relation.node.name for relation in (*before.models, *joint)]
    yield from builder.merged(pieces, len(pieces), work.without(before.models, *names))


def _build_jointly(
    pieces: Cuts, models: Sequence[Relation], inputs: Sequence[Relation], settings: Settings
) -> None:
    """Build `models` on all the pieces' rows, and add the results to the pieces' inputs."""
    folder = next(iter(pieces)).with_name("families")
    for relation in inputs:
        families.gather(list(pieces), relation.table, folder)
    job = Job(
        selection=["--select", *(relation.node.name for relation in models), *CAUTIOUS],
        kept=[relation.table for relation in models],
        threads=settings.cores,
        # The other half is for the family's arrays, which DuckDB does not count.
        memory_limit=f"{settings.memory_megabytes / min(shards.local_processes(settings), 2)}MB",
        keep_intermediate=settings.keep_intermediate,
    )
    with closing(Processes()) as processes:
        processes.build(folder, job)
    for relation in models:
        families.scatter(folder, relation.table, list(pieces), list(pieces.values()))
    shutil.rmtree(folder)


def _in_turn(dbt: Dbt, job: Job, folders: Iterable[Path]) -> Generator[Path, None, None]:
    """In this process, which has dbt loaded already."""
    for folder in folders:
        shards.build_shard(dbt, folder, job.selection, job.kept)
        yield folder


def _in_parallel(
    workers: Processes | cluster.Cluster, job: Job, folders: Iterable[Path], at_once: int
) -> Generator[Path, None, None]:
    """The folders in their order, once built. Only a few wait on disk at a time."""
    pool = ThreadPoolExecutor(at_once)
    waiting: deque[tuple[Path, Future[None]]] = deque()

    def finished() -> Path:
        folder, future = waiting.popleft()
        future.result()
        return folder

    try:
        for folder in folders:
            waiting.append((folder, pool.submit(workers.build, folder, job)))
            if len(waiting) >= 2 * at_once:
                yield finished()
        while waiting:
            yield finished()
    except BaseException:
        workers.stop()
        raise
    finally:
        pool.shutdown(cancel_futures=True)

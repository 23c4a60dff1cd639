"""Running the models on a working copy: the inputs, the changed areas in shards, then the rest."""

import os
import shutil
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from warehouse.settings import Settings
from warehouse.sources.errors import InputError
from warehouse.store import cluster, shards, stages, tables
from warehouse.store.database import open_copy
from warehouse.store.dbt_runner import Dbt
from warehouse.store.freshness import Freshness
from warehouse.store.progress import Progress, listed
from warehouse.store.stages import Relation
from warehouse.store.workers import Job, Processes


def compute(
    copy: Path, state: Freshness, settings: Settings, progress: Progress, select: Sequence[str] = ()
) -> None:
    """Bring the marts up to date with `raw`; with `select`, only those that it picks."""
    dbt = Dbt(copy, settings, progress.advance)
    with open_copy(copy) as connection:
        if retired := tables.drop_retired(connection, dbt.stages.relations):
            progress.tell(f"Dropped, as no model makes them any more: {listed(retired)}.")
        kept = dbt.stages.kept(settings.keep_intermediate)
        tables.drop(connection, [r for r in dbt.stages.sharded if r not in kept])
    if select:
        _build_selected(copy, dbt, state, select, settings, progress)
    else:
        _build_changed(copy, dbt, state, settings, progress)


def _build_changed(
    copy: Path, dbt: Dbt, state: Freshness, settings: Settings, progress: Progress
) -> None:
    kept, areas = dbt.stages.kept(settings.keep_intermediate), set(state.fingerprints)
    with open_copy(copy, settings.memory_limit) as connection:
        unchanged = state.complete if tables.all_exist(connection, kept) else frozenset()
        changed = sorted(areas - unchanged)
        if not unchanged:
            tables.drop(connection, kept)
        elif changed or state.has_departures:
            tables.keep_only(connection, tables.by_area(connection, kept), unchanged)
    if unchanged:
        progress.tell(
            f"Computing {len(changed):,} of {len(areas):,} areas; the rest are unchanged."
        )
    dbt.build(*stages.SELECT_BEFORE)
    if changed or not unchanged:
        _build_shards(copy, dbt, changed, stages.SELECT_SHARD, kept, settings, progress)
    dbt.build(*stages.SELECT_AFTER)


def _build_selected(
    copy: Path,
    dbt: Dbt,
    state: Freshness,
    select: Sequence[str],
    settings: Settings,
    progress: Progress,
) -> None:
    chosen = dbt.resolve(select)
    if not chosen:
        cause = "it matches no model"
        raise InputError(f"--select {' '.join(select)}", None, cause, "Try --select life_tables.")
    # With all that they read, or they would be built from stale tables.
    needed = dbt.resolve([f"+{name}" for name in chosen])
    sharded, after = (
        [relation for relation in stage if relation.node.name in needed]
        for stage in (dbt.stages.sharded, dbt.stages.after)
    )
    always_kept = dbt.stages.kept(settings.keep_intermediate)
    kept = [r for r in sharded if r in always_kept or r.node.name in chosen]

    def only(relations: Sequence[Relation]) -> list[str]:
        return ["--select", *(relation.node.name for relation in relations), *stages.CAUTIOUS]

    dbt.build(*stages.SELECT_BEFORE)
    if sharded:
        with open_copy(copy) as connection:
            tables.drop(connection, kept)
        areas = sorted(state.fingerprints)
        _build_shards(copy, dbt, areas, only(sharded), kept, settings, progress)
    if after:
        dbt.build(*only(after))

    skipped = [r for r in (*dbt.stages.sharded, *dbt.stages.after) if r.node.name not in needed]
    partial = sorted(set(state.fingerprints) - state.complete)
    with open_copy(copy) as connection:
        tables.clear_stale(connection, skipped, dbt.stages.after, state)
        connection.execute("delete from data_notes where kind = 'select'")
        connection.execute(
            "insert into data_notes by name select unnest(?::varchar[]) as area, "
            "'select' as kind, 'warning' as severity, 'partial_build' as code, ? as message",
            [partial, "Built with --select, so other tables may lack this area. Run lexis build."],
        )
    marts = sorted(relation.name for relation in skipped if relation.schema == "main")
    if marts and (partial or state.has_departures):
        progress.tell(
            f"Not selected, so not computed for {listed(partial) or 'what changed'}, "
            "and cleared of stale rows: "
            f"{', '.join(marts)}. `lexis build` fills them."
        )


def _build_shards(
    copy: Path,
    dbt: Dbt,
    areas: Sequence[str],
    selection: Sequence[str],
    kept: Sequence[Relation],
    settings: Settings,
    progress: Progress,
) -> None:
    with open_copy(copy, settings.memory_limit) as connection:
        years = shards.years_of_work(connection, areas, settings)
    at_once = shards.local_processes(settings)
    megabytes = settings.memory_megabytes / at_once
    with ExitStack() as stack:
        if address := settings.scheduler or settings.forecast.scheduler:
            workers = stack.enter_context(cluster.connect(address, at_once))
            at_once = workers.threads()
        cuts = shards.cut(years, megabytes, at_once) or [[]]
        at_once = min(at_once, len(cuts))
        threads = 1 if address else max((settings.threads or os.cpu_count() or 1) // at_once, 1)
        job = Job(
            selection=selection,
            kept=[(relation.schema, relation.name) for relation in kept],
            threads=threads,
            memory_limit=f"{megabytes:.3f}MB",
            keep_intermediate=settings.keep_intermediate,
        )

        def written() -> Iterator[Path]:
            for number, cut in enumerate(cuts, 1):
                with open_copy(copy, job.memory_limit) as connection:
                    folder = copy.parent / f"shard-{number}"
                    shards.write_shard(connection, folder, dbt.stages.shard_inputs, cut)
                yield folder

        if address:
            build = partial(workers.build, job=job)
            built = _in_parallel(build, workers.stop, written(), at_once, stack)
        elif at_once > 1:
            processes = Processes()
            build = partial(processes.build, job=job)
            built = _in_parallel(build, processes.stop, written(), at_once, stack)
        else:
            built = _in_turn(dbt, job, written())
        for number, (cut, folder) in enumerate(zip(cuts, built, strict=True), 1):
            with open_copy(copy, job.memory_limit) as connection:
                shards.merge_shard(connection, folder, kept)
            shutil.rmtree(folder)
            if len(cuts) > 1:
                progress.tell(f"Shard {number} of {len(cuts)}: {listed(cut, 3)}.")
                progress.advance("building shards", number, len(cuts))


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

"""Running the models on a working copy: the inputs, the changed areas in shards, then the rest."""

from collections.abc import Sequence
from pathlib import Path

from warehouse.settings import Settings
from warehouse.sources.errors import InputError
from warehouse.store import families, stages, tables
from warehouse.store.database import open_copy
from warehouse.store.dbt_runner import Dbt
from warehouse.store.freshness import Freshness
from warehouse.store.progress import Progress, listed
from warehouse.store.scheduling import Work, build_shards
from warehouse.store.stages import Relation


def compute(
    copy: Path, state: Freshness, settings: Settings, progress: Progress, select: Sequence[str] = ()
) -> None:
    """Bring the marts up to date with `raw`; with `select`, only those that it picks."""
    dbt = Dbt(copy, settings, progress.advance)
    with open_copy(copy, settings) as connection:
        if retired := tables.drop_retired(connection, dbt.stages.relations):
            progress.tell(f"Dropped, as no model makes them any more: {listed(retired)}.")
        kept = dbt.stages.kept(settings.keep_intermediate)
        tables.drop(connection, [r for r in dbt.stages.sharded if r not in kept])
    for name, scenario in settings.scenarios.items():
        if unknown := sorted(scenario.parts.keys() - state.fingerprints.keys()):
            progress.tell(f"Scenario {name} has parts that are not loaded: {listed(unknown)}.")
    if select:
        _build_selected(copy, dbt, state, select, settings, progress)
    else:
        _build_changed(copy, dbt, state, settings, progress)


def _build_changed(
    copy: Path, dbt: Dbt, state: Freshness, settings: Settings, progress: Progress
) -> None:
    kept, areas = dbt.stages.kept(settings.keep_intermediate), set(state.fingerprints)
    dbt.build(*stages.SELECT_BEFORE)
    with open_copy(copy, settings) as connection:
        unchanged = state.complete if tables.all_exist(connection, kept) else frozenset()
        groups = families.with_relatives(connection, sorted(areas - unchanged))
        unchanged = unchanged.difference(*groups)
        if not unchanged:
            tables.drop(connection, kept)
        elif groups or state.has_departures:
            tables.keep_only(connection, tables.by_area(connection, kept), unchanged)
    if unchanged:
        progress.tell(
            f"Computing {len(areas - unchanged):,} of {len(areas):,} areas; the rest are unchanged."
        )
    if groups or not unchanged:
        work = Work(stages.SELECT_SHARD, dbt.stages.sharded, kept)
        build_shards(copy, dbt, groups, work, settings, progress)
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
    needed = stages.with_ancestors(dbt.manifest, chosen)
    sharded, after = (
        [relation for relation in stage if relation.node.name in needed]
        for stage in (dbt.stages.sharded, dbt.stages.after)
    )
    always_kept = dbt.stages.kept(settings.keep_intermediate)
    kept = [r for r in sharded if r in always_kept or r.node.name in chosen]

    def only(relations: Sequence[Relation]) -> list[str]:
        # In full, as `projection` alone names a folder too.
        return ["--select", *(".".join(r.node.fqn) for r in relations), *stages.CAUTIOUS]

    dbt.build(*stages.SELECT_BEFORE)
    if sharded:
        with open_copy(copy, settings) as connection:
            tables.drop(connection, kept)
            groups = [[area] for area in sorted(state.fingerprints)]
            if any(relation in sharded for relation in dbt.stages.joint):
                groups = families.with_relatives(connection, sorted(state.fingerprints))
        build_shards(copy, dbt, groups, Work(only(sharded), sharded, kept), settings, progress)
    if after:
        dbt.build(*only(after))

    skipped = [r for r in (*dbt.stages.sharded, *dbt.stages.after) if r.node.name not in needed]
    partial = sorted(set(state.fingerprints) - state.complete)
    with open_copy(copy, settings) as connection:
        tables.clear_stale(connection, skipped, dbt.stages.after, state)
        connection.execute("delete from data_notes where kind = 'select'")
        connection.execute(
            "insert into data_notes by name select unnest(?::varchar[]) as area, "
            "'select' as kind, 'warning' as severity, 'partial_build' as code, ? as message",
            [partial, "Built with --select, so other tables may lack this area. Run lexis build."],
        )
    dbt.build(*stages.SELECT_BI)
    marts = sorted(relation.name for relation in skipped if relation.schema == "main")
    if marts and (partial or state.has_departures):
        progress.tell(
            f"Not selected, so not computed for {listed(partial) or 'what changed'}, "
            "and cleared of stale rows: "
            f"{', '.join(marts)}. `lexis build` fills them."
        )

"""Which areas' tables still follow from their inputs, the settings and the code."""

import hashlib
import json
from collections import defaultdict
from dataclasses import dataclass

from duckdb import DuckDBPyConnection

from warehouse.settings import Settings
from warehouse.store.project import code_checksum


@dataclass(frozen=True)
class Freshness:
    fingerprints: dict[str, str]  # of every area that is loaded, and of their parents
    unchanged: frozenset[str]  # what the tables hold of these is right
    complete: frozenset[str]  # unchanged, and in every table
    has_departures: bool  # the tables hold an area that is no longer loaded


def _family_inputs(connection: DuckDBPyConnection) -> dict[str, list[str]]:
    """Per area, the loads that it reads: its own and, as it may be summed, its descendants'."""
    # Replaced loads count too: `revisions` is made from them.
    rows = connection.execute(
        """
        select area, string_agg(held, ' ' order by held), list_distinct(flatten(list(parents)))
        from (
            select area, concat_ws(':', load, file, sum(standing), max(similar_to)) as held,
                list(distinct parent) || list(distinct successor) as parents
            from raw.contents join raw.files using (load, file)
            where withdrawn_at is null group by area, load, file
        )
        group by area
        -- An area whose last figures were taken out has left.
        having area in (select area from raw.current_contents)
        """
    ).fetchall()
    declared = {area: parents or [] for area, _, parents in rows}
    inputs: dict[str, list[str]] = defaultdict(list)
    for area, loads, _ in rows:
        family, waiting = set(), [area]
        while waiting:
            member = waiting.pop()
            if member and member not in family:
                family.add(member)
                waiting += [*declared.get(member, []), member.rpartition("/")[0]]
        for member in family:
            inputs[member].append(f"{area}: {loads}")
    return inputs


def _siblings_populations(connection: DuckDBPyConnection) -> dict[str, int]:
    """Per area, a checksum of what int_shared_steps reads: its siblings' counts in its years."""
    return dict(
        connection.execute(
            """
            with parents as (
                select area, coalesce(
                    arg_max(nullif(parent, area), (kind = 'areas', load, parent)),
                    nullif(regexp_extract(area, '^(.+)/[^/]+$', 1), '')
                ) as parent
                from raw.current_contents group by area
            ),
            counts as (
                select parents.parent, area, year, sum(hash(area, total, standing)) as checksum
                from raw.current_contents join parents using (area)
                where kind = 'population' and parents.parent is not null group by all
            ),
            families as (
                select parent, year, sum(checksum) as checksum
                from counts group by parent, year having count(*) >= 4
            )
            select area, sum(families.checksum)
            from counts join families using (parent, year) group by area
            """
        ).fetchall()
    )


def assess(connection: DuckDBPyConnection, settings: Settings) -> Freshness:
    shared = code_checksum() + json.dumps(settings.shaping_results(), sort_keys=True)
    fingerprints, siblings = {}, _siblings_populations(connection)
    for area, inputs in _family_inputs(connection).items():
        is_wanted = settings.areas is None or area in settings.areas
        text = json.dumps([shared, is_wanted, sorted(inputs), siblings.get(area)])
        fingerprints[area] = hashlib.sha256(text.encode()).hexdigest()
    stored = connection.execute("select area, fingerprint, is_complete from build.areas").fetchall()
    unchanged = {area: whole for area, built, whole in stored if fingerprints.get(area) == built}
    complete = frozenset(area for area, whole in unchanged.items() if whole)
    has_departures = any(area not in fingerprints for area, _, _ in stored)
    return Freshness(fingerprints, frozenset(unchanged), complete, has_departures)


def record(connection: DuckDBPyConnection, freshness: Freshness, *, all_complete: bool) -> None:
    areas = list(freshness.fingerprints)
    connection.execute("delete from build.areas")
    connection.execute(
        "insert into build.areas "
        "select unnest(?::varchar[]), unnest(?::varchar[]), unnest(?::boolean[])",
        [
            areas,
            [freshness.fingerprints[area] for area in areas],
            [all_complete or area in freshness.complete for area in areas],
        ],
    )

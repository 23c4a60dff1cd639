"""Which older figures a load replaces: those that it covers, and no others.

A figure is a span (of ages, durations, months or weeks) of one sex and status within a count, which
is one kind, area, year and day. Spans are in half years, so that a Lexis triangle has its own.
"""

from duckdb import DuckDBPyConnection

from warehouse.sources.errors import InputError

_UNKNOWN, _OPEN = -2, 100_000
# The months of a year's births are one count; each week's or month's deaths by age are their own.
_COUNT = """
    kind, area, year, date, borders, end_year, origin, span_years, week,
    if(kind = 'deaths_by_month', month, null)
"""

_CELLS = f"""
    create or replace temp table cells as
    with placed as (
        select
            figures.rowid as id, figures.*,
            coalesce(age, duration, year - marriage_year, month) as place,
            coalesce(
                age_width, duration_width,
                if(marriage_year is not null or kind = 'births_by_month', 1, null)
            ) as width,
            year - age - cohort as birthdays_to_come
        from raw.figures
        semi join (from raw.files where withdrawn_at is null) using (load, file)
        semi join shared_years on (figures.kind, figures.area, figures.year)
            is not distinct from (shared_years.kind, shared_years.area, shared_years.year)
        where load <= $load and replaced_by is null
    )
    select
        id, load, file, kind, area, year, value, territory,
        dense_rank() over (order by {_COUNT}) as count,
        load = $load as is_new,
        coalesce(sex, 'total') as sex,
        coalesce(marital_status, marriage_order, birth_order::varchar, 'total') as status,
        marriage_year is not null as is_by_marriage_year,
        kind in ('births', 'areas') or (place = 0 and width is null) is true as is_all,
        case
            when is_all or place is null then {_UNKNOWN}
            else 2 * place + (birthdays_to_come is not distinct from 1)::integer
        end as first,
        case
            when is_all then {_OPEN}
            when place is null then {_UNKNOWN} + 1
            when width is null then {_OPEN}
            when birthdays_to_come = 0 or (birthdays_to_come = 1 and width = 2)
                then 2 * (place + width) - 1
            else 2 * (place + width)
        end as beyond
    from placed
"""

# The unbroken runs of the new figures' spans.
_RUNS = """
    create or replace temp table runs as
    with spans as (
        select count, kind, sex, status, first, beyond, min(file) as file
        from cells where is_new group by all
    ),
    starts as (
        select *, first > coalesce(max(beyond) over (
            partition by count, sex, status order by first, beyond
            rows between unbounded preceding and 1 preceding
        ), first) as is_start
        from spans
    ),
    numbered as (
        select *, count(*) filter (is_start) over (
            partition by count, sex, status order by first, beyond
        ) as run
        from starts
    )
    select count, kind, sex, status, min(file) as file, min(first) as first, max(beyond) as beyond
    from numbered group by count, kind, sex, status, run
"""

_LAYOUTS = """
    create or replace temp table layouts as
    select
        count,
        list(distinct status) filter (is_new) as new_statuses,
        list(distinct status) filter (not is_new) as old_statuses,
        -- Statuses that the old figures lack are another way to divide the same people.
        len(new_statuses) > 1 and not list_has_all(old_statuses, new_statuses) as is_redivided,
        (bool_or(is_by_marriage_year) filter (is_new))
            <> (bool_or(is_by_marriage_year) filter (not is_new)) as has_other_axis
    from cells group by count
"""

# Each old figure that a new one overlaps, and whether the new ones hold all of it.
_TOUCHED = """
    create or replace temp table touched as
    with pairs as (
        select
            old.id, old.count, old.kind, old.sex, old.status, runs.file as new_file,
            runs.sex as new_sex,
            runs.status in ('total', old.status) or is_redivided as holds_status,
            -- A table that reaches the ends of life, or of childbearing, leaves nothing beyond.
            case
                when old.kind in ('births_by_age', 'fertility_rates')
                    then [runs.first <= 2 * 15, runs.beyond >= 2 * 45]
                when old.kind = 'births_by_month' then [runs.first <= 2, runs.beyond >= 2 * 13]
                when old.kind = 'marriages' then [runs.first <= 2 * 20, runs.beyond >= 2 * 60]
                when old.kind = 'divorces' then [runs.first <= 2, runs.beyond >= 2 * 40]
                else [runs.first <= 0, runs.beyond >= 2 * 90]
            end as reaches,
            has_other_axis
            or ((runs.first <= old.first or reaches[1])
                and (runs.beyond >= old.beyond or reaches[2])) as holds_span
        from cells as old
        join layouts using (count)
        join runs using (count)
        where not old.is_new
            and (has_other_axis or (runs.first < old.beyond and old.first < runs.beyond))
            and (runs.sex = old.sex or 'total' in (runs.sex, old.sex))
            and (
                is_redivided or runs.status = old.status or 'total' in (runs.status, old.status)
                or (not list_contains(old_statuses, runs.status)
                    and old.status in ('other', 'unknown'))
            )
    )
    select
        id, count, min(new_file) as new_file,
        coalesce(list(new_sex) filter (holds_span and holds_status), []) as holders,
        list_has_any(holders, ['total', sex]) or list_has_all(holders, ['female', 'male'])
        -- Either sex alone is all the marriages.
        or (kind = 'marriages' and len(holders) > 0) as is_covered
    from pairs group by id, count, kind, sex
"""

# Totals that only repeat a finer table are no correction of it, and must not cost its detail.
_REPEATS = """
    create or replace temp table repeats as
    with coarser as (
        select count from cells left join touched using (id, count)
        group by count
        having count(*) filter (is_new) < count(new_file)
            and count(distinct (sex, status, first)) filter (is_new)
                < count(distinct (sex, status, first)) filter (new_file is not null)
    ),
    sums as (
        select
            new.count, any_value(new.value) as value, max(old.load) as old_load,
            if(count(*) = count(old.value), sum(old.value), null) as old_value
        from (from cells semi join coarser using (count) where is_new) as new
        left join (from cells where not is_new) as old
            on new.count = old.count and new.first <= old.first and old.beyond <= new.beyond
            and new.status in ('total', old.status)
            and (new.sex = old.sex or (new.sex = 'total'))
        group by new.count, new.id
    )
    select count, max(old_load) as old_load from sums group by count
    having bool_and(coalesce(abs(value - old_value) <= 1e-6 * value + 1e-9, false))
"""

# Those of unknown age or sex belong to their table, and go when all the rest of it has.
_LEFT = """
    create or replace temp table remaining as
    with untouched as (
        from cells anti join touched using (id) semi join touched using (count) where not is_new
    ),
    known as (
        select count, list(distinct sex) as sexes
        from untouched where beyond > 0 and sex <> 'unknown' group by count
    ),
    given as (select count, list(distinct sex) as new_sexes from runs group by count)
    select untouched.*, case
        when sex = 'unknown' or (beyond < 0 and sex = 'total') then sexes is null
        when beyond < 0 then not coalesce(list_contains(sexes, sex), false)
            and list_has_any(new_sexes, [sex, 'total'])
        else false
    end as is_orphan
    from untouched left join known using (count) join given using (count)
"""

_CONFLICTS = """
    with new as (
        select count, min(file) as new_file, max(territory) as new_territory,
            bool_and(sex = 'total') as is_unsexed
        from cells where is_new and beyond > 0 group by count
    ),
    conflicts as (
        select id, new_file, 'it gives only a part of a figure there' as cause
        from touched anti join repeats using (count) where not is_covered
        union all
        select id, new_file, case
            when is_unsexed <> (sex = 'total') then 'only one of the two is split by sex'
            when territory is distinct from new_territory then 'they name different territories'
        end as cause
        from remaining join new using (count) anti join repeats using (count)
        where beyond > 0 and sex <> 'unknown' and cause is not null
    )
    select new.path, old.path, cells.load, old.name, cause, concat_ws(' ', kind, area, year),
        sex, status, first, beyond
    from conflicts
    join cells using (id)
    join raw.files as old using (load, file)
    join raw.files as new on (new.load, new.file) = ($load, new_file)
    order by kind, area, year, sex, first limit 1
"""


def _span_text(first: int, beyond: int) -> str:
    if beyond == _OPEN:
        return "all ages" if first <= 0 else f"{first // 2}+"
    first, last = first // 2, (beyond - 1) // 2
    return "unknown" if first < 0 else str(first) if first == last else f"{first}-{last}"


def _refuse_conflicts(connection: DuckDBPyConnection, load: int) -> None:
    for row in connection.execute(_CONFLICTS, {"load": load}).fetchall():
        new, old, old_load, old_name, cause, place, sex, status, first, beyond = row
        figure = ", ".join([f"sex {sex}", *[status] * (status != "total")])
        raise InputError(
            new,
            place,
            f"it cannot be combined with {old} of load {old_load}: {cause} "
            f"({figure}, {_span_text(first, beyond)}).",
            "Give the correction in the older file's groups, or for the whole year. If both files "
            f"are right, run `lexis withdraw {old_load} --file {old_name}` and build the two "
            "together with --reread.",
        )


def replace_covered(connection: DuckDBPyConnection, load: int) -> None:
    """Mark what `load` covers as replaced by it. Refuses a load that splits an older figure."""
    connection.execute(
        """
        create or replace temp table shared_years as
        select kind, area, year from raw.contents
        semi join (from raw.files where withdrawn_at is null) using (load, file)
        group by all having bool_or(load = $load) and min(load) < $load
        """,
        {"load": load},
    )
    if not connection.execute("from shared_years limit 1").fetchall():
        return
    connection.execute(_CELLS, {"load": load})
    for step in (_RUNS, _LAYOUTS, _TOUCHED, _REPEATS, _LEFT):
        connection.execute(step)
    _refuse_conflicts(connection, load)
    connection.execute(
        """
        update raw.figures set replaced_by = replaced.load
        from (
            select id, $load as load from touched anti join repeats using (count)
            union all
            select id, $load from remaining anti join repeats using (count) where is_orphan
            union all
            select id, old_load from cells join repeats using (count) where is_new
        ) as replaced
        where figures.rowid = replaced.id
        """,
        {"load": load},
    )
    for table in ("cells", "runs", "layouts", "touched", "repeats", "remaining"):
        connection.execute(f"drop table temp.{table}")

"""A file's new version, or a new reading of its bytes, and what it takes out of the old one."""

from pathlib import Path

from duckdb import DuckDBPyConnection

# A file's figures as numbers, equal where the figure is. Names may change with a release's lists.
FIGURE = """hash(
    kind, area, year, sex, age, age_width, round(value, 9), date, marital_status, borders, cohort,
    month, marriage_order, duration, duration_width, marriage_year, end_year, week, birth_order,
    origin, span_years
)"""


def link_versions(connection: DuckDBPyConnection, load: int) -> None:
    """Record which older files those of `load` succeed, and how.

    `reading`: the same bytes under another entry. `flags`: the same bytes under other flags, which
    may be meant for one more area. `version`: a file of that name, half of which is repeated.
    """
    connection.execute(
        f"""
        insert into raw.versions
        with candidates as (
            select
                new.load, new.file, old.load as earlier_load, old.file as earlier_file,
                case
                    when new.checksum <> old.checksum then 'version'
                    when new.flags = coalesce(old.flags, '{{}}') then 'reading'
                    else 'flags'
                end as relation
            from raw.files as new
            join raw.files as old on new.name = old.name
            where new.load = $load and old.load < $load and old.withdrawn_at is null
                and (old.load, old.file) in (select (load, file) from raw.current_contents)
                -- The same bytes in another folder, under an entry of their own, are another file.
                and (new.checksum <> old.checksum or new.path = old.path
                    or not list_contains($present, old.path))
        ),
        figures as materialized (
            select load, file, {FIGURE} as figure from raw.figures
            where (load, file) in (
                select unnest([(load, file), (earlier_load, earlier_file)]) from candidates
            )
        ),
        repeated as (
            select new.load, new.file, old.load as earlier_load, old.file as earlier_file,
                count(*) as repeated
            from (select distinct * from figures where load = $load) as new
            join figures as old on new.figure = old.figure and old.load < $load
            group by all
        ),
        sizes as (
            select load as earlier_load, file as earlier_file, count(*) as size
            from figures group by all
        )
        select candidates.*
        from candidates
        join sizes using (earlier_load, earlier_file)
        left join repeated using (load, file, earlier_load, earlier_file)
        where relation <> 'version' or 2 * repeated >= size
        """,
        {"load": load, "present": _present_paths(connection, load)},
    )
    # A version succeeds all that its forerunner did, so that any one can be withdrawn.
    connection.execute(
        """
        insert into raw.versions
        select new.load, new.file, old.earlier_load, old.earlier_file,
            if(new.relation = old.relation or old.relation = 'reading', new.relation, 'version')
        from raw.versions as new
        join raw.versions as old on (new.earlier_load, new.earlier_file) = (old.load, old.file)
        where new.load = ? and 'flags' not in (new.relation, old.relation)
        except from raw.versions
        """,
        [load],
    )


def _present_paths(connection: DuckDBPyConnection, load: int) -> list[str]:
    """The paths of the load's namesakes that still hold a file."""
    paths = connection.execute(
        "select distinct path from raw.files "
        "where name in (select name from raw.files where load = ?)",
        [load],
    ).fetchall()
    return [path for (path,) in paths if Path(path).exists()]


def replace_earlier_versions(connection: DuckDBPyConnection, load: int) -> None:
    """Mark what the files of `load` take out of their forerunners as replaced by it."""
    if not connection.execute("from raw.versions where load = ? limit 1", [load]).fetchall():
        return
    connection.execute(
        """
        update raw.figures set replaced_by = $load
        where rowid in (
            with links as (
                from raw.versions
                semi join (from raw.files where withdrawn_at is null) using (load, file)
                where load = $load
            ),
            new as (
                select file, kind, area, year, date, borders, sex,
                    min(age) as first_age, max(coalesce(age + age_width, 999)) as end_age,
                    coalesce(sum(age_width) < max(age + age_width) - min(age), false) as is_sparse
                from raw.figures where load = $load group by all
            ),
            spans as (
                select file, kind, min(year) as first_year, max(year) as last_year
                from new group by all
            ),
            old as (
                select figures.rowid as id, links.file, relation,
                    figures.* exclude (load, file, first_year, last_year)
                from raw.figures
                join links on (figures.load, figures.file) = (earlier_load, earlier_file)
                where replaced_by is null
            )
            select id from old where relation = 'reading'
            union all
            select id from old semi join new using (file, kind, area) where relation = 'flags'
            union all
            -- Whole counts that were taken out. A list of areas has no years, and spans them all.
            select id from old
            join spans using (file, kind)
            anti join new on (old.file, old.kind, old.area, old.year, old.date, old.borders)
                is not distinct from (new.file, new.kind, new.area, new.year, new.date, new.borders)
            where relation = 'version' and coalesce(year between first_year and last_year, true)
            union all
            -- Rows that were taken out of a table which leaves its empty ages out.
            select id from old
            join new on (old.file, old.kind, old.area, old.year, old.date, old.borders, old.sex)
                is not distinct from
                (new.file, new.kind, new.area, new.year, new.date, new.borders, new.sex)
            where relation = 'version' and old.age is not null
                and (is_sparse or (age >= end_age and end_age >= 85))
        )
        """,
        {"load": load},
    )

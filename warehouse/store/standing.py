"""Which figures of `raw` stand. It follows from the loads alone, taken in their order."""

from duckdb import DuckDBPyConnection

from warehouse.store.corrections import replace_covered
from warehouse.store.similar_areas import mark_similar_areas
from warehouse.store.versions import link_versions, replace_earlier_versions


def enter(connection: DuckDBPyConnection, load: int) -> None:
    """Give the newest load, whose figures are stored, its place among the others."""
    connection.execute(
        """
        insert into raw.contents
        select load, file, kind, area, year, count(*), max(name), max(parent), max(first_year),
            max(last_year), max(successor), count(*),
            sum(try_cast(value as decimal(30, 9))), null
        from raw.figures where load = ? group by all
        """,
        [load],
    )
    link_versions(connection, load)
    replace_earlier_versions(connection, load)
    replace_covered(connection, load)
    _recount(connection)


def replay_from(connection: DuckDBPyConnection, first: int) -> None:
    """Settle anew what this load and the later ones replace, after a withdrawal."""
    connection.execute(
        "update raw.figures set replaced_by = null "
        "where replaced_by is not null and greatest(load, replaced_by) >= ?",
        [first],
    )
    loads = connection.execute(
        "select load, replaces_whole_years from raw.loads "
        "where load >= ? and withdrawn_at is null order by load",
        [first],
    ).fetchall()
    for load, replaces_whole_years in loads:
        if replaces_whole_years:
            _replace_whole_years(connection, load)
        else:
            replace_earlier_versions(connection, load)
            replace_covered(connection, load)
    _recount(connection)


def _replace_whole_years(connection: DuckDBPyConnection, load: int) -> None:
    """The rule of format 1, which its loads keep: they hold copies of what was to stay."""
    connection.execute(
        """
        update raw.figures set replaced_by = $load
        from (
            select distinct kind, area, year from raw.contents join raw.files using (load, file)
            where load = $load and withdrawn_at is null
        ) as new
        where load < $load and replaced_by is null
            and (figures.kind, figures.area, figures.year)
                is not distinct from (new.kind, new.area, new.year)
        """,
        {"load": load},
    )


def _recount(connection: DuckDBPyConnection) -> None:
    connection.execute(
        """
        update raw.contents set standing = if(withdrawn_at is null, figures, 0)
        from raw.files where (contents.load, contents.file) = (files.load, files.file);

        update raw.contents set standing = greatest(standing - replaced, 0)
        from (
            select load, file, kind, area, year, count(*) as replaced
            from raw.figures where replaced_by is not null group by all
        ) as gone
        where (contents.load, contents.file, contents.kind, contents.area)
                = (gone.load, gone.file, gone.kind, gone.area)
            and contents.year is not distinct from gone.year
        """
    )
    mark_similar_areas(connection)

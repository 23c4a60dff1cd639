"""The stored format of `raw`, and the migrations that lead to it."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from warehouse.sources.errors import InputError

# Migration n takes a warehouse from version n - 1 to n. A released one is never edited.
MIGRATIONS = (
    """
    create schema raw;
    create table raw.format (version integer not null);
    insert into raw.format values (0);
    create table raw.loads (load integer not null, loaded_at timestamp not null,
        withdrawn_at timestamp);
    create table raw.files (load integer not null, file integer not null, path varchar not null,
        name varchar not null, checksum varchar not null, rows_checksum varchar not null);
    create table raw.figures (load integer not null, file integer not null, kind varchar not null,
        area varchar not null, year integer, sex varchar, age integer, age_width integer,
        value double, flag varchar, date date, source varchar, marital_status varchar,
        borders varchar, territory varchar, cohort integer, month integer, marriage_order varchar,
        duration integer, duration_width integer, marriage_year integer, end_year integer,
        births double, earlier_death_probability double, name varchar, parent varchar);
    create table raw.contents (load integer not null, file integer not null,
        kind varchar not null, area varchar not null, year integer, figures bigint not null,
        name varchar, parent varchar);
    create table raw.notes (load integer not null, file integer not null, kind varchar,
        area varchar, year integer, severity varchar not null, message varchar not null);
    create table raw.settings (settings varchar not null);
    create view raw.current_contents as
        select contents.* from raw.contents join raw.loads using (load)
        where withdrawn_at is null
        qualify load = max(load) over (partition by kind, area, year);

    create schema build;
    create table build.areas (area varchar not null, fingerprint varchar not null,
        is_complete boolean not null);
    create table build.kept_areas (area varchar not null);
    create table build.relations (schema varchar not null, name varchar not null);
    """,
    """
    alter table raw.loads add column replaces_whole_years boolean default false;
    alter table raw.loads add column is_built boolean default false;
    update raw.loads set replaces_whole_years = true, is_built = true;

    alter table raw.files add column plan varchar;
    alter table raw.files add column entry varchar;
    alter table raw.files add column flags varchar;
    alter table raw.files add column labels varchar;
    alter table raw.files add column reader varchar;
    alter table raw.files add column archive_checksum varchar;
    alter table raw.files add column withdrawn_at timestamp;
    alter table raw.files add column missed_at timestamp;
    update raw.files set withdrawn_at = loads.withdrawn_at
    from raw.loads where files.load = loads.load;
    create table raw.versions (load integer not null, file integer not null,
        earlier_load integer not null, earlier_file integer not null, relation varchar not null);

    alter table raw.notes add column code varchar default 'reading';
    update raw.notes set code = 'overlap'
    where regexp_matches(message, '^(Figures that .* also gives|What it counts beyond '
        || '|The \\w+ figures are this file''s totals less)');

    alter table raw.figures add column week integer;
    alter table raw.figures add column first_year integer;
    alter table raw.figures add column last_year integer;
    alter table raw.figures add column successor varchar;
    alter table raw.figures add column birth_order integer;
    alter table raw.figures add column origin varchar;
    alter table raw.figures add column span_years integer;
    alter table raw.figures add column replaced_by integer;
    update raw.figures set replaced_by = next_load
    from (
        select *, lead(load) over (partition by kind, area, year order by load) as next_load
        from (
            select distinct load, kind, area, year
            from raw.contents join raw.loads using (load) where withdrawn_at is null
        )
        qualify next_load is not null
    ) as replaced
    where (figures.load, figures.kind, figures.area) = (replaced.load, replaced.kind, replaced.area)
        and figures.year is not distinct from replaced.year;

    drop view raw.current_contents;
    drop table raw.contents;
    create table raw.contents as
        select load, file, kind, area, year, count(*) as figures,
            max(name) as name, max(parent) as parent, max(first_year) as first_year,
            max(last_year) as last_year, max(successor) as successor,
            count(*) filter (replaced_by is null and withdrawn_at is null) as standing,
            sum(try_cast(value as decimal(30, 9)))::double as total, null::varchar as similar_to
        from raw.figures join raw.loads using (load) group by all;
    create view raw.current_contents as select * from raw.contents where standing > 0;
    """,
)
FORMAT_VERSION = len(MIGRATIONS)


def stored_version(connection: DuckDBPyConnection, db: Path) -> int:
    """The file's format version, 0 for an empty database. Refuses what we must not touch."""
    tables = connection.execute(
        "select schema_name, table_name from duckdb_tables() "
        "where database_name = current_database()"
    ).fetchall()
    if not tables:
        return 0
    if ("raw", "format") not in tables:
        cause = "is a DuckDB database, but not a lexis warehouse"
        raise InputError(db, None, cause, "Name another file with --db.")
    [(version,)] = connection.execute("select version from raw.format").fetchall()
    if version > FORMAT_VERSION:
        cause = f"has format {version}, and this release knows formats up to {FORMAT_VERSION}"
        raise InputError(db, None, cause, "Upgrade lexis-warehouse.")
    return int(version)


def migrate(connection: DuckDBPyConnection, db: Path) -> None:
    """Bring an empty or older database to the current format."""
    for migration in MIGRATIONS[stored_version(connection, db) :]:
        connection.execute(migration)
        connection.execute("update raw.format set version = version + 1")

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

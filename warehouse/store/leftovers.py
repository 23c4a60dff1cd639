"""Naming the figures that a load took out, and those that stay though their file has gone."""

import shlex
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from duckdb import DuckDBPyConnection

from warehouse.store.intake import Intake
from warehouse.store.progress import listed, year_ranges

Tell = Callable[[str], None]


def _described(contents: Iterable[tuple[str, str, int | None]]) -> str:
    """Rows of kind, area and year as `deaths 2001-2003 of A, B`."""
    years: dict[tuple[str, str], list[int]] = defaultdict(list)
    for kind, area, year in contents:
        years[kind, area] += [] if year is None else [year]
    areas: dict[str, list[str]] = defaultdict(list)
    for (kind, area), held in sorted(years.items()):
        areas[f"{kind} {year_ranges(held)}" if held else "the listing"].append(area)
    parts = [f"{what} of {listed(names, 6)}" for what, names in areas.items()]
    return "; ".join(parts[:6]) + "; and more" * (len(parts) > 6)


def _command(connection: DuckDBPyConnection, path: str, last_load: int) -> str:
    """What withdraws a file with its earlier versions, which would otherwise come back."""
    [(loads, is_ambiguous)] = connection.execute(
        """
        with chain as (
            select load, file from raw.files where path = $path and load <= $load
            union
            select earlier_load, earlier_file from raw.versions join raw.files using (load, file)
            where path = $path and load <= $load
        )
        select list(distinct load order by load), count(*) > count(chain.file)
        from raw.files left join chain using (load, file)
        where withdrawn_at is null and name = $name and load in (
            select load from chain join raw.files using (load, file) where withdrawn_at is null
        )
        """,
        {"path": path, "load": last_load, "name": Path(path).name},
    ).fetchall()
    name = shlex.quote(path if is_ambiguous else Path(path).name)
    return f"`lexis withdraw {' '.join(map(str, loads))} --file {name}`"


def tell_of_versions(connection: DuckDBPyConnection, load: int, tell: Tell) -> None:
    """What the files of `load` no longer hold, of all that their forerunners did."""
    rows = connection.execute(
        """
        with forerunners as (
            select earlier_load as load, earlier_file as file from raw.versions where load = $load
            union
            select old.load, old.file from raw.files as old join raw.files as new using (path)
            where new.load = $load and old.load < $load and old.missed_at is null
        ),
        dropped as (
            select distinct load, file, kind, area, year from raw.figures where replaced_by = $load
        )
        select path, max(load), standing > 0 as stays, list(distinct (kind, area, year))
        from raw.contents
        semi join forerunners using (load, file)
        join raw.files using (load, file)
        where if(
            standing > 0,
            missed_at is null,
            (load, file, kind, area, year) in (select (load, file, kind, area, year) from dropped)
            and (kind, area, year) not in (select (kind, area, year) from raw.current_contents)
        )
        group by path, stays order by stays, path
        """,
        {"load": load},
    ).fetchall()
    for path, last_load, stays, contents in rows:
        name, what = Path(path).name, _described(contents)
        if stays:
            tell(
                f"{name} no longer holds figures that stay loaded: {what}. "
                f"If they were wrong, {_command(connection, path, last_load)} removes them."
            )
            _mark_missed(connection, path, last_load)
        else:
            tell(f"{name} no longer holds {what}. That leaves the marts, and stays in raw.")


def _mark_missed(connection: DuckDBPyConnection, path: str, last_load: int) -> None:
    connection.execute(
        "update raw.files set missed_at = make_timestamp(epoch_us(now())) "
        "where path = ? and load <= ? and missed_at is null",
        [path, last_load],
    )


def tell_of_absent_files(
    connection: DuckDBPyConnection, paths: Sequence[Path], intake: Intake, tell: Tell
) -> None:
    """Name, once, each loaded file that is no longer in the folder that it came from."""
    folders = {path.absolute() for path in paths if path.is_dir()}
    present = {stored.checksum for _, stored in intake.unchanged}
    present |= {arrival.reading.checksum for arrival in intake.arrivals}
    files = connection.execute(
        """
        select path, max(load), arg_max(checksum, load)
        from raw.files semi join raw.current_contents using (load, file)
        where missed_at is null group by path order by path
        """
    ).fetchall()
    absent = [
        (path, load)
        for path, load, checksum in files
        if checksum not in present
        and folders & set(Path(path).parents)
        and not any(each.is_file() for each in (Path(path), *Path(path).parents))
    ]
    for path, load in absent[:5]:
        tell(
            f"{Path(path).name} has left its folder, and its figures stay loaded. "
            f"{_command(connection, path, load)} removes them."
        )
    if rest := [f"{Path(path).name} (load {load})" for path, load in absent[5:]]:
        tell(f"The same goes for {listed(rest, 100)}.")
    for path, load in absent:
        _mark_missed(connection, path, load)


def tell_of_replaced_files(connection: DuckDBPyConnection, intake: Intake, tell: Tell) -> None:
    """An unchanged file does not undo a correction of it, which its owner may expect."""
    replacing = connection.execute(
        "select load, file, list(distinct replaced_by order by replaced_by) from raw.figures "
        "where replaced_by > load group by all"
    ).fetchall()
    later = {(load, file): loads for load, file, loads in replacing}
    names = sorted({str(file) for file, stored in intake.unchanged if stored.key in later})
    loads = sorted({load for _, stored in intake.unchanged for load in later.get(stored.key, [])})
    if names:
        tell(
            f"Already loaded: {listed(names, 3)}. Some of those figures stay replaced by load "
            f"{listed([str(load) for load in loads])}; `lexis withdraw` brings them back."
        )

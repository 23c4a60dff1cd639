"""What a build changed, from the working copy beside the warehouse that it is to replace."""

import textwrap
from collections.abc import Iterator
from pathlib import Path

from duckdb import DuckDBPyConnection

from warehouse.sources.errors import InputError
from warehouse.store.database import literal
from warehouse.store.note_groups import grouped_notes
from warehouse.store.progress import listed, year_ranges

# Each with its name, its decimals, and whether a change is weighed against its size.
_HEADLINES = {
    "population": ("population", 0, True),
    "life_expectancy_total": ("life expectancy", 2, False),
    "total_fertility_rate": ("total fertility", 3, False),
}
_NEW_CONTENTS = """
    from raw.current_contents semi join (from raw.loads where not is_built) using (load)
"""


class Changes:
    def __init__(self, connection: DuckDBPyConnection, db: Path) -> None:
        self._connection, self._db = connection, db
        if db.exists():
            connection.execute(
                f"attach {literal(db.resolve())} as earlier (type duckdb, read_only)"
            )
        columns = connection.execute(
            "select table_name, column_name from duckdb_columns() where database_name = 'earlier'"
        ).fetchall()
        self._earlier_tables = {table for table, _ in columns}
        self._had_codes = ("data_notes", "code") in columns
        what = "code" if self._had_codes else "message"
        connection.execute(
            f"""
            create temp table new_notes as
            from data_notes where severity <> 'info' and (area, year, kind, severity, {what}) not in
                (select (area, year, kind, severity, {what}) from {self._earlier("data_notes")})
            """
        )

    def _earlier(self, table: str, schema: str = "main") -> str:
        if table in self._earlier_tables:
            return f"earlier.{schema}.{table}"
        return f"(from {schema}.{table} limit 0)"

    def refuse_errors(self) -> None:
        """Refuse errors in the new figures, and those that they bring to light in their areas."""
        errors = self._connection.execute(
            f"""
            with new as (select distinct kind, area, year {_NEW_CONTENTS})
            select area, code, list(year), arg_max(message, coalesce(year, 0))
            from data_notes as notes
            where severity = 'error' and (
                exists (
                    from new where new.area = notes.area and case
                        when code = 'impossible_rates'
                            then new.year - notes.year in (0, (new.kind = 'population')::integer)
                        else new.kind = notes.kind and coalesce(new.year = notes.year, true)
                    end
                )
                or $had_codes and area in (select area from new)
                and (area, year, code) in (select (area, year, code) from new_notes)
            )
            group by area, code, kind order by area, code, kind
            """,
            {"had_codes": self._had_codes},
        ).fetchall()
        if not errors:
            return
        lines = [
            f"  {code}: {area} {year_ranges(years)}: {message}"
            for area, code, years, message in errors[:12]
        ] + [f"  and {len(errors) - 12:,} more"] * (len(errors) > 12)
        area, code, years, _ = errors[0]
        year = f", year: {sorted(set(years))}" if all(years) else ""
        raise InputError(
            self._db,
            None,
            "\n".join(["the new figures have errors, so with --strict it is unchanged.", *lines]),
            "Mend the files. If a figure is true after all, say so in lexis.yml, as in "
            f"`accept: [{{code: {code}, area: {literal(area)}{year}}}]`.",
        )

    def summary(self, is_whole: bool) -> list[str]:
        """A screen's worth, however many areas there are."""
        if not is_whole:
            return list(self._inputs())
        lines = [*self._inputs(), *self._headlines(), *self._projections()]
        notes = grouped_notes(self._connection, "new_notes")
        if notes:
            lines += ["New errors and warnings:", *notes]
        return lines or ["No input and no headline indicator has changed."]

    def _inputs(self) -> Iterator[str]:
        held = "select kind, area, year from"
        built = f"""{held} raw.contents join raw.loads using (load)
            semi join (from raw.files where withdrawn_at is null) using (load, file)
            where is_built"""
        questions = {
            "Added": f"select kind, area, year {_NEW_CONTENTS} except {built}",
            "Removed": f"{held} {self._earlier('current_contents', 'raw')} "
            f"except {held} raw.current_contents",
            "Revised": f"{held} revisions join raw.loads using (load) where not is_built",
        }
        for verb, question in questions.items():
            rows = self._connection.execute(
                f"select kind, list(distinct year), list(distinct area order by area), count(*) "
                f"from ({question}) where kind <> 'areas' group by kind order by kind"
            ).fetchall()
            parts = [
                f"{figures:,} figure{'s' * (figures > 1)} of " * (verb == "Revised")
                + f"{kind} {textwrap.shorten(year_ranges(years), 40, placeholder=' ...')} "
                + f"({listed(areas, 2)})"
                for kind, years, areas, figures in rows
            ]
            if parts:
                yield from textwrap.wrap(
                    f"{verb}: {'; '.join(parts)}.", 110, subsequent_indent="  ", max_lines=4
                )

    def _headlines(self) -> Iterator[str]:
        for column, (name, decimals, is_relative) in _HEADLINES.items():
            sides = f"""
                with sides as (
                    select area, year, new.{column} as new, old.{column} as old,
                        new.population as size
                    from yearly_indicators as new
                    full join {self._earlier("yearly_indicators")} as old using (area, year)
                )
            """
            newest = self._connection.execute(
                f"""{sides}
                select area, year, new, previous, count(*) over () from (
                    select *, lag(new) over (partition by area order by year) as previous
                    from sides where new is not null
                    qualify year = max(year) over (partition by area)
                )
                where old is null order by size desc, area limit 2
                """
            ).fetchall()
            if newest:
                parts = [
                    f"{area} {year} {new:,.{decimals}f}"
                    + (f" ({new - previous:+,.{decimals}f})" if previous is not None else "")
                    for area, year, new, previous, _ in newest
                ]
                rest = newest[0][-1] - len(newest)
                yield (
                    f"Latest {name}: {', '.join(parts)}" + f" and {rest:,} more" * (rest > 0) + "."
                )
            scale = "/ greatest(old, 1)" * is_relative
            for area, year, new, old, count in self._connection.execute(
                f"""{sides}
                select area, year, new, old, count(*) over () from sides
                where old is not null and coalesce(abs(new - old) >= 0.5 * 0.1 ** {decimals}, true)
                order by abs(new - old) {scale} desc nulls first, area, year limit 1
                """
            ).fetchall():
                now = "NULL" if new is None else f"{new:,.{decimals}f}"
                among = f", the largest of {count:,} changes" * (count > 1)
                yield f"Changed {name}: {area} {year} from {old:,.{decimals}f} to {now}{among}."

    def _projections(self) -> Iterator[str]:
        for area, year, new, old, count in self._connection.execute(
            f"""
            select *, count(*) over () from (
                select area, max(year) as year, arg_max(new.population, year) as new,
                    arg_max(old.population, year) as old
                from projection_indicators as new
                join {self._earlier("projection_indicators")} as old using (area, scenario, year)
                where scenario = 'medium' group by area
            )
            where abs(new - old) >= 0.5
            order by abs(new - old) / greatest(old, 1) desc, area limit 1
            """
        ).fetchall():
            among = f", the largest of {count:,} changes" * (count > 1)
            yield f"Changed medium projection: {area} {year} from {old:,.0f} to {new:,.0f}{among}."

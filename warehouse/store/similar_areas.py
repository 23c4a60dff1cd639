"""Areas whose codes look like two spellings of one."""

from duckdb import DuckDBPyConnection

# Neighbours such as Gambia and Zambia each hold a whole table of the same years. Two spellings of
# one area share its figures between them.
_MARK = r"""
    update raw.contents set similar_to = twins.other
    from (
        with held as materialized (
            select area, kind, year, sum(standing) as figures
            from raw.current_contents where kind <> 'areas' group by all
        ),
        areas as (
            select area, max(name) as name,
                bool_or(kind = 'areas') as is_listed, bool_or(successor is not null) as has_ended
            from raw.current_contents group by area having bool_or(kind <> 'areas')
        ),
        spellings as (
            select area, is_listed, has_ended, spelling = area as is_code,
                regexp_replace(regexp_replace(
                    lower(strip_accents(spelling)), '[^\pL\pN]|^0+\B', '', 'g'
                ), '^$', area) as plain
            from (select *, unnest(list_distinct([area, name])) as spelling from areas)
        ),
        -- Two words that are a slip apart are the same once a letter is left out of each.
        shortened as materialized (
            select distinct *, unnest([plain] || [
                plain[:place - 1] || plain[place + 1:] for place in range(1, length(plain) + 1)
                if is_code and length(plain) >= 6 and regexp_matches(plain[place], '\pL')
                    and not regexp_matches(plain, '\d')
            ]) as stem
            from spellings
        ),
        pairs as (
            select one.area, other.area as other,
                bool_or(one.is_code and other.is_code and one.plain = other.plain
                    and not regexp_matches(one.plain, '^\d+$')) as is_same_word
            from shortened as one join shortened as other using (stem)
            where one.area <> other.area and (one.is_code or other.is_code)
                and damerau_levenshtein(one.plain, other.plain) <= 1
                and not (one.is_listed and other.is_listed)
                and not (one.has_ended or other.has_ended)
            group by all
        ),
        alike as (
            select pairs.area, pairs.other
            from pairs
            join held as one using (area)
            join held as two on (two.area, two.kind, two.year) = (pairs.other, one.kind, one.year)
            where not is_same_word and least(one.figures, two.figures)
                > 0.6 * greatest(one.figures, two.figures)
        )
        select area, min(other) as other
        from pairs anti join alike using (area, other) group by area
    ) as twins
    where contents.area = twins.area
"""


def mark_similar_areas(connection: DuckDBPyConnection) -> None:
    connection.execute("update raw.contents set similar_to = null where similar_to is not null")
    connection.execute(_MARK)

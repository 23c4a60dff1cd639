"""The rows of data_notes that bear on a table, worded for its readers."""

import re
from collections import defaultdict

from duckdb import DuckDBPyConnection

from warehouse.outputs.yearbook.counts import INPUT_KINDS, Counts, Source
from warehouse.outputs.yearbook.layout import Table
from warehouse.store.progress import listed, year_ranges

KIND_NAMES = {"births_by_age": "births", "fertility_rates": "births", "life_tables": "deaths"}

# A note tells whoever loads the files what to do. A footnote tells a reader what a figure is.
ON_TOTALS = {
    "summed_from_parts": "The figures are the sum of the area's parts.",
    "carried_back": "The population is estimated from a count later in the year.",
    "carried_forward": "The population is carried forward from the last count.",
    "carried_without_migration": "The population is carried forward as if nobody migrated.",
    "intercensal": "The population is estimated between two counts.",
    "interpolated": "The population on 1 January is interpolated between counts on other days.",
    "population_break": "The series of the population seems to break, as after a census.",
    "migration_disagrees": "Net migration differs from recorded immigration less emigration.",
    "parts_disagree": "The populations of the area's parts do not add up to its own.",
    "unusual_year": "There are far more {kind} than in the years around.",
    "incomplete_year": "The {kind} of the area, or of a part, are far fewer than in other years.",
    "unit_jump": "The figures of {kind} seem to be in another unit than in other years.",
}
ON_AGES = {
    "ungrouped": "Where the figures of {kind} come in wider age groups, a curve splits them.",
    "unknown_shared_out": "Figures of {kind} with unknown age or sex are shared out.",
    "births_disagree": "Births by age do not add up exactly to all births.",
    "suppressed_births_filled": "Missing cells of births by age are estimated from the total.",
    "birth_order_spread": "Births of unknown order are shared out as the known are.",
    "fertility_scaled": "Births by age are estimated from the rates of the nearest year.",
    "life_expectancy_uncertain": "Life expectancy is uncertain by more than two years each way.",
    "thin_ages": "Ages with very few people take the death rate of their neighbours.",
    "wide_age_groups": "The figures of {kind} come in wide age groups, so finer ones are rough.",
    "age_heaping": "Stated ages heap on those that end in 0 or 5.",
}
ON_OLD_AGES = {
    "extinct_cohort": "The population at the oldest ages is estimated from deaths.",
    "survivor_ratio": "The population at the oldest ages is estimated from deaths.",
    "open_age_curve": "Deaths in the open age group are split by a curve.",
    "old_ages_modelled": "With few deaths from age 80, the rates of old age are modelled.",
}
WORDING = ON_TOTALS | ON_AGES | ON_OLD_AGES
# What they say is in a table's `needs`, or is for no reader.
UNPRINTED = (
    "no_population",
    "no_deaths",
    "no_births",
    "birth_order_unusable",
    "area_left_out",
    "similar_areas",
    "day_not_stated",
)


def _kinds(table: Table) -> tuple[set[str], set[str]]:
    """The kinds of note that bear on the table, and those of which it shows or weighs ages."""
    sources = {source for column in table.columns for source in column.sources}
    totals = {source.kind for source in sources}
    by_age = {source.kind for source in sources if source.part != "total"}
    detailed = {kind for own in by_age for kind in INPUT_KINDS[own]}
    detailed |= {"life_tables"} if "deaths" in by_age else set()
    kinds = detailed | {INPUT_KINDS[kind][0] for kind in totals} | {"areas"}
    if any("net_migration" in (column.sql or "") for column in table.columns):
        kinds.add("net_migration")
    return kinds, set() if table.is_as_given else detailed


def _wording(code: str, kind: str, severity: str, message: str, is_confidential: bool) -> str:
    if code in WORDING:
        text = WORDING[code].format(kind=KIND_NAMES.get(kind, kind).replace("_", " "))
    else:
        # What follows the first sentence is advice on loading.
        text = re.split(r"(?<=\.) |; give ", message)[0].rstrip(".") + "."
        text = text.replace("NULL", "not available").replace("_", " ")
        # It may quote a count.
        text = re.sub(r"\d+([,.]\d+)*", "c", text) if is_confidential else text
    return (
        f"Caution, probably an error: {text[0].lower()}{text[1:]}" if severity == "error" else text
    )


def footnotes(
    connection: DuckDBPyConnection,
    table: Table,
    names: dict[str, str],
    years: range,
    counts: Counts,
) -> list[str]:
    kinds, detailed = _kinds(table)
    shows_old_ages = detailed.isdisjoint(("births", "marriages"))
    found = connection.execute(
        """
        select area, year, kind, severity, code, message from data_notes
        where area in (select unnest(?)) and list_contains(?, kind)
            and (year is null or year between ? and ?)
        order by list_position(['error', 'warning', 'info'], severity), code, kind, area
        """,
        [list(names), list(kinds), years[0], years[-1]],
    ).fetchall()
    counted = {source.kind for column in table.columns for source in column.sources}
    places: dict[str, dict[str, set[int]]] = defaultdict(lambda: defaultdict(set))
    for area, year, kind, severity, code, message in found:
        if code in ON_AGES or code in ON_OLD_AGES:
            bears = kind in detailed and (code in ON_AGES or shows_old_ages)
        else:
            bears = code in ON_TOTALS or (severity != "info" and not code.startswith(UNPRINTED))
        if bears:
            own_years = [year] if year else years
            is_confidential = any(
                counts.is_hidden(Source(own, "any"), area, own_year, None)
                for own in counted
                for own_year in own_years
            )
            places[_wording(code, kind, severity, message, is_confidential)][area] |= {*own_years}
    return [_with_scope(text, by_area, names, years) for text, by_area in places.items()]


def _with_scope(
    text: str, by_area: dict[str, set[int]], names: dict[str, str], years: range
) -> str:
    """Names the areas and the years, unless the note is on all of them."""
    noted = set().union(*by_area.values())
    scope = [listed([names[area] for area in by_area], 8)] * (len(by_area) < len(names))
    scope += [year_ranges(list(noted)).replace("-", "–")] * (len(noted) < len(years))
    return f"{'; '.join(scope)}: {text}" if scope else text

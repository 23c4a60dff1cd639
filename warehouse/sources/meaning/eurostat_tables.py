"""What Eurostat's tables hold, where only a table's code says it."""

import re
from dataclasses import replace

from warehouse.sources.cells import Cells, Dimension
from warehouse.sources.context import Context, quoted
from warehouse.sources.vocabulary import plain

_CODE = re.compile(r"(?<![a-z])(?:demo|migr|proj)_(?:r_)?[a-z0-9]+")
_KINDS = {
    "population": r"demo_(pjan(group|broad|marsta|edu)?|r_(d2jan|pjan(grp3|group|aggr3)))"
    r"|migr_pop\d\w*",
    "deaths": r"demo_(magec|mager|mmonth|r_magec3?|r_deaths)",
    "births": r"demo_(fasec|fager|fagec|fordager|fordagec|fmonth|gind|r_fagec3?|r_births)",
    "fertility_rates": r"demo_(r_)?frate2?",
    "immigration": r"migr_imm\d+\w*",
    "emigration": r"migr_emi\d+\w*",
    "marriages": r"demo_(nsinagec|nind)",
    "divorces": r"demo_(ndivdur|ndivind)",
}
_DERIVED = re.compile(r"proj_\d\d\w+|demo_(r_)?(minf|mlexp|mlife|find|pjanind)\w*")
_AGE_REACHED = ("age_definition", "age_reached")
_CONSTANTS = {
    "demo_mager": _AGE_REACHED,
    "demo_fager": _AGE_REACHED,
    "demo_fordager": _AGE_REACHED,
    "demo_nsinagec": ("marriage_order", "first"),
}
# In tables of indicators, the code and the label of the one count that is read.
_COUNTS = {
    "demo_gind": ("lbirth", "live births - total"),
    "demo_nind": ("marriage", "marriages"),
    "demo_ndivind": ("div", "divorces"),
}


def table_code(cells: Cells, context: Context) -> str:
    """The code in the titles or the file's name; empty if there is none."""
    codes = _CODE.findall(" ".join([*cells.titles, context.file_name]).lower())
    return next((code for code in codes if table_kind(code)), "".join(codes[:1]))


def table_kind(code: str) -> str | None:
    return next((kind for kind, form in _KINDS.items() if re.fullmatch(form, code)), None)


def is_derived(code: str) -> bool:
    """Whether the table holds results or a part of the events, whatever --kind says."""
    return bool(_DERIVED.fullmatch(code))


def apply_table_code(cells: Cells, context: Context) -> Cells:
    code = table_code(cells, context)
    if code in _CONSTANTS and not cells.find(role := _CONSTANTS[code][0]):
        return cells.adding(Dimension.constant(role, _CONSTANTS[code][1], len(cells), role))
    if code not in _COUNTS or context.entry.kind:
        return cells
    for indicators in cells.dimensions:
        wanted = [plain(label) in _COUNTS[code] for label in indicators.labels]
        if any(wanted):
            if not all(wanted):
                label = indicators.labels[wanted.index(True)]
                context.note("info", f"Of the indicators, only {quoted([label])} was read.")
            counts = cells.without(indicators).keep(indicators.spread(wanted))
            return replace(counts, kind=table_kind(code))
    raise context.refusal(
        None,
        f"it holds indicators of Eurostat's table {code}, which are no kind of input.",
        f"Download the table with the indicator {_COUNTS[code][0].upper()}.",
    )

"""One file's way from bytes to rows: formats give cells, plans are proposed, then applied."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from warehouse.sources.applying.figures import Applied, apply_plan, gather
from warehouse.sources.cells import Cells
from warehouse.sources.context import Context
from warehouse.sources.corner import corner_of
from warehouse.sources.errors import InputError, UnusedTableError
from warehouse.sources.formats.grid import Grid
from warehouse.sources.formats.recognising import read_tables
from warehouse.sources.options import TableEntry
from warehouse.sources.overlaps.settling import settle
from warehouse.sources.plan import Corner, Plan
from warehouse.sources.profiling import Known, Profile, recognise
from warehouse.sources.proposing.listings import split_listings
from warehouse.sources.proposing.plans import propose
from warehouse.sources.proposing.splitting import keep_only
from warehouse.sources.proposing.starting import start_draft
from warehouse.sources.proposing.tables import (
    Table,
    check_all_placed,
    entries_of,
    merged,
    name_tables,
    tables_of_grid,
)
from warehouse.sources.tidying import tidy_rows
from warehouse.sources.words.countries import area_code
from warehouse.sources.words.measures import KINDS
from warehouse.sources.words.vocabulary import Vocabulary


@dataclass
class Understood:
    rows: list[pa.Table] = field(default_factory=list)
    plans: list[Plan] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    offices: list[str] = field(default_factory=list)
    corner: Corner | None = None  # of the first table, or of the first that leaves a question


def understand(
    data: bytes, context: Context, words: Vocabulary, profiles: list[Profile]
) -> Understood:
    """No rows if the context then has questions."""
    result = Understood()
    tables = _find_tables(read_tables(data, context), context, words, profiles, result)
    caveats = [each for _, about in tables for rule in about.rules for each in rule.caveats]
    applied = _apply_plans(tables, context, words, result)
    if context.questions:
        return result
    for kind in sorted(applied, key=KINDS.index):
        result.rows.append(tidy_rows(settle(gather(applied[kind], kind, context), context)))
    _doubt_plans(context, result.plans)
    for caveat, rows in product(caveats, result.rows):
        is_early = pc.less_equal(rows["year"], caveat.until)
        if pc.any(pc.and_(pc.equal(rows["area"], caveat.area), is_early)).as_py():
            kind = rows["kind"][0].as_py()
            context.note("warning", caveat.message, kind, caveat.area, code="territory")
    return result


def _doubt_plans(context: Context, plans: list[Plan]) -> None:
    """A cube's labels are certain, and so are our own. A sheet's may have been mistaken."""
    guessed = [plan for plan in plans if plan.is_guessed]
    for message in context.broken_totals[: bool(guessed)]:
        gap = re.split(", (?:and were )?kept", message)[0].lower()
        context.doubt(None, f"{gap}, by far and in most areas and years.")
    context.broken_totals.clear()
    read = {role for plan in plans for role in plan.read_by}
    for role in sorted({role for plan in guessed for role in plan.split_by} - read):
        context.doubt(None, f"it has figures by {role}, but most of those were not understood.")


def _find_tables(
    sources: list[Grid | Cells],
    context: Context,
    words: Vocabulary,
    profiles: list[Profile],
    result: Understood,
) -> list[tuple[Table, Known]]:
    context.notes[:] = [replace(n, area=n.area and area_code(n.area)) for n in context.notes]
    tables: list[tuple[Table, Known]] = []
    cover: list[str] = []  # a census's year may stand on the first sheet only
    for number, source in enumerate(sources, 1):
        about = recognise(source, context.file_name, profiles)
        result.offices += [office for office in about.offices if office not in result.offices]
        if isinstance(source, Cells):
            tables.append((Table(source, block=number), about))
            continue
        found = _tables_of(source, about, context, words, result)
        if not found and not tables:
            rows = range(len(source.codes))[:6]
            cover += [" ".join(filter(None, source.row(row))) for row in rows]
        for table in found:
            table.around.stamps += [line for line in cover if len(line) < 100]
            tables.append((table, about))
    if not context.entry.sheets:  # a list of contents has page numbers, and notes have numbers
        tables = [x for x in tables if not words.meaning(x[0].sheet or "", "about")] or tables
    name_tables([table for table, _ in tables], context.entry.area or context.area, words)
    return tables


def _apply_plans(
    tables: list[tuple[Table, Known]], context: Context, words: Vocabulary, result: Understood
) -> dict[str, list[Applied]]:
    """Empties `tables`, so that each stage of a large file is freed when the next is made."""
    applied: dict[str, list[Applied]] = defaultdict(list)
    unused: list[InputError] = []
    is_alone = len(tables) == 1
    while tables:
        (table, about), had_questions = tables.pop(0), bool(context.questions)
        try:
            read = _read(table, about, context, words, is_alone=is_alone)
        except UnusedTableError as error:
            unused.append(error)
            result.passed_over.append(f"{table.name} was passed over: {error.cause}")
            continue
        result.plans += [plan for plan, _ in read]
        for each in (each for _, figures in read for each in figures):
            applied[each.kind].append(each)
        if read and (not result.corner or (context.questions and not had_questions)):
            names = {question.key[1] for question in context.questions if len(question.key) > 1}
            result.corner = corner_of(table.source, read[0][0], names)
    if unused and not result.plans and not result.rows and not context.questions:
        raise unused[0]
    for message in result.passed_over:
        context.note("warning", message, code="table_not_used")
    if is_alone:  # or an answer is for its own table, since it might not fit the others
        context.questions[:] = [replace(each, table=None) for each in context.questions]
    return applied


def _given(about: Known, context: Context) -> TableEntry:
    entry = TableEntry()
    for each in (*(rule.entry for rule in about.rules), context.entry):
        entry = merged(entry, each)
    return entry


def _tables_of(
    source: Grid, about: Known, context: Context, words: Vocabulary, result: Understood
) -> list[Table]:
    listed = [each for each in context.entry.tables if each.block in (None, 1)]
    entries = entries_of(_given(about, context), listed, source.sheet, None)
    if entries[0].skip and entries[0].block is None:
        return []
    if source.is_hidden and not any(each.sheet == source.sheet for each in context.entry.tables):
        if source.is_number[source.codes].sum() > 0:
            context.note(
                "warning",
                f"Sheet {source.sheet!r} is hidden, and was left out; `sheets` can name it.",
            )
        return []
    listings, grid = split_listings(source, context, words)
    result.rows += listings
    ranged = [each for each in entries if each.range]
    if len({each.range for each in ranged}) > 1:
        tables = [table for each in ranged for table in tables_of_grid(grid, each, words)[:1]]
        return [
            replace(table, block=number, entry=each)
            for number, (table, each) in enumerate(zip(tables, ranged, strict=False), 1)
        ]
    tables = tables_of_grid(grid, entries[0], words)
    if tables and not ranged:
        check_all_placed(tables, context)
    if (
        not tables
        and not listings
        and source.sheet
        and not words.meaning(source.sheet, "about")
        and grid.is_number[grid.codes[:, 1:]].sum() > 30
    ):
        context.note(
            "warning", f"Sheet {source.sheet!r} has figures but no table, and was left out."
        )
    return tables


def _read(
    table: Table, about: Known, context: Context, words: Vocabulary, *, is_alone: bool
) -> list[tuple[Plan, list[Applied]]]:
    usual = TableEntry()
    for rule in about.rules:
        usual = merged(usual, rule.usual)
    found = []
    listed = context.entry.tables
    has_kind = context.entry.kind or any(x.kind for x in listed if x.sheet in (None, table.sheet))
    for given in (
        [table.entry]
        if table.entry
        else entries_of(_given(about, context), listed, table.sheet, table.block)
    ):
        if given.skip:
            continue
        for rule in about.rules:
            if rule.unused and not has_kind:
                raise context.unused(rule.unused)
        notes, questions = len(context.notes), len(context.questions)
        try:
            cells, draft = start_draft(table, given, usual, context, words)
            for rule in about.rules:
                if context.kind in (None, rule.usual.kind) or not rule.usual.kind:
                    keep_only(
                        draft, rule.only, is_required=bool(rule.usual.kind) and not given.kind
                    )
            for own in propose(draft, is_alone=is_alone):
                own.plan.figures = int(np.count_nonzero(np.isfinite(own.cells.values)))
                own.cells = cells  # frees its own
                figures = [] if context.questions else apply_plan(cells, own.entry, context)
                found.append((own.plan, figures))
        except UnusedTableError:
            del context.notes[notes:], context.questions[questions:]
            raise
        except InputError:
            if len(context.questions) == questions:
                raise
    return found

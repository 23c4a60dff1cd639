"""The plans of one table, step by step."""

from collections import Counter
from collections.abc import Iterator

from warehouse.sources.errors import UnusedTableError
from warehouse.sources.plan import TOTAL
from warehouse.sources.proposing.ages import read_age_labels
from warehouse.sources.proposing.draft import Draft
from warehouse.sources.proposing.labels import (
    CHOICES,
    NUMBERED,
    read_birth_orders,
    read_labels,
    read_origins,
)
from warehouse.sources.proposing.margins import keep_one_margin, tell_namesakes
from warehouse.sources.proposing.measures import split_by_kind
from warehouse.sources.proposing.places import settle_places
from warehouse.sources.proposing.reducing import is_modelled, reduce_dimensions
from warehouse.sources.proposing.roles import assign_roles
from warehouse.sources.proposing.splitting import split_labels
from warehouse.sources.proposing.subjects import check_subject, residence_of, supply_constants
from warehouse.sources.proposing.times import settle_time
from warehouse.sources.proposing.units import check_rates, describe_measure, settle_unit
from warehouse.sources.words.headings import label_role, mentioned_roles


def propose(draft: Draft, *, is_alone: bool) -> list[Draft]:
    """One for each kind that the table holds. A kind that we do not use is passed over."""
    draft.names = frozenset(each.name for each in draft.cells.dimensions)
    draft.plan.is_guessed = draft.plan.layout is not None and not draft.is_plain
    given = draft.given
    if draft.plan.is_guessed and not (given.select or given.labels or given.meanings):
        draft.plan.split_by = _breakdowns(draft)
    split_labels(draft)
    drafts: list[Draft] = []
    unused: list[UnusedTableError] = []
    for spouse in _split_spouses(draft):
        assign_roles(spouse)
        for own in split_by_kind(spouse, is_alone=is_alone):
            try:
                _complete(own, is_alone=is_alone)
                drafts.append(own)
            except UnusedTableError as error:
                unused.append(error)
    if not drafts:
        raise unused[0]
    for each in unused:
        draft.context.note("warning", f"A part of the table was passed over: {each.cause}")
    return drafts


def _breakdowns(draft: Draft) -> set[str]:
    found = set()
    for each in (x for x in draft.cells.dimensions if len(x.labels) < 200):
        roles = Counter(label_role(x, draft.words) for x in each.labels if len(x) > 3)
        found |= {role for role, fewest in (("age", 4), ("sex", 2)) if roles[role] >= fewest}
    return found


def _complete(draft: Draft, *, is_alone: bool) -> None:
    describe_measure(draft)
    _drop_empty(draft)
    _drop_row_of_sums(draft)
    if draft.kind == "births" and draft.with_role("age"):
        draft.entry.kind = "births_by_age"
    ages = draft.cells.find("age")
    by_duration = any("duration" in mentioned_roles(x, draft.words) for x in draft.cells.titles)
    if draft.kind == "divorces" and ages and not ages.is_named and by_duration:
        draft.assign(ages.name, "duration", "the title speaks of durations")
    if draft.kind in ("births_by_age", "fertility_rates") and not ages:
        raise draft.context.unused(f"{draft.kind.replace('_', ' ')} without the mother's age")
    read_birth_orders(draft)
    check_subject(draft, is_alone=is_alone)
    settle_time(draft)
    listed_ages = _ages(draft)
    reduce_dimensions(draft)
    settle_unit(draft)
    reduce_dimensions(draft)
    lost_ages = _ages(draft) < 0.6 * listed_ages and not draft.given.select
    tell_namesakes(draft)
    for name in [each.name for each in draft.with_role("age", "duration")]:
        read_age_labels(draft, name)
    for name in [each.name for each in draft.with_role(*CHOICES, *NUMBERED)]:
        if is_modelled(draft.get(name).role, draft.kind):
            read_labels(draft, name)
    for each in draft.with_role("sex") if draft.kind == "life_table" else ():
        both = [x for x, sex in zip(each.labels, draft.standard(each), strict=True) if sex == TOTAL]
        if len(both) < len(each.labels):
            draft.leave_out(each.name, both, "the sexes' life tables do not add up")
    read_origins(draft)
    supply_constants(draft)
    _account_for_breakdowns(draft, lost_ages=lost_ages)
    keep_one_margin(draft)
    check_rates(draft)
    settle_places(draft, residence_of(draft))


def _ages(draft: Draft) -> int:
    return sum(len(each.labels) - 1 for each in draft.with_role("age"))


def _account_for_breakdowns(draft: Draft, *, lost_ages: bool) -> None:
    plan = draft.plan
    plan.split_by |= {"age"} if lost_ages else set()
    if not draft.kind.startswith(("population", "deaths", "births_by_age")):
        plan.split_by = set()
    plan.split_by -= {"sex"} if draft.kind == "births_by_age" else set()
    plan.read_by = {"age"} if _ages(draft) and not lost_ages else set()
    plan.read_by |= {"sex"} if draft.with_role("sex") or draft.entry.sex else set()


def _drop_row_of_sums(draft: Draft) -> None:
    """A spreadsheet's last row may sum each column, across areas and years alike."""
    width = len(draft.plan.layout.figures) if draft.plan.layout else len(draft.cells)
    for each in draft.with_role("year", "sex", "age"):
        if each.blank_is_total or not draft.is_total_row(each):
            continue
        is_blank = each.codes == each.labels.index("")
        if len(draft.cells) > width and not is_blank[:-width].any():
            draft.leave_out(each.name, [""], "the sums of the columns")
            return


def _drop_empty(draft: Draft) -> None:
    """Columns that are empty for this kind. An empty width or age has a meaning of its own."""
    cells, kind = draft.cells, draft.kind
    empty = [each for each in cells.dimensions if each.labels == [""]]
    axis = {"births": "", "births_by_month": "month", "divorces": "duration"}.get(kind, "age")
    weddings = cells.find("marriage_year")
    if cells.find("age_width") and (not weddings or weddings.labels == [""] or axis != "duration"):
        # As `lexis read` prints it, an empty age is an unknown one.
        kept = (axis, f"{axis}_width", kind.partition("deaths_by_")[2])
        empty = [each for each in empty if each.role not in kept]
    for role in ("age", "duration"):
        first = cells.find(role)
        if first and first.labels != [""]:
            empty = [each for each in empty if each.role != f"{role}_width"]
    for each in empty:
        draft.assign(each.name, "ignore", "it is empty")


def _split_spouses(draft: Draft) -> Iterator[Draft]:
    """Of the bride's age crossed with the groom's, each margin is one sex by age."""
    words = draft.words
    ages = {
        sex: each
        for each in draft.cells.dimensions
        for name in [each.title or each.name]
        for sex in ("female", "male")
        if each.is_named
        and words.mentions(name, "age_heading")
        and words.mentions(name, sex, shortest=3)
        if any(map(words.is_total, draft.texts(each)))
    }
    is_given = any(
        draft.about(d, draft.given.dimensions) or d.name in draft.entry.select
        for d in ages.values()
    )
    if len(ages) < 2 or ages["female"] is ages["male"] or is_given:
        yield draft
        return
    for sex, other in (("female", "male"), ("male", "female")):
        own, summed = draft.copy(), ages[other]
        totals = [
            x
            for x, text in zip(summed.labels, draft.texts(summed), strict=True)
            if words.is_total(text)
        ]
        own.select(summed.name, totals, "each margin is one sex by age")
        own.assign(summed.name, "ignore", "only its total is read")
        # The heading `Age of bride` says nothing of the other margin's sex.
        heads = [
            x.name for x in own.cells.dimensions if x.name.endswith(": sex") and not x.labels[1:]
        ]
        roles = {**own.given.dimensions, **dict.fromkeys(heads, "ignore"), ages[sex].name: "age"}
        own.given = own.given.model_copy(update={"sex": sex, "dimensions": roles})
        yield own

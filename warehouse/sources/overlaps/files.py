"""Two files' figures for the same kind, area and year: the same, complementary, or at odds."""

from dataclasses import dataclass, fields, replace
from functools import reduce

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from warehouse.sources.arrays import Codes, Mask, rounding_unit
from warehouse.sources.facts import (
    BIRTH_ORDERS,
    MARITAL_STATUSES,
    MARRIAGE_ORDERS,
    OPEN,
    SEXES,
    TOTAL,
    UNKNOWN,
    span_text,
)

_STATUSES = (*MARITAL_STATUSES, *MARRIAGE_ORDERS[1:-1], *BIRTH_ORDERS[1:-1])
_AXES = {"births_by_month": "month", "divorces": "duration"}
_FEMALE, _MALE = SEXES.index("female"), SEXES.index("male")


class Disagreement(Exception):
    def __init__(self, file: int, how: str) -> None:
        self.file, self.how = file, how


@dataclass
class Figures:
    """Tidy rows as arrays, with spans in the half steps of `facts`."""

    file: Codes
    row: Codes
    sex: Codes
    status: Codes
    start: Codes
    end: Codes
    value: Codes
    rounding: Codes
    extra: Codes  # what else must agree: the other figures of a cohort account

    @classmethod
    def of(cls, rows: pa.Table, file: int) -> "Figures":
        def numbers(column: pa.ChunkedArray) -> Codes:
            return column.cast(pa.float64()).to_numpy()

        def codes(column: pa.ChunkedArray, names: tuple[str, ...]) -> Codes:
            return pc.index_in(column, pa.array(names)).fill_null(0).to_numpy()

        single = pc.coalesce(rows["month"], rows["marriage_year"])
        single = pc.if_else(pc.equal(rows["kind"], "deaths_by_month"), None, single)
        first = numbers(pc.coalesce(rows["age"], rows["duration"], single))
        width = numbers(pc.coalesce(rows["age_width"], rows["duration_width"]))
        width = np.where(np.isnan(numbers(single)), width, 1)
        first = np.where(pc.equal(rows["kind"], "births").to_numpy(), 0, first)
        upper = numbers(rows["year"]) - first - numbers(rows["cohort"])
        start = 2 * first + (upper == 1)
        end = 2 * (first + width) - ((upper == 0) | ((upper == 1) & (width == 2)))
        value = numbers(rows["value"])
        extra = [np.nan_to_num(numbers(rows[n])) for n in ("births", "earlier_death_probability")]
        return cls(
            np.full(len(rows), file),
            np.arange(len(rows)),
            codes(rows["sex"], SEXES),
            codes(
                pc.coalesce(
                    rows["marital_status"],
                    rows["marriage_order"],
                    rows["birth_order"].cast(pa.string()),
                ),
                _STATUSES,
            ),
            np.nan_to_num(start, nan=UNKNOWN[0]).astype(int),
            np.where(np.isnan(first), UNKNOWN[1], np.nan_to_num(end, nan=OPEN)).astype(int),
            value,
            np.full(len(rows), rounding_unit(value)),
            extra[0] + extra[1],
        )

    def take(self, rows: Codes) -> "Figures":
        return Figures(*(getattr(self, each.name)[rows] for each in fields(self)))

    def join(self, other: "Figures") -> "Figures":
        names = [each.name for each in fields(self)]
        return Figures(*(np.concatenate([getattr(self, n), getattr(other, n)]) for n in names))

    @property
    def given(self) -> Mask:
        return ~np.isnan(self.value)


@dataclass
class Outcome:
    finer_dropped: Mask
    coarser_dropped: Mask
    other_sex: Figures | None = None


def detail(figures: Figures) -> tuple[bool, bool, bool, int, int, float]:
    """Larger is finer. Ages matter most to the marts, then the sexes."""
    given = figures.take(figures.given)
    spans = len(set(zip(given.start.tolist(), given.end.tolist(), strict=True)))
    is_whole = bool(figures.given.all())
    has_sex = bool(given.sex.any())
    return spans > 1, has_sex, is_whole, spans, len(given.row), -float(figures.rounding[0])


def compare(finer: Figures, coarser: Figures, kind: str) -> Outcome:
    """Which rows of each must go. Raises Disagreement if both give a figure and they differ."""
    outcome = Outcome(np.zeros(len(finer.row), bool), np.zeros(len(coarser.row), bool))
    ours, theirs = set(finer.sex.tolist()), set(coarser.sex.tolist())
    if TOTAL not in ours | theirs:
        pairs = [(finer.sex == sex, coarser.sex == sex) for sex in sorted(ours & theirs)]
    elif kind == "marriages":
        # Either sex alone is all the marriages.
        pairs = [(finer.sex == min(ours), coarser.sex == min(theirs))]
        if TOTAL in ours and ours != theirs:
            outcome.coarser_dropped[:] = True
    elif theirs == {TOTAL} and ours in ({_FEMALE}, {_MALE}):
        outcome.coarser_dropped[:] = True
        outcome.other_sex = _other_sex(finer, coarser)
        return outcome
    elif ours == {TOTAL} and theirs in ({_FEMALE}, {_MALE}):
        if np.nansum(coarser.value) > np.nansum(finer.value) and finer.given.all():
            raise Disagreement(int(finer.file[0]), "one sex here is more than both sexes there")
        outcome.coarser_dropped[:] = True
        return outcome
    else:
        pairs = [(np.ones(len(finer.row), bool), np.ones(len(coarser.row), bool))]
    for one, other in pairs:
        statuses = set(finer.status[one].tolist()), set(coarser.status[other].tolist())
        if TOTAL in statuses[0] | statuses[1]:
            _compare_spans(finer, coarser, one, other, kind, outcome)
            continue
        for status in statuses[0] & statuses[1]:
            both = one & (finer.status == status), other & (coarser.status == status)
            _compare_spans(finer, coarser, *both, kind, outcome)
    return outcome


def _blocks(start: Codes, end: Codes) -> Codes:
    """Number the stretches within which spans overlap. All ages include the unknown."""
    is_every = (start == 0) & (end == OPEN)
    if is_every.any():
        return np.zeros(len(start), dtype=int)
    order = np.argsort(start, kind="stable")
    reach = np.maximum.accumulate(np.maximum(end, start + 1)[order])
    blocks = np.zeros(len(start), dtype=int)
    blocks[order[1:]] = np.cumsum(start[order][1:] >= reach[:-1])
    return blocks


def _compare_spans(
    finer: Figures, coarser: Figures, one: Mask, other: Mask, kind: str, outcome: Outcome
) -> None:
    both = finer.take(one).join(coarser.take(other))
    is_ours = np.arange(len(both.row)) < one.sum()
    by_year = both.start >= 3000
    is_mixed = kind == "divorces" and by_year.any() and (~by_year & (both.start >= 0)).any()
    block = np.zeros(len(both.row), dtype=int) if is_mixed else _blocks(both.start, both.end)
    size = int(block.max()) + 1

    def sums(weights: Codes) -> tuple[Codes, Codes]:
        ours, theirs = (np.bincount(block[s], weights[s], size) for s in (is_ours, ~is_ours))
        return ours, theirs

    rows = sums(np.ones(len(block)))
    shared = (rows[0] > 0) & (rows[1] > 0)
    if kind == "fertility_rates":
        # A group's rate is a weighted mean of its ages' rates, and the weights are not known.
        values = tuple(
            total / np.maximum(n, 1) for total, n in zip(sums(both.value), rows, strict=True)
        )
        tolerance = np.where(rows[0] == rows[1], both.rounding.max() / 2, 0.25 * values[0] + 0.002)
    else:
        values = sums(both.value)
        is_exact = (both.rounding == 1).all()
        tolerance = sum(sums(both.rounding * (not is_exact))) / 2 + 1e-11 * np.nan_to_num(values[0])
    extra = sums(both.extra)
    # A file with gaps can still hold more than the other's whole.
    least = sums(np.nan_to_num(both.value))
    differs = (least[0] - values[1] > tolerance) | (least[1] - values[0] > tolerance)
    if kind == "fertility_rates":
        differs = np.abs(values[0] - values[1]) > tolerance
    differs = shared & (differs | ~np.isclose(*extra, rtol=1e-9))
    if differs.any():
        worst = int(differs.argmax())
        inside = block == worst
        span = span_text((max(int(both.start[inside].min()), 0), int(both.end[inside].max())))
        span = "unknown" if both.end[inside].max() < 0 else span
        axis = _AXES.get(kind, "age")
        sexes = {SEXES[sex] for sex in both.sex[inside]}
        raise Disagreement(
            int(both.file[inside & is_ours][0]),
            f"{values[1][worst]:,.12g} here and {values[0][worst]:,.12g} there "
            f"(sex {sexes.pop() if len(sexes) == 1 else 'total'}, {axis} {span})",
        )
    use_theirs = shared & np.isnan(values[0]) & ~np.isnan(values[1])
    outcome.finer_dropped[one] |= use_theirs[block[is_ours]]
    outcome.coarser_dropped[other] |= (shared & ~use_theirs)[block[~is_ours]]


def is_one_status(figures: Figures) -> bool:
    """Only first marriages, or only the never-married: a part of what another file may count."""
    statuses = {_STATUSES[status] for status in set(figures.status.tolist())}
    return statuses in ({"first"}, {"never_married"})


def beyond_status(part: Figures, whole: Figures, kind: str) -> Figures:
    """What `whole` counts beyond the one status of `part`, for the sexes that `part` has."""
    rests = []
    for sex in sorted(set(part.sex.tolist())):
        ours, theirs = part.take(part.sex == sex), whole.take(whole.sex == sex)
        if kind == "marriages" and not len(theirs.row):
            # Either sex alone is all the marriages.
            theirs = whole.take(whole.sex == TOTAL)
        inside = _inside(ours, theirs)
        if (inside.sum(axis=0) != 1).any():
            how = "its sexes or ages do not hold those of the other file, which gives only a part"
            raise Disagreement(int(ours.file[0]), how)
        rest = theirs.value - np.where(inside, ours.value, 0).sum(axis=1)
        if (rest < -theirs.rounding).any():
            raise Disagreement(int(ours.file[0]), "a part there is more than the whole here")
        rests.append(replace(theirs, sex=np.full_like(theirs.sex, sex), value=np.maximum(rest, 0)))
    return reduce(Figures.join, rests)


def _inside(parts: Figures, wholes: Figures) -> Mask:
    """Shaped (wholes, parts). All ages include the unknown."""
    is_every = (wholes.start == 0) & (wholes.end == OPEN)
    inside = (parts.start >= wholes.start[:, None]) & (parts.end <= wholes.end[:, None])
    return np.asarray(inside | is_every[:, None])


def _other_sex(one_sex: Figures, total: Figures) -> Figures:
    """The total less the one sex, in the total's own spans."""
    inside = _inside(one_sex, total)
    is_known = total.start >= 0
    rest = total.value - np.where(inside, one_sex.value, 0).sum(axis=1)
    fits = (inside.sum(axis=0) == 1) | (one_sex.start < 0) | ~one_sex.given
    if not fits.all() or (is_known & ~inside.any(axis=1)).any() or total.status.any():
        how = "it gives both sexes together, in other groups than the one sex there"
        raise Disagreement(int(one_sex.file[0]), how)
    if (rest < -total.rounding).any():
        raise Disagreement(int(one_sex.file[0]), "one sex there is more than both sexes here")
    sex = _FEMALE + _MALE - one_sex.sex[0]
    return replace(total, sex=np.full_like(total.sex, sex), value=np.maximum(rest, 0))

"""A file's plans as a `sources` entry, with the evidence and the account of every figure."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from warehouse.sources.options import SourceEntry
from warehouse.sources.plan import SKIP, Plan
from warehouse.sources.tidy import Note
from warehouse.sources.understanding import Understood

Key = tuple[str, ...]
_FILE_KEYS = {"sheets", "skip_rows", "encoding", "separator", "accept_doubts"}
# Longer lists are read anew each time, as next year's labels are.
_MOST_LISTED = {"places": 30, "parts": 60, "sections": 60, "periods": 12}


def entry_of(understood: Understood, given: SourceEntry) -> tuple[dict[str, Any], dict[Key, str]]:
    """The entry that gives the same rows, and a comment for some of its places."""
    entry = given.model_dump(include=_FILE_KEYS, exclude_defaults=True)
    skipped = [each.model_dump(exclude_defaults=True) for each in given.tables if each.skip]
    plans = understood.plans
    if len(plans) == 1 and not understood.passed_over and not skipped:
        own = _listed(plans[0], is_only=True)
        return entry | {k: v for k, v in own.items() if k not in ("sheet", "block")}, plans[
            0
        ].evidence
    blocks = Counter(sheet for sheet, _ in {(p.entry.sheet, p.entry.block) for p in plans})
    tables = [
        _listed(plan, is_only=blocks[plan.entry.sheet] == plan.entry.block == 1) for plan in plans
    ]
    comments = {
        ("tables", str(number), *key): text
        for number, plan in enumerate(plans)
        for key, text in plan.evidence.items()
    }
    if areas := {plan.entry.area for plan in plans} - {None}:
        entry |= {"area": areas.pop()} if len(areas) == 1 else {}
    return entry | ({"tables": tables + skipped} if tables else {}), comments


def _listed(plan: Plan, *, is_only: bool) -> dict[str, Any]:
    entry = plan.entry
    places = {key: place for key, place in entry.places.items() if key}
    listed = entry.model_dump(exclude_defaults=True, exclude={"places", "parts", "meanings"})
    if plan.layout and is_only:
        listed |= {"heading_rows": plan.heading_rows} if plan.heading_rows else {}
        listed["label_columns"] = [column + 1 for column in plan.layout.labels]
    if (
        sum(map(len, entry.sections or [])) > _MOST_LISTED["sections"]
        and ("sections",) not in plan.evidence
    ):
        del listed["sections"]
    listed["parts"] = {
        name: parts
        for name, parts in entry.parts.items()
        if len(parts) <= _MOST_LISTED["parts"] or ("parts", name) in plan.given
    }
    listed["meanings"] = {}
    for name, meanings in entry.meanings.items():
        is_long = (
            entry.dimensions.get(name) in ("year", "date")
            and len(meanings) > _MOST_LISTED["periods"]
        )
        if is_long and ("meanings", name) not in plan.given:
            meanings = {label: meaning for label, meaning in meanings.items() if meaning == SKIP}
        listed["meanings"] |= {name: meanings} if meanings else {}
    listed["places"] = {
        key: place.model_dump(exclude_none=True)
        for key, place in places.items()
        if len(places) <= _MOST_LISTED["places"] or ("places", key) in plan.given
    }
    return {k: v for k, v in listed.items() if v not in ({}, []) and (k,) not in plan.passing}


def as_yaml(
    item: Mapping[str, Any], comments: Mapping[Key, str] | None = None, indent: int = 0
) -> str:
    return "".join(f"{' ' * indent}{line}\n" for line in _lines(item, comments or {}, ()))


def _lines(item: Mapping[str, Any], comments: Mapping[Key, str], key: Key) -> Iterator[str]:
    for name, value in item.items():
        place = (*key, name)
        comment = f"  # {one_line(comments[place])}" if comments.get(place) else ""
        is_table = isinstance(value, list) and bool(value) and isinstance(value[0], dict)
        is_nested = (
            isinstance(value, dict)
            and value
            and not (len(place) > 1 and key[-1] == "places")
            and key[-2:-1] not in (("parts",), ("meanings",))
        )
        head = [f"? {scalar(name)}", ":"] if len(name) > 500 else [f"{scalar(name)}:"]
        yield from head[:-1]
        if is_table:
            yield head[-1] + comment
            for number, each in enumerate(value):
                for row, line in enumerate(_lines(each, comments, (*place, str(number)))):
                    yield ("    " if row else "  - ") + line
        elif is_nested:
            yield head[-1] + comment
            yield from (f"  {line}" for line in _lines(value, comments, place))
        else:
            yield f"{head[-1]} {_flow(value)}{comment}"


def _flow(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{scalar(k)}: {_flow(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_flow, value)) + "]"
    return scalar(value)


def scalar(value: object) -> str:
    """Text is quoted unless it is plainly a word, so that YAML takes none for anything else."""
    if isinstance(value, float):
        return f"{value:f}".rstrip("0").rstrip(".")
    is_word = isinstance(value, str) and re.fullmatch(r"[^\W\d][\w.-]*( [\w.-]+)*", value)
    if is_word and str(value).lower() not in (
        "y",
        "n",
        "yes",
        "no",
        "on",
        "off",
        "true",
        "false",
        "null",
    ):
        return str(value)
    text = json.dumps(value, ensure_ascii=False)
    return re.sub(
        "[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]", lambda m: f"\\u{ord(m[0]):04x}", text
    )


def one_line(text: str) -> str:
    return " ".join("".join(x if x.isprintable() else " " for x in text).split())


def explain(name: str, understood: Understood, given: SourceEntry, notes: list[Note]) -> str:
    """The text under `sources:` for one file."""
    remarks = [f"Recognised as a download of {office}." for office in understood.offices]
    remarks += [*_account(understood), *_totals(understood.rows)]
    remarks += [f"{note.severity.title()}: {note.message}" for note in notes[:30]]
    entry, comments = entry_of(understood, given)
    text = "".join(f"  # {one_line(remark)}\n" for remark in remarks)
    return text + as_yaml({name: entry}, {(name, *key): x for key, x in comments.items()}, 2)


def _account(understood: Understood) -> Iterator[str]:
    by_table = defaultdict(list)
    for plan in understood.plans:
        by_table[plan.entry.sheet, plan.entry.block].append(plan)
    for (sheet, block), plans in by_table.items():
        total, read = plans[0].figures + plans[0].left_out.total(), sum(p.figures for p in plans)
        reasons = plans[0].left_out.copy()
        if len(plans) > 1:  # what one plan leaves out, another may read
            shared = {x: n for x, n in reasons.items() if not x.startswith("under other labels")}
            reasons = Counter(shared) + Counter(
                {"under other labels": total - read - sum(shared.values())}
            )
        where = f"Sheet {sheet!r}, table {block}" if sheet else f"Table {block}"
        yield f"{where}{plans[0].extent} holds {total:,} figures, of which {read:,} were read."
        yield from (f"  Left out, as {reason}: {n:,}." for reason, n in reasons.items() if n)
        for plan in plans[:1]:
            if ("year",) in plan.passing:
                evidence = plan.evidence["year",]
                yield f"  The year, {plan.entry.year}, is read anew each time: {evidence}."
    for rows in understood.rows:
        kind = rows["kind"][0].as_py() if len(rows) else None
        read = sum(plan.figures for plan in understood.plans if plan.entry.kind == kind)
        kept = len(rows) - rows["value"].null_count
        if read:
            rest = f"; the other {read - kept:,} were checks on them, or parts added up" * (
                read > kept
            )
            yield f"Of {kind}, {read:,} figures gave {kept:,} rows with a value{rest}."


def _totals(tables: list[pa.Table]) -> Iterator[str]:
    for rows in tables:
        if rows["value"].null_count == len(rows):
            continue
        sums = rows.group_by(["kind", "area", "year", "date"]).aggregate([("value", "sum")])
        largest = sums.sort_by([("value_sum", "descending")])["area"].unique()[:2].to_pylist()
        for area in largest:
            own = sums.filter(pc.equal(sums["area"], area)).sort_by("year").to_pylist()
            for row in {id(each): each for each in (own[0], own[-1])}.values():
                when = row["date"] or (
                    f"1 January {row['year']}" if row["kind"] == "population" else row["year"]
                )
                total = round(row["value_sum"] or 0, 4)
                yield f"To check by eye: {row['kind']} of {area}, {when}: {total:,.12g}."

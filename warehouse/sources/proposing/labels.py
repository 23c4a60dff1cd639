"""The standard form of each label of sexes, statuses, months and other short lists."""

import re
from collections import defaultdict
from collections.abc import Callable

import numpy as np

from warehouse.sources.context import quoted
from warehouse.sources.facts import MARITAL_STATUSES, MARRIAGE_ORDERS, SEXES
from warehouse.sources.plan import TOTAL, UNKNOWN
from warehouse.sources.proposing.draft import Draft
from warehouse.sources.proposing.sums import Sums
from warehouse.sources.text import plain
from warehouse.sources.words.headings import heading_role, leading_status
from warehouse.sources.words.periods import read_month, read_year

CHOICES = {
    "sex": SEXES,
    "marital_status": MARITAL_STATUSES,
    "marriage_order": MARRIAGE_ORDERS,
    "source": ("census", "estimate"),
    "age_definition": ("age_completed", "age_reached"),
    "borders": ("old",),
    "residence": (TOTAL, "urban", "rural"),
}
_SEX_CODES = {"1": "male", "2": "female", "9": UNKNOWN}  # ISO/IEC 5218
_NO_COHORT = ("", ".", "na", "nan", "-", ":")


def _number(highest: int) -> Callable[[str], int | None]:
    def read(label: str) -> int | None:
        numbers = re.findall(r"\d+", re.sub(r"\.0$", "", label))
        return (
            int(numbers[0]) if len(numbers) == 1 and 1 <= int(numbers[0][:9]) <= highest else None
        )

    return read


NUMBERED: dict[str, Callable[[str], int | None]] = {
    "month": read_month,
    "week": _number(53),
    "quarter": lambda label: _number(4)(label) or (read_month(label) if len(label) < 4 else None),
    "span_years": _number(100),
    "cohort": read_year,
    "marriage_year": read_year,
}


def read_labels(draft: Draft, name: str) -> None:
    dimension = draft.get(name)
    role = dimension.role or ""
    texts = dict(zip(dimension.labels, draft.texts(dimension), strict=True))
    read = _from_list if role in CHOICES else _numbered
    found = {label: read(draft, name, text) for label, text in texts.items()}
    idle = draft.without_figures(dimension) if None in found.values() else set()
    draft.leave_out(name, [x for x in idle if found[x] is None], "labels without figures")
    found = {label: found[label] for label in draft.get(name).labels}
    if None in found.values() and role not in ("source", "age_definition", "borders"):
        total = TOTAL not in found.values() and Sums(draft.cells, draft.get(name)).total()
        if isinstance(total, str) and found[total] is None:
            found[total] = TOTAL
            draft.plan.evidence["meanings", name, total] = "its figures are the sum of the others"
    unread = [label for label in found if found[label] is None]
    if unread and role == "residence":
        found |= {label: texts[label] for label in unread}
    elif (
        unread
        and role in ("marital_status", "marriage_order")
        and TOTAL in found.values()
        and not draft.is_plain
    ):
        message = (
            f"{name} has labels that are not known ({quoted(unread)}), and was read at its total."
        )
        draft.note("warning", message)
        draft.select(
            name, [x for x in found if found[x] == TOTAL][:1], "other labels are not known"
        )
        draft.assign(name, "ignore", "only its total is read")
        return
    else:
        choices = CHOICES.get(role, ("a number", TOTAL, UNKNOWN))
        what = f"known {role}" if role in CHOICES else role
        for label in unread:
            cause = f"{quoted([label])} is not a {what.replace('_', ' ')}."
            draft.ask_label(name, label, cause if label else f"the {role} is empty.", choices)
    meanings = {label: "" if meaning is None else meaning for label, meaning in found.items()}
    if role == "marital_status" and draft.kind == "marriages":
        orders = {TOTAL: TOTAL, UNKNOWN: UNKNOWN, "never_married": "first"}
        meanings = {label: orders.get(meaning, "later") for label, meaning in meanings.items()}
        draft.assign(name, "marriage_order", "the never married are those who marry first")
    draft.mean(name, meanings)
    lacks_whole = set(meanings.values()) == {"urban", "rural"} and len(draft.with_role(role)) == 1
    if lacks_whole and not draft.is_plain:
        draft.entry.add_up.append(name)
        draft.plan.evidence["add_up",] = "the whole is the sum of its urban and rural parts"
    if role == "sex" and not unread:
        _check_codes_of_sexes(draft, name, texts, meanings)
    add_up_alike(draft, name, always=role in ("marital_status", "marriage_order"))


def _from_list(draft: Draft, name: str, label: str) -> str | None:
    dimension, words, text = draft.get(name), draft.words, plain(label)
    role = dimension.role or ""
    choices = CHOICES[role]
    if not label:
        is_required = (
            role == "sex"
            and not dimension.blank_is_total
            and draft.kind in ("population", "deaths")
        )
        return None if is_required and len(dimension.labels) > 1 else TOTAL * (TOTAL in choices)
    if text.replace(" ", "_") in choices:
        return text.replace(" ", "_")
    if role == "sex":
        texts = set(map(plain, dimension.labels))
        if text == "m" and "h" in texts:  # hombres and mujeres, homens and mulheres
            return "female"
        if text in _SEX_CODES and not words.meaning(label, *choices):
            return _SEX_CODES[text]
    if meaning := words.meaning(label, *choices):
        return meaning
    if TOTAL in choices and words.is_unknown(label):
        return UNKNOWN if UNKNOWN in choices else label
    is_heading = not dimension.is_named and heading_role(label, words)
    if TOTAL in choices and (words.is_total(label) or is_heading):
        return TOTAL
    if role == "marital_status" and (leading := leading_status(label, words)):
        return leading
    named = {each.meaning for each in words.find(text, *choices, "first", shortest=3)} & set(
        choices
    )
    if role == "sex" and {"female", "male"} <= named:
        return TOTAL
    named = named - {TOTAL} or named
    is_qualified = (
        role != "sex" and len(text.split()) > 1 and named != {"other"} and "/" not in text
    )
    return named.pop() if len(named) == 1 and not is_qualified else None


def _numbered(draft: Draft, name: str, label: str) -> str | None:
    dimension, words = draft.get(name), draft.words
    role = dimension.role or ""
    if number := NUMBERED[role](label):
        return str(number)
    if role == "span_years" and not label:
        return ""
    if words.is_total(label) or (not label and dimension.blank_is_total):
        return TOTAL
    if role == "cohort" and label.lower() in _NO_COHORT:
        return TOTAL
    if not label and not draft.is_plain:
        return None
    is_code = role in ("week", "month") and re.fullmatch(r"\D?99", label)
    return UNKNOWN if not label or is_code or words.is_unknown(label) else None


def _check_codes_of_sexes(
    draft: Draft, name: str, texts: dict[str, str], meanings: dict[str, str]
) -> None:
    """More boys are born, and more women grow old."""
    if not any(text in ("1", "2") for text in texts.values()):
        return
    sexes, ages = draft.get(name), draft.cells.find("age")
    values = np.nan_to_num(draft.cells.values, posinf=0)

    def ratio(is_wanted: Callable[[int], bool]) -> float | None:
        firsts = [re.match(r"\d+", x) for x in draft.standard(ages)] if ages else []
        rows = (
            ages.spread([x is not None and is_wanted(int(x[0])) for x in firsts]) if ages else True
        )
        men, women = (
            values[rows & sexes.spread([meanings[x] == sex for x in sexes.labels])].sum()
            for sex in ("male", "female")
        )
        return men / women if min(men, women) > 2000 else None

    old = ratio(lambda age: age >= 85) if ages and draft.kind in ("population", "deaths") else None
    young = ratio(lambda age: age < 15 or not ages) if ages or draft.kind == "births" else None
    signs = [x for x in (old and old < 1, young and young > 1) if x is not None]
    if signs and not any(signs):
        for label in [label for label, text in texts.items() if text in ("1", "2")]:
            cause = f"sex {label} would be {meanings[label]} by ISO 5218, but the figures say not."
            draft.ask_label(name, label, cause, ("female", "male"))
    else:
        severity = "info" if signs and all(signs) else "warning"
        draft.note(severity, "Sex 1 was read as male and 2 as female (ISO 5218).")


def read_birth_orders(draft: Draft) -> None:
    """Orders are kept if they tell the first four from the later ones, and else summed over."""
    for each in draft.with_role("birth_order"):
        meanings: dict[str, str | None] = {}
        for label, text in zip(each.labels, draft.texts(each), strict=True):
            numbers = re.findall(r"\d{1,3}", text)
            is_open = not re.fullmatch(r"[A-Za-z]?\d+(st|nd|rd|th|\.|º)?( \w+)?", text)
            if len(numbers) == 1 and (int(numbers[0]) >= 5 or (int(numbers[0]) and not is_open)):
                meanings[label] = str(min(int(numbers[0]), 5))
            elif draft.words.is_total(text) or (not text and len(each.labels) == 1):
                meanings[label] = TOTAL
            else:
                meanings[label] = UNKNOWN if not text or draft.words.is_unknown(text) else None
        later = [x for x in meanings if meanings[x] == "5" and not x.isdecimal()]
        is_tidy = draft.is_plain and draft.plan.layout is not None
        is_whole = is_tidy or {"1", "2", "3", "4", "5"} <= set(meanings.values())
        if (
            draft.kind != "births_by_age"
            or None in meanings.values()
            or len(later) > 1
            or not is_whole
        ):
            draft.assign(each.name, "sum", "its orders are not those of the warehouse")
        else:
            draft.mean(each.name, {label: str(meaning) for label, meaning in meanings.items()})
            add_up_alike(draft, each.name, always=True)


def read_origins(draft: Draft) -> None:
    """Beside the moves from each origin, all arrivals are their sum."""
    for each in draft.with_role("origin"):
        totals = [x for x in each.labels if len(x) > 3 and draft.words.meaning(x, TOTAL)]
        if len(totals) < len(each.labels):
            draft.leave_out(each.name, totals, "sums over the origins")
        else:
            draft.mean(each.name, dict.fromkeys(totals, ""))


def add_up_alike(draft: Draft, name: str, *, always: bool = False) -> None:
    """The widowed and the divorced both marry again, but `M` and `male` are one label."""
    dimension = draft.get(name)
    alike = defaultdict(list)
    for label, meaning in zip(dimension.labels, draft.standard(dimension), strict=True):
        alike[meaning].append(label)
    said = draft.said(dimension)
    is_asked = draft.about(dimension, dict.fromkeys(draft.given.add_up, True))
    for meaning, labels in alike.items():
        if len({plain(label) for label in labels}) < 2 or meaning == TOTAL:
            continue
        if is_asked or always or meaning == UNKNOWN or any(label in said for label in labels):
            sums = Sums(draft.cells, draft.get(name))
            if not is_asked and (total := sums.total(labels)):
                draft.leave_out(name, [x for x in labels if x != total], f"parts of {total!r}")
            elif name not in draft.entry.add_up and (
                is_asked or always or not sums.are_same(*labels[:2])
            ):
                draft.entry.add_up.append(name)

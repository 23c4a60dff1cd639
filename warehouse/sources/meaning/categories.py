"""Sex, marital status, marriage order and other labels from a short list."""

from dataclasses import replace

from warehouse.sources.cells import Cells, Dimension
from warehouse.sources.context import Context, quoted
from warehouse.sources.facts import MARITAL_STATUSES, MARRIAGE_ORDERS, SEXES
from warehouse.sources.meaning.selecting import sum_over
from warehouse.sources.vocabulary import plain

_MEANINGS = {
    "sex": SEXES,
    "marital_status": MARITAL_STATUSES,
    "marriage_order": MARRIAGE_ORDERS,
    "source": ("census", "estimate"),
    "age_definition": ("age_completed", "age_reached"),
    "borders": ("old",),
}
_SEX_CODES = {"1": "male", "2": "female", "9": "unknown"}  # ISO/IEC 5218


def name_categories(cells: Cells, kind: str, context: Context) -> Cells:
    """Leave only standard labels in the dimensions that have a short list of them."""
    for role in _MEANINGS:
        dimension = cells.find(role)
        if dimension is None:
            continue
        meanings = [_meaning(cells, dimension, label, kind, context) for label in dimension.labels]
        if role == "marital_status" and kind == "marriages":
            if cells.find("marriage_order"):
                raise context.refusal(
                    None,
                    "marriages are split both by order and by marital status.",
                    "Read one of them at its total.",
                    select={dimension.name: dimension.labels[0]},
                )
            orders = {"total": "total", "unknown": "unknown", "never_married": "first"}
            meanings = [orders.get(meaning, "later") for meaning in meanings]
        named = dimension.relabel(meanings)
        if role == "marital_status" and kind == "marriages":
            named = replace(named, role="marriage_order")
        # The widowed and the divorced both marry again, but "M" and "male" are one label.
        parts = {plain(label) for label in dimension.labels}
        if role == "marital_status" and len(parts) > len(named.labels):
            cells = sum_over(cells, dimension, context, into=named)
        else:
            cells = cells.without(dimension).adding(named)
    return cells


def _meaning(cells: Cells, dimension: Dimension, label: str, kind: str, context: Context) -> str:
    vocabulary, role, text = context.vocabulary, dimension.role or "", plain(label)
    choices = _MEANINGS[role]
    if not label:
        is_required = role == "sex" and dimension.is_named and kind in ("population", "deaths")
        if is_required and len(dimension.labels) > 1:
            place = cells.place_of(dimension, label)
            raise context.refusal(place, "the sex is empty.", "Write female, male or total.")
        return "total" if "total" in choices else ""
    if text.replace(" ", "_") in choices:
        return text.replace(" ", "_")
    if role == "sex":
        texts = set(map(plain, dimension.labels))
        if text == "m" and "h" in texts:  # hombres and mujeres, homens and mulheres
            return "female"
        if text in _SEX_CODES and not vocabulary.meaning(label, *choices):
            context.note("warning", "Sex 1 was read as male and 2 as female (ISO 5218).", kind)
            return _SEX_CODES[text]
    # SDMX may write "F: Females".
    if meaning := vocabulary.meaning(label, *choices) or vocabulary.meaning(
        label.partition(":")[0], *choices
    ):
        return meaning
    if "total" in choices and vocabulary.is_unknown(label):
        return "unknown"
    if "total" in choices and vocabulary.is_total(label):
        return "total"
    raise context.refusal(
        cells.place_of(dimension, label),
        f"{quoted([label])} is not a known {role.replace('_', ' ')}.",
        f"Correct it, or say which of {', '.join(choices)} it means.",
        labels={label: choices[-1]},
    )

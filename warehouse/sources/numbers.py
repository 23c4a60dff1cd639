"""Figures as people write them: decimal commas, grouped digits, flags and missing marks."""

from collections.abc import Callable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from warehouse.sources.arrays import Codes, Figures, Mask
from warehouse.sources.cells import Dimension
from warehouse.sources.context import Context, quoted

_SPACES = "[ \u00a0\u202f\u2009'’]"
_NUMBER = rf"[-+−]?(?:\d(?:[\d.,]|{_SPACES}\d)*|[.,]\d+)(?:e[-+]?\d+)?"
_MISSING = r":|\.{1,6}|…|nan|na|n/a|n\.a\.?|#n/a|null|none|x|c|\*|/|·|\[[cwxz]\]"
_ZERO = "[-–—−]"
# Eurostat's flags. Only the commonest may touch the number, since 5m could be five million.
_FLAG = r"[\s|]*\(?(?P<flag>[bcdefinprsuz]{1,5}|\*{1,3}|\s@?[bcdefimnprsuz]{1,5})\)?"
_FIGURE = rf"^(?:(?P<number>{_NUMBER})|(?P<zero>{_ZERO})|(?:{_MISSING}))(?:{_FLAG})?$"


def _matches(texts: pa.Array, pattern: str) -> Mask:
    return pc.match_substring_regex(texts, pattern).to_numpy(zero_copy_only=False)


def are_figures(texts: pa.Array) -> Mask:
    """Whether each text is a number, a dash or a missing mark, with or without flags."""
    return _matches(pc.utf8_lower(texts), _FIGURE)


def read_figures(
    texts: pa.Array,
    codes: Codes,
    place: Callable[[int], str],
    context: Context,
    *,
    decimal: str | None = None,
    separator: str | None = None,
) -> tuple[Figures, Dimension]:
    """The value and flag of each cell, given as a code into the distinct, trimmed `texts`."""
    used = np.zeros(len(texts), dtype=bool)
    used[codes] = True
    texts, codes = texts.filter(used), (np.cumsum(used, dtype=np.int32) - 1)[codes]

    def first(wrong: Mask) -> tuple[str, str]:
        cell = int(wrong[codes].argmax())
        return place(cell), quoted([texts[int(codes[cell])].as_py()])

    parts = pc.extract_regex(pc.utf8_lower(texts), _FIGURE)
    is_blank = pc.equal(texts, "").to_numpy(zero_copy_only=False)
    wrong = parts.is_null().to_numpy(zero_copy_only=False) & ~is_blank
    numbers, zeros, flags = (pc.struct_field(parts, i).fill_null("") for i in range(3))
    numbers = pc.replace_substring(numbers, "−", "-")
    mark = context.entry.decimal or decimal or _decimal_mark(numbers, separator, first, context)
    group, point = (",", r"\.") if mark == "." else (r"\.", ",")
    whole = rf"(\d*|[1-9]\d{{0,2}}(({group}|{_SPACES})\d{{3}})+|[1-9]\d?(,\d\d)+{group}\d{{3}})"
    is_exact = _matches(numbers, r"^-?\d+\.\d+e0$")
    wrong |= ~_matches(numbers, rf"^[-+]?{whole}({point}\d*)?(e[-+]?\d+)?$") & ~is_exact
    if wrong.any():
        where, text = first(wrong)
        raise context.refusal(
            where, f"{text} is not a number.", "Correct it; leave a missing figure empty."
        )
    bare = pc.replace_substring(
        pc.replace_substring_regex(numbers, f"{group}|{_SPACES}", ""), ",", "."
    )
    bare = pc.if_else(is_exact, numbers, bare)
    values = pc.if_else(pc.equal(bare, ""), "nan", bare).cast(pa.float64()).to_numpy().copy()
    values[pc.not_equal(zeros, "").to_numpy(zero_copy_only=False)] = 0
    if context.entry.blank == "zero":
        values[is_blank] = 0
    encoded = pc.utf8_trim(flags, " @\t").dictionary_encode()
    labels = encoded.dictionary.to_pylist()
    return values[codes] + 0.0, Dimension("flag", labels, encoded.indices.to_numpy()[codes])


def _decimal_mark(
    numbers: pa.Array,
    separator: str | None,
    first: Callable[[Mask], tuple[str, str]],
    context: Context,
) -> str:
    """Decided from all the figures: 1,234 alone could be either."""
    # A workbook's own numbers are written with e0, and say nothing about its texts.
    marked = _matches(numbers, "[.,]") & ~_matches(numbers, "e0$")
    if not marked.any():
        return "."
    doubtful = _matches(numbers, r"^[-+]?[1-9]\d{0,2}[.,]\d{3}$")
    sure = marked & ~doubtful
    ends_in_point = _matches(numbers, r"\.[^,]*$")
    repeats = _matches(numbers, r"\..*\.|,.*,") & ~_matches(numbers, r"\..*,|,.*\.")
    for_point, for_comma = sure & (ends_in_point != repeats), sure & (ends_in_point == repeats)
    if for_point.any() and for_comma.any():
        (one_place, one), (other_place, other) = first(for_point), first(for_comma)
        raise context.refusal(
            other_place,
            f"{other} has a decimal comma, but {one} at {one_place} a decimal point.",
            "Write all figures in one way.",
        )
    if sure.any():
        return "." if for_point.any() else ","
    has_point, has_comma = (doubtful & ends_in_point).any(), (doubtful & ~ends_in_point).any()
    if has_point != has_comma:
        mark, other = (".", ",") if has_point else (",", ".")
        if _matches(numbers, rf"\d{_SPACES}\d").any():
            return mark
        # Where digits are grouped, every figure from 1,000 has the mark and no smaller one has.
        none_long = not _matches(numbers, r"^\d{4,}$").any()
        is_grouped = none_long and doubtful.sum() > 1 and _matches(numbers, r"^[1-9]\d*$").any()
        if separator == "," and has_comma and none_long:
            return "."
        if separator == "," and has_point and not is_grouped:
            return "."
        if is_grouped and separator != ",":
            context.note("info", f"The {mark!r} in {first(doubtful)[1]} marks thousands.")
            return other
    where, text = first(doubtful)
    raise context.refusal(
        where,
        f"{text} is ambiguous: its mark may separate decimals or thousands, and the other "
        "figures do not show which.",
        "Say which mark separates decimals.",
        decimal="," if separator == ";" else ".",
    )

"""Figures as people write them: decimal commas, grouped digits, flags and missing marks."""

from collections.abc import Callable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from warehouse.sources.arrays import Codes, Figures, Mask
from warehouse.sources.cells import Dimension
from warehouse.sources.context import Context, Question, quoted

_SPACES = "[ \u00a0\u202f\u2009'’]"
_NUMBER = rf"[-+−]?(?:\d(?:[\d.,]|{_SPACES}\d)*|[.,]\d+)(?:e[-+]?\d+)?"
_MISSING = (
    r":|\.{1,7}|…\.*|nan|na|n/a|n\.[ad]\.?|null|none|x|c|z|\*+|/{1,2}|·|•|\[[cwxz]\]|\(x\)"
    r"|#(?:n/a|div/0!|value!|ref!|num!|null!|name\?)|suppressed|not (?:applicable|available)"
)
_ZERO = "[-–—−－]"
# Eurostat's flags. Only the commonest may touch the number, since 5m could be five million.
_FLAG = (
    r"[\s|]*[(\[]?(?P<flag>[bcdefinprsuz]{1,5}|\*{1,3}|\s[bcdefimnprsuz]{0,5}@?[bcdefimnprsuz]{1,5})"
    r"[)\]]?|\s?[¹²³⁴-⁹]+[)⁾]?"
)
_BREAK = r"(?:[┴⊥]|\(r\)|pro|pre|rv)\s+"  # marks that stand before the number
_FIGURE = rf"^(?:{_BREAK})*(?:(?P<number>{_NUMBER})|(?P<zero>{_ZERO})|(?:{_MISSING}))(?:{_FLAG})?$"


def _matches(texts: pa.Array, pattern: str) -> Mask:
    return pc.match_substring_regex(texts, pattern).to_numpy(zero_copy_only=False)


def are_figures(texts: pa.Array) -> Mask:
    """Whether each text is a number, a dash or a missing mark, with or without flags."""
    return _matches(pc.utf8_lower(texts), _FIGURE)


def read_figures(
    texts: pa.Array, codes: Codes, decimal: str, blank: str = "missing"
) -> tuple[Figures, Dimension]:
    """The value and flag of each cell, given as a code into the distinct, trimmed `texts`.

    What is no number becomes infinite, to be refused only if its cell is read.
    """
    texts, codes = _used(texts, codes)
    parts = pc.extract_regex(pc.utf8_lower(texts), _FIGURE)
    is_blank = pc.equal(texts, "").to_numpy(zero_copy_only=False)
    wrong = parts.is_null().to_numpy(zero_copy_only=False) & ~is_blank
    numbers, zeros, flags = (pc.struct_field(parts, i).fill_null("") for i in range(3))
    numbers = pc.replace_substring(numbers, "−", "-")
    group, point = (",", r"\.") if decimal == "." else (r"\.", ",")
    whole = rf"(\d*|[1-9]\d{{0,2}}(({group}|{_SPACES})\d{{3}})+|[1-9]\d?(,\d\d)+{group}\d{{3}})"
    is_exact = _matches(numbers, r"^-?\d+\.\d+e0$")
    wrong |= ~_matches(numbers, rf"^[-+]?{whole}({point}\d*)?(e[-+]?\d+)?$") & ~is_exact
    bare = pc.replace_substring(
        pc.replace_substring_regex(numbers, f"{group}|{_SPACES}", ""), ",", "."
    )
    bare = pc.if_else(wrong, "inf", pc.if_else(is_exact, numbers, bare))
    values = pc.if_else(pc.equal(bare, ""), "nan", bare).cast(pa.float64()).to_numpy().copy()
    values[pc.not_equal(zeros, "").to_numpy(zero_copy_only=False)] = 0
    if blank == "zero":
        values[is_blank] = 0
    encoded = pc.utf8_trim(pc.replace_substring(flags, "@", ""), " \t").dictionary_encode()
    labels = encoded.dictionary.to_pylist()
    return values[codes] + 0.0, Dimension("flag", labels, encoded.indices.to_numpy()[codes])


def _used(texts: pa.Array, codes: Codes) -> tuple[pa.Array, Codes]:
    used = np.zeros(len(texts), dtype=bool)
    used[codes] = True
    return texts.filter(used), (np.cumsum(used, dtype=np.int32) - 1)[codes]


def decimal_mark(
    texts: pa.Array,
    codes: Codes,
    place: Callable[[int], str],
    context: Context,
    separator: str | None = None,
    *,
    are_whole: bool = False,
) -> str:
    """Decided from all the figures: 1,234 alone could be either."""
    texts, codes = _used(texts, codes)
    # A workbook's own numbers are written with e0, and say nothing about its texts.
    if not (_matches(texts, r"\d[.,]|[.,]\d") & ~_matches(texts, "e0$")).any():
        return "."

    def first(wrong: Mask) -> tuple[str, str]:
        cell = int(wrong[codes].argmax())
        return place(cell), quoted([texts[int(codes[cell])].as_py()])

    numbers = pc.struct_field(pc.extract_regex(pc.utf8_lower(texts), _FIGURE), 0).fill_null("")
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
        if separator == "," and has_comma and (none_long or are_whole):
            return "."
        if separator == "," and has_point and not is_grouped:
            return "."
        if is_grouped and separator != ",":
            context.note("info", f"The {mark!r} in {first(doubtful)[1]} marks thousands.")
            return other
        is_among_whole = _matches(numbers, r"^\d+$").sum() > 5
        if are_whole and (is_among_whole or (none_long and doubtful.sum() > 3)):
            message = f"The {mark!r} in {first(doubtful)[1]} was read as marking thousands."
            context.note("warning", f"{message} If it is the decimal mark, say so in sources.")
            return other
    where, text = first(doubtful)
    cause = (
        f"{text} is ambiguous: its mark may separate decimals or thousands, and the other "
        "figures do not show which."
    )
    context.ask(Question(where, cause, "Which mark separates decimals?", ("decimal",), (".", ",")))
    return "."

"""Labels compared without what never changes their meaning."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

_PLAIN = str.maketrans(
    dict.fromkeys("‐‑‒–—−", "-") | {"_": " ", "’": "'", "\u200b": "", "〜": "~", "ı": "i"}
)
_FOOTNOTE = re.compile(r"(?<=[^\W\d]|\+)\s?\(?\d\)$|\s?\[(note )?\w{1,2}\]|[\s*:†]+$")
_SUPERSCRIPT = re.compile("[¹²³⁰⁴-⁹]+[)⁾]?")


@lru_cache(maxsize=65536)
def plain(label: str) -> str:
    """A label without case, accents, spacing and footnote marks."""
    text = label.casefold()
    if not text.isascii():
        # Without its accent, the Hungarian for woman would be the English for number.
        text = unicodedata.normalize("NFKD", _SUPERSCRIPT.sub("", text).replace("ő", "ø"))
        text = "".join(letter for letter in text if not unicodedata.combining(letter))
        text = unicodedata.normalize("NFC", text)  # or Korean would stay in pieces
    text = " ".join(text.translate(_PLAIN).split())
    bare = _FOOTNOTE.sub("", text)
    # The end of "(as of July 1)" is no footnote.
    return text if not bare or (bare.count("(") > bare.count(")") and ")" in text) else bare


def shared_start(items: Sequence[Sequence[str]]) -> int:
    """With how many letters, or words, all the items begin alike."""
    columns = enumerate(zip(*items, strict=False))
    shortest = min(map(len, items), default=0)
    return next((number for number, column in columns if len(set(column)) > 1), shortest)

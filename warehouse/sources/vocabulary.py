"""The words that offices use, from the files in labels/ and from the user's settings."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

import yaml

LANGUAGES = ("en", "bg", "es", "sl", "sv", "da", "nb", "fi", "de", "fr", "it", "pt")

_PLAIN = str.maketrans(dict.fromkeys("‐‑‒–—−", "-") | {"_": " ", "’": "'", "\u200b": ""})
_FOOTNOTE = re.compile(r"(?<=[^\W\d]|\+)\s?\(?\d\)$|[\s*:]+$")
_SUPERSCRIPT = re.compile("[¹²³⁰⁴-⁹]+[)⁾]?")


@lru_cache(maxsize=65536)
def plain(label: str) -> str:
    """A label without what never changes its meaning: case, accents, spacing, footnote marks."""
    text = unicodedata.normalize("NFKD", _SUPERSCRIPT.sub("", label).casefold())
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    return _FOOTNOTE.sub("", " ".join(text.translate(_PLAIN).split()))


@cache
def label_file(name: str) -> dict[str, list[str]]:
    """One file of labels/. Every scalar stays text, so that NO is Norway."""
    text = (files(__package__) / "labels" / name).read_text(encoding="utf-8")
    return yaml.load(text, Loader=getattr(yaml, "CBaseLoader", yaml.BaseLoader))


class Vocabulary:
    """Words by meaning. One word may have several meanings; the caller says which can apply."""

    def __init__(self, extra: Mapping[Any, Iterable[str]]) -> None:
        names = sorted(entry.name for entry in (files(__package__) / "labels").iterdir())
        bundled = [label_file(name) for name in names if name != "countries.yml"]
        self.words: dict[str, set[str]] = defaultdict(set)
        self._users_words: dict[str, set[str]] = defaultdict(set)
        self._patterns: dict[str, re.Pattern[str]] = {}
        for listing in (*bundled, extra):
            for meaning, words in listing.items():
                self.words[meaning].update(map(plain, words))
        for meaning, words in extra.items():
            self._users_words[meaning].update(map(plain, words))

    def meaning(self, label: str, *candidates: str) -> str | None:
        """The first candidate that the whole label means, with or without its brackets."""
        text = plain(label)
        for form in (text, re.sub(r"\s*[(\[].*[)\]]$", "", text), text.strip("()[]. ")):
            for words in (self._users_words, self.words):
                for candidate in candidates:
                    if form in words[candidate]:
                        return candidate
        return None

    def pattern(self, meaning: str) -> re.Pattern[str]:
        """Finds the meaning's words in plain text, longest first and never inside a word."""
        if meaning not in self._patterns:
            words = sorted(filter(None, self.words[meaning]), key=lambda word: (-len(word), word))
            choices = "|".join(re.escape(word) + r"(?!\d)" * word[-1].isdigit() for word in words)
            self._patterns[meaning] = re.compile(rf"(?<![^\W\d])(?:{choices})(?![^\W\d])")
        return self._patterns[meaning]

    def mentions(self, text: str, meaning: str, shortest: int = 1) -> str | None:
        """The meaning's first word in a longer text."""
        found = (match[0] for match in self.pattern(meaning).finditer(plain(text)))
        return next((word for word in found if len(word) >= shortest or not word.isalpha()), None)

    def is_total(self, label: str) -> bool:
        """Also for totals that name their dimension, such as `Sex, total` and `All births`."""
        if self.meaning(label, "total", "whole_country"):
            return True
        words = re.findall(r"\w+", re.sub(r"\(.*\)", "", plain(label)))
        if not 1 < len(words) <= 5 or any(word.isdigit() for word in words):
            return False
        # "All other countries" and "Total, women" are totals of a part only.
        parts = ("other", "female", "male", "urban", "rural", "unknown", "subtotal")
        if any(self.mentions(label, part, shortest=2) for part in parts):
            return False
        return words[0] in self.words["all"] or words[-1] in self.words["all"]

    def is_unknown(self, label: str) -> bool:
        """Also for labels that name their dimension, such as `Age not stated`."""
        if self.meaning(label, "unknown"):
            return True
        return not re.search(r"\d", label) and bool(self.mentions(label, "unknown", shortest=4))

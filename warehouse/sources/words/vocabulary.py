"""The words that offices use, from the files in labels/ and from the user's settings."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

import yaml

from warehouse.sources.text import plain

# Of the Unicode locale data, for months and countries. The commonest come first.
LANGUAGES = {
    "latin": (
        "en", "es", "sl", "sv", "da", "nb", "fi", "de", "fr", "it", "pt", "nl", "pl", "cs", "sk",
        "hu", "ro", "hr", "et", "lv", "lt", "is", "tr", "ga", "mt",
    ),
    "other": ("bg", "ru", "uk", "el"),
    "eastern": ("ja", "zh", "ko"),
}  # fmt: skip

# Eastern scripts put no space between words, so each of their signs is a token.
_TOKEN = re.compile(r"[^\W\d_\u3000-\ud7ff]+|\d+|\S")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])")
_LONGEST_PHRASE = 12
_LONGEST_TEXT = 600
Phrase = tuple[str, ...]


class Mention(NamedTuple):
    start: int
    end: int
    meaning: str
    text: str


def languages_of(text: str) -> tuple[str, ...]:
    top = max((letter for letter in text if letter.isalpha()), default="a")
    return LANGUAGES["latin" if top < "\u0370" else "other" if top < "\u3000" else "eastern"]


def spaced(label: str) -> str:
    """The plain text in which mentions are found. `PopMale` is two words."""
    return plain(_CAMEL.sub(" ", label[:_LONGEST_TEXT]))


@cache
def label_file(name: str) -> dict[str, list[str]]:
    """One file of labels/. Every scalar stays text, so that NO is Norway."""
    text = (files(__package__) / "labels" / name).read_text(encoding="utf-8")
    return yaml.load(text, Loader=getattr(yaml, "CBaseLoader", yaml.BaseLoader))


class Vocabulary:
    """Words by meaning. One word may have several meanings; the caller says which can apply.

    A listed word that ends in `*` stands for all its endings, and one that begins with `=`
    counts only as a whole label.
    """

    def __init__(self, extra: Mapping[Any, Iterable[str]]) -> None:
        names = sorted(entry.name for entry in (files(__package__) / "labels").iterdir())
        bundled = [label_file(name) for name in names if name != "countries.yml"]
        self._phrases: dict[Phrase, set[str]] = defaultdict(set)
        self._stems: dict[Phrase, set[str]] = defaultdict(set)
        self._wholes: dict[Phrase, set[str]] = defaultdict(set)
        self._users: dict[Phrase, set[str]] = defaultdict(set)
        for listing in (*bundled, extra):
            for meaning, words in listing.items():
                for word in words:
                    phrase = tuple(_TOKEN.findall(plain(word.removeprefix("="))))
                    kept = self._stems if word.endswith("*") else self._phrases
                    (self._wholes if word.startswith("=") else kept)[phrase].add(meaning)
                    if listing is extra:
                        self._users[phrase].add(meaning)
        self._starts = {
            phrase[:length]
            for phrase in (*self._phrases, *self._stems)
            for length in range(1, len(phrase))
        }
        self.known_words = {
            word
            for phrase in self._phrases
            for word in (["".join(phrase)] if phrase and phrase[0] > "\u3000" else phrase)
        }
        self._scan = lru_cache(maxsize=65536)(self._mentions)
        self._whole = lru_cache(maxsize=65536)(self._whole_meanings)

    def _look_up(self, phrase: Phrase) -> set[str]:
        found = set(self._phrases.get(phrase, ()))
        last = phrase[-1] if phrase else ""
        for length in range(3, min(len(last), 30) + 1):
            found.update(self._stems.get((*phrase[:-1], last[:length]), ()))
        return found

    def _mentions(self, text: str) -> list[Mention]:
        tokens = list(_TOKEN.finditer(text))
        found = []
        for first, start in enumerate(tokens):
            phrase: Phrase = ()
            for token in tokens[first : first + _LONGEST_PHRASE]:
                phrase = (*phrase, token[0])
                words = text[start.start() : token.end()]
                found += [
                    Mention(start.start(), token.end(), meaning, words)
                    for meaning in sorted(self._look_up(phrase))
                ]
                if phrase not in self._starts:
                    break
        return sorted(found, key=lambda each: (each.start, -each.end))

    def _whole_meanings(self, label: str) -> list[set[str]]:
        text = plain(label[:_LONGEST_TEXT])
        head, *brackets = re.split(r"\s*[(\[](?=.*[)\]]$)", text, maxsplit=1)
        # "Total (men)" is no total.
        if brackets and self.find(brackets[0], "female", "male", "urban", "rural", shortest=3):
            head = text
        forms = (text, head, text.strip("()[].+- "), spaced(label))
        phrases = [tuple(_TOKEN.findall(form)) for form in dict.fromkeys(forms)]
        return [
            self._users.get(phrase) or self._look_up(phrase) | self._wholes.get(phrase, set())
            for phrase in phrases
        ]

    def meaning(self, label: str, *candidates: str) -> str | None:
        """The first candidate that the whole label means, with or without its brackets."""
        return next(
            (each for found in self._whole(label) for each in candidates if each in found), None
        )

    def find(self, text: str, *meanings: str, shortest: int = 1) -> list[Mention]:
        """The meanings' words in `spaced` text. The longest wins, and then the first meaning."""
        found: list[Mention] = []
        wanted = [
            each
            for each in self._scan(text)
            if each.meaning in meanings
            if len(each.text) >= shortest or not each.text.isalpha() or each.text > "\u3000"
        ]
        for each in sorted(wanted, key=lambda m: (m.start, -m.end, meanings.index(m.meaning))):
            if not found or each.start >= found[-1].end:
                found.append(each)
        return found

    def mentions(self, text: str, *meanings: str, shortest: int = 1) -> str | None:
        """The first word of these meanings in a longer text."""
        return next((m.text for m in self.find(spaced(text), *meanings, shortest=shortest)), None)

    def replace(self, text: str, signs: Mapping[str, str]) -> str:
        """`spaced` text with a sign in place of each word of these meanings."""
        for each in reversed(self.find(text, *signs)):
            text = text[: each.start] + signs[each.meaning] + text[each.end :]
        return text

    def is_total(self, label: str) -> bool:
        """Also for totals that name their dimension, such as `Sex, total` and `All births`."""
        if self.meaning(label, "total") or (" " in label and self.meaning(label, "whole_country")):
            return True
        words = re.findall(r"\w+", re.sub(r"\(.*\)", "", plain(label)))
        sexes = {self.meaning(word, "female", "male") for word in words if len(word) > 2}
        if len(words) < 5 and {"female", "male"} <= sexes and not re.search(r"[\d/]", label):
            return not self.mentions(label, "not_counts", "by")
        if not 1 < len(words) <= 5 or any(word.isdigit() for word in words):
            return False
        # "All other countries" and "Total, women" are totals of a part only.
        parts = ("other", "female", "male", "urban", "rural", "unknown", "subtotal", "subgroup")
        if self.mentions(label, *parts, "married", shortest=2):
            return False
        return bool(self.meaning(words[0], "all") or self.meaning(words[-1], "all"))

    def is_unknown(self, label: str) -> bool:
        """Also for labels that name their dimension, such as `Age not stated`."""
        if self.meaning(label, "unknown"):
            return True
        return not re.search(r"\d", label) and bool(self.mentions(label, "unknown", shortest=4))

"""A dimension's labels without what an office adds to them: codes, numbers, marks, prefixes."""

import re
from collections import Counter
from functools import lru_cache

from warehouse.sources.text import shared_start
from warehouse.sources.words.headings import content_role, label_role
from warehouse.sources.words.measures import kinds_in
from warehouse.sources.words.periods import month_number, reference_day
from warehouse.sources.words.vocabulary import Vocabulary

Texts = tuple[str, ...]
_CODE_AND_TEXT = re.compile(r"([\w+-]+): ?(.+)")
_NUMBERED = re.compile(r"^\d\d?(?:\) ?|\. ?(?=.*[^\W\d]))")
_MARKED = re.compile(r"(.*[^\W\d]|\d{4}(?= )) ?[1-9](?:[, ]+[1-9])*")
_TELLING = (
    "deaths",
    "births",
    "female",
    "male",
    "urban",
    "rural",
    "not_counts",
    "subgroup",
    "thousands",
)
_MOST_LABELS = 400


@lru_cache(maxsize=256)
def plainest(
    labels: Texts, names: tuple[str | None, ...], is_coded: bool, words: Vocabulary
) -> Texts:
    if is_coded and all(_CODE_AND_TEXT.fullmatch(label) for label in labels):
        labels, names = zip(*(_CODE_AND_TEXT.findall(label)[0] for label in labels), strict=True)

    def text(code: str, name: str | None) -> str:
        if name is None:
            return code
        is_telling = not label_role(name, words) and label_role(code, words)
        return code if is_telling and (len(code) == 4 or not code.isdecimal()) else name

    texts = tuple(map(text, labels, names))
    if len(texts) > _MOST_LABELS:
        return texts
    return _without_prefix(without_marks(texts, words), words)


def without_marks(texts: Texts, words: Vocabulary) -> Texts:
    """`Males 5` has a footnote, unless `Males 4` or `Males 6` is there too."""
    stems = [found[1] if (found := _MARKED.fullmatch(text)) else None for text in texts]
    uses = Counter(re.sub(r"[\d\s+,-]+$", "", text) for text in texts)

    def is_marked(stem: str) -> bool:
        is_known = label_role(stem, words) in ("sex", "total", "year", "residence", "unit", "age")
        is_alone = uses[stem] == 1 or stem.isdecimal()
        return is_alone and bool(is_known or kinds_in(stem, words) or reference_day(stem, words))

    return tuple(
        stem if stem and is_marked(stem) else x for x, stem in zip(texts, stems, strict=True)
    )


def _without_prefix(texts: Texts, words: Vocabulary) -> Texts:
    """An office may number its labels, or begin each of its ages with the same words."""
    if len(texts) < 3 or all(label_role(text, words) for text in texts[:5]):
        return texts
    numbers = [found[0] for text in texts if (found := _NUMBERED.match(text))]
    if len(set(numbers)) == len(texts):
        return tuple(_NUMBERED.sub("", text) for text in texts)
    uncoded = tuple(re.sub(r"^\w*\d\w* ", "", text) for text in texts)
    if len(set(filter(None, map(month_number, uncoded)))) == 12:
        return uncoded
    numbered = [text for text in texts if re.search(r"\d", text)] or [""]
    shared = re.sub(r"[^ _]*$", "", numbered[0][: shared_start(numbered)])
    # In "Age at death, 5 years" the deaths are not what is counted.
    is_heading = bool(shared) and words.meaning(shared.partition(" ")[0], "age_heading")
    telling = _TELLING[2:] if is_heading else _TELLING
    if not shared or re.search(r"\d", shared) or words.mentions(shared, *telling):
        return texts
    bare = tuple(text.removeprefix(shared) for text in texts)
    return bare if content_role(list(bare), words) == "age" else texts

"""Offices' profiles: how their downloads are recognised, and what only the office knows of them."""

import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError, field_validator

from warehouse.sources.cells import Cells
from warehouse.sources.errors import InputError
from warehouse.sources.formats.grid import Grid
from warehouse.sources.options import ProfileSettings, TableEntry

BUNDLED = Path(__file__).parent / "profiles"
_EDGE_ROWS = 25
_MOST_LABELS = 40


class _Part(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Caveat(_Part):
    """A warning for files with figures of an area up to a year."""

    area: str
    until: int
    message: str


class Rule(_Part):
    when: list[str]  # patterns that must all be found in the file's name, headings or notes
    entry: TableEntry = TableEntry()  # as the user's own, which outranks it
    usual: TableEntry = TableEntry()  # kind, area, reference_day and scale, if the file is silent
    only: list[str] = []  # of a dimension that has one of these labels, the others are not read
    unused: str | None = None  # what such a table holds, if it is no kind of input
    caveats: list[Caveat] = []

    @field_validator("when")
    @classmethod
    def _are_patterns(cls, patterns: list[str]) -> list[str]:
        try:
            return [re.compile(pattern).pattern for pattern in patterns]
        except re.error as error:
            raise ValueError(f"it is no regular expression: {error}") from None


class Sample(_Part):
    """A made-up file in the office's layout, and the sums that it must give."""

    name: str
    text: str
    area: str | None = None
    kind: str | None = None
    sums: dict[str, float]  # by the columns' values, such as "year=2020 sex=male"


class Profile(_Part):
    office: str
    rules: list[Rule]
    samples: list[Sample] = []


@dataclass
class Known:
    """What the profiles say of one table."""

    offices: list[str] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)


def load_profiles(settings: ProfileSettings) -> list[Profile]:
    """The user's own come last, and so outrank the bundled ones."""
    if settings.folder and not settings.folder.is_dir():
        raise InputError(
            settings.folder, None, "there is no such folder.", "Check profiles.folder."
        )
    own = sorted(settings.folder.glob("*.y*ml")) if settings.folder else []
    return [*(_bundled() if settings.bundled else []), *map(read_profile, own)]


@cache
def _bundled() -> list[Profile]:
    return [read_profile(path) for path in sorted(BUNDLED.glob("*.yml"))]


def read_profile(path: Path) -> Profile:
    try:
        text = path.read_text(encoding="utf-8")
        return Profile.model_validate(
            yaml.load(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        )
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"]))
        raise InputError(path, place, f"{first['msg']}.", "Correct the profile.") from None
    except (OSError, ValueError, yaml.YAMLError) as error:
        raise InputError(
            path, None, f"it cannot be read: {error}", "Correct the profile."
        ) from None


def recognise(source: Grid | Cells, file_name: str, profiles: list[Profile]) -> Known:
    known = Known()
    text = "\n".join([file_name, *_edges(source)]) if profiles else ""
    for profile in profiles:
        rules = [
            rule
            for rule in profile.rules
            if all(re.search(pattern, text, re.IGNORECASE | re.MULTILINE) for pattern in rule.when)
        ]
        for position, rule in enumerate(rules):
            if rule.unused and (found := re.search(rule.when[0], text, re.IGNORECASE)):
                rules[position] = rule.model_copy(
                    update={"unused": rule.unused.replace("{found}", found[0])}
                )
        known.offices += [profile.office] * bool(rules)
        known.rules += rules
    return known


def _edges(source: Grid | Cells) -> list[str]:
    """The first and last rows with `;` between cells, or a cube's titles and variables."""
    if isinstance(source, Cells):
        names = ";".join(each.name for each in source.dimensions)
        labels = [";".join(each.labels[:_MOST_LABELS]) for each in source.dimensions]
        return [*source.titles, names, *labels, *source.footnotes]
    rows = range(len(source.codes))
    edges = dict.fromkeys([*rows[:_EDGE_ROWS], *rows[-_EDGE_ROWS:]])
    return [";".join(source.row(row)[:60]).rstrip(";")[:2000] for row in edges]

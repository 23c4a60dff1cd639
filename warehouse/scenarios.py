"""Named assumptions for the projection, as lexis.yml states them."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    Tag,
    model_validator,
)

OPEN_AGE = 110


def ages_of(label: str) -> range:
    """The ages of `7`, `20-24` or `65+`."""
    match = re.fullmatch(r"(\d{1,3})(?:(\+)|[-–](\d{1,3}))?", label.strip())
    if match:
        first = int(match[1])
        last = OPEN_AGE if match[2] else int(match[3] or first)
        if first <= last <= OPEN_AGE:
            return range(first, last + 1)
    raise ValueError(f"{label!r} is not an age up to {OPEN_AGE}: write 7, 20-24 or 65+")


def _without_overlap(by_age: dict[str, float]) -> dict[str, float]:
    ages = [age for label in by_age for age in ages_of(label)]
    if len(ages) != len(set(ages)):
        raise ValueError("two age groups overlap")
    return by_age


class Assumption(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True)


class Target(Assumption):
    """Approached in equal steps from the last observed year, and held once it is reached."""

    year: int | None = Field(default=None, ge=1, le=3000, description="The year that reaches it.")
    years: int | None = Field(
        default=None, ge=0, description="Or so many years after the base year."
    )

    @model_validator(mode="after")
    def _has_one_deadline(self) -> Self:
        if (self.year is None) == (self.years is None):
            raise ValueError("give either year, or years after the base year")
        return self

    def year_from(self, base_year: int) -> int:
        return self.year or base_year + (self.years or 0)


class FertilityTarget(Target):
    target: float | None = Field(default=None, ge=0, le=12, description="Children per woman.")
    factor: float | None = Field(
        default=None, ge=0, le=5, description="Or a multiple of the last rate."
    )

    @model_validator(mode="after")
    def _has_one_level(self) -> Self:
        if (self.target is None) == (self.factor is None):
            raise ValueError("give either target or factor")
        return self


class LifeExpectancyTarget(Target):
    female: float | None = Field(default=None, ge=15, le=105, description="Years at birth.")
    male: float | None = Field(default=None, ge=15, le=105, description="Years at birth.")
    gain: float | None = Field(
        default=None, ge=-30, le=30, description="Or years added for each sex."
    )

    @model_validator(mode="after")
    def _has_one_level(self) -> Self:
        given = (self.female is not None, self.male is not None, self.gain is not None)
        if given not in ((True, True, False), (False, False, True)):
            raise ValueError("give either female and male, or gain")
        return self


MigrantsByAge = Annotated[dict[str, float], AfterValidator(_without_overlap)]


class MigrationByAge(Assumption):
    """Net migrants a year, by the age reached at its end. A group is shared out evenly."""

    female: MigrantsByAge = {}
    male: MigrantsByAge = {}


class SharedMigration(Assumption):
    total: float = Field(description="Net migrants a year of a parent, which its parts share.")


def _form_of(migration: Any) -> str:
    if isinstance(migration, SharedMigration) or (
        isinstance(migration, dict) and "total" in migration
    ):
        return "shared"
    if isinstance(migration, dict | MigrationByAge):
        return "by_age"
    return "name" if isinstance(migration, str) else "total"


NetMigration = Annotated[
    Annotated[Literal["none", "recent"], Tag("name")]
    | Annotated[float, Field(strict=True), Tag("total")]
    | Annotated[MigrationByAge, Tag("by_age")]
    | Annotated[SharedMigration, Tag("shared")],
    Discriminator(_form_of),
    BeforeValidator(lambda value: "none" if value is None else value),
]


class NewDwellers(Target):
    persons: float = Field(ge=0, description="Who will have moved in by that year's 1 January.")


class OwnAssumptions(Assumption):
    """What one part assumes otherwise than its parent."""

    total_fertility_rate: FertilityTarget | None = None
    life_expectancy: LifeExpectancyTarget | None = None
    new_dwellers: NewDwellers | None = None


class Scenario(Assumption):
    """With nothing set, the last year's rates hold and nobody migrates."""

    total_fertility_rate: FertilityTarget | None = Field(
        default=None,
        description="A `target`, or a `factor` on the last rate, by a `year` or in `years`.",
    )
    life_expectancy: LifeExpectancyTarget | None = Field(
        default=None,
        description="`female` and `male`, or a `gain` for both, by a `year` or in `years`.",
    )
    net_migration: NetMigration = Field(
        default="none",
        description="`none`, `recent`, a number a year, a `total` to share, "
        "or `female` and `male` by age.",
    )
    areas: list[str] | None = Field(
        default=None, description="Project only these areas; unset, all."
    )
    parts: dict[str, OwnAssumptions] = Field(
        default={}, description="Some areas' own assumptions, by their codes."
    )

    @property
    def is_alike_everywhere(self) -> bool:
        """Whether it gives every area the same migrants, so that parts cannot add up."""
        return isinstance(self.net_migration, float | MigrationByAge)

    @property
    def takes_in_parts(self) -> bool:
        """Whether a parent among its `areas` brings its parts along."""
        return isinstance(self.net_migration, SharedMigration) or bool(self.parts)

    def of_area(self, area: str) -> "Scenario":
        own = self.parts.get(area, OwnAssumptions())
        names = ("total_fertility_rate", "life_expectancy")
        return self.model_copy(update={n: getattr(own, n) or getattr(self, n) for n in names})


def _variant(fertility_factor: float, life_expectancy_gain: float) -> Scenario:
    return Scenario(
        total_fertility_rate=FertilityTarget(factor=fertility_factor, years=10),
        life_expectancy=LifeExpectancyTarget(gain=life_expectancy_gain, years=50),
        net_migration="recent",
    )


DEFAULT_SCENARIOS: dict[str, Scenario] = {
    "constant": Scenario(),
    "low": _variant(0.8, 5),
    "medium": _variant(1, 7.5),
    "high": _variant(1.2, 10),
}

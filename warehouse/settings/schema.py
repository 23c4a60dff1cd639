"""Every setting, with its default, its bounds and its description."""

import os
import re
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    model_validator,
)

from warehouse.scenarios import DEFAULT_SCENARIOS, Scenario
from warehouse.settings.comparisons import Excess, StandardPopulations
from warehouse.sources.options import Limits, SourceSettings


def as_list(value: Any) -> Any:
    return value if value is None or isinstance(value, list | tuple) else [value]


def _as_age_range(value: Any) -> Any:
    return value.replace("–", "-").split("-") if isinstance(value, str) else value


def _ascending(ages: tuple[int, int]) -> tuple[int, int]:
    if ages[0] > ages[1]:
        raise ValueError("the first age is above the last")
    return ages


def _distinct(values: list[Any]) -> list[Any]:
    return sorted(set(values))


Year = Annotated[int, Field(ge=1, le=3000)]
Age = Annotated[int, Field(ge=0, le=110)]
AgeRange = Annotated[tuple[Age, Age], BeforeValidator(_as_age_range), AfterValidator(_ascending)]
OneOrMore = BeforeValidator(as_list)
Distinct = AfterValidator(_distinct)


def _as_years(value: Any) -> Any:
    if isinstance(value, dict):
        return {str(area): as_list(years) for area, years in value.items()}
    return as_list(value)


YearsByArea = Annotated[list[Year] | dict[str, list[Year]], BeforeValidator(_as_years)]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Forecast(Section):
    models: Annotated[list[Literal["classic", "calibrated"]], OneOrMore, Distinct] = Field(
        ["calibrated"], description="Any of `classic` and `calibrated`; `[]` skips simulation."
    )
    base_year: Year | None = Field(
        None,
        description="The 1 January that projections start from; unset, each area's latest. "
        "Nothing later is used.",
    )
    first_year: Year | None = Field(
        None, description="Start of the history that is fitted; unset, 40 years before the base."
    )
    crisis_years: YearsByArea = Field(
        [],
        description="Years whose mortality is left out of level and pace, beside those that are "
        "found: a list, or one for each area, as in `{BG: [2020, 2021]}`.",
    )
    break_years: YearsByArea = Field(
        [],
        description="Years whose net migration is a census correction or a change of borders, "
        "beside those that are found; in the same form.",
    )
    ordinary_years: YearsByArea = Field(
        [], description="Years never to be taken for a crisis or a break; in the same form."
    )
    horizon: int = Field(25, ge=1, description="Years ahead.")
    paths: int = Field(2000, ge=2, description="Simulated paths for each area and model.")
    seed: int = Field(2013, ge=0, lt=2**63, description="The same seed gives the same figures.")
    risk: bool = Field(False, description="Also fill `forecast_risk`.")
    scheduler: str | None = Field(None, description="Another name for `scheduler`.")

    @model_validator(mode="after")
    def _history_precedes_base(self) -> Self:
        if self.first_year and self.base_year and self.first_year >= self.base_year:
            raise ValueError("first_year must be before base_year")
        return self


class Projection(Section):
    coherent: bool = Field(
        True,
        description="Project a parent's parts within it, so that they add up; `false` takes each "
        "area alone.",
    )


class Backtest(Section):
    origins: Annotated[list[Year], OneOrMore, Distinct] = Field(
        [], description="Past base years to forecast from and score."
    )


class Ageing(Section):
    spans: Annotated[
        list[Annotated[int, Field(ge=5, le=85, multiple_of=5)]], OneOrMore, Distinct
    ] = Field([5, 10], description="Spans in years, multiples of five.")
    pivot_age: int | None = Field(
        None,
        ge=5,
        le=90,
        multiple_of=5,
        description="Divides young from old in the head counts; unset, the first group boundary "
        "above the mean age.",
    )


class LifeTable(Section):
    open_age: int = Field(
        110,
        ge=1,
        le=110,
        description="A lower one closes the table there on the observed rate, unsmoothed.",
    )
    pool_years: int = Field(
        1, ge=1, le=10, description="Years of deaths and exposure in a table, ending in its year."
    )


class Population(Section):
    old_ages: Literal["auto", "given", "rebuilt"] = Field(
        "auto",
        description="Whether counts by single age from 80 up stand as `given` or are `rebuilt` "
        "from deaths. `auto` rebuilds them only for a register in HMD's input format that has an "
        "age group to split. In every case, deaths shape the ages within an old group.",
    )
    sum_parents: bool = Field(
        True, description="Sum a parent area from its parts where it has no figures of its own."
    )


class Fertility(Section):
    open_rate_years: int | None = Field(
        None,
        ge=1,
        le=20,
        description="Years of age that the given rate of an open group, such as 40+, counts for; "
        "unset, those under 50.",
    )


def _as_codes(value: Any) -> Any:
    return value if value is None else [str(area) for area in as_list(value)]


class Accepted(Section):
    code: str
    area: Annotated[list[str] | None, BeforeValidator(_as_codes)] = None
    year: Annotated[list[Year] | None, OneOrMore] = None


class AllLimits(Limits):
    horizon: int = Field(150, gt=0, description="The longest `forecast.horizon`.")
    paths: int = Field(1_000_000, gt=0, description="The most `forecast.paths`.")


class WorkingAge(Section):
    male: AgeRange = Field((18, 64), description="First and last working age of men.")
    female: AgeRange = Field((18, 61), description="First and last working age of women.")


class Settings(SourceSettings):
    """Everything that lexis.yml can say."""

    areas: Annotated[list[str] | None, OneOrMore] = Field(
        None, description="Build only these; unset, all."
    )
    absent_rows: Literal["missing", "zero"] = Field(
        "missing", description="What an age without a row means. An empty cell is always missing."
    )
    accept: Annotated[list[Accepted], OneOrMore] = Field(
        [],
        description="Errors and warnings whose figures are true after all, each as "
        "`{code: incomplete_year, area: X, year: 1991}`. Without `area` or `year`, it is any.",
    )
    population: Population = Population()
    fertility: Fertility = Fertility()
    life_table: LifeTable = LifeTable()
    working_age: WorkingAge = WorkingAge()
    ageing: Ageing = Ageing()
    excess: Excess = Excess()
    standard_populations: StandardPopulations = Field(
        {},
        description="Your own standards for `standardised_rates`, each with a weight for every "
        "age group: `{working: {25-44: 28000, 45-64: 25000}}`.",
    )
    projection: Projection = Projection()
    forecast: Forecast = Forecast()
    backtest: Backtest = Backtest()
    scenarios: dict[str, Scenario] = Field(
        default_factory=lambda: dict(DEFAULT_SCENARIOS),
        description="Named assumptions for `projection`.",
    )
    own_models: Path | None = Field(
        None, description="A folder of your own dbt models, built on top of the marts."
    )
    keep_intermediate: bool = Field(
        False,
        description="Keep and test the tables of schema `intermediate`. They double the file.",
    )
    scheduler: str | None = Field(
        None,
        description="The address of a Dask scheduler that builds the shards. Unset, or `local`, "
        "this machine's processes do.",
    )
    threads: int | None = Field(None, ge=1, description="Cores to use; unset, all.")
    memory_limit: str = Field(
        "2GB",
        pattern=r"(?i)^\d+(\.\d+)? ?[KMGT]i?B$",
        description="What DuckDB may hold in memory before it spills to disk.",
    )
    limits: AllLimits = AllLimits()
    _file: Path | None = None

    @property
    def file(self) -> Path | None:
        """The settings file that was read, if any."""
        return self._file

    @model_validator(mode="after")
    def _within_limits(self) -> Self:
        for name in ("horizon", "paths"):
            if getattr(self.forecast, name) > (limit := getattr(self.limits, name)):
                raise ValueError(f"forecast.{name} is past the limit of {limit:,} (limits.{name})")
        return self

    @property
    def cores(self) -> int:
        """`threads`, or else those that this process may use: a scheduler can allow only some."""
        allowed = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else ()
        return self.threads or len(allowed) or os.cpu_count() or 1

    @property
    def memory_megabytes(self) -> float:
        number, unit = re.findall(r"([\d.]+) ?(\w)", self.memory_limit.upper())[0]
        return float(float(number) * 1000 ** ("KMGT".index(unit) - 1))

    def shaping_results(self) -> dict[str, Any]:
        """The settings on which a built area's figures depend."""
        neutral = [*SourceSettings.model_fields, "areas", "own_models", "threads", "memory_limit"]
        neutral += ["keep_intermediate", "scheduler"]
        excluded: dict[str, Any] = dict.fromkeys(neutral, True) | {"forecast": {"scheduler"}}
        return self.model_dump(mode="json", exclude=excluded)

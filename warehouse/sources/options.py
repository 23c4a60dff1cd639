"""What a user can tell the readers. Imports nothing heavy: the settings load it."""

import codecs
import datetime
from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, field_validator

Kind = Literal[
    "population", "deaths", "births", "births_by_month", "births_by_age", "fertility_rates",
    "immigration", "emigration", "marriages", "divorces", "areas", "cohort_accounts",
]  # fmt: skip

Role = Literal[
    "area", "name", "parent", "residence", "year", "date", "month", "sex", "age", "age_width",
    "age_definition", "cohort", "marital_status", "marriage_order", "duration", "duration_width",
    "marriage_year", "source", "borders", "territory", "kind", "unit", "measure", "flag",
    "sum", "ignore",
]  # fmt: skip

Meaning = Literal[
    "total", "whole_country", "unknown", "female", "male", "urban", "rural", "census", "estimate",
    "never_married", "married", "widowed", "divorced", "other", "first", "later",
    "years", "to", "and_over", "over", "under", "up_to", "and_under", "open_class",
    "age_completed", "age_reached", "year_start", "mid_year", "year_end", "quarter_start",
    "mother", "father", "subgroup",
    "persons", "thousands", "millions", "per_thousand", "annual", "by", "all", "subtotal",
    "population", "deaths", "births", "fertility_rates", "immigration", "emigration",
    "marriages", "divorces", "not_counts",
    "area_heading", "name_heading", "residence_heading", "year_heading", "date_heading",
    "month_heading", "sex_heading", "age_heading", "age_definition_heading", "cohort_heading",
    "marital_status_heading", "marriage_order_heading", "duration_heading",
    "marriage_year_heading", "unit_heading", "measure_heading", "flag_heading", "value_heading",
    "sum_heading", "ignore_heading",
]  # fmt: skip


def _as_text(value: object) -> object:
    """YAML reads 9999 as a number and 2011-02-01 as a date; here both are labels."""
    if isinstance(value, bool):
        raise ValueError("YAML reads words such as NO and on as true or false: put it in quotes")
    return str(value) if isinstance(value, int | datetime.date) else value


Label = Annotated[str, BeforeValidator(_as_text)]


class _Section(BaseModel):
    model_config = ConfigDict(extra="forbid")


class SourceEntry(_Section):
    """What the files that match one pattern mean. It outranks what is recognised."""

    kind: Kind | None = Field(default=None, description="What the figures count.")
    area: Label | None = Field(
        default=None, description="The area, or the country of the file's regions."
    )
    year: int | None = Field(default=None, description="The year, if the file has none.")
    reference_day: str | None = Field(
        default=None,
        pattern=r"^\d\d-\d\d$",
        description="Month and day of a population, such as 12-31.",
    )
    sex: Literal["female", "male", "total"] | None = Field(
        default=None, description="The sex, if the file has none."
    )
    marriage_order: Literal["first", "later"] | None = Field(
        default=None, description="The order of the marriages, if the file has none."
    )
    source: Literal["census", "estimate"] | None = Field(
        default=None, description="How a population was counted."
    )
    scale: float | None = Field(
        default=None,
        gt=0,
        description="Multiplies every figure: 1000 for thousands, 0.001 for per 1,000.",
    )
    rows: list[Role] | None = Field(
        default=None,
        description="What each column of labels at the left holds, from left to right.",
    )
    columns: list[Role] | None = Field(
        default=None, description="What each row of labels above the figures holds, from the top."
    )
    dimensions: dict[Label, Role] = Field(
        default={}, description="What a named column or variable holds."
    )
    value: Label | None = Field(default=None, description="The heading of the column of figures.")
    select: dict[Label, Label] = Field(
        default={}, description="The one label to read of a dimension."
    )
    labels: dict[Label, Label | dict[Role, Label]] = Field(
        default={},
        description="A label's standard form, its meaning in several dimensions, or skip.",
    )
    sheets: list[Label] | None = Field(
        default=None, description="The sheets of a workbook to read."
    )
    skip_rows: int = Field(default=0, ge=0, description="Rows at the top to pass over.")
    blank: Literal["missing", "zero"] = Field(
        default="missing", description="What an empty cell is."
    )
    encoding: str | None = Field(default=None, description="The code page, such as cp1250.")
    separator: str | None = Field(
        default=None, min_length=1, max_length=1, description="The character between cells."
    )
    decimal: Literal[".", ","] | None = Field(default=None, description="The decimal mark.")
    skip: bool = Field(default=False, description="Leave the file out.")

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            return name and codecs.lookup(name).name
        except LookupError:
            raise ValueError(f"{name} is not a known encoding") from None


class Limits(_Section):
    """Past these a file is refused before memory is spent on it."""

    file_bytes: int = Field(default=2_000_000_000, gt=0, description="Size of a file, unpacked.")
    cells: int = Field(
        default=200_000_000, gt=0, description="Cells that a cube or a sheet declares."
    )
    nesting: int = Field(default=64, gt=0, le=500, description="Depth of nesting in JSON or YAML.")
    age: int = Field(default=130, gt=0, lt=500, description="The highest age or duration.")


class FetchSettings(_Section):
    """How `lexis fetch` talks to Eurostat."""

    base_url: str = Field(
        default="https://ec.europa.eu/eurostat/api/dissemination",
        pattern=r"^https?://",
        description="Base address of Eurostat's dissemination API.",
    )
    timeout_seconds: float = Field(
        default=120, gt=0, description="Longest silence from the server."
    )
    retries: int = Field(default=4, ge=0, description="Further tries after a passing failure.")
    backoff_seconds: float = Field(
        default=2, ge=0, description="First pause; it doubles with each try."
    )
    poll_seconds: float = Field(
        default=10, ge=0, description="Pause between looks at a queued request."
    )
    queue_seconds: float = Field(
        default=1800, gt=0, description="Longest wait for a queued request."
    )


class SourceSettings(_Section):
    """The part of lexis.yml that concerns reading and fetching files."""

    sources: dict[str, SourceEntry] = Field(
        default={}, description="Per file pattern: what its rows, columns and labels mean."
    )
    labels: dict[Meaning, list[Label]] = Field(
        default={},
        description="Further words for a meaning, such as female or total, in every file.",
    )
    limits: Limits = Field(default_factory=Limits, description="Input limits.")
    fetch: FetchSettings = Field(
        default_factory=FetchSettings, description="Downloads from Eurostat."
    )

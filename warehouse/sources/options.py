"""What a user can tell the readers. Imports nothing heavy: the settings load it."""

import codecs
import datetime
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, field_validator

Kind = Literal[
    "population", "deaths", "births", "births_by_month", "births_by_age", "fertility_rates",
    "immigration", "emigration", "marriages", "divorces", "deaths_by_week", "deaths_by_month",
    "net_migration", "internal_migration", "internal_departures", "life_table",
    "areas", "cohort_accounts",
]  # fmt: skip

Role = Literal[
    "area", "name", "parent", "residence", "year", "date", "month", "sex", "age", "age_width",
    "age_definition", "cohort", "marital_status", "marriage_order", "duration", "duration_width",
    "marriage_year", "source", "borders", "territory", "kind", "unit", "measure", "flag",
    "sum", "ignore", "week", "quarter", "birth_order", "origin", "span_years",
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
    "sum_heading", "ignore_heading", "week_heading", "quarter_heading", "code_heading",
    "level_heading", "birth_order_heading", "days", "weeks", "months", "infant", "filler",
    "vague", "projection", "of_which", "month_end", "year_ending", "stamp", "about", "live",
    "of_residence", "continued", "ten_thousands",
]  # fmt: skip


def _as_text(value: object) -> object:
    """YAML reads 9999 as a number and 2011-02-01 as a date; here both are labels."""
    if isinstance(value, bool):
        raise ValueError("YAML reads words such as NO and on as true or false: put it in quotes")
    return str(value) if isinstance(value, int | float | datetime.date) else value


Label = Annotated[str, BeforeValidator(_as_text)]


class _Section(BaseModel):
    model_config = ConfigDict(extra="forbid")


class PlaceEntry(_Section):
    """The area that one label, or one combination of labels, stands for."""

    area: Label
    name: Label | None = None
    parent: Label | None = None


class TableEntry(_Section):
    """What one table means. Where it leaves nothing open, it is the table's plan."""

    sheet: Label | None = Field(default=None, description="Under `tables`: the table's sheet.")
    block: int | None = Field(
        default=None, ge=1, description="Under `tables`: the table's number on its sheet."
    )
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
    value: Label | list[Label] | None = Field(
        default=None, description="The heading of each column of figures."
    )
    select: dict[Label, Label | list[Label]] = Field(
        default={}, description="The labels to read of a dimension."
    )
    labels: dict[Label, Label | dict[Role, Label]] = Field(
        default={},
        description="A label's standard form, its meaning in several dimensions, or skip.",
    )
    meanings: dict[Label, dict[Label, Label | dict[Role, Label]]] = Field(
        default={}, description="As `labels`, but for one named dimension."
    )
    range: str | None = Field(
        default=None,
        pattern=r"^[A-Z]{0,3}\d*:[A-Z]{0,3}\d*$",
        description="The cells of the table with its titles, such as B3:K90, or B3: to the end.",
    )
    heading_rows: list[int] | None = Field(
        default=None, description="The numbers of the rows of headings."
    )
    label_columns: list[int] | None = Field(
        default=None, description="The numbers of the columns of labels."
    )
    sections: list[list[Label]] | None = Field(
        default=None, description="Labels that head the rows below them, by level from the top."
    )
    patterns: dict[Label, str] = Field(
        default={}, description="How to take a dimension's labels apart, such as POP{year}."
    )
    parts: dict[Label, dict[Label, dict[Label, Label]]] = Field(
        default={}, description="The named parts of each label of a dimension."
    )
    add_up: list[Label] = Field(
        default=[], description="Dimensions whose labels of one meaning are added up."
    )
    number_repeats: Label | None = Field(
        default=None, description="The dimension in which a repeated name is another place."
    )
    places: dict[Label, PlaceEntry] = Field(
        default={}, description="The area, name and parent that a label stands for."
    )
    split_years: Literal["first", "last"] | None = Field(
        default=None, description="The calendar year that a year such as 2020/21 stands for."
    )
    age_definition: Literal["age_completed", "age_reached"] | None = Field(
        default=None, description="How ages are counted, if the file does not say."
    )
    blank: Literal["missing", "zero"] = Field(
        default="missing", description="What an empty cell is."
    )
    decimal: Literal[".", ","] | None = Field(default=None, description="The decimal mark.")
    skip: bool = Field(default=False, description="Leave the file, or the table, out.")


class SourceEntry(TableEntry):
    """What the files that match one pattern mean. It outranks what is recognised."""

    sheets: list[Label] | None = Field(
        default=None, description="The sheets of a workbook to read."
    )
    skip_rows: int = Field(default=0, ge=0, description="Rows at the top to pass over.")
    encoding: str | None = Field(default=None, description="The code page, such as cp1250.")
    separator: str | None = Field(
        default=None, min_length=1, max_length=1, description="The character between cells."
    )
    accept_doubts: bool = Field(
        default=False, description="Only warn where totals fail by far, or a part is not read."
    )
    tables: list[TableEntry] = Field(
        default=[], description="What holds for one table only, or for one reading of it."
    )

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


class ProfileSettings(_Section):
    """What is known of each office's downloads."""

    bundled: bool = Field(default=True, description="Use the profiles that come with lexis.")
    folder: Path | None = Field(default=None, description="A folder of profiles of your own.")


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
    profiles: ProfileSettings = Field(
        default_factory=ProfileSettings, description="Offices' profiles."
    )
    limits: Limits = Field(default_factory=Limits, description="Input limits.")
    fetch: FetchSettings = Field(
        default_factory=FetchSettings, description="Downloads from Eurostat."
    )

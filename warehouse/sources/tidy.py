"""The tidy rows that every reader ends in, and that the store keeps."""

from dataclasses import dataclass

import pyarrow as pa

# A column that a kind does not have is null.
TIDY_SCHEMA = pa.schema(
    [
        ("kind", pa.string()),
        ("area", pa.string()),
        # Population: the year of `date`. Cohort accounts: the span's start year.
        ("year", pa.int32()),
        # female or male; total where the figure is not split by sex (births by age too);
        # unknown for what a total holds beyond the two sexes.
        ("sex", pa.string()),
        # The first age of a group, null if unknown. Not split by age is 0 with no width: 0+.
        ("age", pa.int32()),
        ("age_width", pa.int32()),  # null for an open group
        ("value", pa.float64()),  # null if missing; the deaths of cohort accounts
        ("flag", pa.string()),
        # Population counted on another day than 1 January; 31 December is the next 1 January.
        ("date", pa.date32()),
        ("source", pa.string()),  # census or estimate
        # never_married, married, widowed, divorced, other or unknown; null if not split.
        ("marital_status", pa.string()),
        # "old" for the population within the old borders in a year of territorial change.
        ("borders", pa.string()),
        # A register's own number for the territory that a figure covers.
        ("territory", pa.string()),
        # With a width of 1, a Lexis triangle. With a width of 2, all of cohort year - age - 1's
        # deaths in the year. With no width, the youngest cohort of the open group's first age.
        ("cohort", pa.int32()),
        ("month", pa.int32()),  # null if unknown
        ("marriage_order", pa.string()),  # first, later or unknown; null if not split
        # As age and age_width. Divorces of unknown duration have no duration or marriage year.
        ("duration", pa.int32()),
        ("duration_width", pa.int32()),
        ("marriage_year", pa.int32()),
        ("end_year", pa.int32()),
        ("births", pa.float64()),
        ("earlier_death_probability", pa.float64()),
        # Of the area: on rows of kind areas, or on any row of a file that names its places.
        ("name", pa.string()),
        ("parent", pa.string()),
        ("week", pa.int32()),  # ISO week of deaths by week, whose `year` is the ISO year
        # Of kind areas: the years in which an area exists, and the area that it became part of.
        ("first_year", pa.int32()),
        ("last_year", pa.int32()),
        ("successor", pa.string()),
        ("birth_order", pa.int32()),  # 5 is the fifth or later; null if unknown or not split
        # Of internal migration: where those who came to `area` were, so many years before.
        ("origin", pa.string()),
        ("span_years", pa.int32()),
    ]
)


@dataclass(frozen=True)
class Note:
    """Something that was assumed, repaired or skipped while reading."""

    severity: str  # info, warning or error
    message: str
    kind: str | None = None
    area: str | None = None  # None: every area of the file
    year: int | None = None
    code: str = "reading"  # stable, for programs that filter `data_notes`


@dataclass(frozen=True)
class Reading:
    """One file's rows, in TIDY_SCHEMA. They never overlap: summed, they count everyone once."""

    file: str
    checksum: str  # SHA-256 of the file's bytes
    rows: pa.Table
    notes: tuple[Note, ...] = ()
    plan: str = ""  # the complete `sources` entry by which it was read, as YAML
    entry: str = "{}"  # the user's own part of that, as JSON

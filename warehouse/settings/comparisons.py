"""The settings that say what deaths are compared with: baseline years and standard populations."""

import re
from itertools import pairwise
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

PUBLISHED_STANDARDS = ("european_1976", "european_2013", "who")
LAST_AGE = 110


def _as_years(value: Any) -> Any:
    if isinstance(value, str):
        return re.split("[-–]", value, maxsplit=1)
    return [value] if isinstance(value, int) else value


def _every_year(years: list[int]) -> list[int]:
    if len(years) != 2:
        return sorted(set(years))
    if years[0] > years[1]:
        raise ValueError("the first year is after the last")
    return list(range(years[0], years[1] + 1))


Years = Annotated[
    list[Annotated[int, Field(ge=1, le=3000)]],
    Field(min_length=1),
    BeforeValidator(_as_years),
    AfterValidator(_every_year),
]


class Excess(BaseModel):
    model_config = ConfigDict(extra="forbid")

    baseline_years: Years | None = Field(
        None,
        description="First and last year of the baseline, such as `2015-2019`, or a list of three "
        "or more. Unset, 2016-2019 for `mean` and 2015-2019 for the others.",
    )


def _age_groups(weights: Any) -> Any:
    """Labels as `first-last`. A bare age runs up to the next group, and the last is then open."""
    if not isinstance(weights, dict):
        return weights
    groups = []
    for label, weight in weights.items():
        ages = re.fullmatch(r"(\d+) *(?:[-–] *(\d+)|(\+))?", str(label).strip())
        if not ages:
            raise ValueError(f"{label} is no age group, such as 0, 1-4 or 85+")
        groups.append((int(ages[1]), LAST_AGE if ages[3] else ages[2], weight))
    groups.sort(key=lambda group: group[0])
    labelled = {}
    for (first, stated, weight), (following, _, _) in pairwise([*groups, (None, None, None)]):
        natural = LAST_AGE if following is None else following - 1
        last = natural if stated is None else min(int(stated), LAST_AGE)
        if first is None or first > last or (following is not None and last != natural):
            raise ValueError(f"the group from age {first} leaves a gap, overlaps or is past 110")
        labelled[f"{first}-{last}"] = weight
    return labelled


def _with_new_names(standards: dict[str, Any]) -> dict[str, Any]:
    if taken := [name for name in standards if name in PUBLISHED_STANDARDS]:
        raise ValueError(f"{taken[0]} is the name of a published standard")
    return standards


Weights = Annotated[
    dict[str, Annotated[float, Field(gt=0, allow_inf_nan=False)]],
    Field(min_length=1),
    BeforeValidator(_age_groups),
]
StandardPopulations = Annotated[dict[str, Weights], AfterValidator(_with_new_names)]

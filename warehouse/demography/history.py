"""What is known of one area on the 1 January that a projection or forecast starts from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from warehouse.demography.life_table import FEMALE, SEXES, Floats
from warehouse.demography.standards import GIRL_SHARE

# Rates older than this say too little about the base year to start from.
MAX_GAP_YEARS = 10


class Note(NamedTuple):
    """Something assumed or skipped, which the reader of the figures should know."""

    severity: Literal["info", "warning"]
    code: str  # stable, for programs that filter `data_notes`
    message: str


class InsufficientData(ValueError):
    """The history cannot carry the method. The message says what is missing."""


@dataclass(frozen=True)
class Remarks:
    """What the files and the user say of calendar years, beyond the figures by age."""

    recorded_migration: Mapping[int, float] = field(
        default_factory=dict
    )  # arrivals less departures
    breaks: Mapping[int, str] = field(default_factory=dict)  # why a year's residual is no migration
    shared_steps: Sequence[int] = ()  # years in which sibling areas' populations step too
    crises: Sequence[int] = ()
    ordinary: Sequence[int] = ()  # neither a crisis nor a break, whatever they look like


@dataclass(frozen=True, eq=False)
class History:
    """Consecutive calendar years up to the base year's eve, with NaN for what is unknown.

    `base_population` is shaped (sex, age), `births` (year, sex), `fertility_rate`
    (year, age), and the others (year, sex, age). `population` is that of 1 January, and
    `net_migration` goes by the age reached at the year's end.
    """

    base_year: int
    base_population: Floats
    population: Floats
    deaths: Floats
    exposure: Floats
    death_rate: Floats
    net_migration: Floats
    births: Floats
    fertility_rate: Floats
    remarks: Remarks = field(default_factory=Remarks)

    @property
    def years(self) -> NDArray[np.int64]:
        return np.arange(self.base_year - len(self.deaths), self.base_year)

    @cached_property
    def mortality_counts(self) -> tuple[Floats, Floats]:
        """Deaths and exposure, both 0 where either is unknown."""
        known = np.isfinite(self.deaths) & (self.exposure > 0)
        return np.where(known, self.deaths, 0), np.where(known, self.exposure, 0)

    @cached_property
    def women(self) -> Floats:
        """Women's person-years by year and age; the mean population where deaths are missing."""
        stocks = np.concatenate([self.population, self.base_population[None]])[:, FEMALE]
        exposure = self.exposure[:, FEMALE]
        mean = np.where(np.isfinite(stocks[1:]), (stocks[:-1] + stocks[1:]) / 2, stocks[:-1])
        return np.nan_to_num(np.where(np.isfinite(exposure), exposure, mean)).clip(min=0)

    @cached_property
    def fertility_counts(self) -> tuple[Floats, Floats]:
        """Births and women's exposure by year and age, both 0 in a year that lacks a rate."""
        has_rates = np.isfinite(self.fertility_rate[:, 15:50]).all(axis=1, keepdims=True)
        exposure = self.women * has_rates
        return np.nan_to_num(self.fertility_rate) * exposure, exposure

    @cached_property
    def mortality_years(self) -> NDArray[np.intp]:
        """Positions of the years whose deaths are known for nearly everyone."""
        counted = self.mortality_counts[1]
        everyone = np.where(np.isfinite(self.exposure), self.exposure, self.population)
        by_sex = counted.sum(axis=2) >= 0.8 * np.nansum(everyone, axis=2)
        return np.flatnonzero(by_sex.all(axis=1) & (counted.sum(axis=(1, 2)) > 0))

    @cached_property
    def fertility_years(self) -> NDArray[np.intp]:
        """Positions of the years with fertility rates."""
        return np.flatnonzero(self.fertility_counts[1].sum(axis=1) > 0)

    @property
    def is_childless(self) -> bool:
        """Whether births were recorded and there were none, as in a firm's staff."""
        return bool(np.isfinite(self.births).any() and np.nansum(self.births) == 0)

    def years_since(self, positions: NDArray[np.intp]) -> int:
        """The years from the last of these to the base year: 1 when the data are up to date."""
        return len(self.deaths) - int(positions[-1])

    def is_recent(self, positions: NDArray[np.intp]) -> bool:
        return positions.size > 0 and self.years_since(positions) <= MAX_GAP_YEARS

    def girl_share(self) -> float:
        """Girls among the last ten years' newborn.

        The usual ratio counts as 2,000 births, so that a village does not keep a run of luck.
        """
        by_sex = self.births[np.isfinite(self.births).all(axis=1)][-10:]
        return float((by_sex[:, FEMALE].sum() + 2000 * GIRL_SHARE) / (by_sex.sum() + 2000))

    def require_population_and_deaths(self) -> None:
        """Raise InsufficientData unless there is a whole base population and recent mortality."""
        for sex, by_age in zip(SEXES, self.base_population, strict=True):
            if not (by_age >= 0).all():
                raise InsufficientData(
                    f"the {sex} population of 1 January {self.base_year} is not known at every age"
                )
        if self.base_population.sum() == 0:
            raise InsufficientData(f"nobody lived there on 1 January {self.base_year}")
        if not self.is_recent(self.mortality_years):
            raise InsufficientData(
                f"it needs deaths and population by age and sex in one of the {MAX_GAP_YEARS} "
                f"years before {self.base_year}"
            )

    def require_fertility(self) -> None:
        """Raise InsufficientData unless there are recent fertility rates."""
        if not self.is_recent(self.fertility_years):
            raise InsufficientData(
                "it needs births by age of mother, or fertility rates, in one of the "
                f"{MAX_GAP_YEARS} years before {self.base_year}"
            )

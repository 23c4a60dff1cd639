"""Synthetic areas: whole people who are born, die and move at made-up rates."""

from dataclasses import dataclass

import numpy as np

from tests.support import write_csv
from warehouse.demography.history import History

AGE = np.arange(111)
SEXES = ("female", "male")
DEATH_RATES = np.minimum(2e-4 + np.outer([2e-5, 4e-5], np.exp(0.097 * AGE)), 0.8)
FERTILITY = np.where((AGE >= 15) & (AGE < 50), 0.12 * np.exp(-(((AGE - 28) / 8) ** 2)), 0)
MOVING = 0.01 + 0.08 * np.exp(-(((AGE - 25) / 9) ** 2))
BASE_YEAR = 2020


@dataclass
class Register:
    """Counts by year, up to BASE_YEAR. Cohorts' events go by the age reached at the year's end."""

    population: np.ndarray
    cohort_deaths: np.ndarray
    lower_deaths: np.ndarray
    net_migration: np.ndarray
    births: np.ndarray
    births_by_mother: np.ndarray

    @property
    def deaths(self):
        deaths = self.lower_deaths.copy()
        deaths[..., :-1] += (self.cohort_deaths - self.lower_deaths)[..., 1:]
        return deaths

    def history(self, withheld=0):
        """The history, without its last so many years."""
        end = len(self.births) - withheld
        exposure = (self.population[:-1] + self.population[1:]) / 2
        at_risk = np.where(exposure > 0, exposure, np.nan)
        return History(
            base_year=BASE_YEAR - withheld,
            base_population=self.population[end],
            population=self.population[:end],
            deaths=self.deaths[:end],
            exposure=exposure[:end],
            death_rate=(self.deaths / at_risk)[:end],
            net_migration=self.net_migration[:end],
            births=self.births[:end],
            fertility_rate=np.nan_to_num(self.births_by_mother / at_risk[:, 0])[:end],
        )


def register(people, years=25, seed=0, growth=0.0, staff=False):
    """An area of about so many people. A staff is aged 20 to 64 and has no births."""
    random = np.random.default_rng(seed)
    shape = np.exp(-DEATH_RATES.cumsum(axis=1)) * (((AGE >= 20) & (AGE < 65)) if staff else 1)
    shape /= shape.sum()
    stocks, events = [random.poisson(people * shape)], []
    fertility, wave = 0.0 if staff else 1.0, 0.0
    for year in range(years):
        fertility *= np.exp(random.normal(0, 0.025))
        wave = 0.7 * wave + random.normal(0, 0.002)
        by_mother = random.binomial(stocks[-1][0], fertility * FERTILITY)
        girls = random.binomial(by_mother.sum(), 0.487)
        cohorts = np.column_stack([[girls, by_mother.sum() - girls], stocks[-1][:, :-1]])
        cohorts[:, -1] += stocks[-1][:, -1]
        rates = DEATH_RATES * np.exp(-0.015 * year + random.normal(0, 0.015))
        dead = random.binomial(cohorts, 1 - np.exp(-rates))
        lower = np.where(AGE == 0, dead, random.binomial(dead, 0.5))
        leaving = random.binomial(cohorts - dead, np.where(staff & (AGE >= 65), 1, MOVING))
        movers = shape * MOVING
        arrivals = movers + (growth + wave + 0.018 * staff) * movers / movers.sum()
        moved = random.poisson(np.maximum(stocks[-1].sum() * arrivals, 0)) - leaving
        stocks.append(cohorts - dead + moved)
        events.append((dead, lower, moved, cohorts[:, 0], by_mother))
    columns = (stocks, *zip(*events, strict=True))
    return Register(*(np.array(column, dtype=float) for column in columns))


def write_area(folder, area, counts, until=9999, without=(), sexes=SEXES):
    """The register as tidy CSV files, with nothing after 1 January of `until`."""
    first = BASE_YEAR - len(counts.births)
    labels = [*map(str, range(110)), "110+"]

    def by_age(array, last_year):
        return [
            (area, first + year, sex, labels[age], array[year, SEXES.index(sex), age])
            for year in range(min(len(array), last_year - first + 1))
            for sex in sexes
            for age in AGE
        ]

    years = range(min(len(counts.births), until - first))
    tables = {
        "population": ("sex,age,population", by_age(counts.population, until)),
        "deaths": ("sex,age,deaths", by_age(counts.deaths, until - 1)),
        "births": (
            "sex,births",
            [(area, first + y, s, counts.births[y, i]) for y in years for i, s in enumerate(SEXES)],
        ),
        "births_by_age": (
            "age,births",
            [
                (area, first + y, a, counts.births_by_mother[y, a])
                for y in years
                for a in range(15, 50)
            ],
        ),
    }
    for kind, (header, rows) in tables.items():
        if kind not in without:
            write_csv(folder / f"{area}_{kind}.csv", f"area,year,{header}", rows)

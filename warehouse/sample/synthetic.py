"""An invented country and an island, with what the real sample lacks. Nothing here is real."""

import csv
from collections import defaultdict
from datetime import date
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Figures = NDArray[np.float64]
Rows = dict[str, list[tuple[object, ...]]]

COUNTRY = "SYN"
# Name, persons, children per woman, mortality against the country's, and pull on migrants.
REGIONS = {
    "SYN1": ("Capital", 900_000, 1.45, 0.85, 1.6),
    "SYN2": ("Coast", 500_000, 1.70, 0.95, 1.1),
    "SYN3": ("Plains", 350_000, 1.90, 1.10, 0.7),
    "SYN4": ("Highlands", 120_000, 1.80, 1.25, 0.5),
}
YEARS = range(2003, 2023)
ISLAND, ISLAND_YEARS = "SYNI", range(1880, 1995)
EPIDEMIC_YEAR = 2020
SEXES = ("female", "male")
AGES = np.arange(101)
LABELS = [*map(str, AGES[:-1]), "100+"]
HEADERS = {
    "areas": "area,name,parent",
    "population": "area,year,sex,age,population",
    "deaths": "area,year,sex,age,deaths",
    "deaths_by_week": "area,year,week,deaths",
    "births": "area,year,sex,births",
    "births_by_age": "area,year,age,birth_order,births",
    "immigration": "area,year,sex,age,immigration",
    "emigration": "area,year,sex,age,emigration",
    "marriages": "area,year,sex,age,marriage_order,marriages",
    "divorces": "area,year,duration,divorces",
    "provisional_births": "area,year,sex,births",
}


def _bell(peak: float, spread: float) -> Figures:
    curve = np.exp(-(((AGES - peak) / spread) ** 2) / 2)
    return curve / curve.sum()


def _death_rates(year: int, level: float) -> Figures:
    senescent = np.outer([0.04, 0.06], np.exp(0.11 * (AGES - 80)))
    trend = 0.985 ** (year - YEARS[0]) * (1.12 if year == EPIDEMIC_YEAR else 1)
    return level * trend * (0.0003 + 0.004 * (AGES == 0) + senescent / (1 + senescent))


def _by_age(area: str, year: int, figures: NDArray[np.number]) -> list[tuple[object, ...]]:
    return [
        (area, year, sex, label, int(figure))
        for sex, schedule in zip(SEXES, figures, strict=True)
        for label, figure in zip(LABELS, schedule, strict=True)
    ]


def _births(rows: Rows, area: str, year: int, women: Figures, rng: np.random.Generator) -> Figures:
    fertility = REGIONS[area][2] * (1 + 0.05 * np.sin(year / 3))
    births = 0
    for order, share in enumerate([0.47, 0.35, 0.12, 0.04, 0.02], 1):
        rates = fertility * share * _bell(24 + 2.2 * order + 0.1 * (year - YEARS[0]), 4.5)
        by_mother = rng.poisson(rates * women)[15:50]
        label = "5+" if order == 5 else order
        rows["births_by_age"] += [(area, year, a, label, n) for a, n in enumerate(by_mother, 15)]
        births += by_mother.sum()
    by_sex = rng.multinomial(births, [0.487, 0.513])
    for sex, born in zip(SEXES, by_sex, strict=True):
        rows["births"].append((area, year, sex, born))
        if year == YEARS[-1]:
            rows["provisional_births"].append((area, year, sex, round(0.98 * born)))
    return by_sex.astype(float)


def _marriages(rows: Rows, area: str, year: int, people: Figures, rng: np.random.Generator) -> None:
    first = rng.poisson(0.62 * people[0] @ _bell(29, 5))
    for sex, peak in zip(SEXES, (27, 29.5), strict=True):
        for order, count, delay in (("first", first, 0), ("later", first // 5, 13)):
            shares = _bell(peak + delay + 0.15 * (year - YEARS[0]), 5)[18:70]
            by_age = rng.multinomial(count, shares / shares.sum())
            rows["marriages"] += [(area, year, sex, a, order, n) for a, n in enumerate(by_age, 18)]
    divorces = rng.poisson(0.4 * first * _bell(7, 4)[:15])
    rows["divorces"] += [(area, year, duration, n) for duration, n in enumerate(divorces)]


def _weeks(rows: Rows, area: str, year: int, deaths: int, rng: np.random.Generator) -> None:
    weeks = np.arange(1, date(year, 12, 28).isocalendar().week + 1)
    season = 1 + 0.12 * np.cos(2 * np.pi * (weeks - 4) / 52)
    season += (year == EPIDEMIC_YEAR) * 0.8 * np.exp(-(((weeks - 46) / 3) ** 2) / 2)
    counts = rng.multinomial(deaths, season / season.sum())
    rows["deaths_by_week"] += [(area, year, week, n) for week, n in enumerate(counts, 1)]


def _region(rows: Rows, area: str, rng: np.random.Generator) -> None:
    _, size, _, level, pull = REGIONS[area]
    shape = np.exp(-_death_rates(YEARS[0], level).cumsum(axis=1)) * (1 + 10 * _bell(42, 14))
    people = np.round(size * shape / shape.sum())
    movers = np.tile(0.85 * _bell(27, 7) + 0.15 * _bell(4, 6), (2, 1)) * size * 0.006
    for year in YEARS:
        rows["population"] += _by_age(area, year, people)
        _marriages(rows, area, year, people, rng)
        # Each cohort by the age that it reaches in the year; half of its deaths come before that.
        cohorts = np.column_stack([_births(rows, area, year, people[0], rng), people[:, :-1]])
        cohorts[:, -1] += people[:, -1]
        died = rng.binomial(cohorts.astype(int), 1 - np.exp(-_death_rates(year, level)))
        early = rng.binomial(died, 0.5 * (AGES > 0))
        deaths = died - early + np.roll(early, -1, axis=1)
        arrived = rng.poisson(movers * pull * rng.lognormal(0, 0.12))
        left = rng.poisson(movers * 0.8)
        for table, figures in (("deaths", deaths), ("immigration", arrived), ("emigration", left)):
            rows[table] += _by_age(area, year, figures)
        if year >= 2015:
            _weeks(rows, area, year, deaths.sum(), rng)
        people = cohorts - died + arrived - left
    rows["population"] += _by_age(area, YEARS.stop, people)


def _island(rows: Rows, rng: np.random.Generator) -> None:
    """Women only, but for long enough that cohorts live out their lives."""
    rates = _death_rates(YEARS[0], 1.5)[0]
    women = np.round(2000 * np.exp(rates / 2 - rates.cumsum()))
    for year in ISLAND_YEARS:
        for table, figures in (("population", women), ("deaths", rng.poisson(women * rates))):
            by_age = zip(LABELS, figures, strict=True)
            rows[table] += [(ISLAND, year, "female", label, int(n)) for label, n in by_age]


def write(folder: Path) -> tuple[list[Path], list[Path]]:
    """Write two deliveries, the same every time: provisional births, then all that is final."""
    rows: Rows = defaultdict(list)
    rows["areas"].append((COUNTRY, "Synthetic country", ""))
    rng = np.random.default_rng(1)
    for area, (name, *_) in REGIONS.items():
        rows["areas"].append((area, f"{name} (synthetic)", COUNTRY))
        _region(rows, area, rng)
    rows["areas"].append((ISLAND, "Women of an island (synthetic)", ""))
    _island(rows, rng)
    folder.mkdir(parents=True, exist_ok=True)
    files = {table: folder / f"synthetic_{table}.csv" for table in HEADERS}
    for table, path in files.items():
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([HEADERS[table].split(","), *rows[table]])
    return [files.pop("provisional_births")], list(files.values())

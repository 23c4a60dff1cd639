"""Synthetic populations whose answers are known, written as tidy CSV. For tests only."""

import json
from collections import defaultdict

import numpy as np

from tests.support import write_csv

SEXES = ("female", "male")
AGES = np.arange(111)
LABELS = [*map(str, range(110)), "110+"]
AWKWARD_NAMES = ["=1+1", "<b>x</b>", "</script>", "a'); drop", "{{ 1 }}", "0301", "301", "NA"]
HEADERS = {
    "population": "area,year,sex,age,population",
    "counts": "area,date,sex,age,source,population",
    "marital_status": "area,year,sex,age,marital_status,population",
    "deaths": "area,year,sex,age,deaths",
    "all_deaths": "area,year,deaths",
    "triangles": "area,year,sex,age,cohort,deaths",
    "births": "area,year,sex,births",
    "births_by_month": "area,year,month,births",
    "births_by_age": "area,year,age,births",
    "birth_orders": "area,year,age,birth_order,births",
    "weeks": "area,year,week,deaths",
    "months": "area,year,month,deaths",
    "deaths_by_sex": "area,year,sex,deaths",
    "fertility_rates": "area,year,age,fertility_rate",
    "life_tables": "area,year,sex,age,person_years",
    "immigration": "area,year,sex,age,immigration",
    "emigration": "area,year,sex,age,emigration",
    "marriages": "area,year,sex,age,marriage_order,marriages",
    "all_marriages": "area,year,marriages",
    "divorces": "area,year,duration,divorces",
    "divorces_by_year": "area,year,marriage_year,divorces",
    "areas": "area,name,parent",
}


def gompertz(level=1.0):
    """Death rates by sex and age, for a life expectancy of 75 to 80."""
    senescent = np.outer([0.045, 0.07], np.exp(0.105 * (AGES - 80)))
    return level * (0.0003 + 0.005 * (AGES == 0) + senescent / (1 + senescent))


def fertility(total=2.0):
    curve = np.exp(-(((AGES - 28) / 5.5) ** 2) / 2) * (AGES >= 15) * (AGES < 50)
    return total * curve / curve.sum()


def stationary(births=1000.0):
    """Persons by sex and age under `gompertz`, from as many births of each sex."""
    rates = gompertz()
    return births * np.exp(rates / 2 - rates.cumsum(axis=1))


def one_year(people, rates, birth_rates, migration_rates):
    """A year by the age reached at its end: the next population, deaths, births by mother."""
    origin = np.column_stack([np.zeros(2), people[:, :-1]])
    origin[:, -1] += people[:, -1]
    staying = np.exp(-rates) + migration_rates
    by_mother = birth_rates * (people + origin * staying)[0] / 2
    origin[:, 0] = by_mother.sum() * np.array([0.49, 0.51])
    return origin * staying, origin * (1 - np.exp(-rates)), by_mother


def stable(total_fertility=2.0, migration_rates=0.0, size=1e6):
    people, rates = stationary(), (gompertz(), fertility(total_fertility), migration_rates)
    for _ in range(1500):
        people, _, _ = one_year(people, *rates)
    return people * size / people.sum()


class Tables:
    """Rows for the files of one load."""

    def __init__(self):
        self.rows = defaultdict(list)

    def add(self, table, *row):
        self.rows[table].append(row)

    def by_age(self, table, area, year, values, labels=LABELS, extra=()):
        for sex, schedule in zip(SEXES, values, strict=True):
            for label, value in zip(labels, schedule, strict=True):
                self.add(table, area, year, sex, label, *extra, "" if np.isnan(value) else value)

    def one_table(self, area, people, deaths, year=2000, labels=LABELS):
        """The least that gives a life table: the same population at both ends of a year."""
        self.by_age("population", area, year, people, labels)
        self.by_age("population", area, year + 1, people, labels)
        self.by_age("deaths", area, year, deaths, labels)

    def history(self, area, years, people, assume=lambda year: {}, counted=lambda year: True):
        """Advance `people` through `years`; return the population on each 1 January.

        `assume(year)` may give total_fertility, mortality (a factor), migration_rates, and
        migrants by sex and age reached. Only populations that are `counted` are written.
        """
        populations = {years[0]: people}
        for year in years:
            assumed = assume(year)
            people, deaths, by_mother = one_year(
                people,
                gompertz(assumed.get("mortality", 1)),
                fertility(assumed.get("total_fertility", 2.0)),
                assumed.get("migration_rates", 0.0),
            )
            populations[year + 1] = people = people + assumed.get("migrants", 0)
            self.cohort_deaths(area, year, deaths)
            for sex, share in zip(SEXES, (0.49, 0.51), strict=True):
                self.add("births", area, year, sex, share * by_mother.sum())
            for age in range(15, 50):
                self.add("births_by_age", area, year, age, by_mother[age])
        for year, population in populations.items():
            if counted(year):
                self.by_age("population", area, year, population)
        return populations

    def cohort_deaths(self, area, year, deaths):
        """Each cohort's deaths, half before its birthday and half after."""
        for sex, schedule in zip(SEXES, deaths, strict=True):
            for age, died in enumerate(schedule):
                after = died if age == 0 else died / 2
                cohort = "" if age == 110 else year - age
                self.add("triangles", area, year, sex, LABELS[age], cohort, after)
                if age:
                    self.add("triangles", area, year, sex, age - 1, year - age, died / 2)

    def write(self, folder, keep=lambda table, row: True):
        folder.mkdir(parents=True, exist_ok=True)
        for table, rows in self.rows.items():
            if kept := [row for row in rows if keep(table, row)]:
                write_csv(folder / f"synthetic_{table}.csv", HEADERS[table], kept)
        return folder


def grouped(values, starts):
    """Sums from each of `starts` up to the next, and their labels; the last is open."""
    ends = [*starts[1:], None]
    labels = [
        f"{start}+" if end is None else str(start) if end == start + 1 else f"{start}-{end - 1}"
        for start, end in zip(starts, ends, strict=True)
    ]
    return np.add.reduceat(values, starts, axis=-1), labels


def geojson(path, properties, west=10, south=50):
    """A row of squares, half a degree wide and as far apart, one for each of `properties`."""
    corners = [(0, 0), (0.5, 0), (0.5, 0.5), (0, 0.5), (0, 0)]
    features = [
        {
            "type": "Feature",
            "properties": own,
            "geometry": {
                "type": "Polygon",
                "coordinates": [
                    [[(west + n + x + 180) % 360 - 180, south + y] for x, y in corners]
                ],
            },
        }
        for n, own in enumerate(properties)
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path

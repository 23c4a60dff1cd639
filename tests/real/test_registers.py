"""Real counts made as rough as an office's, and rebuilt."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.real.published import hmd_table, life_expectancy_gaps
from tests.support import ROOT, Warehouse, build

ABRIDGED = [0, 1, *range(5, 90, 5)]
# Area, country, and first ages of the groups in even and in odd years.
REGROUPED = [
    ("BG 5", "BGR", ABRIDGED, ABRIDGED),
    ("JP 5", "JPN", ABRIDGED, ABRIDGED),
    ("HU mixed", "HUN", list(range(0, 85, 5)), [0, 1, *range(5, 100, 10)]),
]
CENSUSES = [("FI census", "FIN", 1981, 1991), ("BG census", "BGR", 2003, 2013)]


def accuracy(words):
    """The rows of docs/accuracy.md that have these words."""
    rows = (ROOT / "docs/accuracy.md").read_text().splitlines()
    return "\n".join(row for row in rows if row.startswith("|") and words in row)


def counts(real_data, country, file, first, last):
    table = hmd_table(real_data / "hmd" / country / f"{file}.txt")
    return table[table.year.between(first, last) & (table.sex != "total")]


def regroup(table, even, odd):
    def label(year, age):
        starts = odd if year % 2 else even
        start = max(s for s in starts if s <= age)
        end = min((s for s in starts if s > age), default=None)
        return f"{start}+" if end is None else f"{start}-{end - 1}"

    table = table.assign(age=list(map(label, table.year, table.age)))
    return table.groupby(["year", "sex", "age"], as_index=False).value.sum()


def save(folder, area, kind, table):
    if "age" in table:
        table = table.assign(age=table.age.astype(str).replace("110", "110+"))
    table.insert(0, "area", area)
    table.rename(columns={"value": kind}).to_csv(folder / f"{area} {kind}.csv", index=False)


@pytest.fixture(scope="module")
def rough(shared_build, real_data):
    def make(db):
        folder = db.parent / "input"
        folder.mkdir()
        for area, country, *groups in REGROUPED:
            save(
                folder,
                area,
                "population",
                regroup(counts(real_data, country, "Population", 1985, 2014), *groups),
            )
            save(
                folder,
                area,
                "deaths",
                regroup(counts(real_data, country, "Deaths_lexis", 1985, 2013), *groups),
            )
            save(folder, area, "births", counts(real_data, country, "Births", 0, 2013))
        for area, country, first, last in CENSUSES:
            population = counts(real_data, country, "Population", first, last)
            save(folder, area, "population", population[population.year.isin([first, last])])
            save(
                folder, area, "deaths", counts(real_data, country, "Deaths_lexis", first, last - 1)
            )
            save(folder, area, "births", counts(real_data, country, "Births", first, last - 1))
        for kind, file in [
            ("population", "Population"),
            ("deaths", "Deaths_lexis"),
            ("births", "Births"),
        ]:
            save(folder, "BG months", kind, counts(real_data, "BGR", file, 0, 9999))
        months = pd.read_csv(real_data / "raw_register/BGRbirthbymonth.txt", dtype=str)
        months = months[months.Month != "TOT"][["Year", "Month", "Births"]].rename(
            columns=str.lower
        )
        months.assign(area="BG months")[["area", "year", "month", "births"]].to_csv(
            folder / "months.csv", index=False
        )
        build(db, folder, real_data / "raw_register", settings={"forecast.models": []})

    return shared_build("rough", make)


def population_error(warehouse, area, truth):
    """Absolute errors by age and sex, as a part of the population, for each year."""
    both = truth.merge(
        warehouse.frame("from population where area = ?", area), on=["year", "sex", "age"]
    )
    assert len(both) == len(truth)
    return (both.population - both.value).abs().groupby(both.year).sum() / both.groupby(
        "year"
    ).value.sum()


def test_the_raw_register_gives_the_published_life_expectancy(rough, real_data):
    gaps = life_expectancy_gaps(rough, "BG", real_data, "BGR")
    assert gaps.notna().all()
    assert gaps.max() <= 0.15
    assert (gaps.groupby("sex").median() <= 0.004).all()
    assert f"{gaps.max():.2f} at most; median {gaps.median():.3f}" in accuracy("Bulgaria's raw")


def test_the_raw_register_gives_the_published_triangles_and_old_ages(rough, real_data):
    triangles = counts(real_data, "BGR", "Deaths_lexis", 1993, 1993).query("age < 100")
    both = triangles.merge(
        rough.frame("from lexis_triangles where area = 'BG'"), on=["year", "sex", "age", "cohort"]
    )
    assert list(both.deaths) == approx(list(both.value), abs=0.006)
    oldest = counts(real_data, "BGR", "Population", 2018, 2018).query("age >= 90")
    assert population_error(rough, "BG", oldest).max() < 0.001
    # For cohorts aged 83 or more at the census of 1956, the published figures drop a term.
    between_censuses = counts(real_data, "BGR", "Population", 1948, 1960).query("age < 74")
    assert population_error(rough, "BG", between_censuses).max() < 1e-6


def test_births_by_month_give_the_published_exposure(rough, real_data):
    assert life_expectancy_gaps(rough, "BG months", real_data, "BGR").max() <= 0.0051
    published = hmd_table(real_data / "published/BGR/Exposures_1x1.txt").query("sex != 'total'")
    both = published.merge(
        rough.frame("from mortality_rates where area = 'BG months'"), on=["year", "sex", "age"]
    )
    gaps = (both.exposure - both.value).abs()
    # To the printed decimals; the open group's published deaths are not split by triangle.
    assert gaps[both.age < 110].max() <= 0.0051
    assert gaps.max() <= 0.16


@pytest.mark.parametrize(
    ("area", "country", "gap", "error"),
    [
        ("BG 5", "BGR", 0.037, 0.021),
        ("JP 5", "JPN", 0.041, 0.029),
        ("HU mixed", "HUN", 0.077, 0.033),
    ],
)
def test_age_groups_give_nearly_what_single_ages_do(rough, real_data, area, country, gap, error):
    mean_gap = np.mean(list(life_expectancy_gaps(rough, area, real_data, country).loc[1985:2013]))
    truth = counts(real_data, country, "Population", 1985, 2013)
    mean_error = population_error(rough, area, truth.query("age < 85")).mean()
    assert mean_gap <= gap
    assert mean_error <= error
    assert accuracy(f"| {mean_gap:.3f} | {mean_error:.1%} |")


def test_every_group_keeps_its_total(rough, real_data):
    for table, column, file in [
        ("population", "population", "Population"),
        ("lexis_triangles", "deaths", "Deaths_lexis"),
    ]:
        ours = rough.frame(
            f"select year, sex, age, {column} as value from {table} where area = 'BG 5' "
            "and year < 2014"
        )
        given = counts(real_data, "BGR", file, 1985, 2013)
        assert list(regroup(ours, ABRIDGED, ABRIDGED).value) == approx(
            list(regroup(given, ABRIDGED, ABRIDGED).value), abs=0.01
        )


@pytest.mark.parametrize(
    ("area", "country", "year", "error"),
    [("FI census", "FIN", 1986, 0.002), ("BG census", "BGR", 2008, 0.00015)],
)
def test_a_year_between_two_censuses(rough, real_data, area, country, year, error):
    truth = counts(real_data, country, "Population", year, year)
    measured = population_error(rough, area, truth)[year]
    assert measured <= error
    assert f"{measured:.2%}" in accuracy(f", {year} |")


def test_a_forecast_from_the_register_sees_nothing_later(real_data, tmp_path):
    """Old ages are rebuilt from later deaths, and 2004's fertility is nearest to a later year's."""
    register = real_data / "raw_register"
    mothers = hmd_table(real_data / "hmd/BGR/BGRbirthsRR.txt").drop(columns="sex")
    mothers = mothers[~mothers.year.between(2001, 2004)]
    settings = {"forecast.base_year": 2005, "forecast.paths": 200, "forecast.horizon": 10}
    # The earlier figures pass for another country's, so that one build serves.
    for code, area, end in [("BGR", "BG", 9999), ("ROU", "RO", 2005)]:
        folder = tmp_path / "files" / code
        folder.mkdir(parents=True)
        for file in register.iterdir():
            rows = pd.read_csv(file, dtype=str).assign(PopName=code)
            rows[rows.Year.astype(int) < end].to_csv(
                folder / file.name.replace("BGR", code), index=False
            )
        save(folder, area, "births", mothers[mothers.year < end])
    marts = ["forecast_population", "forecast_indicators", "forecast_rates", "projection"]
    built = Warehouse(tmp_path / "lexis.duckdb")
    build(built.db, tmp_path / "files", settings=settings, select=[*marts, "population"])
    last_years = "select area, max(year) from population group by area order by area"
    assert [year > 2005 for _, year in built.rows(last_years)] == [True, False]
    assert built.value("select max(year) from forecast_population") == 2015
    for mart in marts:
        sql = f"select * exclude (area) from {mart} where area = ? order by all"
        with_later, without = built.frame(sql, "BG"), built.frame(sql, "RO")
        assert len(without) > 100
        pd.testing.assert_frame_equal(with_later, without, rtol=1e-9, atol=1e-8, obj=mart)

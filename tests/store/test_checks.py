"""The checks before publishing, areas that end, --strict and the summary, by the command."""

import shutil
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

from tests.support import Warehouse, lexis, write_csv

CASES = Path(__file__).with_name("cases")
FAULTY = ["adults", "half_year", "misspelt", "open_rate", "rebased", "swapped", "thousands"]
KINDS = ("population", "deaths", "births")
SETTINGS = """
forecast: {models: []}
fertility: {open_rate_years: 5}
accept:
  - {code: incomplete_year, area: true_fall, year: 2020}
"""


def sound(area):
    """Seven sound years: population and births are the same in each, and deaths vary by chance."""
    tables = {kind: pd.read_csv(CASES / "half_year" / f"{kind}.csv") for kind in KINDS}
    tables["deaths"] = pd.read_csv(CASES / "rebased" / "deaths.csv")
    tables["births"]["2020"] = tables["births"]["2019"]
    return {kind: table.assign(area=area) for kind, table in tables.items()}


def write(folder, tables, ages=(0, 200), scale=1):
    for kind, table in tables.items():
        years = table.columns[table.columns.str.isdigit()]
        table[years] = (table[years] * scale).round()
        age = table["age"].str.extract(r"(\d+)")[0].astype(int)
        rows = table[age.between(*ages) | (kind == "births")]
        rows.to_csv(folder / f"{table['area'][0]}_{kind}.csv", index=False)


def write_made_up(folder):
    for area, kind, year, factor in [
        ("true_fall", "deaths", "2020", 0.5),
        ("nine_months", "deaths", "2020", 0.75),
        ("earlier_half", "deaths", "2017", 0.5),
        ("tenfold", "births", "2020", 10),
        ("earthquake", "deaths", "2019", 3),
    ]:
        tables = sound(area)
        tables[kind][year] = tables[kind][year] * factor
        write(folder, tables)
    village = sound("village")
    village["deaths"]["2020"] = 0
    write(folder, village, scale=0.0003)
    write(folder, {"population": sound("staff")["population"]}, ages=(20, 60), scale=0.01)
    write(folder, sound("no_old"), ages=(0, 60))
    mirrored = sound("always_swapped")
    for kind in ("population", "deaths"):
        mirrored[kind]["sex"] = mirrored[kind]["sex"].map({"female": "male", "male": "female"})
    write(folder, mirrored)
    suppressed = sound("suppressed")
    suppressed["deaths"].loc[[1, 2], "2020"] = None
    totals = [("suppressed", 2020, suppressed["births"]["2020"].sum())]
    write_csv(folder / "total_births.csv", "area,year,births", totals)
    suppressed["births"].loc[[0, 6], "2020"] = None
    write(folder, suppressed)
    mid_year = sound("mid_year")
    counts = mid_year.pop("population").melt(["area", "sex", "age"], None, "date", "population")
    counts.assign(date=counts["date"] + "-06-30").to_csv(folder / "mid_year.csv", index=False)
    write(folder, mid_year | {"deaths": mid_year["deaths"].drop(columns=["2019", "2020"])})
    # A twentieth of the county, whose own deaths then fall by too little to be noticed.
    district = sound("small_town")
    district["deaths"]["2020"] = district["deaths"]["2020"] * 0.5
    write(folder, district, scale=0.05)
    write(folder, sound("big_town"))
    write(folder, sound("ended"))
    write(folder, sound("office"))
    (folder / "demo_pjan.tsv").write_text(
        "freq,unit,age,sex,geo\\TIME_PERIOD\t2011 \t2012 \nA,NR,TOTAL,T,LU\t500000 \t501000 b\n"
    )
    areas = [
        ("ended", "", "", 2020, ""),
        *[(area, "county", "", "", "") for area in ("small_town", "big_town")],
        *[(area, "Shire", "", 2020, "Merged") for area in ("East", "West")],
        ("Merged", "Shire", 2021, "", ""),
        ("Hamlet", "Shire", "", 2020, "Town"),
        ("Town", "Shire", "", "", ""),
    ]
    header = "area,name,parent,first_year,last_year,successor"
    write_csv(folder / "areas_2.csv", header, [(row[0], *row) for row in areas])
    persons = {"East": 10, "West": 20, "Hamlet": 5, "Town": 100, "Merged": 30}
    rows = [(area, year, size) for area, size in persons.items() for year in (2019, 2020)]
    rows += [("Merged", 2021, 31), ("Town", 2021, 106)]
    write_csv(folder / "shire.csv", "area,year,population", rows)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("office")
    incoming = folder / "incoming"
    for case in FAULTY:
        shutil.copytree(CASES / case, incoming / case)
    write_made_up(incoming)
    (folder / "lexis.yml").write_text(SETTINGS)
    db = folder / "lexis.duckdb"
    shutil.copytree(CASES / "renamed" / "before", incoming / "renamed")
    lexis("load", incoming, "--db", db)
    shutil.copytree(CASES / "renamed" / "after", incoming / "renamed", dirs_exist_ok=True)
    (folder / "said.txt").write_text(lexis("build", incoming, "--db", db).stderr)
    return Warehouse(db)


def test_each_fault_has_its_error_and_nothing_else_has_any(built):
    errors = "select distinct area, code, year from data_notes where severity = 'error'"
    assert set(built.rows(errors)) == {
        ("half_year", "incomplete_year", 2020),
        ("nine_months", "incomplete_year", 2020),
        *((area, "incomplete_year", 2020) for area in ("county", "small_town")),
        ("earlier_half", "incomplete_year", 2017),
        ("thousands", "unit_jump", 2021),
        ("tenfold", "unit_jump", 2020),
        ("tenfold", "impossible_rates", 2020),
        *(("swapped", "swapped_sexes", year) for year in (2020, 2021)),
        *(("always_swapped", "swapped_sexes", year) for year in range(2015, 2022)),
        *(("adults", "missing_ages", year) for year in (2020, 2021)),
        *(("no_old", "missing_ages", year) for year in range(2015, 2022)),
    }


@pytest.mark.parametrize(
    ("area", "severity", "code"),
    [
        ("NORTHFIELD", "warning", "similar_areas"),
        ("rebased", "warning", "population_break"),
        ("LU", "warning", "population_break"),
        ("earthquake", "warning", "unusual_year"),
        ("true_fall", "info", "incomplete_year"),
        ("ended", "info", "area_ended"),
    ],
)
def test_doubts_have_their_codes(built, area, severity, code):
    assert (severity, code) in built.rows(
        "select severity, code from data_notes where area = ?", area
    )


def test_a_year_with_an_error_is_no_base_and_an_ended_area_is_not_projected(built):
    bases = dict(built.rows("select area, min(year) from projection group by area"))
    assert [bases[area] for area in ("half_year", "swapped", "thousands")] == [2020] * 3
    assert [bases[area] for area in ("office", "true_fall", "earlier_half")] == [2021] * 3
    assert not {"adults", "no_old", "always_swapped", "ended"} & set(bases)


def test_a_summed_parent_names_its_faulty_part_and_learns_nothing_from_that_year(built):
    assert "those of small_town have the error incomplete_year" in built.notes("county")
    [start] = built.column(
        "select life_expectancy from projection_life_tables "
        "where (area, scenario, year, sex, age) = ('county', 'constant', 2021, 'male', 0)"
    )
    sound_year, faulty_year = built.column(
        "select life_expectancy_male from yearly_indicators "
        "where area = 'county' and year in (2019, 2020) order by year"
    )
    assert start == approx(sound_year, abs=0.02)
    assert faulty_year > start + 0.1


def test_a_census_correction_is_not_projected_as_emigration(built):
    sql = "select population from projection_indicators where (area, scenario, year) = (?, ?, 2046)"
    # Without the correction of 3% there would be 1,640,528.
    assert built.value(sql, "rebased", "medium") == approx(0.97 * 1_640_528, rel=0.02)


def test_suppressed_births_are_what_the_total_leaves(built):
    sql = "select total_fertility_rate from yearly_indicators where (area, year) = (?, 2020)"
    assert built.value(sql, "suppressed") == approx(built.value(sql, "office"), rel=1e-3)


def test_mid_year_counts_that_outlast_the_deaths_are_projected(built):
    assert built.value("select min(year) from projection where area = 'mid_year'") == 2021


def test_adults_do_not_pass_for_everyone(built):
    assert built.row(
        "select population, deaths, infant_mortality_rate, life_expectancy_total "
        "from yearly_indicators where (area, year) = ('adults', 2020)"
    ) == (None, None, None, None)
    at_20 = "select life_expectancy from life_tables "
    at_20 += "where (area, year, sex, age) = (?, 2020, 'male', 20)"
    assert built.value(at_20, "adults") == approx(built.value(at_20, "office"), abs=0.3)


def test_an_open_groups_rate_counts_for_the_years_that_the_setting_says(built):
    sql = "select total_fertility_rate from yearly_indicators where area = 'open_rate'"
    assert built.value(sql) == approx(5 * (0.01 + 0.04 + 0.08 + 0.1 + 0.06 + 0.016))
    assert "40+ is taken for 5 years" in built.notes("open_rate")


def test_a_renamed_or_merged_area_counts_once_in_its_parent(built):
    sql = "select year, population from yearly_indicators where area = ?"
    assert dict(built.rows(sql, "Land")) == {2020: 150, 2021: 152}
    assert built.rows(sql, "Oldtown") == []
    assert dict(built.rows(sql, "Shire")) == {2019: 135, 2020: 135, 2021: 137}


def test_the_summary_and_the_status_fit_one_screen(built):
    said = built.db.with_name("said.txt").read_text()
    assert "no longer holds population 2020 of Oldtown" in said
    assert "error swapped_sexes: always_swapped, swapped" in said
    assert len(said[said.index("Added: ") :].splitlines()) <= 30
    assert len(lexis("status", "--db", built.db).stdout.splitlines()) <= 40


def test_strict_refuses_new_errors_and_passes_old_ones(built, tmp_path):
    db = Path(shutil.copy(built.db, tmp_path))
    shutil.copy(built.db.with_name("lexis.yml"), tmp_path)
    before, file = db.read_bytes(), tmp_path / "births.csv"
    births = sound("office")["births"][["area", "age", "2020"]]

    births.assign(**{"2021": births["2020"] // 2}).to_csv(file, index=False)
    refusal = lexis("build", file, "--db", db, "--strict", status=2).stderr
    assert "accept: [{code: incomplete_year, area: 'office', year: [2021]}]" in refusal
    assert "half_year" not in refusal
    assert db.read_bytes() == before

    births.assign(**{"2021": births["2020"], "2020": births["2020"] * 1.1}).to_csv(
        file, index=False
    )
    said = lexis("build", file, "--db", db, "--strict").stderr
    assert "Added: births_by_age 2021 (office)." in said
    assert "Revised: 7 figures of births_by_age 2020 (office)." in said
    fertility = built.value(
        "select total_fertility_rate from yearly_indicators where (area, year) = ('office', 2020)"
    )
    assert f"total fertility: office 2020 from {fertility:.3f} to {1.1 * fertility:.3f}" in said
    assert "swapped_sexes" not in said

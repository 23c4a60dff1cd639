"""The expected figures are the publishers' own."""

import io

import pytest

from warehouse.sources.combining import combine
from warehouse.sources.errors import InputError
from warehouse.sources.options import SourceSettings
from warehouse.sources.printing import write_tidy
from warehouse.sources.reading import read_file

SOURCES = {
    "Pop_*": {"area": "BG"},
    "infostat_*": {"area": "BG", "kind": "population"},
    "ie_*": {"area": "IE"},
    "se_*": {"area": "SE"},
    "es_*": {"area": "ES", "year": 2018},
    "si_*": {"area": "SI"},
    "si_divorces_by_duration*": {"rows": ["area", "year", "duration"]},
    "mx_*": {"area": "MX"},
    "mx_divorce*": {"rows": ["marriage_year"], "columns": ["year"], "labels": {9999: "unknown"}},
}
WOMEN = {"sex": "female"}
FIGURES = {
    "hmd/BGR/Population.txt": [("BG", 2018, {}, 7_050_034)],
    "raw_register/BGRpop.txt": [("BG", 2018, {}, 7_050_034)],
    "raw_register/BGRdeath.txt": [("BG", 2017, WOMEN, 53_010)],
    "eurostat/estat_migr_imm8.tsv": [
        ("BG", 2013, {}, 18_570),
        ("BG", 2013, WOMEN, 8_074),
        ("AT", 2015, {}, 166_323),
    ],
    "eurostat/migr_emi2.tsv.gz": [("BG", 2013, {}, 19_678)],
    "eurostat/estat_demo_pjan_filtered_en.csv": [("BG", 2020, {"sex": "total"}, 6_569_275)],
    "eurostat/demo_r_d2jan_1_Data.csv": [("PT", 2010, {}, 10_573_479)],
    "eurostat/demo_r_magec_1_Data.csv": [("PT", 2010, {}, 105_920)],
    "eurostat/demo_pjan.xlsx": [("BG", 2012, WOMEN, 3_760_457), ("BG", 2012, {}, 3_760_457)],
    "eurostat/demo_fasec.xlsx": [("HR", 2011, {}, 41_197), ("HR", 2011, {"age": None}, 8 + 9)],
    "national/Pop_6.1.2_Pop_DR.xls": [
        ("BG", 2020, {}, 6_951_482),
        ("BG/urban", 2020, {}, 5_125_407),
        ("Северна и Югоизточна България", 2011, {"parent": "BG"}, 3_877_803),
    ],
    "national/infostat_census_population_by_age.csv": [
        ("BG", 2011, {}, 7_364_570),
        ("BG", 2021, {}, 6_519_789),
        ("VID", 2011, {"parent": "BG31"}, 101_018),
    ],
    "national/ie_cso_births_by_age_of_mother.px": [
        ("IE", 2017, {}, 62_053),
        ("IE", 2017, {"age": 45}, 309),
    ],
    "national/se_scb_BE101ACE_marital_status.px": [
        ("SE", 2000, {}, 8_861_426),
        ("SE", 2000, WOMEN | {"marital_status": "never_married"}, 2_034_242),
    ],
    "national/es_ine_14001_marriages.px": [
        ("ES", 2018, WOMEN | {"marriage_order": "first"}, 133_675)
    ],
    "national/mx_divorce-data.csv": [("MX", 2007, {}, 77_255)],
    "national/mx_marriage-data.csv": [("MX", 2007, {}, 595_209)],
    "national/si_divorces_by_duration_region.csv": [("Pomurska", 2003, {"duration": 25}, 25)],
    "national/si_marriages_by_age_of_bride.csv": [("SI", 2003, WOMEN | {"age": 20}, 1_695)],
}


def read_real(path):
    return read_file(path, SourceSettings.model_validate({"sources": SOURCES}))[0]


@pytest.mark.parametrize("name", FIGURES)
def test_published_figures_and_the_round_trip(real_data, read, name):
    reading = read_real(real_data / name)
    table = reading.rows.to_pandas()
    for area, year, where, expected in FIGURES[name]:
        found = table[(table.area == area) & (table.year == year)]
        for column, label in where.items():
            found = found[found[column].isna() if label is None else found[column] == label]
        assert found.value.sum() == pytest.approx(expected, abs=0.5)
    printed = io.BytesIO()
    write_tidy([reading], printed)
    assert read(printed.getvalue()).rows.equals(reading.rows)


def test_grouped_fertility_rates_are_yearly(real_data):
    table = read_real(real_data / "eurostat/estat_demo_frate.tsv").rows.to_pandas()
    rates = table[(table.area == "BG") & (table.year == 2013)]
    assert (rates.value * rates.age_width.fillna(1)).sum() == pytest.approx(1.544, abs=0.001)


def test_deaths_by_age_give_way_to_triangles(real_data):
    names = ("published/BGR/Deaths_1x1.txt", "hmd/BGR/Deaths_lexis.txt")
    squares, triangles = combine([read_real(real_data / name) for name in names])
    assert (len(squares.rows), len(triangles.rows)) == (0, 71 * 2 * 221)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("national/es_ine_14001_marriages.px", "(?s)which year.*sources:"),
        ("published/BGR/fltper_1x1.txt", "Life tables"),
        ("published/BGR/Exposures_1x1.txt", "Exposure"),
        ("published/estat_demo_mlexpec.tsv.gz", "demo_mlexpec"),
        ("published/demo_find_1_Data.csv", "demo_find"),
    ],
)
def test_refused_by_name(real_data, name, cause):
    with pytest.raises(InputError, match=cause):
        read_file(real_data / name, SourceSettings())

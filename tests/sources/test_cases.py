"""The files in cases/, each standing for a kind of table that is easily misread."""

from pathlib import Path

import pytest

from tests.sources.writing import assert_plan_gives_same_rows, total, warnings
from warehouse.sources.errors import InputError
from warehouse.sources.options import SourceSettings
from warehouse.sources.reading import read_file

CASES = Path(__file__).parent / "cases"

# File: area and kind as flags, and sums over the rows whose columns have these values.
RIGHT = {
    "infant_row.csv": ("NZ", {"area=NZ year=2021": 1737, "year=2021 sex=male age=0": 16}),
    "end_june.csv": ("SG", {"date=2022-06-30": 1000}),
    "day_in_note.px": ("SE", {"year=2021 date=None": 30}),
    "average.px": ("SE", {"date=2020-07-01": 30}),
    "thousands_nordic.px": ("SE", {"age=0": 10_000, "age=5": 20_000}),
    "sex_in_second_title_line.xlsx": ("AU", {"sex=male date=2018-06-30": 300}),
    "total_men_total_women.csv": ("IT", {"sex=male": 36, "sex=female": 39, "": 75}),
    "urban_beside_unheaded_totals.xlsx": ("BR", {"area=BR": 210, "area=BR/urban": 130}),
    "part_year_footnote.csv": ("", {"year=2019": 120, "year=2020": 0}),
    "months_with_total.csv": ("", {"kind=deaths": 120, "kind=deaths_by_month year=2020": 60}),
    "un_country_names.csv": ("", {"area=FM": 100, "area=IR": 8000}),
    "cantons.csv": ("", {"area=GR": 5, "area=EL": 0, "": 130}),
    "nation_by_another_name.csv": ("IE", {"area=IE": 300, "parent=IE": 300}),
    "area_type_as_parent.xlsx": ("UK", {"parent=X01": 1530}),
    "children.json": ("SE", {"parent=n": 30, "parent=s": 70, "parent=SE": 100}),
    "hidden.xlsx": ("SE", {"year=2020": 33, "year=2019": 0}),
    "age_code_99.csv": ("", {"": 1406, "age=None": 6}),
    "demo_fasec_one_age_hidden.tsv": ("", {"": 626_424, "age=48": 299, "age=None": 154}),
    "demo_pjan_germany.tsv": ("", {"year=1991 flag=b": 79_800_000}),
    "total_coded_999.csv": ("IT", {"": 405, "sex=male": 198, "area=02": 135}),
    "empty_total.csv": ("US", {"year=2020": 100}),
    "zero_is_sex_and_age.csv": ("US", {"": 62, "age=0": 21}),
    "unknown_sex_words.csv": ("MY", {"sex=male": 98, "sex=female": 102, "": 200}),
    "menor_1_ano.csv": ("BR deaths", {"age=0 age_width=1": 20, "": 940}),
    "ages_in_months.csv": ("BR", {"age=0": 12, "age=1": 14, "": 26}),
    "infant_days.csv": ("", {"age=0 age_width=1": 40}),
    "widowers.px": ("SE", {"marital_status=widowed": 2}),
    "register_both_sexes.txt": ("SE", {"sex=total": 30}),
    "eurostat_in_german.json": ("SE", {"age=2 age_width=None": 20, "": 40}),
    "two_days_across.csv": ("CH", {"year=2020": 330, "year=2021": 342}),
    "id_beside_label.csv": ("- population", {"area=KE year=2023 age=15": 70, "": 291}),
    "several_kinds.csv": (
        "IE",
        {"kind=births": 5500, "kind=deaths": 3100, "kind=immigration": 7200, "": 20_200},
    ),
    "quote_in_footnote.csv": ("BR", {"year=2020": 100, "year=2021": 110}),
    "tab_footer.txt": ("US deaths", {"age=0": 20, "age=65": 80, "": 100}),
    "words_in_other_measures.csv": ("US deaths", {"age=0": 20, "": 100}),
    "second_unit_row.csv": ("CA population", {"year=2021": 100}),
    "definitions_sheet.xlsx": ("CZ deaths", {"year=2020": 90, "year=2021": 92}),
    "flag_in_own_column.xlsx": ("UK", {"area=AT year=2021": 100, "area=BE flag=p": 200}),
    "stray_cell.xlsx": ("ZA population", {"": 412}),
    "formatted_far.xlsx": ("SE", {"": 33}),
    "text_after_code_column.xlsx": ("", {"area=JP year=2020": 990, "area=PE": 610}),
    "series_workbook.xlsx": ("AU", {"year=2017": 46, "year=2017 sex=female age=1": 13}),
    "pages_side_by_side.xlsx": ("BR", {"area=BR": 210, "area=BR/urban": 130}),
    "ages_as_heading_rows.xlsx": ("ES", {"area=ES year=2021": 660, "age=1": 40}),
    "first_table_both_sexes.csv": ("CL", {"year=2019 sex=male": 96, "year=2019": 201}),
    "measure_and_area_in_heading.csv": ("UK", {"area=North year=2021": 1000, "year=2021": 3000}),
    "name_column_as_area.csv": ("ZA population", {"area=North parent=ZA year=2020": 106}),
    "same_name_two_levels.csv": ("BR population", {"area=Lakeside": 330, "": 605}),
    "two_labels_one_status.csv": ("IE", {"marital_status=married": 112, "": 182}),
    "abs_and_rate.csv": ("MY marriages", {"sex=female": 100, "": 100}),
    "divorces_by_sex.csv": ("NZ", {"year=2020": 100}),
    "title_beats_kind.csv": ("- population", {"area=JP year=2019": 1000}),
    "thousands_commas.csv": ("UKM", {"year=2018": 14_084}),
    "year_glued_to_word.csv": ("US population", {"year=2020": 100, "year=2021": 106}),
    "year_with_note_mark.csv": ("CZ", {"year=2024": 94}),
    "year_only_in_source_line.xlsx": ("MX", {"year=2020": 201}),
    "first_quarter.csv": ("DK population", {"year=2019 date=None": 22, "year=2020": 24}),
    "months_beside_years.csv": ("KR population", {"date=2024-06-01": 204}),
    "coded_weeks.csv": ("AT deaths", {"kind=deaths_by_week week=2": 15, "kind=deaths": 0}),
    "polish_headings.csv": ("PL population", {"year=2020": 240, "year=2021": 244}),
    "japanese_labels.csv": ("JP population", {"year=2015": 201, "sex=male age=5": 85}),
    "dimensions_on_japanese_headings.csv": ("JP population", {"year=2015 area=01": 201}),
    "no_semicolon.px": ("SE", {"age=0": 10, "age=5": 20}),
    "split_note.px": ("", {"kind=deaths": 5}),
    "elimination.px": ("SE", {"age=0": 4, "age=5": 6}),
    "dash_latin1.px": ("SE", {"age=0 age_width=5": 10}),
    "demo_fagec.tsv": ("", {"age=15": 30, "age=16": 60, "": 90}),
    "demo_fasec_two_flags.tsv": ("", {"year=2023": 30, "year=2024": 40}),
    "totbirthsRR.txt": ("SE", {"kind=births": 100}),
}
WARNED = {
    "part_year_footnote.csv": "January to June",
    "months_with_total.csv": "fewer than twelve months",
    "hidden.xlsx": "'Old' is hidden",
    "demo_pjan_germany.tsv": "West Germany until 1990. DE_TOT",
    "stray_cell.xlsx": "under no heading",
    "year_only_in_source_line.xlsx": "The year, 2020, was taken from",
    "same_name_two_levels.csv": "'Lakeside (2)'",
    "widowers.px": "does not say on which day",
}
REFUSED = {
    "part_year_title.csv": ("", "part of a year, January to June"),
    "three_months.csv": ("", "part of a year"),
    "unnamed_column_role.xlsx": ("CZ", "part of a year"),
    "deaths_by_day.csv": ("BE", "part of a year"),
    "july_to_june_years.csv": ("- immigration", "(?s)split years.*was tried.*split_years: first"),
}


def flags(text):
    return {name: x for name, x in zip(("area", "kind"), text.split(), strict=False) if x != "-"}


def read_case(name, text, **entry):
    settings = SourceSettings(sources={name: entry})
    return read_file(CASES / name, settings, **flags(text))[0]


def test_every_file_has_its_result():
    assert {path.name for path in CASES.iterdir()} == {*RIGHT, *REFUSED, "README.md"}


@pytest.mark.parametrize("name", RIGHT)
def test_the_right_figures_and_the_same_by_the_printed_plan(name, tmp_path):
    options, sums = RIGHT[name]
    reading = read_case(name, options)
    assert {where: total(reading, where) for where in sums} == pytest.approx(sums)
    assert WARNED.get(name, "") in warnings(reading)
    assert_plan_gives_same_rows(CASES / name, reading, tmp_path, **flags(options))


@pytest.mark.parametrize("name", REFUSED)
def test_refused(name):
    options, cause = REFUSED[name]
    with pytest.raises(InputError, match=cause):
        read_case(name, options)


@pytest.mark.parametrize(
    "name", ["end_june.csv", "empty_total.csv", "total_coded_999.csv", "cantons.csv"]
)
def test_a_clean_file_has_no_warning(name):
    assert not warnings(read_case(name, RIGHT[name][0]))


def test_months_are_added_up_if_the_entry_asks():
    reading = read_case("unnamed_column_role.xlsx", "CZ", dimensions={"column 2": "sum"})
    assert (total(reading, "year=2020"), total(reading, "year=2021")) == (60, 63)
    assert "Only 3 months" in warnings(reading)


@pytest.mark.parametrize(("choice", "year"), [("first", 2001), ("last", 2002)])
def test_split_years_stand_for_the_year_that_the_entry_names(choice, year):
    reading = read_case("july_to_june_years.csv", "- immigration", split_years=choice)
    assert total(reading, f"year={year}") == 12


def test_days_add_up_to_whole_years_only(read):
    days = [f"2019-{m:02}-{d:02}" for m, n in enumerate(DAYS, 1) for d in range(1, n + 1)]
    text = "date,deaths\n" + "".join(f"{day},2\n" for day in [*days, "2020-01-01"])
    reading = read(text, area="BE")
    assert (total(reading, "year=2019"), total(reading, "year=2020")) == (730, 0)


DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
PX = 'TITLE="Population";STUB="age";HEADING="year";VALUES("age")="0","1+";VALUES("year")="2020";'


@pytest.mark.parametrize(
    ("content", "name", "sums"),
    [
        ("Territory,Year,Births\nRoma,2020,5\nMilano,2020,3\n", "a.csv", {"area=Roma": 5}),
        ("Primeros matrimonios\nAño,Total\n2020,5\n", "a.csv", {"marriage_order=first": 5}),
        ("area,year,population\nX,2011,5\n", "census_2011.csv", {"source=census": 5}),
        ("region,year,population\nX,2011,5\n", "census_2011.csv", {"source=census": 5}),
        ("year;births\n2020;1\xa0234\n".encode("cp1252"), "a.csv", {"": 1234}),
        ("year,births\n2019,#DIV/0!\n2020,4\n", "a.csv", {"": 4}),
        (f'LANGUAGES="en";{PX}REFPERIOD="1.7.";DATA="......." 7;', "a.px", {"date=2020-07-01": 7}),
    ],
)
def test_smaller_kinds(read, content, name, sums):
    reading = read(content, name, area="IT")
    assert {where: total(reading, where) for where in sums} == sums


def test_an_overlong_label_is_refused_as_such(read):
    with pytest.raises(InputError, match="row 2: a cell has more than"):
        read(f"area,year,births\n{'x' * 200_000},2020,5\n")

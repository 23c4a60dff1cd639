import gzip
import io
import json
import zipfile

import pytest

from tests.sources.writing import notes, open_document, rows, workbook
from warehouse.sources.errors import InputError
from warehouse.sources.options import SourceSettings
from warehouse.sources.reading import find_files, read_file

HEAD = "area,year,sex,age,population\n"
PX = (
    'CHARSET="ANSI";CONTENTS="Deaths";STUB="age";HEADING="year";'
    'VALUES("age")="0","1","2","3+";VALUES("year")="2020";DATA=\n'
)


def by_age(*pairs):
    return HEAD + "".join(f"BG,2020,female,{age},{value}\n" for age, value in pairs)


def ages(reading):
    return rows(reading, "age", "age_width", "value")


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ([("5 +", 3), ("0", 1), ("1 - 4", 2)], [(0, 1, 1), (1, 4, 2), (5, None, 3)]),
        ([("под 5", 1), ("5 и повече години", 2)], [(0, 5, 1), (5, None, 2)]),
        (
            [("TOTAL", 100), ("under 15", 20), ("15-64", 60), ("65+", 18), ("80+", 5), ("UNK", 2)],
            [(0, 15, 20), (15, 50, 60), (65, 15, 13), (80, None, 5), (None, None, 2)],
        ),
        (
            [("0-4", 1), ("05-Sep", 2), ("2014-10-01", 3), ("15+", 4)],
            [(0, 5, 1), (5, 5, 2), (10, 5, 3), (15, None, 4)],
        ),
        ([("0", 4), ("1+", 5), ("total", 10)], [(0, 1, 4), (1, None, 5), (None, None, 1)]),
        ([("0", 4), ("1+", 7), ("total", 10)], [(0, 1, 4), (1, None, 7)]),
        ([("0", 4), ("1", ""), ("2+", 7)], [(0, 1, 4), (1, 1, None), (2, None, 7)]),
        ([("0", ":"), ("1", ":"), ("0-1", 9), ("2+", 7)], [(0, 2, 9), (2, None, 7)]),
        ([("0", 4), ("1", ":"), ("Y_OPEN", 7)], [(0, 1, 4), (1, None, 7)]),
        ([("0-19", 4), ("15-24", 3), ("20+", 7)], [(0, 20, 4), (20, None, 7)]),
    ],
)
def test_ages_count_everyone_once(read, given, expected):
    assert ages(read(by_age(*given))) == expected


def test_one_sex_and_the_total_give_the_other_sex_with_a_note(read):
    reading = read(HEAD + "BG,2020,F,0+,6\nBG,2020,T,0+,10\n")
    assert rows(reading, "sex", "value") == [("female", 6), ("male", 4)]
    assert "total less the rest" in notes(reading)


def test_flags_and_missing_marks(read):
    cells = zip(("Y_LT1", "Y1", "Y2", "Y_GE3"), ("1234 bep", ": c", ": ", "0 "), strict=True)
    text = "sex,age,geo\\time\t2020 \n" + "".join(f"F,{age},BG\t{cell}\n" for age, cell in cells)
    found = rows(read(text, "demo_pjan.tsv"), "value", "flag")
    assert found == [(1234, "bep"), (None, "c"), (None, None), (0, None)]


def test_pcaxis_marks(read):
    assert rows(read(PX + '5 "..." "-" 7;', area="SE"), "value") == [(5,), (None,), (0,), (7,)]


def test_areas_are_text_and_countries_take_eurostat_codes(read):
    for given, expected in [
        (["0301", "301", "NA", "=1+1", "<b>x</b>", "a'); drop", "{{ 1 }}"], None),
        (["Greece", "GBR", "България", "DEUTE"], ["EL", "UK", "BG", "DE/east"]),
    ]:
        reading = read("area,year,births\n" + "".join(f"{area},2020,1\n" for area in given))
        assert reading.rows["area"].to_pylist() == sorted(expected or given)


def test_the_number_format_follows_the_whole_file(read):
    text = "area;year;births\nBG;2019;1,234\nBG;2020;12 345,5\n"
    assert rows(read(text), "value") == [(1.234,), (12345.5,)]


def test_a_stated_unit_and_day_are_applied(read):
    text = "Population on 31 December (thousands)\n\nAge;Men;Women\n0-64;1,5;2\n65+;3;4\n"
    reading = read(text, area="BG", year=2019)
    assert rows(reading, "year", "value") == [(2020, v) for v in (2000, 4000, 1500, 3000)]


def test_citizenship_is_summed_where_it_has_no_total(read):
    reading = read("area,year,citizenship,births\nBG,2020,national,9\nBG,2020,foreign,2\n")
    assert rows(reading, "value") == [(11,)]
    assert "summed" in notes(reading)


def test_regions_as_heading_rows_on_a_sheet_a_year(read):
    sheet = [["Deaths"], [], ["Age", "Males", "Females"], ["North", 3, 7], [0, 1, 3], ["1+", 2, 4]]
    sheet += [["South", 11, 15], [0, 5, 7], ["1+", 6, 8]]
    reading = read(workbook(**{"2019": sheet, "2020": sheet}), "a.xlsx", area="BG")
    assert rows(reading, "area", "parent", "year", "sex", "age", "value")[-2:] == [
        ("South", "BG", 2020, "male", 0, 5),
        ("South", "BG", 2020, "male", 1, 6),
    ]


def test_eurostat_workbook_with_flag_columns(read):
    sheet = [
        ["Data extracted on 01/02/2024 from [ESTAT]"],
        ["Dataset: ", "Population on 1 January by age and sex [demo_pjan__custom_1]"],
        [],
        ["Time frequency", None, "Annual"],
        ["Age class", None, "Total"],
        ["Sex", None, "Females"],
        [],
        ["TIME", "2019", None, "2020", None],
        ["GEO (Labels)"],
        ["Belgium", 5, "p", 6],
        ["Malta", 7, None, ":", "c"],
        [],
        ["Special value"],
        [":", "not available"],
    ]
    assert rows(read(workbook(Sheet=sheet), "a.xlsx"), "area", "year", "sex", "value", "flag") == [
        ("BE", 2019, "female", 5, "p"),
        ("BE", 2020, "female", 6, None),
        ("MT", 2019, "female", 7, None),
    ]


def test_register_shapes_and_late_registrations(read):
    lines = ["2000,f,0,1,TL,5,1", "2001,f,0,1,TL,1,1", "2000,f,0,1,VV,4,1", "2000,f,1,+,TU,3,1"]
    text = "PopName,Year,YearReg,Sex,Age,AgeInterval,Lexis,Deaths,LDB\n"
    text += "".join(f"CHL,2000,{line}\n" for line in [*lines, "2000,f,9,1,RR,8,0"])
    found = rows(read(text), "age", "age_width", "cohort", "value")
    assert found == [(0, 1, 2000, 6), (0, 2, 1999, 4), (1, None, 1998, 3)]


def test_hmd_parts_of_countries_and_changes_of_territory(read):
    text = "England and Wales, Total Population, Population size (abridged)\tLast modified: 2020\n"
    text += "\nYear Age Female Male Total\n1975- 0+ 1.00 2.00 3.01\n1975+ 0+ 4.00 5.00 9.00\n"
    found = rows(read(text), "area", "borders", "value")
    assert found == [
        ("UK/england_and_wales", *r) for r in [(None, 4), (None, 5), ("old", 1), ("old", 2)]
    ]


def test_users_extend_the_labels(read):
    reading = read(HEAD + "PL,2020,kobiety,0+,1\n", settings={"labels": {"female": ["Kobiety"]}})
    assert rows(reading, "sex") == [("female",)]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1251"])
def test_encodings(read, encoding):
    text = "Година;Пол;Умирания\r\n2020;Жени;5\r\n"
    assert rows(read(text.encode(encoding), area="BG"), "kind", "sex") == [("deaths", "female")]


CUBE = {"id": ["a", "b"], "size": [10**5, 10**5], "dimension": {}, "value": {}}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (by_age(("0", 1), ("1", -5)), "row 3: .*negative"),
        (by_age(("0", 1), ("0", 2)), "row 3: .*twice.*row 2"),
        (HEAD + "BG,2020,3,0,1\n", "row 2: '3' is not a known sex"),
        (by_age(("0", "1,234")), "row 2: .*6 cells"),
        (by_age(("0", "many")), "not a number"),
        (by_age(("0-4", 1), ("Oct-14", 1), ("20+", 1)), "spreadsheet"),
        (by_age(("15-24", 1), ("20-29", 1)), "overlaps"),
        (by_age(("131", 1)), "limits.age"),
        ("area;year;births\nBG;2020;1,234\n", "ambiguous"),
        ("area,year,variant,births\nBG,2020,low,1\nBG,2020,high,2\n", "(?s)no total.*select"),
        ("<!DOCTYPE html><html></html>", "web page"),
        ("", "empty"),
        (gzip.compress(HEAD.encode() * 50, mtime=0)[:-12], "cut off"),
        (PX + '5 "..." "-";', "4 cells.*3"),
        ("[" * 100_000, "limits.nesting"),
        (json.dumps(CUBE), "limits.cells"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_refusals_name_place_and_cause(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_size_limits(read):
    with pytest.raises(InputError, match=r"limits\.file_bytes"):
        read(gzip.compress(b"0" * 10**6), settings={"limits": {"file_bytes": 10**5}})
    with pytest.raises(InputError, match=r"limits\.cells"):
        read(workbook(Data=[[1], *[[]] * 20_000, {"XFD": 1}]))
    empty = '<table:table-row table:number-rows-repeated="1000000">'
    empty += "<table:table-cell/></table:table-row>"
    far = (
        '<table:table-row><table:table-cell table:number-columns-repeated="1000"/>'
        '<table:table-cell office:value-type="float" office:value="1"/></table:table-row>'
    )
    lines = [["area", "year", "births"], ["X", 2020, 5]]
    assert rows(read(open_document(lines, empty)), "value") == [(5,)]
    with pytest.raises(InputError, match=r"limits\.cells"):
        read(open_document(lines, empty + far))


def test_folders_and_zips_skip_what_is_no_table(tmp_path):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name in ("a.csv", "b.csv", "README.txt", "__MACOSX/a.csv"):
            archive.writestr(name, by_age(("0+", 1)))
    for name in ("tables.zip", "lexis.yml", ".hidden", "~$open.xlsx"):
        (tmp_path / name).write_bytes(packed.getvalue())
    assert find_files([tmp_path]) == [tmp_path / "tables.zip"]
    assert len(read_file(tmp_path / "tables.zip", SourceSettings())) == 2


def test_sdmx_csv_with_codes_beside_labels(read):
    text = (
        "STRUCTURE_ID,sex,Sex,geo,Geopolitical entity (reporting),TIME_PERIOD,Time,OBS_VALUE,"
        "Observation value,OBS_FLAG,Observation status (Flag) V2 structure\n"
        "ESTAT:DEMO_PJAN(1.0),F,Females,BG,Bulgaria,2020,,5,,p,provisional\n"
    )
    assert rows(read(text), "kind", "area", "sex", "flag") == [("population", "BG", "female", "p")]


def test_codes_of_regions_are_not_taken_for_countries(read):
    reading = read("area,year,births\nGR,2020,1\nBE,2020,2\nZH,2020,3\n", area="CH")
    assert rows(reading, "area") == [("BE",), ("GR",), ("ZH",)]

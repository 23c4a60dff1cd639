"""Entries that say what no guess finds, the questions of a refusal, --explain and --ask."""

import subprocess

import pytest
import yaml

from tests.sources.writing import assert_plan_gives_same_rows, rows, total, warnings, workbook
from tests.support import COMMAND, ENVIRONMENT, lexis
from warehouse.settings import load_settings
from warehouse.sources.asking import explained
from warehouse.sources.errors import InputError
from warehouse.sources.options import SourceSettings
from warehouse.sources.reading import read_file

STRANGE = "Deaths\nYear,Zo,Age,Value\n2020,ka,0,5\n2020,ki,0,4\n2020,ka,blub,50\n2020,ki,blub,40\n"


def test_a_refusal_lists_all_that_is_open_and_offers_no_default(read):
    with pytest.raises(InputError) as refused:
        read(STRANGE)
    entry = yaml.safe_load(str(refused.value).partition("\n\n")[2])["sources"]["table.csv"]
    assert entry == {"dimensions": {"Zo": "?"}, "meanings": {"Age": {"blub": "?"}}, "area": "?"}
    with pytest.raises(InputError, match="is not an age"):
        read(STRANGE, area="X", dimensions={"Zo": "sum"}, meanings=entry["meanings"])


def test_a_pattern_takes_labels_apart(read):
    text = "age,Q7a2020,Q7b2020,Q7a2021,note\n0+,1,2,3,9\n"
    entry = {
        "patterns": {"heading row 1": "Q7{sex}20{year}"},
        "meanings": {"heading row 1: sex": {"a": "male", "b": "female"}},
        "labels": {"20": "2020", "21": "2021"},
    }
    reading = read(text, area="X", kind="deaths", **entry)
    assert rows(reading, "year", "sex", "value") == [
        (2020, "female", 2),
        (2020, "male", 1),
        (2021, "male", 3),
    ]


def test_a_label_means_one_thing_in_one_dimension_and_labels_add_up(read):
    text = "area,year,sex,age,deaths\nX,2020,7,7,1\nX,2020,7,early,2\nX,2020,7,late,3\n"
    meanings = {"sex": {7: "male"}, "age": {"early": 0, "late": 0}}
    assert rows(read(text, meanings=meanings), "sex", "age", "value") == [
        ("male", 0, 5),
        ("male", 7, 1),
    ]


def test_ranges_kinds_and_places_of_single_tables(read):
    content = workbook(S=[["Year", "Zo", None, "Year", "Zi"], [2020, 5, None, 2021, 7]])
    tables = [
        {"range": "A1:B2", "kind": "births", "area": "North"},
        {"range": "D1:", "kind": "deaths", "area": "South", "scale": 10},
    ]
    found = rows(read(content, "a.xlsx", tables=tables), "kind", "area", "year", "value")
    assert found == [("deaths", "South", 2021, 70), ("births", "North", 2020, 5)]


def test_sections_rows_and_columns_as_the_entry_gives_them(read):
    text = "x,2020,9\nzo,,\n0,1,2\n1+,3,4\nzi,,\n0,5,6\n1+,7,8\n"
    entry = {
        "heading_rows": [1],
        "label_columns": [1],
        "sections": [["zo", "zi"]],
        "dimensions": {"section 1": "sex", "column 1": "age", "heading row 1": "year"},
        "labels": {"zo": "male", "zi": "female", 9: 2021},
    }
    reading = read(text, area="X", kind="deaths", **entry)
    assert total(reading, "sex=female year=2021") == 14


@pytest.mark.parametrize(
    "text",
    [
        "AGE,Age,Year,Deaths\nD1,0-4,2020,5\nD2,5+,2020,7\n",
        "PopName,Year,Sex,Age,AgeInterval,Lexis,Deaths,LDB\n"
        + "".join(f"CHL,2000,f,{age},1,VV,4,1\n" for age in range(4)),
    ],
    ids=["names that differ in case", "cohorts that span two ages"],
)
def test_a_plan_is_taken_literally(read, tmp_path, text):
    assert_plan_gives_same_rows(tmp_path / "table.csv", read(text, area="X"), tmp_path, area="X")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("area,year,sex,deaths\nX,2020,male,１２\nX,2020,female,3\n", 15),
        ("area,year,sex,deaths\nX,2020,male,12\nY,2021,male,3\nTotal,,,15\n", 15),
        ("area,year,births\ncity,2020,5\n", 5),
        ("Deaths\n,2020\nPortugal,9\nPorto,5\nMira,4\n", 18),
        ("Deaths\nRegion,2020\nA,1\nB,2\nC,3\nD,4\nE,5\nB,2\nF,6\n", 21),
    ],
    ids=[
        "wide digits",
        "a row of sums",
        "an area called city",
        "a town called as a rate",
        "one row twice",
    ],
)
def test_odd_rows_cost_no_figure(read, text, expected):
    assert total(read(text, area="Z")) == expected


def test_a_damaged_first_row_is_no_heading(read):
    with pytest.raises(InputError, match="row 2: 'many' is not a number"):
        read("area,date,sex,population\nX,2020-01-01,male,many\nX,2021-01-01,male,5\n")


def test_next_years_file_is_read_by_this_years_plan(tmp_path):
    path, config = tmp_path / "deaths.csv", tmp_path / "lexis.yml"
    path.write_text("Deaths\nAge,Men 2019,Women 2019\n0,1,2\n1+,3,4\n")
    config.write_text(explained([path], SourceSettings(), "X", None))
    path.write_text("Deaths\nAge,Men 2019,Women 2019,Men 2020,Women 2020\n0,1,2,5,6\n1+,3,4,7,8\n")
    assert total(read_file(path, load_settings(config))[0], "area=X year=2020 sex=female") == 14


def test_a_year_in_the_title_is_not_fixed_by_the_plan(tmp_path):
    path, config = tmp_path / "deaths.csv", tmp_path / "lexis.yml"
    path.write_text("Deaths, 2019\nAge,Men,Women\n0,1,2\n1+,3,4\n")
    config.write_text(explained([path], SourceSettings(), "X", None))
    path.write_text(path.read_text().replace("2019", "2020"))
    assert total(read_file(path, load_settings(config))[0], "year=2020") == 10


def test_explain_accounts_for_every_figure(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text('Deaths, 2019\nAge,Men,"Total",%\n0,1,3,30\n1+,3,7,70\n"=a: #",4,10,100\n')
    text = lexis("read", path, "--explain", "--area", "X").stdout
    assert "holds 9 figures, of which 6 were read" in text
    assert "Left out, as no count: 3." in text
    assert "its figures are the sum of the others" in text
    assert "deaths of X, 2019: 10." in text
    assert yaml.safe_load(text)["sources"]["a.csv"]["meanings"]["Age"] == {"=a: #": "total"}


def test_ask_adds_the_entry_and_keeps_what_is_there(tmp_path):
    (tmp_path / "a.csv").write_text(STRANGE)
    config = tmp_path / "lexis.yml"
    config.write_text("# ours\nforecast:\n  horizon: 5  # short\nsources:\n  b.csv: {area: NO}\n")
    done = subprocess.run(
        [*COMMAND, "read", "a.csv", "--ask"],
        input="sex\n1+\n0301\nmale\nfemale\n",
        capture_output=True,
        text=True,
        cwd=tmp_path,
        env=ENVIRONMENT,
    )
    assert done.returncode == 0, done.stderr
    assert "Colours:" in done.stderr
    assert config.read_text().startswith("# ours\nforecast:\n  horizon: 5  # short\n")
    settings = load_settings(config)
    assert settings.sources["b.csv"].area == "NO"
    assert total(read_file(tmp_path / "a.csv", settings)[0], "area=0301 sex=male age=1") == 50


def test_tables_that_we_do_not_use_are_passed_over_and_strange_ones_refused(read, tmp_path):
    deaths = [["Deaths"], ["Year", "Number"], [2020, 5]]
    rates = [["Life expectancy"], ["Year", "Men"], [2020, 75.5]]
    reading = read(workbook(A=deaths, B=rates), "a.xlsx", area="X")
    assert rows(reading, "value") == [(5,)]
    assert "Sheet 'B' was passed over" in warnings(reading)
    with pytest.raises(InputError, match="does not say what its figures count"):
        read(workbook(A=deaths, B=[["Zo"], ["Year", "Zi"], [2020, 7]]), "a.xlsx", area="X")
    folder = tmp_path / "folder"
    folder.mkdir()
    (folder / "a.csv").write_text("area,year,deaths\nX,2020,5\n")
    (folder / "b.csv").write_text("Life expectancy\nYear,Men\n2020,75.5\n")
    done = lexis("read", folder)
    assert "deaths,X,2020" in done.stdout
    assert "b.csv was passed over" in done.stderr


@pytest.mark.parametrize(
    ("text", "sums"),
    [
        ("area,year,week,age,deaths\nX,2020,53,0+,4\n", {"kind=deaths_by_week week=53": 4}),
        ("area,date,deaths\nX,2020-12-27,4\nX,2021-01-03,5\n", {"year=2020 week=53": 5}),
        (
            "area,year,age,birth_order,births\nX,2020,25,1,4\nX,2020,25,6,1\nX,2020,25,5,2\n",
            {"birth_order=5": 3},
        ),
        ("area,year,sex,net_migration\nX,2020,male,-4\n", {"kind=net_migration": -4}),
        (
            "area,year,origin,span_years,internal_migration\nA,2020,B,5,4\nA,2020,total,5,4\n",
            {"origin=B span_years=5": 4, "": 4},
        ),
        ("area,year,internal_departures\nA,2020,3\n", {"kind=internal_departures": 3}),
        ("area,year,sex,age,person_years\nA,2020,male,0-4,4.9\n", {"kind=life_table": 4.9}),
        (
            "kind,area,year,age,age_width,value\nlife_table,A,2020,0,5,4.9\n",
            {"kind=life_table": 4.9},
        ),
        ("area,year,sex,age,person_years\nA,2020,male,0,3\nA,2020,total,0,4\n", {"": 3}),
        ("area,year,age,deaths,person_years\nA,2020,0+,2,90\n", {"kind=deaths": 2, "": 2}),
    ],
)
def test_weeks_orders_and_moves(read, text, sums):
    reading = read(text)
    assert {where: total(reading, where) for where in sums} == sums


@pytest.mark.parametrize(
    "text",
    [
        "<html><body><h1>Deaths</h1><table><tr><th rowspan=2>Age<th colspan=2>2020</tr>"
        "<tr><th>Men<th>Women</tr><tr><td>0<td>1<td>2</tr><tr><td>1+<td>3<td>4</tr></table>",
        '<?xml version="1.0"?><Workbook><Worksheet ss:Name="Deaths"><Table><Row>'
        '<Cell ss:Index="2" ss:MergeAcross="1"><Data>2020</Data></Cell></Row>'
        + "".join(
            f"<Row>{''.join(f'<Cell><Data>{x}</Data></Cell>' for x in row)}</Row>"
            for row in [("Age", "Men", "Women"), (0, 1, 2), ("1+", 3, 4)]
        )
        + "</Table></Worksheet></Workbook>",
        '[{"year": 2020, "sex": "F", "age": "0+", "deaths": 6}]',
    ],
    ids=["html", "spreadsheet xml", "json records"],
)
def test_tables_in_markup(read, text):
    assert total(read(text, "a.xls", area="X"), "kind=deaths year=2020 sex=female") == 6

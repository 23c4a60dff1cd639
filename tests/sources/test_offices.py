"""Small look-alikes of the tables that offices publish. The figures are made up."""

import io
import json

import pytest

from tests.sources.writing import notes, pcaxis, rows, workbook
from warehouse.sources.errors import InputError
from warehouse.sources.printing import write_tidy

F, M = "female", "male"
HEAD = "area,year,sex,age,population\n"


def eurostat(dimensions, **cells):
    lines = [f"{key.replace('__', ',')},BG\t{value} \n" for key, value in cells.items()]
    return f"{dimensions},geo\\TIME_PERIOD\t2020 \n{''.join(lines)}"


def by_age(*labels):
    return HEAD + "".join(f"X,2020,female,{label},1\n" for label in labels)


def sheet(*lines):
    return workbook(Table=lines)


@pytest.mark.parametrize(
    "text",
    [
        "area,year,divorces\nX,2020,5\n",
        "area,year,duration,divorces\nX,2020,25+,5\n",
        "area,year,marriage_year,divorces\nX,2020,2019,5\nX,2020,unknown,1\n",
        "area,year,births,deaths,marriages,divorces\nX,2020,4,3,2,1\n",
        "area,year,marriage_order,marriages\nX,2020,first,5\n",
        "area,year,month,births\nX,2020,unknown,5\n",
        "area,year,age,births\nX,2020,unknown,5\n",
        "area,year,sex,age,deaths\nX,2020,male,unknown,5\n",
        "area,year,duration,divorces\nX,2020,unknown,5\n",
        "area,year,age,immigration\nX,2020,unknown,5\n",
        "area,date,sex,age,source,population\nX,2021-09-07,male,0+,census,5\n",
    ],
)
def test_what_is_printed_of_the_smallest_files_loads_again(read, text):
    reading, printed = read(text), io.BytesIO()
    write_tidy([reading], printed)
    assert read(printed.getvalue()).rows.to_pylist() == reading.rows.to_pylist()


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ("0 1 5 10 15 20 25 30", [(0, 1), (1, 4), *((a, 5) for a in range(5, 30, 5)), (30, None)]),
        ("15 20 25 30 35 40 45", [(age, 5) for age in range(15, 50, 5)]),
        ("20 25 30", [(20, 1), (25, 1), (30, 1)]),
        ("0- 5- 10-", [(0, 5), (5, 5), (10, None)]),
        ("-14 15 16-", [(0, 15), (15, 1), (16, None)]),
        ("0-4 43960 41913", [(0, 5), (5, 5), (10, 5)]),  # 9 May 2020 and 1 October 2014
    ],
)
def test_groups_of_ages(read, labels, expected):
    assert rows(read(by_age(*labels.split())), "age", "age_width") == expected


@pytest.mark.parametrize(
    ("code", "text", "columns", "expected"),
    [
        (
            "demo_nsinagec",
            eurostat("unit,sex,age", NR__F__Y20=3),
            "kind sex age marriage_order value",
            [("marriages", F, 20, "first", 3)],
        ),
        (
            "demo_ndivdur",
            eurostat("unit,duration", NR__Y_LT1=1, NR__Y_GE1=2, NR__TOTAL=3),
            "kind duration duration_width value",
            [("divorces", 0, 1, 1), ("divorces", 1, None, 2)],
        ),
        (
            "demo_nind",
            eurostat("freq,indic_de", A__GNUPRT=2.5, A__MARRIAGE=90),
            "kind value",
            [("marriages", 90)],
        ),
        (
            "demo_mager",
            eurostat("sex,age", F__Y_LT1=1, F__Y1=2, F__Y_OPEN=3),
            "age age_width cohort value",
            [(0, 1, 2020, 1), (0, 2, 2019, 2), (1, None, 2018, 3)],
        ),
        (
            "demo_fordagec",
            eurostat("age,ord_brth", Y20__1=1, Y20__GE2=2, Y20__TOTAL=3),
            "kind age value",
            [("births_by_age", 20, 3)],
        ),
        (
            "demo_fmonth",
            eurostat("unit,month", NR__M01=1, NR__M02=2, NR__TOTAL=3),
            "kind month value",
            [("births_by_month", 1, 1), ("births_by_month", 2, 2)],
        ),
    ],
)
def test_eurostat_tables(read, code, text, columns, expected):
    assert rows(read(text, f"estat_{code}.tsv"), *columns.split()) == expected


@pytest.mark.parametrize("code", ["proj_23np", "demo_minf"])
def test_projections_and_infant_deaths_are_refused_whatever_the_kind(read, code):
    with pytest.raises(InputError, match=code):
        read(eurostat("sex,age", F__TOTAL=5), f"{code}.tsv", kind="deaths")


def population_px(title, measures, data, periods=("2020",)):
    variables = {"Sex": ["Males"], "Age": ["0+"], "Information": measures, "Year": periods}
    return pcaxis(title, variables, data)


# Each gives (year, day if not 1 January, sex, age, value).
POPULATIONS = {
    "the day in the only measure": (
        population_px("Population by age", ["Population 31 Dec"], "5"),
        [(2021, None, M, 0, 5)],
    ),
    "the start of the year beside the mean": (
        population_px(
            "Population", ["Mean annual population", "Population at the beginning of year"], "4 5"
        ),
        [(2020, None, M, 0, 5)],
    ),
    "quarters": (
        population_px(
            "Population at the first day of the quarter", ["Number"], "4 5", ["2020Q1", "2020Q3"]
        ),
        [(2020, None, M, 0, 4), (2020, "2020-07-01", M, 0, 5)],
    ),
    "a month in brackets": (
        population_px("Population Estimates (Persons in April)", ["Number"], "5"),
        [(2020, "2020-04-15", M, 0, 5)],
    ),
    "a unit and a day for each measure": (
        population_px("Population", ["Share", "Population"], "100 5").replace(
            "DATA",
            'UNITS("Share")="%";UNITS("Population")="Thousand";REFPERIOD("Share")="1 July";'
            'REFPERIOD("Population")="31 December";DATA',
        ),
        [(2021, None, M, 0, 5000)],
    ),
    "the same in JSON-stat": (
        json.dumps(
            {
                "label": "Population of men",
                "id": ["ContentsCode", "Tid"],
                "size": [2, 1],
                "dimension": {
                    "ContentsCode": {
                        "category": {
                            "label": {"a": "Population", "b": "Population growth"},
                            "unit": {"a": {"base": "thousands"}, "b": {"base": "number"}},
                        },
                        "extension": {"refperiod": {"a": "31 December each year", "b": "year"}},
                    },
                    "Tid": {"category": {"index": ["2020"]}},
                },
                "value": [5, -1],
            }
        ),
        [(2021, None, M, 0, 5000)],
    ),
    "the sexes beside their total": (
        "year,age,population,male,female\n2020,0,3,1,2\n",
        [(2020, None, F, 0, 2), (2020, None, M, 0, 1)],
    ),
    "sexes centred over their blocks": (
        sheet(
            ["Population"],
            ["Age", "2020 1)"],
            *([None, "Males"], [0, 1], ["1+", 2]),
            *([None, "Females"], [0, 3], ["1+", 4]),
        ),
        [(2020, None, *row) for row in [(F, 0, 3), (F, 1, 4), (M, 0, 1), (M, 1, 2)]],
    ),
    "a second table headed by its sex alone": (
        sheet(
            *(["Population in thousands, males"], ["Age", 2020], ["0+", 1], []),
            *(["Females"], ["Age", 2020], ["0+", 2]),
        ),
        [(2020, None, F, 0, 2000), (2020, None, M, 0, 1000)],
    ),
    "Estonian": (
        pcaxis(
            "Rahvastik", {"Sugu": ["Naised"], "Vanus": ["5 ja vanemad"], "Aasta": ["2020"]}, "5"
        ),
        [(2020, None, F, 5, 5)],
    ),
    "joined headings": (
        'Age,"2019 Males Population 31 Dec","2019 Females Population 31 Dec"\n0+,4,5\n',
        [(2020, None, F, 0, 5), (2020, None, M, 0, 4)],
    ),
    "SDMX with code and label in one cell": (
        "DATAFLOW,unit,sex,age,geo,TIME_PERIOD,OBS_VALUE\n"
        "ESTAT:DEMO_PJAN(1.0),NR:Number,F:Females,Y_LT1:Less than 1 year,SE:Sweden,2020,5\n",
        [(2020, None, F, 0, 5)],
    ),
    "a second year and a second unit": (
        "Year,Source Year,Sex,Age group,UOM,SCALAR_FACTOR,Population\n"
        "2020,2022,Males,All ages,Persons,thousands,5\n"
        "2020,2022,Males,Median age,Persons,thousands,41\n",
        [(2020, None, M, 0, 5000)],
    ),
    "a row of units": (
        "year,sex,age,population\n,,years,thousands\n2020,male,0+,1.5\n",
        [(2020, None, M, 0, 1500)],
    ),
    "a row of dashes": ("year,sex,age,population\n,,,-\n2020,m,0+,5\n", [(2020, None, M, 0, 5)]),
    "two open groups": (
        "year,sex,age,population\n2020,m,65 -,5\n2020,m,80 -,2\n",
        [(2020, None, M, 65, 3), (2020, None, M, 80, 2)],
    ),
    "a unit written as a number": (
        sheet(
            ["Bevölkerung am 31.12.2019"],
            ["Alter", "männlich", "weiblich"],
            [None, "1 000"],
            ["0 und mehr", 1.5, 2],
        ),
        [(2020, None, F, 0, 2000), (2020, None, M, 0, 1500)],
    ),
    "a unit in a footnote": (
        sheet(["Population of men"], ["Age", 2020], ["0+", 1.5], ["Note: figures in thousands."]),
        [(2020, None, M, 0, 1500)],
    ),
    "rounding in a footnote": (
        sheet(["Population of men"], ["Age", 2020], ["0+", 5000], ["Rounded to a thousand."]),
        [(2020, None, M, 0, 5000)],
    ),
    "a serial date": ("date,sex,age,population\n44196,male,0+,5\n", [(2021, None, M, 0, 5)]),
    "remarks and a mark in brackets": (
        sheet(["Population of men"], ["Age", 2020], [0, 5, "see note 3"], ["1+", "[x]"]),
        [(2020, None, M, 0, 5), (2020, None, M, 1, None)],
    ),
    "shares beside numbers": (
        sheet(["Population of men, 2020"], ["Age", "Number", "%"], [0, 1, 25], ["1+", 3, 75]),
        [(2020, None, M, 0, 1), (2020, None, M, 1, 3)],
    ),
    "a year of birth beside the age": (
        "year,year of birth,sex,age,population\n2020,2019,male,0,1\n2020,2018,male,1,3\n"
        "2020,total,male,total,4\n",
        [(2020, None, M, 0, 1), (2020, None, M, 1, 3)],
    ),
    "a sheet for each sex and for both": (
        workbook(
            **{
                f"MYE2 - {sex}": [["Population, mid-2020"], ["Age", "Number"], ["0+", count]]
                for sex, count in (("Persons", 9), ("Males", 4), ("Females", 5))
            }
        ),
        [(2020, "2020-07-01", F, 0, 5), (2020, "2020-07-01", M, 0, 4)],
    ),
}


@pytest.mark.parametrize("name", POPULATIONS)
def test_populations(read, name):
    content, expected = POPULATIONS[name]
    found = rows(read(content, area="SE"), "year", "date", "sex", "age", "value")
    assert [(year, day and str(day), *rest) for year, day, *rest in found] == expected


def test_a_day_in_a_footnote_is_pointed_out(read):
    content = sheet(["Population"], ["Age", 2020], ["0+", 5], ["Until 1990 on 31 December."])
    assert "a footnote says" in notes(read(content, area="SE"))


def test_areas_by_code_name_and_level(read):
    content = sheet(
        ["Deaths, 2020"],
        ["Code", "Name", "Geography", "Males", "Females"],
        ["K02000001", "UNITED KINGDOM", "Country", 30, 40],
        ["E06000047", "County Durham", "Unitary Authority", 3, 4],
    )
    assert rows(read(content, area="UK"), "area", "name", "parent", "value")[::2] == [
        ("E06000047", "County Durham", "UK", 4),
        ("UK", None, None, 40),
    ]


def test_sparse_pcaxis_leaves_out_rows_of_zeros(read):
    variables = {"sex": ["men", "women"], "age": ["0", "1+"], "year": ["2020"]}
    keys = 'CODES("sex")="1","2";KEYS("sex")=CODES;KEYS("age")=VALUES;'
    reading = read(pcaxis("Deaths", variables, '"1","0",4\n"2","1+",".."', keys), area="SE")
    assert rows(reading, "sex", "value") == [(F, 0), (F, None), (M, 4), (M, 0)]
    with pytest.raises(InputError, match="row 2"):
        read(pcaxis("Deaths", variables, '"1","0",4\n"2","7",5', keys), area="SE")


def test_events_by_date_are_months_or_refused(read):
    text = "area,date,births\nX,2020-01-01,5\nX,2020-02-01,5\n"
    assert rows(read(text), "month", "value") == [(1, 5), (2, 5)]
    with pytest.raises(InputError, match="part of a year"):
        read(text.replace("02-01", "01-02"))
    with pytest.raises(InputError, match="part of a year"):
        read(text.replace("02-01", "04-01"))
    assert rows(read(text.replace("X,2020-02", "Y,2020-02")), "kind") == [("births",)] * 2


@pytest.mark.parametrize(("total", "severity"), [(99_999, "info"), (90_000, "warning")])
def test_a_slight_gap_is_no_warning(read, total, severity):
    text = f"area,year,sex,births\nX,2020,f,50000\nX,2020,m,50000\nX,2020,total,{total}\n"
    assert [note.severity for note in read(text).notes] == [severity]


def test_a_year_that_has_only_begun_is_not_summed_from_its_months(read):
    months = [f"2020M{month:02}" for month in range(1, 13)] + ["2021M01"]
    reading = read("area,time,deaths\n" + "".join(f"X,{month},5\n" for month in months))
    assert rows(reading, "kind", "year", "value")[:2] == [
        ("deaths", 2020, 60),
        ("deaths_by_month", 2020, 5),
    ]
    assert "twelve months" in notes(reading)


def test_the_ages_of_brides_crossed_with_those_of_grooms(read):
    ages = ["total", "under 30", "30+"]
    variables = {"age of bride": ages, "age of groom": ages, "year": ["2020"]}
    reading = read(pcaxis("Marriages", variables, "10 4 6  3 1 2  7 3 4"), area="X")
    assert rows(reading, "sex", "age", "value") == [(F, 0, 3), (F, 30, 7), (M, 0, 4), (M, 30, 6)]


def test_first_marriages_beside_all(read):
    reading = read("area,year,marriages,first marriages\nX,2020,7,5\n")
    assert rows(reading, "marriage_order", "value") == [("first", 5), ("later", 2)]


def test_net_migration_beside_its_parts_is_left_out(read):
    variables = {"type": ["Immigration", "Emigration", "Net migration"], "year": ["2020"]}
    reading = read(pcaxis("Migration", variables, "5 7 -2"), area="X")
    assert rows(reading, "kind", "value") == [("immigration", 5), ("emigration", 7)]


def test_titles_that_name_other_people(read):
    variables = {"age": ["20", "21"], "year": ["2020"]}
    with pytest.raises(InputError, match="fathers"):
        read(pcaxis("Live births by age of father", variables, "1 2"), area="X")
    assert "only a part" in notes(read(pcaxis("Foreign population", variables, "1 2"), area="X"))

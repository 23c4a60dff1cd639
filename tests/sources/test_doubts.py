"""Made-up tables that could be misread quietly: each gives its right figures, or is refused."""

import pytest

from tests.sources.writing import notes, rows, warnings, workbook
from warehouse.sources.errors import InputError

F, M = "female", "male"
MONTHS = "January February March April May June July August September October November December"
TOWNS = [f"Ald{letter}ton" for letter in "abcdefghijklmnop"]


def lines(*texts):
    return "\n".join(texts) + "\n"


def test_sexes_that_miss_most_totals_by_far_are_refused_until_accepted(read):
    text = lines("Deaths", "Year,Total,Men,Women", "2019,9000,3000,3100", "2020,9100,3200,3300")
    with pytest.raises(InputError, match=r"(?s)holds more than its parts, by far.*accept_doubts"):
        read(text, area="X")
    reading = read(text, area="X", accept_doubts=True)
    assert (2019, "unknown", 2900) in rows(reading, "year", "sex", "value")
    assert "A doubt was accepted" in notes(reading)


def test_one_year_that_misses_its_total_is_only_a_warning(read):
    years = ("2018,6000,2900,3100", "2019,9000,3000,3100", "2020,6500,3200,3300")
    assert "2019: 2,900" in notes(read(lines("Deaths", "Year,Total,Men,Women", *years), area="X"))


def test_ages_that_would_be_lost_are_a_refusal(read):
    ages = [f",{age},{n},{n}" for n, age in enumerate(("0-14", "15-44", "45-64", "65-99"), 1)]
    text = lines("Deaths", ",,2019,2020", "Total deaths,,10,10", "Five-year average,,9,9", *ages)
    with pytest.raises(InputError, match="by age, but most of those were not understood"):
        read(text, area="X")


def test_a_label_smaller_than_another_is_no_total(read):
    text = lines("Deaths", "Year,Group,Value", "2020,Total,30", "2020,Aa,500", "2020,Bb,40")
    with pytest.raises(InputError, match="has no total"):
        read(text, area="X")


def test_a_title_of_adults_only_is_a_warning(read):
    text = lines("Population 15 years and over on 1 January", "Year,Men,Women", "2020,5,6")
    assert "read as of all ages" in notes(read(text, area="X"))


def test_cells_rounded_one_by_one_leave_nobody_of_unknown_sex(read):
    ages = [f"{age},{201 - age % 2 * 2},100,100" for age in range(8)]
    reading = read(lines("Population on 1 January 2020", "Age,Total,Men,Women", *ages), area="X")
    assert sorted(set(rows(reading, "sex", "value"))) == [(F, 100), (M, 100)]


def test_the_day_of_a_download_is_not_the_day_of_the_count(read):
    text = lines(
        "Printout 07/17/2025", "Population", "Sex,Value", "Men,5", "Women,6", "Census 2022"
    )
    assert set(rows(read(text, area="X"), "year", "date")) == {(2022, None)}


def test_half_years_and_coded_months_are_no_ages(read):
    halves = read(lines("Region,2015H1,2015H2", "North,5,6"), kind="population")
    assert [(str(day), age) for day, age in rows(halves, "date", "age_width")] == [
        ("None", None),
        ("2015-07-01", None),
    ]
    months = lines("Year," + ",".join(f"M{n:02}" for n in range(1, 13)), "2020" + ",30" * 12)
    found = rows(read(months, area="X", kind="deaths"), "kind", "age_width", "value")
    assert found[:2] == [("deaths", None, 360), ("deaths_by_month", None, 30)]


@pytest.mark.parametrize(
    ("period", "day"),
    [("2020Q2", "2020-06-30"), ("2020M02", "2020-02-29"), ("2020M04", "2020-04-30")],
)
def test_an_office_that_counts_at_the_end_does_so_in_each_period(read, period, day):
    reading = read(f"Time,Population\n{period},5\n", area="X", reference_day="12-31")
    assert str(rows(reading, "date")[0][0]) == day


def test_a_last_age_after_groups_is_open(read):
    reading = read(lines("Year,Age,Deaths", "2020,0-79,9", "2020,80-84,5", "2020,85,7"), area="X")
    assert rows(reading, "age", "age_width")[-1] == (85, None)


def test_other_countries_under_a_total_are_origins_and_no_areas(read):
    origins = ("Country,2020", "France,1", "Spain,2", "Italy,3", "Poland,4")
    reading = read(lines(*origins, "Total,10"), area="CA", kind="immigration")
    assert rows(reading, "area", "value") == [("CA", 10)]
    with pytest.raises(InputError, match="lists countries, but not CA"):
        read(lines(*origins), area="CA", kind="immigration")


@pytest.mark.parametrize(
    ("country", "name"), [("RU", "Российская Федерация"), ("SI", "Republika Slovenija")]
)
def test_a_country_by_its_official_name(read, country, name):
    reading = read(lines("Region,2020", f"{name},9", "Aa,4", "Bb,5"), area=country, kind="births")
    assert (country, 9) in rows(reading, "area", "value")


def test_many_proper_names_are_places(read):
    text = lines(",2019,2020", *(f"{town},{n + 70},{n + 90}" for n, town in enumerate(TOWNS)))
    reading = read(text, area="X", kind="births")
    assert (TOWNS[1], 2020, 91) in rows(reading, "area", "year", "value")
    assert "read as the names of places" in warnings(reading)


def test_headings_on_two_lines_and_across_an_empty_one(read):
    text = lines(
        "Live births by age of mother",
        "",
        "Year,Age of mother,,,,",
        "",
        ",Under,20 to 24,25 to 29,30 to 39,40 and",
        ",20,,,,over",
        "2019,11,32,53,44,15",
        "2020,12,31,55,46,17",
    )
    found = rows(read(text, area="X"), "year", "age", "age_width", "value")
    assert (found[0], found[-1]) == ((2019, 0, 20, 11), (2020, 40, None, 17))


def test_a_year_centred_beside_its_rows(read):
    years = (",Total,30", "2019,Men,10", ",Women,20", ",Total,70", "2020,Men,30", ",Women,40")
    reading = read(lines("Year,Sex,Deaths", *years), area="X")
    assert rows(reading, "year", "value") == [(2019, 20), (2019, 10), (2020, 40), (2020, 30)]


def test_a_sex_in_the_corner_of_each_table(read):
    def table(corner, young, old):
        return [[corner, "0-49", "50+"], ["North", young, old], ["South", 7, 9], []]

    sheet = [["Deaths by region, 2020"], [], *table("Males", 3, 5), *table("Females", 2, 8)]
    found = rows(read(workbook(Table=sheet), "table.xlsx", area="X"), "area", "sex", "value")
    assert found[:4] == [("North", F, 2), ("North", F, 8), ("North", M, 3), ("North", M, 5)]


def test_year_and_month_of_death_are_labels(read):
    text = lines("year_death,month_death,deaths", *(f"2020,{n},{n + 30}" for n in range(1, 13)))
    assert rows(read(text, area="X"), "kind", "value")[0] == ("deaths", 12 * 30 + 78)


def test_runs_of_months_beside_the_months_are_left_out(read):
    months = [f"{n + 60} {name},40" for n, name in enumerate(MONTHS.split())]
    text = lines("Period,2020", *months, "122 January-March,120", "118 January-December,480")
    assert rows(read(text, area="X", kind="marriages"), "year", "value") == [(2020, 480)]


def test_blocks_under_numbered_areas_and_their_summary(read):
    def block(name, men, women):
        return [[name], [], ["Age", "Men", "Women"], ["0-49", men, women], ["50+", 0, 0], []]

    blocks = [*block("AREA # 01 North", 3, 4), *block("AREA # 02 South", 5, 6)]
    blocks += block("AREA # 03 West", 7, 9)
    sheet = [["Deaths, 2020"], [], *blocks, *block("SUMMARY", 15, 19)]
    found = rows(read(workbook(Output=sheet), "table.xlsx", area="X"), "area", "name", "value")
    assert {("01", "North", 3), ("02", "South", 6), ("X", None, 19)} <= set(found)


def test_a_projection_is_read_only_where_a_population_is_asked_for(read):
    text = lines("Population projections", "Year,Men,Women", "2020,5,6")
    with pytest.raises(InputError, match="no kind of input"):
        read(text, area="X")
    reading = read(text, area="X", kind="population")
    assert rows(reading, "value") == [(6,), (5,)]
    assert "is a projection" in warnings(reading)


def test_an_offices_rates_far_above_one_are_per_thousand(read):
    reading = read(lines("Fertility rates", "Age,2020", "20-24,40.5", "25-29,100"), area="X")
    assert rows(reading, "value") == [(0.0405,), (0.1,)]
    assert "per 1,000 women" in warnings(reading)


def test_a_column_of_running_numbers_is_no_age(read):
    text = lines("idhod,Year,Sex,Deaths", "807001,2020,Men,5", "807002,2020,Women,6")
    reading = read(text + "807003,2020,Total,11\n", area="X")
    assert rows(reading, "sex", "age_width", "value") == [(F, None, 6), (M, None, 5)]


def test_ages_that_repeat_their_heading(read):
    ages = ("all ages", 12), ("under 1 year", 3), ("1 to 4 years", 2), ("5 years and over", 7)
    text = lines("Year,Age at death,Value", *(f'2020,"Age at death, {a}",{n}' for a, n in ages))
    assert rows(read(text, area="X", kind="deaths"), "age", "value") == [(0, 3), (1, 2), (5, 7)]


def test_the_country_outranks_its_continent_and_a_name_stands_in_for_a_code(read):
    head = "Region Code,Region Name,Country Code,Country Name,Year,Deaths"
    assert rows(read(lines(head, "EU,Europe,NOR,Norway,2020,5")), "area") == [("NO",)]
    places = ("Peru,PER,2020,3", "Chile,CHL,2020,2", "Africa,,2020,90", "Asia,,2020,99")
    reading = read(lines("Entity,Code,Year,Deaths", *places))
    assert rows(reading, "area", "value") == [("Africa", 90), ("Asia", 99), ("CL", 2), ("PE", 3)]


def test_codes_under_a_strange_heading_tell_namesakes_apart(read):
    towns = [f"{5001 + n},{town},2020,{n + 70}" for n, town in enumerate([*TOWNS, TOWNS[0]])]
    found = rows(read(lines("dp_mp,Town,Year,Births", *towns), area="X"), "area", "name", "value")
    assert (found[0], found[-1]) == (("5001", TOWNS[0], 70), ("5017", TOWNS[0], 86))


def test_a_heading_gives_the_day_where_the_title_names_two(read):
    title = '"Population: April 1, 2010 to July 1, 2011"'
    text = lines(title, ",Population (as of July 1),", "Region,2010,2011", "North,50,60")
    assert [str(day) for (day,) in rows(read(text), "date")] == ["2010-07-01", "2011-07-01"]
    assert "does not say on which day" in warnings(read(lines(title, "Region,2010", "North,50")))


def test_a_group_ends_where_the_open_one_begins(read):
    reading = read(lines("Year,Age,Deaths", "2020,0-65,9", "2020,65+,5"), area="X")
    assert rows(reading, "age", "age_width") == [(0, 65), (65, None)]


def test_thousands_in_a_heading_are_no_age(read):
    reading = read(lines("Year,Sex,Population ('000),Share (%)", "2020,Male,45,6.5"), area="X")
    assert rows(reading, "age_width", "value") == [(None, 45_000)]


def test_brides_across_and_grooms_down(read):
    head = ("Marriages in 2020", "Age of groom,Age of bride,,", ",Under 25,25+,Total")
    text = lines(*head, "Under 25,50,25,75", "25+,125,800,925", "Total,175,825,1000")
    assert rows(read(text, area="X"), "sex", "value") == [(F, 175), (F, 825), (M, 75), (M, 925)]


def test_births_by_sex_beside_births_by_age_keep_the_ages(read):
    head = ("Live births", "Year,Total,Sex,,Age of mother,", ",,male,female,under 30,30 and over")
    reading = read(lines(*head, "2019,1000,510,490,450,550"), area="X")
    assert rows(reading, "sex", "age", "value") == [("total", 0, 450), ("total", 30, 550)]


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("Ludność, stan w dniu 31 XII", (2021, "None", 5)),
        ("Ludność, stan w dniu 30 VI", (2020, "2020-06-30", 5)),
        ("Väestö vuoden lopussa (1 000 henkeä)", (2021, "None", 5000)),
        ("Population (000)", (2020, "None", 5000)),
    ],
)
def test_days_and_units_in_titles(read, title, expected):
    reading = read(lines(f'"{title}"', "Region,2020", "North,5"), kind="population")
    ((year, day, value),) = rows(reading, "year", "date", "value")
    assert (year, str(day), value) == expected


def test_small_figures_with_decimals_may_be_rates(read):
    with pytest.raises(InputError, match="are not whole"):
        read(lines("Province,2019,2020", "Aa,8.59,9.81", "Bb,10.27,7.33"), kind="deaths")


@pytest.mark.parametrize("heading", ["sex", ""])
def test_an_unknown_word_beside_men_is_asked_about(read, heading):
    text = lines(f"year,{heading},deaths", "2020,male,50", "2020,zyxa,40")
    with pytest.raises(InputError, match="'zyxa' is not a known sex"):
        read(text, area="X")

import pytest

from tests.sources.writing import rows
from warehouse.sources.combining import combine
from warehouse.sources.errors import InputError


@pytest.fixture
def together(read):
    def together(*files):
        texts = ["".join(f"BG,2020,{row}\n" for row in file.split()) for file in files]
        head = "area,year,sex,age,cohort,deaths\n"
        readings = [read(head + text, f"{number}.csv") for number, text in enumerate(texts)]
        return [rows(reading, "sex", "value") for reading in combine(readings)]

    return together


def test_the_finer_of_two_files_that_agree_is_kept(together):
    kept = together("f,0,,3.01", "f,0,2020,2.25 f,0,2019,0.75")
    assert kept == [[], [("female", 2.25), ("female", 0.75)]]


def test_a_file_per_sex_is_kept_and_their_total_dropped(together):
    assert together("t,0+,,7", "f,0+,,3", "m,0+,,4") == [[], [("female", 3)], [("male", 4)]]


def test_a_total_beside_one_sex_gives_the_other(together):
    assert together("t,0+,,7", "f,0+,,3") == [[("male", 4)], [("female", 3)]]


def test_files_that_disagree_are_both_named(together):
    with pytest.raises(InputError, match=r"1\.csv.*0\.csv"):
        together("f,0,,3 f,1+,,4", "f,0+,,8")


def test_first_marriages_are_a_part_of_all_marriages(read):
    total = read("area,year,marriages\nX,2020,900\n", "all.csv")
    head = "area,year,sex,age,marriage_order,marriages\n"
    first = read(
        head + "X,2020,female,20-24,first,300\nX,2020,female,25-29,first,400\n", "first.csv"
    )
    rest, kept = combine([total, first])
    assert rows(rest, "sex", "age", "marriage_order", "value") == [("female", None, "unknown", 200)]
    assert kept.rows == first.rows
    with pytest.raises(InputError, match="a part there is more than the whole"):
        combine([read("area,year,marriages\nX,2020,600\n", "all.csv"), first])


def test_the_never_married_are_a_part_of_the_population(read):
    whole = "area,year,sex,age,population\nX,2020,f,0-19,50\nX,2020,f,20+,80\nX,2020,m,0+,90\n"
    single = "area,year,sex,age,marital_status,population\nX,2020,f,20+,never_married,30\n"
    rest, _ = combine([read(whole, "all.csv"), read(single, "single.csv")])
    assert set(rows(rest, "sex", "age", "marital_status", "value")) == {
        ("female", 0, "unknown", 50),
        ("female", 20, "unknown", 50),
        ("male", 0, None, 90),
    }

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

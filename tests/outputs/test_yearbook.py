"""The yearbook's workbook, and the hiding of small counts."""

from itertools import product

import numpy as np
import openpyxl
import pytest
from scipy.optimize import linprog

from tests.made_up import AWKWARD_NAMES
from tests.support import lexis
from warehouse.outputs.yearbook import write_yearbook
from warehouse.outputs.yearbook.counts import area_dimension
from warehouse.outputs.yearbook.suppression import Dimension, hide
from warehouse.sources.errors import InputError


def sheet(book, name):
    [found] = [each for each in book if each.title.endswith(f" {name}")]
    return found


def rows_of(book, name):
    return {row[0]: row[1:] for row in sheet(book, name).iter_rows(min_row=6, values_only=True)}


def written(warehouse, folder, year, *areas, least=None):
    write_yearbook(warehouse.db, folder / "book.xlsx", year, areas, least)
    return openpyxl.load_workbook(folder / "book.xlsx")


def test_the_tables_are_listed_titled_and_rounded(demo, tmp_path):
    year = demo.value("select max(year) from life_tables where area = 'DK'")
    lexis("yearbook", "--year", year, "--area", "DK", "--db", demo.db, cwd=tmp_path)
    book = openpyxl.load_workbook(tmp_path / f"lexis-yearbook-{year}.xlsx")
    links = [cell for cell in book["Contents"]["B"] if cell.hyperlink]
    assert [link.hyperlink.location for link in links] == [
        f"'{name}'!A1" for name in book.sheetnames[1:]
    ]
    for number, (link, table) in enumerate(zip(links, book.worksheets[1:], strict=True), 1):
        assert table["A1"].value == f"Table {number}. {link.value}"
    total, women, men = demo.row(
        "select life_expectancy_total, life_expectancy_female, life_expectancy_male "
        "from yearly_indicators where (area, year) = ('DK', ?)",
        year,
    )
    assert rows_of(book, "Life expectancy")[str(year)][:3] == tuple(
        round(e, 1) for e in (total, women, men)
    )
    contents = " ".join(str(cell.value) for cell in book["Contents"]["A"])
    assert "Live births by order. The figures need births by order" in contents


def test_names_stay_text(awkward, tmp_path):
    book = written(awkward, tmp_path, 2000)
    cells = [cell for table in book for row in table.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f"]
    assert set(AWKWARD_NAMES) <= {cell.value for cell in sheet(book, "Deaths by age")["A"]}
    assert rows_of(book, "Population change")["2000"][1] == ":"


def test_figures_from_provisional_counts_are_marked_and_stay_numbers(demo, tmp_path):
    flagged = "update raw.figures set flag = 'ep' where (kind, year, age) = ('deaths', 2010, 50)"
    book = written(demo.changed(tmp_path, flagged), tmp_path, 2010, "DK")

    def marked(name):
        cells = [cell for row in sheet(book, name).iter_rows() for cell in row]
        return {cell.coordinate for cell in cells if cell.number_format.endswith('" p"')}

    # In the last of five years: deaths, net migration, and the three rates that are made from them.
    assert marked("Population change") == {"D10", "E10", "G10", "H10", "I10"}
    assert marked("Life expectancy") == {f"{column}10" for column in "BCDEFGHI"}
    assert marked("Fertility") == marked("Population by age") == set()
    assert sheet(book, "Population change")["D10"].value == demo.value(
        "select round(deaths) from yearly_indicators where (area, year) = ('DK', 2010)"
    )
    assert "“p” provisional" in rows_of(book, "Life expectancy")


def test_a_footnote_stands_under_the_tables_that_it_bears_on(demo, tmp_path):
    notes = """
        delete from data_notes;
        insert into data_notes (area, year, kind, severity, code, message) values
            ('DK', 2009, 'deaths', 'error', 'incomplete_year', 'There are only 3 deaths.'),
            ('DK', 2010, 'population', 'info', 'survivor_ratio', 'By survivor ratios.'),
            ('DK', 2010, 'births_by_age', 'warning', 'absent_rows', 'It is NULL. Set absent_rows.'),
            ('DK', null, 'deaths', 'info', 'reading', 'Read as Latin-1.')
    """
    book = written(demo.changed(tmp_path, notes), tmp_path, 2010, "DK")

    def footnotes(name):
        return [text[4:] for text in rows_of(book, name) if text and text.startswith("(")]

    error = "2009: Caution, probably an error: the deaths of the area, or of a part, are far fewer "
    error += "than in other years."
    old_ages = "The population at the oldest ages is estimated from deaths."
    assert footnotes("Population change") == [error]
    assert footnotes("Life expectancy") == [error, f"2010: {old_ages}"]
    assert footnotes("Life table") == [old_ages]
    assert footnotes("Births by age") == ["It is not available."]


def test_a_year_without_figures_is_refused(demo, tmp_path):
    with pytest.raises(InputError, match="no figures of 1700"):
        write_yearbook(demo.db, tmp_path / "book.xlsx", 1700)


def test_small_counts_and_their_rates_are_hidden(demo, tmp_path):
    year = demo.value("select max(year) from life_tables where area = 'DK'")
    plain, hidden = (
        rows_of(written(demo, tmp_path, year, "DK", least=least), "Deaths by age")
        for least in (None, 20)
    )
    ages = [age for age, row in plain.items() if isinstance(row[0], int)]
    small = [(age, sex) for age in ages for sex in range(3) if plain[age][sex] < 20]
    assert small
    assert {hidden[age][sex + rate] for age, sex in small for rate in (0, 3)} == {"c"}
    assert hidden["All ages"][:3] == plain["All ages"][:3]
    assert 1 not in [hidden[age][:3].count("c") for age in ages]


def test_a_table_that_would_be_all_hidden_is_only_named(demo, tmp_path):
    book = written(demo, tmp_path, 2010, "DK", least=20)
    contents = [cell.value for cell in book["Contents"]["A"]]
    named = contents[contents.index("Not printed, as every figure is confidential") + 1]
    assert named.startswith("Change in life expectancy")
    assert not [name for name in book.sheetnames if name.endswith("Gains by age")]


@pytest.mark.parametrize("seed", range(6))
def test_no_hidden_count_follows_from_the_printed_ones(seed):
    """By linear programming, in a land that is divided into regions and into town and country."""
    random = np.random.default_rng(seed)
    shape = (3, 2, 2, 4)  # region, urban or rural, sex, age
    persons = random.poisson(random.choice([0.1, 3, 40], shape[:1] + shape[2:])[:, None], shape)
    everything = slice(None)
    areas = {"L": (everything, everything), "north": (slice(2), everything)}
    areas |= {name: (place, everything) for place, name in enumerate("abc")}
    areas |= {"L/urban": (everything, 0), "L/rural": (everything, 1)}
    parents = dict.fromkeys(areas, "L") | {"L": None, "a": "north", "b": "north"}
    sexes = {"total": everything, "f": 0, "m": 1}
    ages = {"total": everything} | {str(age): age for age in range(4)}
    counts = {
        (area, sex, age): persons[*areas[area], sexes[sex], ages[age]].sum()
        for area, sex, age in product(areas, sexes, ages)
    }
    dimensions = [
        Dimension(dict.fromkeys(list(labels)[1:], ("total", ""))) for labels in (sexes, ages)
    ]
    hidden = hide(counts, [area_dimension(parents), *dimensions], 5)
    assert {cell for cell, count in counts.items() if count < 5} <= hidden
    assert 0 < len(hidden) < 0.75 * len(counts)

    divisions = [
        (0, "L", ["north", "c"]),
        (0, "L", ["L/urban", "L/rural"]),
        (0, "north", ["a", "b"]),
    ]
    divisions += [(1, "total", ["f", "m"]), (2, "total", list(ages)[1:])]
    sums = [
        [
            (other == cell) - (other in [(*cell[:axis], part, *cell[axis + 1 :]) for part in parts])
            for other in counts
        ]
        for axis, whole, parts in divisions
        for cell in counts
        if cell[axis] == whole
    ]
    bounds = [(0, 1e6) if cell in hidden else (count, count) for cell, count in counts.items()]
    for cell in hidden:
        goal = np.array([other == cell for other in counts], float)
        least, most = (
            sign * linprog(sign * goal, A_eq=sums, b_eq=np.zeros(len(sums)), bounds=bounds).fun
            for sign in (1, -1)
        )
        assert most - least > 0.99, cell

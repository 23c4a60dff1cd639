"""The report, in headless Chromium."""

import csv
import json

import pytest
from pytest import approx
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

from tests.made_up import AWKWARD_NAMES, geojson
from tests.support import lexis
from warehouse.outputs import report
from warehouse.sources.errors import InputError


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a warehouse's report; afterwards, requires a silent console and no request."""

    def open_report(built, *arguments):
        lexis("report", "--db", built.db, *arguments, cwd=tmp_path)
        browser.get_log("performance")
        browser.get((tmp_path / "lexis-report.html").as_uri())
        return tmp_path / "lexis-report.html"

    yield open_report
    assert browser.get_log("browser") == []
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    urls = [
        e["params"]["request"]["url"] for e in events if e["method"] == "Network.requestWillBeSent"
    ]
    assert {url.split(":")[0] for url in urls} <= {"file", "data", "blob"}


def ids(browser, selector):
    script = "return [...document.querySelectorAll(arguments[0])].map((node) => node.id)"
    return set(browser.execute_script(script, selector))


def downloaded(browser, figure):
    """The rows of a chart's CSV download."""
    browser.execute_script(
        "const make = URL.createObjectURL; window.csv = null;"
        "URL.createObjectURL = (blob) => "
        "{ blob.text().then((text) => { window.csv = text; }); return make(blob); };"
    )
    browser.find_element(By.CSS_SELECTOR, f"#{figure} summary").click()
    text = WebDriverWait(browser, 20, 0.02).until(
        lambda _: browser.execute_script("return window.csv")
    )
    return list(csv.DictReader(text.splitlines()))


def test_every_chart_is_drawn_or_says_what_it_needs(visit, browser, demo):
    assert visit(demo).stat().st_size < 5e6
    assert browser.find_element(By.ID, "title").text == "Denmark"
    assert len(ids(browser, "figure:has(.chart svg)")) == 20
    assert ids(browser, "figure:has(.missing)") == {"marriage", "divorce", "excess", "birth-order"}
    assert "5,602,628" in browser.find_element(By.ID, "headline-population").text
    browser.execute_script(
        "for (const select of document.querySelectorAll('figure select'))"
        " for (const option of select.options) { option.selected = true; select.onchange(); }"
    )
    Select(browser.find_element(By.CSS_SELECTOR, "header select")).select_by_visible_text(
        "Bulgaria (BG)"
    )
    assert ids(browser, "figure:has(.chart svg)") == {
        "pyramid",
        "parts",
        "working-age",
        "mean-age",
        "ageing-persons",
    }


@pytest.mark.parametrize(
    ("figure", "column", "query"),
    [
        ("pyramid", "population", "from population where {} order by year, sex, age"),
        (
            "surface",
            "death_rate",
            "from mortality_rates where {} and sex = 'total' order by year, age",
        ),
        (
            "life-expectancy",
            "life_expectancy_male",
            "from yearly_indicators where {} and deaths > 0 order by year",
        ),
        (
            "malthusian",
            "malthusian_parameter",
            "from reproduction where {} and malthusian_parameter is not null order by year",
        ),
        (
            "ageing-rates",
            "from_mortality_change",
            "from ageing_factors where {} and (sex, start_year, end_year) = ('total', 2003, 2013)",
        ),
        (
            "forecast-population",
            "p95",
            "from forecast_indicators where {} and indicator = 'population' order by year",
        ),
    ],
)
def test_its_figures_are_the_marts(visit, browser, demo, figure, column, query):
    visit(demo, "--area", "DK")
    shown = [float(row[column]) if row[column] else -1 for row in downloaded(browser, figure)]
    assert shown == approx(
        demo.column(f"select coalesce({column}, -1) " + query.format("area = 'DK'")), rel=1e-6
    )


def test_areas_are_compared_on_one_chart_and_it_fits_a_phone(visit, browser, demo):
    visit(demo)
    Select(browser.find_element(By.CSS_SELECTOR, "#comparison select")).select_by_index(1)
    assert {row["area"] for row in downloaded(browser, "working-age")} == {"DK", "BG"}
    phone = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": True}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    browser.refresh()
    width = browser.execute_script("return document.documentElement.scrollWidth")
    browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert width == 360


def ranking(browser):
    rows = browser.find_elements(By.CSS_SELECTOR, "#ranking tbody tr:not([hidden])")
    return [[cell.text for cell in row.find_elements(By.TAG_NAME, "td")] for row in rows]


def test_regions_are_ranked_mapped_and_reached_by_keyboard(visit, browser, full_demo, tmp_path):
    outlines = geojson(tmp_path / "map.json", [{"code": f"SYN{n}"} for n in range(1, 5)])
    visit(full_demo, "--map", outlines, *(f"--area=SYN{n}" for n in ["", *"1234"]))
    assert ids(browser, "figure:has(.missing)") == {"backtest"}
    assert len(browser.find_elements(By.CSS_SELECTOR, "#map .chart path")) == 4
    whole, *parts = full_demo.rows(
        "select name, life_expectancy_total from yearly_indicators join areas using (area) "
        "where year = 2022 order by parent nulls first, life_expectancy_total desc"
    )
    assert ranking(browser) == [
        [str(rank), name, f"{years:.1f}", f"{years - whole[1]:+.1f}".replace("-", "−")]
        for rank, (name, years) in enumerate(parts, 1)
    ]

    browser.find_element(By.NAME, "Rank by").send_keys(Keys.ARROW_DOWN)
    assert browser.switch_to.active_element.get_attribute("name") == "Rank by"
    assert ranking(browser)[0][1] == "Plains (synthetic)"  # made with the most children
    browser.find_element(By.CSS_SELECTOR, "#ranking input").send_keys("highl")
    assert [row[:2] for row in ranking(browser)] == [["2", "Highlands (synthetic)"]]
    browser.switch_to.active_element.send_keys(Keys.TAB)
    browser.switch_to.active_element.send_keys(Keys.ENTER)
    assert browser.switch_to.active_element.text == "Highlands (synthetic)"
    assert browser.title.startswith("Highlands")


def test_the_ranking_marks_an_area_whose_year_has_an_error(visit, browser, awkward, tmp_path):
    note = "insert into data_notes values ('NA', 2000, 'deaths', 'error', 'Too few.', 'some_code')"
    visit(awkward.changed(tmp_path, note))
    assert [row[1] for row in ranking(browser) if "error" in row[1]] == ["NA\nerror: see its notes"]


def test_names_stay_text(visit, browser, awkward, tmp_path):
    names = [{"<img src=x>": name, "note": "</script><b>"} for name in AWKWARD_NAMES]
    visit(awkward, "--map", geojson(tmp_path / "map.json", names))
    titles = browser.find_elements(By.CSS_SELECTOR, "#map path title")
    shown = {title.get_attribute("textContent").rsplit(": ", 1)[0] for title in titles}
    assert shown == {row[1] for row in ranking(browser)} == set(AWKWARD_NAMES)
    areas = Select(browser.find_element(By.CSS_SELECTOR, "header select"))
    for name in AWKWARD_NAMES:
        areas.select_by_visible_text(name)
        assert browser.find_element(By.ID, "title").text == name
    areas.select_by_visible_text("=1+1")
    assert downloaded(browser, "mean-age")[0]["area"] == "'=1+1"


def test_of_many_areas_the_smallest_are_in_brief(browser, full_demo, tmp_path, monkeypatch):
    monkeypatch.setattr(report, "MOST_IN_FULL", 3)
    monkeypatch.setattr(report, "LARGEST_IN_FULL", 2)
    report.write_report(full_demo.db, tmp_path / "report.html", ["SYN4", "SYN1", "SYN2", "SYN"])
    browser.get((tmp_path / "report.html").as_uri())
    drawn = ids(browser, "figure:has(.chart svg)")
    assert {"pyramid", "parts", "fertility", "forecast-population"} <= drawn
    assert "surface" not in ids(browser, "figure")
    Select(browser.find_element(By.NAME, "Area")).select_by_index(1)
    assert "surface" in ids(browser, "figure:has(.chart svg)")


def test_an_unknown_area_or_the_warehouse_as_target_is_refused(awkward, tmp_path):
    with pytest.raises(InputError, match="no area XX"):
        report.write_report(awkward.db, tmp_path / "report.html", ["XX"])
    with pytest.raises(InputError, match="the warehouse itself"):
        report.write_report(awkward.db, awkward.db, ["NA"])

"""A real Superset imports the bundle, and Chromium draws it with the marts' figures."""

import json
import zipfile
from datetime import UTC, datetime

import pytest
from pytest import approx
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.expected_conditions import element_to_be_clickable, staleness_of
from selenium.webdriver.support.wait import WebDriverWait
from sqlalchemy import make_url

from tests.support import lexis

DRAWN = '[data-test-chart-name]:has(canvas, table td):not(:has(.loading, [role="alert"]))'
AREA_FILTER = '[data-test="filter-bar"] input[role="combobox"]'
COAST = '.ant-select-item-option[title^="Coast"]'
APPLY = '[data-test="filter-bar__apply-button"]'
YEARLY = "select year, {} from yearly_indicators where area = $area"
# Each chart's rows, as the marts have them.
EXPECTED = {
    ("age_band", "Men", "Women"): """
        select if(min(age) = 95, '95+', printf('%02d-%02d', min(age), max(age))),
            -sum(population) filter (sex = 'male'), sum(population) filter (sex = 'female')
        from population where area = $area and year = $year group by least(age // 5, 19)
    """,
    ("date", "Population"): YEARLY.format("population"),
    ("date", "Births", "Deaths", "Net migration"): YEARLY.format("births, deaths, net_migration"),
    ("date", "Total fertility rate"): YEARLY.format("total_fertility_rate"),
    ("date", "Women", "Men"): YEARLY.format("life_expectancy_female, life_expectancy_male"),
    ("date", "5th percentile", "90% interval"): """
        select year, p05, p95 - p05 from forecast_indicators
        where area = $area and indicator = 'population' and model = 'calibrated'
    """,
    ("date", "Median"): """
        select year, p50 from forecast_indicators
        where area = $area and indicator = 'population' and model = 'calibrated'
    """,
    ("cause", "2017-2022"): """
        select
            unnest(['Earlier rates alone', 'Change in fertility', 'Change in mortality',
                'Change in migration']),
            unnest([from_held_rates, from_fertility_change, from_mortality_change,
                from_migration_change])
        from ageing_factors
        where area = $area and start_year = 2017 and end_year = $year and sex = 'total'
    """,
    ("region", "Population", "Total fertility rate"): """
        select if(area = $area, name || ', as a whole', name), population, total_fertility_rate
        from yearly_indicators join areas using (area)
        where $area in (area, parent) and year = $year
    """,
}


@pytest.fixture(scope="session")
def signed_in(browser, superset):
    browser.set_window_size(1500, 1560)
    browser.get(f"{superset.url}/login/")
    WebDriverWait(browser, 120).until(lambda _: browser.find_elements(By.ID, "username"))
    browser.find_element(By.ID, "username").send_keys("admin")
    browser.find_element(By.ID, "password").send_keys(superset.password, Keys.ENTER)
    WebDriverWait(browser, 120).until(lambda _: "login" not in browser.current_url)
    return browser


def import_bundle(superset, bundle, password):
    """Return the new dashboard's address."""
    [database] = [name for name in zipfile.ZipFile(bundle).namelist() if "databases/" in name]
    passwords = {database.removeprefix("lexis/"): password} if password else {}
    superset.api(
        "POST",
        "dashboard/import/",
        files={"formData": (bundle.name, bundle.read_bytes())},
        data={"passwords": json.dumps(passwords)},
    )
    return f"{superset.url}/superset/dashboard/{max(superset.api('GET', 'dashboard/')['ids'])}/"


def received(browser):
    """The tables that the page got for its charts, once all eight are drawn."""
    WebDriverWait(browser, 180).until(
        lambda _: len(browser.find_elements(By.CSS_SELECTOR, DRAWN)) == 8
    )
    tables = []
    for entry in browser.get_log("performance"):
        event = json.loads(entry["message"])["message"]
        is_answer = event["method"] == "Network.responseReceived"
        if is_answer and "slice_id" in event["params"]["response"]["url"]:
            request = {"requestId": event["params"]["requestId"]}
            body = browser.execute_cdp_cmd("Network.getResponseBody", request)["body"]
            tables += [result["data"] for result in json.loads(body)["result"]]
    return tables


def by_key(rows):
    return {(key, n): v for key, *values in rows for n, v in enumerate(values) if v is not None}


def assert_figures(tables, built, area, year):
    for (key, *metrics), sql in EXPECTED.items():
        [table] = [rows for rows in tables if rows and {key, *metrics} <= set(rows[0])]
        for row in table if key == "date" else []:
            row["date"] = datetime.fromtimestamp(row["date"] / 1000, UTC).year
        shown = by_key([row[column] for column in (key, *metrics)] for row in table)
        expected = by_key(built.rows(sql.replace("$area", "$1").replace("$year", str(year)), area))
        assert expected
        assert shown == approx(expected, rel=1e-9), metrics


@pytest.mark.parametrize("source", ["file", "postgres"])
def test_every_chart_is_drawn_with_the_marts_figures(
    source, superset, signed_in, full_demo, request, tmp_path
):
    arguments, password = [], None
    if source == "postgres":
        server = request.getfixturevalue("postgres")
        lexis("publish", server, "--db", full_demo.db)
        arguments, password = ["--postgres", server], make_url(server).password
    lexis("dashboard", "--db", full_demo.db, *arguments, cwd=tmp_path)
    address = import_bundle(superset, tmp_path / "lexis-dashboard.zip", password)
    signed_in.get_log("performance")
    signed_in.get(address)
    try:
        tables = received(signed_in)
    finally:
        signed_in.save_screenshot(tmp_path / "dashboard.png")
    assert_figures(tables, full_demo, "SYN", 2022)

    area_filter = signed_in.find_element(By.CSS_SELECTOR, AREA_FILTER)
    area_filter.send_keys("Coast")
    wait = WebDriverWait(signed_in, 60)
    wait.until(lambda _: signed_in.find_element(By.CSS_SELECTOR, COAST)).click()
    signed_in.get_log("performance")
    drawn = signed_in.find_element(By.CSS_SELECTOR, "[data-test-chart-name] table td")
    wait.until(element_to_be_clickable((By.CSS_SELECTOR, APPLY))).click()
    wait.until(staleness_of(drawn))
    tables = received(signed_in)
    signed_in.save_screenshot(tmp_path / "coast.png")
    assert_figures(tables, full_demo, "SYN2", 2022)

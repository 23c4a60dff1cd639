"""A reader can follow a figure: through the models' graph, by `lexis explain`, and by hand."""

import re
from functools import cache

import numpy as np
import pandas as pd
import pytest
import yaml
from pytest import approx
from scipy.optimize import fsolve
from scipy.special import expit

from tests.made_up import SEXES
from tests.real.published import hmd_table
from tests.support import ROOT, lexis
from warehouse import sample

MODELS = {
    path.stem: path
    for folder in ("models", "python_models")
    for path in (ROOT / folder).rglob("*")
    if path.suffix in (".sql", ".py")
}
REF = r"""\bref\(['"](\w+)['"]\)"""


@cache
def depth(name):
    inputs = set(re.findall(REF, MODELS[name].read_text())) & MODELS.keys()
    return 1 + max(map(depth, inputs), default=0)


def test_a_life_table_is_at_most_sixteen_models_deep():
    assert depth("life_tables") <= 16


def test_no_macro_hides_an_input():
    hiding = [path.name for path in (ROOT / "macros").glob("*") if re.search(REF, path.read_text())]
    assert hiding == []


def test_every_model_is_described_and_its_grain_tested():
    declared = {
        model["name"]: model
        for folder in ("models", "python_models")
        for path in (ROOT / folder).rglob("*.yml")
        for model in yaml.safe_load(path.read_bytes()).get("models", [])
        if "one row" in model["description"].lower()
        and any({"grain", "sound_rows"} & set(test) for test in model.get("data_tests", []))
    }
    assert MODELS.keys() - declared.keys() == set()


def test_explain_leads_from_a_figure_to_its_files(demo):
    before = demo.db.read_bytes()
    said = lexis(
        "explain", "DK", 2012, "life_expectancy_female", "--age", 70, "--db", demo.db
    ).stdout
    steps = re.findall(r"(?m)^\d+\. (\w+)", said)
    assert steps[:4] == ["yearly_indicators", "life_tables", "mortality_rates", "int_death_rates"]
    assert steps[-1] == "int_area_figures"
    deaths = (
        denmark("deaths").query("year == 2012 and sex == 'female' and age == '70'").deaths.item()
    )
    assert re.search(rf"deaths +2012 +female +70 +1 +{deaths}\b", said)
    for part in ("HMD Methods Protocol", "denmark_deaths.csv", "Lexis triangles by regression"):
        assert part in said
    assert "denmark_fertility_rates.csv" not in said
    assert "Warning" not in said
    assert demo.db.read_bytes() == before


def test_explain_follows_a_cohort_through_the_years(demo):
    said = lexis("explain", "DK", 1970, "completed_fertility", "--age", 30, "--db", demo.db).stdout
    rates = said.split(". fertility_rates (")[1].split(". int_")[0]
    assert re.findall(r"(?m)^(\d+) +30 ", rates) == ["2000", "2001"]


@pytest.mark.parametrize(
    ("question", "said"),
    [
        (("XX", 2012, "births"), "no area XX"),
        (("DK", 1700, "births"), "no such row of DK for 1700"),
        (("DK", 2012, "life_expectency"), "Is it life_expectancy?"),
    ],
)
def test_explain_refuses_what_is_not_there(demo, question, said):
    assert said in lexis("explain", *question, "--db", demo.db, status=2).stderr


def denmark(kind):
    return pd.read_csv(sample.FOLDER / f"denmark_{kind}.csv", dtype={"age": str})


def women(kind, year):
    """Ages 0 to 98, and 99 and over."""
    rows = denmark(kind).query("year == @year and sex == 'female'")
    return rows.set_index(rows.age.str.rstrip("+").astype(int))[kind].sort_index().to_numpy(float)


def womens_life_expectancy(rates):
    lived = np.append(0.14903 - 2.05527 * rates[0], np.full(len(rates) - 1, 0.5))
    dying = rates / (1 + (1 - lived) * rates)
    alive = np.append(1, np.cumprod(1 - dying[:-1]))
    return (alive * (1 - (1 - lived) * dying))[:-1].sum() + alive[-1] / rates[-1]


def test_the_manuals_steps_by_hand_give_life_expectancy_and_ageing(demo):
    """docs/audit.md, with nothing but the sample's files. It leaves the repairs out."""
    rates = women("deaths", 2012) / ((women("population", 2012) + women("population", 2013)) / 2)
    expectancy = womens_life_expectancy(rates)

    start, end = (np.add.reduceat(women("population", y), range(0, 95, 5)) for y in (2003, 2013))
    oldest = np.average(np.arange(90, 100) + 0.5, weights=women("population", 2003)[90:])
    midpoints = np.append(np.arange(2.5, 90, 5), oldest)
    ageing = midpoints @ (end / end.sum() - start / start.sum())

    page = (ROOT / "docs/audit.md").read_text()
    assert f"{expectancy:.3f}" in page
    assert f"{ageing:.3f}" in page
    assert demo.value(
        "select life_expectancy_female from yearly_indicators where (area, year) = ('DK', 2012)"
    ) == approx(expectancy, abs=0.03)
    assert demo.value(
        "select ageing from ageing_factors "
        "where (area, sex, start_year, end_year) = ('DK', 'female', 2003, 2013)"
    ) == approx(ageing, abs=0.001)


def test_the_manuals_methods_give_swedens_life_expectancy_to_six_decimals(hmd, real_data):
    """docs/methods.md, on counts that need no repair, with SciPy's optimiser for the curve."""
    people, died = (
        hmd_table(real_data / f"hmd/SWE/{name}.txt") for name in ("Population", "Deaths_lexis")
    )
    died = died[died.year == 2000]
    by_sex = died.groupby(["sex", "age"]).value.sum()
    died = died[(died.sex == "female") & (died.age < 110)]
    lower, upper = (died[died.cohort == 2000 - died.age - n].value.to_numpy() for n in (0, 1))
    start, end = (
        people[(people.year == year) & (people.sex == "female")].value.to_numpy()
        for year in (2000, 2001)
    )
    deaths = by_sex["female"].to_numpy()
    exposure = (start + end) / 2 + np.append(lower - upper, 0) / 6

    def curve(terms):
        return expit(terms[0] + terms[1] * (np.arange(31) + 0.5))

    def score(terms):
        residuals = (deaths[80:] - exposure[80:] * curve(terms)) * (1 - curve(terms))
        return [residuals.sum(), residuals @ np.arange(31)]

    few = [age for age in range(80, 95) if min(by_sex[sex, age] for sex in SEXES) <= 100]
    first = min(few, default=95)
    fitted = curve(fsolve(score, [-3, 0.1]))
    rates = np.append(deaths[:first] / exposure[:first], fitted[first - 80 :])
    assert hmd.value(
        "select life_expectancy_female from yearly_indicators where (area, year) = ('SE', 2000)"
    ) == approx(womens_life_expectancy(rates), abs=1e-6)

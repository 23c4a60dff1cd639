"""The Human Mortality and Fertility Databases' counts against their own published results."""

import pandas as pd
import pytest
from pytest import approx

from tests.real.published import COUNTRIES, life_expectancy_gaps
from tests.support import lexis

FACTORS = "columns('^(ageing|from_(.*_rates|births|deaths|migration|.*_change))$'), is_stable"
SPAN = (
    "from ageing_factors where area = ? and sex = ? and start_year = ? "
    "and end_year = start_year + 10"
)


@pytest.mark.parametrize(("country", "area"), COUNTRIES.items())
def test_life_expectancy_since_1960(hmd, real_data, country, area):
    gaps = life_expectancy_gaps(hmd, area, real_data, country)
    assert gaps.notna().all()
    assert gaps.loc[1960:].max() <= 0.07
    assert gaps.loc[1960:].mean() <= 0.02


def test_bulgarias_population_and_fertility(hmd, real_data):
    figures = hmd.frame("from yearly_indicators where area = 'BG'").set_index("year")
    assert figures.population[2018] == approx(7_050_034, abs=1)
    published = pd.read_csv(real_data / "published/tfrRR.txt", sep=r"\s+", skiprows=2)
    published = published[published.Code == "BGR"].set_index("Year").TFR.astype(float)
    years = list(range(1960, 2001))
    assert list(figures.total_fertility_rate[years]) == approx(list(published[years]), abs=0.005)


def test_italys_new_territory_is_not_migration(hmd, real_data):
    lines = (real_data / "hmd/ITA/Population.txt").read_text().splitlines()
    old, new = (
        sum(
            float(count)
            for line in lines
            if line.split()[:1] == [year]
            for count in line.split()[2:4]
        )
        for year in ("1981-", "1981+")
    )
    start, births, deaths = hmd.row(
        "select population, births, deaths from yearly_indicators where (area, year) = ('IT', 1980)"
    )
    assert hmd.row(
        "select sum(territorial_change), sum(net_migration) from net_migration "
        "where (area, year) = ('IT', 1980)"
    ) == approx((new - old, old - start - births + deaths))
    assert "crosses a change of territory" in hmd.notes("IT")


def test_greece_gets_what_can_be_derived_and_is_told_what_the_rest_needs(hmd):
    status = lexis("status", "--db", hmd.db, "--area", "EL").stdout
    assert "derived  life tables 1981-2019" in status
    assert "derived  net migration 1981-2019" in status
    assert "No births by age of the mother" in status


@pytest.mark.parametrize(
    ("sex", "figures"),
    [
        ("male", (2.344, 0.910, 1.433, 1.475, 0.566, 0.303, 1.439, -0.117, 0.111)),
        ("female", (3.021, 1.263, 1.758, 1.409, 1.053, 0.559, 1.410, 0.080, 0.268)),
    ],
)
def test_bulgarias_ageing_of_1991_to_2001(hmd, sex, figures):
    *ours, is_stable = hmd.row(f"select {FACTORS} {SPAN}", "BG", sex, 1991)
    assert ours == approx(figures, abs=0.005)
    assert is_stable


def test_the_papers_split_breaks_down_for_portugals_men(hmd):
    *ours, is_stable = hmd.row(f"select {FACTORS} {SPAN}", "PT", "male", 1996)
    assert ours[-3:] == approx((0.19, 0.36, -0.61), abs=0.01)
    assert is_stable is False


def test_the_parts_of_ageing_sum_everywhere(hmd):
    assert hmd.row(
        """
        select count(distinct area) filter (from_births is not null),
            max(abs(from_births + from_deaths + from_migration - ageing)),
            max(abs(from_fertility_change + from_mortality_change + from_migration_change
                - from_changed_rates))
        from ageing_factors
        """
    ) == approx((11, 0, 0), abs=1e-9)


def test_projected_ageing_has_all_its_causes(hmd):
    spans = hmd.frame("from projected_ageing where area = 'BG'")
    assert spans.start_year.min() == 2018
    assert spans.notna().all(axis=None)


def test_published_counts_raise_no_error_note(hmd):
    assert hmd.rows("from data_notes where severity = 'error'") == []


def test_bulgarias_abridged_table(hmd, real_data):
    published = pd.read_csv(real_data / "published/BGR/fltper_5x1.txt", sep=r"\s+", skiprows=2)
    published = published[published.Year == 2017]
    ours = hmd.frame(
        "from abridged_life_tables where (area, year, sex) = ('BG', 2017, 'female') order by age"
    )
    assert list(ours.life_expectancy) == approx(list(published.ex), abs=0.03)
    assert list(ours.death_probability) == approx(list(published.qx), abs=0.002)


def test_the_head_counts_of_hristov_2003_row_by_row(demo, real_data):
    paper = pd.read_csv(real_data.parent / "papers/hristov_2003_tables.csv")
    ours = demo.frame(
        "from ageing_headcounts_by_age where (area, variant) = ('BG', 'published') "
        "order by sex desc, age"
    )
    for column, printed in [
        ("migration", "printed_migration"),
        ("held_births", "printed_held_births"),
        ("held_deaths", "held_deaths"),
        ("held_migration", "printed_held_migration"),
        ("deaths_change", "printed_deaths_effect"),
        ("migration_change", "printed_migration_effect"),
    ]:
        assert list(ours[column]) == approx(list(paper[printed]), abs=2, nan_ok=True), column

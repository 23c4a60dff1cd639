"""Files as offices publish them, and a later release over an earlier one."""

import pandas as pd
import pytest
from pytest import approx

from tests.support import Warehouse, assert_same_marts, build, lexis


@pytest.fixture(scope="module")
def offices(shared_build, real_data):
    files = [
        real_data / "hmd/GRC",
        real_data / "eurostat/estat_demo_frate.tsv",
        *real_data.glob("eurostat/demo_r_*_Data.csv"),
        *real_data.glob("national/mx_*"),
    ]
    settings = {
        "areas": ["EL", "MX", "PT"],
        "life_table.open_age": 85,
        "forecast.paths": 100,
        "sources": {
            "mx_*": {"area": "MX"},
            "mx_divorce-data.csv": {
                "rows": ["marriage_year"],
                "columns": ["year"],
                "labels": {9999: "unknown"},
            },
        },
    }
    return shared_build("offices", lambda db: build(db, *files, settings=settings))


@pytest.mark.parametrize(("sex", "code"), [("female", "F"), ("male", "M"), ("total", "T")])
def test_portugals_life_expectancy_is_eurostats(offices, real_data, sex, code):
    published = pd.read_csv(
        real_data / "published/estat_demo_mlexpec.tsv.gz", sep="\t", index_col=0
    )
    row = published.loc[f"A,YR,{code},Y_LT1,PT"].rename(int)
    assert offices.column(
        f"select life_expectancy_{sex} from yearly_indicators "
        "where area = 'PT' and year between 1990 and 2018 order by year"
    ) == approx([float(row[year].split()[0]) for year in range(1990, 2019)], abs=0.1)


def test_portugals_own_counts_stand(offices):
    sql = "select population, deaths from yearly_indicators where (area, year) = ('PT', 2010)"
    assert offices.row(sql) == approx((10_573_479, 105_920), abs=1e-3)


def test_mexico_gets_a_partial_divorce_rate(offices):
    divorces, total, partial, covered = offices.row(
        "select divorces, total_divorce_rate, partial_divorce_rate, divorces_covered "
        "from yearly_indicators where (area, year) = ('MX', 2007)"
    )
    assert (divorces, total) == (77_255, None)
    # Mexico had 584,000 to 744,000 marriages a year in 1993-2007.
    assert covered * divorces / 744_000 < partial < covered * divorces / 584_000


def test_eurostats_rates_give_greece_fertility_and_a_forecast(offices):
    # Eurostat publishes 1.29 for 2013.
    sql = "select total_fertility_rate from yearly_indicators where (area, year) = ('EL', 2013)"
    assert offices.value(sql) == approx(1.29, abs=0.005)
    assert (
        offices.value(
            "select count(p50) from forecast_indicators "
            "where (area, indicator) = ('EL', 'total_fertility_rate')"
        )
        == 26
    )


def test_a_later_release_replaces_an_earlier_one(hmd, real_data, tmp_path):
    both = Warehouse(tmp_path / "lexis.duckdb")
    lexis("load", real_data / "earlier_release", "--db", both.db)
    build(both.db, real_data / "hmd/BGR", settings={"forecast.paths": 100})
    assert_same_marts(both, hmd, but=["revisions"], where="area = 'BG'")
    # Women aged 107 on 1 January 2011, as the earlier file has them.
    assert (
        both.value(
            "select old_value from revisions "
            "where (kind, year, sex, age) = ('population', 2011, 'female', 107)"
        )
        == 2.29
    )
    assert both.value("select max(year) from revisions") == 2011

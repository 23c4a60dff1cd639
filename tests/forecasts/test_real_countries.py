"""The thesis's Bulgaria, and the backtest, on the Human Mortality Database's countries."""

import pytest

from tests.forecasts.quadrature import assert_converges_to_quadrature
from tests.support import lexis
from warehouse.demography.renewal import LifeCourse, malthusian_by_limit, malthusian_by_root

SETTINGS = (
    *("forecast.models=[classic, calibrated]", "forecast.base_year=2013", "forecast.horizon=15"),
    *("forecast.risk=true", "backtest.origins=[1990, 1995, 2000]", "scenarios={}"),
    "forecast.paths=1024",
)
MARTS = (
    *("forecast_indicators", "forecast_risk", "forecast_backtest"),
    *("yearly_indicators", "reproduction"),
)


@pytest.fixture(scope="module")
def built(shared_build, real_data):
    settings = [f"--set={setting}" for setting in SETTINGS]
    settings += [f"--select={mart}" for mart in MARTS]
    return shared_build(
        "backtest", lambda db: lexis("build", real_data / "hmd", "--db", db, *settings)
    )


@pytest.fixture(scope="module")
def bulgarian_life(built):
    table = built.frame(
        """
        select survivors, coalesce(person_years * fertility_rate / 2.05, 0) as daughters
        from life_tables left join fertility_rates using (area, year, age)
        where area = 'BG' and year = 1990 and sex = 'female' order by age
        """
    )
    return LifeCourse.from_life_table(table["survivors"].to_numpy(), table["daughters"].to_numpy())


def test_the_matrices_converge_on_bulgarias_rates(bulgarian_life):
    assert_converges_to_quadrature(bulgarian_life)
    root = malthusian_by_root(bulgarian_life)
    assert malthusian_by_limit(bulgarian_life) == pytest.approx(root, abs=1e-4)


# From an independent calculation on the same files.
@pytest.mark.parametrize(
    ("year", "growth", "daughters", "criticality"),
    [
        (1975, 0.00192, 1.048, "supercritical"),
        (1990, -0.00688, 0.848, "subcritical"),
        (1997, -0.02613, 0.524, "subcritical"),
        (2009, -0.0088, 0.790, "subcritical"),
    ],
)
def test_bulgarias_reproduction(built, year, growth, daughters, criticality):
    assert built.row(
        "select malthusian_parameter, net_reproduction_rate, criticality from reproduction "
        "where area = 'BG' and year = ?",
        year,
    ) == (pytest.approx(growth, abs=1e-4), pytest.approx(daughters, abs=0.002), criticality)


def test_classic_meets_the_thesis(built):
    start, *_, end = built.column(
        "select p50 from forecast_indicators "
        "where area = 'BG' and model = 'classic' and indicator = 'population' order by year"
    )
    assert 625_310 < start - end < 1_074_884
    risk = built.frame("from forecast_risk where area = 'BG' and model = 'classic' and year = 2028")
    risk = risk.set_index(["added_source", "age_band"])[["lower_percent", "upper_percent"]].abs()
    assert risk.loc["branching", "all"].between(0.025, 0.035).all()
    assert risk.loc["fertility", "all"].between(2, 5).all()
    for band in ("0-4", "80-84"):
        assert (risk.loc["branching", band] > 5 * risk.loc["branching", "all"]).all()


def scores(built, model, indicator):
    """Over the eleven countries with births by age."""
    return built.row(
        """
        select count(*), avg((observed between p05 and p95)::int),
            100 * avg(abs(p50 / observed - 1)),
            100 * avg((p95 - p05 + 20 * greatest(p05 - observed, observed - p95, 0)) / observed)
        from forecast_backtest
        where area <> 'EL' and year - origin in (5, 10, 15) and model = ? and indicator = ?
        """,
        model,
        indicator,
    )


def test_calibrated_intervals_mean_what_they_say(built):
    cases, coverage, error, score = scores(built, "calibrated", "population")
    assert cases == 99
    assert 0.82 <= coverage <= 0.97 and error <= 2.5 and score <= 19
    assert score < scores(built, "classic", "population")[3]
    for indicator in ("births", "life_expectancy_total", "share_65_plus"):
        assert 0.8 <= scores(built, "calibrated", indicator)[1] <= 0.97, indicator


def test_the_first_year_does_not_jump(built):
    jumps = built.rows(
        """
        with first_years as (
            select area, model, year, indicator, p50 from forecast_indicators where year = 2013
            union all
            select area, model, year, indicator, p50 from forecast_backtest where year = origin
        ), last_years as (
            unpivot (
                select * replace (year + 1 as year) from yearly_indicators where population > 1e6
            )
            on columns('^total_fertility_rate|^life_expectancy_(female|male|total)')
            into name indicator value value
        )
        select indicator, max(abs(p50 - value))
        from first_years join last_years using (area, year, indicator)
        where model = 'calibrated' group by indicator
        """
    )
    assert len(jumps) == 4
    for indicator, jump in jumps:
        assert jump < (0.05 if indicator == "total_fertility_rate" else 0.5), indicator

"""The yearbook's figures against those of their publishers. `pytest -s` prints each largest gap."""

from math import sqrt

import pandas as pd
import pytest
from pytest import approx

from tests.real.comparing import assert_near, figures, model_sql
from tests.real.published import hmd_table
from tests.real.test_registers import rough  # noqa: F401
from tests.support import ROOT, build

MARTS = ["yearly_indicators", "cohort_fertility", "age_structure", "age_heaping"]
MARTS += ["excess_mortality", "mortality_ratios"]


def write_tidy_inputs(data, folder):
    def save(file, **columns):
        pd.DataFrame(columns).to_csv(folder / f"{file}.csv", index=False)

    # Public Health England's made-up counts. They take their one empty cell as 0.
    reference = pd.read_csv(data / "yearbook/standardised/phe_reference.csv")
    reference = reference.set_axis(["ageband", "count", "pop"], axis=1).assign(area="reference")
    phe = pd.concat([pd.read_csv(data / "yearbook/standardised/phe_areas.csv"), reference])
    phe = (
        phe.replace("55-69", "55-59")
        .fillna(0)
        .merge(pd.DataFrame({"sex": ["female", "male"]}), how="cross")
    )
    keys = {"area": phe.area, "sex": phe.sex, "age": phe.ageband}
    save("phe_deaths", **keys, year=2000, deaths=phe["count"])
    for year in (2000, 2001):
        save(f"phe_{year}", **keys, year=year, population=phe["pop"])
    save("areas", area=phe.area.unique()[:3], name="Test", parent="reference")

    for name in ("singage", "agesex"):
        table = pd.read_csv(data / f"yearbook/heaping/pas_{name}.csv").melt("age", var_name="sex")
        save(name, area=name, year=2000, sex=table.sex, age=table.age, population=table.value)
    spain = hmd_table(data / "hmd/ESP/Population.txt").query(
        "2000 <= year <= 2001 and sex != 'total'"
    )
    save("spain", area="ES", year=spain.year, sex=spain.sex, age=spain.age, population=spain.value)
    for kind, file in [("marriages", "demo_nind"), ("divorces", "demo_ndivind")]:
        table = pd.read_csv(
            data / f"yearbook/marriage/{file}_{kind}.csv", thousands=",", na_values=":"
        )
        save(kind, area="PT", year=table.TIME, **{kind: table.Value})
    greece = pd.read_csv(data / "yearbook/marriage/single_figures.csv").query("area == 'EL'")
    for kind in ("marriages", "divorces"):
        save(f"el_{kind}", area="EL", year=2023, **{kind: greece[greece.indicator == kind].value})


@pytest.fixture(scope="module")
def yearbook(shared_build, real_data):
    def make(db):
        folder = db.parent / "input"
        folder.mkdir()
        write_tidy_inputs(real_data, folder)
        files = [
            *(real_data / "hmd/CZE" / f"{name}.txt" for name in ("Population", "Deaths_lexis")),
            real_data / "yearbook/birth_order/CZEbirthsRRbo.txt",
            real_data / "yearbook/marriage/spain_2000_first_marriages.csv",
            real_data / "hmd/PRT/Births.txt",
            *real_data.glob("eurostat/demo_r_*"),
            *real_data.glob("national/se_scb_*"),
        ]
        areas = ["CZ", "EL", "ES", "PL", "PT", "SE", "singage", "agesex", "reference"]
        areas += ["testdata_big", "testdata_small", "testdata_tiny"]
        settings = {"areas": areas, "sources": {"se_scb_*": {"area": "SE"}}}
        build(db, folder, *files, settings=settings, select=MARTS)

    return shared_build("yearbook", make)


@pytest.fixture
def published(real_data):
    def read(name):
        path = real_data / "yearbook" / name
        if path.suffix == ".txt":
            return pd.read_csv(path, sep=r"\s+", skiprows=2, na_values=".").rename(
                columns=str.lower
            )
        return pd.read_csv(path)

    return read


def test_direct_standardisation_is_public_health_englands(published):
    groups = published("standardised/phe_areas.csv").fillna(0)
    groups["age"] = 5 * groups.groupby("area").cumcount()
    rates = groups.rename(columns={"count": "deaths", "pop": "exposure"}).assign(
        year=0, sex="total"
    )
    ours = (
        model_sql(
            "standardised_rates",
            mortality_rates=rates,
            standard_populations=pd.read_csv(ROOT / "seeds/standard_populations.csv"),
            stg_settings="select []::struct(standard text, weight double)[] as own_standards",
        )
        .query("standard == 'european_2013'")
        .set_index("area")
    )
    theirs = published("standardised/phe_direct_results.csv").set_index("area")
    for column, name in [
        ("standardised_death_rate", "value"),
        ("lower", "lower95_0cl"),
        ("upper", "upper95_0cl"),
    ]:
        assert_near(ours[column], theirs[name], 1e-6)
    assert ours.loc["testdata_tiny", ["standardised_death_rate", "lower", "upper"]].isna().all()


def test_bulgarias_standardised_death_rate_is_eurostats(hmd, published):
    ours = figures(
        hmd, "standardised_rates", "BG", "year", "sex", where="standard = 'european_2013'"
    )
    theirs = published("standardised/eurostat_bulgaria.csv").set_index(["year", "sex"]).iloc[:, -1]
    assert_near((ours.standardised_death_rate / theirs).rename("ratio"), theirs / theirs, 0.01)


def test_mortality_ratios_are_public_health_englands(yearbook, published):
    ours = yearbook.frame("from mortality_ratios where (year, sex) = (2000, 'male')").set_index(
        "area"
    )
    theirs = (
        published("standardised/phe_indirect_results.csv")
        .query("ref_rate.isna()")
        .set_index("area")
    )
    for column, name in [
        ("expected_deaths", "expected"),
        ("mortality_ratio", "value"),
        ("lower", "lower95_0cl"),
        ("upper", "upper95_0cl"),
    ]:
        assert_near(ours[column], theirs[name], 1e-6)


def test_greeces_monthly_excess_is_eurostats(yearbook, published):
    where = "period = 'month' and baseline = 'mean'"
    ours = figures(yearbook, "excess_mortality", "EL", "year", "number", where=where).excess_percent
    ours.index = [f"{year}-{month:02}" for year, month in ours.index]
    theirs = published("excess/eurostat_greece_monthly.csv").set_index("month").excess_percent
    assert_near(ours, theirs[:"2022-10"], 0.1)
    assert_near(ours, theirs["2022-11":], 0.3)


def test_polands_excess_of_2020_is_karlinsky_and_kobaks(yearbook):
    where = "(area, year, baseline) = ('PL', 2020, 'trend')"
    excess, deviation = yearbook.row(
        "select sum(excess), any_value(residual_deviation) from excess_mortality "
        f"where {where} and period = 'week' and number >= 10"
    )

    def error(weeks):
        """Of a sum that ends in week 53, three years after the middle of five."""
        return deviation * sqrt((weeks + 2) / 5 + (3 * weeks) ** 2 / (52 * 10) + weeks)

    print(f"\nPoland: {excess:.1f} and {error(44):.1f}")
    assert (excess, error(44)) == approx((66_817, 4_029), abs=1)
    sql = f"select standard_error from excess_mortality where {where} and period = 'year'"
    assert yearbook.value(sql) == approx(error(53))


def test_the_gain_of_american_women_is_prestons(published):
    table = published("decomposition/us_women_1935_1995.csv")
    table["age"] = table.age.str.extract(r"(\d+)")[0].astype(int)
    tables = pd.concat(
        pd.DataFrame(
            {
                "year": year,
                "age": table.age,
                "survivors": 1e5 * table[f"lx_{year}"],
                "life_expectancy": table[f"ex_{year}"],
            }
        )
        for year in (1935, 1995)
    ).assign(area="US", sex="female")

    def split(tables):
        settings = "select [60] as ageing_spans"
        return model_sql(
            "life_expectancy_changes", abridged_life_tables=tables, stg_settings=settings
        ).contribution

    assert split(tables)[0] == approx(2.81, abs=0.005)
    # With the earlier survivors in both tables, the symmetric form is the book's one-way form.
    one_way = split(tables.assign(survivors=1e5 * table.lx_1935))
    assert_near(one_way, table.contribution, 0.015)


def test_bulgarias_yearly_changes_are_aburto_and_van_raaltes(hmd, published):
    keys = ["sex", "start_year", "end_year", "age"]
    theirs = published("decomposition/bulgaria_yearly.csv")
    theirs["age"] = theirs.age.str.extract(r"(\d+)")[0].astype(int)
    ours = hmd.frame("from life_expectancy_changes where area = 'BG'")
    ours = ours.assign(age=ours.age.clip(upper=theirs.age.max())).groupby(keys).contribution.sum()
    assert_near(ours, theirs.set_index(keys).contribution, 0.03)


def test_swedens_lifespan_variation_is_aburtos(hmd, published):
    mart = "lifespan_variation join life_tables using (area, year, sex, age)"
    ours = figures(hmd, mart, "SE", "year", "sex", where="age = 0")
    theirs = published("inequality/sweden_variation.csv").set_index(["year", "sex"])
    variation = (ours.standard_deviation / ours.life_expectancy).rename("variation")
    assert_near(variation, theirs.coefficient_of_variation, 0.0005)


@pytest.mark.parametrize(
    ("measure", "within"),
    [("life_disparity", 0.03), ("standard_deviation", 0.03), ("entropy", 0.001), ("gini", 0.0005)],
)
def test_bulgarias_lifespan_variation_is_lifeineqs(hmd, rough, published, measure, within):  # noqa: F811
    keys = ["year", "sex", "age"]
    theirs = published("inequality/bulgaria_lifeineq.csv").query("year >= 1960").set_index(keys)
    with_months = figures(rough, "lifespan_variation", "BG months", *keys)
    assert_near(with_months[measure], theirs[measure], within)
    # The HMD's exposures rest on births by month. Without them, years of uneven births differ.
    gaps = (
        (figures(hmd, "lifespan_variation", "BG", *keys)[measure] - theirs[measure]).dropna().abs()
    )
    assert gaps.quantile(0.95) <= within
    assert gaps.max() <= 3 * within


@pytest.mark.parametrize(("order", "suffix"), [(1, "1"), (2, "2"), (3, "3"), (4, "4"), (5, "5p")])
def test_czechias_fertility_by_order_is_the_hfds(yearbook, published, order, suffix):
    ours = figures(yearbook, "fertility_by_order", "CZ", "year", where=f"birth_order = {order}")
    rates, adjusted = (
        published(f"birth_order/{name}RRbo.txt").set_index("year") for name in ("tfr", "adjtfr")
    )
    assert_near(ours.total_fertility_rate, rates[f"tfr{suffix}"], 0.003)
    assert_near(ours.tempo_adjusted_fertility, adjusted[f"adjtfr{suffix}"], 0.01)


def test_czechias_tempo_and_cohorts_are_the_hfds(yearbook, published):
    years = figures(yearbook, "yearly_indicators", "CZ", "year")
    ages, adjusted = (
        published(f"birth_order/{name}RRbo.txt").set_index("year") for name in ("mab", "adjtfr")
    )
    assert_near(years.mean_age_at_first_birth, ages.mab1, 0.02)
    assert_near(years.tempo_adjusted_fertility, adjusted.adjtfr, 0.01)
    cohorts = figures(yearbook, "cohort_fertility", "CZ", "cohort")
    theirs = published("birth_order/tfrVHbo.txt").set_index("cohort")
    assert_near(cohorts.completed_fertility, theirs.ccf, 0.025)
    assert_near(cohorts.childlessness, 1 - theirs.ccf1, 0.012)


def test_portugals_crude_rates_are_eurostats(yearbook, published, real_data):
    ours = figures(yearbook, "yearly_indicators", "PT", "year")
    table = pd.read_csv(
        real_data / "yearbook/population/demo_gind.tsv", sep="\t", index_col=0, dtype=str
    )
    table = table.rename(columns=int).T.apply(
        lambda cells: pd.to_numeric(cells.str.split().str[0], errors="coerce")
    )
    table = table.sort_index().loc[1990:2014]
    for column, code in [
        ("growth_rate", "GROWRT"),
        ("natural_change_rate", "NATGROWRT"),
        ("net_migration_rate", "CNMIGRATRT"),
    ]:
        assert_near(ours[column], table[f"{code},PT"], 0.06)
    assert_near(ours.sex_ratio_at_birth, 100 * table["MLBIRTH,PT"] / table["FLBIRTH,PT"], 0.06)
    marriages = published("marriage/portugal_crude_rate.csv").set_index("year")
    assert_near(ours.crude_marriage_rate, marriages.marriages_per_1000, 0.06)
    # Eurostat's 23,935 divorces, over its own mean population.
    assert ours.crude_divorce_rate[2006] == approx(23_935_000 / table["AVG,PT"][2006], abs=0.001)
    greece = figures(yearbook, "yearly_indicators", "EL", "year")
    assert greece.divorces_per_100_marriages[2023] == approx(37.5, abs=0.06)


def test_spains_first_marriages(yearbook):
    ours = figures(yearbook, "yearly_indicators", "ES", "year").loc[2000]
    print(
        f"\nSpain: {ours.mean_age_at_first_marriage_female} {ours.total_first_marriage_rate_female}"
    )
    assert ours.mean_age_at_first_marriage_female == approx(28.1, abs=0.15)
    assert ours.total_first_marriage_rate_female == approx(0.61, abs=0.03)


@pytest.mark.parametrize("sex", ["female", "male"])
def test_swedens_singulate_mean_age_is_the_uns(yearbook, published, sex):
    theirs = published("marriage/sweden_singulate_mean_age.csv").set_index("year")[sex]
    ours = figures(yearbook, "yearly_indicators", "SE", "year")[f"singulate_mean_age_{sex}"]
    # They date a count of 31 December by the year that it ends.
    assert_near(ours.rename(lambda year: year - 1), theirs.drop([1972, 1976, 1987]), 0.06)


@pytest.mark.parametrize(
    ("column", "scale", "label"),
    [
        ("young_age_dependency", 100, "Young-age dependency ratio 1st"),
        ("total_dependency", 100, "Age dependency ratio, 1st"),
        ("share_60_plus", 100, "Proportion of population aged 60 years"),
        ("share_80_plus", 100, "Proportion of population aged 80 years"),
        ("women_per_100_men", 1, "Women per 100 men"),
    ],
)
def test_portugals_age_structure_is_eurostats(yearbook, real_data, column, scale, label):
    table = pd.read_csv(
        real_data / "published/demo_pjanind_1_Data.csv", encoding="latin-1", na_values=":"
    )
    theirs = table[(table.GEO == "Portugal") & table.INDIC_DE.str.startswith(label)].set_index(
        "TIME"
    )
    ours = figures(yearbook, "age_structure", "PT", "year", where="sex = 'total'")
    assert_near(scale * ours[column], theirs.Value, 0.0501)


def test_heaping_is_the_census_bureaus(yearbook):
    single = figures(yearbook, "age_heaping", "singage", "sex").loc["male"]
    assert (single.whipple, single.myers) == approx((233.873, 23.628), abs=0.0005)
    grouped = figures(yearbook, "age_heaping", "agesex", "sex")
    assert list(grouped.age_ratio_score[["male", "female"]]) == approx([3.907, 3.655], abs=0.0005)
    both = grouped.loc["total"]
    assert (both.sex_ratio_score, both.age_sex_accuracy) == approx((2.249, 14.308), abs=0.0005)
    assert grouped[["whipple", "myers"]].isna().all(axis=None)


def test_bulgarias_inner_steps_of_1991_to_2001_are_near_hristovs(hmd):
    """His populations are unpublished; the ageing itself differs from his by 0.06 years."""
    sql = (
        "select held_mean_age, net_birth_effect, net_other_effect, joint_effect "
        "from ageing_factors where (area, sex, start_year, end_year) = ('BG', ?, 1991, 2001)"
    )
    held, *effects = hmd.row(sql, "male")
    assert (held, hmd.row(sql, "female")[0]) == approx((37.88, 40.12), abs=0.45)
    assert effects == approx([1.23, 0.92, 0.13], abs=0.16)

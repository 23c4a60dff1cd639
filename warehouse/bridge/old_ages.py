"""Rows to arrays and back for the old-age methods."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from warehouse.bridge.areas import Schedules
from warehouse.demography import kannisto, open_age, survivor_ratios

SEXES = ("female", "male", "total")


def kannisto_curves(rows: pa.Table) -> pa.Table:
    """Fitted rates by sex, and women's weight in the rate of both, from int_squares."""
    sex = pc.index_in(rows["sex"], pa.array(SEXES)).to_numpy()
    # The sexes side by side, so that a year's weights see both.
    rows = rows.append_column("cell", pa.array(sex * 31 + rows["age"].to_numpy() - 80))
    years = Schedules(rows, ["area", "as_of", "year"], range(93), along="cell")
    deaths = years["pooled_deaths"].reshape(-1, 31)
    exposure = years["pooled_exposure"].reshape(-1, 31)
    is_known = np.isfinite(deaths + exposure).any(axis=1)
    rates = np.full(deaths.shape, np.nan)
    fit = kannisto.fit_kannisto(deaths[is_known], exposure[is_known])
    rates[is_known] = kannisto.kannisto_rates(*fit)
    weights = kannisto.female_weights(exposure[0::3], exposure[1::3])
    rates = rates.reshape(-1, 93)
    curves = years.to_rows(
        np.isfinite(rates), fitted_death_rate=rates, female_weight=np.tile(weights, 3)
    )
    cell = curves["cell"].to_numpy()
    curves = curves.append_column("sex", pa.array(SEXES).take(cell // 31))
    return curves.append_column("age", pa.array(cell % 31 + 80))


def _cohort_sizes(
    years: NDArray[np.int64], lower: NDArray[np.float64], upper: NDArray[np.float64], age: int
) -> NDArray[np.float64]:
    """For one area and sex: the relative size of the cohort in each year's open triangles."""
    ages = np.arange(age - 6, age - 1)
    oldest = years.min() - 132
    deaths = np.full((years.max() - oldest, len(ages)), np.nan)
    deaths[years[:, None] - ages - 1 - oldest, range(len(ages))] = (
        upper[:, ages] + lower[:, ages + 1]
    )
    cohorts = years[:, None] - age - (np.arange(2 * (131 - age)) + 1) // 2
    return open_age.relative_cohort_sizes(deaths)[cohorts - oldest]


def open_age_deaths(rows: pa.Table) -> pa.Table:
    """The open group's triangles, from int_death_triangles, where the curve can be fitted."""
    years = Schedules(rows, ["area", "as_of", "sex", "year"])
    lower, upper, is_open = years["lower_deaths"], years["upper_deaths"], years["is_open"] == 1
    open_lower = years["open_lower_deaths"]
    totals = np.where(is_open, open_lower + years["open_upper_deaths"], 0).sum(axis=1)
    open_ages = is_open.argmax(axis=1)
    is_ungrouped = years["is_ungrouped"] == 1
    calendar = years.keys["year"].to_numpy()
    series = Schedules(years.keys, ["area", "as_of", "sex"], along="year").row_schedules
    triangles = np.full((len(totals), 111, 2), np.nan)
    for age in np.unique(open_ages[open_ages >= 70]):
        searched = slice(age - open_age.AGES_SEARCHED, age)
        below = lower[:, searched] + upper[:, searched]
        is_enough = below[:, -open_age.AGES_FITTED :].sum(axis=1) >= open_age.FEWEST_DEATHS
        is_single = np.isfinite(below).all(axis=1) & ~is_ungrouped[:, searched].any(axis=1)
        chosen = (open_ages == age) & (totals > 0) & is_enough & is_single
        if not chosen.any():
            continue
        sizes = np.ones((len(totals), 2 * (131 - age)))
        closed_lower = np.where(is_open, np.nan, lower)
        for one in np.unique(series[chosen]):
            own = series == one
            sizes[own] = _cohort_sizes(calendar[own], closed_lower[own], upper[own], age)
        split = open_age.split_open_deaths(
            below[chosen], totals[chosen], age, open_lower[chosen, age] == 0, sizes[chosen]
        ).reshape(chosen.sum(), -1, 2)
        triangles[chosen, age:110] = split[:, : 110 - age]
        triangles[chosen, 110] = split[:, 110 - age :].sum(axis=(1, 2))[:, None] * [1, 0]
    return years.to_rows(
        np.isfinite(triangles[..., 0]),
        lower_deaths=triangles[..., 0],
        upper_deaths=triangles[..., 1],
    )


def last_survivors(rows: pa.Table) -> pa.Table:
    """Survivors by age on the last 1 January, from the last ten years of int_oldest_cohorts."""
    ages, years = survivor_ratios.AGES, survivor_ratios.YEARS_NEEDED
    keys = ["area", "as_of", "sex", "last_year", "lowest_age", "official_population"]
    series = Schedules(rows, keys, ages, along="last_age")
    years_back = rows["last_year"].to_numpy() - rows["year"].to_numpy() - 1
    deaths = np.full((len(series.keys), len(ages), years), np.nan)
    # A cohort has no rows once it is past 110.
    deaths[:, np.array(ages)[:, None] - np.arange(years) > 110] = 0
    deaths[series.row_schedules, rows["last_age"].to_numpy() - ages.start, years_back] = rows[
        "deaths"
    ].to_numpy()
    alive = survivor_ratios.estimate_survivors(
        deaths, series.keys["lowest_age"].to_numpy(), series.keys["official_population"].to_numpy()
    )
    return series.to_rows(np.isfinite(alive) & (np.array(ages) <= 110), population=alive)

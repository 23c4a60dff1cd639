"""Borrowed life expectancy against the direct one, in towns of 2,000 thinned from real countries.

python -m benchmarks.towns WAREHOUSE YEAR AREA [AREA ...]

The direct table is closed at 85, and one of ten pooled years is shown too. A town's true life
expectancy is its country's.
"""

import sys
from pathlib import Path

import numpy as np

import warehouse
from warehouse.demography.life_table import AGES, Floats, life_expectancy
from warehouse.demography.regions.estimates import borrowed_mortality

INHABITANTS, TOWNS_OF_A_COUNTRY, YEARS, FAMILIES = 2000, 10, 10, 40


def direct(deaths: Floats, exposure: Floats) -> Floats:
    rates = deaths / exposure.clip(min=1e-9)
    oldest = deaths[..., 85:].sum(axis=-1).clip(min=0.5) / exposure[..., 85:].sum(axis=-1)
    rates[..., 85:] = oldest[..., None]
    return life_expectancy(rates)


def main(db: str, year: str, *areas: str) -> None:
    rows = warehouse.query(
        "select area, deaths, exposure, smoothed_death_rate from mortality_rates where sex <> "
        f"'total' and {int(year)} - year between 0 and {YEARS - 1} order by area, year, sex, age",
        Path(db),
    ).query("area in @areas", local_dict={"areas": areas})
    deaths, exposure, rates = (
        rows[name].to_numpy().reshape(-1, YEARS, 2, AGES).repeat(TOWNS_OF_A_COUNTRY, axis=0)
        for name in ("deaths", "exposure", "smoothed_death_rate")
    )
    true = life_expectancy(rates[:, -1])
    fraction = INHABITANTS / exposure[:, -1:].sum(axis=(2, 3), keepdims=True)
    exposure, random, results = exposure * fraction, np.random.default_rng(1), []
    for _ in range(FAMILIES):
        drawn = random.poisson(deaths * fraction).astype(float)
        counts = (np.concatenate([each.sum(axis=0)[None], each]) for each in (drawn, exposure))
        value, lower, upper = (each[:, :2] for each in borrowed_mortality(*counts)[1])
        estimates = (
            value,
            direct(drawn[:, -1], exposure[:, -1]),
            direct(drawn.sum(1), exposure.sum(1)),
        )
        errors = [np.abs(estimate - true).mean() for estimate in estimates]
        results.append([*errors, ((lower <= true) & (true <= upper)).mean()])
    borrowed, one_year, pooled, holds = np.mean(results, axis=0)
    print(
        f"True life expectancies differ by {np.ptp(true, axis=0).max():.1f} years. Mean error: "
        f"borrowed {borrowed:.2f}, direct {one_year:.2f}, pooled {pooled:.2f}. "
        f"95% intervals hold {holds:.1%}."
    )


if __name__ == "__main__":
    main(*sys.argv[1:])

"""The composite link model against the HMD's spline, on real counts grouped and split again.

Needs LEXIS_TEST_DATA. The error is the sum of the absolute errors of the single ages under 85, as a
part of their total.
"""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from benchmarks.measuring import real_countries
from warehouse.demography.ungrouping import death_shares, population_shares

Floats = NDArray[np.float64]
STARTS = np.array([0, 1, *range(5, 90, 5)])
WIDTHS = np.diff([*STARTS, 111])
YEARS = range(1985, 2014)


def hmd_spline(groups: Floats) -> Floats:
    """Single ages under 85, from a cubic spline through the cumulated counts (Protocol v6)."""
    limits = np.array([*STARTS, 106.0])

    def terms(ages: Floats, slope: bool = False) -> Floats:
        past_knots = np.maximum(ages[:, None] - STARTS[1:], 0)
        if slope:
            return np.column_stack([0 * ages, ages**0, 2 * ages, 3 * ages**2, 3 * past_knots**2])
        return np.column_stack([ages**0, ages, ages**2, ages**3, past_knots**3])

    below = np.column_stack([np.zeros(len(groups)), groups.cumsum(axis=1)])
    conditions = np.vstack([terms(limits), terms(np.array([1.0, 106.0]), slope=True)])
    targets = np.column_stack([below, groups[:, 1] / 2, np.zeros(len(groups))])
    fitted = (terms(np.arange(86.0)) @ np.linalg.solve(conditions, targets.T)).T
    capped = np.minimum(fitted, below[:, np.searchsorted(limits, np.arange(86))])
    return np.diff(np.maximum.accumulate(np.maximum(capped, 0), axis=1))


def _on_first_ages(values: Floats) -> Floats:
    placed = np.full((len(values), 111), np.nan)
    placed[:, STARTS] = values
    return placed


def _read(path: object, years: range) -> Floats:
    """Shaped (sexes times years, ages), or (sexes times years,) for births."""
    table = pd.read_csv(path, sep=r"\s+", skiprows=2, dtype={"Year": str, "Age": str})
    table = table[~table["Year"].str.endswith("-")]
    keys = [table[key].str.rstrip("+").astype(int) for key in ("Year", "Age") if key in table]
    sums = table.groupby(keys)[["Female", "Male"]].sum()
    sexes = [sums[sex].unstack() if len(keys) > 1 else sums[sex] for sex in sums]
    return np.concatenate([one.reindex(years).to_numpy() for one in sexes])


def main() -> None:
    countries = real_countries()
    if not countries:
        print("Skipped: LEXIS_TEST_DATA is not set")
        return
    errors: dict[str, dict[str, float]] = {}
    for folder in sorted(countries.iterdir()):
        population = _read(folder / "Population.txt", YEARS)
        born = _read(folder / "Births.txt", range(1850, YEARS.stop)).reshape(2, -1)
        births = born[:, np.array(YEARS)[:, None] - np.arange(111) - 1851].reshape(-1, 111)
        at_risk = np.full(population.shape, np.nan)
        errors[folder.name] = {}
        for kind, truth in [
            ("population", population),
            ("deaths", _read(folder / "Deaths_lexis.txt", YEARS)),
        ]:
            groups = np.add.reduceat(truth, STARTS, axis=1)
            layout = _on_first_ages(groups), _on_first_ages(0 * groups + WIDTHS)
            shares = (
                population_shares(*layout, births)
                if kind == "population"
                else death_shares(*layout, at_risk)
            )
            at_risk = np.nan_to_num(shares) * np.repeat(groups, WIDTHS, axis=1)
            for method, split in [
                ("even", np.repeat(groups / WIDTHS, WIDTHS, axis=1)),
                ("spline", hmd_spline(groups)),
                ("ours", at_risk),
            ]:
                missed = np.abs(split[:, :85] - truth[:, :85]).sum() / truth[:, :85].sum()
                errors[folder.name][f"{kind}, {method}"] = 100 * missed
    table = pd.DataFrame(errors).T
    # The spline's slope at age 1 is made for deaths.
    table = table.drop(columns="population, spline")
    table.loc["mean"] = table.mean()
    print(f"Errors in per cent, {YEARS[0]}-{YEARS[-1]}:\n{table.round(2).to_string()}")


if __name__ == "__main__":
    main()

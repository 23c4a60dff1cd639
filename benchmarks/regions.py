"""Forecasts of the lowest areas ten years on, beside the rules of thumb.

python -m benchmarks.regions FOLDER ORIGIN [ORIGIN ...] [KEY=VALUE ...]
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import warehouse
from benchmarks.measuring import lexis
from warehouse.demography.forecast.figures import AGE_BANDS
from warehouse.demography.life_table import Floats

HORIZON = 10
BANDS = list(AGE_BANDS)
LOWEST = "area not in (select parent from areas where parent is not null)"


def shares(persons: Floats) -> Floats:
    return persons / persons.sum(axis=-1, keepdims=True)


def straight_line(totals: Floats) -> Floats:
    """From totals by year and area: the share's change goes on."""
    past = shares(totals)
    return past[-1] + HORIZON * (past[-1] - past[0]) / (len(past) - 1)


def damped_growth(totals: Floats) -> Floats:
    """The share's growth goes on and fades, and later years weigh more."""
    growth = np.diff(np.log(shares(totals)), axis=0)
    mean = np.average(growth, axis=0, weights=0.85 ** np.arange(len(growth))[::-1])
    return totals[-1] * np.exp(mean * (0.9 ** np.arange(1, HORIZON + 1)).sum())


def hamilton_perry(earlier: Floats, present: Floats) -> Floats:
    """Two steps of the last five years' cohort change ratios, by area and band."""

    def aged(bands: Floats) -> Floats:
        return np.column_stack([bands[:, :-2], bands[:, -2:].sum(axis=1)])

    ratios = present[:, 1:] / aged(earlier)
    children = present[:, 0] / present[:, 3:10].sum(axis=1)
    for _ in range(HORIZON // 5):
        older = ratios * aged(present)
        present = np.column_stack([children * older[:, 2:9].sum(axis=1), older])
    return present


def score(db: Path, origin: int) -> dict[str, float]:
    counts = warehouse.query(
        "select year, area, least(age // 5, 18) as band, sum(population) as persons "
        f"from population where sex <> 'total' and {LOWEST} group by all",
        db,
    ).pivot(index=["year", "area"], columns="band", values="persons")
    cases = warehouse.query(
        f"select *, observed between p05 and p95 as holds from forecast_backtest where {LOWEST} "
        f"and model = 'calibrated' and origin = {origin} and year = {origin + HORIZON}",
        db,
    ).pivot(index="area", columns="indicator")
    totals = counts.sum(axis=1).unstack().loc[origin - 10 : origin].to_numpy()
    earlier, present, outcome = (counts.loc[origin + step].to_numpy() for step in (-5, 0, HORIZON))
    by_cohort = hamilton_perry(earlier, present)

    def share_error(persons: Floats) -> float:
        return float(100 * np.abs(shares(persons) / shares(outcome.sum(axis=1)) - 1).mean())

    def dissimilarity(bands: Floats) -> float:
        return float(50 * np.abs(shares(bands) - shares(outcome)).sum(axis=1).mean())

    return {
        "share error, %: ours": share_error(cases["p50"]["population"].to_numpy()),
        "  constant share": share_error(totals[-1]),
        "  straight line": share_error(straight_line(totals)),
        "  damped growth": share_error(damped_growth(totals)),
        "  Hamilton and Perry": share_error(by_cohort.sum(axis=1)),
        "dissimilarity of ages: ours": dissimilarity(cases["p50"][BANDS].to_numpy()),
        "  Hamilton and Perry's": dissimilarity(by_cohort),
        **{
            f"90% intervals hold, %: {name}": 100 * cases["holds"][name].mean()
            for name in ("population", "20-24", "share_65_plus")
        },
    }


def report(db: Path, origins: list[int]) -> None:
    scores = pd.DataFrame({origin: score(db, origin) for origin in origins})
    print(scores.assign(mean=scores.mean(axis=1)).round(2).to_string())


def main(folder: str, *arguments: str) -> None:
    origins = [int(argument) for argument in arguments if argument.isdigit()]
    settings = [f"backtest.origins={origins}", f"forecast.horizon={HORIZON}"]
    settings += [argument for argument in arguments if not argument.isdigit()]
    with tempfile.TemporaryDirectory() as name:
        db = Path(name) / "lexis.duckdb"
        options = [word for setting in settings for word in ("--set", setting)]
        lexis(
            "build", Path(folder).resolve(), "--db", db, "--select", "forecast_backtest", *options
        )
        report(db, origins)


if __name__ == "__main__":
    main(*sys.argv[1:])

"""How the forecasts do on real countries' pasts, and how the calibrated model was tuned.

    python -m benchmarks.backtest FOLDER [--tune]

FOLDER holds Human Mortality and Fertility Database files. Only countries with births by age are
scored. With --tune, each is also forecast with the constants that did best on all the others.
"""

import argparse
import itertools
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import pandas as pd

from benchmarks.measuring import lexis
from warehouse.bridge.histories import Base, stream_bases
from warehouse.demography.forecast.assumptions import Assumptions
from warehouse.demography.forecast.calibrated import fit_calibrated
from warehouse.demography.forecast.process import STATISTICS
from warehouse.demography.forecast.simulation import simulate
from warehouse.settings import Settings

ORIGINS = list(range(1975, 2011, 5))
HEADLINE_ORIGINS = [1990, 1995, 2000]
HORIZONS = [5, 10, 15]
INDICATORS = ["population", "births", "life_expectancy_total", "share_65_plus"]
KEYS = ["area", "origin", "year", "indicator"]

CANDIDATES: dict[str, tuple[Any, ...]] = {
    "migration_years": (10, 20),
    "own_migration": (0.6, 0.9),
    "migration_persistence": (0.75, 0.9),
    "migration_spread": (0.0025, 0.004),
    "fertility_reversion": (0.03, 0.06),
    "fertility_trend_spread": (0.015, 0.02),
    "mortality_pace_spread": (0.004, 0.006),
}
TUNING_PATHS = 256
DEFAULTS = Settings.model_validate({}).forecast


def build(folder: Path, db: Path) -> tuple[pd.DataFrame, list[Base]]:
    """The scored rows of forecast_backtest, and the histories that they were made from."""
    settings = [f"backtest.origins={ORIGINS}", "forecast.models=[classic, calibrated]"]
    settings += [f"forecast.horizon={max(HORIZONS)}", "scenarios={}", "keep_intermediate=true"]
    lexis("build", folder, "--db", db, *(f"--set={value}" for value in settings))
    with duckdb.connect(db, read_only=True) as connection:
        cases = connection.execute(
            "select * from forecast_backtest semi join fertility_rates using (area) "
            "where year - origin in ? and indicator in ? order by all",
            [HORIZONS, INDICATORS],
        ).df()
        bases = connection.sql("from intermediate.int_forecast_bases where is_backtest")
        histories = stream_bases(
            connection, bases, connection.sql("from intermediate.int_forecast_history")
        )
        scorable = set(zip(cases["area"], cases["origin"], strict=True))
        return cases, [
            base for base in histories if (base.area, base.history.base_year) in scorable
        ]


def scored(cases: pd.DataFrame) -> pd.DataFrame:
    miss = np.maximum(cases["p05"] - cases["observed"], cases["observed"] - cases["p95"]).clip(
        lower=0
    )
    return cases.assign(
        coverage=100 * (miss == 0),
        error=100 * (cases["p50"] - cases["observed"]).abs() / cases["observed"],
        interval_score=100 * (cases["p95"] - cases["p05"] + 20 * miss) / cases["observed"],
    )


def forecast_with(
    given: Assumptions, bases: list[Base], outcomes: pd.DataFrame, paths: int
) -> pd.DataFrame:
    rows = []
    for area, history, *_ in bases:
        process, _ = fit_calibrated(history, max(HORIZONS) + 1, given)
        forecast = simulate(process, paths, DEFAULTS.seed, by_age=False)
        for name, horizon in itertools.product(INDICATORS, HORIZONS):
            origin = history.base_year
            rows.append((area, origin, origin + horizon, name, *forecast.indicator(name)[horizon]))
    return scored(pd.DataFrame(rows, columns=[*KEYS, *STATISTICS]).merge(outcomes))


def leave_one_out(bases: list[Base], outcomes: pd.DataFrame) -> pd.DataFrame:
    """Each country under the candidate with the lowest interval scores in the other countries."""
    candidates = [
        dict(zip(CANDIDATES, values, strict=True))
        for values in itertools.product(*CANDIDATES.values())
    ]
    trials = pd.concat(
        forecast_with(Assumptions(**candidate), bases, outcomes, TUNING_PATHS).assign(
            candidate=index
        )
        for index, candidate in enumerate(candidates)
    )

    def best(cases: pd.DataFrame) -> dict[str, Any]:
        # Each indicator counts alike, however large its percentages are.
        scores = cases.pivot_table("interval_score", "candidate", "indicator")
        return candidates[(scores / scores.mean()).sum(axis=1).idxmin()]

    overall = best(trials)
    print(f"Best on all countries: {overall}")
    results = []
    for area in outcomes["area"].unique():
        chosen = best(trials[trials["area"] != area])
        print(f"  without {area}: {dict(chosen.items() - overall.items()) or 'the same'}")
        own = [base for base in bases if base.area == area]
        results.append(forecast_with(Assumptions(**chosen), own, outcomes, DEFAULTS.paths))
    return pd.concat(results).assign(model="calibrated, left out")


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--tune", action="store_true", help="takes a few minutes")
    options = parser.parse_args(arguments)
    with tempfile.TemporaryDirectory() as scratch:
        cases, bases = build(options.folder, Path(scratch) / "lexis.duckdb")
    cases = scored(cases)
    if options.tune:
        outcomes = cases[[*KEYS, "observed"]].drop_duplicates()
        cases = pd.concat([cases, leave_one_out(bases, outcomes)])

    for origins in (HEADLINE_ORIGINS, [year for year in ORIGINS if year not in HEADLINE_ORIGINS]):
        groups = cases[cases["origin"].isin(origins)].groupby(["indicator", "model"])
        table = groups[["coverage", "error", "interval_score"]].mean().assign(cases=groups.size())
        print(f"\nFrom {origins}, {HORIZONS} years on, in percent:\n{table.round(2).to_string()}")


if __name__ == "__main__":
    main()

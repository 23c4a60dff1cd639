"""How the forecasts do on real countries' pasts, and how the calibrated model was tuned.

    python -m benchmarks.backtest FOLDER UN_HISTORY [--design rich] [--tune]

Only countries with births by age are scored. UN_HISTORY is the file of scripts/fit_transition.py,
with `area` and `name`. The "refitted" model learns its transition from that file's years before
the origin, without the country. With --tune, each country is also forecast with the constants that
did best on all the others.
"""

import argparse
import itertools
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import pandas as pd

from benchmarks.measuring import lexis
from scripts.fit_transition import fit_transition, read_countries
from warehouse.bridge.histories import Base, stream_bases
from warehouse.demography.forecast.assumptions import Assumptions
from warehouse.demography.forecast.calibrated import fit_calibrated
from warehouse.demography.forecast.process import STATISTICS
from warehouse.demography.forecast.simulation import simulate
from warehouse.demography.forecast.transition import Transition
from warehouse.settings import Settings

# Origins, and the years after each that are scored.
DESIGNS: dict[str, Mapping[int, Sequence[int]]] = {
    "rich": dict.fromkeys([1990, 1995, 2000], (5, 10, 15)),
    "rich_other_years": dict.fromkeys([1975, 1980, 1985, 2005, 2010], (5, 10, 15)),
    "world": {1990: (9, 19, 29), 2000: (9, 19), 2010: (9,)},
    "from_2010": {2010: (10,)},
    "epidemic": {2021: (2,), 2022: (1,), 2023: (0,)},
    "regions": {2007: (5, 10), 2012: (5, 10)},
}
INDICATORS = [
    *("population", "life_expectancy_total", "total_fertility_rate", "births", "share_65_plus"),
    *("0-4", "20-24", "45-49", "60-64", "80-84"),
]
KEYS = ["area", "origin", "year", "indicator"]

CANDIDATES: dict[str, tuple[Any, ...]] = {
    "own_migration": (0.45, 0.8),
    "migration_persistence": (0.85, 0.95),
    "own_level_spread": (0.33, 0.6),
    "fertility_reversion": (0.03, 0.06),
}
TUNING_PATHS = 256
Transitions = dict[tuple[str, int], Transition]
DEFAULTS = Settings.model_validate({}).forecast


def build(
    folder: Path, db: Path, design: Mapping[int, Sequence[int]]
) -> tuple[pd.DataFrame, list[Base]]:
    """The scored rows of forecast_backtest, and the histories that they were made from."""
    settings = [f"backtest.origins={list(design)}", "scenarios={}", "ageing.spans=[]"]
    settings += [f"forecast.horizon={max(map(max, design.values()))}", "keep_intermediate=true"]
    marts = ["--select=forecast_backtest", "--select=fertility_rates"]
    lexis("build", folder, "--db", db, *marts, *(f"--set={value}" for value in settings))
    with duckdb.connect(db, read_only=True) as connection:
        cases = connection.execute(
            "select forecast_backtest.*, name from forecast_backtest join areas using (area) "
            "semi join fertility_rates using (area) "
            "where [origin, year - origin] in ? and indicator in ? order by all",
            [[[origin, year] for origin in design for year in design[origin]], INDICATORS],
        ).df()
        bases = connection.sql("from intermediate.int_forecast_bases where is_backtest")
        history = connection.sql("from intermediate.int_forecast_history")
        scorable = set(zip(cases["area"], cases["origin"], strict=True))
        return cases, [
            base
            for base in stream_bases(connection, bases, history, Settings.model_validate({}))
            if (base.area, base.history.base_year) in scorable
        ]


def refit(file: Path, cases: pd.DataFrame) -> Transitions:
    """For each area and origin, from the other countries' earlier years."""
    listed = pd.read_csv(file, keep_default_na=False).drop_duplicates("un_code")
    transitions = {}
    for origin in cases["origin"].unique():
        countries = read_countries(file, before=origin)
        for area, name in cases[["area", "name"]].drop_duplicates().to_numpy():
            own = set(listed["un_code"][(listed["area"] == area) | (listed["name"] == name)])
            if not own and origin == cases["origin"].min():
                print(f"{name} is not in {file.name}, so no country is left out for it.")
            others = [country for country in countries if country.code not in own]
            transitions[area, origin] = fit_transition(others)
    return transitions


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
    given: Assumptions,
    transitions: Transitions,
    bases: list[Base],
    outcomes: pd.DataFrame,
    paths: int,
) -> pd.DataFrame:
    rows, years = [], (outcomes["year"] - outcomes["origin"]).max() + 1
    for area, history, *_ in bases:
        origin = history.base_year
        process, _ = fit_calibrated(history, years, given, transitions[area, origin])
        forecast = simulate(process, paths, DEFAULTS.seed, by_age=False)
        for name, horizon in itertools.product(INDICATORS, range(years)):
            rows.append((area, origin, origin + horizon, name, *forecast.indicator(name)[horizon]))
    return scored(pd.DataFrame(rows, columns=[*KEYS, *STATISTICS]).merge(outcomes))


def leave_one_out(
    transitions: Transitions, bases: list[Base], outcomes: pd.DataFrame
) -> pd.DataFrame:
    """Each country under the candidate with the lowest interval scores in the other countries."""
    candidates = [
        dict(zip(CANDIDATES, values, strict=True))
        for values in itertools.product(*CANDIDATES.values())
    ]
    trials = pd.concat(
        forecast_with(Assumptions(**candidate), transitions, bases, outcomes, TUNING_PATHS).assign(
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
        results.append(
            forecast_with(Assumptions(**chosen), transitions, own, outcomes, DEFAULTS.paths)
        )
    return pd.concat(results).assign(model="refitted, tuned without")


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("history", type=Path)
    parser.add_argument("--design", choices=DESIGNS, default="rich")
    parser.add_argument("--tune", action="store_true", help="takes a few minutes")
    options = parser.parse_args(arguments)
    with tempfile.TemporaryDirectory() as scratch:
        cases, bases = build(
            options.folder, Path(scratch) / "lexis.duckdb", DESIGNS[options.design]
        )
    transitions, outcomes = refit(options.history, cases), cases[[*KEYS, "observed"]]
    refitted = forecast_with(Assumptions(), transitions, bases, outcomes, DEFAULTS.paths)
    results = [scored(cases).assign(model="as shipped"), refitted.assign(model="refitted")]
    if options.tune:
        results.append(leave_one_out(transitions, bases, outcomes))

    cases = pd.concat(results)
    groups = cases.groupby(["indicator", "model"])
    table = groups[["coverage", "error", "interval_score"]].mean().assign(cases=groups.size())
    print(f"{DESIGNS[options.design]}, in percent:\n{table.round(2).to_string()}")
    lives = cases[cases["indicator"] == "life_expectancy_total"]
    is_near = ((lives["p50"] - lives["observed"]).abs() < 1) & (lives["coverage"] > 0)
    for model, share in is_near.groupby(lives["model"].to_numpy()).mean().items():
        print(f"Life expectancy is within a year and inside the interval, {model}: {share:.0%}")


if __name__ == "__main__":
    main()

"""Fits the curves of the demographic transition, and writes those that ship.

    python -m scripts.fit_transition un_wpp_history.csv.gz

The file has un_code, year, total_fertility, life_expectancy_female, life_expectancy_male and
births_thousands, from the United Nations' World Population Prospects.
"""

import sys
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from warehouse.demography.crises import find_crises
from warehouse.demography.forecast.assumptions import Assumptions
from warehouse.demography.forecast.transition import SHIPPED, SPREAD_HORIZON, Curve, Transition
from warehouse.demography.forecast.trends import recent_slope
from warehouse.demography.life_table import Floats

EXPECTANCIES = np.arange(35.0, 86, 5)
LOG_FERTILITIES = np.log([1.1, 1.5, 2, 2.6, 3.2, 4, 5, 6, 7, 8])
STEP_YEARS = 5
# Smaller places' yearly figures are mostly chance.
FEWEST_BIRTHS = 3.0
CREDIT = (
    "# Fitted by scripts/fit_transition.py to World Population Prospects 2024, by the\n"
    "# United Nations, Department of Economic and Social Affairs, Population Division\n"
    "# (CC BY 3.0 IGO).\n"
)


class Country(NamedTuple):
    code: int
    years: Floats
    expectancy: Floats
    is_crisis: Floats
    log_fertility: Floats


def read_countries(file: Path, before: int = 9999) -> list[Country]:
    """Each country as it was known on 1 January of `before`."""
    table = pd.read_csv(file).query("year < @before").sort_values("year")
    countries = []
    for code, rows in table.groupby("un_code"):
        if rows["births_thousands"].median() >= FEWEST_BIRTHS:
            years = rows["year"].to_numpy()
            expectancy = rows[["life_expectancy_female", "life_expectancy_male"]].to_numpy().mean(1)
            crises = find_crises(years, expectancy, np.zeros(len(years)))
            fertility = np.log(rows["total_fertility"].to_numpy())
            countries.append(Country(int(str(code)), years, expectancy, crises, fertility))
    return countries


def _weights(levels: Floats, values: Floats) -> Floats:
    """Each value's share in the two levels around it."""
    return np.column_stack([np.interp(values, levels, row) for row in np.eye(len(levels))])


def _paces(levels: Floats, series: Sequence[Floats]) -> Floats:
    """Huber's regression of five years' change on the level midway; NaN marks a year to skip."""
    starts = np.concatenate([values[:-STEP_YEARS] for values in series])
    ends = np.concatenate([values[STEP_YEARS:] for values in series])
    known = np.isfinite(starts + ends)
    design = _weights(levels, (starts + ends)[known] / 2)
    changes = (ends - starts)[known] / STEP_YEARS
    # A level that few have reached takes after its neighbour.
    steps = np.diff(np.eye(len(levels)), axis=0)
    weights = np.ones(len(changes))
    for _ in range(10):
        weighted = design.T * weights
        paces = np.linalg.solve(weighted @ design + 20 * steps.T @ steps, weighted @ changes)
        misses = np.abs(changes - design @ paces)
        weights = np.minimum(1, 2 * np.median(misses) / np.maximum(misses, 1e-12))
    return paces


def _with_spreads(curve: Curve, cases: Floats, weight: float, keeps: float) -> Curve:
    """The deviation whose 90% interval held nine outcomes of ten, near each level."""
    start, lead, outcome = cases.T
    misses = np.abs(outcome - curve.course(start, weight * lead, keeps, SPREAD_HORIZON)[-1])
    spreads = []
    for level in curve.level:
        nearest = np.argsort(np.abs(start - level))[: max(len(start) // 6, 80)]
        spreads.append(np.quantile(misses[nearest], 0.9) / 1.645)
    return curve._replace(spread=np.array(spreads))


def _cases(
    starts: Sequence[Floats], ends: Sequence[Floats], lead_of: Callable[[Floats, Floats], float]
) -> Floats:
    """Rows of a start, its lead, and the outcome, from every third year of every country."""
    rows = []
    for values, outcomes in zip(starts, ends, strict=True):
        known = np.flatnonzero(np.isfinite(values))
        for last in known[known + SPREAD_HORIZON < len(values)][:8:-3]:
            past = known[known <= last]
            lead = lead_of(past, values[past])
            rows.append((values[last], lead, outcomes[last + SPREAD_HORIZON]))
    return np.array(rows)


def fit_transition(countries: Sequence[Country], given: Assumptions | None = None) -> Transition:
    given = given or Assumptions()
    calm = [np.where(each.is_crisis, np.nan, each.expectancy) for each in countries]
    mortality = Curve(EXPECTANCIES, _paces(EXPECTANCIES, calm), np.zeros(0))
    outcomes = [each.expectancy for each in countries]
    cases = _cases(calm, outcomes, partial(mortality.lead, span=given.mortality_trend_years))
    mortality = _with_spreads(
        mortality, cases, given.own_mortality_trend, given.mortality_trend_persistence
    )

    series = [each.log_fertility for each in countries]
    # Most countries under replacement were still on their way down, so a fit has no floor there.
    pull = given.fertility_reversion * (np.log(given.long_run_fertility) - LOG_FERTILITIES)
    fitted, is_falling = _paces(LOG_FERTILITIES, series), np.log(2.2) < LOG_FERTILITIES
    # Each country falls fastest at a level of its own, so forecasts gain from a flatter curve.
    middle = fitted[is_falling & (np.log(5.5) > LOG_FERTILITIES)].mean()
    paces = np.where(is_falling, (fitted + middle) / 2, pull)
    fertility = Curve(LOG_FERTILITIES, paces, np.zeros(0))
    cases = _cases(series, series, partial(recent_slope, span=given.fertility_trend_years))
    fertility = _with_spreads(
        fertility, cases, given.own_fertility_trend, given.fertility_trend_persistence
    )
    return Transition(mortality, fertility)


def as_text(transition: Transition) -> str:
    rows = [
        f"{name},{level:.4f},{pace:.4f},{spread:.4f}\n"
        for name, curve in transition._asdict().items()
        for level, pace, spread in zip(*curve, strict=True)
    ]
    return "".join([CREDIT, "curve,level,pace,spread\n", *rows])


if __name__ == "__main__":
    SHIPPED.write_text(as_text(fit_transition(read_countries(Path(sys.argv[1])))), encoding="utf-8")

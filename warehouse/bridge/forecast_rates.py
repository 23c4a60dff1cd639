"""What a forecast assumes, as rows of int_simulations: rates by age, and principal components."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa

from warehouse.bridge.histories import long_rows
from warehouse.demography.forecast.classic import COMPONENTS, fit_components
from warehouse.demography.forecast.process import Process
from warehouse.demography.forecast.rates import future_rates
from warehouse.demography.history import History
from warehouse.demography.life_table import AGES
from warehouse.demography.splines import FERTILE_AGES

SCHEDULES = {
    "female_mortality": np.arange(AGES),
    "male_mortality": np.arange(AGES),
    "fertility": np.arange(AGES)[FERTILE_AGES],
}
QUANTILES = {"p05": 0.05, "p50": 0.5, "p95": 0.95}
FIELDS = [("schedule", pa.string()), ("component", pa.int32()), ("value", pa.float64())]


def rate_rows(
    schema: pa.Schema, labels: dict[str, Any], history: History, process: Process
) -> Iterator[pa.Table]:
    # Seven decimals take under half the space.
    rates = future_rates(process, tuple(QUANTILES.values())).round(7)
    years = range(history.base_year, history.base_year + rates.shape[2])
    for place, (schedule, ages) in enumerate(SCHEDULES.items()):
        # Without recent births by age, it would be the standard schedule and not the area's.
        if schedule != "fertility" or history.is_recent(history.fertility_years):
            yield long_rows(
                schema,
                {**labels, "part": "rate", "schedule": schedule},
                {"year": years, "age": ages.tolist()},
                dict(zip(QUANTILES, rates[:, place][..., ages], strict=True)),
            )


def component_rows(
    schema: pa.Schema, labels: dict[str, Any], history: History, years_ahead: int
) -> Iterator[pa.Table]:
    """Of the classic model. Component 0 is the long-run curve, and has no scores."""
    for (schedule, ages), fit in zip(SCHEDULES.items(), fit_components(history), strict=True):
        own = {**labels, "schedule": schedule}
        axes = {"age": ages.tolist(), "component": list(range(COMPONENTS + 1))}
        loadings = np.column_stack([fit.mean, fit.loadings])
        yield long_rows(schema, {**own, "part": "loading"}, axes, {"value": loadings})

        gap = history.years_since(fit.years)
        steps = gap + np.arange(years_ahead)
        since_last = np.concatenate([fit.years - fit.years[-1], steps])
        axes = {
            "year": (history.base_year - gap + since_last).tolist(),
            "component": list(range(1, COMPONENTS + 1)),
        }
        scores = np.concatenate([fit.scores, fit.expected_scores(steps)])
        yield long_rows(schema, {**own, "part": "score"}, axes, {"value": scores})

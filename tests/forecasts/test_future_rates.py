"""The rates by age that a forecast publishes."""

import numpy as np
import pyarrow as pa
from pytest import approx

from tests.forecasts.synthetic import register
from warehouse.bridge.forecast_rates import component_rows, rate_rows
from warehouse.bridge.forecasts import SCHEMA
from warehouse.demography.forecast.classic import fit_classic
from warehouse.demography.forecast.process import fixed_rates
from warehouse.demography.forecast.rates import future_rates


def test_a_random_walk_widens_with_the_root_of_time():
    fertility = np.where(np.arange(111) == 30, 0.1, 0)
    fixed = fixed_rates(np.ones((2, 111)), np.full((2, 111), 0.01), fertility, 0.5, 4)
    process = fixed._replace(
        transition=np.ones((1, 1)),
        start_spread=np.zeros(1),
        shock_spread=np.array([0.1]),
        mortality_loadings=np.zeros((2, 111, 1)),
        fertility_loadings=np.ones((111, 1)),
    )
    median, upper = future_rates(process, (0.5, 0.95))
    assert upper[:2] == approx(0.01)
    assert median[2] == approx(np.tile(fertility, (4, 1)))
    assert upper[2, 3, 30] == approx(0.1 * np.exp(1.645 * 0.2), rel=1e-4)


def test_the_components_and_their_scores_give_the_classic_forecasts_rates():
    history = register(1e6).history()
    process, _ = fit_classic(history, 5)
    parts = [*rate_rows(SCHEMA, {}, history, process), *component_rows(SCHEMA, {}, history, 5)]
    rows = pa.concat_tables(parts).to_pandas()
    for schedule, own in rows.groupby("schedule"):
        loadings = own[own.part == "loading"].pivot(
            index="age", columns="component", values="value"
        )
        scores = own[own.part == "score"].pivot(index="year", columns="component", values="value")
        published = own[own.part == "rate"].pivot(index="year", columns="age", values="p50")
        rebuilt = np.exp(scores.loc[published.index] @ loadings[scores.columns].T + loadings[0])
        assert published.index[0] == history.base_year
        assert rebuilt.to_numpy() == approx(published.to_numpy(), abs=1e-7), schedule
    assert rows.schedule.nunique() == 3

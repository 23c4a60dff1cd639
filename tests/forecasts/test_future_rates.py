"""The rates by age that a forecast publishes."""

import numpy as np
from pytest import approx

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


def test_the_components_and_their_scores_give_the_classic_forecasts_rates(demo):
    rebuilt, published = np.array(
        demo.rows(
            """
            select exp(sum(loading * if(component = 0, 1, score))), any_value(p50)
            from forecast_rates
            join forecast_components using (area, schedule, age)
            left join forecast_component_scores using (area, schedule, component, year)
            where model = 'classic' group by area, schedule, year, age
            """
        )
    ).T
    assert rebuilt == approx(published, abs=1e-7)

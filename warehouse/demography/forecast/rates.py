"""The future rates by age that a process implies, without simulating anyone."""

import numpy as np
from scipy.special import ndtri

from warehouse.demography.forecast.process import MAX_FERTILITY_RATE, NEVER, Process
from warehouse.demography.life_table import Floats


def future_rates(process: Process, quantiles: tuple[float, ...]) -> Floats:
    """Quantiles shaped (quantile, schedule, year, age), for women's deaths, men's, and births.

    In years without a crisis the scores are normal, so the rates are log-normal.
    """
    loadings = np.concatenate([process.mortality_loadings, process.fertility_loadings[None]])
    centre = np.concatenate([process.log_death_rates, process.log_fertility_rates[:, None]], axis=1)
    covariance, spreads = np.diag(process.start_spread**2), []
    for _ in centre:
        covariance = process.transition @ covariance @ process.transition.T
        covariance += np.diag(process.shock_spread**2)
        spreads.append(np.sqrt(((loadings @ covariance) * loadings).sum(axis=-1).clip(0)))
    rates = np.exp(centre + np.multiply.outer(ndtri(quantiles), np.array(spreads)))
    rates = np.where(centre > NEVER + 1, rates, 0).swapaxes(1, 2)
    rates[:, 2] = rates[:, 2].clip(max=MAX_FERTILITY_RATE)
    return rates

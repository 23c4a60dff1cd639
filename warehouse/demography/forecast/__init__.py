"""Stochastic forecasts: two models fitted to a history, and one simulation that runs either."""

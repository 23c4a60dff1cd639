"""The fits that SQL cannot do, as functions that the models call. profiles.yml names this plugin.

Each takes a schedule as a list of cells, `list({'age': age, ...})`, and returns another.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
from dbt.adapters.duckdb.plugins import BasePlugin
from duckdb import DuckDBPyConnection
from scipy.special import gammaincinv

from warehouse.bridge.schedules import Lists, as_lists
from warehouse.demography import kannisto, open_age, standards, survivor_ratios, ungrouping

Column: TypeAlias = pa.ChunkedArray
MOTHERS_AGES = range(12, 56)


def population_shares(cells: Column) -> pa.Array:
    groups = Lists(cells)
    return as_lists(
        share=ungrouping.population_shares(groups["total"], groups["width"], groups["births"])
    )


def death_shares(cells: Column) -> pa.Array:
    groups = Lists(cells)
    return as_lists(
        share=ungrouping.death_shares(groups["total"], groups["width"], groups["at_risk"])
    )


def birth_shares(cells: Column) -> pa.Array:
    groups = Lists(cells, MOTHERS_AGES)
    schedules = (groups["total"], groups["width"], groups["at_risk"])
    return as_lists(MOTHERS_AGES, share=ungrouping.birth_shares(*schedules, MOTHERS_AGES))


def kannisto_curve(cells: Column) -> pa.Array:
    old = Lists(cells, kannisto.AGES)
    deaths, exposure = old["deaths"], old["exposure"]
    is_known = np.isfinite(deaths + exposure).any(axis=1)
    rates = np.full(deaths.shape, np.nan)
    fit = kannisto.fit_kannisto(deaths[is_known], exposure[is_known])
    rates[is_known] = kannisto.kannisto_rates(*fit)
    return as_lists(kannisto.AGES, fitted_rate=rates)


def female_weights(cells: Column) -> pa.Array:
    old = Lists(cells, kannisto.AGES)
    return as_lists(kannisto.AGES, fitted_weight=kannisto.female_weights(old["women"], old["men"]))


def open_age_curve(cells: Column, open_ages: Column, starts_at_upper: Column) -> pa.Array:
    """`cells` runs to age 131. The open group's deaths may be spread over its ages in any way."""
    years = Lists(cells, range(132))
    deaths, sizes = years["deaths"], years["cohort_size"]
    first_ages = open_ages.to_numpy().astype(int)
    triangles = np.full((len(deaths), 111, 2), np.nan)
    for age in np.unique(first_ages):
        own = first_ages == age
        split = open_age.split_open_deaths(
            deaths[own, age - open_age.AGES_SEARCHED : age],
            np.where(np.arange(111) >= age, deaths[own, :111], 0).sum(axis=1),
            age,
            starts_at_upper.to_numpy()[own],
            # An age's lower triangle is its own cohort's, and the upper the next older one's.
            sizes[own, age:].repeat(2, axis=1)[:, 1:-1],
        ).reshape(own.sum(), -1, 2)
        triangles[own, age:110] = split[:, : 110 - age]
        triangles[own, 110] = split[:, 110 - age :].sum(axis=(1, 2))[:, None] * [1, 0]
    return as_lists(lower_deaths=triangles[..., 0], upper_deaths=triangles[..., 1])


def survivors_by_ratio(cells: Column, lowest_age: Column, official: Column) -> pa.Array:
    """`cells` has each cohort's deaths in the ten years before a 1 January, by its age on it."""
    ages, years = survivor_ratios.AGES, survivor_ratios.YEARS_NEEDED
    cohorts = Lists(cells, ages)
    deaths = np.full((len(cells), len(ages), years), np.nan)
    # A cohort has no cells once it is past 110.
    deaths[:, np.array(ages)[:, None] - np.arange(years) > 110] = 0
    deaths[(*cohorts.places, cohorts.cells("years_back").astype(int) - 1)] = cohorts.cells("deaths")
    alive = survivor_ratios.estimate_survivors(deaths, lowest_age.to_numpy(), official.to_numpy())
    return as_lists(range(ages.start, 111), alive=alive[:, : 111 - ages.start])


def gamma_quantile(shape: Column, probability: Column) -> pa.Array:
    """Half the chi-squared quantile for twice `shape` degrees of freedom: a Poisson limit."""
    return pa.array(gammaincinv(shape.to_numpy(), probability.to_numpy()))


def _cells(*figures: str) -> str:
    return f"struct(age integer, {', '.join(f'{name} double' for name in figures)})[]"


# The types of each function's arguments, and last of its result.
SIGNATURES: dict[Callable[..., pa.Array], list[str]] = {
    population_shares: [_cells("total", "width", "births"), _cells("share")],
    death_shares: [_cells("total", "width", "at_risk"), _cells("share")],
    birth_shares: [_cells("total", "width", "at_risk"), _cells("share")],
    kannisto_curve: [_cells("deaths", "exposure"), _cells("fitted_rate")],
    female_weights: [_cells("women", "men"), _cells("fitted_weight")],
    open_age_curve: [
        *(_cells("deaths", "cohort_size"), "integer", "boolean"),
        _cells("lower_deaths", "upper_deaths"),
    ],
    survivors_by_ratio: [_cells("years_back", "deaths"), "integer", "double", _cells("alive")],
    gamma_quantile: ["double", "double", "double"],
}


def register(connection: DuckDBPyConnection) -> None:
    create: Any = connection.create_function
    for fit, (*arguments, result) in SIGNATURES.items():
        # `side_effects` keeps DuckDB from repeating a fit for each use of its result.
        create(fit.__name__, fit, arguments, result, type="arrow", side_effects=True)
    create("standard_girl_share", lambda: standards.GIRL_SHARE, [], "double")
    create("standard_mobility", lambda age: standards.MOBILITY[age], ["integer"], "double")


class Plugin(BasePlugin):
    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        register(conn)

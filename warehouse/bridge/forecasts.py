"""One area's forecasts, simulated and laid out as the rows of int_simulations."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from warehouse.bridge import forecast_rates
from warehouse.bridge.histories import NOTE_FIELDS, Base, long_rows, note_rows
from warehouse.demography.forecast.calibrated import fit_calibrated
from warehouse.demography.forecast.classic import fit_classic
from warehouse.demography.forecast.process import STATISTICS, Process
from warehouse.demography.history import History, InsufficientData, Note
from warehouse.demography.life_table import AGES, SEXES, Floats
from warehouse.demography.projection import Projection
from warehouse.settings import Settings

Fit = Callable[[History, int], tuple[Process, list[Note]]]
MODELS: dict[str, Fit] = {"calibrated": fit_calibrated, "classic": fit_classic}
# With fewer paths, the ends of a 90% interval move visibly with the seed.
FEW_PATHS = 500

SCHEMA = pa.schema(
    [
        *((name, pa.string()) for name in ("part", "area", "model")),
        *((name, pa.int32()) for name in ("base_year", "year", "age")),
        *((name, pa.string()) for name in ("sex", "indicator", "age_band", "added_source")),
        *((name, pa.float64()) for name in (*STATISTICS, "lower_percent", "upper_percent")),
        *forecast_rates.FIELDS,
        *NOTE_FIELDS,
    ]
)


class Placed(NamedTuple):
    """A part's calibrated process within its parent's, and the means that it must have."""

    process: Process
    notes: list[Note]
    seed: int
    means: Projection


class Task(NamedTuple):
    base: Base
    placed: Placed | None = None
    notes: Sequence[Note] = ()


def _by_statistic(summary: Floats) -> dict[str, Floats]:
    return dict(zip(STATISTICS, np.moveaxis(summary, -1, 0), strict=True))


def _model_rows(task: Task, model: str, settings: Settings, threads: int) -> Iterator[pa.Table]:
    base, placed = task.base, task.placed if model == "calibrated" else None
    history, wanted = base.history, settings.forecast
    years = range(history.base_year, history.base_year + wanted.horizon + 1)
    labels = {"area": base.area, "model": model, "base_year": history.base_year}
    note_labels = {**labels, "part": "note", "year": history.base_year}
    subject = f"{model} {'forecast' if base.is_forecast else 'backtest'}"
    try:
        process, notes = placed[:2] if placed else MODELS[model](history, len(years))
    except InsufficientData as lack:
        yield note_rows(
            SCHEMA, note_labels, f"No {subject}", [Note("warning", "no_forecast", str(lack))]
        )
        return
    if wanted.paths < FEW_PATHS:
        notes.append(
            Note("info", "few_paths", f"with only {wanted.paths} paths, its quantiles are rough")
        )
    yield note_rows(SCHEMA, note_labels, f"The {subject}", [*notes, *task.notes])

    # Numba takes half a second to import, which a build without simulation should not pay.
    from warehouse.demography.forecast import simulation
    from warehouse.demography.regions.forecast import centre

    working_ages = (settings.working_age.female, settings.working_age.male)
    seed = placed.seed if placed else wanted.seed
    forecast = simulation.simulate(
        process, wanted.paths, seed, working_ages, threads, by_age=base.is_forecast
    )
    if placed:
        centre(forecast, placed.means)
    if not (history.is_childless or history.is_recent(history.fertility_years)):
        # It would be the standard schedule's figure, and not the area's.
        forecast.indicator("total_fertility_rate")[:] = np.nan
    axes = {"year": years, "indicator": simulation.INDICATORS}
    yield long_rows(
        SCHEMA, {**labels, "part": "indicator"}, axes, _by_statistic(forecast.indicators)
    )
    if not base.is_forecast:
        return
    axes = {"year": years, "sex": (*SEXES, "total"), "age": range(AGES)}
    by_sex = _by_statistic(forecast.population.swapaxes(1, 2))
    yield long_rows(SCHEMA, {**labels, "part": "population"}, axes, by_sex)
    yield from forecast_rates.rate_rows(SCHEMA, labels, history, process)
    if model == "classic":
        yield from forecast_rates.component_rows(SCHEMA, labels, history, len(years))
    if wanted.risk:
        risk = simulation.risk_by_source(process, wanted.paths, seed, threads)
        limits = np.stack(list(risk.values()))[:, 1:]
        axes = {"added_source": list(risk), "year": years[1:], "age_band": simulation.RISK_BANDS}
        percents = {"lower_percent": limits[..., 0], "upper_percent": limits[..., 1]}
        yield long_rows(SCHEMA, {**labels, "part": "risk"}, axes, percents)


def forecast_rows(settings: Settings, task: Task, threads: int) -> pa.Table:
    """All that the settings ask for from one base. It depends on nothing but its arguments."""
    models = settings.forecast.models
    return pa.concat_tables(
        rows for model in models for rows in _model_rows(task, model, settings, threads)
    )

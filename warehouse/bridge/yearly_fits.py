"""Rows to arrays and back for what is fitted year by year: reproduction and mortality laws."""

import json
from dataclasses import asdict, fields

import numpy as np
import pyarrow as pa

from warehouse.bridge.areas import Schedules
from warehouse.bridge.schemas import schema_of
from warehouse.demography.mortality_laws import LawFit, fit_mortality_laws
from warehouse.demography.reproduction import Reproduction, reproduction

REPRODUCTION = schema_of(["area", "year"], *(field.name for field in fields(Reproduction)))
LAWS = pa.schema(
    [
        *schema_of(["area", "year", "sex"], "rmse", "all_ages_rmse"),
        ("law", pa.string()),
        ("parameters", pa.string()),
        ("converged", pa.bool_()),
        ("rates", pa.list_(pa.float64())),
    ]
)


def _with_figures(keys: pa.Table, figures: dict[str, np.ndarray]) -> pa.Table:
    for name, values in figures.items():
        keys = keys.append_column(name, pa.array(values, mask=~np.isfinite(values)))
    return keys


def reproduction_rows(rows: pa.Table) -> pa.Table:
    """One row per area and year of int_maternity."""
    years = Schedules(rows, ["area", "year"])

    def by_sex(column: str) -> np.ndarray:
        return np.stack([years[f"female_{column}"], years[f"male_{column}"]], axis=1)

    measures = reproduction(
        years["fertility_rate"],
        years["birth_probability"],
        years["girl_share"][:, 0],
        by_sex("death_rate"),
        by_sex("population"),
    )
    return _with_figures(years.keys, asdict(measures))


def _as_json(fit: LawFit) -> list[str | None]:
    return [
        json.dumps(
            {name: float(f"{value:.6g}") for name, value in zip(fit.names, row, strict=True)}
        )
        if is_fitted
        else None
        for row, is_fitted in zip(fit.parameters.tolist(), np.isfinite(fit.rmse), strict=True)
    ]


def law_rows(rows: pa.Table) -> pa.Table:
    """One row per year, sex and law, from one area's deaths and exposure."""
    # In a fixed order, since the last digit of a matrix product can depend on a row's place.
    curves = Schedules(
        rows.sort_by([("year", "ascending"), ("sex", "ascending")]), ["area", "year", "sex"]
    )
    tables = []
    for law, fit in fit_mortality_laws(curves["deaths"], curves["exposure"]).items():
        table = _with_figures(curves.keys, {"rmse": fit.rmse, "all_ages_rmse": fit.all_ages_rmse})
        table = table.append_column("law", pa.repeat(law, len(table)))
        table = table.append_column("parameters", pa.array(_as_json(fit), pa.string()))
        table = table.append_column("converged", pa.array(fit.converged))
        # Seven decimals take under half the space.
        rates = pa.array(fit.rates.round(7).ravel(), from_pandas=True)
        by_age = pa.FixedSizeListArray.from_arrays(rates, fit.rates.shape[1])
        tables.append(table.append_column("rates", by_age.cast(LAWS.field("rates").type)))
    return pa.concat_tables(tables)

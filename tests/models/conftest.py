"""Two builds of made-up areas. Each test module adds its own, with `add_areas(tables)`."""

from importlib import import_module
from pathlib import Path

import pytest

from tests.made_up import Tables
from tests.support import build


def _build_from(hook, settings):
    def make(db):
        tables = Tables()
        for path in sorted(Path(__file__).parent.glob("test_*.py")):
            getattr(import_module(f"tests.models.{path.stem}"), hook, lambda tables: None)(tables)
        build(db, tables.write(db.parent / "input"), settings=settings)

    return make


@pytest.fixture(scope="session")
def made_up(shared_build):
    settings = {"forecast.models": [], "forecast.horizon": 10, "keep_intermediate": True}
    return shared_build("made_up", _build_from("add_areas", settings))


@pytest.fixture(scope="session")
def small_areas(shared_build):
    """Built as an office would for its towns. Modules add to it with `add_small_areas`."""
    settings = {
        "forecast.models": [],
        "life_table.open_age": 85,
        "life_table.pool_years": 3,
        "absent_rows": "zero",
        "population.old_ages": "rebuilt",
        "projection.coherent": False,
        "ageing.spans": [15],
        "ageing.pivot_age": 30,
        "excess.baseline_years": "1990-1992",
        "standard_populations": {"working": {"20-39": 3, "40-64": 1}},
    }
    return shared_build("small_areas", _build_from("add_small_areas", settings))

"""The settings: lexis.yml and `--set`, validated."""

from warehouse.scenarios import DEFAULT_SCENARIOS, Scenario
from warehouse.settings.loading import DEFAULT_CONFIG, load_settings, parse_assignments
from warehouse.settings.schema import (
    Ageing,
    AllLimits,
    Backtest,
    Forecast,
    LifeTable,
    Population,
    Settings,
    WorkingAge,
)

__all__ = [
    "DEFAULT_CONFIG", "DEFAULT_SCENARIOS", "Ageing", "AllLimits", "Backtest", "Forecast",
    "LifeTable", "Population", "Scenario", "Settings", "WorkingAge", "load_settings",
    "parse_assignments",
]  # fmt: skip

"""The settings: lexis.yml and `--set`, validated."""

from warehouse.settings.loading import load_settings, parse_assignments
from warehouse.settings.schema import Settings

__all__ = ["Settings", "load_settings", "parse_assignments"]

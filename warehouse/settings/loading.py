"""Reading the settings from lexis.yml and `--set`."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from warehouse.settings.schema import Settings, as_list
from warehouse.sources.errors import InputError
from warehouse.sources.options import Limits

DEFAULT_CONFIG = Path("lexis.yml")
DEEPEST_NESTING = Limits().nesting


class _Loader(yaml.SafeLoader):
    """Leaves `NO` (Norway) and `0301` (Oslo) as text; validation makes numbers where it needs."""

    def construct_yaml_bool(self, node: yaml.ScalarNode) -> Any:
        return {"true": True, "false": False}.get(node.value.lower(), node.value)

    def construct_yaml_int(self, node: yaml.ScalarNode) -> Any:
        is_padded = len(node.value) > 1 and node.value.startswith("0")
        return node.value if is_padded else super().construct_yaml_int(node)


_Loader.add_constructor("tag:yaml.org,2002:bool", _Loader.construct_yaml_bool)
_Loader.add_constructor("tag:yaml.org,2002:int", _Loader.construct_yaml_int)


def _parse_yaml(text: str | bytes, origin: str) -> Any:
    try:
        depth = 0
        for event in yaml.parse(text):
            depth += isinstance(event, yaml.CollectionStartEvent)
            depth -= isinstance(event, yaml.CollectionEndEvent)
            if depth > DEEPEST_NESTING:
                cause = f"nested deeper than the limit of {DEEPEST_NESTING} levels"
                raise InputError(origin, None, cause, "Flatten it.")
        return yaml.load(text, _Loader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f"line {mark.line + 1}" if mark else None
        cause = f"not valid YAML: {getattr(error, 'problem', error)}"
        raise InputError(origin, place, cause, "Check its indents, quotes and encoding.") from None


def _read_config(config: Path) -> dict[str, Any]:
    try:
        values = _parse_yaml(config.read_bytes(), str(config)) or {}
    except OSError as error:
        raise InputError(config, None, str(error.strerror), "Check the path.") from None
    if not isinstance(values, dict):
        raise InputError(config, None, "holds no settings", "Write them as `key: value`.")
    if isinstance(values.get("own_models"), str):
        values["own_models"] = config.parent / values["own_models"]
    nested: dict[str, Any] = {}
    for key, value in values.items():
        _assign(nested, str(key), value)
    if isinstance(profiles := nested.get("profiles"), dict) and isinstance(
        profiles.get("folder"), str
    ):
        profiles["folder"] = config.parent / profiles["folder"]
    return nested


def _assign(values: dict[str, Any], dotted_key: str, value: Any) -> None:
    *sections, key = dotted_key.split(".")
    for section in sections:
        if not isinstance(values.get(section), dict):
            values[section] = {}
        values = values[section]
    values[key] = value


def parse_assignments(assignments: Sequence[str]) -> dict[str, Any]:
    """`--set key=value` arguments as a mapping; each value is YAML."""
    parsed = {}
    for assignment in assignments:
        key, equals, value = assignment.partition("=")
        origin = f"--set {assignment[:60]}"
        if not equals:
            raise InputError(origin, None, "has no value", "Write it as key=value.")
        parsed[key.strip()] = _parse_yaml(value, origin)
    return parsed


def load_settings(
    config: Path | None = None,
    overrides: Mapping[str, Any] | None = None,
    fallback: Mapping[str, Any] | None = None,
    db: Path | None = None,
) -> Settings:
    """`overrides`, by dotted key, over `config`, a lexis.yml here or beside `db`, or `fallback`."""
    places = [DEFAULT_CONFIG, *([db.parent / DEFAULT_CONFIG] if db else [])]
    config = config or next((place for place in places if place.is_file()), None)
    values = _read_config(config) if config else dict(fallback or {})
    for key, value in (overrides or {}).items():
        if key.startswith("scenarios."):
            # It changes one scenario, so the default ones must be there to change.
            values.setdefault("scenarios", Settings().model_dump()["scenarios"])
        _assign(values, key, value)
    if values.get("areas") == "all":
        del values["areas"]
    elif values.get("areas") is not None:
        values["areas"] = [str(area) for area in as_list(values["areas"])]
    try:
        settings = Settings.model_validate(values)
    except ValidationError as error:
        fault = error.errors()[0]
        key = ".".join(map(str, fault["loc"]))
        is_override = any(key.startswith(k) or k.startswith(key) for k in overrides or {})
        cause = "no such setting" if fault["type"] == "extra_forbidden" else fault["msg"]
        origin = config if config and not is_override else "--set"
        remedy = "The settings are listed in docs/settings.md."
        raise InputError(origin, key, cause.removeprefix("Value error, "), remedy) from None
    settings._file = config
    return settings

"""lexis.yml and --set."""

import pytest

from warehouse.settings import load_settings, parse_assignments
from warehouse.sources.errors import InputError


def test_set_outranks_the_file_and_keeps_its_other_values(tmp_path):
    config = tmp_path / "lexis.yml"
    config.write_text(
        "forecast: {horizon: 10, paths: 50}\nlife_table.open_age: 85\nworking_age: {male: 20-66}"
    )
    settings = load_settings(config, parse_assignments(["forecast.paths=70", "ageing.spans=15"]))
    assert (settings.forecast.horizon, settings.forecast.paths) == (10, 70)
    assert (settings.life_table.open_age, settings.ageing.spans) == (85, [15])
    assert (settings.working_age.male, settings.working_age.female) == ((20, 66), (18, 61))


def test_set_changes_one_default_scenario_and_keeps_the_rest():
    scenarios = load_settings(overrides={"scenarios.high.net_migration": 500}).scenarios
    assert list(scenarios) == ["constant", "low", "medium", "high"]
    assert (scenarios["high"].net_migration, scenarios["high"].total_fertility_rate.factor) == (
        500,
        1.2,
    )


def test_area_codes_stay_text():
    settings = load_settings(overrides=parse_assignments(["areas=[NO, 0301, 301, NA]"]))
    assert settings.areas == ["NO", "0301", "301", "NA"]


@pytest.mark.parametrize(
    ("assignment", "words"),
    [
        ("forecast.horizn=3", "forecast.horizn: no such setting"),
        ("forecast.horizon=151", "limit of 150"),
        ("forecast.paths=1000001", "limit of 1,000,000"),
        ("ageing.spans=[7]", "multiple of 5"),
        ("forecast.models=[best]", "classic"),
        ("working_age.male=[64, 18]", "first age is above the last"),
        ("memory_limit=plenty", "memory_limit"),
        ("areas", "has no value"),
        ("areas=[BG", "not valid YAML"),
        ("areas=" + "[" * 5000, "limit of 64"),
    ],
    ids=lambda text: text[:30],
)
def test_a_bad_setting_is_named(assignment, words):
    with pytest.raises(InputError, match=words):
        load_settings(overrides=parse_assignments([assignment]))


def test_a_limit_is_a_setting():
    overrides = {"forecast.horizon": 200, "limits.horizon": 200}
    assert load_settings(overrides=overrides).forecast.horizon == 200

import pytest

from warehouse.settings import Settings, load_settings, parse_assignments
from warehouse.sources.errors import InputError


def settings_with(scenario):
    return load_settings(overrides=parse_assignments([f"scenarios={{own: {scenario}}}"]))


@pytest.mark.parametrize(
    "scenario",
    [
        "{}",
        "{net_migration: -5000, areas: [0301, 1103, NO]}",
        "{net_migration: {female: {7: 3, 20-24: -5.5, 65+: 1}}}",
        "{life_expectancy: {gain: 2, years: 0}, total_fertility_rate: {target: 0, year: 2040}}",
    ],
)
def test_a_scenario_survives_being_stored(scenario):
    settings = settings_with(scenario)
    assert Settings.model_validate_json(settings.model_dump_json()) == settings


@pytest.mark.parametrize(
    ("scenario", "cause"),
    [
        ("{total_fertility_rate: {target: 2}}", "either year"),
        ("{total_fertility_rate: {target: 2, factor: 1, year: 2040}}", "either target or factor"),
        ("{life_expectancy: {female: 85, year: 2040}}", "female and male"),
        ("{net_migration: {male: {20-29: 5, 25: 1}}}", "overlap"),
        ("{net_migration: {male: {young: 5}}}", "not an age"),
        ("{net_migration: .nan}", "finite"),
        ("{net_migration: true}", "number"),
        ("{migration: 5}", "no such setting"),
    ],
)
def test_an_unclear_scenario_is_refused(scenario, cause):
    with pytest.raises(InputError, match=cause):
        settings_with(scenario)

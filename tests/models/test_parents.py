"""Parents whose parts list only the groups that had deaths, and parts that are projected apart."""

import pytest

from tests.made_up import SEXES, stable

GROUPS = {"0-39": 2, "40-59": 5, "60-79": 30, "80+": 40}


def add_small_areas(tables):
    for area, parent, groups in [
        ("large isle", "isles", GROUPS),
        ("small isle", "isles", {"0-39": 1, "60-79": 3, "80+": 4}),
        ("even bank", "banks", GROUPS),
        ("odd bank", "banks", {"0-39": 1, "40-79": 3, "80+": 4}),
    ]:
        tables.add("areas", area, area, parent)
        for year in (2000, 2001):
            tables.by_age("population", area, year, stable() / 20)
        for sex in SEXES:
            for group, deaths in groups.items():
                tables.add("deaths", area, 2000, sex, group, deaths)

    for area, parent, share in [
        ("duchy", "", 1),
        ("hills", "duchy", 0.6),
        ("vale", "duchy", 0.398),
    ]:
        tables.add("areas", area, area, parent)
        tables.history(area, range(2000, 2002), share * stable())


def test_an_absent_group_is_a_zero_in_the_parent_unless_another_group_holds_it(small_areas):
    sql = "select max(deaths) from yearly_indicators where area = ?"
    assert small_areas.value(sql, "isles") == pytest.approx(2 * (77 + 8))
    assert small_areas.value(sql, "banks") is None


def test_parts_keep_their_own_base_when_projections_are_not_coherent(small_areas):
    starts = dict(
        small_areas.rows(
            "select area, population from projection_indicators "
            "where scenario = 'constant' and year = 2002"
        )
    )
    assert (starts["hills"] + starts["vale"]) / starts["duchy"] == pytest.approx(0.998)

"""Reading a GeoJSON."""

import json

import pytest

from tests.made_up import geojson
from warehouse.outputs.report.outlines import read_outlines
from warehouse.sources.errors import InputError

NAMES = {"091": "North", "092": "South", "09": "Land"}


def read(path, names=NAMES):
    return read_outlines(path, names, names, lambda _: None)


@pytest.mark.parametrize("values", [["091", "092"], [91, 92], ["north ", "SOUTH"]])
def test_outlines_are_matched_by_the_property_that_tells_areas_apart(values, tmp_path):
    properties = [{"key": value, "state": "09"} for value in [*values, "Elsewhere"]]
    outlines = read(geojson(tmp_path / "map.json", properties))
    assert [outline["area"] for outline in outlines] == ["091", "092"]


def test_running_numbers_do_not_pass_for_codes(tmp_path):
    names = NAMES | {f"0910{n}": f"District {n}" for n in range(5)}
    properties = [{"row": n, "region": "North" if n < 10 else ""} for n in range(100)]
    outlines = read(geojson(tmp_path / "map.json", properties), names)
    assert [outline["area"] for outline in outlines] == ["091"] * 10


@pytest.mark.parametrize(
    "values", [["GRC", "CZE", "FRA"], ["GR", "CZ", "FR"], ["Hellenic Republic", "Czech Republic"]]
)
def test_countries_are_matched_by_any_of_their_codes_and_names(values, tmp_path):
    path = geojson(tmp_path / "map.json", [{"key": value} for value in values])
    assert [one["area"] for one in read(path, {"EL": "Greece", "CZ": "Czechia"})] == ["EL", "CZ"]


@pytest.mark.parametrize("west", [10, 179])
def test_a_degree_at_sixty_north_is_half_as_wide_as_high_also_across_the_date_line(west, tmp_path):
    path = geojson(tmp_path / "map.json", [{"key": "091"}, {"key": "092"}], west + 0.25, 59.75)
    assert [one["bounds"] for one in read(path)] == [[0, 0, 2667, 5333], [5333, 0, 8000, 5333]]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("<svg/>", "not JSON"),
        ('{"type": "Topology"}', "no list of features"),
        ([{"geometry": {"type": "Point", "coordinates": [1, 2]}}], "no polygons"),
        ([{"geometry": {"type": "Polygon", "coordinates": [[[1, None]]]}}], "feature 1"),
        ([{"geometry": {"type": "Polygon", "coordinates": [[[1, 2]]]}}], "no property"),
    ],
)
def test_what_is_no_map_of_the_areas_is_refused(content, cause, tmp_path):
    path = tmp_path / "map.json"
    path.write_text(content if isinstance(content, str) else json.dumps({"features": content}))
    with pytest.raises(InputError, match=cause):
        read(path)

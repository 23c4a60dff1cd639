"""How areas are cut into shards."""

from tests.support import write_csv
from warehouse.settings import load_settings
from warehouse.store import building, shards
from warehouse.store.database import open_read_only


def test_places_with_two_censuses_alone_share_a_shard_and_those_with_deaths_do_not(tmp_path):
    places = [f"P{number:03}" for number in range(200)]
    rows = [
        (place, year, sex, age, 1)
        for place in places
        for year in (2001, 2021)
        for sex in ("female", "male")
        for age in ("0-14", "15-64", "65+")
    ]
    settings, progress = load_settings(overrides={"memory_limit": "160MB"}), building.Progress()
    db = tmp_path / "lexis.duckdb"
    sizes = []
    for kind in ("population", "deaths"):
        file = write_csv(tmp_path / f"{kind}.csv", f"area,year,sex,age,{kind}", rows)
        building.load(db, building.Delivery([file]), settings, progress)
        with open_read_only(db) as connection:
            cuts = shards.cut(shards.years_of_work(connection, places, settings), 160, 1)
        assert [place for shard in cuts for place in shard] == places
        sizes.append(len(cuts))
    # Room for 2,000 years: 4 for a place with censuses; 2 x 21 + 4 x 25 once it can be projected.
    assert sizes == [1, 15]


def test_shards_are_even_and_keep_every_process_busy():
    years = {f"P{number:03}": 160 for number in range(150)}
    # 24,000 years of 0.08 MB need three shards of 700 MB, and two processes take them in pairs.
    assert [len(shard) for shard in shards.cut(years, 700, 2)] == [37, 38, 37, 38]
    assert [len(shard) for shard in shards.cut(years, 9000, 2)] == [75, 75]
    assert shards.cut({"A": 160, "B": 160}, 9000, 2) == [["A", "B"]]

"""How many runs of dbt a build takes."""

from tests.support import write_csv
from warehouse.settings import load_settings
from warehouse.store import building
from warehouse.store.batches import split_into_batches
from warehouse.store.database import open_read_only


def test_places_with_two_censuses_alone_share_a_batch_and_those_with_deaths_do_not(tmp_path):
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
        building.load(db, building.read_paths([file], settings, progress), settings, progress)
        with open_read_only(db) as connection:
            batches = split_into_batches(connection, places, settings)
        assert [place for batch in batches for place in batch] == places
        sizes.append(len(batches[0]))
    # Room for 2,000 years: 4 for a place with censuses; 2 x 21 + 4 x 25 once it can be projected.
    assert sizes == [200, 14]

"""Synthetic families as a user gets them, from one build in which the larger is cut into pieces."""

from contextlib import closing
from types import SimpleNamespace

import pytest

from tests.forecasts import synthetic
from tests.support import build, write_csv
from warehouse.store import scheduling, shards, workers

PARENTS = {
    **{"north": "land", "south": "land", "port": "north", "croft": "north"},
    **{"half": "isle", "third": "isle"},
}
SIZES = {"south": 300_000, "port": 200_000, "croft": 400, "isle": 60_000}
SIZES |= {"half": 30_000, "third": 20_000}
SHARED = {"net_migration": {"total": 900}, "areas": ["land", "isle"]}
OWN_RATES = {
    "total_fertility_rate": {"target": 3, "years": 2},
    "life_expectancy": {"gain": 3, "years": 2},
}
SCENARIOS = {
    "constant": {},
    "trend": {"life_expectancy": {"gain": 2, "years": 5}, "net_migration": "recent"},
    "each": {"net_migration": 10, "areas": ["land", "north", "south"]},
    "shared": SHARED,
    "estate": SHARED | {"parts": {"croft": {"new_dwellers": {"persons": 200, "year": 2022}}}},
    "crèches": SHARED | {"parts": {"croft": OWN_RATES}},
}
SETTINGS = {"scenarios": SCENARIOS, "forecast.horizon": 6, "forecast.paths": 256, "threads": 1}
# As a large family is built by default: each piece twice, by processes of their own.
IN_TWO_PROCESSES = {**SETTINGS, "threads": 2, "memory_limit": "4GB"}


@pytest.fixture(scope="module")
def built(shared_build):
    def make(db):
        folder = db.parent / "synthetic"
        folder.mkdir()
        for seed, (area, size) in enumerate(SIZES.items()):
            counts = synthetic.register(size, 4, seed, growth=0.01 * (area == "port"))
            synthetic.write_area(folder, area, counts)
        write_csv(folder / "areas.csv", "area,name,parent", [(a, a, p) for a, p in PARENTS.items()])
        moves = [("port", 2018, "south", 1000), ("south", 2018, "port", 400)]
        write_csv(folder / "moves.csv", "area,year,origin,internal_migration", moves)
        write_csv(folder / "net.csv", "area,year,net_migration", [("half", 2019, -25)])
        with pytest.MonkeyPatch.context() as patch, closing(workers.Processes()) as processes:
            # The same two serve every step, as starting one takes longer than its piece.
            lent = SimpleNamespace(build=processes.build, stop=processes.stop, close=lambda: None)
            patch.setattr(scheduling, "Processes", lambda: lent)
            patch.setattr(shards, "MEGABYTES_PER_YEAR", 1e6)
            patch.setattr(shards, "FEWEST_YEARS", 139)
            assert "Projecting 5 areas" in build(db, folder, settings=IN_TWO_PROCESSES)

    return shared_build("families", make)


def figure(built, column, area, scenario, year):
    sql = f"select {column} from projection_indicators where (area, scenario, year) = (?, ?, ?)"
    return built.value(sql, area, scenario, year)


@pytest.mark.parametrize("parent", ["land", "north"])
@pytest.mark.parametrize("scenario", ["constant", "trend", "shared", "estate", "crèches"])
def test_parts_add_up_to_their_parent(built, parent, scenario):
    for mart, keys, columns in (
        ("projection", "year, sex, age", ["population"]),
        ("projection_indicators", "year", ["births", "deaths", "net_migration"]),
    ):
        sums = ", ".join(f"sum({column})" for column in columns)
        whole, parts = (
            built.frame(
                f"select {sums} from {mart} join areas using (area) "
                f"where {side} = ? and scenario = ? group by {keys} order by {keys}",
                parent,
                scenario,
            ).to_numpy()
            for side in ("area", "parent")
        )
        assert len(whole) >= 7
        assert parts == pytest.approx(whole, rel=1e-9, abs=1e-6)


def test_the_parts_forecast_means_add_up_and_their_risks_do_not_vanish(built):
    def means(side):
        return built.column(
            "select sum(mean) from forecast_population join areas using (area) "
            f"where {side} = 'land' group by year, sex, age order by year, sex, age"
        )

    assert means("parent") == pytest.approx(means("area"), rel=1e-6, abs=0.05)
    widths = dict(
        built.rows(
            "select area, (p95 - p05) / mean from forecast_indicators "
            "where indicator = 'population' and year = 2026 and mean between p05 and p95"
        )
    )
    assert widths["land"] < widths["south"] < widths["croft"]


def test_known_origins_move_people_between_the_parts_of_a_total(built):
    """1,000 of 300,000 left the south for the port in a year, and 400 went back."""
    assert figure(built, "net_migration", "south", "shared", 2020) == pytest.approx(
        540 - 600, abs=25
    )
    sql = "select net_internal_migration from components_of_change where area = ? and year = 2018"
    assert [built.value(sql, area) for area in ("south", "north", "land")] == [-600, 600, 0]


def test_nobody_moves_in_a_closed_scenario(built):
    sql = "select max(abs(net_migration)) from projection_indicators where scenario = 'constant'"
    assert built.value(sql) < 1e-6


def test_a_number_of_migrants_is_every_areas_and_a_total_is_shared(built):
    for area in ("land", "north", "south"):
        assert figure(built, "net_migration", area, "each", 2021) == pytest.approx(10)
    assert figure(built, "net_migration", "land", "shared", 2021) == pytest.approx(900)


def test_new_dwellers_come_from_the_rest_of_the_top_area(built):
    def gained(area, column="net_migration", year=2020):
        return figure(built, column, area, "estate", year) - figure(
            built, column, area, "shared", year
        )

    assert [gained(area) for area in ("croft", "north", "south", "land")] == pytest.approx(
        [100, 100, -100, 0], abs=0.1
    )
    assert gained("croft", "population", 2022) == pytest.approx(200, abs=6)


def test_a_part_reaches_rates_of_its_own_and_the_top_keeps_its_figures(built):
    def both(column, area):
        return [figure(built, column, area, scenario, 2024) for scenario in ("crèches", "shared")]

    assert both("total_fertility_rate", "croft")[0] == pytest.approx(3, rel=0.01)
    own, usual = both("life_expectancy_female", "croft")
    assert own - usual == pytest.approx(3, abs=0.05)
    own, usual = both("births", "land")
    assert own == pytest.approx(usual)


def test_parts_that_are_not_the_whole_are_projected_apart(built):
    assert "warning: Projection: its parts are projected apart" in built.notes("isle")
    assert figure(built, "population", "half", "constant", 2020) == built.value(
        "select population from yearly_indicators where area = 'half' and year = 2020"
    )
    assert figure(built, "net_migration", "half", "shared", 2020) == pytest.approx(450, rel=0.05)


def test_a_village_borrows_a_life_expectancy_and_starts_from_it(built):
    """All were drawn at the same rates, so the port's is the village's true one."""
    sql = (
        "select estimate, lower_95, upper_95 from borrowed_indicators "
        "where area = ? and year = 2019 and indicator = 'life_expectancy_female'"
    )
    estimate, lower, upper = built.row(sql, "croft")
    assert lower < built.row(sql, "port")[0] < upper < lower + 6
    projected = figure(built, "life_expectancy_female", "croft", "constant", 2020)
    assert projected == pytest.approx(estimate, abs=0.3)


def test_moves_that_nobody_recorded_are_unexplained(built):
    moved = synthetic.register(300_000, 4, 0).net_migration[-1].sum()
    sql = (
        "select recorded_net_migration, unexplained from components_of_change "
        "where area = 'south' and year = 2019"
    )
    assert built.row(sql) == (None, pytest.approx(moved))


def test_a_loaded_net_migration_explains_its_part_of_the_change(built):
    moved = synthetic.register(30_000, 4, list(SIZES).index("half")).net_migration[-1].sum()
    sql = (
        "select recorded_net_migration, unexplained from components_of_change "
        "where area = 'half' and year = 2019"
    )
    assert built.row(sql) == (-25, pytest.approx(moved + 25))

"""Two made-up areas, and the settings with which the store's tests build them."""

from tests.made_up import Tables, stable

SETTINGS = {"forecast.paths": 50, "forecast.horizon": 5, "backtest.origins": [2005]}
LAST_YEAR = 2010


def write_deliveries(folder):
    """Folders of all the figures, of all but area A's last year, and of that year alone."""
    tables = Tables()
    for area, fertility in [("A", 1.6), ("B", 2.2)]:
        tables.history(
            area,
            range(1994, LAST_YEAR + 1),
            stable(),
            lambda year, fertility=fertility: {"total_fertility": fertility + year % 3 / 10},
        )

    def is_last(table, row):
        return row[:2] == ("A", LAST_YEAR + (table == "population"))

    tables.write(folder / "all")
    tables.write(folder / "earlier", lambda table, row: not is_last(table, row))
    tables.write(folder / "last", is_last)

"""The small real data set behind `lexis demo`. README.md beside it has the credits."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).parent
FILES = sorted(FOLDER.glob("*.csv"))

FINDINGS = (
    (
        "Denmark, from Statistics Denmark's counts and the United Nations' fertility rates:",
        """
        select year, round(population) as population, births, deaths,
            round(net_migration) as net_migration,
            round(total_fertility_rate, 2) as total_fertility_rate,
            round(life_expectancy_total, 1) as life_expectancy
        from yearly_indicators where area = 'DK' and year in (1982, 1992, 2002, 2012) order by year
        """,
    ),
    (
        "Why Denmark's mean age rose, in years:",
        """
        select start_year, end_year, round(columns('^(ageing|from_held_rates|.*_change)$'), 2)
        from ageing_factors
        where area = 'DK' and sex = 'total' and start_year in (1993, 2003)
            and end_year = start_year + 10
        order by start_year
        """,
    ),
    (
        "Its population, forecast from 2013, with the 90% interval:",
        """
        select model, year, round(columns('^p(05|50|95)$'), -3)
        from forecast_indicators
        where area = 'DK' and indicator = 'population' and year % 10 = 0 order by all
        """,
    ),
)
SYNTHETIC_FINDINGS = (
    (
        "The regions of a synthetic country. These figures are invented:",
        """
        select area, name, population, round(total_fertility_rate, 2) as total_fertility_rate,
            round(life_expectancy_total, 1) as life_expectancy, marriages
        from yearly_indicators join areas using (area) where year = 2022 order by area
        """,
    ),
)

WHAT_NEXT = """
Try next:
  lexis status{db}
  lexis query{db} "select * from age_structure where year = 2013"
  lexis report{db}
  lexis build YOUR_FOLDER --db yours.duckdb"""


@contextmanager
def deliveries(is_full: bool) -> Iterator[list[list[Path]]]:
    """The files of each load, in order. The synthetic ones last as long as the block."""
    if not is_full:
        yield [FILES]
        return
    from warehouse.sample import synthetic

    with tempfile.TemporaryDirectory() as scratch:
        # A load is known as the sample's by its folder's last two names.
        provisional, final = synthetic.write(Path(scratch, *FOLDER.parts[-2:]))
        yield [provisional, FILES + final]


def settings(is_full: bool = False) -> dict[str, Any]:
    """What the demo turns on, beyond the defaults, so that it fills the marts."""
    models = {"models": ["calibrated", "classic"]} if is_full else {}
    return {"backtest": {"origins": [1998, 2003]}, "forecast": {"risk": True, **models}}

"""Synthetic municipalities: the sample's Denmark, scaled down, with chance in births and deaths.

They serve benchmarks only. Their codes start with SYNTHETIC.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from warehouse import sample

FIRST_YEAR, LAST_YEAR = 1983, 2012


def _denmark(kind: str) -> pd.DataFrame:
    table = pd.read_csv(sample.FOLDER / f"denmark_{kind}.csv")
    return table[table["year"].between(FIRST_YEAR, LAST_YEAR + (kind == "population"))]


def write_areas(
    folder: Path, count: int, held_back: Path | None = None, with_parent: bool = False
) -> Path:
    """`count` areas of 30 years; the first one's last year goes to `held_back`, if given."""
    random = np.random.default_rng(1)
    # A median of 11,000 inhabitants, as a part of Denmark.
    sizes = np.clip(random.lognormal(np.log(0.002), 1.2, count), 5e-5, 0.2)
    for kind in ("population", "deaths", "births", "fertility_rates"):
        denmark = _denmark(kind)
        table = denmark.iloc[np.tile(np.arange(len(denmark)), count)].reset_index(drop=True)
        number = np.repeat(np.arange(count), len(denmark))
        codes = [f"SYNTHETIC-{area:05}" for area in range(count)]
        table["area"] = pd.Categorical.from_codes(number, codes)
        if kind == "population":
            table[kind] = (table[kind] * sizes[number]).round().astype(int)
        elif kind != "fertility_rates":
            table[kind] = random.poisson(table[kind] * sizes[number])
        elif with_parent:
            # Rates do not add up, so the parent gets Denmark's.
            table = pd.concat([table, denmark.assign(area="SYNTHETIC")])
            number = np.append(number, np.full(len(denmark), -1))
        is_held = (number == 0) & (table["year"] == table["year"].max()) & (held_back is not None)
        for place, rows in ((folder, table[~is_held]), (held_back, table[is_held])):
            if place:
                place.mkdir(exist_ok=True)
                rows.to_csv(place / f"synthetic_{kind}.csv", index=False)
    if with_parent:
        areas = pd.DataFrame({"area": codes, "name": codes, "parent": "SYNTHETIC"})
        areas.to_csv(folder / "synthetic_areas.csv", index=False)
    return folder

"""Each region's parent: by its code, or by the places whose figures add up to it."""

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from warehouse.sources.arrays import Figures
from warehouse.sources.cells import Cells, Dimension
from warehouse.sources.text import plain
from warehouse.sources.words.countries import country_code

NUTS = re.compile(r"(?!EA|EEA|EFTA)[A-Z]{2}[0-9A-Z]{1,3}")

_MOST_CHILDREN = 2000


@dataclass(frozen=True)
class Place:
    area: str
    name: str | None = None
    parent: str | None = None


def nest(
    cells: Cells, areas: Dimension, places: list[Place], tops: set[str | None], home: str | None
) -> list[Place]:
    """Give each region its parent: by NUTS code, else by the sums, else the file's country."""
    listed = {place.area for place in places}
    orphans = [i for i, place in enumerate(places) if place.area not in tops and not place.parent]
    is_nuts = plain(areas.name).startswith(("geo", "ref area"))
    parents: dict[int, str | None] = {}
    for position in orphans if is_nuts else []:
        code = places[position].area
        if code.isupper():
            country = country_code(code[:2]) if NUTS.fullmatch(code) else None
            above = (code[:end] for end in range(len(code) - 1, 2, -1) if code[:end] in listed)
            parents[position] = country and next(above, country)
    if len(parents) < len(orphans):
        by_sums = _parents_by_sums(_signatures(cells, areas), places)
        for position in set(orphans) - set(parents):
            parents[position] = by_sums.get(position, home)
    return [
        replace(place, parent=parents[i]) if i in parents and "/" not in place.area[:3] else place
        for i, place in enumerate(places)
    ]


def _signatures(cells: Cells, areas: Dimension) -> NDArray[Any]:
    """A weighted sum of each place's figures: it adds up over places only if all figures do."""
    others = [each for each in cells.dimensions if each.role not in ("area", "name", "parent")]
    column, members = cells.groups(others)
    weights = np.random.default_rng(0).uniform(1, 2, len(members))
    return np.bincount(
        areas.codes, np.nan_to_num(cells.values, posinf=0) * weights[column], len(areas.labels)
    )


def _parents_by_sums(signatures: Figures, places: list[Place]) -> dict[int, str]:
    """Offices list a place and then its parts, so its parts are the next places that sum to it."""

    def shape(position: int) -> str:
        return re.sub(r"\d", "9", re.sub(r"[^\W\d]", "A", places[position].area))

    parents: dict[int, str] = {}
    roots: list[int] = []  # the nearest last
    for position in reversed(range(len(places))):
        target, total, taken = signatures[position], 0.0, 0
        while taken < min(len(roots), _MOST_CHILDREN) and total < target * (1 - 1e-12):
            taken += 1
            total += signatures[roots[-taken]]
        if taken and abs(total - target) <= 1e-12 * target:
            # Two villages can have the same figures; an only child has another kind of code.
            is_twin = shape(roots[-1]) == shape(position)
            if not is_twin or np.count_nonzero(signatures[roots[-taken:]]) > 1:
                while taken < len(roots) and not signatures[roots[-taken - 1]]:
                    taken += 1
                parents |= dict.fromkeys(roots[-taken:], places[position].area)
                del roots[-taken:]
        roots.append(position)
    return {child: parent for child, parent in parents.items() if parent != places[child].area}

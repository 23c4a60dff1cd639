"""A user's GeoJSON as flat outlines on a grid, each matched to an area by its code or name."""

import json
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from warehouse.sources.errors import InputError
from warehouse.sources.words.countries import country_code

GRID = 8000  # steps across the whole map: a tenth of it still fills a screen
REMEDY = (
    "Give a GeoJSON FeatureCollection of polygons, with each area's code or name as a property."
)
Ring = NDArray[np.float64]


def _rings(geometry: dict[str, Any] | None) -> Iterator[Ring]:
    """Points and lines have none."""
    if not geometry:
        return
    for part in geometry.get("geometries", []):
        yield from _rings(part)
    if geometry["type"] in ("Polygon", "MultiPolygon"):
        coordinates = geometry["coordinates"]
        for polygon in [coordinates] if geometry["type"] == "Polygon" else coordinates:
            for ring in filter(None, polygon):
                points = np.array([(x, y) for x, y, *_ in ring], dtype=float)
                if not np.isfinite(points).all():
                    raise ValueError
                yield points


def _read_features(path: Path) -> list[tuple[dict[str, Any], list[Ring]]]:
    try:
        content = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(path, None, f"it cannot be read: {error.strerror}", REMEDY) from None
    except (ValueError, RecursionError) as error:
        raise InputError(path, None, f"it is not JSON: {error}", REMEDY) from None
    if not isinstance(content, dict) or not isinstance(content.get("features"), list):
        raise InputError(path, None, "it has no list of features", REMEDY)
    features = []
    for number, feature in enumerate(content["features"], 1):
        try:
            properties = {"id": feature.get("id"), **(feature.get("properties") or {})}
            if rings := list(_rings(feature.get("geometry"))):
                features.append((properties, rings))
        except (AttributeError, KeyError, TypeError, ValueError):
            raise InputError(
                path, f"feature {number}", "its outline is malformed", REMEDY
            ) from None
    if not features:
        raise InputError(path, None, "it has no polygons", REMEDY)
    return features


def _unambiguous(pairs: list[tuple[Any, str]]) -> dict[Any, str]:
    uses = Counter(key for key, _ in pairs)
    return {key: area for key, area in pairs if uses[key] == 1}


def _match(features: list[dict[str, Any]], names: dict[str, str]) -> tuple[str, list[str | None]]:
    """The property that tells the most areas apart, and each feature's area by it."""
    by_name = _unambiguous([(name.casefold(), area) for area, name in names.items()])
    # A code stored as a number has lost its leading zeros.
    by_number = _unambiguous([(int(area), area) for area in names if area.isdecimal()])

    def area_of(value: object) -> str | None:
        if not isinstance(value, str):
            return by_number.get(value) if type(value) in (int, float) else None
        return value if value in names else by_name.get(value.strip().casefold())

    def areas_by(key: str) -> list[str | None]:
        values = [feature.get(key) for feature in features]
        areas = [area_of(value) for value in values]
        found = [value for value, area in zip(values, areas, strict=True) if area]
        # Among a file's running numbers, a few equal some area's code by chance.
        is_chance = 2 * len(set(found)) < min(len(features), len(by_number))
        if is_chance and not any(isinstance(value, str) for value in found):
            return [None] * len(features)
        # The codes of states and cantons look like those of countries, but seldom most of them.
        countries = [country_code(value) if isinstance(value, str) else None for value in values]
        if countries.count(None) > len(features) / 5:
            return areas
        return [a or (c if c in names else None) for a, c in zip(areas, countries, strict=True)]

    keys = dict.fromkeys(key for feature in features for key in feature)
    matches = {key: areas_by(key) for key in keys}
    # Of equals, the last: a row number as `id` can pass for a code.
    return max(reversed(matches.items()), key=lambda match: len(set(match[1]) - {None}))


def _flattening(points: Ring) -> Callable[[Ring], Ring]:
    """Degrees keep their shapes at the middle latitude. Anything else is flat already."""
    are_degrees = bool((np.abs(points) <= (360, 90)).all())
    wraps = are_degrees and np.ptp(points[:, 0] % 360) < np.ptp(points[:, 0]) - 90
    middle = (points[:, 1].min() + points[:, 1].max()) / 2
    narrowing = np.cos(np.radians(middle)) if are_degrees else 1

    def flat(ring: Ring) -> Ring:
        east = ring[:, 0] % 360 if wraps else ring[:, 0]
        return np.column_stack([east * narrowing, -ring[:, 1]])

    corner, extent = flat(points).min(axis=0), np.ptp(flat(points), axis=0).max() or 1
    return lambda ring: np.round((flat(ring) - corner) * GRID / extent)


def read_outlines(
    path: Path, names: dict[str, str], shown: Collection[str], tell: Callable[[str], None]
) -> list[dict[str, Any]]:
    """For each feature that is one of the `shown` areas: its area, bounds and SVG path."""
    features = _read_features(path)
    key, areas = _match([properties for properties, _ in features], names)
    pairs = zip(areas, features, strict=True)
    matched = [(area, rings) for area, (_, rings) in pairs if area in shown]
    if not matched:
        raise InputError(path, None, "no property holds the code or name of an area", REMEDY)
    outlined = len({area for area, _ in matched})
    tell(f"The map has {outlined:,} of the {len(shown):,} areas, by its property {key!r}.")
    on_grid = _flattening(np.concatenate([ring for _, rings in matched for ring in rings]))
    outlines = []
    for area, rings in matched:
        placed = [on_grid(ring).astype(int) for ring in rings]
        path_data = ""
        for ring in placed:
            steps = np.diff(ring, axis=0)
            moves = " ".join(map(str, steps[steps.any(axis=1)].ravel())) or "0 0"
            path_data += f"M{ring[0, 0]} {ring[0, 1]}l{moves}z"
        points = np.concatenate(placed)
        bounds = [*points.min(axis=0).tolist(), *points.max(axis=0).tolist()]
        outlines.append({"area": area, "bounds": bounds, "path": path_data})
    return outlines

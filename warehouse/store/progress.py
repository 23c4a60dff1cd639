"""How a build tells what it does."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

Advance = Callable[[str, int, int], None]


@dataclass(frozen=True)
class Progress:
    """Where a build says what it does: lines that stay, and the step that it is at."""

    tell: Callable[[str], None] = lambda message: None
    advance: Advance = lambda step, done, total: None


def listed(names: Sequence[str], most: int = 12) -> str:
    rest = len(names) - most
    return ", ".join(names[:most]) + (f" and {rest:,} more" if rest > 0 else "")


def year_ranges(years: Iterable[int | None]) -> str:
    """1990, 1991, 1992 and 2001 as `1990-1992, 2001`."""
    runs: list[list[int]] = []
    for year in sorted({year for year in years if year is not None}):
        if runs and runs[-1][1] == year - 1:
            runs[-1][1] = year
        else:
            runs.append([year, year])
    return ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)

"""How a build tells what it does."""

from collections.abc import Callable, Sequence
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

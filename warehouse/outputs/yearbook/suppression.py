"""Which counts to hide, so that no small one is printed or follows from those that are.

A count is safe if some change of the hidden counts alone, by one person each, leaves every sum true
and no count below zero. Such a change is a product of one `Move` along each dimension, as in
Repsilber's hypercube method. Each small count takes the change that hides the least.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from math import prod

Cell = tuple[str, ...]  # a label on each dimension
Move = dict[str, int]  # +1 or -1 for each label that it changes
# A cheap partner is soon found, and trying all areas would take the square of their number.
PARTNERS = 24


class Dimension:
    """Labels that add up to their parent. A parent may be divided in several ways."""

    def __init__(self, places: Mapping[str, tuple[str, str]]) -> None:
        """`places` gives each label but the tops its parent and the name of its division."""
        self._places = places
        self._divisions: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        for label, (parent, division) in places.items():
            self._divisions[parent][division].append(label)
        self._moves: dict[str, list[Move]] = {}

    def _down(self, label: str, sign: int, choice: int, but: str | None = None) -> Move:
        """A label, and one part of it in each division, down to the smallest."""
        move = {label: sign}
        for division, parts in self._divisions[label].items():
            if division != but:
                move |= self._down(parts[choice % len(parts)], sign, choice)
        return move

    def _find_moves(self, label: str, choice: int) -> Iterator[Move]:
        move = self._down(label, 1, choice)
        while label in self._places:
            parent, division = self._places[label]
            siblings = self._divisions[parent][division]
            place = siblings.index(label)
            for partner in (siblings[place + 1 :] + siblings[:place])[:PARTNERS]:
                yield move | self._down(partner, -1, choice)
            move = move | self._down(parent, 1, choice, but=division)
            label = parent
        yield move

    def moves(self, label: str) -> list[Move]:
        """Ways to raise it: at a sibling's cost, or with its parent. The last lowers nothing."""
        if label not in self._moves:
            found = {
                tuple(move.items()): move
                for choice in (0, -1)
                for move in self._find_moves(label, choice)
            }
            self._moves[label] = list(found.values())
        return self._moves[label]


def _changed_cells(moves: Sequence[Move]) -> Iterator[tuple[Cell, int]]:
    for corner in product(*(move.items() for move in moves)):
        labels, signs = zip(*corner, strict=True)
        yield labels, prod(signs)


def _cost(
    moves: Sequence[Move], counts: Mapping[Cell, float], hidden: set[Cell], most: float
) -> float:
    """Of what a change would newly hide; infinite if it is impossible or above `most`."""
    cost, blocked = 0.0, set()
    for cell, sign in _changed_cells(moves):
        # A count that is not printed, such as births by sex and age at once, is free to change.
        count = counts.get(cell, 1)
        if count < 1:
            blocked.add(sign)
        if cell in counts and cell not in hidden:
            cost += 1 + count**0.5
        if len(blocked) == 2 or cost >= most:
            return float("inf")
    return cost


def hide(counts: Mapping[Cell, float], dimensions: Sequence[Dimension], least: int) -> set[Cell]:
    """The cells under `least`, and enough others to protect them."""
    small = sorted(cell for cell, count in counts.items() if count < least)
    hidden, safe = set(small), set()
    for cell in small:
        if cell in safe:
            continue
        choices = [
            dimension.moves(label) for dimension, label in zip(dimensions, cell, strict=True)
        ]
        best, lowest = tuple(moves[-1] for moves in choices), float("inf")
        for moves in product(*choices):
            if (cost := _cost(moves, counts, hidden, lowest)) < lowest:
                best, lowest = moves, cost
            if lowest == 0:
                break
        changed = {other for other, _ in _changed_cells(best) if other in counts}
        hidden |= changed
        safe |= changed
    return hidden

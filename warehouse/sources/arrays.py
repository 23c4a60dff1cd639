"""Grouping on integer codes, without sorting wherever the codes are dense."""

from collections.abc import Hashable, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Codes = NDArray[Any]
Mask = NDArray[np.bool_]
Figures = NDArray[np.float64]
T = TypeVar("T", bound=Hashable)


def encode(items: Sequence[T]) -> tuple[list[T], Codes]:
    """The distinct items in order of appearance, and each item's position among them."""
    positions: dict[T, int] = {}
    codes = [positions.setdefault(item, len(positions)) for item in items]
    return list(positions), np.array(codes, dtype=code_type(len(positions)))


def code_type(size: int) -> type[np.signedinteger[Any]]:
    return np.int16 if size < 2**15 else np.int32 if size < 2**31 else np.int64


def occurs(codes: Codes, size: int) -> Mask:
    seen = np.zeros(size, dtype=bool)
    seen[codes] = True
    return seen


def joint_codes(*columns: tuple[Codes, int]) -> tuple[Codes, int]:
    """One code per combination of (codes, size) columns, in their order, and a bound on it."""
    length = len(columns[0][0])
    joint: Codes = np.zeros(length, dtype=np.int32)
    bound = 1
    for codes, size in columns:
        if size <= 1:
            continue
        if bound * size >= 2**31:
            joint = joint.astype(np.int64)
        joint *= size
        joint += codes
        bound *= size
        if bound > 4 * length + 1024:
            distinct, joint = np.unique(joint, return_inverse=True)
            bound = len(distinct)
    return joint, bound


def groups(*columns: tuple[Codes, int]) -> tuple[Codes, Codes]:
    """Each row's group, numbered without gaps in the columns' order, and one row of each group."""
    joint, bound = joint_codes(*columns)
    member = np.full(bound, -1, dtype=np.int32)
    member[joint] = np.arange(len(joint), dtype=np.int32)
    used = member >= 0
    if used.all():
        return joint, member
    return (np.cumsum(used, dtype=np.int32) - 1)[joint], member[used]


def rows_by_group(group: Codes, rows: Codes) -> list[Codes]:
    """The given rows, split by their group."""
    rows = rows[np.argsort(group[rows], kind="stable")]
    return np.split(rows, np.flatnonzero(np.diff(group[rows])) + 1) if len(rows) else []


def fill_forward(codes: Codes, given: Mask) -> Codes:
    """Each position takes the last given code; those before the first keep their own."""
    positions = np.arange(len(codes))
    last = np.maximum.accumulate(np.where(given, positions, -1))
    return codes[np.where(last < 0, positions, last)]


def rounding_unit(values: Figures) -> float:
    """The last decimal place that the figures use: 1 for whole numbers, 0.01 for two decimals."""
    fractions = values[np.floor(values) < values]
    if not len(fractions):
        return 1.0
    for decimals in range(1, 7):
        scaled = fractions * 10**decimals
        if np.allclose(scaled, np.rint(scaled), rtol=1e-13, atol=1e-7):
            return 10.0**-decimals
    return 1e-6

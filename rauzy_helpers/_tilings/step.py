"""One step of inflation for pairs of tiles, which is Proposition 2.7 read from right to left.

The pair (k, l, v) is a tile k at 0 with a tile l at v. It turns into the pairs

    (i, j, Qv + s − r)    for each r in T_ik and s in T_jl.

Most of these are far apart. `bounds` picks out those that may meet.
"""

import numpy as np

from .._algebra.module import MARGIN, FreeModule
from .._support.arrays import distinct_rows
from .._support.base import Array
from .bounds import Bounds
from .tiles import Tiles


class PairStep:
    def __init__(self, module: FreeModule, tiles: Tiles, bounds: Bounds) -> None:
        self.module, self.tiles, self.bounds = module, tiles, bounds
        # A child's row is the sum of one from each of its tiles, and the inflated v.
        letter, position = tiles.letter, tiles.position
        self._as_first = np.column_stack([letter, 0 * letter, -position])
        self._as_second = np.column_stack([0 * letter, letter, position])
        # What bounds the floats, and so their rounding.
        self._basis_size = float(abs(module.physical).sum())
        self._tile_size = abs(position).max() * self._basis_size + bounds.size

    def children(
        self, pairs: Array, shift: complex = 0, reach: float | Array = 0, among: Array | None = None
    ) -> tuple[Array, Array, Array]:
        """The pairs of the next level that meet, or nearly; the parent of each; and its tile r.

        In the next level, the second tile is moved by `shift`, and by up to `reach` more. The
        margin may let in a few more pairs, so callers decide the close cases exactly.
        """
        inflated = pairs[:, 2:] @ self.module.inflate
        parent, r, s = self.meetings(pairs, inflated, shift, reach, among)
        return self.rows(inflated.take(parent, axis=0), r, s), parent, r

    def meetings(
        self,
        pairs: Array,
        between: Array,
        shift: complex = 0,
        reach: float | Array = 0,
        among: Array | None = None,
    ) -> tuple[Array, Array, Array]:
        """For supertiles that start `between` apart: each child's parent, and its tiles r and s.

        `among` lists the tiles that r may be.
        """
        size = float(abs(between).max(initial=0)) * self._basis_size + self._tile_size
        reach = reach + MARGIN * (size + abs(shift))
        apart = self.module.floats(between) + shift
        return self.bounds.meetings(pairs[:, 0], pairs[:, 1], apart, reach, among)

    def rows(self, between: Array, r: Array, s: Array) -> Array:
        """The pairs of tiles r and s, whose supertiles start `between` apart."""
        rows = self._as_first.take(r, axis=0) + self._as_second.take(s, axis=0)
        rows[:, 2:] += between
        return rows


def swapped(pairs: Array) -> Array:
    return np.column_stack([pairs[:, 1], pairs[:, 0], -pairs[:, 2:]])


def coincidences(tiles: Tiles) -> Array:
    """Each letter, paired with itself."""
    letters = np.arange(len(tiles.start) - 1)
    return np.column_stack([letters, letters, 0 * tiles.position[letters]])


def are_coincident(pairs: Array) -> Array:
    """Which pairs are a tile with itself."""
    return (pairs[:, 0] == pairs[:, 1]) & ~pairs[:, 2:].any(axis=1)


class Numbering:
    """Numbers the pairs that a search finds, in the order in which they first turn up."""

    def __init__(self, rank: int) -> None:
        self._width = 2 + rank
        self._found: list[bytes] = []  # rows as bytes, which hash fast
        self._numbers: dict[bytes, int] = {}

    def __len__(self) -> int:
        return len(self._found)

    def numbers(self, pairs: Array) -> Array:
        once, which = distinct_rows(pairs)
        keys = [row.tobytes() for row in pairs[once].astype(np.int64, copy=False)]
        for key in keys:
            if key not in self._numbers:
                self._numbers[key] = len(self._found)
                self._found.append(key)
        return np.array([self._numbers[key] for key in keys], np.int32)[which]

    def pairs(self, start: int = 0, count: int | None = None) -> Array:
        chosen = self._found[start : None if count is None else start + count]
        return np.frombuffer(b"".join(chosen), np.int64).reshape(-1, self._width)

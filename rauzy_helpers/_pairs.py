"""Pairs of tiles under inflation: the step behind both the correlations and the overlaps.

A pair is an integer row (k, l, w…): a tile k at 0 and a tile l at w, in module coordinates.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ._arrays import distinct_rows, ranges
from ._base import Array, read_only
from ._inflation import Inflation
from ._limits import check
from ._module import MARGIN


class PairInflation:
    def __init__(self, inflation: Inflation) -> None:
        self.inflation = inflation
        self.module, self.tiles = inflation._module, inflation._tiles
        self.factor = float(inflation.factor)
        self.lengths = inflation._lengths @ self.module.physical
        self.left = self.tiles.position @ self.module.physical
        self.right = self.left + self.lengths[self.tiles.letter]

    @cached_property
    def _runs(self) -> tuple[Array, Array]:
        """For each tile: whether it starts a run of one letter, and how much of the run is left."""
        letter, supertile = self.tiles.letter, self.tiles.supertile
        starts = np.append(True, (np.diff(letter) != 0) | (np.diff(supertile) != 0))
        ends = np.append(np.flatnonzero(starts)[1:], len(letter))
        return starts, ends[np.cumsum(starts) - 1] - np.arange(len(letter))

    def children(self, pairs: Array, offset: float, reach: float) -> tuple[Array, Array]:
        """The pairs of the next level that overlap, or nearly, and the parent of each.

        In the next level, the second tile is moved by `offset`, and by up to `reach` either way.
        The margin may let in a few more pairs, so callers decide the close cases exactly.
        """
        inflated = pairs[:, 2:] @ self.module.inflate
        parent, r, s = self._meetings(pairs, inflated, offset, reach)
        return self._rows(inflated[parent], r, s), parent

    def counted_children(self, pairs: Array) -> tuple[Array, Array, Array]:
        """The children with no offset, their parents, and how many children each row stands for.

        Two runs of one letter repeat a pair until one of them ends, so the first speaks for all.
        """
        inflated, (starts, run) = pairs[:, 2:] @ self.module.inflate, self._runs
        parent, r, s = self._meetings(pairs, inflated, 0, 0)
        differ = self.tiles.letter[r] != self.tiles.letter[s]
        first = np.flatnonzero(differ | starts[r] | starts[s])
        parent, r, s = parent[first], r[first], s[first]
        count = np.where(differ[first], 1, np.minimum(run[r], run[s]))
        return self._rows(inflated[parent], r, s), parent, count

    def _rows(self, between: Array, r: Array, s: Array) -> Array:
        """The pairs of tiles r and s, whose supertiles start `between` apart."""
        letter, position = self.tiles.letter, self.tiles.position
        return np.column_stack([letter[r], letter[s], between + position[s] - position[r]])

    def _meetings(
        self, pairs: Array, inflated: Array, offset: float, reach: float
    ) -> tuple[Array, Array, Array]:
        """For each child: its parent, and its tiles r and s in the parent's two supertiles."""
        tiles, physical = self.tiles, self.module.physical
        apart = 3 * self.right.max()  # one search serves all supertiles, laid this far apart
        size = (abs(inflated).max(initial=0) + abs(tiles.position).max()) * abs(physical).sum()
        reach += MARGIN * (size + abs(offset) + apart * len(self.lengths))

        sizes = np.diff(tiles.start)
        check_work(sizes[pairs[:, 0]].sum())
        parent, r = ranges(tiles.start[pairs[:, 0]], tiles.start[pairs[:, 0] + 1])
        shift, second = (inflated @ physical + offset)[parent], pairs[parent, 1]
        low = np.clip(self.left[r] - shift - reach, -1, apart / 2) + apart * second
        high = np.clip(self.right[r] - shift + reach, -1, apart / 2) + apart * second
        first = np.searchsorted(self.right + apart * tiles.supertile, low)
        last = np.searchsorted(self.left + apart * tiles.supertile, high)
        check_work((last - first).sum())
        owner, s = ranges(first, last)
        return parent[owner], r[owner], s


def check_work(count: float) -> None:
    check("pairs", count, "The number of tile pairs in one inflation step", "Take a shorter range")


class Terms(NamedTuple):
    """The relations f_child(z) = (1/λ)·Σ count·f_parent((z + shift)/λ), sorted by child.

    For the correlations, the pair of letters (i, j) has the number i·n + j.
    """

    child: Array
    parent: Array
    shift: Array
    weight: Array


def relation_terms(inflation: Inflation) -> Terms:
    """Proposition 2.7 of the paper: a term for each r in T_ik and s in T_jl, equal ones merged."""
    tiles, n = inflation._tiles, len(inflation.letters)
    members = [np.flatnonzero(tiles.letter == i) for i in range(n)]
    blocks, total = [], 0
    for i, j in np.ndindex(n, n):
        size = len(members[i]) * len(members[j])
        check("pairs", total + size, "The number of terms in the relations")
        r, s = (x.ravel() for x in np.meshgrid(members[i], members[j]))
        parent = tiles.supertile[r] * n + tiles.supertile[s]
        rows = np.column_stack([parent, tiles.position[r] - tiles.position[s]])
        once, number = distinct_rows(rows)
        blocks.append(
            (np.full(len(once), i * n + j), parent[once], rows[once, 1:], np.bincount(number))
        )
        total += len(once)
    return Terms(*(read_only(np.concatenate(column)) for column in zip(*blocks, strict=True)))

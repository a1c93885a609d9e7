"""The displacement matrix as a list, and what inflation makes of single tiles."""

from typing import NamedTuple

import numpy as np

from .._support.arrays import ranges
from .._support.base import Array, read_only


class Cluster(NamedTuple):
    """Some tiles, with the rows of their control points."""

    letters: Array
    rows: Array

    def only(self, chosen: Array | slice) -> "Cluster":
        return Cluster(self.letters[chosen], self.rows[chosen])

    def first(self, count: int | np.integer | None) -> "Cluster":
        return self.only(slice(count))


class Tiles(NamedTuple):
    """The tiles of all supertiles, one after the other."""

    start: Array  # supertile k holds the tiles start[k] to start[k + 1] − 1
    letter: Array
    supertile: Array
    position: Array  # of the control point within the supertile

    @staticmethod
    def of(sizes: list[int], letter: Array, position: Array) -> "Tiles":
        start, supertile = np.cumsum([0, *sizes]), np.repeat(np.arange(len(sizes)), sizes)
        return Tiles(*map(read_only, (start, letter, supertile, position)))

    def inside(self, supertiles: Array) -> tuple[Array, Array]:
        """For each tile of these supertiles: the place of its supertile here, and its number."""
        return ranges(self.start[supertiles], self.start[supertiles + 1])

    def copies_of(self, letters: Array) -> tuple[Array, Array]:
        """The same for the tiles that have these letters, in all supertiles."""
        by_letter = np.argsort(self.letter, kind="stable")
        first = np.searchsorted(self.letter[by_letter], np.arange(len(self.start)))
        owner, place = ranges(first[letters], first[letters + 1])
        return owner, by_letter[place]

    def inflated(self, cluster: Cluster, inflate: Array, count: int | None = None) -> Cluster:
        """Its image, or so many of the first tiles of that."""
        if count is not None:
            ends = np.diff(self.start)[cluster.letters].cumsum()
            cluster = cluster.first(ends.searchsorted(count) + 1)
        owner, tile = self.inside(cluster.letters)
        rows = (cluster.rows @ inflate).take(owner, 0) + self.position.take(tile, 0)
        return Cluster(self.letter[tile], rows).first(count)

"""Which tiles of two supertiles may meet, once the second is moved.

On the line a tile is an interval. In the plane it may be a fractal, and its outline need not hold
it: the hat's supertiles stick out of their inflated outlines. But the rule itself fixes the tiles,

    Q·A_j = ∪_i (A_i + T_ij),

and so their convex hulls. Bounds may let in too many pairs, but never too few.
"""

import math
from abc import ABC, abstractmethod

import numpy as np

from .._support.arrays import ranges
from .._support.base import Array
from .._support.limits import check, check_memory
from .tiles import Tiles

_SIXTEENTHS = np.array([0, 4, 8, 12, 2, 6, 10, 14, *range(1, 16, 2)])  # of a turn: the directions
_CANDIDATES = 30_000  # pairs of tiles at a time, so that the arrays stay in the cache


class Bounds(ABC):
    """Two convex sets are apart if one ends before the other begins, in some direction.

    Points are complex floats, so the line is the x-axis. `ends` and `begins` have a row for each
    of the `directions`, and a column for each letter. The first directions are the axes.
    """

    directions: Array
    ends: Array
    begins: Array
    shrink: Array  # Q⁻¹
    size: float  # no float in `meetings` is larger
    near: float  # tiles that come this close are sure to be among the geometry's `neighbours`
    stray: float  # twice the most that a control point lies outside its tile

    def __init__(self, tiles: Tiles) -> None:
        self.tiles = tiles

    @property
    def diameter(self) -> float:
        """Of a ball about a control point that holds its tile."""
        return 2 * float(self.ends.max())

    @property
    def width(self) -> float:
        """No tile is wider, in any direction."""
        return 1.1 * float((self.ends - self.begins).max())

    def along(self, points: Array) -> Array:
        """How far these points lie in each direction."""
        return self.directions @ np.array([points.real, points.imag])

    @abstractmethod
    def meetings(
        self, first: Array, second: Array, apart: Array, reach: float | Array, among: Array | None
    ) -> tuple[Array, Array, Array]:
        """As `PairStep.meetings`, for supertiles of these letters that lie `apart`, in floats."""

    def may_meet(self, first: Array, second: Array, apart: Array, reach: float = 0) -> Array:
        """The same test for single tiles."""
        margin, meet = reach + 1e-10 * (self.size + abs(apart)), np.ones(len(first), bool)
        for ends, begins, (x, y) in zip(self.ends, self.begins, self.directions, strict=True):
            meet &= ends[first] - begins[second] + margin >= x * apart.real + y * apart.imag
        return meet

    @abstractmethod
    def shrunk(self, radius: float, steps: int) -> float | Array:
        """A `reach` that holds Q^−steps times the ball of this radius."""

    def levels_for(self, log_length: float) -> int:
        """A number of steps in which Q⁻¹ shrinks every vector of this length below `near`."""
        wanted, slowest = log_length - math.log(self.near) + 1e-6, _spectral_radius(self.shrink)
        levels = max(math.floor(wanted / -math.log(slowest)), 0) + 1
        while True:  # a shear makes Q⁻¹ slower than its eigenvalues
            excess = np.linalg.norm(np.linalg.matrix_power(self.shrink / slowest, levels), 2)
            if wanted + levels * math.log(slowest) + math.log(excess) < 0:
                return levels
            levels += 1

    def _first_tiles(self, first: Array, among: Array | None) -> tuple[Array, Array]:
        start = self.tiles.start if among is None else among.searchsorted(self.tiles.start)
        parent, r = _checked_ranges(start[:-1][first], start[1:][first])
        return parent, r if among is None else among[r]


class Intervals(Bounds):
    near, stray = 1.0, 0.0  # no tile is shorter than 1

    def __init__(self, tiles: Tiles, left: Array, lengths: Array, factor: float) -> None:
        super().__init__(tiles)
        self.factor, self.left, self.right = factor, left, left + lengths[tiles.letter]
        # One search serves all supertiles, if each lies in a lane of its own on one line.
        self._lane = 3 * self.right.max()
        self._lefts = self.left + self._lane * tiles.supertile
        self._rights = self.right + self._lane * tiles.supertile
        self.size, self.shrink = self._lane * len(lengths), np.eye(2) / factor
        self.directions = np.array([[1, 0], [-1, 0]])
        self.ends, self.begins = np.outer([1, 0], lengths), np.outer([0, -1], lengths)

    def meetings(
        self, first: Array, second: Array, apart: Array, reach: float | Array, among: Array | None
    ) -> tuple[Array, Array, Array]:
        parent, r = self._first_tiles(first, among)
        # Seen from the second supertile, the tile r covers low…high, which the tiles s must meet.
        apart, lane, end = apart[parent], self._lane * second[parent], self._lane / 2
        low = np.minimum(np.maximum(self.left[r] - (apart + reach), -1), end) + lane
        high = np.minimum(np.maximum(self.right[r] - (apart - reach), -1), end) + lane
        owner, s = _checked_ranges(self._rights.searchsorted(low), self._lefts.searchsorted(high))
        return parent[owner], r[owner], s

    def shrunk(self, radius: float, steps: int) -> float:
        return radius * self.factor**-steps


class ConvexBounds(Bounds):
    def __init__(self, tiles: Tiles, positions: Array, expansion: Array) -> None:
        super().__init__(tiles)
        self.shrink = np.linalg.inv(expansion)
        angles = _SIXTEENTHS * np.pi / 8
        self.directions = np.column_stack([np.cos(angles), np.sin(angles)])
        points = np.column_stack([positions.real, positions.imag])
        # A_j is the union of the Q⁻¹·(A_i + t).
        pieces = tiles.supertile, tiles.letter, points @ self.shrink.T, self.shrink.T
        self.ends = support_of_attractor(*pieces, self.directions).T
        self.begins = -support_of_attractor(*pieces, -self.directions).T
        self._ends = _in_eights(self.along(positions) + self.ends[:, tiles.letter])
        self._begins = _in_eights(self.along(positions) + self.begins[:, tiles.letter])
        self._supertile_begins = np.minimum.reduceat(self._begins[0], tiles.start[:-1])
        self.size = 100 * float(abs(self._ends).max())
        self.near = float((self.ends - self.begins).max(axis=0).min()) / 20
        self.centres = self._centres(points)
        self.stray = 2.001 * float(abs(self.centres).max())

    def _centres(self, points: Array) -> Array:
        """A point in the convex hull of each tile: the mean of those of its pieces."""
        tiles, centres = self.tiles, np.zeros((len(self.tiles.start) - 1, 2))
        for _ in range(_steps_to_forget(self.shrink)):
            sums = np.add.reduceat(points + centres[tiles.letter], tiles.start[:-1])
            centres = sums / np.diff(tiles.start)[:, None] @ self.shrink.T
        return centres @ [1, 1j]

    def meetings(
        self, first: Array, second: Array, apart: Array, reach: float | Array, among: Array | None
    ) -> tuple[Array, Array, Array]:
        batch, found, count = _CANDIDATES // int(np.diff(self.tiles.start).max()) ** 2 + 1, [], 0
        for start in range(0, max(len(first), 1), batch):
            part = slice(start, start + batch)
            parent, r, s = self._meetings(first[part], second[part], apart[part], reach, among)
            found.append((parent + start, r, s))
            check_pairs(count := count + len(r))
        parent, r, s = map(np.concatenate, zip(*found, strict=True))
        return parent, r, s

    def _meetings(
        self, first: Array, second: Array, apart: Array, reach: float | Array, among: Array | None
    ) -> tuple[Array, Array, Array]:
        parent, r = self._first_tiles(first, among)
        # Seen from the second supertile, a tile s must begin before the tile r ends.
        leeway = _in_eights(np.reshape(reach, (-1, 1)) - self.along(apart))
        ends = self._ends.take(r, 1) + leeway.take(parent, 1)
        hopeful = _where_all_eight(self._supertile_begins.take(second[parent], 0) <= ends[0])
        start, supertile = self.tiles.start, second[parent[hopeful]]
        candidates = np.diff(start)[supertile].sum()
        check_memory(160 * candidates, "Pairing these supertiles", "Take smaller ones")
        owner, s = ranges(start[supertile], start[supertile + 1])
        owner = hopeful[owner]
        for s_begins, r_ends in zip(self._begins, ends, strict=True):  # the first rules out most
            meet = _where_all_eight(s_begins.take(s, 0) <= r_ends.take(owner, 0))
            owner, s = owner[meet], s[meet]
        return parent[owner], r[owner], s

    def shrunk(self, radius: float, steps: int) -> Array:
        turned = self.directions @ np.linalg.matrix_power(self.shrink, steps)
        return radius * np.hypot(*turned.T)

    @property
    def neighbourhood(self) -> Array:
        """A `reach` that holds the ball of radius `near`, and that Q⁻¹ maps into itself."""
        steps = range(_steps_to_forget(self.shrink))
        return np.max([self.shrunk(self.near, k) for k in steps], axis=0)


def _in_eights(by_direction: Array) -> Array:
    """Two arrays with a column for each of eight directions, whose rows are quick to pick."""
    return np.ascontiguousarray(by_direction.reshape(2, 8, by_direction.shape[1]).swapaxes(1, 2))


def _where_all_eight(holds: Array) -> Array:
    return np.flatnonzero(np.packbits(holds) == 0b11111111)  # far quicker than `all`


def support_of_attractor(
    whole: Array, part: Array, shifts: Array, contraction: Array, directions: Array
) -> Array:
    """For each set X_i and each direction u, a tight upper bound on u·y over X_i.

    X_i is the union of the X_j @ contraction + shifts[n], for all n with whole[n] = i, part[n] = j.
    """
    order = np.argsort(whole, kind="stable")
    starts = np.searchsorted(whole[order], np.arange(whole.max() + 1))
    part, shifts = part[order], shifts[order]
    powers = [np.eye(len(contraction))]
    for _ in range(_steps_to_forget(contraction)):
        powers.append(contraction @ powers[-1])
    # Start from a ball that holds all sets, and apply the maps until its size no longer shows.
    *norms, last = np.linalg.norm(powers, 2, axis=(1, 2))
    radius = np.linalg.norm(shifts, axis=1).max() * sum(norms) / (1 - last)
    bound = np.tile(radius * np.linalg.norm(powers.pop() @ directions.T, axis=0), (len(starts), 1))
    for power in reversed(powers):
        bound = np.maximum.reduceat(bound[part] + shifts @ power @ directions.T, starts)
    return bound


def _steps_to_forget(contraction: Array) -> int:
    """After so many steps, it has shrunk everything to about the rounding of a float."""
    return min(math.ceil(-33 / math.log(_spectral_radius(contraction))), 3000)


def _spectral_radius(matrix: Array) -> float:
    return float(abs(np.linalg.eigvals(matrix)).max())


def _checked_ranges(starts: Array, stops: Array) -> tuple[Array, Array]:
    check_pairs((stops - starts).sum())
    return ranges(starts, stops)


def check_pairs(count: float) -> None:
    check("pairs", count, "The number of tile pairs in one inflation step", "Take a shorter range")

"""Millions of correlations in floats, by inflating their own table.

This is the recursive part of the relations (Proposition 2.7), run forwards: the values up to R give
those up to about λR. So one table grows at its end, a cache-sized stretch at a time. It starts from
exact values, and ν_ij(−z) = ν_ji(z) gives the other half.
"""

import math
from fractions import Fraction
from functools import lru_cache

import numpy as np

from .._support.arrays import keep_freed_memory
from .._support.base import Array, read_only
from .._support.limits import check, check_memory
from .._support.progress import progress
from .._tilings.line import LineGeometry, line_of
from .._tilings.plane import PlaneGeometry
from .._tilings.record import Geometry
from .convolution import SLACK, Convolution
from .exact import exact_values
from .relations import relation_terms
from .sparse_sampler import sparse_sample

_STRETCH = 80_000  # values in one stretch


class Columns:
    """Distances with their correlations. Each array has a column for each distance."""

    def __init__(self, geometry: LineGeometry, size: int) -> None:
        rank, pairs = geometry.module.rank, len(geometry.alphabet.pairs)
        check_memory(size * (16 * rank + 8 * pairs + 4), f"A sample of {size:,} points")
        self.coordinates = np.empty((rank, size), np.int64)
        self.values = np.empty((pairs, size))
        self.total = np.empty(size)


class SymmetricTable(Columns):
    """The shortest distances, in the order 0, z₁, −z₁, z₂, −z₂, …"""

    def __init__(self, geometry: LineGeometry, points: int) -> None:
        half = points // 2
        super().__init__(geometry, 2 * half + 1)
        self.module = geometry.module
        self.sizes = np.empty(half)  # z₁, z₂, …
        self.filled = 0
        keep_freed_memory()

        step, coordinates, values, reach = exact_start(geometry)
        self.coordinates[:, 0], self.values[:, 0], self.total[0] = 0, values[:, 0], 1
        self._append(coordinates[:, 1:], values[:, 1:])
        factor, stretch = float(geometry.factor), stretch_of(step)
        with progress("Sampling", half) as report:
            while self.filled < half:
                # The size of a step affects only the speed, but it must not pass `determined`:
                # the values up to R give those up to λR − max|r − s|.
                wanted = min(stretch, 1.1 * (half - self.filled) + 20) * reach / self.filled
                determined = factor * (reach - 2 * SLACK) - step.spread - 2 * SLACK
                reach = min(reach + wanted, determined)
                self._extend(step, factor, reach)
                report(self.filled)

    def _extend(self, step: Convolution, factor: float, reach: float) -> None:
        """Add the distances from the last one to `reach`."""
        last, low = self.coordinates[:, 2 * self.filled - 1, None], self.sizes[self.filled - 1]
        margin = step.spread + SLACK
        sources, values = self.between((low - margin) / factor, (reach + margin) / factor)
        targets, values = step(self.module.inflate.T @ sources - last, values, reach - low)
        self._append(targets + last, values)

    def _append(self, coordinates: Array, values: Array) -> None:
        count = min(coordinates.shape[1], len(self.sizes) - self.filled)
        coordinates, values = coordinates[:, :count], values[:, :count]
        start, stop = 2 * self.filled + 1, 2 * (self.filled + count) + 1
        ahead, behind = slice(start, stop, 2), slice(start + 1, stop, 2)
        integers = coordinates.astype(np.int64)
        self.coordinates[:, ahead] = integers
        np.negative(integers, out=self.coordinates[:, behind])
        self.total[ahead] = self.total[behind] = np.ones(len(values)) @ values
        self.values[:, ahead] = values
        n = math.isqrt(len(values))  # ν_ij(−z) = ν_ji(z)
        self.values.reshape(n, n, -1)[:, :, behind] = values.reshape(n, n, count).swapaxes(0, 1)
        self.sizes[self.filled : self.filled + count] = self.module.physical @ coordinates
        self.filled += count

    def in_rising_order(self) -> tuple[Array, Array, Array]:
        """The distances as floats, their coordinates and their values."""
        order = np.concatenate(
            [np.arange(2 * self.filled, -1, -2), np.arange(1, 2 * self.filled, 2)]
        )
        distances = np.concatenate([-self.sizes[::-1], [0], self.sizes])
        return distances, self.coordinates.take(order, axis=1), self.values.take(order, axis=1)

    def between(self, low: float, high: float) -> tuple[Array, Array]:
        """The coordinates, as floats, and the values of the distances from `low` to `high`."""
        a, b, c, d = np.searchsorted(self.sizes[: self.filled], [low, high, -high, -low])
        positive, negative = slice(2 * a + 1, 2 * b + 1, 2), slice(2 * c + 2, 2 * d + 2, 2)
        parts = [positive, negative, slice(0, int(low <= 0 <= high))]
        coordinates = np.concatenate([self.coordinates[:, p] for p in parts], axis=1, dtype=float)
        return coordinates, np.concatenate([self.values[:, p] for p in parts], axis=1)


def shortest_distances(geometry: Geometry, points: int) -> tuple[Array, Array, Array]:
    """Their rows in the order 0, z₁, −z₁, …; a row of values for each two names; and the totals."""
    if isinstance(geometry, PlaneGeometry):
        return sparse_sample(geometry, points)
    table = SymmetricTable(line_of(geometry), points)
    return table.coordinates.T, table.values, table.total


def table_up_to(geometry: LineGeometry, reach: float) -> SymmetricTable:
    """For a Pisot rule, a table that goes a little beyond this distance."""
    table = _short_table(geometry)
    while table.sizes[-1] <= reach:
        size = 1.05 * len(table.total) * reach / table.sizes[-1]
        check("points", size, "The number of distances that this needs")
        table = SymmetricTable(geometry, math.ceil(size))
    return table


@lru_cache(maxsize=4)
def _short_table(geometry: LineGeometry) -> SymmetricTable:
    return SymmetricTable(geometry, 2000)


def distances_per_length(geometry: LineGeometry) -> float:
    """For a Pisot rule, about how dense the distances are."""
    sizes = _short_table(geometry).sizes
    return len(sizes) / 2 / float(sizes[-1] - sizes[len(sizes) // 2])


def stretch_of(step: Convolution) -> int:
    """How many distances to compute at a time."""
    return max(_STRETCH // step.letter_pairs, 4000)


@lru_cache(maxsize=4)
def exact_start(geometry: LineGeometry) -> tuple[Convolution, Array, Array, float]:
    """The step, and exact values from 0 to a reach from which inflating them gets further."""
    terms, factor = relation_terms(geometry.tiles), float(geometry.factor)
    pairs = len(geometry.alphabet.pairs)
    step = Convolution(geometry.module, terms, terms.multiplicity / factor, pairs)
    # λR − max|r − s| exceeds R once R > max|r − s|/(λ − 1).
    reach = math.ceil((step.spread + 1) / (factor - 1) + float(max(geometry.lengths)))
    half = geometry.number(Fraction(reach, 2))
    table = exact_values(geometry, half, half)
    coordinates = (table.rows - table.rows[0]).T.astype(float)  # the first distance is 0
    return step, read_only(coordinates), read_only(table.floats()), reach

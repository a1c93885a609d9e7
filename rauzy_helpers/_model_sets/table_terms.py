"""The terms ν_kl(v) of a view, read from one table. `supertiles` has the formula.

The overlap bounds w = v − z/λ^K, and w* is bounded if the view, magnified K times, is about as
large as the windows. So the same few (k, l, w) come up for all z, and each value is a short sum
over a *run*: consecutive entries of the table, around v = z/λ^K.

Each term must find its w quickly. Let z = origin + λ^level·u and K = level + extra. Then, but for
a shift that all share, λ^extra·w is the integer row λ^extra·v − u. These rows lie in a small box,
and the *key* of w is its number in there. Keys are linear, so a term costs one subtraction. In a
box of 3 × 5 points, (a, b) has the key 5a + b, and (101, 72) − (100, 70) has the key 577 − 570.
"""

import math
from collections.abc import Iterator
from functools import cached_property, reduce

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .._algebra.lattice import combinations, narrow_basis
from .._renormalise.sampler import distances_per_length, table_up_to
from .._support.base import Array
from .._support.limits import check
from .._support.progress import progress
from .._tilings.line import LineGeometry

_BATCH = 40_000  # terms at a time
_MOST_DENSE = 10_000_000  # points of a box; an array with a number for each then takes 40 MB
_SLACK = 1e-6  # far above the rounding of any distance in a table
ADVICE = "Take a wider view or fewer points"


def table_terms(
    geometry: LineGeometry, extra: int, rows: Array, positions: Array
) -> Iterator["TableTerms"]:
    """For some letter pairs at a time. `rows` are the u, and `positions` the z/λ^level."""
    lengths = geometry.module.floats(geometry.length_rows)
    targets = positions / float(geometry.factor) ** extra  # the z/λ^K
    table = table_up_to(geometry, abs(targets).max() + lengths.max() + 1)
    distances, coordinates, values = table.in_rising_order()
    inflated = coordinates.T @ np.linalg.matrix_power(geometry.module.inflate, extra)
    half_run = lengths.max() * distances_per_length(geometry)
    rows_of_w = _Differences(inflated, rows, np.searchsorted(distances, targets), half_run)

    count, n = 0, len(lengths)
    # With over two letters, a letter pair occurs at few of all distances, so it gets its own runs.
    groups = np.split(np.arange(n * n), 1 if n <= 2 else n * n)
    with progress("Pairing supertiles", len(groups)) as report:
        for done, group in enumerate(groups):
            occur = np.flatnonzero(values[group].any(axis=0))
            if not len(occur):
                continue
            k, l = np.divmod(group, n)
            before, after = lengths[l].max(), lengths[k].max()  # they overlap if w is in between
            first, run = _runs(distances[occur], targets - before, before + after)
            of_table, own = rows_of_w.of_table[:, occur], values[np.ix_(group, occur)]
            terms = TableTerms(np.column_stack([k, l]), of_table, own, rows_of_w, first, run)
            count += len(terms.keys) * len(group)
            # Refuse early if the groups so far point to three times the limit.
            forecast = max(count, count / (done + 1) * len(groups) / 3)
            check("pairs", forecast, "The number of terms of this view", ADVICE)
            yield terms
            report(done)


class _Differences:
    """The rows λ^extra·v − u, in a basis in which they lie in a small box.

    In that basis, `of_table` has a column for each λ^extra·v, and `of_view` one for each u. They
    count from the first u and its `nearest` v, whose difference is `start`.
    """

    def __init__(self, inflated: Array, rows: Array, nearest: Array, half_run: float) -> None:
        self.start = inflated[nearest[0]] - rows[0]
        # Any basis is right, so a trial will do: 40 of the u, with 5 entries of the run of each.
        some = np.linspace(0, len(rows) - 1, 40).astype(int)
        steps = np.linspace(-half_run, half_run, 5).astype(int)
        around = np.clip(nearest[some, None] + steps, 0, len(inflated) - 1)
        trial = (inflated[around] - rows[some, None] - self.start).reshape(-1, rows.shape[1])
        into_basis, self.basis = narrow_basis(trial)
        self.of_table = ((inflated - inflated[nearest[0]]) @ into_basis).T.copy()
        self.of_view = combinations(rows.T - rows[0, :, None], into_basis).T


class TableTerms:
    """The terms of some letter pairs. The run of the n-th z is range(first[n], first[n] + run).

    `keys` holds, in rising order, the keys that may come up.
    """

    def __init__(
        self,
        letters: Array,
        of_table: Array,
        values: Array,
        rows_of_w: _Differences,
        first: Array,
        run: int,
    ) -> None:
        self.letters, self.rows_of_w, self.first, self.run = letters, rows_of_w, first, run
        self.corner, self.shape = _box(of_table, rows_of_w.of_view, first, run)
        self.size = math.prod(self.shape)
        # Keys must fit into 64 bits.
        check("pairs", self.size, "The range of the terms of this view", ADVICE, scale=1e9)
        strides = [math.prod(self.shape[axis + 1 :]) for axis in range(len(self.shape))]
        self.view_keys = reduce(np.add, map(np.multiply, strides, rows_of_w.of_view))
        # Row e of these two holds the run that begins at entry e. Neither is copied for each run.
        self.table_keys = sliding_window_view(strides @ (of_table - self.corner[:, None]), run)
        self.values = sliding_window_view(values.T.ravel(), run * len(letters))[:: len(letters)]
        # Keys are looked up in an array as large as the box, unless that dwarfs the terms.
        self.is_dense = self.size <= min(20 * len(first) * run + 1000, _MOST_DENSE)
        self.keys = self._occurring()

    def _batches(self) -> Iterator[tuple[slice, Array]]:
        """Some of the distances, with the keys of their terms."""
        size = _BATCH // (self.run * len(self.letters)) + 1
        for start in range(0, len(self.first), size):
            part = slice(start, start + size)
            keys = self.table_keys[self.first[part]]
            keys -= self.view_keys[part, None]
            yield part, keys

    def _occurring(self) -> Array:
        if 100 * self.size * len(self.letters) <= len(self.first) * self.run:
            return np.arange(self.size)  # the box is so small that needless w cost little
        if not self.is_dense:
            return _sorted_set(np.concatenate([_sorted_set(keys) for _, keys in self._batches()]))
        occurs = np.zeros(self.size, bool)
        for _, keys in self._batches():
            occurs[keys] = True
        return np.flatnonzero(occurs)

    @cached_property
    def pairs(self) -> Array:
        """The rows (k, l, w), for each key and then each letter pair."""
        in_basis = np.column_stack(np.unravel_index(self.keys, self.shape)) + self.corner
        w = (self.rows_of_w.start + in_basis @ self.rows_of_w.basis).repeat(len(self.letters), 0)
        return np.hstack([np.tile(self.letters, (len(self.keys), 1)), w])

    def sums(self, weights: Array) -> Iterator[tuple[slice, Array]]:
        """As `Supertiles.sums`, for some of the distances at a time."""
        by_key = weights.reshape(len(self.keys), -1)
        if self.is_dense:
            numbers = np.zeros(self.size, np.int32)
            numbers[self.keys] = np.arange(len(self.keys))
        for part, keys in self._batches():
            if len(self.keys) < self.size:  # from keys to their numbers in `self.keys`
                keys = numbers.take(keys) if self.is_dense else self.keys.searchsorted(keys)
            values = self.values[self.first[part]]
            own = by_key.take(keys, axis=0).reshape(*values.shape, -1)
            yield part, (values[:, None, :] @ own)[:, 0]


def _sorted_set(keys: Array) -> Array:
    """As np.unique, which hashes and is ten times slower here."""
    keys = np.sort(keys, axis=None)
    return keys[np.append(True, keys[1:] != keys[:-1])]


def _runs(distances: Array, lows: Array, length: float) -> tuple[Array, int]:
    """The starts and the one size of runs that cover the intervals (low, low + length)."""
    ends = np.searchsorted(distances, distances + length + 2 * _SLACK)
    run = int((ends - np.arange(len(distances))).max())
    return np.minimum(np.searchsorted(distances, lows - _SLACK), len(distances) - run), run


def _box(of_table: Array, of_view: Array, first: Array, run: int) -> tuple[Array, list[int]]:
    """The corner and the sides of a box around all differences, without forming them all.

    Cut the table into chunks as long as a run. Each run lies within one chunk and the next.
    """
    starts, chunk, ends = np.arange(0, of_table.shape[1], run), first // run, []
    for extreme in (np.minimum, np.maximum):
        in_chunk = extreme.reduceat(of_table, starts, axis=1)
        in_chunk[:, :-1] = extreme(in_chunk[:, :-1], in_chunk[:, 1:])
        ends.append(extreme.reduce(in_chunk.take(chunk, axis=1) - of_view, axis=1))
    return ends[0], [int(high) - int(low) + 1 for low, high in zip(*ends, strict=True)]

"""The terms ν_kl(v) of a view of any unit, read from a sparse table. `supertiles` has the formula.

The distances are z = Q^K·(start + u), for integer rows u. The terms of one of them have v = u + w,
for each of the (k, l, w) that may come up. But most such ν_kl(v) are 0, so we go the other way:
each entry ν_kl(v) of the table is a term of the row u = v − w, if that is in the view.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from .._algebra.lattice import Box, Quotient, lattice_points_around
from .._algebra.vector import AnyPoint
from .._renormalise.sparse_sampler import is_ahead, table_in_disc
from .._stars.star_map import StarMap
from .._support.base import Array
from .._support.limits import check_memory
from .._support.progress import progress
from .._tilings.record import Geometry
from .views import support

if TYPE_CHECKING:
    from scipy.sparse import csc_array

_BATCH = 500_000  # terms at a time, at least
_SIZES = 8  # groups of boxes, each of which is searched with the size of its largest
_ANGLES = np.linspace(0, np.pi, 8, endpoint=False)  # a window is bounded by a 16-gon
_RADIUS_STEP = 1.05  # radii are rounded up to its powers, so that charts can share a table
_SLACK = 1e-9  # widens each bound, so that rounding loses no pair


class SparseTerms:
    """The terms for these `rows` u. `pairs` holds the (k, l, w)."""

    def __init__(self, space: StarMap, origin: AnyPoint, level: int, rows: Array) -> None:
        self._space, self._rows, floats = space, rows, space.module.floats
        start = space.module.approximate(space.module.inflated(origin, -level))
        self.pairs = _pairs_that_may_come_up(space, start, level, rows)
        longest = abs(floats(rows) + start).max()  # |v| ≤ |u + start| + |w − start|
        longest += abs(floats(self.pairs[:, 2:]) - start).max(initial=0.1)  # never 0
        self._radius = _RADIUS_STEP ** math.ceil(math.log(longest, _RADIUS_STEP) + 1e-6)

    def sums(self, weights: Array) -> Iterator[tuple[Array, Array]]:
        """As `Supertiles.sums`."""
        from scipy.sparse import csc_array  # slow to import

        space, (v, table) = self._space, shared_table(self._space.geometry, self._radius)
        columns = self.pairs[:, 0] * len(space.geometry.letters) + self.pairs[:, 1]
        sizes, w = np.diff(table.indptr)[columns], self.pairs[:, 2:]
        used = np.flatnonzero(weights.any(axis=1) & (sizes > 0))
        if not len(used):
            return
        # The terms of one pair have close stars u*. In these orders, their sums stay in the cache.
        one_u_of_each = v[table.indices[table.indptr[columns[used]]]] - w[used]
        used = used[_in_bands(space.conjugates(one_u_of_each))]
        order = _in_bands(space.conjugates(self._rows))

        # Only the u are return vectors, and the tile module may be far finer. But v and w are of
        # one class, so their remainders cancel.
        in_returns = Quotient(space.return_rows).divided
        u, v, w = (in_returns(rows)[0] for rows in (self._rows[order], v, w))
        # One box holds all u and all v − w, so an array tells which u a difference is, or −1.
        box = Box([np.vstack([v, u]), np.vstack([-w[used], 0 * u[:1]])])
        check_memory(4 * box.size, "This view")
        number_of_u = np.full(box.size, -1, np.int32)
        number_of_u[box.places(u)] = np.arange(len(u))
        places = box.places(v)

        def sums_over(batch: Array) -> Array:
            # A column for each pair. Move its entries from the row v to the row u = v − w.
            terms = table[:, columns[batch]]
            moved = places.take(terms.indices) - box.moves(w[batch]).repeat(sizes[batch])
            row = number_of_u.take(moved)
            hits = np.flatnonzero(row >= 0)
            starts = hits.searchsorted(terms.indptr).astype(np.int32)
            in_view = terms.data.take(hits), row.take(hits), starts
            return np.asarray(csc_array(in_view, (len(u), len(batch))) @ weights[batch])

        # A batch has a row of sums for every u, so it should hold many terms for each.
        batches = np.array_split(used, sizes[used].sum() // max(_BATCH, 40 * len(u)) + 1)
        sums = np.zeros((len(u), weights.shape[1]))
        with progress("Adding up the terms", len(batches)) as report, ThreadPoolExecutor(2) as pool:
            for done, part in enumerate(pool.map(sums_over, batches)):
                sums += part
                report(done)
        yield order, sums


def _in_bands(stars: Array) -> Array:
    """An order that keeps close stars together."""
    band = (8 * stars[:, -1] / (np.ptp(stars) + 1)).round()
    return np.lexsort([stars[:, 0], band])


@lru_cache(maxsize=1)
def shared_table(geometry: Geometry, radius: float) -> tuple[Array, csc_array]:
    """The distances v in a disc, and the ν_kl(v) with a row for each v and a column for each kl."""
    from scipy.sparse import csc_array  # slow to import

    n = len(geometry.letters)
    half = table_in_disc(geometry, radius, np.arange(n), halved=True)
    ahead = is_ahead(geometry, half.rows)
    own = np.flatnonzero((ahead | ~half.rows.any(axis=1))[half.distance])
    mirrored = np.flatnonzero(ahead[half.distance])  # ν_lk(−v) = ν_kl(v) gives the other half
    k, l, row = (x.astype(np.int32) for x in (half.first, half.second, half.distance))
    columns = np.append((k * n + l)[own], (l * n + k)[mirrored])
    rows = np.append(row[own], row[mirrored] + len(half.rows))
    values, v = half.values[np.append(own, mirrored)], np.vstack([half.rows, -half.rows])
    return v, csc_array((values, (rows, columns)), (len(v), n * n))


def _pairs_that_may_come_up(space: StarMap, start: complex, level: int, rows: Array) -> Array:
    """The tiles k at 0 and l at w − start must meet, and some w* + u* must lie in W_l − W_k.

    For each letter pair, that puts (w, w*) in a box. List its lattice points, and then sift them.
    """
    geometry, bounds, axes = space.geometry, space.geometry.step.bounds, np.eye(space.real_axes)
    # Along each direction, w* lies between low and high.
    slanted = np.outer(np.cos(_ANGLES), axes[0]) + np.outer(np.sin(_ANGLES), axes[-1])
    directions = np.vstack([axes, slanted])
    in_view = space.conjugates(rows) @ directions.T
    ends, begins = support(space, directions), -support(space, -directions)
    k, l = np.divmod(np.arange(len(ends) ** 2), len(ends))
    low = begins[l] - ends[k] - in_view.max(axis=0) - _SLACK
    high = ends[l] - begins[k] - in_view.min(axis=0) + _SLACK

    # Along the axes, which are the first directions of the bounds, w lies between left and right.
    d = space.module.dimension
    at_start = np.array([start.real, start.imag])[:d]
    stray = float(np.max(bounds.shrunk(bounds.stray, level)))  # in units of the supertiles
    left = (bounds.begins[:d, k] - bounds.ends[:d, l]).T + at_start - stray
    right = (bounds.ends[:d, k] - bounds.begins[:d, l]).T + at_start + stray
    lower, upper = np.hstack([left, low[:, : len(axes)]]), np.hstack([right, high[:, : len(axes)]])
    cosets = geometry.cosets[l] - geometry.cosets[k]  # w is this plus a return vector
    middles = (lower + upper) / 2
    middles -= np.column_stack([space.module.real_floats(cosets), space.conjugates(cosets)])
    halves, found = (upper - lower) / 2 + _SLACK, []
    for alike in np.array_split(np.argsort(halves.prod(axis=1)), min(_SIZES, len(halves))):
        box, steps = lattice_points_around(space.lattice, middles[alike], halves[alike].max(axis=0))
        found.append((alike[box], steps))
    which, steps = map(np.concatenate, zip(*found, strict=True))
    w = cosets[which] + steps @ space.return_rows

    stars = space.conjugates(w) @ directions.T
    keep = np.flatnonzero(((low[which] <= stars) & (stars <= high[which])).all(axis=1))
    pairs = np.column_stack([k[which[keep]], l[which[keep]], w[keep]])
    apart = space.module.floats(pairs[:, 2:]) - start
    return pairs[bounds.may_meet(pairs[:, 0], pairs[:, 1], apart, stray)]

"""The correlations at the many distances z = origin + λ^level·u of a view.

Proposition 2.7 of the paper, applied K times, says that

    ν_ij(z) = λ^−K · Σ_klv ν_kl(v) · N,

where N counts the pairs of tiles i, j at the distance z in supertiles k, l that start λ^K·v apart.

Only supertiles that overlap after the shift by z count, so v is close to z/λ^K. N depends on v and
z through w = v − z/λ^K alone, and the same few (k, l, w) come up for all z. Each is counted once,
by `PairInflation`, and each value is then a short sum.

In the plane, Q and |det Q| take the two places of λ. The *terms* ν_kl(v) come from `sparse_terms`.
On the line, `table_terms` is quicker, and `anchors` takes the views that are stretched too far.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from .._algebra.vector import AnyPoint
from .._renormalise.pairs import PairInflation
from .._renormalise.sampler import distances_per_length
from .._stars.star_map import StarMap
from .._support.base import Array, RauzyError
from .._support.limits import check, limits
from .._support.progress import progress
from .._tilings.line import LineGeometry, line_of
from .._tilings.record import Geometry
from .anchors import AnchoredTerms, anchored_terms
from .sparse_terms import SparseTerms
from .table_terms import ADVICE, TableTerms, table_terms

# The *sparseness* of a view is the size of a table that reaches its distances, over their number.
_MOST_SPARSE = 300_000  # about here, anchors become quicker than a table
_MOST_COUNTS = 125_000  # for one distance; beyond that, anchors are slow however sparse the view is
_ROUNDING = 1e-14  # relative, in the counts after many levels
_TABLE_VALUES = 10_000_000  # which any machine has room for


def supertiles_of(
    space: StarMap, origin: AnyPoint, level: int, rows: Array
) -> Iterator[tuple[slice, "Supertiles"]]:
    """Parts of the `rows` u of a chart, with the supertiles that hold their distances.

    Any K and any kind of terms give the right values. The choice affects only the speed.
    """
    if not len(rows):
        return
    if space.module.dimension > 1:
        yield slice(None), sparse_supertiles(space, origin, level, rows)
        return
    start = space.module.inflated(origin, -level)
    geometry, positions = line_of(space.geometry), space.module.floats(rows) + float(start)
    sparseness = _sparseness(geometry, float(abs(positions).max()), len(rows))
    counts = _terms_of_one(geometry) * len(geometry.alphabet.pairs)
    if rows.dtype != object and (sparseness <= _MOST_SPARSE or counts > _MOST_COUNTS):
        for extra in _extra_levels(geometry, sparseness, len(rows)):
            try:
                blocks = list(table_terms(geometry, extra, rows, positions))
                whole = Supertiles(geometry, origin, level, extra, blocks, len(rows))
            except RauzyError:  # too many different w
                continue
            yield slice(None), whole
            return
    check("pairs", counts, "The number of counts for one point of this view", ADVICE, 1 / 16)
    for part, terms in anchored_terms(space, start, rows):
        yield part, Supertiles(geometry, origin, level, 0, [terms], len(terms.anchor))


def sparse_supertiles(space: StarMap, origin: AnyPoint, level: int, rows: Array) -> "Supertiles":
    """At the level of the chart, or one below it, where fewer w come up but the table is larger."""
    terms = SparseTerms(space, origin, level, rows)
    if level and len(terms.pairs) * float(space.geometry.growth) > 0.75 * limits.pairs:
        level, rows = level - 1, rows @ space.module.inflate
        terms = SparseTerms(space, origin, level, rows)
    return Supertiles(space.geometry, origin, level, 0, [terms], len(rows))


def _sparseness(geometry: LineGeometry, reach: float, count: int) -> float:
    return max(2 * reach * distances_per_length(geometry) / count, 1)


def _extra_levels(geometry: LineGeometry, sparseness: float, count: int) -> list[int]:
    """K − level: the best, and then one fewer if there is room for its table.

    Each level makes the table λ times as short, but lets more different w come up. In measurements,
    the two balance where the table is about ∛sparseness/2 times as long as the view.
    """
    room = max(_TABLE_VALUES / len(geometry.alphabet.pairs) / count, 1)
    least = max(math.ceil(math.log(sparseness / room, float(geometry.factor))), 0)
    best = max(round(math.log(2 * sparseness ** (2 / 3), float(geometry.factor))), least)
    return [best, best - 1] if best > least else [best]


def _terms_of_one(geometry: LineGeometry) -> float:
    """About how many terms one distance has."""
    return distances_per_length(geometry) * len(geometry.alphabet.pairs) / float(geometry.density)


def number_of_terms(geometry: Geometry, reach: float, count: int) -> float:
    """Roughly, for so many points with |Q^−level·z| ≤ reach. Anchors need them at every level."""
    if not isinstance(geometry, LineGeometry):
        return count * len(geometry.neighbours)
    has_anchors = _sparseness(geometry, reach, count) > _MOST_SPARSE
    levels = math.log(reach, float(geometry.factor)) if has_anchors else 1
    return count * levels * _terms_of_one(geometry)


class Supertiles:
    """Those of the level K = level + extra, for `size` distances.

    `pairs` holds the (k, l, w) that come up, as rows for `inflation`, with their `shift`.
    """

    def __init__(
        self,
        geometry: Geometry,
        origin: AnyPoint,
        level: int,
        extra: int,
        blocks: Sequence[TableTerms | AnchoredTerms | SparseTerms],
        size: int,
    ) -> None:
        self.size, self.levels, self._blocks = size, level + extra, blocks
        self.inflation = PairInflation(geometry, refinement=extra)
        self.shift = self.inflation.start(origin, self.levels)
        self.pairs = np.vstack([terms.pairs for terms in blocks])

    def correlations(self) -> Array:
        """A row for each distance, and a column for each pair of names."""
        alphabet = self.inflation.geometry.alphabet
        occurring, counts = self.inflation.counts(
            self.pairs, self.shift, self.levels, alphabet.name_pair_of
        )
        values = np.zeros((self.size, len(alphabet.names.pairs)))
        if not len(occurring):
            return values
        # Deep in a view, all supertiles may hold the same mixture of pairs. Then one sum will do.
        total = counts.sum(axis=1, keepdims=True)
        mixture = counts[total.argmax()] / total.max()
        is_uniform = (abs(counts - total * mixture) <= _ROUNDING * counts).all()
        values[:, occurring] = self.sums(total) * mixture if is_uniform else self.sums(counts)
        return values

    def exact_counts(self, letter_pairs: list[int], levels: int) -> Array:
        """For each of `pairs`, how many such pairs of tiles meet after so many steps."""
        columns = np.full(len(self.inflation.geometry.alphabet.pairs), -1)
        columns[letter_pairs] = 0
        _, counts = self.inflation.counts(self.pairs, self.shift, levels, columns, exact=True)
        return counts.sum(axis=1)

    def sums(self, weights: Array) -> Array:
        """For each distance, Σ weight(k, l, w)·ν_kl(v). `weights` has a row for each of `pairs`."""
        sums, start = np.zeros((self.size, weights.shape[1])), 0
        with progress("Sampling the view", len(self._blocks)) as report:
            for done, terms in enumerate(self._blocks):
                own = weights[start : (start := start + len(terms.pairs))]
                for part, amounts in terms.sums(own):
                    sums[part] += amounts
                    report(done)
        return sums

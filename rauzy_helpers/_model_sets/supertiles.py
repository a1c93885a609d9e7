"""The correlations at the many distances z = origin + λ^level·u of a view.

Proposition 2.7 of the paper, applied K times, says that

    ν_ij(z) = λ^−K · Σ_klv ν_kl(v) · N,

where N counts the pairs of tiles i, j at the distance z in supertiles k, l that start λ^K·v apart.

Only supertiles that overlap after the shift by z count, so v is close to z/λ^K, and its values come
from an ordinary table. N depends on v and z through w = v − z/λ^K alone. The overlap bounds w. And
w* = v* − z*/λ*^K stays in a bounded set, if K is such that the view, magnified K times, is about as
large as the windows. So the same few (k, l, w) come up for all z. Each is counted once, by
`PairInflation`, and each value is then a short sum.
"""

import math
from functools import cached_property

import numpy as np

from .._algebra.number import Number, logarithm
from .._renormalise.pairs import PairInflation
from .._renormalise.sampler import distances_per_length
from .._stars.star_map import StarMap
from .._support.base import Array
from .._support.progress import progress
from .table_terms import table_terms
from .views import View, support_box


class Supertiles:
    """`pairs` holds the (k, l, w) that come up, as rows for `inflation`, with their `offset`."""

    def __init__(self, space: StarMap, view: View, origin: Number, level: int, rows: Array) -> None:
        geometry, module = space.geometry, space.module
        positions = rows @ module.physical + float(origin * geometry.factor**-level)
        extra = _further_levels(space, view, level, float(abs(positions).max()), len(rows))
        self.size, self.levels = len(rows), level + extra
        self.inflation = PairInflation(geometry, refinement=extra)
        self.offset = -origin * geometry.factor**-self.levels

        self._blocks = list(table_terms(self.inflation, extra, rows, positions))
        self.pairs = np.vstack([pairs for pairs, _ in self._blocks])

    def correlations(self) -> Array:
        """A row for each distance, and a column for each pair of letters."""
        return self.sums(self.inflation.counts(self.pairs, self.offset, self.levels))

    @cached_property
    def exact_counts(self) -> Array:
        return self.inflation.counts(self.pairs, self.offset, self.levels, exact=True)

    def sums(self, weights: Array) -> Array:
        """For each distance, Σ weight(k, l, w)·ν_kl(v). `weights` has a row for each of `pairs`."""
        sums, start = np.zeros((self.size, weights.shape[1])), 0
        with progress("Sampling the view", len(self._blocks)) as report:
            for done, (pairs, terms) in enumerate(self._blocks):
                own = weights[start : (start := start + len(pairs))]
                for part, amounts in terms.sums(own):
                    sums[part] += amounts
                    report(done)
        return sums


def _further_levels(space: StarMap, view: View, level: int, reach: float, count: int) -> int:
    """K − level. More levels make the table shorter, but let more different w come up.

    Any number gives the right values. This one is estimated to cost the least.
    """
    geometry = space.geometry
    factor, pairs = float(geometry.factor), len(geometry.alphabet.pairs)
    density = distances_per_length(geometry)
    low, high = support_box(space)
    overlaps = density * pairs / float(geometry.density)
    log_share = np.minimum(logarithm(view.width) - np.log(high - low), 0)  # of each side
    costs: list[float] = []
    while not costs or reach > 1:
        terms = overlaps * np.prod(1 + np.exp(log_share + (level + len(costs)) * space.rates))
        table = 2 * reach * density * pairs
        too_long = table > 10_000_000 + count * pairs  # for the memory
        costs.append(math.inf if too_long else table + 200 * min(terms, overlaps * count))
        reach /= factor
    return int(np.argmin(costs))

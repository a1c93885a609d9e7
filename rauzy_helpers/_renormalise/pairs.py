"""Pairs of tiles under many steps of inflation: behind the correlations, overlaps and views.

A pair is a tile k at 0 and a tile l at some distance v. `PairStep` turns it into the pairs

    (i, j, Qv + s − r)    for each r in T_ik and s in T_jl.

We want the pairs at a distance z. Their control points meet once the second tile is moved by −z,
and so their ancestors overlap at every level. Only such pairs are followed: with m steps still to
go, those that overlap when the second tile is at v − Q^−m·z. This is held as w + shift, where the
pair is the small integer row (k, l, w…), and the exact shift is the same for all.

For a Pisot rule these pairs stay few. The overlap bounds w, and Q contracts its conjugates, so only
finitely many points of the lattice qualify.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple, cast

import numpy as np

from .._algebra.module import MARGIN
from .._algebra.number import logarithm
from .._algebra.vector import AnyPoint, PointOfRule
from .._support.arrays import distinct_rows, keep_freed_memory
from .._support.base import Array
from .._support.limits import check_memory, limits
from .._support.progress import progress
from .._tilings.bounds import check_pairs
from .._tilings.record import Geometry
from .._tilings.step import PairStep


class Level(NamedTuple):
    """The pairs after a step.

    pairs[child[e]] lies in the image of the old row parent[e], and has the first tile r[e].
    """

    pairs: Array
    shift: PointOfRule  # the tiles overlap when the second is at w + shift
    child: Array
    parent: Array
    r: Array


class Ascent(NamedTuple):
    """The pairs at the distances target + shift + w, with the weights that they inherit."""

    pairs: Array
    shift: AnyPoint
    weights: Array


class PairInflation:
    """With a `refinement` e, the rows are coordinates in Q^−e times the basis of the module."""

    def __init__(self, geometry: Geometry, refinement: int = 0) -> None:
        self.geometry, self.step, self.growth = geometry, geometry.step, float(geometry.growth)
        if refinement:
            module, tiles = geometry.module, geometry.tiles
            finer = module.spanned_by([module.inflated(b, -refinement) for b in module.basis])
            positions = tiles.position @ np.linalg.matrix_power(module.inflate, refinement)
            self.step = PairStep(finer, tiles._replace(position=positions), self.step.bounds)
        self.module, self.bounds = self.step.module, self.step.bounds

    def levels_for(self, target: AnyPoint, slack: float) -> int:
        """A level at which the distances within `slack` of `target` join only neighbours."""
        size = sum(map(abs, self.module.parts(target)), self.geometry.zero)
        return self.bounds.levels_for(logarithm(size + math.ceil(slack + self.bounds.stray) + 1))

    def start(self, target: AnyPoint, levels: int) -> PointOfRule:
        """The shift that is −target after so many steps."""
        return -self.module.inflated(target, -levels)

    def ascend(self, target: AnyPoint, slack: float, single: bool, weights: Array) -> Ascent:
        """The pairs that overlap after a shift within `slack` of `target`, and a few close ones.

        Each descends from some of the geometry's `neighbours`, and inherits the sum of their
        `weights`. With `single`, only the pairs at the target itself are sure to be there.
        """
        levels = self.levels_for(target, slack)
        pairs, shift = self.geometry.neighbours, self.start(target, levels)
        for level in self.follow(pairs, shift, levels, slack, single):
            pairs, shift = level.pairs, level.shift
            weights = summed_by(level.child, weights[level.parent], len(pairs))
        return Ascent(pairs, shift, weights)

    def follow(
        self, pairs: Array, start: AnyPoint, levels: int, slack: float = 0, single: bool = False
    ) -> Iterator[Level]:
        """Inflate the pairs and the shift `start`. `slack` is that of the last step."""
        module, before, shift = self.module, math.inf, cast(PointOfRule, start)
        keep_freed_memory()
        with progress("Inflating pairs", levels) as report:
            for left in reversed(range(levels)):
                shift = module.inflated(shift)
                reach = self.bounds.shrunk(slack + self.bounds.stray, left)
                rows, parent, r = self.step.children(pairs, module.approximate(shift), reach)
                if single and not self.geometry.is_pisot:
                    keep = self._may_arrive(rows, shift, left)
                    rows, parent, r = rows[keep], parent[keep], r[keep]
                elif slack:
                    self._forecast_table(len(rows), before, left, slack)
                once, child = distinct_rows(rows)
                pairs, before = rows.take(once, axis=0), len(rows)
                if not len(pairs):
                    yield Level(pairs, module.zero, child, parent, r)
                    return
                # Count from the first pair, so that the rows stay small however far the target is.
                first = pairs[0, 2:].tolist()
                if not left or max(map(abs, first)) > 1000:
                    shift += module.number(first)
                    pairs[:, 2:] -= first
                yield Level(pairs, shift, child, parent, r)
                report(levels - left)

    def counts(
        self, pairs: Array, shift: AnyPoint, levels: int, columns: Array, exact: bool = False
    ) -> tuple[Array, Array]:
        """For each pair of supertiles, a row that counts the tiles i and j whose points meet.

        `columns` gives each two letters i, j a column, or −1 to leave them out. The result is the
        list of the columns that are not 0, and then their counts. Those are Python integers if
        `exact`, and otherwise floats, divided by the growth of volume in all steps.
        """
        from scipy.sparse import csr_array  # slow to import

        history = []
        for level in self.follow(pairs, shift, levels):
            history.append((len(pairs), level.child, level.parent))
            pairs, shift = level.pairs, level.shift
        arrived, letters = self.arrivals(pairs, shift)
        wanted = columns[letters] >= 0
        occurring, column = np.unique(columns[letters[wanted]], return_inverse=True)
        counts = np.zeros((len(pairs), len(occurring)), object if exact else float)
        # The float for 1/growth is rounded, which would add up over thousands of levels.
        shrink = 1 / self.growth
        bias = float(Fraction(shrink) * self.geometry.growth - 1)
        counts[arrived[wanted], column] = 1 if exact else 1 - levels * bias
        with progress("Counting pairs", len(history)) as report:
            for done, (size, child, parent) in enumerate(reversed(history)):
                check_memory(16 * size * counts.shape[1], "One step of this view", "Widen it")
                if exact:
                    counts = summed_by(parent, counts[child], size)
                else:
                    edges = (
                        np.full(len(child), shrink),
                        child,
                        parent.searchsorted(np.arange(size + 1)),
                    )
                    counts = csr_array(edges, (size, len(counts))) @ counts
                report(done)
        return occurring, counts

    def arrivals(self, pairs: Array, shift: AnyPoint) -> tuple[Array, Array]:
        """The pairs whose control points meet, and the numbers of their pairs of letters."""
        together = self.module.coordinates(-shift)
        arrived = np.zeros(0, int)
        if together is not None:
            arrived = np.flatnonzero((pairs[:, 2:] == np.array(together)).all(axis=1))
        return arrived, pairs[arrived, 0] * len(self.geometry.letters) + pairs[arrived, 1]

    def _forecast_table(self, count: int, before: float, left: int, slack: float) -> None:
        """Refuse a table now if its pairs, `count` after `before`, will pass the limit."""
        if np.min(self.bounds.shrunk(slack, left)) > 10 * self.bounds.diameter:
            check_pairs(0.9 * count * self.growth**left)  # from here, they grow like the volume
        if count > limits.pairs / 100 and not self.geometry.is_pisot:  # growing conjugates add more
            rate = min(count / before, float(self.module.stretches.max(initial=1)))
            check_pairs(count * rate ** min(left, 100))

    def _may_arrive(self, rows: Array, shift: AnyPoint, left: int) -> Array:
        """For a single distance, the conjugates that grow must stay near their target too.

        This is what keeps the number of pairs small for a rule that is not Pisot.
        """
        module, growing = self.module, self.module.stretches > 1.001
        embedding, rate = module.embedding[:, growing], module.stretches[growing]
        # One step moves the conjugates at a place by at most twice the longest position there.
        positions = abs(self.step.tiles.position @ module.embedding).max(axis=0)
        longest = positions.reshape(-1, module.dimension).sum(axis=1).repeat(module.dimension)
        radius = 2 * longest[growing] * (1 - rate**-left) / (rate - 1)
        at = module.at_places(shift)[growing]
        margin = 1e3 * MARGIN * (abs(rows[:, 2:]) @ abs(embedding) + abs(at) + radius)
        return (abs(rows[:, 2:] @ embedding + at) <= radius + margin).all(axis=1)


def summed_by(group: Array, values: Array, count: int) -> Array:
    """The sum of the values in each of `count` groups. They may be floats or exact objects."""
    sums = np.zeros((count, *values.shape[1:]), values.dtype)
    np.add.at(sums, group, values)
    return sums

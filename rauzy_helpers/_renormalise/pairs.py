"""Pairs of tiles under inflation: the step behind the correlations, the overlaps and the views.

A pair is a tile k at 0 and a tile l at some distance v. One step turns it into the pairs

    (i, j, λv + s − r)    for each r in T_ik and s in T_jl,

which is Proposition 2.7 of the paper read from right to left.

We want the pairs at a distance z. Their tiles start together once the second is moved by −z, and so
their ancestors overlap at every level. Only such pairs are followed: with m steps still to go,
those that overlap when the second tile is at v − z/λ^m. This is held as w + offset, where the pair
is the small integer row (k, l, w…), and the exact offset is the same for all.

For a Pisot rule these pairs stay few. The overlap bounds w, and λ contracts its conjugates, so only
finitely many points of the lattice qualify.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._algebra.module import MARGIN, Module
from .._algebra.number import Number, logarithm
from .._support.arrays import distinct_rows, ranges
from .._support.base import Array
from .._support.limits import check, check_memory, limits
from .._support.progress import progress
from .._tilings.geometry import Geometry


class Step(NamedTuple):
    """The pairs after one step. pairs[child[e]] lies in the image of the old row parent[e]."""

    pairs: Array
    offset: Number  # the tiles overlap when the second is at w + offset
    child: Array
    parent: Array


class Ascent(NamedTuple):
    """The pairs at the distances target + offset + w, with the weights that they inherit."""

    pairs: Array
    offset: Number
    weights: Array


class PairInflation:
    """With a `refinement` e, the rows are coordinates in λ^−e times the basis of the module."""

    def __init__(self, geometry: Geometry, refinement: int = 0) -> None:
        self.geometry, self.module, self.tiles = geometry, geometry.module, geometry.tiles
        self.factor = float(geometry.factor)
        self.lengths = geometry.length_rows @ self.module.physical
        self.left = self.tiles.position @ self.module.physical
        self.right = self.left + self.lengths[self.tiles.letter]
        if refinement:
            shrink = geometry.factor**-refinement
            stretch = np.linalg.matrix_power(self.module.inflate, refinement)
            self.tiles = self.tiles._replace(position=self.tiles.position @ stretch)
            self.module = Module(geometry.factor, [b * shrink for b in self.module.basis])

        # A child's row is the sum of one from each of its tiles, and the inflated w.
        letter, position = self.tiles.letter, self.tiles.position
        self._as_first = np.column_stack([letter, 0 * letter, -position])
        self._as_second = np.column_stack([0 * letter, letter, position])
        # One search serves all supertiles, if they are laid this far apart.
        self._apart = 3 * self.right.max()
        self._lefts = self.left + self._apart * self.tiles.supertile
        self._rights = self.right + self._apart * self.tiles.supertile
        # What bounds the floats, and so their rounding.
        self._basis_size = float(abs(self.module.physical).sum())
        self._tile_size = abs(position).max() * self._basis_size + self._apart * len(self.lengths)

    # Many steps

    @cached_property
    def seeds(self) -> Array:
        """Each tile with itself, and each legal two-letter word as seen from either tile."""
        lengths, letters = self.geometry.length_rows, np.arange(len(self.lengths))
        k, l = np.array(self.geometry.legal_pairs).T
        equal = np.column_stack([letters, letters, 0 * lengths])
        words = np.column_stack([k, l, lengths[k]])
        return np.vstack([equal, words, swapped(words)])

    @cached_property
    def seed_frequencies(self) -> list[Number]:
        words = self.geometry.pair_frequencies
        return [*self.geometry.frequencies, *words, *words]

    def levels_for(self, target: Number, slack: float) -> int:
        """A level whose supertiles are longer than every distance within `slack` of `target`."""
        size = logarithm(abs(target) + math.ceil(slack) + 1) / math.log(self.factor)
        return math.floor(size + 1e-6) + 1

    def ascend(self, target: Number, slack: float, single: bool, weights: Array) -> Ascent:
        """The pairs that overlap after a shift within `slack` of `target`, and a few close ones.

        Two points that far apart lie in the same or in neighbouring supertiles of a high level, so
        their pair descends from one of the `seeds`. It inherits the sum of those seeds' `weights`.
        With `single`, only the pairs at the target itself are sure to be there.
        """
        levels = self.levels_for(target, slack)
        pairs, offset = self.seeds, -target * self.geometry.factor**-levels
        for step in self.follow(pairs, offset, levels, slack, single):
            pairs, offset = step.pairs, step.offset
            weights = summed_by(step.child, weights[step.parent], len(pairs))
        return Ascent(pairs, offset, weights)

    def follow(
        self,
        pairs: Array,
        offset: Number,
        levels: int,
        slack: float = 0,
        single: bool = False,
        among: Array | None = None,
    ) -> Iterator[Step]:
        """Inflate the pairs and their offset so many times. `slack` is that of the last step."""
        before = math.inf
        with progress("Inflating pairs", levels) as report:
            for left in reversed(range(levels)):
                offset *= self.geometry.factor
                reach = slack * self.factor**-left
                rows, parent = self.children(pairs, float(offset), reach, among)
                if single:
                    keep = self._may_arrive(rows, offset, left)
                    rows, parent = rows[keep], parent[keep]
                elif slack:
                    self._forecast_table(len(rows), before, left, slack, reach)
                once, child = distinct_rows(rows)
                pairs, before = rows.take(once, axis=0), len(rows)
                if not len(pairs):
                    yield Step(pairs, 0 * offset, child, parent)
                    return
                # Count from the first pair, so that the rows stay small however far the target is.
                first = pairs[0, 2:].tolist()
                if not left or max(map(abs, first)) > 1000:
                    offset += self.module.number(first)
                    pairs[:, 2:] -= first
                yield Step(pairs, offset, child, parent)
                report(levels - left)

    def counts(
        self,
        pairs: Array,
        offset: Number,
        levels: int,
        exact: bool = False,
        among: Array | None = None,
    ) -> Array:
        """For each pair of supertiles, a row that counts the tiles i and j that start together.

        The counts are Python integers if `exact`, and otherwise floats divided by λ^levels.
        """
        history = []
        for step in self.follow(pairs, offset, levels, among=among):
            history.append((len(pairs), step.child, step.parent))
            pairs, offset = step.pairs, step.offset
        n = len(self.lengths)
        counts = np.zeros((len(pairs), n * n), object if exact else float)
        counts[self.arrivals(pairs, offset)] = 1
        with progress("Counting pairs", len(history)) as report:
            for done, (size, child, parent) in enumerate(reversed(history)):
                check_memory(16 * len(child) * n * n, "One step of this view", "Take a wider view")
                children = np.bincount(parent)  # they are listed by parent
                fertile = children.nonzero()[0]
                firsts = (children.cumsum() - children)[fertile]
                sums = np.add.reduceat(counts.take(child, axis=0), firsts)
                counts = np.zeros((size, n * n), counts.dtype)
                counts[fertile] = sums if exact else sums / self.factor
                report(done)
        # The float for λ is rounded, which would add up over thousands of levels.
        bias = float(Fraction(self.factor) / self.geometry.factor - 1)
        return counts if exact else counts * (1 + levels * bias)

    def arrivals(self, pairs: Array, offset: Number) -> tuple[Array, Array]:
        """The pairs whose tiles start together, and the numbers of their pairs of letters."""
        together = self.module.coordinates(-offset)
        arrived = np.zeros(0, int)
        if together is not None:
            arrived = np.flatnonzero((pairs[:, 2:] == np.array(together)).all(axis=1))
        return arrived, pairs[arrived, 0] * len(self.lengths) + pairs[arrived, 1]

    def _forecast_table(
        self, count: int, before: float, left: int, slack: float, reach: float
    ) -> None:
        """Refuse a table now if its pairs, `count` after `before`, will pass the limit."""
        if reach > 10 * self.lengths.max():  # from here, pairs grow like the range
            _check_work(0.9 * count * slack / reach)
        if count > limits.pairs / 100:  # conjugates that grow keep adding pairs
            rate = min(count / before, float(abs(self.module.conjugates).max(initial=1)))
            _check_work(count * rate ** min(left, 100))

    def _may_arrive(self, rows: Array, offset: Number, left: int) -> Array | slice:
        """For a single distance, the conjugates that grow must stay near their target too.

        This is what keeps the number of pairs small for a rule that is not Pisot.
        """
        module = self.module
        growing = np.flatnonzero(abs(module.conjugates) > 1.001)
        if not len(growing):
            return slice(None)
        embedding, growth = module.embedding[:, growing], abs(module.conjugates[growing])
        shifts = 2 * abs(self.tiles.position @ embedding).max(axis=0)
        radius = shifts * (1 - growth**-left) / (growth - 1)
        at = module.at_places(offset, [module.field.places[k] for k in growing])
        margin = 1e3 * MARGIN * (abs(rows[:, 2:]) @ abs(embedding) + abs(at) + radius)
        return (abs(rows[:, 2:] @ embedding + at) <= radius + margin).all(axis=1)

    # One step

    def children(
        self, pairs: Array, offset: float, reach: float, among: Array | None = None
    ) -> tuple[Array, Array]:
        """The pairs of the next level that overlap, or nearly, and the parent of each.

        In the next level, the second tile is moved by `offset`, and by up to `reach` either way.
        The margin may let in a few more pairs, so callers decide the close cases exactly.
        """
        inflated = pairs[:, 2:] @ self.module.inflate
        parent, r, s = self.meetings(pairs, inflated, offset, reach, among)
        return self.rows(inflated.take(parent, axis=0), r, s), parent

    def rows(self, between: Array, r: Array, s: Array) -> Array:
        """The pairs of tiles r and s, whose supertiles start `between` apart."""
        rows = self._as_first.take(r, axis=0) + self._as_second.take(s, axis=0)
        rows[:, 2:] += between
        return rows

    def meetings(
        self, pairs: Array, inflated: Array, offset: float, reach: float, among: Array | None = None
    ) -> tuple[Array, Array, Array]:
        """For each child: its parent, and its tiles r and s in the parent's two supertiles.

        `among` lists the tiles that r may be.
        """
        size = float(abs(inflated).max(initial=0)) * self._basis_size + self._tile_size
        reach += MARGIN * (size + abs(offset))

        start = self.tiles.start if among is None else among.searchsorted(self.tiles.start)
        parent, r = _checked_ranges(start[:-1][pairs[:, 0]], start[1:][pairs[:, 0]])
        r = r if among is None else among[r]

        # Seen from the second supertile, the tile r covers low…high, which the tiles s must meet.
        shift, second = (inflated @ self.module.physical + offset)[parent], pairs[:, 1][parent]
        # All supertiles lie on one line, `_apart`. Clamping keeps each search in its own lane.
        lane, end = self._apart * second, self._apart / 2
        low = np.minimum(np.maximum(self.left[r] - (shift + reach), -1), end) + lane
        high = np.minimum(np.maximum(self.right[r] - (shift - reach), -1), end) + lane
        owner, s = _checked_ranges(self._rights.searchsorted(low), self._lefts.searchsorted(high))
        return parent[owner], r[owner], s


def _checked_ranges(starts: Array, stops: Array) -> tuple[Array, Array]:
    _check_work((stops - starts).sum())
    return ranges(starts, stops)


def swapped(pairs: Array) -> Array:
    return np.column_stack([pairs[:, 1], pairs[:, 0], -pairs[:, 2:]])


def summed_by(group: Array, values: Array, count: int) -> Array:
    """The sum of the values in each of `count` groups. They may be floats or exact objects."""
    sums = np.zeros(count, values.dtype)
    np.add.at(sums, group, values)
    return sums


def _check_work(count: float) -> None:
    check("pairs", count, "The number of tile pairs in one inflation step", "Take a shorter range")

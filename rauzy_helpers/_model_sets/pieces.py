"""The IFS of the windows, Equation (2.2) of the paper, unfolded:

    W_i = ∪_j ∪_{t in T_ij} (λ*W_j + t*).

After k steps, W_i is cut into *pieces* (λ^k·W_j + x)*, one for each tile i at x in a supertile j of
level k. A narrow view meets few of them. On the line, those are found without the steps in between.
"""

import math
from typing import NamedTuple

import numpy as np

from .._algebra.lattice import lattice_points
from .._algebra.number import exact, logarithm, scaled
from .._renormalise.pairs import PairInflation
from .._stars.star_map import StarMap
from .._support.arrays import distinct_rows
from .._support.base import Array
from .._support.limits import check
from .._support.progress import progress
from .._tilings.line import line_of
from .charts import Chart, charts
from .views import View, boxes


class Pieces(NamedTuple):
    """Piece number k is a copy of the window `letter[k]`, and a part of the window `window[k]`.

    Along the real axes, its point y lies at the offset y @ scale + position[k] in the view. Along
    the λ-adic axis it lies at start[k] + stretch·(the address of λ^steps·y + x), where x has the
    fractions in column k. It stands for `weight[k]` pieces: one, unless some were merged.
    """

    space: StarMap
    window: Array
    letter: Array
    position: Array
    start: Array
    weight: Array
    fractions: Array
    scale: Array
    stretch: float
    steps: int = 0

    def only(self, chosen: Array) -> "Pieces":
        return self._replace(
            window=self.window[chosen],
            letter=self.letter[chosen],
            position=self.position[chosen],
            start=self.start[chosen],
            weight=self.weight[chosen],
            fractions=self.fractions[:, chosen],
        )

    def unfolded(self) -> "Pieces":
        """One more step of the IFS."""
        space, tiles = self.space, self.space.geometry.tiles
        owner, tile = tiles.copies_of(self.letter)
        copies = self.only(owner)
        return copies._replace(
            letter=tiles.supertile[tile],
            position=copies.position + (space.conjugates(tiles.position) @ self.scale)[tile],
            fractions=copies.fractions
            + space.addresses.fractions(tiles.position, self.steps)[:, tile],
            scale=space.contraction @ self.scale,
            steps=self.steps + 1,
        )

    @property
    def cylinder_length(self) -> float:
        """Along the λ-adic axis, each piece lies within one cylinder of this length."""
        return self.stretch * float(self.space.base) ** -self.steps

    def cylinder_starts(self, further: int = 0) -> Array:
        """Of those cylinders, or of those so many digits finer that hold one point of a piece."""
        space, addresses = self.space, self.space.addresses
        one_point = addresses.fractions(space.geometry.cosets, self.steps)[:, self.letter]
        cylinders = float(space.base) ** min(self.steps + further, addresses.depth)
        cylinder = np.floor(addresses.read(self.fractions + one_point, 1 / cylinders) * cylinders)
        return self.start + self.stretch * cylinder / cylinders

    def extent(self) -> Array:
        """The sides of a box that holds any one of the pieces."""
        low, high = boxes(self.space)
        sides = (high - low).max(axis=0)[: self.space.real_axes] @ abs(self.scale)
        return np.append(sides, self.cylinder_length)[: self.space.dimension]

    def in_view(self, axes: tuple[int, ...]) -> "Pieces":
        """Those whose box meets the view along these axes."""
        low, high = (corner[:, : self.space.real_axes] for corner in boxes(self.space))
        centres = self.position + ((low + high) / 2 @ self.scale)[self.letter]
        reach = ((high - low) / 2 @ abs(self.scale))[self.letter]
        meets = np.ones(len(self.letter), bool)
        for axis in axes:
            if axis < self.space.real_axes:
                meets &= abs(centres[:, axis]) <= 0.5 + reach[:, axis]
            else:
                starts = self.cylinder_starts()
                meets &= (starts <= 0.5) & (starts + self.cylinder_length >= -0.5)
        return self.only(meets)

    def merged(self, axes: tuple[int, ...], sides: Array) -> "Pieces":
        """Equal pieces in one box with these sides along the axes become one, at their mean."""
        places = [
            self.position[:, a] if a < self.space.real_axes else self.cylinder_starts(10)
            for a in axes
        ]
        box = np.floor((np.column_stack(places) + 0.5) / sides).astype(np.int64)
        once, group = distinct_rows(np.column_stack([self.window, self.letter, box]))
        weight = np.bincount(group, self.weight)
        # Addresses have no mean. So one piece lends its own, drawn by lot in proportion to weight.
        lots = np.random.default_rng(self.steps).exponential(1 / self.weight)
        least = np.full(len(once), np.inf)
        np.minimum.at(least, group, lots)
        drawn = np.flatnonzero(lots == least[group])
        once[group[drawn]] = drawn
        position = self.position[once]
        for axis, column in enumerate(self.position.T):
            position[:, axis] = np.bincount(group, self.weight * column) / weight
        return self.only(once)._replace(position=position, weight=weight)


def pieces_in(space: StarMap, view: View, level: int) -> Pieces:
    """The pieces of this level that may meet the view. At level 0, they are the windows."""
    if space.module.dimension > 1:
        return _unfolded_exactly(space, view, level)
    parts = [_pieces_of(chart) for chart in charts(space, view, level)]
    if not parts:
        return pieces_in(space, view, 0).only(np.zeros(0, int))
    return parts[0]._replace(
        window=np.concatenate([part.window for part in parts]),
        letter=np.concatenate([part.letter for part in parts]),
        position=np.concatenate([part.position for part in parts]),
        start=np.concatenate([part.start for part in parts]),
        weight=np.concatenate([part.weight for part in parts]),
        fractions=np.hstack([part.fractions for part in parts]),
    )


def _unfolded_exactly(space: StarMap, view: View, level: int) -> Pieces:
    """Step by step. The positions are integers times 2^−bits, as floats would lose the view."""
    module, tiles, bits = space.module, space.geometry.tiles, space.bits_for(level)
    bits += max(-math.floor(logarithm(view.width) / math.log(2)), 0)
    window = letter = np.arange(len(space.geometry.letters))
    positions = np.array([[-scaled(x, bits) for x in view.centre]] * len(letter), object)
    basis, width = list(module.basis), scaled(view.width, bits)
    low, high = boxes(space)
    with progress("Unfolding the IFS", level) as report:
        for done in range(1, level + 1):
            owner, tile = tiles.copies_of(letter)
            shifts = tiles.position @ space.embedding(basis, bits)[:, module.dimension :]
            window, letter = window[owner], tiles.supertile[tile]
            positions, basis = positions[owner] + shifts[tile], list(map(module.inflated, basis))
            # In units of this step's pieces, everything is in the range of floats.
            unit = exact(2) ** -math.floor(done * space.rates.min() / math.log(2))
            scale, size = space.magnification(done, unit), scaled(unit, bits)
            centres = (positions / size).astype(float) + ((low + high) / 2 @ scale)[letter]
            reach = ((high - low) / 2 @ abs(scale))[letter] + width / size / 2
            meets = (abs(centres) <= reach * (1 + 1e-9)).all(axis=1)
            window, letter, positions = window[meets], letter[meets], positions[meets]
            check("pieces", len(letter), "The number of pieces", "Take a wider view", 1 / 20)
            report(done)
    offsets, zeros = (positions / width).astype(float), np.zeros(len(letter))
    fractions, scale = np.zeros((0, len(letter)), np.uint64), space.magnification(level, view.width)
    return Pieces(space, window, letter, offsets, zeros, zeros + 1, fractions, scale, 1.0)


def _pieces_of(chart: Chart) -> Pieces:
    """The pieces whose x is the chart's origin + λ^level·u."""
    space, geometry, addresses = chart.space, chart.space.geometry, chart.space.addresses
    letter, rows = _candidates(chart)
    in_chart = addresses.is_expandable(rows + geometry.cosets[letter])
    letter, rows = letter[in_chart], rows[in_chart]

    # Which tile, if any, starts at x in the supertile? Lay the left end of another supertile there.
    step, probe = PairInflation(geometry), np.zeros(len(letter), int)
    pairs, shift = np.column_stack([probe, letter, -rows]), -chart.deflated_origin
    second = np.tile(np.arange(len(geometry.letters)), len(geometry.letters))  # of each letter pair
    left_ends = geometry.tiles.start[:-1]
    windows, counts = step.counts(pairs, shift, chart.level, second, exact=True, among=left_ends)
    found, column = np.nonzero(counts)
    letter, rows, window = letter[found], rows[found], windows[column]

    start, stretch = chart.adic_axis if space.has_adic_axis else (0.0, 1.0)
    fractions = addresses.fractions(rows) + addresses.fractions_of(chart.pivot)
    positions, starts, weights = chart.offsets(rows), np.full(len(rows), start), np.ones(len(rows))
    return Pieces(
        space, window, letter, positions, starts, weights, fractions, chart.magnify, stretch
    )


def _candidates(chart: Chart) -> tuple[Array, Array]:
    """The letters j and rows u for which x lies in the supertile j, and u* + W_j meets the view."""
    space, geometry = chart.space, line_of(chart.space.geometry)
    letters = np.arange(len(geometry.letters))
    if not chart.level:
        return letters, np.tile(space.module.rows([-chart.origin]), (len(letters), 1))
    low, high = (corner[:, : space.real_axes] for corner in boxes(space))
    shrink = np.linalg.inv(chart.magnify)
    centre = -chart.offsets(np.zeros((1, space.module.rank), int))[0] @ shrink
    reach, found = abs(shrink).sum(axis=0) / 2, []
    for j, length in enumerate(map(float, geometry.lengths)):
        middle = np.array([length / 2 - chart.position.real, *(centre - (low[j] + high[j]) / 2)])
        half = np.array([length / 2, *((high[j] - low[j]) / 2 + reach)])
        found.append(lattice_points(geometry.module.minkowski, middle, half + 1e-6))
    return np.repeat(letters, [len(rows) for rows in found]), np.vstack(found)

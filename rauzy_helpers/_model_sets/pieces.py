"""The IFS of the windows, Equation (2.2) of the paper, unfolded:

    W_i = ∪_j ∪_{t in T_ij} (λ*W_j + t*).

After k steps, W_i is cut into *pieces* (λ^k·W_j + x)*, one for each tile i at x in a supertile j of
level k. A narrow view meets few of them, and only those are unfolded further.
"""

from typing import NamedTuple

import numpy as np
from flint import fmpq_mat

from .._algebra.lattice import python_integers
from .._stars.star_map import StarMap
from .._support.arrays import distinct_rows
from .._support.base import Array
from .._support.limits import check_memory
from .._support.progress import progress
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
    if not space.has_adic_axis:  # then any chart covers the view
        return _pieces_of(Chart(space, view, level, 0, space.module.zero))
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


def _pieces_of(chart: Chart) -> Pieces:
    """The pieces whose x is the chart's origin + Q^level·u."""
    space, addresses = chart.space, chart.space.addresses
    window, letter, rows = _unfolded(chart)
    start, stretch = chart.adic_axis if space.has_adic_axis else (0.0, 1.0)
    fractions = addresses.fractions(rows) + addresses.fractions_of(chart.pivot)
    positions, starts, weights = chart.offsets(rows), np.full(len(rows), start), np.ones(len(rows))
    pieces = Pieces(
        space, window, letter, positions, starts, weights, fractions, chart.magnify, stretch
    )
    if not space.has_adic_axis:
        return pieces
    return pieces.only(addresses.is_expandable(rows + space.geometry.cosets[letter]))


def _unfolded(chart: Chart) -> tuple[Array, Array, Array]:
    """The window, the letter and the u of each piece that may meet the view.

    After k steps, x is origin + Q^k·(shift + row). The exact shift is long, but the rows are short.
    """
    space, module, tiles = chart.space, chart.space.module, chart.space.geometry.tiles
    window = letter = np.arange(len(space.geometry.letters))
    rows, shift = np.zeros((len(letter), module.rank), np.int64), -chart.origin
    numerators, denominator = fmpq_mat(module.inflate.tolist()).inv().numer_denom()
    deflate = python_integers(numerators).astype(np.int64)
    low, high = (corner[:, : space.real_axes] for corner in boxes(space))
    at_origin, shrink = chart.offsets(rows[:1])[0], np.linalg.inv(chart.magnify)
    with progress("Unfolding the IFS", chart.level) as report:
        for left in reversed(range(chart.level)):
            size = 64 * module.rank * np.bincount(tiles.letter)[letter].sum()
            check_memory(size, "One step of this view", "Widen it")
            owner, tile = tiles.copies_of(letter)
            window, letter = window[owner], tiles.supertile[tile]
            rows = rows[owner] + tiles.position[tile]
            if space.has_adic_axis:  # the next digit of their points must be that of the origin
                points = rows + space.geometry.cosets[letter] @ module.inflate
                fits = space.addresses.have_digit_0(points, shift)
                window, letter, rows = window[fits], letter[fits], rows[fits]
            if not len(rows):
                return window, letter, rows
            shift = module.inflated(shift + module.number(rows[0]), -1)
            rows = (rows - rows[0]) @ deflate // int(denominator)
            # At the scale of these pieces, the view is a box of this reach.
            scale = shrink @ np.linalg.matrix_power(space.contraction, left)
            reach = abs(scale).sum(axis=0) / 2 + 1e-9
            stars = space.conjugates(rows) + space.conjugates_of(shift) + at_origin @ scale
            meets = ((stars + low[letter] <= reach) & (stars + high[letter] >= -reach)).all(axis=1)
            window, letter, rows = window[meets], letter[meets], rows[meets]
            report(chart.level - left)
    return window, letter, rows + np.array(module.coordinates(shift) if len(rows) else 0)

"""The share of each pixel of a view that each window fills.

The IFS cuts the windows into the few thousand `pieces` that meet the view. Each is a small copy of
a window, of known volume, and is filled with a scaled copy of one uniform sample. By
Proposition 2.5 of the paper, the pieces of a window overlap in measure 0, so their shares add up.
"""

from __future__ import annotations

import math

import numpy as np

from .._algebra.number import Number, logarithm
from .._stars.star_map import StarMap
from .._support.aliases import Letter
from .._support.arrays import keep_freed_memory
from .._support.base import Array, Frozen, RauzyError, read_only
from .._support.limits import check, check_memory
from .._support.progress import progress
from .._tilings.alphabet import Alphabet
from .._tilings.geometry import rule_label
from .._tilings.record import RuleOfResult
from .charts import chart_level
from .pieces import Pieces, pieces_in
from .views import View
from .window_points import origin_star, window_points

_PIECES = 3000
_MAX_PIECES = 500_000
_KEPT = 25_000  # about, once they are too many


class Shares(Frozen):
    """The share of each pixel that each window fills. `Windows.shares` makes it.

    ``shares[letter]`` has the shape (pixels,) on the line, and is otherwise indexed as [y, x].
    For a planar rule, the shares of all orientations of a name are added up.

    Attributes
    ----------
    substitution : Substitution or PlanarRule
    centre : Number, or a tuple of them beyond the line
    width : Number
        Those of the view, exactly.
    pixel : float
        The length or the area of a pixel.

    Examples
    --------
    >>> shares = rh.Windows("fibonacci").shares(4, centre=0, width="1/2")
    >>> shares["a"].round(1).tolist(), shares.pixel
    ([1.0, 1.0, 1.0, 1.0], 0.125)
    """

    def __init__(self, space: StarMap, view: View, values: Array) -> None:
        self.substitution: RuleOfResult = space.geometry.rule
        self._values = read_only(values)
        on_line = space.dimension == 1
        self.centre: Number | tuple[Number, ...] = view.centre[0] if on_line else view.centre
        self.width: Number = view.width
        self.pixel: float = (float(view.width) / values.shape[1]) ** (values.ndim - 1)

    def __getitem__(self, letter: Letter) -> Array:
        return self._values[Alphabet(self.substitution.letters).index(letter)]

    @property
    def values(self) -> Array:
        """The shares of all windows, one after the other."""
        return self._values

    def __repr__(self) -> str:
        size = " × ".join(map(str, self._values.shape[1:]))
        return f"<Shares of {size} pixels for the windows of {rule_label(self.substitution)}>"


def shares(space: StarMap, view: View, pixels: int, axes: tuple[int, ...]) -> Shares:
    names = space.geometry.alphabet.name_of
    return Shares(space, view, grouped_shares(space, view, pixels, axes, names))


def grouped_shares(
    space: StarMap, view: View, pixels: int, axes: tuple[int, ...], groups: Array
) -> Array:
    """A layer for each group of windows. `groups` has a number from 0 for each letter."""
    geometry, size, layers = space.geometry, pixels ** len(axes), int(groups.max()) + 1
    check("pixels", size, "The number of pixels", "Ask for fewer")
    check_memory(24 * layers * size, "This picture", "Ask for fewer pixels")
    pieces, blur = _small_pieces(space, view, pixels, axes)

    # The volume of a piece, in units of a pixel, without leaving the range of floats.
    log_size = np.linalg.slogdet(pieces.scale)[1] + math.log(pieces.cylinder_length)
    log_size += (space.dimension - len(axes)) * logarithm(view.width)
    masses = geometry.densities * space.covolume_float * math.exp(log_size) * size

    grid = np.zeros((layers, *[pixels] * len(axes)))
    pieces = pieces._replace(window=groups[pieces.window])
    if len(pieces.letter):
        (_add_needles if _are_needles(pieces, 1 / pixels) else _add_clouds)(
            grid, pieces, axes, masses
        )
    if blur.any():  # detail finer than that is only the grain of the sample
        from scipy.ndimage import gaussian_filter  # slow to import

        grid = gaussian_filter(grid, [0, *blur[::-1]])
    return grid


def _small_pieces(
    space: StarMap, view: View, pixels: int, axes: tuple[int, ...]
) -> tuple[Pieces, Array]:
    """Pieces that meet the view and are small beside it, and each axis' blur in pixels.

    If the windows are projected or self-affine, too many pieces reach into a narrow view. Those
    that nearly coincide are then merged, which blurs the picture by a small part of their size.
    """
    _require_within_reach(space, view, axes)
    pieces = pieces_in(space, view, 0 if space.dimension > len(axes) else chart_level(space, view))
    children = np.bincount(space.geometry.tiles.letter)
    most, share, blur = _MAX_PIECES, 0.002, np.zeros(len(axes))
    with progress("Unfolding the IFS") as report:
        while len(pieces.letter):
            extent = pieces.extent()[list(axes)]
            are_enough = len(pieces.letter) >= _PIECES or extent.max() < 0.01 / pixels
            if (extent.max() <= 0.25 and are_enough) or _are_needles(pieces, 0.25 / pixels):
                break
            if children[pieces.letter].sum() > _MAX_PIECES and extent.max() <= 1:
                break
            while children[pieces.letter].sum() > most and share < 1:
                blur = np.ceil(share * np.maximum(extent, 0.15) * pixels)  # in whole pixels
                pieces = pieces.merged(axes, blur / pixels)
                most = min(_KEPT * children.max(), 2 * _MAX_PIECES)
                if children[pieces.letter].sum() > most:
                    share *= 1.3
            check("pieces", children[pieces.letter].sum(), "The number of pieces")
            pieces = pieces.unfolded().in_view(axes)
            report(pieces.steps)
    return pieces, np.minimum(blur, pixels / 50)


def _require_within_reach(space: StarMap, view: View, axes: tuple[int, ...]) -> None:
    """At first a piece may be far longer than the view, and floats must still place it in there."""
    depth = -logarithm(view.width)
    if space.dimension > len(axes):
        if depth > math.log(2e10):
            raise RauzyError("A projection cannot be zoomed below a width of 10⁻¹⁰.")
        return
    # Needles need no unfolding along their length, but those along the λ-adic axis do.
    has_needles = space.module.dimension == 1 and space.rates.argmin() < space.real_axes
    most = 500 if has_needles else math.log(2e10)
    if depth * (1 - space.rates.min() / space.rates.max()) > most:
        raise RauzyError("The view is too narrow for these self-affine windows. Take a wider one.")


def _add_clouds(grid: Array, pieces: Pieces, axes: tuple[int, ...], masses: Array) -> None:
    """Spread the mass of each piece over a cloud of its points."""
    space, pixels = pieces.space, grid.shape[1]
    budget = min(max(24 * grid[0].size, 1_500_000), 20_000_000) / len(pieces.letter)
    sizes = np.clip(np.rint(budget * masses / masses.mean()), 1, 50_000).astype(int)
    keep_freed_memory()
    with progress("Drawing the windows", len(sizes)) as report:
        for letter, (cloud, fractions) in enumerate(_clouds(space, sizes, pieces.steps)):
            mine, spread = np.flatnonzero(pieces.letter == letter), cloud @ pieces.scale * pixels
            for part in np.array_split(mine, len(mine) * len(cloud) // 200_000 + 1):
                index, inside = pieces.window[part, None], np.True_
                for axis in reversed(axes):
                    if axis < space.real_axes:
                        x = (pieces.position[part, axis, None] + 0.5) * pixels + spread[:, axis]
                    else:
                        sums = pieces.fractions[:, part, None] + fractions[:, None, :]
                        x = space.addresses.read(sums, 0.02 / (pixels * pieces.stretch))
                        x = (x * pieces.stretch + (pieces.start[part, None] + 0.5)) * pixels + 1e-6
                    inside = inside & (x >= 0) & (x < pixels)
                    index = index * pixels + x.astype(np.intp)
                amounts = pieces.weight[part] * (masses[letter] / len(cloud))
                np.add.at(grid.ravel(), index[inside], amounts.repeat(inside.sum(axis=1)))
                report(letter)


def _clouds(space: StarMap, sizes: Array, level: int) -> list[tuple[Array, Array]]:
    """For each letter, up to so many of its first points x, and at least one.

    They come as the real axes of their stars, and the fractions of Q^level·x.
    """
    geometry = space.geometry
    patch, count, steps = geometry.lone_tile(geometry.origin_cycle[0]), 2 * sizes.sum() + 100, 0
    while len(patch.letters) < count or not np.bincount(patch.letters, minlength=len(sizes)).all():
        count *= 4 if len(patch.letters) == count else 1  # a letter may come late
        patch, steps = geometry.inflated(patch, count), steps + 1
    shift = origin_star(space, steps)
    chosen = (patch.rows[patch.letters == letter][:size] for letter, size in enumerate(sizes))
    return [(space.conjugates(x) + shift, space.addresses.fractions(x, level)) for x in chosen]


def _are_needles(pieces: Pieces, thickness: float) -> bool:
    """Self-affine pieces in the plane get thinner than a pixel while longer than the view."""
    if pieces.space.dimension != 2 or pieces.space.module.dimension > 1:
        return False
    long, thin = pieces.extent()  # a real axis that contracts least comes first
    return bool(thin < thickness and long > 0.5)


def _add_needles(grid: Array, pieces: Pieces, axes: tuple[int, ...], masses: Array) -> None:
    """A needle fills a line of pixels, in proportion to the width of its window at each height."""
    space, pixels, stretch = pieces.space, grid.shape[1], pieces.scale[0, 0]
    heights = (np.arange(pixels) + 0.5) / pixels - 0.5
    lines = grid if axes[0] == 0 else grid.swapaxes(1, 2)
    for letter, cloud in enumerate(window_points(space, 1_000_000)):
        mine = pieces.only(pieces.letter == letter)
        if space.has_adic_axis:
            across = mine.cylinder_starts() + mine.cylinder_length / 2
        else:
            across = mine.position[:, 1] + cloud[:, 1].mean() * mine.scale[1, 1]
        shown = np.flatnonzero((across >= -0.5) & (across < 0.5))
        density, edges = np.histogram(cloud[:, 0], 2000, density=True)
        middles, mass = (edges[1:] + edges[:-1]) / 2, masses[letter] / abs(stretch) / pixels
        for part in np.array_split(shown, len(shown) // 2000 + 1):
            local = (heights - mine.position[part, 0, None]) / stretch
            line = ((across[part] + 0.5) * pixels).astype(np.intp)
            amounts = np.interp(local, middles, density, 0, 0) * (mass * mine.weight[part, None])
            np.add.at(lines, (mine.window[part], line), amounts)

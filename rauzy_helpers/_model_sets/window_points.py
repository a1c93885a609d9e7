"""Points of the windows: the stars of control points, which are dense in them (Section 2).

A patch is made of supertiles, so its stars are the sums of a coarse star and a fine one.
"""

import math

import numpy as np

from .._stars.star_map import StarMap
from .._support.base import Array
from .._support.limits import check_memory


def window_points(space: StarMap, count: int) -> list[Array]:
    """The stars of the first control points of a tiling, by letter, each of shape (N, axes)."""
    geometry, letters = space.geometry, range(len(space.geometry.letters))
    check_memory(8 * count * space.dimension, f"A sample of {count:,} points")
    models, level = [geometry.lone_tile(k) for k in letters], 0
    while max(len(x.letters) for x in models) * float(geometry.growth) <= 8 * math.sqrt(count):
        models, level = [geometry.inflated(model) for model in models], level + 1
    sizes = np.array([len(model.letters) for model in models])
    coarse, steps = geometry.lone_tile(geometry.origin_cycle[0]), level
    while sizes[coarse.letters].sum() <= count:
        coarse, steps = geometry.inflated(coarse, count // sizes.min() + 1), steps + 1

    # Each block is some supertiles of one kind, or the last one, which is cut short.
    whole = int(np.searchsorted(np.cumsum(sizes[coarse.letters]), count, side="right"))
    kinds, origins = coarse.first(whole)
    blocks = [(origins[kinds == k], models[k]) for k in letters]
    last = models[coarse.letters[whole]].first(count - sizes[kinds].sum())
    blocks.append((coarse.rows[[whole]], last))

    result, shift = [], origin_star(space, steps)
    for letter in letters:
        parts = [(outer, model.rows[model.letters == letter]) for outer, model in blocks]
        points = np.empty((space.dimension, sum(len(a) * len(b) for a, b in parts)))
        start = 0
        for outer, inner in parts:
            stop = start + len(outer) * len(inner)
            _add_all(space, outer, level, inner, shift, points[:, start:stop])
            start = stop
        result.append(points.T)
    return result


def origin_star(space: StarMap, steps: int) -> Array:
    """What moves the stars of the first tile, inflated so often, into the windows. 0 on the line.

    Once round the origin cycle, that tile returns at some x. So y = Q*^period·y + x* has its
    solution in the tile's window.
    """
    geometry, power = space.geometry, np.linalg.matrix_power
    tile = geometry.lone_tile(geometry.origin_cycle[0])
    for _ in geometry.origin_cycle:
        tile = geometry.inflated(tile, 1)
    system = np.eye(space.real_axes) - power(space.contraction, len(geometry.origin_cycle))
    y = np.linalg.solve(system.T, space.conjugates(tile.rows)[0])
    return y @ power(space.contraction, steps)


def _add_all(
    space: StarMap, outer: Array, level: int, inner: Array, shift: Array, out: Array
) -> None:
    """Write shift + (Q^level·x + y)*, for all rows x of `outer` and y of `inner`."""
    tables = [axis.reshape(len(outer), len(inner)) for axis in out]
    coarse = space.conjugates(outer) @ np.linalg.matrix_power(space.contraction, level) + shift
    for table, x, y in zip(tables, coarse.T, space.conjugates(inner).T, strict=False):
        np.add(x[:, None], y.copy(), out=table)
    if space.has_adic_axis:
        coarse, fine = space.addresses.fractions(outer, level), space.addresses.fractions(inner)
        batch = 30_000 // (len(inner) + 1) + 1
        for part in (slice(k, k + batch) for k in range(0, len(outer), batch)):
            tables[-1][part] = space.addresses.read(coarse[:, part, None] + fine[:, None, :])

"""Round patches of a planar tiling, without holes.

The middle of a supertile will not do: a fractal one, such as Lévy's dragon, is mostly holes. But a
tile and all its neighbours cover a small disc. We inflate those, and keep what may meet the patch.
"""

import math

import numpy as np

from .._algebra.vector import mapped
from .._support.base import Array
from .._support.limits import check_memory
from .._support.progress import progress
from .neighbours import complete_corona
from .plane import PlaneGeometry
from .tiles import Cluster

_SUPERTILES = 3000  # at least, of which a large patch is put together: it is quicker to sort those
_BATCH = 30_000  # tiles, which stay in the cache


def tiles_in_disc(geometry: PlaneGeometry, count: int, letter: int) -> tuple[Cluster, float]:
    """So many tiles inside a supertile of this letter, from one at 0 outwards.

    They include all whose control points lie within the returned radius of 0.
    """
    module, bounds = geometry.module, geometry.bounds
    check_memory(count * (8 * module.rank + 48), "This patch")
    pairs = geometry.neighbours[complete_corona(geometry.tiling.neighbours, geometry.tiles, letter)]
    corona = Cluster(pairs[:, 1], pairs[:, 2:])

    sizes, level = np.ones(len(geometry.letters), int), 0  # of the supertiles
    while (larger := sizes @ geometry.spectrum.matrix).max() * _SUPERTILES < count:
        sizes, level = larger, level + 1
    stretch = float(np.linalg.norm(np.linalg.matrix_power(module.expansion, level), 2))
    radius, found = bounds.near * stretch, 0
    while found < count:  # the density need not be known, so smaller discs tell it
        radius *= min(math.sqrt(count / (found + 1)) + 0.1, 8)
        supertiles, away, middle = _supertiles_in_disc(geometry, corona, radius, level)
        found = sizes[supertiles.letters[away <= radius]].sum()
    last = sizes[supertiles.letters].cumsum().searchsorted(count)  # which may be cut short

    letters, rows = np.empty(count, int), np.empty((count, module.rank), np.int64)
    with progress("Growing the patch", count) as report:
        done, batch = 0, _BATCH // sizes.max() + 1
        for start in range(0, last + 1, batch):
            part = supertiles.only(slice(start, start + batch))
            for _ in range(level):
                part = geometry.inflated(part)
            stop = min(done + len(part.letters), count)
            letters[done:stop], rows[done:stop] = part.first(stop - done)
            report(done := stop)
    off_centre = abs(module.floats(rows[0]) - middle)
    solid = away[last] - stretch * bounds.width - bounds.stray / 2 - off_centre
    rows -= rows[0].copy()
    return Cluster(letters, rows), max(float(solid), 0.0)


def _supertiles_in_disc(
    geometry: PlaneGeometry, corona: Cluster, radius: float, level: int
) -> tuple[Cluster, Array, complex]:
    """Those of this level that may meet a disc, how far their centres are, and its middle."""
    module, bounds = geometry.module, geometry.bounds
    top = bounds.levels_for(math.log(radius))
    near, middle = corona, bounds.centres[corona.letters[0]]
    for left in reversed(range(level, top)):
        near, middle = geometry.inflated(near), mapped(module.expansion, middle)
        begins = bounds.begins[:, near.letters] + bounds.along(module.floats(near.rows) - middle)
        reach = bounds.shrunk(radius, left) + bounds.near  # the second is a margin for rounding
        near = near.only((begins.T - reach).max(axis=1) <= 0)
    centres = module.floats(near.rows) + bounds.centres[near.letters]
    power = np.linalg.matrix_power(module.expansion, level)
    away = abs(mapped(power, centres - middle))
    order = np.argsort((away / radius).round(9), kind="stable")  # so that rounding breaks no tie
    return near.only(order), away[order], complex(mapped(power, middle))

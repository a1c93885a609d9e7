"""The frequency of a pattern of points in the plane: Proposition 2.7 for any number of points.

For two points, `PairInflation` follows the pairs of supertiles that may hold them. For more, put
the first point into a supertile. For each other point, keep the *set* of all supertiles around it
that may hold that point, each as a pair with the first. Once we choose the tile of the first
supertile in which the first point lies, each set has a definite image: the children of its pairs
that have this first tile. So inflation acts on *surroundings*: a letter, with a set for each point.

At a high level, every set is the *corona* of the first supertile: itself and all its neighbours.
Coronas inflate into coronas, and so their frequencies are an eigenvector, as those of letters are.
"""

from functools import lru_cache

import numpy as np

from .._algebra.eigenvector import eigenvector
from .._algebra.number import Number
from .._algebra.vector import Vector
from .._support.arrays import distinct_rows, ranges
from .._support.base import Array
from .._support.limits import check
from .._support.progress import progress
from .._tilings.neighbours import Neighbours, complete_corona
from .._tilings.plane import PlaneGeometry
from .exact import packed
from .pairs import Level, PairInflation, summed_by

_NONE = -1  # fills up the rows that list sets, and stands for the empty set


def planar_frequency(geometry: PlaneGeometry, places: list[Vector], allowed: Array) -> Number:
    """The frequency of tiles at these places, of which the first is 0.

    The tile at place number k may have the letter a if allowed[k, a].
    """
    inflation, tiles, others = PairInflation(geometry), geometry.tiles, places[1:]
    levels = max(inflation.levels_for(place, 0) for place in places)
    coronas, frequencies = _coronas(geometry)
    packing = packed(geometry, frequencies, levels, spare=len(geometry.letters) ** len(others))

    # Surrounding n has letter[n], weights[n] and, for others[k], the set sets[k][chosen[n, k]].
    # A set is a row of numbers of pairs, in the current level of descents[k].
    letter, weights = geometry.neighbours[coronas[:, 0], 0], np.array(packing.integers, object)
    sets, chosen = [coronas for _ in others], np.tile(np.arange(len(coronas)), (len(others), 1)).T
    starts = [inflation.start(place, levels) for place in others]
    descents = [inflation.follow(geometry.neighbours, x, levels, single=True) for x in starts]
    last: list[Level] = []
    with progress("Inflating the pattern", levels) as report:
        for done in range(levels):
            last = [next(descent) for descent in descents]
            parent, r = tiles.inside(letter)
            what = "The number of tiles under this pattern in one inflation step"
            check("tuples", len(r) * len(places), what, "Take fewer points, or closer ones")
            chosen = chosen[parent]
            for k, level in enumerate(last):  # each image is found once, however many share it
                needed, which = distinct_rows(np.column_stack([chosen[:, k], r]))
                sets[k], number = _images(sets[k][chosen[needed, k]], r[needed], level)
                chosen[:, k] = number[which]
            alive = np.flatnonzero((chosen != _NONE).all(axis=1))
            if not len(alive):
                return geometry.zero
            once, child = distinct_rows(np.column_stack([tiles.letter[r], chosen])[alive])
            weights = summed_by(child, weights[parent[alive]], len(once))
            letter, chosen = tiles.letter[r[alive[once]]], chosen[alive[once]]
            report(done)

    # Now the sets hold tiles. Count those that lie exactly at their place, with a letter that fits.
    weights = weights * allowed[0, letter]
    for k, level in enumerate(last):
        arrived, _ = inflation.arrivals(level.pairs, level.shift)
        fitting = arrived[allowed[k + 1, level.pairs[arrived, 1]]]
        weights = weights * np.isin(sets[k], fitting).sum(axis=1)[chosen[:, k]]
    return packing.number(weights.sum()) * geometry.growth**-levels


@lru_cache(maxsize=8)
def _coronas(geometry: PlaneGeometry) -> tuple[Array, list[Number]]:
    """The legal sets of neighbours, and their frequencies."""
    neighbours = geometry.tiling.neighbours
    found = {tuple(complete_corona(neighbours, geometry.tiles, 0).tolist()): 0}
    children, parents, done = [], [], 0
    with progress("Finding the coronas") as report:
        while new := list(found)[done:]:
            coronas = _padded(new)
            parent, r = geometry.tiles.inside(neighbours.pairs[coronas[:, 0], 0])
            images, number = _images(coronas[parent], r, neighbours)
            keys = (tuple(k for k in image if k != _NONE) for image in images.tolist())
            children.append(np.array([found.setdefault(key, len(found)) for key in keys])[number])
            parents.append(parent + done)
            check("overlaps", len(found), "The number of ways to surround a tile", scale=10)
            report(done := done + len(new))
    start = np.ones(len(found), int)
    values = eigenvector(np.concatenate(children), np.concatenate(parents), start, geometry.growth)
    scale = 1 / sum(values, geometry.zero)
    return _padded(list(found)), [value * scale for value in values]


def _padded(sets: list[tuple[int, ...]]) -> Array:
    width = max(map(len, sets))
    return np.array([members + (_NONE,) * (width - len(members)) for members in sets])


def _images(sets: Array, r: Array, step: Level | Neighbours) -> tuple[Array, Array]:
    """For each set of pairs and its tile r, the children that have this first tile.

    The result lists the distinct sets of children, and gives the number of each image among them.
    """
    # Sort the edges from parents to children by the key parent·room + first tile.
    room = max(r.max(), step.r.max(initial=0)) + 1
    keys = step.parent * room + step.r
    order = np.argsort(keys)
    first = np.searchsorted(keys[order], np.arange((sets.max() + 1) * room + 1))
    owner, column = np.nonzero(sets != _NONE)
    wanted = sets[owner, column] * room + r[owner]
    member, edge = ranges(first[wanted], first[wanted + 1])
    # Sort the children of each set, so that equal sets become equal rows.
    count = max(len(step.pairs), 1)
    owner, child = np.divmod(np.sort(owner[member] * count + step.child[order[edge]]), count)
    sizes = np.bincount(owner, minlength=len(sets))
    images = np.full((len(sets), max(sizes.max(), 1)), _NONE)
    images[np.arange(images.shape[1]) < sizes[:, None]] = child  # fills each row from the left
    once, number = distinct_rows(images)
    return images[once], np.where(sizes > 0, number, _NONE)

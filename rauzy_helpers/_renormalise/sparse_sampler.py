"""Many correlations of any rule, in floats.

The relations (Proposition 2.7) are run forwards: from the neighbours' frequencies, each step gives
the values in a region that is Q times as large. In the plane, only a few of the hundreds of pairs
of letters occur at any one distance, so the table is a list of entries (k, l, v, value).

A step takes the pair (k, l, v) to all (i, j, Qv + s − r), and is made of two half steps. The first
cuts the supertile l into its tiles (j, s), and adds up the entries that have become equal. The
second does so for k and its tiles (i, r). With c tiles in a supertile, an entry then costs about 2c
additions instead of c². As ν_ji(−z) = ν_ij(z), a sample needs only half of all distances.
"""

import math
from typing import NamedTuple

import numpy as np

from .._algebra.lattice import Box
from .._support.arrays import distinct, keep_freed_memory, sorting_order
from .._support.base import Array
from .._support.limits import check_memory
from .._support.progress import progress
from .._tilings.record import Geometry

_STRETCH = 100_000  # entries, which stay in the cache
_SLACK = 1e-6  # far above the rounding of any distance in a table
# For each dimension, the z with Im(z·slant) > 0 are one half. Hardly a distance lies on its edge.
_SLANT = {1: 1j, 2: np.exp(0.1j)}
_Run = tuple[Array, Array]  # the entries that share one letter: rising keys, and their values


class Entries(NamedTuple):
    """ν_kl(v) is values[e] for k = first[e], l = second[e] and v = rows[distance[e]]."""

    first: Array
    second: Array
    distance: Array
    values: Array
    rows: Array

    def only(self, chosen: Array) -> "Entries":
        used, distance = distinct(self.distance[chosen], len(self.rows))
        first, second, values = self.first[chosen], self.second[chosen], self.values[chosen]
        return Entries(first, second, distance, values, self.rows[used])


def sparse_sample(geometry: Geometry, points: int) -> tuple[Array, Array, Array]:
    """The shortest distances in the order 0, z₁, −z₁, …, their values by names, and the totals."""
    module, names, half = geometry.module, len(geometry.alphabet.names), points // 2
    check_memory(points * (8 * names**2 + 32 * module.rank + 400), f"A sample of {points:,} points")
    keep_freed_memory()
    table = _enough(geometry, half + 1)
    lengths = abs(module.floats(table.rows)).round(9)  # so that equal lengths tie
    ahead = np.flatnonzero(is_ahead(geometry, table.rows))
    chosen = ahead[np.argsort(lengths[ahead], kind="stable")[:half]]
    rows = np.zeros((2 * half + 1, module.rank), np.int64)
    rows[1::2], rows[2::2] = table.rows[chosen], -table.rows[chosen]

    column = np.full(len(table.rows), -1)  # of each distance in the sample, or −1
    column[chosen], column[~table.rows.any(axis=1)] = np.arange(1, len(rows), 2), 0
    kept = np.flatnonzero(column[table.distance] >= 0)
    values = np.zeros((names, names, len(rows)))
    values[table.first[kept], table.second[kept], column[table.distance[kept]]] = table.values[kept]
    for i, j in np.ndindex(names, names):
        values[j, i, 2::2] = values[i, j, 1::2]  # ν_ji(−z) = ν_ij(z)
    total = values.sum(axis=(0, 1))
    total[2::2] = total[1::2]  # to the last bit
    return rows, values.reshape(names**2, -1), total


def is_ahead(geometry: Geometry, rows: Array) -> Array:
    """Which lie in that half. Just one of z and −z is *ahead*, and 0 is not."""
    side = (geometry.module.floats(rows) * _SLANT[geometry.module.dimension]).imag
    on_the_line = np.flatnonzero(abs(side) < _SLACK / 2)
    side[on_the_line] = geometry.module.sign(rows[on_the_line])
    return side > 0


def _enough(geometry: Geometry, count: int) -> Entries:
    """Half a disc that holds so many distances. Smaller discs tell how fast their number grows."""
    radius = 3 * geometry.step.bounds.width
    while True:
        table = table_in_disc(geometry, radius, geometry.alphabet.name_of, halved=True)
        found = int(is_ahead(geometry, table.rows).sum()) + 1
        if found >= count:
            return table
        # Their number grows like radius^power: like the volume for a Pisot rule, and else faster.
        inner = np.count_nonzero(abs(geometry.module.floats(table.rows)) <= radius / 2)
        power = max(geometry.module.dimension, 0 if geometry.is_pisot else math.log2(found / inner))
        # Aim 3% too high. From far off, aim at a thirtieth first, to get a better estimate cheaply.
        wanted = 1.03 * count / found
        radius *= (wanted if wanted < 50 else min(wanted / 30, 100)) ** (1 / power)


def table_in_disc(
    geometry: Geometry, radius: float, groups: Array, halved: bool = False
) -> Entries:
    """All ν_ij(z) with |z| ≤ radius, summed over the letters that have one number in `groups`.

    If `halved`, only 0 and the distances that are ahead are sure to be there.
    """
    bounds, pairs = geometry.step.bounds, geometry.neighbours
    levels = bounds.levels_for(math.log(radius + bounds.stray))
    each, letters = np.arange(len(pairs)), np.arange(len(geometry.letters))
    table = Entries(pairs[:, 0], pairs[:, 1], each, geometry.neighbour_floats, pairs[:, 2:])
    size, tiles_in_one = len(pairs), len(geometry.tiles.letter) / len(letters)
    with progress("Sampling", levels) as report:
        for left in range(levels, 0, -1):
            table = table.only(_may_arrive(geometry, table, left, radius, halved))
            # A large table goes on growing at the same rate, so it can be refused early.
            before, size = size, len(table.values)
            at_last = size * (size / before) ** (left - 1) if before > _STRETCH else size
            advice = "Ask for fewer points or a coarser resolution"
            check_memory(40 * at_last * tiles_in_one, "One step of this sample", advice)
            table = _inflated(geometry, table, groups if left == 1 else letters)
            report(levels - left + 1)
    return table.only((abs(geometry.module.floats(table.rows)) <= radius + _SLACK)[table.distance])


def _may_arrive(
    geometry: Geometry, table: Entries, steps: int, radius: float, halved: bool
) -> Array:
    """Which entries may have a descendant in the disc after so many steps.

    Their tiles must meet once the second is moved back by some point of the shrunken disc.
    """
    bounds = geometry.step.bounds
    # For each direction n, we have n·Q^−steps·z = m·z with a normal m. Turn both by the slant.
    normals = bounds.directions @ np.linalg.matrix_power(bounds.shrink, steps) @ [1, 1j]
    normals *= _SLANT[geometry.module.dimension]
    # The largest m·z in the unit disc is |m|. In its upper half, it is |Re m| if m points down.
    extent = np.where(halved & (normals.imag < 0), abs(normals.real), abs(normals))
    reach = radius * extent + (bounds.stray + _SLACK) * abs(normals)
    beyond = bounds.along(geometry.module.floats(table.rows)) - reach[:, None]
    # An entry goes if, in some direction, its second tile still begins after the first has ended.
    doubtful = np.flatnonzero((beyond.max(axis=0) > 0)[table.distance])
    first, second, distance = (x[doubtful] for x in (table.first, table.second, table.distance))
    pair, meets = first.astype(np.intp) * len(geometry.letters) + second, np.True_
    for ends, begins, excess in zip(bounds.ends, bounds.begins, beyond, strict=True):
        meets &= np.subtract.outer(ends + _SLACK, begins).take(pair) >= excess.take(distance)
    kept = np.ones(len(table.values), bool)
    kept[doubtful] = meets
    return kept


def _inflated(geometry: Geometry, table: Entries, groups: Array) -> Entries:
    """One step, with the result sorted by its two letters.

    An entry stands in the run of the letter that is cut next. Its key is the other letter times
    `box.size`, plus the number of its distance in the box. So to move a run is to add one integer.
    """
    tiles, rows = geometry.tiles, table.rows @ geometry.module.inflate
    box = Box([rows, tiles.position, -tiles.position], copies=len(geometry.letters))
    moves, group = box.moves(tiles.position), groups[tiles.letter]

    def half_step(runs: list[_Run], moves: Array) -> list[_Run]:
        """From a run for each supertile to one for each group of tiles."""
        members = (np.flatnonzero(group == number) for number in range(groups.max() + 1))
        return [_sum([runs[k] for k in tiles.supertile[t]], moves[t].tolist()) for t in members]

    keys = table.first.astype(np.int64) * box.size + box.places(rows)[table.distance]
    order = sorting_order(keys, box.size * len(geometry.letters))
    values = table.values[order] / float(geometry.growth)
    by_second = _runs_by(table.second[order], keys[order], values, len(geometry.letters))
    by_first = _transposed(half_step(by_second, moves), box.size, len(geometry.letters))
    first, keys, values = _joined(half_step(by_first, -moves))
    second, place = np.divmod(keys, box.size)
    places, distance = distinct(place, box.size)
    return Entries(first, second.astype(np.int16), distance, values, box.rows(places))


def _sum(runs: list[_Run], moves: list[int]) -> _Run:
    """Of the moved runs. Long ones go a stretch of keys at a time, and so can be interrupted."""
    sizes = [len(keys) for keys, _ in runs]
    if sum(sizes) <= _STRETCH:
        return _merged(runs, moves)
    longest, every = sizes.index(max(sizes)), max(sizes) // (sum(sizes) // _STRETCH + 1) + 1
    ends = np.concatenate([[0], runs[longest][0][every::every] + moves[longest], [2**62]])
    cuts = [keys.searchsorted(ends - move) for (keys, _), move in zip(runs, moves, strict=True)]
    merged = []
    with progress("Adding up", len(ends) - 1) as report:
        for k in range(len(ends) - 1):
            parts = zip(runs, (slice(cut[k], cut[k + 1]) for cut in cuts), strict=True)
            merged.append(_merged([(keys[at], values[at]) for (keys, values), at in parts], moves))
            report(k)
    keys, values = map(np.concatenate, zip(*merged, strict=True))
    return keys, values


def _merged(runs: list[_Run], moves: list[int]) -> _Run:
    """Add up equal keys. A stable sort merges rising runs in little more than linear time."""
    keys = np.concatenate([keys + move for (keys, _), move in zip(runs, moves, strict=True)])
    order = keys.argsort(kind="stable")
    keys, is_new = keys.take(order), np.ones(len(keys), bool)
    is_new[1:] = keys[1:] != keys[:-1]
    starts, values = is_new.nonzero()[0], np.concatenate([values for _, values in runs])
    return keys.take(starts), np.add.reduceat(values.take(order), starts)


def _transposed(runs: list[_Run], size: int, count: int) -> list[_Run]:
    """The letter of the run and that in the key change places."""
    outer, keys, values = _joined(runs)
    inner = keys // size
    return _runs_by(inner, keys + (outer - inner) * size, values, count)


def _joined(runs: list[_Run]) -> tuple[Array, Array, Array]:
    """The letter of the run, the key and the value of each entry."""
    keys, values = map(np.concatenate, zip(*runs, strict=True))
    sizes = [len(run[0]) for run in runs]
    return np.arange(len(runs), dtype=np.int16).repeat(sizes), keys, values


def _runs_by(letter: Array, keys: Array, values: Array, count: int) -> list[_Run]:
    order = np.argsort(letter.astype(np.int16), kind="stable")  # which is a radix sort
    cuts = np.bincount(letter, minlength=count).cumsum()[:-1]
    return list(zip(np.split(keys[order], cuts), np.split(values[order], cuts), strict=True))

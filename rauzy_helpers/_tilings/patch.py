"""Finite patches of a tiling, in which anything can be checked by counting.

The share of the points x of type i with a point of type j at x + z tends to ν_ij(z): that is the
definition in Section 2 of the paper.
"""

from __future__ import annotations

import numpy as np

from .._algebra.vector import AnyPoint, PointOfRule, Vector
from .._support.aliases import Distance, Letter, OrientedLetter, WordLike
from .._support.arrays import distinct_rows
from .._support.base import Array, Frozen, RauzyError, read_only
from .._support.limits import check_memory
from .._support.progress import progress
from .geometry import geometry_of, rule_label
from .line import LineGeometry
from .record import Geometry, RuleOfResult
from .seeds import read_seed

_BLOCK = 1 << 18


class Patch(Frozen):
    """Tiles of a tiling that lie together. `Inflation.patch` makes one.

    Attributes
    ----------
    substitution : Substitution or PlanarRule
    types : numpy.ndarray
        The number of each tile's letter.
    oriented_types : numpy.ndarray
        In the plane, its number among the letters of `PlanarRule.oriented`.
    positions : numpy.ndarray
        The control points as floats: the left ends of the tiles, or a row (x, y) for each.
    coordinates : numpy.ndarray
        The same points exactly: a row of integers in `Inflation.basis` for each.
    radius : float
        A planar patch holds every tile whose control point lies this close to 0.

    Examples
    --------
    >>> rh.Inflation("fibonacci").patch(4).positions.round(3).tolist()
    [0.0, 1.618, 2.618, 4.236]
    """

    def __init__(
        self, geometry: Geometry, letters: Array, coordinates: Array, radius: float = 0.0
    ) -> None:
        self._geometry, alphabet = geometry, geometry.alphabet
        self.radius: float = radius
        self.substitution: RuleOfResult = geometry.rule
        self.oriented_types: Array = read_only(letters)
        are_alike = len(alphabet.names) == len(alphabet)
        self.types: Array = letters if are_alike else read_only(alphabet.name_of[letters])
        self.coordinates: Array = read_only(coordinates)
        dimension = geometry.module.dimension
        positions = np.empty(len(letters) if dimension == 1 else (len(letters), dimension))
        with progress("Placing the tiles", len(letters)) as report:
            for start in range(0, len(letters), _BLOCK):
                block = slice(start, start + _BLOCK)
                positions[block] = geometry.module.real_floats(coordinates[block])
                report(start)
        self.positions: Array = read_only(positions)

    def __setstate__(self, state: dict[str, object]) -> None:
        missing_in_releases = {"oriented_types": state["types"], "radius": 0.0}
        super().__setstate__(missing_in_releases | state)

    def __len__(self) -> int:
        return len(self.types)

    @property
    def word(self) -> tuple[str, ...]:
        """The letters of the tiles."""
        return tuple(self.substitution.letters[k] for k in self.types.tolist())

    def point(self, k: int) -> PointOfRule:
        """A control point, exactly.

        Parameters
        ----------
        k : int
            The number of the tile, from 0 at the left, or in the middle of a planar patch.

        Returns
        -------
        Number or Vector

        Examples
        --------
        >>> rh.Inflation("fibonacci").patch(4).point(3)
        2 + √5
        """
        return self._geometry.module.number(self.coordinates[k])

    def frequency(
        self, z: Distance, i: OrientedLetter | None = None, j: OrientedLetter | None = None
    ) -> float:
        """Estimate ν_ij(z) by counting.

        Parameters
        ----------
        z : Distance
            An exact number, tile counts, or a point of the plane.
        i, j : Letter, optional
            The types of the two points. A letter that is left out may be any.

        Returns
        -------
        float
            The share of the points x that have type i and a point of type j at x + z. Points for
            which x + z is off the patch, or in the plane near its rim, are left out.

        Raises
        ------
        RauzyError
            If the distance is longer than the patch.

        Examples
        --------
        >>> round(rh.Inflation("fibonacci").patch(100_000).frequency(1, "b", "a"), 4)
        0.382
        """
        firsts = self._geometry.alphabet.select(i)
        self._geometry.alphabet.select(j)  # a wrong letter is refused at any distance
        distance = self._geometry.read_distance(z)
        if distance is None:
            return 0.0
        stay = staying(self, distance)
        if not stay.any():
            raise RauzyError("The distance is longer than the patch. Take a longer patch.")
        hits = np.isin(self.oriented_types[stay], firsts) * followers(self, stay, distance, j)
        return float(hits.mean())

    def __repr__(self) -> str:
        return f"<Patch of {len(self):,} tiles of {rule_label(self.substitution)}>"


def patch_of_word(geometry: LineGeometry, word: Array, origin: int = 0) -> Patch:
    rows = geometry.left_ends(word)
    rows -= rows[origin].copy()
    return Patch(geometry, word, rows)


def patch_of_seed(geometry: LineGeometry, count: int, seed: WordLike | Letter | None) -> Patch:
    """So many tiles to the right of 0, and as many to the left if the seed has two letters."""
    left = np.zeros(0, int)
    if seed is None:
        right = np.array(geometry.origin_cycle[:1])
    elif isinstance(seed, list | tuple) or (isinstance(seed, str) and "|" in seed):
        letters = geometry.alphabet.pair(read_seed(geometry.substitution.images, seed))
        left, right = np.array([letters]).T
    else:
        right = np.array([geometry.alphabet.index(seed)])
    sides = len(left) + len(right)
    check_memory(count * sides * (16 * geometry.module.rank + 48), "This patch")
    with progress("Growing the patch", count * sides) as report:
        while len(left) + len(right) < count * sides:
            left = geometry.end_of_image(left, count)
            right = geometry.start_of_image(right, count)
            report(len(left) + len(right))
    return patch_of_word(geometry, np.concatenate([left, right]), len(left))


def followers(
    patch: Patch, part: slice | Array, z: AnyPoint, letter: OrientedLetter | None = None
) -> Array:
    """For each point x of a part, how many points of this type the patch has at x + z.

    Only in the plane can there be several, as tiles may share a control point there.
    """
    geometry = geometry_of(patch.substitution)
    step, size = geometry.module.coordinates(z), len(patch.types[part])
    if step is None:
        return np.zeros(size, bool)
    is_wanted = np.isin(np.arange(len(geometry.letters)), geometry.alphabet.select(letter))
    if isinstance(z, Vector):
        targets = patch.coordinates[is_wanted[patch.oriented_types]]
        once, place = distinct_rows(np.vstack([patch.coordinates[part] + step, targets]))
        return np.bincount(place[size:], minlength=len(once))[place[:size]]
    # Points are at least 1 apart, so floats find the one candidate and integers decide.
    there = np.searchsorted(patch.positions[:-1], patch.positions[part] + (float(z) - 0.5))
    hits = is_wanted[patch.types[there]]
    for column, move in zip(patch.coordinates.T, step, strict=True):
        hits &= column[there] - column[part] == move
    return hits


def staying(patch: Patch, z: AnyPoint) -> Array:
    """Which points x lie so that the patch holds all tiles at x + z."""
    points, parts = patch.positions, geometry_of(patch).module.parts(z)
    if max(map(abs, parts)) > float(np.ptp(points)) + 1:
        return np.zeros(len(patch), bool)
    there = points + np.array(parts, float)
    if points.ndim > 1:
        return np.hypot(*there.T) < patch.radius
    return (points[0] - 0.25 < there) & (there < points[-1] + 0.25)

"""Finite patches of a tiling, in which anything can be checked by counting.

The share of the points x of type i with a point of type j at x + z tends to ν_ij(z): that is the
definition in Section 2 of the paper.
"""

from __future__ import annotations

import numpy as np

from .._algebra.number import Number
from .._support.aliases import Distance, Letter
from .._support.base import Array, Frozen, RauzyError, read_only
from .._support.progress import progress
from .geometry import Geometry, geometry_of
from .substitution import Substitution, rule_label

_BLOCK = 1 << 18


class Patch(Frozen):
    """Consecutive tiles of a tiling. `Inflation.patch` makes one.

    Attributes
    ----------
    substitution : Substitution
    types : numpy.ndarray
        The number of each tile's letter.
    positions : numpy.ndarray
        The control points, the left ends of the tiles, as floats.
    coordinates : numpy.ndarray
        The same points exactly: a row of integers in `Inflation.basis` for each.

    Examples
    --------
    >>> rh.Inflation("fibonacci").patch(4).positions.round(3).tolist()
    [0.0, 1.618, 2.618, 4.236]
    """

    def __init__(self, geometry: Geometry, types: Array, origin: int) -> None:
        self._geometry = geometry
        self.substitution: Substitution = geometry.substitution
        self.types: Array = read_only(types)
        coordinates = geometry.left_ends(types)
        coordinates -= coordinates[origin].copy()
        self.coordinates: Array = read_only(coordinates)
        positions = np.empty(len(types))
        with progress("Placing the tiles", len(types)) as report:
            for start in range(0, len(types), _BLOCK):
                block = slice(start, start + _BLOCK)
                positions[block] = coordinates[block] @ geometry.module.physical
                report(start)
        self.positions: Array = read_only(positions)

    def __len__(self) -> int:
        return len(self.types)

    @property
    def word(self) -> tuple[str, ...]:
        """The letters of the tiles."""
        return tuple(self.substitution.letters[k] for k in self.types.tolist())

    def point(self, k: int) -> Number:
        """A control point, exactly.

        Parameters
        ----------
        k : int
            The number of the tile, from 0 at the left.

        Returns
        -------
        Number

        Examples
        --------
        >>> rh.Inflation("fibonacci").patch(4).point(3)
        2 + √5
        """
        return self._geometry.module.number(self.coordinates[k])

    def frequency(self, z: Distance, i: Letter | None = None, j: Letter | None = None) -> float:
        """Estimate ν_ij(z) by counting.

        Parameters
        ----------
        z : Distance
            An exact number, or tile counts.
        i, j : Letter, optional
            The types of the two points. A letter that is left out may be any.

        Returns
        -------
        float
            The share of the points x that have type i and a point of type j at x + z. Points for
            which x + z is off the patch are left out.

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
        if abs(distance) > self.point(-1) - self.point(0):
            raise RauzyError("The distance is longer than the patch. Take a longer patch.")
        ends = self.positions[0] - 0.25, self.positions[-1] + 0.25
        stay = slice(*np.searchsorted(self.positions + float(distance), ends))  # on the patch
        hits = np.isin(self.types[stay], firsts) & is_followed(self, stay, distance, j)
        return float(hits.mean())

    def __repr__(self) -> str:
        return f"<Patch of {len(self):,} tiles of {rule_label(self.substitution)}>"


def is_followed(patch: Patch, part: slice, z: Number, letter: Letter | None = None) -> Array:
    """For each point x of a part, whether the patch has a point of this type at x + z."""
    geometry = geometry_of(patch.substitution)
    step = geometry.module.coordinates(z)
    hits = np.full(len(patch.types[part]), step is not None)
    if step is None:
        return hits
    # Points are at least 1 apart, so floats find the one candidate and integers decide.
    there = np.searchsorted(patch.positions[:-1], patch.positions[part] + (float(z) - 0.5))
    for column, move in zip(patch.coordinates.T, step, strict=True):
        hits &= column[there] - column[part] == move
    if letter is not None:
        hits &= patch.types[there] == geometry.alphabet.index(letter)
    return hits

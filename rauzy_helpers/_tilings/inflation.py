"""The self-similar tiling of a primitive rule, as users see it (Section 2 of the paper).

The tile lengths ℓ and the frequencies f satisfy ℓM = λℓ and Mf = λf. In the plane, ℓ holds the
areas, and |det Q| takes the place of λ. The rule's `Geometry` does the work.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import cast

import numpy as np

from .._algebra.number import Number
from .._algebra.vector import PointOfRule
from .._notation.expression import read_points
from .._notation.formulas import displacements_latex, eigendata_latex, planar_eigendata_latex
from .._notation.typeset import Typeset
from .._support.aliases import (
    Count,
    Distance,
    Letter,
    NumberLike,
    OrientedLetter,
    RuleLike,
    WordLike,
)
from .._support.base import Frozen, FrozenDict, RauzyError, excerpt
from .alphabet import two_letters
from .discs import tiles_in_disc
from .geometry import Rule, geometry_of, rule_label
from .line import line_of
from .patch import Patch, patch_of_seed
from .planar_rule import PlanarRule
from .plane import PlaneGeometry
from .record import FactorOfRule, Geometry, RuleOfResult


class Inflation(Typeset, Frozen):
    """The self-similar tiling of a primitive rule. On the line, the shortest tile has length 1.

    Parameters
    ----------
    rule : RuleLike
        A primitive rule, on the line or in the plane.

    Attributes
    ----------
    substitution : Substitution or PlanarRule
    letters : tuple of str
    factor : Number
        The inflation factor λ, the largest eigenvalue of the substitution matrix. In the plane it
        is `PlanarRule.factor`, which may be a matrix.

    Raises
    ------
    RauzyError
        If the rule is not primitive, or its tiles do not fit.

    Examples
    --------
    >>> t = rh.Inflation("a -> bba, b -> ab")
    >>> t.factor, t.lengths["a"], t.frequencies["a"], t.density
    (1 + √2, √2, √2 - 1, (2 + √2)/4)
    >>> rh.Inflation("hat").frequencies["H"]
    1/3
    """

    def __init__(self, rule: RuleLike) -> None:
        self.substitution: RuleOfResult = geometry_of(rule).rule
        self.letters: tuple[str, ...] = self.substitution.letters
        self.factor: FactorOfRule = cast(FactorOfRule, self._geometry.factor)

    @cached_property
    def _geometry(self) -> Geometry:
        return geometry_of(self.substitution)

    @cached_property
    def lengths(self) -> Mapping[str, Number]:
        """The length of each tile: the left Perron–Frobenius eigenvector."""
        lengths = line_of(self.substitution, "The length of a tile").lengths
        return FrozenDict(zip(self.letters, lengths, strict=True))

    @property
    def growth(self) -> Number:
        """The factor by which lengths grow on the line, and areas in the plane."""
        return self._geometry.growth

    @cached_property
    def frequencies(self) -> Mapping[str, Number]:
        """The share of each letter among the tiles: the right Perron–Frobenius eigenvector."""
        shares = self._geometry.alphabet.by_name(self._geometry.frequencies)
        return FrozenDict(zip(self.letters, shares, strict=True))

    @property
    def density(self) -> Number:
        """The number of control points per unit length, or per unit area."""
        return self._geometry.density

    @property
    def basis(self) -> tuple[PointOfRule, ...]:
        """A Z-basis of the span of all positions: the tile lengths, if they are independent."""
        return self._geometry.module.basis

    @cached_property
    def displacements(self) -> Displacements:
        """The displacement matrix: [i, j] holds the positions of the tiles i in supertile j."""
        return Displacements(self)

    def number(self, value: NumberLike) -> Number:
        """Read an exact number.

        Parameters
        ----------
        value : NumberLike
            A number, or text in which λ is this rule's `factor`.

        Returns
        -------
        Number

        Raises
        ------
        RauzyError
            If the value is a float, or text that cannot be read in exactly one way.

        Examples
        --------
        >>> rh.Inflation("ssm").number("2λ - 1")
        1 + 2√2
        """
        return self._geometry.number(value)

    def distance(self, tiles: Distance) -> PointOfRule:
        """The total length of so many tiles, or a point of the plane.

        Parameters
        ----------
        tiles : Distance
            How many tiles of each letter. In the plane, a pair or a complex number.

        Returns
        -------
        Number or Vector

        Examples
        --------
        >>> rh.Inflation("ssm").distance({"a": 2, "b": 1})
        1 + 2√2
        """
        if self._geometry.module.dimension == 1 and not isinstance(tiles, Mapping):
            raise RauzyError("Give tile counts as a dict, such as {'a': 2, 'b': 1}.")
        return self._geometry.point(tiles)

    def coordinates(self, z: Distance) -> tuple[int, ...]:
        """A distance as integers in `basis`.

        Parameters
        ----------
        z : Distance
            An exact number, or tile counts.

        Returns
        -------
        tuple of int
            The numbers of tiles that z spans, if the lengths are independent.

        Raises
        ------
        RauzyError
            If z is no integer combination of tile lengths.

        Examples
        --------
        >>> rh.Inflation("ssm").coordinates("1 + 2√2")
        (2, 1)
        """
        number = self._geometry.point(z)
        found = self._geometry.module.coordinates(number)
        if found is None:
            raise RauzyError(
                f"{excerpt(number)} is no integer combination of {self._geometry.steps}."
            )
        return tuple(found)

    def patch(self, tiles: Count, seed: WordLike | Letter | None = None) -> Patch:
        """A piece of the tiling, from a high iterate of a seed.

        Parameters
        ----------
        tiles : Count
            The number of tiles to the right of the origin. In the plane, they lie around it.
        seed : Letter or WordLike, optional
            The letter to iterate. A legal seed such as "a|a" gives as many tiles again to the left.
            In the plane, the patch is a disc deep inside a supertile of this tile.

        Returns
        -------
        Patch

        Raises
        ------
        RauzyError
            If the seed is not legal, or the patch would not fit in memory.

        Examples
        --------
        >>> patch = rh.Inflation("ssm").patch(5, "a")
        >>> "".join(patch.word), patch.point(2)
        ('ababb', 1 + √2)
        """
        count, geometry = read_points(tiles), self._geometry
        if not isinstance(geometry, PlaneGeometry):
            return patch_of_seed(line_of(self.substitution), count, seed)
        disc, radius = tiles_in_disc(geometry, count, geometry.alphabet.select(seed)[0])
        return Patch(geometry, *disc, radius)

    def latex(self) -> str:
        if isinstance(geometry := self._geometry, PlaneGeometry):
            return planar_eigendata_latex(geometry.module.factor, self.growth, self.frequencies)
        return eigendata_latex(self.growth, self.lengths.values(), self.frequencies.values())

    def __repr__(self) -> str:
        symbol = "λ" if self._geometry.module.dimension == 1 else "|det Q|"
        return f"<Inflation {rule_label(self.substitution)} with {symbol} = {self.growth:.6g}>"


class Displacements(Typeset, Frozen, Mapping[tuple[str, str], tuple[PointOfRule, ...]]):
    """The displacement matrix T: `T[i, j]` holds the positions of the tiles i in supertile j.

    In the plane, a name i stands for all its orientations, and a name j for the supertile as the
    rule gives it. Either may be an oriented tile, such as ``("H", 60)``.

    Examples
    --------
    >>> rh.Inflation("ssm").displacements["b", "a"]
    (0, 1)
    """

    def __init__(self, inflation: Inflation) -> None:
        self._inflation = inflation

    @cached_property
    def _geometry(self) -> Geometry:
        return geometry_of(self._inflation)

    def __getitem__(self, pair: tuple[OrientedLetter, OrientedLetter]) -> tuple[PointOfRule, ...]:
        alphabet, tiles, rule = self._geometry.alphabet, self._geometry.tiles, self._rule
        i, j = two_letters(pair)
        if isinstance(rule, PlanarRule) and {str(i), str(j)} <= set(rule.letters):
            return tuple(
                self._geometry.point(x[1]) for x in rule.supertiles[str(j)] if x[0] == str(i)
            )
        chosen = np.isin(tiles.letter, alphabet.select(i)) & (tiles.supertile == alphabet.index(j))
        return tuple(map(self._geometry.module.number, tiles.position[chosen]))

    @property
    def _rule(self) -> Rule:
        return self._inflation.substitution

    def __iter__(self) -> Iterator[tuple[str, str]]:
        return iter(self._geometry.alphabet.names.pairs)

    def __len__(self) -> int:
        return len(self._geometry.alphabet.names.pairs)

    def latex(self) -> str:
        return displacements_latex(self._rule.letters, self)

    def __repr__(self) -> str:
        return excerpt(dict(self), 400)

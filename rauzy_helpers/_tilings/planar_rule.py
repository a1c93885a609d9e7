"""Inflation rules of the plane, as users see them. `planar_tiling` checks them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate, product
from typing import TypeAlias

from .._algebra.number import Number, exact
from .._algebra.vector import Vector
from .._notation.blocks import is_written_out
from .._notation.expression import read_count
from .._notation.planar import (
    Parts,
    Placed,
    planar_latex,
    planar_text,
    read_blocks,
    read_parts,
    read_text,
)
from .._notation.rules import is_planar
from .._notation.typeset import Matrix, Typeset
from .._support.aliases import Count, Factor, PointLike, RealLike, RuleLike, TileLike
from .._support.base import Frozen, FrozenDict, RauzyError, excerpt
from .._support.limits import check
from .._support.spelling import suggestion
from .orientations import children_of, place_of
from .planar_examples import PLANAR_EXAMPLES, catalogue_name, stored
from .planar_tiling import name_spectrum, planar_tiling
from .spectrum import spectrum_of
from .substitution import Substitution, require_primitive
from .variations import variations
from .vertices import vertex_parts

MatrixRows: TypeAlias = tuple[tuple[Number, Number], tuple[Number, Number]]
Tile: TypeAlias = tuple[str, Vector] | tuple[str, Vector, Number] | tuple[str, Vector, Number, str]


class PlanarRule(Typeset, Frozen):
    """An inflation rule of the plane. It is immutable and hashable, and ``rule ** n`` is a power.

    Only its form is checked here, so that a wrong rule can be drawn with `plots.inflation_rule`.
    `Inflation` and all other results check that its tiles fit, and say where they do not.

    Parameters
    ----------
    factor : Factor
        The expansion: a real or complex number, or a 2×2 matrix that acts on the column (x, y).
        Given alone, it is a whole rule instead: a name in `planar_catalogue`, blocks such as
        ``"a -> ab/ba, b -> ba/ab"``, the text that a rule prints, or any result for a rule.
    supertiles : Mapping
        For each name, the tiles of its supertile: ``(name, position)``, ``(name, position,
        degrees)`` or ``(name, position, degrees, "mirrored")``. A tile is mirrored in the x-axis,
        turned anticlockwise about its control point 0, and then moved to its position.
    outlines : Mapping, optional
        For each name, the corners of its polygon. Without them, the tiles may be fractal.
    density : RealLike, optional
        The tiles per unit area, which volumes and intensities need if there are no outlines.

    Attributes
    ----------
    letters : tuple of str
        The names of the tiles. A name stands for all orientations. Where a name is taken,
        ``("H", 60)`` or ``("H", 60, "mirrored")`` stands for one; see also `oriented`.

    Raises
    ------
    RauzyError
        If a part cannot be read. Coordinates must be exact, so floats are refused.

    Examples
    --------
    >>> chair = rh.PlanarRule(
    ...     2, {"L": [("L", (0, 0)), ("L", (-1, -1)), ("L", (1, -1), 90), ("L", (-1, 1), 270)]}
    ... )
    >>> print(chair)
    factor 2; L -> L at (0, 0), L at (-1, -1), L at (1, -1) turned 90, L at (-1, 1) turned 270
    >>> rh.PairCorrelations(chair)((1, 1))
    1/2
    """

    def __init__(
        self,
        factor: Factor | RuleLike | Parts,
        supertiles: Mapping[str, Sequence[TileLike]] | None = None,
        outlines: Mapping[str, Sequence[PointLike]] | None = None,
        density: RealLike | None = None,
    ) -> None:
        if supertiles is None and outlines is None and density is None:
            self._parts = _read_rule(getattr(factor, "substitution", factor))
        else:
            self._parts = read_parts(factor, supertiles, outlines, density)
        self.letters: tuple[str, ...] = self._parts.names

    @classmethod
    def from_blocks(cls, blocks: Mapping[str, Sequence[str | Sequence[str]]] | str) -> PlanarRule:
        """A rule that replaces each unit square by a block of them.

        Parameters
        ----------
        blocks : Mapping or str
            For each letter, the rows of its block, from the top. All blocks have one size. Text
            may be ``"a -> ab/ba, b -> ba/ab"``, or Mathematica's nested lists.

        Returns
        -------
        PlanarRule
            The control point of a square is its lower left corner.

        Examples
        --------
        >>> rh.PlanarRule.from_blocks({"a": ["ab", "ba"], "b": ["ba", "ab"]})
        PlanarRule('a -> ab/ba, b -> ba/ab')
        """
        return cls(read_blocks(blocks))

    @classmethod
    def product(cls, horizontal: RuleLike, vertical: RuleLike) -> PlanarRule:
        """The tiling by rectangles that is one rule along x, and another along y.

        Parameters
        ----------
        horizontal, vertical : RuleLike
            Primitive rules on the line.

        Returns
        -------
        PlanarRule
            The tile "ab" is a along x and b along y. Longer letters are joined by "_".

        Examples
        --------
        >>> rh.Inflation(rh.PlanarRule.product("fibonacci", "ssm")).letters
        ('aa', 'ab', 'ba', 'bb')
        """
        return cls(_product(Substitution(horizontal), Substitution(vertical)))

    # What the rule says

    @property
    def factor(self) -> Number | MatrixRows:
        """The expansion: a number if it is real, and otherwise the two rows of its matrix."""
        matrix = self._parts.factor
        return matrix.scalar or ((matrix.a, matrix.b), (matrix.c, matrix.d))

    @cached_property
    def supertiles(self) -> Mapping[str, tuple[Tile, ...]]:
        """The tiles of each supertile, in the form that the constructor takes."""
        return FrozenDict(
            (name, tuple(map(_as_given, tiles)))
            for name, tiles in zip(self.letters, self._parts.supertiles, strict=True)
        )

    @property
    def outlines(self) -> Mapping[str, tuple[Vector, ...]] | None:
        """The corners of each tile, if they were given."""
        outlines = self._parts.outlines
        return FrozenDict(zip(self.letters, outlines, strict=True)) if outlines else None

    @property
    def density(self) -> Number | None:
        """The density, if it was given. `Inflation.density` also finds it from the outlines."""
        return self._parts.density

    @property
    def matrix(self) -> Matrix:
        """The substitution matrix: entry (i, j) counts the tiles named i in supertile j."""
        return Matrix(name_spectrum(self._parts).matrix)

    # Other rules

    @cached_property
    def vertices(self) -> PlanarRule:
        """The vertex set of an edge-to-edge tiling, as a rule whose tiles are the vertex stars.

        The names v3a, v4a, v4b, … count the tiles around a vertex. As with any tile, two
        orientations of a star are one if their supertiles agree.

        Examples
        --------
        >>> rh.PairCorrelations(rh.planar_catalogue["ammann_beenker"].vertices).shelling(1)
        4
        """
        return PlanarRule(vertex_parts(planar_tiling(self._parts)))

    @cached_property
    def oriented(self) -> PlanarRule:
        """The same tiling with a name for each orientation: H_60, or H_60m if it is mirrored.

        Examples
        --------
        >>> rh.planar_catalogue["chair"].oriented.letters
        ('L_0', 'L_90', 'L_180', 'L_270')
        """
        tiling = planar_tiling(self._parts)
        orientations, labels = tiling.orientations, tiling.orientations.labels

        def renamed(tile: Placed) -> Placed:
            return Placed(
                labels[orientations.letter_of[tile.name, tile.orientation]], tile.position
            )

        supertiles = (tuple(map(renamed, orientations.children[x])) for x in orientations.tiles)
        outlines = self._parts.outlines and tuple(
            tuple(tiling.outline(x)) for x in orientations.tiles
        )
        parts = self._parts._replace(names=tuple(labels), supertiles=tuple(supertiles))
        return PlanarRule(parts._replace(outlines=outlines))

    def variations(self) -> Iterator[PlanarRule]:
        """The direct product variations: all ways to rearrange the rectangles in each supertile.

        Returns
        -------
        iterator of PlanarRule
            They have the matrix of this rule, which is among them.

        Raises
        ------
        RauzyError
            If the tiles are not upright rectangles, as those of a product or a block rule are.

        Examples
        --------
        >>> len(list(rh.planar_catalogue["square_fibonacci"].variations()))
        48
        """
        return map(PlanarRule, variations(self._parts))

    def __pow__(self, exponent: Count) -> PlanarRule:
        parts, count = self._parts, read_count(exponent, "The exponent")
        check("image_length", count, "The exponent")
        supertiles = parts.supertiles
        for _ in range(count - 1):
            supertiles = tuple(inflated_patch(parts, tiles) for tiles in supertiles)
        return PlanarRule(parts._replace(factor=parts.factor**count, supertiles=supertiles))

    def __eq__(self, other: object) -> bool:
        """The order of the names counts, but not that of the tiles in a supertile."""
        return isinstance(other, PlanarRule) and self._identity == other._identity

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _identity(self) -> Parts:
        ordered = (tuple(sorted(tiles, key=place_of)) for tiles in self._parts.supertiles)
        return self._parts._replace(supertiles=tuple(ordered))

    @cached_property
    def _hash(self) -> int:
        return hash(self._identity)

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return PlanarRule, (str(self),)

    # Printing

    def __str__(self) -> str:
        return self._text

    @cached_property
    def _text(self) -> str:
        return planar_text(self._parts)

    def __repr__(self) -> str:
        return f"PlanarRule({str(self)!r})"

    def latex(self) -> str:
        r"""The rule in LaTeX. R is a turn, and a bar marks a mirror image.

        Returns
        -------
        str

        Examples
        --------
        >>> print(rh.planar_catalogue["chair"].latex())
        \begin{aligned}
        Q &= 2 \\
        L &\mapsto L + \left(0,\, 0\right),\ L + \left(-1,\, -1\right), \\ ...
        """
        return planar_latex(self._parts)


def parts_of(rule: PlanarRule) -> Parts:
    return rule._parts  # noqa: SLF001 (the package's own way in, which is no public name)


def is_planar_rule(rule: object) -> bool:
    source = getattr(rule, "substitution", rule)
    return isinstance(source, PlanarRule) or bool(catalogue_name(source)) or is_planar(source)


def name_in_catalogue(rule: PlanarRule) -> str | None:
    """Of the rules with these letters alone, since reading the others takes time."""
    names = (name for name, example in stored().items() if example["letters"] == [*rule.letters])
    return next((name for name in names if PlanarRule(name) == rule), None)


def inflated_patch(parts: Parts, patch: Sequence[Placed]) -> tuple[Placed, ...]:
    """The image of some tiles. The rule may be a wrong one."""
    size = sum(len(parts.supertiles[parts.names.index(tile.name)]) for tile in patch)
    check("image_length", size, "The number of tiles in a supertile")
    return tuple(
        child._replace(position=parts.factor(tile.position) + child.position)
        for tile in patch
        for child in children_of(parts, tile.name, tile.orientation)
    )


def _read_rule(source: object) -> Parts:
    if isinstance(source, Parts | PlanarRule):
        return source if isinstance(source, Parts) else parts_of(source)
    if name := catalogue_name(source):
        return _example(name)
    if isinstance(source, str) and (is_written_out(source) or re.match(r"\s*factor [^-]", source)):
        return read_text(source)
    if not is_planar(source) and "/" not in str(source):
        raise RauzyError(
            f"{excerpt(source)!r} is no planar rule. Give a factor and the supertiles, blocks such "
            f"as 'a -> ab/ba, b -> ba/ab', or one of {', '.join(PLANAR_EXAMPLES)}."
            + suggestion(source, PLANAR_EXAMPLES)
        )
    return read_blocks(source)


@lru_cache(maxsize=len(PLANAR_EXAMPLES))
def _example(name: str) -> Parts:
    return _read_rule("; ".join(stored()[name]["text"]))


def _as_given(tile: Placed) -> Tile:
    degrees, is_mirrored = tile.orientation
    if is_mirrored:
        return tile.name, tile.position, exact(degrees), "mirrored"
    return (tile.name, tile.position, exact(degrees)) if degrees else (tile.name, tile.position)


def _product(horizontal: Substitution, vertical: Substitution) -> Parts:
    lengths, tiles, factors = [], [], []
    for rule in (horizontal, vertical):
        require_primitive(rule)
        spectrum = spectrum_of(rule.images)
        length = dict(zip(rule.letters, spectrum.lengths, strict=True))
        starts = {
            a: accumulate(map(length.__getitem__, word), initial=exact(0))
            for a, word in rule.images.items()
        }
        tiles.append(
            {a: list(zip(word, starts[a], strict=False)) for a, word in rule.images.items()}
        )
        lengths.append(length)
        factors.append(spectrum.factor)
    pairs = list(product(horizontal.letters, vertical.letters))
    joint = "" if all(len(a) == len(b) == 1 for a, b in pairs) else "_"
    supertiles = {
        joint.join([a, b]): [
            (joint.join([i, j]), (x, y)) for (j, y), (i, x) in product(tiles[1][b], tiles[0][a])
        ]
        for a, b in pairs
    }
    sides = {joint.join([a, b]): (lengths[0][a], lengths[1][b]) for a, b in pairs}
    outlines = {name: [(0, 0), (x, 0), (x, y), (0, y)] for name, (x, y) in sides.items()}
    return read_parts([[factors[0], 0], [0, factors[1]]], supertiles, outlines, None)

"""The tiles of a primitive inflation in numbers: the record that every algorithm starts from.

The supertile Q·(tile j) is cut into tiles, and the displacement matrix T_ij of Section 2 of the
paper holds the positions of the tiles i in it. So the control points satisfy Equation (2.1),

    Λ_i = ∪_j (QΛ_j + T_ij).

(The paper's first form of it omits the index j.) The expansion Q is the factor λ on the line, and a
linear map in the plane. Letters are numbers here, and a position is a row of integers in the basis
of `module`. In the plane, each orientation of a tile is a letter of its own.
"""

from abc import ABC, abstractmethod
from functools import cached_property
from operator import mul
from typing import TYPE_CHECKING, Generic, cast

import numpy as np

from .._algebra.module import FreeModule, Point
from .._algebra.number import Number, as_element_of, digit_count
from .._algebra.vector import Vector
from .._notation.expression import read_number, read_real, refuse_if_rounded
from .._support.base import Array, read_only
from .._support.limits import check
from .alphabet import Alphabet
from .planar_rule import MatrixRows, PlanarRule
from .spectrum import Spectrum
from .step import PairStep
from .substitution import Substitution
from .tiles import Cluster, Tiles

if TYPE_CHECKING:  # as with `PointOfRule`, the caller may treat these as either

    class RuleOfResult(Substitution, PlanarRule): ...  # type: ignore[misc]

    class FactorOfRule(Number, tuple[Vector, Vector]): ...  # type: ignore[misc]

else:
    RuleOfResult, FactorOfRule = Substitution | PlanarRule, Number | MatrixRows


class Geometry(ABC, Generic[Point]):
    """`LineGeometry` and `PlaneGeometry` fill it in."""

    substitution: Substitution | PlanarRule
    alphabet: Alphabet
    spectrum: Spectrum
    factor: Number | MatrixRows  # Q, as users see it
    steps: str  # what messages call the generators of `module`
    symbol: Number | None  # what λ stands for in the user's text

    @property
    def rule(self) -> RuleOfResult:
        """The `substitution`, as results hand it out."""
        return cast(RuleOfResult, self.substitution)

    # Tiles

    @property
    @abstractmethod
    def module(self) -> FreeModule[Point]:
        """The tile module, which holds every position and so every distance. It knows Q."""

    @property
    @abstractmethod
    def tiles(self) -> Tiles: ...

    @property
    def letters(self) -> tuple[str, ...]:
        return self.alphabet.letters

    @property
    def growth(self) -> Number:
        """The factor |det Q| by which volumes grow: the Perron–Frobenius eigenvalue of M."""
        return self.spectrum.factor

    @cached_property
    def zero(self) -> Number:
        return 0 * self.growth

    @property
    def volumes(self) -> tuple[Number, ...]:
        """The lengths or the areas of the tiles, in units of the least."""
        return self.spectrum.lengths

    @property
    def frequencies(self) -> tuple[Number, ...]:
        return self.spectrum.frequencies

    @cached_property
    def mean_volume(self) -> Number:
        return sum(map(mul, self.frequencies, self.volumes), self.zero)

    @property
    @abstractmethod
    def density(self) -> Number: ...

    @cached_property
    def densities(self) -> Array:
        """Those of the single letters, as floats."""
        return read_only(np.array(self.frequencies, float) * float(self.density))

    def lone_tile(self, letter: int) -> Cluster:
        return Cluster(np.array([letter]), 0 * self.tiles.position[:1])

    def inflated(self, cluster: Cluster, count: int | None = None) -> Cluster:
        return self.tiles.inflated(cluster, self.module.inflate, count)

    @cached_property
    def origin_cycle(self) -> list[int]:
        """Letters with which a tiling may begin: the supertile of each begins with the next."""
        first, seen = self.tiles.letter[self.tiles.start[:-1]].tolist(), [0]
        while first[seen[-1]] not in seen:
            seen.append(first[seen[-1]])
        return seen[seen.index(first[seen[-1]]) :]

    # Pairs of tiles. The row (k, l, v) is a tile k at 0 with a tile l at v.

    @property
    @abstractmethod
    def step(self) -> PairStep:
        """Inflates pairs, and knows which of their children may meet."""

    @property
    @abstractmethod
    def neighbours(self) -> Array:
        """The legal pairs of tiles that touch or nearly, each tile with itself first."""

    @property
    @abstractmethod
    def neighbour_frequencies(self) -> list[Number]: ...

    @cached_property
    def neighbour_floats(self) -> Array:
        return read_only(np.array(self.neighbour_frequencies, float))

    @abstractmethod
    def may_overlap(self, pairs: Array) -> Array:
        """True for all pairs whose interiors meet. On the line, it is true for no others."""

    # Return vectors

    @property
    def links(self) -> Array:
        """Legal pairs along which one can walk from any tile of a tiling to all that follow."""
        return self.neighbours

    @cached_property
    def cosets(self) -> Array:
        """For each letter, a position of one of its tiles, up to a return vector."""
        found = {self.origin_cycle[0]: 0 * self.tiles.position[0]}
        while len(found) < len(self.letters):
            onward = {l: (k, v) for k, l, *v in self.links.tolist() if k in found}
            found = {l: found[k] + v for l, (k, v) in onward.items()} | found
        return read_only(np.array([found[k] for k in range(len(found))]))

    @cached_property
    def returns(self) -> FreeModule[Point]:
        """The return module L, which the distances between equal tiles generate."""
        k, l, v = self.links[:, 0], self.links[:, 1], self.links[:, 2:]
        return self.module.submodule(self.cosets[k] + v - self.cosets[l])

    @property
    @abstractmethod
    def is_pisot(self) -> bool:
        """Whether Q contracts the return module in all directions but the physical ones."""

    @property
    @abstractmethod
    def norm(self) -> int:
        """The index of Q·L in L, which is 1 for a unit."""

    @abstractmethod
    def require_pisot(self, consequence: str) -> None: ...

    # The user's numbers

    def real(self, value: object) -> Number:
        """A size or a weight, for which a float will do."""
        return read_real(value, self.symbol)

    def number(self, value: object) -> Number:
        """An exact number, as an element of the module's field if it is one."""
        number = read_number(value, self.symbol)
        inside = as_element_of(number, self.module.field)
        return number if inside is None else inside

    def length(self, value: object) -> Number:
        """The bound of a range, for which a float will do."""
        return self.real(value)

    @abstractmethod
    def point(self, value: object, floats: bool = False) -> Point:
        """An exact point of physical space, in the field of the module if it lies there."""

    def read_distance(self, z: object) -> Point | None:
        """z as an element of the module, or None for a point that is not in it."""
        point = self.point(z)
        if self.module.coordinates(point) is not None:
            self.check_digits(point, "a distance")
            return point
        self.refuse_if_rounded(z, point, "distance")
        return None

    def check_digits(self, point: Point, what: str) -> None:
        digits = max(map(digit_count, self.module.parts(point)))
        check("digits", digits, f"The number of digits of {what}")

    def refuse_if_rounded(self, given: object, point: Point, what: str) -> None:
        text = ", ".join(map(str, given)) if isinstance(given, list | tuple) else given
        for part in self.module.parts(point):
            refuse_if_rounded(text, part, what)

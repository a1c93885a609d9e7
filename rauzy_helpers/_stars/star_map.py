"""The star map of a Pisot rule: Definition 2.3 of the paper, made explicit as in Section 2.

The star x* of a number in Q(λ) is the list of its other conjugates, which λ contracts. That of a
point of the plane lists conjugates of its coordinates. The points (x, x*) with x in the return
module L form the lattice of the cut-and-project scheme. If λ is no unit, the λ-adic address follows
as one more axis.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache

import numpy as np
from flint import fmpq_mat, fmpq_poly, fmpz_mat

from .._algebra.lattice import Quotient, head_and_tail
from .._algebra.module import FreeModule, Module
from .._algebra.number import Number, exact, logarithm, scaled, trace
from .._algebra.plane_module import PlaneModule
from .._algebra.vector import AnyPoint
from .._support.aliases import RuleLike
from .._support.arrays import distinct_rows
from .._support.base import Array, RauzyError, read_only
from .._tilings.geometry import geometry_of
from .._tilings.line import LineGeometry
from .._tilings.plane import PlaneGeometry
from .._tilings.record import Geometry
from .addresses import Addresses, addresses_on_the_line
from .galois import (
    Axis,
    conjugate_coordinates,
    contracted_axes,
    dual_basis,
    exact_covolume,
    has_one_modulus,
)

_BATCH = 32_768  # rows, so that the temporary arrays stay in the cache


def star_map_of(rule: RuleLike) -> "StarMap":
    return _cached(geometry_of(rule))


@lru_cache(maxsize=16)
def _cached(geometry: Geometry) -> "StarMap":
    geometry.require_pisot("there are no windows")
    if isinstance(geometry, PlaneGeometry):
        return PlaneStarMap(geometry)
    return LineStarMap(geometry)


def internal_space(rule: RuleLike) -> "StarMap":
    """The same, for all but the Bragg peaks, which need no addresses."""
    space = star_map_of(rule)
    if space.has_adic_axis and space.module.dimension > 1:
        raise RauzyError(
            f"The expansion is not a unit, as it has the determinant ±{space.base} on the return "
            "module. So internal space is not Euclidean, and such windows are for rules on the "
            "line alone. The pair correlations, the overlaps and the diffraction still work."
        )
    return space


class StarMap(ABC):
    """Internal space, which other modules call `space`, with the map into it.

    Rows are coordinates in the basis of the tile module. Q has the norm ±`base`: ±1 for a unit.
    """

    def __init__(self, geometry: Geometry) -> None:
        self.geometry, self.module = geometry, geometry.module
        self.real_axes, self.base = geometry.returns.rank - self.module.dimension, geometry.norm
        self.has_adic_axis = self.base > 1
        self.dimension = self.real_axes + self.has_adic_axis
        # Then internal space is the line, and the star of a number is its `other_root`.
        self.is_quadratic_unit = self.dimension == self.module.dimension == self.base == 1

    def __reduce__(self) -> tuple[Callable[[RuleLike], "StarMap"], tuple[Geometry]]:
        return star_map_of, (self.geometry,)

    def __str__(self) -> str:
        real = [f"R^{self.real_axes}"] if self.real_axes else []
        adic = [f"Z_{self.base}" if not real else "a λ-adic axis"] if self.has_adic_axis else []
        return " × ".join(real + adic)

    # Stars

    @property
    @abstractmethod
    def axes(self) -> list[Axis]:
        """The real ones."""

    @property
    @abstractmethod
    def addresses(self) -> Addresses: ...

    def stars(self, rows: Array, origin: AnyPoint | None = None) -> Array:
        """The stars of origin + rows, of shape (N, dimension)."""
        stars = np.empty((self.dimension, len(rows)))
        for start in range(0, len(rows), _BATCH):
            part = slice(start, start + _BATCH)
            stars[: self.real_axes, part] = self.conjugates(rows[part]).T
            if self.has_adic_axis:
                stars[-1, part] = self.addresses(rows[part], origin)
        if origin is not None:
            stars[: self.real_axes] += self.conjugates_of(origin)[:, None]
        return stars.T

    def conjugates(self, rows: Array) -> Array:
        """The real axes of the stars of integer rows, to full precision although terms cancel."""
        head, tail = np.split(self._basis_stars @ rows.T.astype(float, copy=False), 2)
        return (head + tail).T

    @cached_property
    def _basis_stars(self) -> Array:
        stars = self.embedding(self.module.basis, 128)[:, self.module.dimension :]
        head, tail = head_and_tail(stars, 128)
        return np.vstack([head.T, tail.T])

    def conjugates_of(self, x: AnyPoint) -> Array:
        """The same for one point with coordinates in the module's field."""
        return np.array([axis.at(x) for axis in self.axes])

    @property
    @abstractmethod
    def axis_names(self) -> list[str]: ...

    def other_root(self, x: Number) -> Number:
        """In a quadratic field, the conjugate of x exactly."""
        field = self.module.field
        conjugate = -field.polynomial[1] - field.generator
        return Number(field, field.substitute(x.poly, conjugate))

    @property
    @abstractmethod
    def contraction(self) -> Array:
        """y @ contraction is Q*·y."""

    @abstractmethod
    def magnification(self, level: int, width: Number) -> Array:
        """contraction^level/width, where neither need be in the range of floats."""

    @cached_property
    def rates(self) -> Array:
        """For each axis, the logarithm of the ratio by which Q* contracts it, at least."""
        matrix = self.contraction
        mixed = np.linalg.matrix_power(np.eye(len(matrix), dtype=bool) | (matrix != 0), len(matrix))
        moduli = [abs(np.linalg.eigvals(matrix[np.ix_(axes, axes)])).max() for axes in mixed]
        return read_only(-np.log([*moduli, 1 / self.base][: self.dimension]))

    @property
    @abstractmethod
    def is_similarity(self) -> bool:
        """Whether Q* is one on the real axes, in some coordinates."""

    # To many digits

    def bits_for(self, level: int) -> int:
        """Enough to place a point by Q^level times the lattice. Its coordinates are large too."""
        fastest = max(self.rates.max(), logarithm(self.geometry.growth) / 2)
        return 256 + math.ceil(2 * (level + 1) * fastest / math.log(2))

    def embedding(self, points: Iterable[AnyPoint], bits: int) -> Array:
        """A row (x, real axes of x*) for each point, as integers within 1 of 2^bits times that."""
        module, rows = self.module, []
        for x in points:
            physical = [scaled(part, bits) for part in module.parts(x)]
            rows.append(physical + [axis.scaled(x, bits) for axis in self.axes])
        return np.array(rows, object)

    def nearest(
        self, start: AnyPoint, basis: Sequence[AnyPoint], target: list[int], bits: int
    ) -> list[int]:
        """The rounded coordinates of target − start in a basis. `target` is as in `embedding`."""
        *vectors, first = self.embedding([*basis, start], bits)
        way = fmpz_mat([[y - x] for x, y in zip(first, target, strict=True)])
        coordinates = fmpz_mat(np.array(vectors).T.tolist()).solve(way).entries()
        return [int((2 * c.p + c.q) // (2 * c.q)) for c in coordinates]

    # The lattice

    @cached_property
    def return_rows(self) -> Array:
        return self.module.rows(self.geometry.returns.basis)

    @property
    @abstractmethod
    def sheets(self) -> int:
        """The number of classes modulo the return module in which distances may lie."""

    @abstractmethod
    def sheet_of(self, rows: Array) -> Array:
        """A number for the class of each row. The return module has the number 0."""

    @cached_property
    def lattice(self) -> Array:
        rows = self.return_rows
        return read_only(np.column_stack([self.module.real_floats(rows), self.conjugates(rows)]))

    @cached_property
    def dual_lattice(self) -> Array:
        return read_only(np.linalg.inv(self.lattice).T)

    @property
    @abstractmethod
    def dual(self) -> FreeModule:
        """Its basis is the physical part of the `dual_lattice`, exactly."""

    @property
    @abstractmethod
    def covolume(self) -> Number:
        """The volume of a fundamental domain of the lattice."""

    @cached_property
    def covolume_float(self) -> float:
        rows = self.embedding(self.geometry.returns.basis, 128)
        return abs(int(fmpz_mat(rows.tolist()).det())) / 2 ** (128 * len(rows))


class LineStarMap(StarMap):
    geometry: LineGeometry
    module: Module

    @cached_property
    def addresses(self) -> Addresses:
        return addresses_on_the_line(self.geometry)

    @cached_property
    def axes(self) -> list[Axis]:
        places = self.module.field.places
        return [axis for place in places for axis in conjugate_coordinates(self.module, place)]

    @property
    def axis_names(self) -> list[str]:
        conjugates, names = self.module.conjugates, []
        for place, part in self.module.axes:
            number = f" (conjugate {place + 1})" if len(conjugates) > 1 else ""
            prefix = ("Re ", "Im ")[part] if conjugates[place].imag else ""
            names.append(f"{prefix}z*{number}")
        return [*names, f"{'λ' if names else self.geometry.factor}-adic coordinate of z"]

    def _multiplication(self, multipliers: Array | list[complex]) -> Array:
        """Multiplication by one complex number at each place, as a matrix that acts on rows."""
        units = np.zeros((self.real_axes, len(multipliers)), complex)
        for axis, (place, part) in enumerate(self.module.axes):
            units[axis, place] = 1j**part * complex(multipliers[place])
        return self.module.on_axes(units)

    @cached_property
    def contraction(self) -> Array:
        return read_only(self._multiplication(self.module.conjugates))

    def magnification(self, level: int, width: Number) -> Array:
        field, power, bits = self.module.field, self.geometry.factor**level, self.bits_for(level)
        parts, unit = (
            (field.scaled_at(power.poly, bits, k) for k in field.places),
            scaled(width, bits),
        )
        return self._multiplication([complex(a / unit, b / unit) for a, b in parts])

    @property
    def is_similarity(self) -> bool:
        # No three conjugates of a Pisot number share a modulus, nor do two real ones (Smyth, 1975).
        return len(self.module.conjugates) <= 1

    @cached_property
    def sheets(self) -> int:
        """The index of the return module in the tile module."""
        return abs(int(fmpq_mat(self.return_rows.tolist()).det().p))

    def sheet_of(self, rows: Array) -> Array:
        return Quotient(self.return_rows).numbers(np.atleast_2d(rows)).reshape(rows.shape[:-1])

    @cached_property
    def dual(self) -> Module:
        """The numbers k_i for which the trace of k_i·x is coordinate i of a return vector x."""
        field, basis = self.module.field, self.geometry.returns.basis
        form = fmpq_mat([[trace(x * y) for x in basis] for y in basis])
        columns = field.columns(b.poly for b in basis) * form.inv()
        numbers = [Number(field, fmpq_poly(row)) for row in columns.transpose().tolist()]
        return Module(self.module.factor, numbers)

    @cached_property
    def covolume(self) -> Number:
        """√|discriminant|, halved for each complex place."""
        field = self.module.field
        index = abs(field.columns(b.poly for b in self.geometry.returns.basis).det())
        halves = 2 ** (self.real_axes - len(field.places))
        root = exact(abs(int(field.polynomial.discriminant()))) ** Fraction(1, 2)
        return self.geometry.number(root * Fraction(int(index.p), int(index.q) * halves))


class PlaneStarMap(StarMap):
    """The tile module may have a higher rank than the return module, as control points are free."""

    geometry: PlaneGeometry
    module: PlaneModule

    @cached_property
    def axes(self) -> list[Axis]:
        return contracted_axes(self.module, self.geometry.returns)

    @property
    def axis_names(self) -> list[str]:
        complex_places = {axis.place for axis in self.axes if axis.part}
        names = [
            f"{('Re ', 'Im ')[axis.part] * (axis.place in complex_places)}{axis.symbol}*"
            for axis in self.axes
        ]
        return [
            f"{name} (axis {k + 1})" if names.count(name) > 1 else name
            for k, name in enumerate(names)
        ]

    @cached_property
    def _classes(self) -> Array:
        """One distance on each sheet, with 0 first."""
        cosets = self.geometry.cosets
        differences = (cosets[None] - cosets[:, None]).reshape(-1, self.module.rank)
        remainders = Quotient(self.return_rows).remainders(differences)
        return remainders[np.sort(np.unique(distinct_rows(remainders)[1], return_index=True)[1])]

    @cached_property
    def addresses(self) -> Addresses:
        return Addresses(self.geometry, self.geometry.returns, self._classes)

    @cached_property
    def contraction(self) -> Array:
        before = self.conjugates(self.return_rows)
        after = self.conjugates(self.return_rows @ self.module.inflate)
        matrix = np.linalg.lstsq(before, after)[0]
        return read_only(np.where(abs(matrix) < 1e-13, 0, matrix))  # axes that do not mix

    def magnification(self, level: int, width: Number) -> Array:
        rate = self.rates.min()
        turn = np.linalg.matrix_power(self.contraction * math.exp(rate), level)
        return turn * math.exp(-level * rate - logarithm(width))

    @cached_property
    def is_similarity(self) -> bool:
        return has_one_modulus(self.geometry.returns, self.geometry.growth)

    @property
    def sheets(self) -> int:
        return len(self._classes)

    def sheet_of(self, rows: Array) -> Array:
        remainders = Quotient(self.return_rows).remainders(np.atleast_2d(rows)).astype(np.int64)
        once, number = distinct_rows(np.vstack([self._classes, remainders]))
        sheets = np.full(len(once), -1)
        sheets[number[: self.sheets]] = np.arange(self.sheets)
        return sheets[number[self.sheets :]].reshape(rows.shape[:-1])

    @cached_property
    def dual(self) -> PlaneModule:
        return PlaneModule(self.module.factor.transposed, dual_basis(self.geometry.returns))

    @cached_property
    def covolume(self) -> Number:
        return self.geometry.number(exact_covolume(self.geometry.returns, self.axes))

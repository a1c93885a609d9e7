"""Free Z-modules of positions, such as Z[√2]. Hot loops take their elements as integer rows."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Generic, Self, TypeVar

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_mat

from .._support.base import Array, Frozen, RauzyError, read_only
from .field import Field
from .number import Number, as_element_of, scaled
from .roots import rising_precision
from .vector import Linear, Vector

Point = TypeVar("Point", Number, Vector)  # of the line, or of the plane

# A float dot product of d terms errs by less than d·2⁻⁵² of Σ|terms|; this is ample for d ≤ 1000.
MARGIN = 1e-12


class FreeModule(Frozen, ABC, Generic[Point]):
    """A free Z-module of points of physical space, which the expansion Q maps into itself.

    All coordinates lie in one real `field`. So a point is a list of rationals, the coefficients of
    its coordinates, and all that is exact here is linear algebra on those lists.
    """

    dimension: int  # of physical space
    factor: Number | Linear  # Q

    def __init__(self, field: Field, basis: Sequence[Point]) -> None:
        self.field, self.rank = field, len(basis)
        self.basis: tuple[Point, ...] = tuple(basis)
        self.zero: Point = self.from_parts([Number(field, fmpq_poly())] * self.dimension)
        self._flat = flattened(field, map(self.parts, basis))
        self._inverse = right_inverse(self._flat)
        self.physical = read_only(np.array([self.approximate(b) for b in basis]))

    def __reduce__(self) -> tuple[type, tuple[Number | Linear, tuple[Point, ...]]]:
        return type(self), (self.factor, self.basis)

    # Exact points

    @abstractmethod
    def inflated(self, x: Point, steps: int = 1) -> Point:
        """Q^steps·x."""

    @abstractmethod
    def approximate(self, x: Point) -> complex:
        """A float, which is complex in the plane."""

    @abstractmethod
    def parts(self, x: Point) -> tuple[Number, ...]:
        """One number for each axis of physical space."""

    @abstractmethod
    def from_parts(self, parts: Sequence[Number]) -> Point: ...

    def in_field(self, x: Point) -> Point | None:
        """The same point with its coordinates in `field`, if they lie there."""
        parts = [y for part in self.parts(x) if (y := as_element_of(part, self.field)) is not None]
        return self.from_parts(parts) if len(parts) == self.dimension else None

    def square(self, x: Point) -> Number:
        first, *others = (part * part for part in self.parts(x))
        return sum(others, first)

    # Rows

    @cached_property
    def inflate(self) -> Array:
        """x @ inflate is Qx."""
        return self.rows(map(self.inflated, self.basis))

    def rational_coordinates(self, x: Point) -> list[fmpq] | None:
        """For a point with coordinates in `field`; None outside the rational span."""
        flat = flattened(self.field, [self.parts(x)])
        found = flat * self._inverse
        return found.entries() if found * self._flat == flat else None

    def coordinates(self, x: Point) -> list[int] | None:
        """The coordinates of x, or None if x is not in the module."""
        inside = self.in_field(x)
        entries = None if inside is None else self.rational_coordinates(inside)
        if entries is None or any(c.q != 1 for c in entries):
            return None
        return [int(c.p) for c in entries]

    def rows(self, elements: Iterable[Point]) -> Array:
        rows = np.array([self.coordinates(x) for x in elements], dtype=object)
        if np.abs(rows).max() > 2**40:
            raise RauzyError("The tiles need coordinates of more than 12 digits.")
        return read_only(rows.astype(np.int64))

    def number(self, coordinates: Iterable[int] | Array) -> Point:
        row = fmpq_mat([[int(c) for c in coordinates]]) * self._flat
        return self.from_parts(unflattened(self.field, row.entries()))

    def floats(self, rows: Array) -> Array:
        return rows.astype(float, copy=False) @ self.physical

    def real_floats(self, rows: Array) -> Array:
        """As users get them: a number for each point of the line, and a row (x, y) in the plane."""
        points = self.floats(rows)
        return points if self.dimension == 1 else points.view(float).reshape(-1, 2)

    @abstractmethod
    def sign(self, rows: Array) -> Array:
        """0 for 0, and opposite signs for x and −x."""

    @abstractmethod
    def listing(self, rows: Array, origin: Point) -> Array:
        """The order in which a table shows the distinct points origin + rows."""

    @abstractmethod
    def spanned_by(self, generators: Sequence[Point]) -> Self: ...

    def submodule(self, rows: Array) -> Self:
        """The span of these rows, which Q must map into itself."""
        triangular = fmpz_mat(rows.tolist()).hnf().tolist()[: self.rank]
        if triangular == np.eye(self.rank, dtype=int).tolist():
            return self
        return self.spanned_by([self.number(row) for row in rows] + [self.zero])

    # Conjugates: the values of the coordinates at the field's other *places*, its embeddings in C

    def at_places(self, x: Point) -> Array:
        """As complex floats: for one place after the other, each coordinate."""
        field, parts = self.field, self.parts(x)
        return np.array([field.at(part.poly, k) for k in field.places for part in parts], complex)

    @cached_property
    def embedding(self) -> Array:
        """x @ embedding holds the conjugates of x."""
        return read_only(np.array([self.at_places(b) for b in self.basis]))

    @property
    @abstractmethod
    def stretches(self) -> Array:
        """For each conjugate, the least factor by which Q stretches it and those it mixes with."""


class Module(FreeModule[Number]):
    """One of full rank in Q(λ), on the line."""

    dimension = 1
    factor: Number

    def __init__(self, factor: Number, generators: Sequence[Number]) -> None:
        super().__init__(factor.field, _basis(generators))
        self.factor, self._scaled = factor, dict[int, Array]()

    def spanned_by(self, generators: Sequence[Number]) -> Module:
        return Module(self.factor, generators)

    def inflated(self, x: Number, steps: int = 1) -> Number:
        return x * (self.factor if steps == 1 else self.factor**steps)

    def approximate(self, x: Number) -> float:
        return float(x)

    def parts(self, x: Number) -> tuple[Number]:
        return (x,)

    def from_parts(self, parts: Sequence[Number]) -> Number:
        return parts[0]

    def listing(self, rows: Array, origin: Number) -> Array:
        return self.order(self.floats(rows), rows, (abs(rows) @ abs(self.physical)).max(initial=0))

    @cached_property
    def conjugates(self) -> Array:
        """The conjugates of λ."""
        return read_only(self.at_places(self.factor))

    @cached_property
    def stretches(self) -> Array:
        return abs(self.conjugates)

    @cached_property
    def axes(self) -> list[tuple[int, int]]:
        """Each is the number of a conjugate, and 0 for its real or 1 for its imaginary part."""
        places = enumerate(self.field.places)
        return [(number, part) for number, k in places for part in self.field.parts_at(k)]

    def on_axes(self, at_places: Array) -> Array:
        """From complex conjugates, along the last index, to real ones on the `axes`."""
        numbers, parts = np.array(self.axes, int).reshape(-1, 2).T
        return np.where(parts, at_places[..., numbers].imag, at_places[..., numbers].real)

    @cached_property
    def minkowski(self) -> Array:
        """The Minkowski embedding: each basis vector, followed by its conjugates."""
        return read_only(np.column_stack([self.physical, self.on_axes(self.embedding)]))

    def sign(self, rows: Array) -> Array:
        """The exact sign of each element: by floats outside their margin, by integers inside it."""
        floats = rows.astype(float)
        value = floats @ self.physical
        signs = np.sign(value).astype(int)
        unsure = np.flatnonzero(abs(value) < MARGIN * (abs(floats) @ abs(self.physical)))
        precisions = rising_precision(128)
        while len(unsure):  # none of these is 0, as the basis is independent
            integers = rows[unsure].astype(np.int64).astype(object)
            near = integers @ self.scaled_basis(next(precisions))
            signs[unsure] = np.sign(near)
            unsure = unsure[abs(near) <= abs(integers).sum(axis=1)]
        return signs

    def scaled_basis(self, bits: int) -> Array:
        """Integers within 1 of 2^bits times the basis."""
        if bits not in self._scaled:
            self._scaled[bits] = np.array([scaled(b, bits) for b in self.basis], object)
        return self._scaled[bits]

    def order(self, values: Array, rows: Array, size: float) -> Array:
        """The exact order of distinct elements, from floats that err by less than MARGIN·size."""
        order = np.argsort(values, kind="stable")  # lattice points come in runs, which this uses
        close = np.flatnonzero(np.diff(values[order]) < 2 * MARGIN * size)
        for run in np.split(close, np.flatnonzero(np.diff(close) > 1) + 1) if len(close) else ():
            part = slice(run[0], run[-1] + 2)
            order[part] = sorted(order[part], key=lambda k: self.number(rows[k]))
        return order


def flattened(field: Field, points: Iterable[Sequence[Number]]) -> fmpq_mat:
    """A row for each point: the coefficients of one coordinate after the other."""
    return fmpq_mat([[c for x in point for c in field.coefficients(x.poly)] for point in points])


def unflattened(field: Field, row: list[fmpq]) -> list[Number]:
    starts = range(0, len(row), field.degree)
    return [Number(field, fmpq_poly(row[k : k + field.degree])) for k in starts]


def right_inverse(rows: fmpq_mat) -> fmpq_mat:
    is_square = rows.nrows() == rows.ncols()
    return rows.inv() if is_square else rows.transpose() * (rows * rows.transpose()).inv()


def _basis(generators: Sequence[Number]) -> tuple[Number, ...]:
    """The generators if they are independent; otherwise a basis that keeps them short."""
    field = generators[0].field
    if len(generators) == field.degree:
        return tuple(generators)
    rows = field.columns(x.poly for x in generators).transpose()
    reduced = short_basis(rows, rows)
    return tuple(sorted(abs(Number(field, fmpq_poly(row))) for row in reduced.tolist()))


def short_basis(generators: fmpq_mat, typical: fmpq_mat) -> fmpq_mat:
    """A basis of a lattice of full rank, in which its `typical` rows have small coordinates."""
    integers, denominator = generators.numer_denom()
    basis = fmpq_mat(integers.hnf().tolist()[: generators.ncols()]) / denominator
    coordinates = (typical * basis.inv()).numer_denom()[0]
    change = coordinates.transpose().lll(transform=True)[1]
    return change.inv().transpose() * basis

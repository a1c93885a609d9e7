"""Free Z-modules in Q(λ), such as Z[√2]. Hot loops take their elements as integer rows."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_poly

from .._support.base import Array, Frozen, RauzyError, read_only
from .number import Number, as_element_of, scaled
from .roots import rising_precision

# A float dot product of d terms errs by less than d·2⁻⁵² of Σ|terms|; this is ample for d ≤ 1000.
MARGIN = 1e-12


class Module(Frozen):
    """A free Z-module of full rank in Q(λ) that λ maps into itself."""

    def __init__(self, factor: Number, generators: Sequence[Number]) -> None:
        self.factor = factor
        self.field = factor.field
        self.rank = self.field.degree
        self.basis = _basis(generators)
        self._inverse = self.field.columns(b.poly for b in self.basis).inv()
        self.inflate = self.rows(factor * b for b in self.basis)  # x @ inflate is λx
        self.physical = read_only(np.array([float(b) for b in self.basis]))
        self._scaled: dict[int, Array] = {}

    def __reduce__(self) -> tuple[type, tuple[Number, tuple[Number, ...]]]:
        return Module, (self.factor, self.basis)

    def rational_coordinates(self, x: Number) -> list[fmpq]:
        return (self._inverse * self.field.columns([x.poly])).entries()

    def coordinates(self, x: Number) -> list[int] | None:
        """The coordinates of x, or None if x is not in the module."""
        inside = as_element_of(x, self.field)
        if inside is None:
            return None
        entries = self.rational_coordinates(inside)
        return [int(c.p) for c in entries] if all(c.q == 1 for c in entries) else None

    def rows(self, elements: Iterable[Number]) -> Array:
        rows = np.array([self.coordinates(x) for x in elements], dtype=object)
        if np.abs(rows).max() > 2**40:
            raise RauzyError("The tile lengths need coordinates of more than 12 digits.")
        return read_only(rows.astype(np.int64))

    def number(self, coordinates: Iterable[int] | Array) -> Number:
        terms = (int(c) * b.poly for c, b in zip(coordinates, self.basis, strict=True) if c)
        return Number(self.field, sum(terms, fmpq_poly()))

    def floats(self, rows: Array) -> Array:
        return rows.astype(float, copy=False) @ self.physical

    @cached_property
    def conjugates(self) -> Array:
        """The conjugates of λ: its values at the field's other *places*, its embeddings in C."""
        return read_only(self.at_places(self.factor))

    @cached_property
    def embedding(self) -> Array:
        """The basis at the other places: x @ embedding holds the conjugates of x."""
        return read_only(np.array([self.at_places(b) for b in self.basis]))

    @cached_property
    def axes(self) -> list[tuple[int, int]]:
        """The real axes of the other places: each is a place, and 1 for its imaginary part."""
        parts = [(0, 1) if root.imag else (0,) for root in self.conjugates]
        return [(place, part) for place, both in enumerate(parts) for part in both]

    def on_axes(self, at_places: Array) -> Array:
        """From complex values at the places, along the last index, to real ones on the `axes`."""
        places, parts = np.array(self.axes, int).reshape(-1, 2).T
        return np.where(parts, at_places[..., places].imag, at_places[..., places].real)

    def scaled_conjugates(self, x: Number, bits: int) -> list[int]:
        """Integers within 1 of 2^bits times x on each of the `axes`."""
        at_places = [self.field.scaled_at(x.poly, bits, place) for place in self.field.places]
        return [at_places[place][part] for place, part in self.axes]

    @cached_property
    def minkowski(self) -> Array:
        """The Minkowski embedding: each basis vector, followed by its conjugates."""
        return read_only(np.column_stack([self.physical, self.on_axes(self.embedding)]))

    def at_places(self, x: Number, places: Iterable[int] | None = None) -> Array:
        """The conjugates of x, as complex floats."""
        places = self.field.places if places is None else places
        return np.array([_conjugate(x, place) for place in places], dtype=complex)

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


def _conjugate(x: Number, place: int) -> complex:
    """To the full precision of a float, however small it is."""
    for bits in rising_precision(128):
        real, imaginary = x.field.scaled_at(x.poly, bits, place)
        length = max(abs(real), abs(imaginary)).bit_length()
        if length > 64 or bits > 1200 or not x:
            break
    if length - bits > 1023:
        return complex(np.inf)
    return complex(real / (1 << bits), imaginary / (1 << bits))


def _basis(generators: Sequence[Number]) -> tuple[Number, ...]:
    """The generators if they are independent; otherwise a basis that keeps them short."""
    field = generators[0].field
    if len(generators) == field.degree:
        return tuple(generators)
    rows = field.columns(x.poly for x in generators).transpose()
    integers, denominator = rows.numer_denom()
    basis = fmpq_mat(integers.hnf().tolist()[: field.degree]) / denominator
    coordinates = (rows * basis.inv()).numer_denom()[0]
    change = coordinates.transpose().lll(transform=True)[1]
    reduced = change.inv().transpose() * basis
    return tuple(sorted(abs(Number(field, fmpq_poly(row))) for row in reduced.tolist()))

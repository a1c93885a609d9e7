"""The λ-adic axis of internal space, which a factor of norm ±q ≠ ±1 needs.

The paper has units only. For the others, see Minervino and Thuswaldner, arXiv:1402.2002.

Choose q digits that represent the return module L modulo λL, with 0 as number 0. Taking residues
and dividing by λ writes x = d₀ + λd₁ + λ²d₂ + …, and the *address* of x is

    Σ number(d_k)·q^(−k−1),    a point of [0, 1).

For λ = 2 and L = Z, the number 6 = 0 + 1·2 + 1·4 has the address 0/2 + 1/4 + 1/8. Addresses take
the Haar measure of the λ-adic completion of L to length. They do not respect sums.

If L is not all of the tile module M, those digits still expand every element of A = L + λ^N·M,
for a large N. An element outside A is first moved into it, by the representative of its class.

To be quick, we read many digits at a time. The first k digits tell x modulo λ^k·A, and so do the
fractional parts of the coordinates of x/λ^k in A. These *fractions* do respect sums. They are held
as multiples of 2⁻⁶⁴, in integers that wrap around. A *stage* rounds some of them, which is exact as
they are multiples of q^−k, and looks up the digits in a table. Above, 6/2³ has the fraction 3/4,
for which the table has 0, 1, 1. Those digits are taken off x before the next stage.
"""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from flint import fmpq_mat, fmpz_mat

from .._algebra.lattice import Quotient
from .._algebra.module import FreeModule, Module
from .._algebra.vector import AnyPoint, PointOfRule
from .._support.base import Array
from .._tilings.line import LineGeometry
from .._tilings.record import Geometry

_LARGE = 2**32  # a coordinate up to which the errors of its fractions are far below their spacing
_TABLE = 2**12  # entries, so that the tables stay in the cache
_BITS = 48  # of an address, so that a float holds it with 5 bits to spare


class _Stage(NamedTuple):
    """Reads some `digits`, which tell a class in a finite group of this `order`."""

    digits: range  # none for a first stage that finds the class modulo A
    order: int
    columns: range  # the numbers of its fractions among those of all stages
    forms: list[fmpq_mat]  # row·form is such a fraction, modulo 1
    spacings: list[int]  # given the fractions before it, order·fraction varies in steps of this

    def classes(self, fractions: Array) -> Array:
        """A number below `order` for each class."""
        number = None
        for column, spacing in zip(self.columns, self.spacings, strict=True):
            # Round order·fraction. The division by 2⁶⁴ comes in halves, so that nothing overflows.
            step = fractions[column] + 2**63 // self.order
            step >>= 32
            step *= self.order
            step >>= 32
            if spacing > 1:
                step //= spacing
            number = step if number is None else number * (self.order // spacing) + step
        return np.asarray(number).view(np.int64)


class Addresses:
    """Rows are coordinates in M. For a unit there are no digits, and so no fractions.

    Every distance lies in the module A, which is `expandable`, plus one of the rows in `classes`.
    """

    def __init__(self, geometry: Geometry, expandable: FreeModule, classes: Array) -> None:
        self.module, self.returns, self.base = geometry.module, geometry.returns, geometry.norm
        self.expandable, self.classes = expandable, classes
        self.expandable_rows = self.module.rows(expandable.basis)
        digits = Quotient(self.returns.inflate).representatives
        self.digits = digits @ self.module.rows(self.returns.basis)
        self.depth = int(_BITS / math.log2(self.base)) if self.base > 1 else 0  # digits in a float
        self.resolution = float(self.base) ** -self.depth
        self._basis_fractions: dict[tuple[int, int], Array] = {}

    def __call__(self, rows: Array, origin: AnyPoint | None = None) -> Array:
        """The addresses of origin + rows, cut off after `depth` digits."""
        rows = self._shortened(rows)
        if abs(rows).max(initial=0) < _LARGE:
            fractions = self.fractions(rows)
        else:
            high, low = np.divmod(rows, _LARGE)
            fractions = self.fractions(low) + self.fractions(high, multiple=_LARGE)
        if origin is not None:
            fractions += self.fractions_of(origin)
        return self.read(fractions)

    def is_expandable(self, rows: Array) -> Array:
        return ~(Quotient(self.expandable_rows).remainders(rows) != 0).any(axis=1)

    def have_digit_0(self, rows: Array, origin: AnyPoint) -> Array:
        """Which of origin + rows lie in λA."""
        start = self._by_digit.remainders(np.array([self.module.coordinates(origin)], object))
        return abs(self._by_digit.remainders(rows + start.astype(np.int64))).sum(axis=1) == 0

    @cached_property
    def _by_digit(self) -> Quotient:
        return Quotient(self.expandable_rows @ self.module.inflate)

    def _shortened(self, rows: Array) -> Array:
        """Rows of 64 bits that are the same modulo λ^depth·A, and so have the same address."""
        if rows.dtype != object:
            return rows
        return (rows % (len(self.classes) * self.base**self.depth)).astype(np.int64)

    def start_of_cylinder(self, cylinder: int, depth: int) -> PointOfRule:
        """The sum of `depth` digits whose address is cylinder/q^depth."""
        row, inflate = np.zeros(self.module.rank, object), self.module.inflate.astype(object)
        for _ in range(depth):
            cylinder, digit = divmod(cylinder, self.base)
            row = row @ inflate + self.digits[digit].astype(object)
        return self.module.number(row)

    # Fractions

    def fractions(self, rows: Array, level: int = 0, multiple: int = 1) -> Array:
        """The fractions of multiple·λ^level times the rows: one array for each fraction."""
        if (level, multiple) not in self._basis_fractions:
            scaled_basis = fmpz_mat(self.module.inflate.tolist()) ** level * multiple
            self._basis_fractions[level, multiple] = self._exact_fractions(scaled_basis)
        of_basis = self._basis_fractions[level, multiple]
        columns = np.ascontiguousarray(rows.T, np.int64).view(np.uint64)
        fractions = of_basis[:, :1] * columns[0]
        for k in range(1, len(columns)):
            for fraction, factor in zip(fractions, of_basis[:, k], strict=True):
                fraction += factor * columns[k]
        return fractions

    def fractions_of(self, x: AnyPoint) -> Array:
        """The same for one element of any size."""
        return self._exact_fractions(fmpz_mat([self.module.coordinates(x)]))

    def read(self, fractions: Array, resolution: float = 0) -> Array:
        """The addresses, right to at least `resolution`. This overwrites the fractions."""
        numerator, denominator = np.zeros(fractions.shape[1:], np.int64), 1
        for stage, (size, numbers, taken_off) in zip(self._stages, self._tables, strict=True):
            found = stage.classes(fractions)
            numerator *= size
            numerator += numbers.take(found)
            denominator *= size
            if resolution * denominator > 1:
                break
            for column in range(stage.columns.stop, len(fractions)):
                fractions[column] -= taken_off[column].take(found)
        addresses = numerator / denominator
        if self.base.bit_count() > 1:  # unless q is a power of 2, the division has rounded
            addresses *= 1 + 2.0**-52  # so that no address falls into the cylinder before its own
        return addresses

    def _exact_fractions(self, rows: fmpz_mat) -> Array:
        entries = [(rows * form).entries() for stage in self._stages for form in stage.forms]
        scaled = [[int((c.p << 64) // c.q) % 2**64 for c in line] for line in entries]
        return np.array(scaled, np.uint64).reshape(len(entries), rows.nrows())

    @cached_property
    def _stages(self) -> list[_Stage]:
        if not self.depth:
            return []
        most = max(int(math.log(_TABLE + 1, self.base)), 1)  # digits in one table
        readings = [range(0)] if len(self.classes) > 1 else []
        readings += [range(k, min(k + most, self.depth)) for k in range(0, self.depth, most)]
        into_expandable = fmpq_mat(self.expandable_rows.tolist()).inv()
        deflate = fmpq_mat(self.expandable.inflate.tolist()).inv()
        stages, columns = [], range(0)
        for digits in readings:
            # The group is λ^−k·A/A for k digits, and M/A for none. Times its order, it is a
            # subgroup of (Z/order)^rank. An axis needs no fraction if those before it fix it.
            order = self.base ** len(digits) if digits else len(self.classes)
            generators = deflate ** len(digits) if digits else into_expandable
            spacings = _hermite_diagonal((generators * order).numer_denom()[0], order)
            axes = [axis for axis, spacing in enumerate(spacings) if spacing < order]
            columns = range(columns.stop, columns.stop + len(axes))
            coordinates = (into_expandable * deflate**digits.stop).transpose().tolist()
            forms = [fmpq_mat([coordinates[axis]]).transpose() for axis in axes]
            stages.append(_Stage(digits, order, columns, forms, [spacings[axis] for axis in axes]))
        return stages

    @cached_property
    def _tables(self) -> list[tuple[int, Array, Array]]:
        """For each stage, q^k; and for each class, the number and the fractions of its k digits."""
        tables = []
        for stage in self._stages:
            if stage.digits:
                fractions = _all_sums(self.fractions(self.digits, level) for level in stage.digits)
            else:
                fractions = self.fractions(self.classes)
            by_class = np.argsort(stage.classes(fractions))
            numbers = by_class if stage.digits else np.zeros_like(by_class)
            tables.append((self.base ** len(stage.digits), numbers, fractions.take(by_class, 1)))
        return tables


def addresses_on_the_line(geometry: LineGeometry) -> Addresses:
    expandable = _expandable(geometry)
    classes = Quotient(geometry.module.rows(expandable.basis)).representatives
    return Addresses(geometry, expandable, classes)


def _expandable(geometry: LineGeometry) -> Module:
    """A = L + λ^N·M for a large N. It is all of M for a unit."""
    found, returns = geometry.module, geometry.returns.basis
    while True:
        smaller = Module(geometry.factor, [*returns, *(geometry.factor * b for b in found.basis)])
        if all(smaller.coordinates(b) is not None for b in found.basis):
            return found
        found = smaller


def _hermite_diagonal(generators: fmpz_mat, order: int) -> list[int]:
    rank = generators.ncols()
    multiples = (order * np.eye(rank, dtype=int)).tolist()
    hermite = fmpz_mat(generators.tolist() + multiples).hnf()
    return [int(hermite[k, k]) for k in range(rank)]


def _all_sums(choices: Iterable[Array]) -> Array:
    """The fractions of every string of digits, in the order of their numbers."""
    sums, *others = choices
    for fractions in others:
        sums = (sums[:, :, None] + fractions[:, None, :]).reshape(len(sums), -1)
    return sums

"""The spectral radius of a large non-negative matrix, which need not wait for its polynomial.

For every positive vector v, the radius of an irreducible A lies between the least and the largest
ratio (Av)_i/v_i (Collatz and Wielandt). Iterating A on v closes the gap.
"""

from __future__ import annotations

import math
from functools import cache, cached_property
from itertools import count
from typing import TYPE_CHECKING

import numpy as np
from flint import fmpq, fmpq_poly, fmpz_mat, fmpz_poly

from .._support.base import Array
from .._support.limits import check
from .._support.progress import progress
from .enclosure import Enclosure
from .field import Field
from .number import Number, largest_root
from .recurrence import exact_product, merged, recurrence
from .roots import isolated_roots

if TYPE_CHECKING:
    from scipy.sparse import csr_array

SMALL = 60  # vertices, up to which the polynomial is as quick as the iteration


class Blocks:
    """A matrix with irreducible blocks of these sizes on its diagonal, and nothing beside them."""

    def __init__(self, matrix: csr_array, sizes: Array) -> None:
        self.matrix, self.sizes = matrix, sizes
        self.starts = np.cumsum(sizes) - sizes
        self.scaled_radius = cache(self._scaled_radius)

    def __reduce__(self) -> tuple[type, tuple[csr_array, Array]]:
        return Blocks, (self.matrix, self.sizes)

    def only(self, chosen: Array) -> Blocks:
        """The blocks for which `chosen` is true."""
        vertices = np.flatnonzero(np.repeat(chosen, self.sizes))
        return Blocks(self.matrix[vertices][:, vertices], self.sizes[chosen])

    def extremes(self, ratios: Array) -> tuple[Array, Array]:
        return np.minimum.reduceat(ratios, self.starts), np.maximum.reduceat(ratios, self.starts)

    @cached_property
    def vector(self) -> Array:
        """Close to the positive eigenvector of each block that may have the largest radius."""
        matrix, v = self.matrix.astype(float), np.ones(self.sizes.sum())
        rounding = 8 * self._rounding
        with progress("Finding γ") as report:
            for done in range(0, 1_000_000, 10):
                low, high = self.extremes(matrix @ v / v)
                if high.max() - low.max() <= rounding * high.max():
                    break
                shift = np.repeat(low / 4, self.sizes)  # or a periodic block would never settle
                for _ in range(10):
                    v = matrix @ v + shift * v
                v = np.maximum(v / np.repeat(self.extremes(v)[1], self.sizes), 1e-280)
                report(done)
        return v

    @property
    def _rounding(self) -> float:
        """The relative error of a ratio: one rounding for each of its positive terms."""
        return (int(np.diff(self.matrix.indptr).max()) + 3) * 2.0**-53

    @cached_property
    def bounds(self) -> tuple[Array, Array]:
        """For each block, a number below its radius and one above."""
        low, high = self.extremes(self.matrix @ self.vector / self.vector)
        return low * (1 - self._rounding), high * (1 + self._rounding)

    @property
    def enclosure(self) -> Enclosure:
        low, high = (float(bound.max()) for bound in self.bounds)
        whole = float(round(high))
        value = whole if low <= whole <= high else (low + high) / 2
        return Enclosure(value, max(high - value, value - low))

    @cached_property
    def leading(self) -> Blocks:
        """The blocks that may have the largest radius."""
        low, high = self.bounds
        return self if (high >= low.max()).all() else self.only(high >= low.max())

    @cached_property
    def radius(self) -> Number:
        """The spectral radius, exactly. That of a large matrix is a `PerronField`'s generator."""
        if self.sizes.sum() <= SMALL:
            return largest_root(fmpz_mat(self.matrix.toarray().tolist()).charpoly())
        if self.leading is not self:
            return self.leading.radius
        field = PerronField(self)
        if self.enclosure.value.is_integer() and field.degree == 1:
            return largest_root(field.polynomial)
        return Number(field, field.generator)

    @cached_property
    def quotient(self) -> csr_array:
        """A matrix with the same radius and, often, far fewer rows."""
        return merged(self.matrix)

    def _scaled_radius(self, bits: int) -> int:
        """An integer within 1 of 2^bits times the radius, by the same iteration in integers."""
        room = bits + 40 - math.floor(math.log2(self.vector.min()))
        ratios = (x.as_integer_ratio() for x in self.vector.tolist())
        v = np.array([(top << room) // bottom for top, bottom in ratios], object)
        shift = math.ceil(self.enclosure.value / 4)
        with progress("Finding digits of γ") as report:
            for done in count(0, 10):
                low, high = self.extremes((exact_product(self.matrix, v) << (bits + 2)) // v)
                if high.max() - low.max() <= 1:
                    break
                for _ in range(10):
                    v = exact_product(self.matrix, v) + shift * v
                spare = [max(x.bit_length() - bits - 40, 0) for x in self.extremes(v)[0]]
                v >>= np.repeat(np.array(spare, object), self.sizes)
                report(done)
        return int(low.max() + 3) >> 2


class PerronField(Field):
    """Q(γ) for the irrational radius γ of some blocks. It finds the polynomial when asked."""

    is_factor = False
    generator = fmpq_poly([0, 1])

    def __init__(self, blocks: Blocks) -> None:
        self.blocks = blocks

    def __eq__(self, other: object) -> bool:
        return self is other

    def __hash__(self) -> int:
        return id(self)

    def __reduce__(self) -> tuple[type, tuple[Blocks]]:  # type: ignore[override]
        return PerronField, (self.blocks,)

    def scaled(self, element: fmpq_poly, bits: int) -> int:
        if element == self.generator:
            return self.blocks.scaled_radius(bits)
        # Within 1 of γ, the slope of the element is below 2^steepness.
        terms, size = element.length(), int(self.blocks.enclosure.value) + 3
        steepness = element.numer().height_bits() + terms * (size.bit_length() + 2)
        value = element(self._just_above(bits + steepness + 1)) * (1 << bits)
        return int((value + fmpq(1, 2)).floor())

    def _just_above(self, bits: int) -> fmpq:
        """A number within 2^−bits of γ. Isolating all roots would be slow, and deaf to Ctrl-C.

        No root lies to the right of γ. So Newton's method stays above γ, and the way that is left
        is at most its step times the degree.
        """
        x, unit = fmpq(self.blocks.scaled_radius(32) + 1, 1 << 32), 1 << (bits + 32)
        with progress("Finding digits of γ") as report:
            for done in count():
                step = self.modulus(x) / self.modulus.derivative()(x)
                if self.degree * step * (1 << bits) < 1:
                    break
                x = fmpq(((x - step) * unit).ceil(), unit)
                report(done)
        return x

    @cached_property
    def polynomial(self) -> fmpz_poly:
        what = "The size of a component of the discrepancy graph"
        check("component", self.blocks.quotient.shape[0], what, "Use float(γ)")
        factors = [factor for factor, _ in recurrence(self.blocks.quotient).factor()[1]]
        # All other roots lie to the left of γ, and so to the left of a number just below it.
        for bits in (32 << k for k in count()):
            below = self.blocks.scaled_radius(bits) - 2
            unsure = [f for f in factors if not _is_left_of(f, below, bits)]
            if len(unsure) == 1:
                break
        return unsure[0]

    @cached_property
    def modulus(self) -> fmpq_poly:
        return fmpq_poly(self.polynomial)

    @cached_property
    def degree(self) -> int:  # type: ignore[override]
        return self.polynomial.degree()

    @cached_property
    def key(self) -> tuple[tuple[int, ...], int]:  # type: ignore[override]
        coefficients = tuple(int(c) for c in self.polynomial.coeffs())
        return coefficients, sum(root.imag.is_zero() for root in isolated_roots(coefficients)) - 1

    @cached_property
    def index(self) -> int:  # type: ignore[override]
        return self.key[1]


def _is_left_of(polynomial: fmpz_poly, scaled: int, bits: int) -> bool:
    """True if all roots lie to the left of scaled/2^bits, and false if a real one does not."""
    moved = fmpq_poly(polynomial)(fmpq_poly([scaled, 1 << bits], 1 << bits))
    return all(c > 0 for c in moved.numer().coeffs())

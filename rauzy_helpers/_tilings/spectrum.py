"""The Perron–Frobenius theory of a substitution matrix, as in Section 2 of the paper.

M_ij is the number of letters i in the image of j. If M is primitive, its largest eigenvalue λ is
simple. The left eigenvector holds the tile lengths, and the right one the letters' frequencies.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property, lru_cache

import numpy as np
from flint import fmpq_poly, fmpz_mat, fmpz_poly

from .._algebra.module import Module
from .._algebra.number import Number, largest_root
from .._algebra.roots import is_inside_the_circle
from .._support.base import Array

Rows = tuple[tuple[int, ...], ...]


def spectrum_of(images: Mapping[str, Sequence[str]]) -> "Spectrum":
    counts = [Counter(word) for word in images.values()]
    return _cached(tuple(tuple(count[letter] for count in counts) for letter in images))


@lru_cache(maxsize=64)
def _cached(matrix: Rows) -> "Spectrum":
    return Spectrum(matrix)


class Spectrum:
    """If the eigenvalue `is_factor`, as on the line, the numbers of its field print in λ."""

    def __init__(self, matrix: Rows, is_factor: bool = True) -> None:
        self.matrix, self.is_factor = matrix, is_factor

    @cached_property
    def characteristic(self) -> fmpz_poly:
        return fmpz_mat([list(row) for row in self.matrix]).charpoly()

    @cached_property
    def factor(self) -> Number:
        return largest_root(self.characteristic, self.is_factor)

    @property
    def norm(self) -> int:
        """The modulus of the product of λ and its conjugates."""
        return abs(int(self.factor.field.polynomial[0]))

    @cached_property
    def is_pisot(self) -> bool:
        field = self.factor.field
        coefficients = field.key[0]
        # The roots of a reciprocal polynomial come as z and 1/z, and may lie on the unit circle.
        if self.factor <= 1 or (field.degree > 2 and coefficients == coefficients[::-1]):
            return False
        return all(is_inside_the_circle(coefficients, place) for place in field.places)

    def why_not_primitive(self, letters: Sequence[str]) -> str:
        """The cause in words, or "" if the matrix is primitive."""
        matrix = np.array(self.matrix)
        if (matrix.sum(axis=0) == 1).all():
            return "nothing grows, as every image is a single letter"
        step = matrix > 0
        reach = step | np.eye(len(step), dtype=bool)
        for _ in range(2 * len(step).bit_length()):  # past Wielandt's exponent (n − 1)² + 1
            step, reach = step @ step, reach @ reach
        if not reach.all():
            i, j = np.argwhere(~reach)[0]
            return f"{letters[i]} never occurs in an iterate of {letters[j]}"
        return "" if step.all() else "the letters take turns, and no iterate of one holds them all"

    @cached_property
    def lengths(self) -> tuple[Number, ...]:
        """The left eigenvector, with least entry 1."""
        vector = self._eigenvector(tuple(zip(*self.matrix, strict=True)))
        scale = 1 / min(vector)
        return tuple(x * scale for x in vector)

    @cached_property
    def frequencies(self) -> tuple[Number, ...]:
        """The right eigenvector, with sum 1."""
        vector = self._eigenvector(self.matrix)
        scale = 1 / sum(vector[1:], vector[0])
        return tuple(x * scale for x in vector)

    @cached_property
    def module(self) -> Module:
        """The integer span of the lengths, which all rules with this matrix share."""
        return Module(self.factor, self.lengths)

    @cached_property
    def length_rows(self) -> Array:
        return self.module.rows(self.lengths)

    def _eigenvector(self, rows: Rows) -> list[Number]:
        """q(M)·e₁ for q = χ(x)/(x − λ), by Horner's scheme, since (M − λ)·q(M) = χ(M) = 0."""
        field, zero = self.factor.field, fmpq_poly()
        quotient, vector = zero, [zero] * len(rows)
        for coefficient in reversed(self.characteristic.coeffs()[1:]):
            quotient = (quotient * field.generator + coefficient) % field.modulus
            vector = [sum((m * x for m, x in zip(r, vector, strict=True) if m), zero) for r in rows]
            vector[0] += quotient
        return [Number(field, x) for x in vector]

"""Exact points of the plane, and the linear maps between them."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from flint import fmpq_poly, fmpz_poly

from .._support.base import Array, RauzyError
from .field import real_roots
from .number import Number, exact

_MAX_DEGREE = 16  # of a cosine


class Vector(NamedTuple):
    """A point of the plane: a pair of exact numbers that adds, subtracts and scales as a vector.

    Examples
    --------
    >>> z = rh.Inflation("chair").distance("exp(2πi/8)")
    >>> z, z + z, complex(-z)
    ((√2/2, √2/2), (√2, √2), (-0.707...-0.707...j))
    """

    x: Number
    y: Number

    def __add__(self, other: Vector) -> Vector:  # type: ignore[override]
        return Vector(self.x + other[0], self.y + other[1])

    def __radd__(self, other: Vector) -> Vector:
        return self + other

    def __sub__(self, other: Vector) -> Vector:
        return Vector(self.x - other[0], self.y - other[1])

    def __neg__(self) -> Vector:
        return Vector(-self.x, -self.y)

    def __mul__(self, scale: Number | Fraction | int) -> Vector:  # type: ignore[override]
        return Vector(self.x * scale, self.y * scale)

    def __rmul__(self, scale: Number | Fraction | int) -> Vector:  # type: ignore[override]
        return self * scale

    def __abs__(self) -> Number:
        return (self.x * self.x + self.y * self.y) ** Fraction(1, 2)

    def __bool__(self) -> bool:
        return bool(self.x or self.y)

    def __complex__(self) -> complex:
        return complex(float(self.x), float(self.y))

    def __repr__(self) -> str:
        return f"({self.x}, {self.y})"

    def latex(self) -> str:
        r"""The point in LaTeX.

        Returns
        -------
        str

        Examples
        --------
        >>> print(rh.Inflation("chair").distance("1 + i/2").latex())
        \left(1,\, \frac{1}{2}\right)
        """
        return rf"\left({self.x.latex()},\, {self.y.latex()}\right)"

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


AnyPoint = Number | Vector

# Which of the two a result holds depends on the rule, which is often text. So a type checker lets
# the caller treat it as either.
if TYPE_CHECKING:

    class PointOfRule(Number, Vector): ...  # type: ignore[misc]

else:
    PointOfRule = AnyPoint


def cross(v: Vector, w: Vector) -> Number:
    return v.x * w.y - v.y * w.x


@dataclass(frozen=True)
class Linear:
    """The matrix with the rows (a, b) and (c, d). It acts on the column (x, y)."""

    a: Number
    b: Number
    c: Number
    d: Number

    @staticmethod
    def times(z: Vector) -> Linear:
        """Multiplication by the complex number z."""
        return Linear(z.x, -z.y, z.y, z.x)

    @property
    def entries(self) -> tuple[Number, Number, Number, Number]:
        return self.a, self.b, self.c, self.d

    @property
    def determinant(self) -> Number:
        return self.a * self.d - self.b * self.c

    @property
    def transposed(self) -> Linear:
        return Linear(self.a, self.c, self.b, self.d)

    @property
    def scalar(self) -> Number | None:
        """The real number by which it multiplies, if that is all that it does."""
        return self.a if self.a == self.d and not self.b and not self.c else None

    def floats(self) -> Array:
        return np.array([float(x) for x in self.entries]).reshape(2, 2)

    def __call__(self, v: Vector) -> Vector:
        return Vector(self.a * v.x + self.b * v.y, self.c * v.x + self.d * v.y)

    def __matmul__(self, other: Linear) -> Linear:
        (a, c), (b, d) = self(Vector(other.a, other.c)), self(Vector(other.b, other.d))
        return Linear(a, b, c, d)

    def __pow__(self, exponent: int) -> Linear:
        if exponent < 0:
            scale = 1 / self.determinant
            inverse = Linear(self.d * scale, -self.b * scale, -self.c * scale, self.a * scale)
            return inverse**-exponent
        if exponent <= 1:
            return self if exponent else Linear.times(Vector(exact(1), exact(0)))
        half = self ** (exponent // 2)
        return half @ half @ self if exponent % 2 else half @ half


def mapped(matrix: Array, points: Array) -> Array:
    """The images of complex floats under a real 2×2 matrix."""
    across, up = np.array([1, 1j]) @ matrix
    return points.real * across + points.imag * up


@lru_cache(maxsize=1024)
def cosine(turn: Fraction) -> Number:
    """cos(2π·turn), which is a Chebyshev polynomial in cos(2π/n) for the denominator n."""
    n = turn.denominator
    if n > 1000 or (polynomial := fmpz_poly.cos_minpoly(n)).degree() > _MAX_DEGREE:
        raise RauzyError(f"The cosine of {turn} of a full turn has too high a degree.")
    field = real_roots(polynomial)[-1]  # of 2·cos(2π/n)
    chebyshev = fmpq_poly(fmpz_poly.chebyshev_t(turn.numerator % n))
    return Number(field, field.substitute(chebyshev, field.generator / 2))


def on_circle(turn: Fraction) -> Vector:
    """exp(2πi·turn)."""
    return Vector(cosine(turn), cosine(turn - Fraction(1, 4)))

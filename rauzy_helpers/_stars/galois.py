"""The exact algebra behind the cut-and-project scheme of a planar Pisot rule.

Let K be the field of the coordinates. The real span of the lattice splits into the plane, where Q
expands, and internal space, where it contracts. We need coordinates on the second. An embedding σ
of K gives two linear forms on the return module L, which take the point (x, y) to σx and to σy.
We take those forms that Q contracts. For the square Fibonacci tiling, L is Z[τ]²,
σ takes √5 to −√5, and the star of (x, y) is (σx, σy).

If σQ both expands and contracts, as for Rauzy's tiling, σx and σy mix the two summands. We then
take the eigenvectors of Q on the tile module. They are forms with values in the fields of the
eigenvalues.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import compress, count
from typing import NamedTuple, cast

import numpy as np
from flint import fmpq_poly, fmpz_mat

from .._algebra.field import Field, identify_root, kronecker
from .._algebra.module import MARGIN, FreeModule
from .._algebra.number import Number, exact, in_one_field
from .._algebra.plane_module import PlaneModule
from .._algebra.roots import isolated_roots
from .._algebra.vector import AnyPoint, Linear, Vector
from .._support.base import Array, RauzyError


class Axis(NamedTuple):
    """The real or the imaginary `part` of a linear form, at one embedding of its field in C."""

    symbol: str
    form: Callable[[AnyPoint], fmpq_poly]
    field: Field
    place: int
    part: int

    def scaled(self, x: AnyPoint, bits: int) -> int:
        return self.field.scaled_at(self.form(x), bits, self.place)[self.part]

    def at(self, x: AnyPoint) -> float:
        value = self.field.at(self.form(x), self.place)
        return value.imag if self.part else value.real


def conjugate_coordinates(module: FreeModule, place: int) -> list[Axis]:
    """The axes σx and σy for one embedding σ, or σz on the line."""
    return [
        Axis(symbol, partial(_coordinate, module, k), module.field, place, part)
        for k, symbol in enumerate("xy" if module.dimension > 1 else "z")
        for part in module.field.parts_at(place)
    ]


def _coordinate(module: FreeModule, k: int, x: AnyPoint) -> fmpq_poly:
    return module.parts(x)[k].poly


def dual_basis(returns: PlaneModule) -> list[Vector]:
    """The k_i for which k_i·x is coordinate i of the point (x, 0) in the basis of the lattice.

    Divide the characteristic polynomial of Q on L by that of Q on the plane. The quotient P is that
    of Q*. By Cayley and Hamilton, P(Q) kills internal space, and so its rows span the plane.
    """
    factor, zero = returns.factor, returns.zero.x
    trace, determinant = factor.a + factor.d, factor.determinant
    quotient = [zero, zero]  # long division by X² − trace·X + determinant, from the top
    for coefficient in reversed(fmpz_mat(returns.inflate.tolist()).charpoly().coeffs()[2:]):
        quotient.append(int(coefficient) + trace * quotient[-1] - determinant * quotient[-2])
    rows, identity = zero * returns.inflate.astype(object), np.eye(returns.rank, dtype=object)
    for coefficient in quotient:  # Horner's rule for P(Q)
        rows = rows @ returns.inflate.astype(object) + identity * coefficient
    # Row n holds the coordinates of (points[n], 0). Two independent points determine each k_i.
    points = rows @ np.array(returns.basis, object)
    matrices = (
        ([i, j], Linear(*points[i], *points[j])) for i, j in np.ndindex(returns.rank, returns.rank)
    )
    chosen, matrix = next((chosen, m) for chosen, m in matrices if m.determinant)
    return [(matrix**-1)(Vector(*column)) for column in rows[chosen].T]


def contracted_axes(module: PlaneModule, returns: PlaneModule) -> list[Axis]:
    """Independent axes of internal space, in an order that does not depend on K's generator."""
    for candidates in (_contracted_coordinates(returns), _eigenvectors(module)):
        values = {axis: [*map(axis.at, returns.basis)] for axis in candidates}
        # A singular value above the rounding proves that the axes are independent.
        rounding, chosen = MARGIN * np.abs([*values.values()]).max(initial=0), list[Axis]()
        for axis in values:
            if np.linalg.matrix_rank([values[x] for x in [*chosen, axis]], rounding) > len(chosen):
                chosen.append(axis)
        if len(chosen) == returns.rank - 2:
            return chosen
    raise RauzyError(
        "The star of this expansion has too few eigenvectors to give internal space axes."
    )


def _contracted_coordinates(module: PlaneModule) -> Iterator[Axis]:
    """The σx and σy that σQ contracts, together with what it mixes into them."""
    field, rates = module.field, abs(np.linalg.eigvals(module.expansion))

    def contracted(place: int) -> list[Axis]:
        a, b, c, d = (field.at(x.poly, place) for x in module.factor.entries)
        both = abs(np.linalg.eigvals([[a, b], [c, d]])).max()
        # An eigenvalue of σQ is one of Q, or else below 1. So floats have a wide margin.
        moduli = {"x": both if b else abs(a), "y": both if c else abs(d)}
        axes = conjugate_coordinates(module, place)
        return [axis for axis in axes if moduli[axis.symbol] < (1 + rates.min()) / 2]

    def preference(axes: list[Axis]) -> tuple[int, list[float]]:
        """Places with more axes come first, and then those with larger values on the basis."""
        return -len(axes), [-round(axis.at(b), 9) for axis in axes for b in module.basis]

    for axes in sorted(map(contracted, field.places), key=preference):
        yield from axes


def _eigenvectors(module: PlaneModule) -> Iterator[Axis]:
    """The columns of (m/(X − μ))(Q), for the minimal polynomial m of Q and its small roots μ."""
    matrix = module.inflate.astype(object)
    minimal = fmpz_mat(matrix.tolist()).minpoly()
    for field, _, contracts in module.eigenvalues:
        root = Number(field, field.generator)
        coefficient, columns = 0 * root, 0 * root * matrix
        for term in reversed(minimal.coeffs()[1:]):  # long division and Horner's rule at once
            coefficient = coefficient * root + int(term)
            columns = columns @ matrix + np.eye(module.rank, dtype=object) * coefficient
        for place, value in enumerate(isolated_roots(field.key[0])):
            for column in columns.T if contracts[place] and value.imag >= 0 else []:
                if column.any():
                    form = partial(_form_at, module, tuple(column / next(filter(None, column))))
                    yield from (Axis("z", form, field, place, n) for n in field.parts_at(place))


def _form_at(module: PlaneModule, on_basis: tuple[Number, ...], x: AnyPoint) -> fmpq_poly:
    if (coordinates := module.rational_coordinates(cast(Vector, x))) is None:
        raise RauzyError(f"{x} is no rational combination of positions, so it has no star.")
    terms = (c * value.poly for c, value in zip(coordinates, on_basis, strict=True))
    return sum(terms, fmpq_poly())


def has_one_modulus(returns: PlaneModule, growth: Number) -> bool:
    """Whether Q* is a similarity of R^m in some coordinates, for a unit.

    Q* must be diagonalisable, and all its eigenvalues must have one modulus r. A unit keeps the
    volume of the lattice, so then r^m = 1/growth.
    """
    matrix, m = fmpz_mat(returns.inflate.tolist()), returns.rank - 2
    minimal = matrix.minpoly()
    if minimal.gcd(minimal.derivative()).degree() > 0:  # a repeated root
        return False
    squares = (
        _squared_modulus(field, place)
        for field, _, contracts in returns.eigenvalues
        for place in compress(count(), contracts)
    )
    return all(square**m == growth**-2 for square in squares)


def _squared_modulus(field: Field, place: int) -> Number:
    """|σθ|² for the generator θ. As a product of two conjugates, it is an eigenvalue of θ ⊗ θ."""
    times = field.multiplication(field.generator)

    def scaled(bits: int) -> int:
        real, imaginary = field.scaled_at(field.generator, bits + 8, place)  # 8 bits to spare
        return (real**2 + imaginary**2) >> (bits + 16)

    found = identify_root(kronecker(times, times).charpoly(), scaled)
    return Number(found, found.generator)


def exact_stars(module: PlaneModule, points: Sequence[Vector], axes: Sequence[Axis]) -> Array:
    """A row (x, y, star) of exact numbers for each point, all in one field."""
    field = module.field
    places = list(dict.fromkeys((axis.field, axis.place) for axis in axes))
    roots = [part for place in places for part in _root(*place)]
    generator, *roots = in_one_field([Number(field, field.generator), *roots])

    def at_root(x: Number, root: Sequence[Number]) -> Vector:
        """The polynomial that gives x, at a complex root. Numbers are real, so it is a Vector."""
        value, times = Vector(0 * generator, 0 * generator), Linear.times(Vector(*root))
        for coefficient in reversed(x.coefficients):
            value = times(value) + Vector(exact(coefficient), exact(0))
        return value

    def row(point: Vector) -> list[Number]:
        found = [at_root(x, [generator, exact(0)]).x for x in point]
        for axis in axes:
            value = Number(axis.field, axis.form(point))
            k = 2 * places.index((axis.field, axis.place))
            found.append(at_root(value, roots[k : k + 2])[axis.part])
        return found

    return np.array([row(point) for point in points], object)


def _root(field: Field, place: int) -> tuple[Number, Number]:
    """The real and the imaginary part of the generator at a place."""
    if len(field.parts_at(place)) == 1:
        other = Field(field.key[0], place)
        return Number(other, other.generator), exact(0)
    times, one = field.multiplication(field.generator), field.multiplication(fmpq_poly([1]))
    # The real part is the mean of two conjugates, and so an eigenvalue of this matrix.
    mean = (kronecker(times, one) + kronecker(one, times)) / 2
    found = identify_root(mean.charpoly(), lambda n: field.scaled_at(field.generator, n, place)[0])
    real = Number(found, found.generator)
    return real, (_squared_modulus(field, place) - real * real) ** Fraction(1, 2)


def exact_covolume(returns: PlaneModule, axes: Sequence[Axis]) -> Number:
    """The determinant of the lattice, by Gauss's elimination."""
    rows, volume = list(exact_stars(returns, returns.basis, axes)), exact(1)
    while rows:
        pivot = rows.pop(next(k for k, row in enumerate(rows) if row[0]))
        rows = [row[1:] - pivot[1:] * (row[0] / pivot[0]) for row in rows]
        volume *= pivot[0]
    return abs(volume)

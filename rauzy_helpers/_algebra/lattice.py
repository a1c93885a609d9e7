"""Lattices: their quotients, short bases, and their points in a box."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import reduce
from operator import iadd

import numpy as np
from flint import fmpz_mat

from .._support.arrays import ranges
from .._support.base import Array, RauzyError
from .._support.limits import check_memory


def python_integers(matrix: fmpz_mat) -> Array:
    return np.array([[int(x) for x in row] for row in matrix.tolist()], object)


class Quotient:
    """The classes of integer rows modulo the sublattice that has these rows as a basis."""

    def __init__(self, sublattice: Array) -> None:
        self.hermite = python_integers(fmpz_mat(sublattice.tolist()).hnf()).astype(np.int64)

    @property
    def representatives(self) -> Array:
        """One row from each class, in the order of their numbers. The first is 0."""
        sides = [side for side in self.hermite.diagonal().tolist() if side > 1]
        rows = np.zeros((math.prod(sides), len(self.hermite)), np.int64)
        rows[:, self.hermite.diagonal() > 1] = list(np.ndindex(*sides))
        return rows

    def divided(self, rows: Array) -> tuple[Array, Array]:
        """Each row as a multiple of `hermite`, plus a remainder that depends on its class alone."""
        multiples = []
        for step in self.hermite:
            axis = np.flatnonzero(step)[0]
            multiples.append(rows[:, axis] // step[axis])
            rows = rows - multiples[-1][:, None] * step
        return np.column_stack(multiples), rows

    def remainders(self, rows: Array) -> Array:
        """One row for each class. The sublattice may have a lower rank."""
        return self.divided(rows)[1]

    def numbers(self, rows: Array) -> Array:
        sides = self.hermite.diagonal()
        return self.remainders(rows).astype(np.int64) @ (sides.prod() // sides.cumprod())


def reducing_change(vectors: Array) -> tuple[Array, Array]:
    """A unimodular U such that the rows of U @ vectors are short, and its inverse."""
    scale = 2.0**30 / np.linalg.svd(vectors, compute_uv=False)[-1]
    integers = fmpz_mat([[int(x) for x in row] for row in (vectors * scale).tolist()])
    return _with_inverse(integers.lll(transform=True)[1])


def _with_inverse(change: fmpz_mat) -> tuple[Array, Array]:
    back = change.inv().numer_denom()[0]
    return python_integers(change).astype(np.int64), python_integers(back).astype(np.int64)


def reducing_change_exactly(vectors: Array, sides: Array) -> Array:
    """Such a U for long integers, with the length along each axis taken in units of its side."""
    rounded = fmpz_mat(((vectors << 256) // sides).tolist())
    return python_integers(rounded.lll(transform=True)[1])


def lattice_points(basis: Array, middle: Array, half: Array) -> Array:
    """The integer rows x for which x @ basis lies in the box middle ± half, up to rounding."""
    return lattice_points_around(basis, middle[None], half)[1]


def lattice_points_around(basis: Array, middles: Array, half: Array) -> tuple[Array, Array]:
    """The same for several boxes of one size: the number of the box, and the row.

    In a reduced basis, one coordinate after the other is kept to the ball around the box
    (Fincke and Pohst). The last is kept to the box itself.
    """
    change = reducing_change(basis / half)[0]
    # In a thin box, short vectors come from much cancellation, which floats would not survive.
    short = change.astype(object) @ np.vectorize(Fraction)(basis.astype(object))
    vectors, rank = short.astype(float) / half, len(basis)
    frame, triangle = np.linalg.qr(vectors.T)
    box, chosen = np.arange(len(middles)), list[Array]()
    rest = middles / half  # what the coordinates that are still to be chosen must make up
    for axis in reversed(range(rank)):
        if axis:
            along = rest @ frame[:, axis:]
            room = np.sqrt(np.maximum(rank - (along[:, 1:] ** 2).sum(axis=1), 0))
            centre, reach = along[:, 0] / triangle[axis, axis], room / abs(triangle[axis, axis])
            low, high = centre - reach, centre + reach
        else:
            low, high = _within_cube(rest, vectors[0])
        first, stop = np.ceil(low - 1e-9), np.floor(high + 1e-9) + 1
        size = np.maximum(stop - first, 0).sum()
        check_memory(size * 32 * (rank + 1), "This search of the lattice")
        owner, number = ranges(first.astype(np.int64), stop.astype(np.int64))
        box, chosen = box[owner], [number, *(coordinate[owner] for coordinate in chosen)]
        if axis:
            rest = rest[owner] - number[:, None] * vectors[axis]
    return box, combinations(chosen, change)


def combinations(coefficients: Iterable[Array], vectors: Array) -> Array:
    """Σ coefficients[k]·vectors[k], with a row for each entry of the coefficients.

    For few vectors of integers, this is several times as fast as a product of matrices.
    """
    terms = (np.outer(vector, c) for c, vector in zip(coefficients, vectors, strict=True))
    return reduce(iadd, terms).T


def _within_cube(rest: Array, vector: Array) -> tuple[Array, Array]:
    """For each row of `rest`, the range of the n for which rest − n·vector lies in [−1, 1]^d."""
    slopes = np.where(abs(vector) < 1e-100, 1e-100, vector)
    centres, reach = rest / slopes, (1 + 1e-12) / abs(slopes)
    low, high = (centres - reach).max(axis=1), (centres + reach).min(axis=1)
    return np.where(low <= high, low, 1), np.where(low <= high, high, 0)


def head_and_tail(scaled: Iterable[Sequence[int]], bits: int) -> Array:
    """Split a matrix, given to `bits`, so that its head times integers below 2³⁰ is exact."""
    integers = np.array(list(scaled), object)
    head = (integers + (1 << (bits - 21))) >> (bits - 20)
    tail = integers - (head << (bits - 20))
    return np.array([head / 2**20, tail * math.ldexp(1, -bits)], float)


def narrow_basis(rows: Array) -> tuple[Array, Array]:
    """The matrix into a basis in which these rows have small coordinates, and that basis."""
    # LLL finds the integer combinations of coordinates that are smallest on the rows. It needs
    # full rank, so unit vectors are added, with a weight too small to matter otherwise.
    columns = np.vstack([rows.astype(object) << 64, np.eye(rows.shape[1], dtype=int)]).T
    return _with_inverse(fmpz_mat(columns.tolist()).lll(transform=True)[1].transpose())


class Box:
    """Numbers for the sums that take one row from each of some arrays: their places in a box.

    The number of x + y is `places(x) + moves(y)`. The box is taken in a basis in which it is small,
    and so many `copies` of it fit into 61 bits.
    """

    def __init__(self, summands: Sequence[Array], copies: int = 1) -> None:
        some = np.vstack([x[:: len(x) // 50 + 1] - x[0] for x in summands])
        into, self._basis = narrow_basis(some)
        in_basis = [into.T.astype(float) @ x.T.astype(float) for x in summands]  # floats are quick
        self._corner = np.sum([x.min(axis=1) for x in in_basis], axis=0).astype(np.int64)
        self._sides = [int(sum(np.ptp(x[k]) for x in in_basis)) + 1 for k in range(len(into))]
        self.size = math.prod(self._sides)
        if self.size * copies >= 2**61 or max(abs(x).max() for x in summands) > 2**40:
            raise RauzyError(
                "These distances need too many digits. Ask for fewer points, or choose control "
                "points with simpler coordinates."
            )
        strides = np.array([math.prod(self._sides[k + 1 :]) for k in range(len(into))])
        self._form, self._start = into @ strides, strides @ self._corner

    def moves(self, rows: Array) -> Array:
        return rows @ self._form

    def places(self, rows: Array) -> Array:
        return self.moves(rows) - self._start

    def rows(self, places: Array) -> Array:
        coordinates = np.unravel_index(places, self._sides)
        return combinations(map(np.add, coordinates, self._corner), self._basis)

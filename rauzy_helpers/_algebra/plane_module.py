"""Free Z-modules of points of the plane, such as Z[ζ₈], which an expansion Q maps into itself."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat

from .._support.base import Array, read_only
from .field import Field
from .lattice import python_integers, reducing_change
from .module import FreeModule, flattened, right_inverse, short_basis, unflattened
from .number import Number, scaled
from .roots import is_inside_the_circle
from .vector import Linear, Vector


class PlaneModule(FreeModule[Vector]):
    dimension = 2
    factor: Linear

    def __init__(self, factor: Linear, basis: Sequence[Vector]) -> None:
        super().__init__(factor.a.field, basis)
        self.factor = factor

    def spanned_by(self, generators: Sequence[Vector]) -> "PlaneModule":
        return module_of(self.factor, generators)

    def submodule(self, rows: Array) -> "PlaneModule":
        """Few of very many rows span as much."""
        return super().submodule(python_integers(fmpz_mat(rows.tolist()).hnf())[: self.rank])

    def inflated(self, x: Vector, steps: int = 1) -> Vector:
        return (self.factor**steps)(x)

    def approximate(self, x: Vector) -> complex:
        return complex(x)

    def parts(self, x: Vector) -> tuple[Number, ...]:
        return x

    def from_parts(self, parts: Sequence[Number]) -> Vector:
        return Vector(*parts)

    def sign(self, rows: Array) -> Array:
        """The plane has no left and right, so this is the sign of the first coordinate but 0."""
        return np.sign(rows[np.arange(len(rows)), (rows != 0).argmax(axis=1)])

    def listing(self, rows: Array, origin: Vector) -> Array:
        """By length, and then by angle. Integers serve where floats would tie or overflow."""

        def place(z: Vector) -> tuple[int, bool, int]:
            is_below = z.y < 0
            return scaled(self.square(z), 128), is_below, scaled(z.x if is_below else -z.x, 128)

        places = [place(origin + self.number(row)) for row in rows]
        return np.array(sorted(range(len(rows)), key=places.__getitem__), int)

    def floats(self, rows: Array) -> Array:
        parts = self.physical.view(float).reshape(-1, 2)  # half the work of a complex product
        return (rows.astype(float, copy=False) @ parts).view(complex)[..., 0]

    @cached_property
    def stretches(self) -> Array:
        a, b, c, d = self.factor.entries
        if not (b or c):
            return abs(self.at_places(Vector(a, d)))
        rows = [self.at_places(row).reshape(-1, 2) for row in (Vector(a, b), Vector(c, d))]
        return np.linalg.svd(np.stack(rows, axis=1), compute_uv=False)[:, [1, 1]].ravel()

    @cached_property
    def eigenvalues(self) -> list[tuple[Field, int, list[bool]]]:
        """The factors of Q's polynomial on the module, their powers, and which roots contract.

        No root need be real, so of each field only the values at its places may be used.
        """
        factors = fmpz_mat(self.inflate.tolist()).charpoly().factor()[1]
        keys = sorted((tuple(map(int, factor.coeffs())), power) for factor, power in factors)
        return [
            (Field(key, 0), power, [is_inside_the_circle(key, k) for k in range(len(key) - 1)])
            for key, power in keys
        ]

    @cached_property
    def expansion(self) -> Array:
        """Q in floats."""
        return read_only(self.factor.floats())


def module_of(factor: Linear, generators: Sequence[Vector]) -> PlaneModule:
    """The span of the generators and of their first images. Q need not map it into itself.

    Its basis depends on the generators alone, and not on how their field is presented.
    """
    field, step = factor.a.field, _as_rational_matrix(factor)
    blocks = [flattened(field, generators)]
    while len(blocks) < 2 * field.degree:  # the dimension of K², so further powers add nothing
        blocks.append(blocks[-1] * step)
    listed = [row for block in blocks for row in block.tolist()]
    everything = fmpq_mat(listed)
    echelon, rank = everything.transpose().rref()
    independent = [next(k for k, c in enumerate(row) if c) for row in echelon.tolist()[:rank]]
    frame = fmpq_mat([listed[k] for k in independent])
    in_frame = right_inverse(frame)
    typical = fmpq_mat(_steps_between(blocks[0]).tolist() + frame.tolist())
    basis = short_basis(everything * in_frame, typical * in_frame) * frame
    if rank == 2 and np.linalg.matrix_rank(_as_floats(field, basis)) == 2:
        # A lattice has its shortest vectors as the natural basis
        basis = fmpq_mat(reducing_change(_as_floats(field, basis))[0].tolist()) * basis
    points = [_point(field, row) for row in basis.tolist()]
    upwards = [-b if (b.y or b.x) < 0 else b for b in points]
    return PlaneModule(factor, sorted(upwards, key=lambda b: (float(b.y), -float(b.x))))


def _point(field: Field, row: list[fmpq]) -> Vector:
    return Vector(*unflattened(field, row))


def _as_floats(field: Field, rows: fmpq_mat) -> Array:
    return np.array([[float(x) for x in _point(field, row)] for row in rows.tolist()])


def _as_rational_matrix(factor: Linear) -> fmpq_mat:
    field = factor.a.field
    units = np.eye(2 * field.degree, dtype=int).tolist()
    return flattened(field, (factor(_point(field, unit)) for unit in units))


def _steps_between(rows: fmpq_mat) -> fmpq_mat:
    """From each row to the next: unlike the rows, these do not all point to one side."""
    listed = rows.tolist()
    return rows - fmpq_mat([[0] * rows.ncols(), *listed[:-1]])

"""The exact eigenvector of a sparse matrix A for a simple eigenvalue Λ.

The vectors v, Av, A²v, … soon become dependent, which gives a polynomial p with p(A)·v = 0. Then
q = p/(x − Λ) has (A − Λ)·q(A)·v = 0. The degree of p is far below the size of A if v is symmetric.
"""

import numpy as np
from flint import fmpq_mat, fmpq_poly, fmpz_mat

from .._support.arrays import distinct_rows
from .._support.base import Array
from .._support.progress import progress
from .number import Number


def eigenvector(rows: Array, columns: Array, start: Array, value: Number) -> list[Number]:
    """The part of the integer vector `start` that grows like `value`, up to a factor.

    Each entry of A counts how often its row and column are listed together.
    """
    powers, relation = _dependent_powers(rows, columns, start)
    field, quotient = value.field, [fmpq_poly([1])]  # of p by x − Λ, from the top
    for coefficient in reversed(relation[1:]):
        quotient.append((quotient[-1] * value.poly - coefficient) % field.modulus)
    parts = field.columns(reversed(quotient)) * fmpq_mat(powers)
    return [Number(field, fmpq_poly(entry)) for entry in parts.transpose().tolist()]


def _dependent_powers(row: Array, column: Array, start: Array) -> tuple[fmpz_mat, list[int]]:
    """The rows A^k·v for k < n, which are independent, and A^n·v as their combination."""
    once, entry = distinct_rows(np.column_stack([row, column]))
    row, column, counts = row[once], column[once], np.bincount(entry).astype(object)
    powers = [start.astype(object)]
    with progress("Solving the relations") as report:
        while True:
            for _ in range(max(len(powers) // 2, 8)):
                powers.append(np.zeros(len(start), object))
                np.add.at(powers[-1], row, counts * powers[-2][column])
                report(len(powers))
            rows = fmpz_mat(np.array(powers).tolist())
            products = rows * rows.transpose()  # dependent just as the rows are, but small
            if (n := products.rank()) < len(powers):
                break
    first = products.tolist()[:n]
    square, last = fmpz_mat([row[:n] for row in first]), fmpz_mat([[row[n]] for row in first])
    return fmpz_mat(np.array(powers[:n]).tolist()), [int(c.p) for c in square.solve(last).entries()]

"""Many exact distances of any size, as shorter integers: z = origin + λ^level·(row)."""

from functools import cached_property

import numpy as np
from flint import fmpz_mat

from .._algebra.lattice import python_integers
from .._algebra.module import Module
from .._algebra.number import Number
from .._support.base import Array, Frozen, read_only
from .._support.limits import check_memory


class Distances(Frozen):
    """Distance number k counts from `origins[branch[k]]`. Without origins, it is its row.

    Rows are Python integers if they pass 64 bits, as in a stretched view.
    """

    def __init__(
        self,
        module: Module,
        rows: Array,
        origins: tuple[Number, ...] = (),
        level: int = 0,
        branch: Array | None = None,
    ) -> None:
        self.module, self.rows, self.origins, self.level = module, read_only(rows), origins, level
        self._branch = branch

    @property
    def branch(self) -> Array:
        return np.broadcast_to(0, len(self.rows)) if self._branch is None else self._branch

    def exact(self, k: int) -> Number:
        step = self.module.factor**self.level * self.module.number(self.rows[k])
        return self.origins[self.branch[k]] + step if self.origins else step

    @cached_property
    def _frame(self) -> tuple[Array, Array]:
        """The coordinates of λ^level times the basis, and of the origins, in Python integers."""
        matrix = python_integers(fmpz_mat(self.module.inflate.tolist()) ** self.level)
        return matrix, np.array([self.module.coordinates(x) for x in self.origins], object)

    def coordinates(self, part: slice = slice(None)) -> Array:
        """In the basis of the module; as Python integers if they are huge."""
        if not self.origins:
            return self.rows[part]
        rows, branch, (matrix, origins) = self.rows[part], self.branch[part], self._frame
        largest = (int(abs(self.rows).max()) + 1) * abs(matrix).sum() + abs(origins).max()
        if largest < 2**62:
            rows, matrix, origins = (x.astype(np.int64) for x in (rows, matrix, origins))
            return rows @ matrix + origins[branch]
        check_memory(rows.size * (100 + largest.bit_length() / 3), "The table of coordinates")
        return rows.astype(object) @ matrix + origins[branch]

    def modulo(self, modulus: int) -> Array:
        """The coordinates modulo a small number."""
        if not self.origins:
            return self.rows % modulus
        matrix, origins = ((x % modulus).astype(np.int64) for x in self._frame)
        rows = (self.rows % modulus).astype(np.int64, copy=False)
        return (rows @ matrix + origins[self.branch]) % modulus

    def floats(self) -> Array:
        """Infinite where a distance passes the range of floats."""
        steps = self.module.floats(self.rows)
        if not self.origins:
            return steps
        scale = self.module.factor**self.level
        in_steps = np.array([_float(origin / scale) for origin in self.origins])[self.branch]
        with np.errstate(over="ignore"):
            return (steps + in_steps) * _float(scale)


def _float(x: Number) -> float:
    try:
        return float(x)
    except OverflowError:
        return np.inf if x > 0 else -np.inf

"""Samples of the covariograms g_ij(z*) = ν_ij(z), whole or in a view of any width."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from ._base import Array, Frozen, RauzyError, read_only
from ._export import save_sample
from ._expression import read_count, read_points
from ._files import FilePath
from ._limits import check_memory
from ._number import Number, logarithm
from ._overlaps import require_pure_point
from ._progress import progress
from ._sampler import Columns, Convolution, SymmetricTable, exact_start
from ._scheme import CutAndProject
from ._views import Descent, View, boxes, descend, read_view


class Covariogram(Frozen):
    """A sample of the covariograms, normalised so that g(0) = 1. The arrays are read-only.

    `star` holds the positions z*, `total` the values g, and `sample[i, j]` the values g_ij.
    In a view, `centre` and `width` are exact and `offset` is (z* − centre)/width, which stays
    accurate where `star` runs out of digits. A whole sample has centre 0 and width 1.
    """

    def __init__(
        self, scheme: CutAndProject, columns: Columns, size: int, zoom: tuple[View, Descent] | None
    ) -> None:
        self._scheme = scheme
        self.substitution = scheme.substitution
        zero = 0 * scheme._inflation.factor
        self._view = zoom[0] if zoom else View((zero,) * scheme.dimension, zero + 1)
        # Distance number k is origin + λ^level·(row k).
        self._origin, self._level = (zoom[1].origin, zoom[1].level) if zoom else (zero, 0)
        self._is_view = zoom is not None
        self._rows = read_only(columns.coordinates)[:, :size].T
        self._values = read_only(columns.values)[:, :size]
        self.total: Array = read_only(columns.total)[:size]
        offset = read_only(columns.star)[:, :size]
        self.offset: Array = offset[0] if scheme.dimension == 1 else offset.T
        self.centre = self._view.centre[0] if scheme.dimension == 1 else self._view.centre
        self.width = self._view.width

    def __len__(self) -> int:
        return len(self.total)

    def __getitem__(self, pair: tuple[str, str]) -> Array:
        i, j = self.substitution._pair(pair)
        return self._values[i * len(self.substitution.letters) + j]

    @cached_property
    def star(self) -> Array:
        if not self._is_view:
            return self.offset
        return read_only(self.offset * float(self.width) + [float(x) for x in self._view.centre])

    @cached_property
    def _frame(self) -> tuple[Array, Array]:
        """The matrix and the vector that take a row to its coordinates, in Python integers."""
        module = self._scheme._module
        scale = module.factor**self._level
        matrix = [module.coordinates(scale * b) for b in module.basis]
        return np.array(matrix, object), np.array(module.coordinates(self._origin), object)

    def _coordinates(self, part: slice) -> Array:
        rows, (matrix, origin) = self._rows[part], self._frame
        if not self._is_view:
            return rows
        largest = int(abs(self._rows).max()) * abs(matrix).sum() + abs(origin).max()
        if largest < 2**62:
            return rows @ matrix.astype(np.int64) + origin.astype(np.int64)
        check_memory(rows.size * (100 + largest.bit_length() / 3), "The table of coordinates")
        return rows.astype(object) @ matrix + origin

    @cached_property
    def coordinates(self) -> Array:
        """The distances as integers in `Inflation.basis`; Python integers if they are huge."""
        return read_only(self._coordinates(slice(None)))

    def distance(self, k: int) -> Number:
        """Distance number k, exactly."""
        module = self._scheme._module
        return self._origin + module.factor**self._level * module.number(self._rows[k])

    def residues(self, letter: Any, modulus: int = 2) -> Array:
        """For each distance, the number of tiles `letter` that it spans, modulo `modulus`.

        The count of a negative distance is negative. The matrix must be irreducible.
        """
        axis = self._scheme._inflation._letter_counter(letter)
        modulus = read_modulus(modulus)
        matrix, origin = ((x[..., axis] % modulus) for x in self._frame)
        counts = sum(row * int(c) for row, c in zip(self._rows.T, matrix, strict=True) if c)
        return ((counts + int(origin)) % modulus).astype(np.int8)

    @property
    def volume(self) -> Number:
        """vol(W). Multiply by it to get the covariograms as volumes of intersections."""
        return self._scheme._inflation.density * self._scheme.covolume

    def save(self, path: FilePath) -> None:
        """Write the sample, with its rule and exact coordinates, to a .csv or .npz file."""
        save_sample(self, path)

    def __repr__(self) -> str:
        where = f" in a view of width {self.width.evalf(3)}" if self._is_view else ""
        return f"<Covariogram of {self.substitution._short()}: {len(self):,} points{where}>"


def read_modulus(value: Any) -> int:
    modulus = read_count(value, "The modulus", least=2)
    if modulus > 12:
        raise RauzyError("The modulus may be 12 at most.")
    return modulus


def model_set_scheme(rule: Any) -> CutAndProject:
    scheme = CutAndProject(rule)
    require_pure_point(scheme.substitution, "ν is not the covariogram of the windows")
    return scheme


def covariogram(
    rule: Any, points: Any = 20_000, centre: Any = None, width: Any = None
) -> Covariogram:
    """Sample the covariograms of a pure-point Pisot unit at `points` or more distances with ν > 0.

    The distances come shortest first, in the order 0, z₁, −z₁, z₂, … With a `width`, they are
    instead distances whose stars fill the interval, or cube, of that width around `centre`. A view
    that barely meets the support gets fewer points, and one that misses it is refused.

    >>> g = rh.covariogram("ssm", points=5)
    >>> [g.distance(k) for k in range(5)], g.total.round(4).tolist()
    ([0, 1, -1, √2, -√2], [1.0, 0.5858, 0.5858, 0.4142, 0.4142])
    >>> view = rh.covariogram("sigma", points=1000, centre="0.3", width="1e-100")
    >>> bool(abs(view.offset).max() <= 0.5), abs(view.distance(0)) > 10**99
    (True, True)
    """
    count, scheme = read_points(points), model_set_scheme(rule)
    if centre is None and width is None:
        table = SymmetricTable(scheme, count)
        return Covariogram(scheme, table, len(table.total), None)
    return _zoom(scheme, count, read_view(scheme, centre, width))


class EmptyView(RauzyError):
    """The covariogram is 0 throughout a view."""


def difference_boxes(scheme: CutAndProject) -> tuple[Array, Array]:
    """The corners of a box around each W_j − W_i, outside which g_ij vanishes."""
    low, high = boxes(scheme._inflation)
    shape = (-1, scheme.dimension)
    return (low[None] - high[:, None]).reshape(shape), (high[None] - low[:, None]).reshape(shape)


def _zoom(scheme: CutAndProject, count: int, view: View) -> Covariogram:
    t, module = scheme._inflation, scheme._module
    columns, (low, high) = Columns(scheme, count), difference_boxes(scheme)
    # Descend until the view has about the volume of the support: further needs more terms, and
    # less far needs a longer table.
    shortfall = np.log(high.max(0) - low.min(0)).sum() - scheme.dimension * logarithm(view.width)
    level = max(round(shortfall / logarithm(t.factor)), 0)
    moduli = abs(module.conjugates)
    if level * math.log10(moduli[0] / moduli[-1]) > 4:
        raise RauzyError(
            "The contraction is not a similarity, so magnifying this view would stretch it more "
            "than 10,000-fold. Take a wider view; covariogram_at works at any position."
        )
    descent = descend(scheme, exact_start(t)[0], low, high, view, level)
    filled, size, reach = 0, 2000, 0.0
    if len(descent.terms.child):
        step = Convolution(scheme, descent.terms, np.eye(module.rank), 1.0)
        while size <= 64 * count + 500_000:
            table = SymmetricTable(scheme, size)
            reach = table.sizes[-1] - step.spread - 1
            filled = _fill(columns, table, step, descent, reach) if reach > 1 else 0
            if filled == count:
                break
            size = math.ceil(
                size * min(1.1 * count / (filled + 1) + 0.2, 200 if filled > 50 else 8)
            )
    if not filled:
        raise EmptyView("The view misses the support of the covariogram, which is 0 throughout it.")
    return Covariogram(scheme, columns, filled, (view, descent))


def _fill(
    columns: Columns, table: SymmetricTable, step: Convolution, descent: Descent, reach: float
) -> int:
    """Sweep u from −reach to reach and keep what falls into the view, until the columns are full."""
    scheme, filled, count = table.scheme, 0, len(columns.total)
    start = int(np.searchsorted(table.sizes, reach))
    after, high = table.coordinates[:, 2 * start], -reach
    stretch = step.stretch * table.sizes[-1] / len(table.sizes)
    with progress("Sampling the view", count) as report:
        while high < reach and filled < count:
            high = min(high + stretch, reach)
            rows, values = step(table, after, high)
            if rows.size:
                after = rows[:, -1]
            offset = descent.magnify.T @ (scheme._stars(rows.T) - descent.centre).T
            inside = np.flatnonzero(abs(offset).max(axis=0) <= 0.5 - 1e-9)[: count - filled]
            part = slice(filled, filled := filled + len(inside))
            columns.coordinates[:, part], columns.star[:, part] = rows[:, inside], offset[:, inside]
            columns.values[:, part] = values[:, inside]
            columns.total[part] = columns.values[:, part].sum(axis=0)
            report(filled)
    return filled

"""The whole diffraction measure, continuous part included, at a finite resolution.

It is the Fourier transform of the autocorrelation, which the ν_ij of Section 2 of the paper give.
Convolved with a Gaussian of standard deviation ε, it has the density

    dens · Σ_z Σ_ij conj(w_i)·w_j·ν_ij(z) · exp(−2π²ε²z²) · exp(−2πikz).

The terms for z and −z are conjugate, so only half of the line, or of the plane, is summed.
"""

import math
from typing import NamedTuple

import numpy as np

from .._renormalise.pairs import summed_by
from .._renormalise.sparse_sampler import is_ahead, table_in_disc
from .._support.base import Array
from .._support.limits import check
from .._support.progress import progress
from .._tilings.record import Geometry

_REACH = 1.3  # in units of 1/ε; the Gaussian has fallen to 3·10⁻¹⁵ there
_BLOCK = 128  # nodes of the grid
_NEIGHBOURS = 15  # nodes on either side, beyond which the Gaussian is negligible


class Autocorrelation(NamedTuple):
    """The coefficient at 0, and those at the positive distances that a resolution needs."""

    at_zero: float
    distances: Array  # complex in the plane
    coefficients: Array
    resolution: float

    def smoothed(self, k: Array) -> Array:
        """A measure is not negative, so what falls below 0 is rounding."""
        is_planar = np.iscomplexobj(self.distances)
        series = self._planar_series(k) if is_planar else self._series(self.coefficients, k)
        return np.maximum(self.at_zero + 2 * series, 0)

    def _planar_series(self, k: Array) -> Array:
        """As `_series`. For a picture, whose points form a grid, the terms factor by axis."""
        z = self.distances
        terms = self.coefficients * np.exp(-2 * (np.pi * self.resolution * abs(z)) ** 2)
        (xs, column), (ys, row) = (
            np.unique(part, return_inverse=True) for part in (k.real, k.imag)
        )
        if len(xs) * len(ys) <= 30 * len(k):
            return _on_grid(terms, z.real, xs, z.imag, ys)[column, row]
        return _on_grid(terms, z.conj(), k, z.real, np.zeros(1))[:, 0]

    def distribution(self, k: Array) -> Array:
        """The integral of `smoothed` from 0 to k, term by term."""
        integrated = self.coefficients / (-2j * np.pi * self.distances)
        at_k, at_zero = (self._series(integrated, x) for x in (k, np.zeros(1)))
        return np.where(k == 0, 0, self.at_zero * k + 2 * (at_k - at_zero))

    def _series(self, coefficients: Array, k: Array) -> Array:
        """The real part of Σ coefficient·exp(−2π²ε²z²)·exp(−2πikz).

        For many k, half of the Gaussian is applied to the coefficients, and the series is summed
        on a grid. The other half is a convolution, for which the trapezoidal rule is exact to
        rounding, and which so takes the place of interpolation.
        """
        z, resolution = self.distances, self.resolution
        half = np.exp(-((np.pi * resolution * z) ** 2))
        if len(k) <= _BLOCK:
            return _on_grid(coefficients * half**2, z, k, z, np.zeros(1))[:, 0]
        spacing, deviation = resolution / 2.6, resolution / math.sqrt(2)
        nearest = np.rint(k / spacing).astype(np.int64)
        blocks = np.unique([(nearest + side * _NEIGHBOURS) // _BLOCK for side in (-1, 1)])
        grid = _on_grid(
            coefficients * half, z, blocks * _BLOCK * spacing, z, np.arange(_BLOCK) * spacing
        )
        first = nearest - _NEIGHBOURS
        place = np.searchsorted(blocks, first // _BLOCK) * _BLOCK + first % _BLOCK
        total = np.zeros(len(k))
        for step in range(2 * _NEIGHBOURS + 1):
            away = (k - (first + step) * spacing) / deviation
            total += grid.ravel()[place + step] * np.exp(-(away**2) / 2)
        return total * spacing / (deviation * math.sqrt(2 * np.pi))


def autocorrelation(geometry: Geometry, weights: Array, resolution: float) -> Autocorrelation:
    radius, density = _REACH / resolution, float(geometry.density)
    what, dimension = "The number of distances that this needs", geometry.module.dimension
    check("points", (2 * radius) ** dimension * density, what, "Take a coarser resolution")
    distinct, groups = np.unique(weights, return_inverse=True)
    table = table_in_disc(geometry, radius, groups, halved=True)
    terms = density * distinct[table.first].conj() * distinct[table.second] * table.values
    coefficients = summed_by(table.distance, terms, len(table.rows))
    at_zero = coefficients[~table.rows.any(axis=1)].sum().real
    ahead = is_ahead(geometry, table.rows)
    distances = geometry.module.floats(table.rows[ahead])
    return Autocorrelation(float(at_zero), distances, coefficients[ahead], resolution)


def _on_grid(coefficients: Array, x: Array, starts: Array, y: Array, steps: Array) -> Array:
    """The real part of Σ coefficient·exp(−2πi·(Re(start·x) + step·y)), for each start and step.

    Its terms factor, so it is a product of matrices.
    """
    sums, batch = np.zeros((len(starts), len(steps))), 200_000 // (len(starts) + len(steps)) + 1
    with progress("Summing the correlations", len(x)) as report:
        for part in (slice(first, first + batch) for first in range(0, len(x), batch)):
            coarse = coefficients[part] * np.exp(-2j * np.pi * np.outer(starts, x[part]).real)
            fine = np.exp(2j * np.pi * np.outer(steps, y[part]))
            sums += coarse.view(float) @ fine.view(float).T  # Re(a·conj b) is a dot product
            report(part.start)
    return sums

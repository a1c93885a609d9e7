"""From the content of a file back to a sample. What the file says twice must agree."""

import numpy as np
from flint import fmpq_mat, fmpz_mat

from .._algebra.lattice import python_integers
from .._renormalise.distances import Distances
from .._renormalise.sample import Sample
from .._renormalise.sample_file import CORRELATIONS, Stored, value_names
from .._stars.star_map import StarMap
from .._support.arrays import narrowed
from .._support.base import Array, RauzyError
from .._tilings.geometry import Geometry, geometry_of
from .charts import LONGEST, chart_level, charts
from .covariogram import Covariogram, model_set_space, read_near
from .views import View, read_view

_TOLERANCE = 1e-8  # a spreadsheet may keep no more than nine digits


def restored_sample(stored: Stored) -> Sample:
    header, coordinates = stored.header, stored.coordinates
    geometry = _geometry(stored)
    values = _array(stored, "g", len(geometry.alphabet.pairs)).T.copy()
    total = _array(stored, "total", 1)[:, 0].copy()
    sums_agree = abs(values.sum(axis=0) - total) <= _TOLERANCE
    _require(sums_agree & (values >= 0).all(axis=0), "its values do not add up to its total")

    if header["format"] == CORRELATIONS:
        distances = Distances(geometry.module, _small(coordinates))
        given = _array(stored, "distance", 1)[:, 0]
        _require(np.isclose(given, distances.floats(), _TOLERANCE), "its distance is not its own")
        return Sample(geometry, distances, values, total)

    space, near = model_set_space(geometry), None
    if "width" in header or "centre" in header:
        view = read_view(space, header.get("centre"), header.get("width"))
        offsets = _array(stored, "offset", space.dimension)
        distances = _in_charts(space, view, coordinates, offsets)
        return Covariogram(space, distances, values, total, offsets, view)
    if "near" in header:
        near, origin = read_near(space, header["near"]), space.module.number(coordinates[0])
        distances = Distances(space.module, _small(coordinates - coordinates[0]), (origin,))
    else:
        distances = Distances(space.module, _small(coordinates))
    stars = space.stars(distances.rows, *distances.origins)
    misses = abs(stars - _array(stored, "star", space.dimension)).max(axis=1)
    _require(misses <= _TOLERANCE * (1 + abs(stars).max()), "its star is not that of its distance")
    return Covariogram(space, distances, values, total, stars, near=near)


def _geometry(stored: Stored) -> Geometry:
    header = stored.header
    for key in ("rule", "letters", "basis"):
        if key not in header:
            raise RauzyError(f"its {key!r} is missing")
    geometry = geometry_of(header["rule"])
    if header["letters"] != list(geometry.letters):
        raise RauzyError("its letters are not those of its rule")
    if tuple(map(geometry.number, header["basis"])) != geometry.module.basis:
        raise RauzyError("its basis is not that of its rule")
    if header.get("columns", value_names(geometry)) != value_names(geometry):
        raise RauzyError("its columns g[…] are not those of its rule, in their order")
    if stored.coordinates.shape[1:] != (geometry.module.rank,) or not len(stored.coordinates):
        raise RauzyError(f"each distance needs {geometry.module.rank} coordinate(s)")
    return geometry


def _array(stored: Stored, name: str, columns: int) -> Array:
    array, count = stored.arrays.get(name, np.zeros(0)), len(stored.coordinates)
    if array.shape[:1] != (count,) or array.size != count * columns:
        raise RauzyError(f"its {name!r} is missing, or has the wrong size")
    return array.reshape(count, columns).astype(float, copy=False)


def _require(holds: Array, otherwise: str) -> None:
    if not holds.all():
        raise RauzyError(f"point {np.argmin(holds) + 1:,} is damaged: {otherwise}")


def _small(rows: Array) -> Array:
    _require(abs(rows).max(axis=1) < 2**60, "its distance is far from the others")
    return rows.astype(np.int64)


def _in_charts(space: StarMap, view: View, coordinates: Array, offsets: Array) -> Distances:
    """Each distance as origin + λ^level·u for a chart of the view."""
    module, level = space.module, chart_level(space, view)
    deflate, divisor = fmpq_mat(fmpz_mat(module.inflate.tolist()) ** level).inv().numer_denom()
    covering = charts(space, view, level)
    rows, branch = np.zeros(coordinates.shape, object), np.full(len(coordinates), -1, np.int16)
    for number, chart in enumerate(covering):
        origin = np.array(module.coordinates(chart.origin), object)
        multiples = (coordinates.astype(object) - origin) @ python_integers(deflate)
        found = np.flatnonzero((multiples % int(divisor) == 0).all(axis=1))
        steps = multiples[found] // int(divisor)
        is_near = (abs(steps) < 10**6 * LONGEST).all(axis=1)  # or floats might overflow
        found, steps = found[is_near], narrowed(steps[is_near])
        misses = abs(chart.offsets(steps) - offsets[found, : space.real_axes]).max(
            axis=1, initial=0
        )
        if space.has_adic_axis:
            misses = np.maximum(misses, abs(chart.adic_offsets(steps) - offsets[found, -1]))
        agree = space.addresses.is_expandable(steps) & (misses <= 1e-6)
        rows[found[agree]], branch[found[agree]] = steps[agree], number
    _require(branch >= 0, "its offset is not that of its distance")
    origins = tuple(chart.origin for chart in covering)
    return Distances(module, narrowed(rows), origins, level, branch)

"""The shapes of planar tiles, in floats. A polygon is an array of complex corners.

They need only what a rule says, so a wrong rule has them too.
"""

import cmath
import math
from functools import lru_cache
from typing import Literal

import numpy as np

from ..._algebra.vector import mapped
from ..._notation.planar import Orientation
from ..._support.base import Array, RauzyError, excerpt
from ..._tilings.geometry import has_vertex_names
from ..._tilings.planar_rule import PlanarRule, parts_of

Shape = list[Array]  # the polygons of one tile, about its control point
Shapes = Literal["outlines", "self-similar", "points"]

_BINS = 160  # across the largest self-similar tile
_RIM = 4  # empty bins around it
_SIDE = _BINS + 2 * _RIM + 2
_MOST_STEPS = 60


def turned(points: Array, orientation: Orientation) -> Array:
    turn = cmath.rect(1, math.radians(orientation.degrees))
    return (points.conj() if orientation.mirrored else points) * turn


def disc(radius: float, corners: int = 20) -> Array:
    return radius * np.exp(2j * np.pi * np.arange(corners) / corners)


def read_shapes(rule: PlanarRule, shapes: Shapes | None) -> Shapes:
    if shapes is None:
        bare: Shapes = "points" if has_vertex_names(rule) else "self-similar"
        return "outlines" if rule.outlines else bare
    if shapes not in ("outlines", "self-similar", "points"):
        raise RauzyError(
            f"The shapes are 'outlines', 'self-similar' or 'points', not {excerpt(repr(shapes))}."
        )
    if shapes == "outlines" and not rule.outlines:
        raise RauzyError("This rule has no outlines. Its own tiles are shapes='self-similar'.")
    return shapes


def shapes_of(rule: PlanarRule, shapes: Shapes, spacing: float) -> dict[str, Shape]:
    """For each name. Points become discs that suit this spacing."""
    if shapes == "outlines" and rule.outlines:
        return {a: [np.array([*map(complex, corners)])] for a, corners in rule.outlines.items()}
    if shapes == "self-similar" and expands(rule):
        return _attractors(rule)
    return {name: [disc(spacing / 4)] for name in rule.letters}


def expands(rule: PlanarRule) -> bool:
    return bool(abs(np.linalg.eigvals(parts_of(rule).factor.floats())).min() > 1.001)


@lru_cache(maxsize=8)
def _attractors(rule: PlanarRule) -> dict[str, Shape]:
    """The tiles that the rule itself fixes: A_j is the union of the Q⁻¹·(g·A_i + t)."""
    parts = parts_of(rule)
    shrink = np.linalg.inv(parts.factor.floats())
    supertiles = {
        name: [(tile.name, tile.orientation, complex(tile.position)) for tile in tiles]
        for name, tiles in zip(parts.names, parts.supertiles, strict=True)
    }
    rate = -math.log(abs(np.linalg.eigvals(shrink)).max())
    # Each tile is a cloud of points with masses. Those in one bin merge, or they would multiply.
    clouds = {name: (np.zeros(1, complex), np.ones(1)) for name in supertiles}
    side = 1.0
    for _ in range(min(math.ceil(math.log(10 * _BINS) / rate) + 1, _MOST_STEPS)):
        merged = {name: _merged(*cloud, side) for name, cloud in clouds.items()}
        for name, tiles in supertiles.items():
            points = np.hstack([turned(merged[a][0], turn) + at for a, turn, at in tiles])
            clouds[name] = mapped(shrink, points), np.hstack([merged[a][1] for a, _, _ in tiles])
        extent = max(max(np.ptp(x.real), np.ptp(x.imag)) for x, _ in clouds.values())
        side = (extent or 1.0) / _BINS
    return {name: _traced(*cloud, side) for name, cloud in clouds.items()}


def _bins(points: Array, side: float) -> tuple[Array, complex]:
    """The bin of each point, row by row in a square grid, and the middle of the first bin."""
    corner = complex(points.real.min(), points.imag.min()) - (1 + 1j) * _RIM * side
    places = (points - corner) / side + (0.5 + 0.5j)
    return places.imag.astype(int) * _SIDE + places.real.astype(int), corner


def _merged(points: Array, masses: Array, side: float) -> tuple[Array, Array]:
    bins = _bins(points, side)[0]
    mass, x, y = (np.bincount(bins, masses * part) for part in (1, points.real, points.imag))
    return (x + 1j * y)[mass > 0] / mass[mass > 0], mass[mass > 0]


def _traced(points: Array, masses: Array, side: float) -> Shape:
    """The edge of the cloud, where it has half its usual density."""
    from contourpy import FillType, contour_generator
    from scipy.ndimage import gaussian_filter  # slow to import

    bins, corner = _bins(points, side)
    density = gaussian_filter(np.bincount(bins, masses, _SIDE**2).reshape(_SIDE, -1), 0.8)
    cover = density / np.median(density.ravel()[bins])
    contours = contour_generator(z=cover, fill_type=FillType.OuterOffset)
    polygons = []
    for rings, starts in zip(*contours.filled(0.5, np.inf), strict=True):
        outer, *holes = np.split(corner + side * (rings @ np.array([1, 1j])), starts[1:-1])
        for hole in holes:  # a short way to it and back makes one polygon of both
            k = abs(outer - hole[0]).argmin()
            outer = np.hstack([outer[: k + 1], hole, outer[k:]])
        polygons.append(outer)
    return polygons

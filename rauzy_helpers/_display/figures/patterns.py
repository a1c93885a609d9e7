"""A pattern of control points: where it occurs, and how often."""

from __future__ import annotations

from collections.abc import Mapping
from typing import cast

import numpy as np

from ..._algebra.number import Number
from ..._model_sets.intersections import (
    Pattern,
    PlanarPattern,
    occurrences,
    planar_occurrences,
    shifted_windows,
)
from ..._notation.expression import read_count, read_points
from ..._renormalise.patterns import frequency, read_pattern
from ..._stars.star_map import star_map_of
from ..._support.aliases import Count, PatternLike, RuleLike
from ..._support.arrays import distinct_rows
from ..._support.base import Array, RauzyError, excerpt
from ..._tilings.inflation import Inflation
from ..._tilings.line import line_of
from ..._tilings.patch import Patch, staying
from ..._tilings.planar_rule import is_planar_rule
from ..._tilings.plane import plane_geometry
from ..._tilings.substitution import Substitution
from .. import colours
from ..rasters import counts, profiles
from .curves import has_covariogram
from .defaults import OnLine
from .planar_tiles import Layout, closed_line, dot_size
from .plot import Grid, Plot
from .tiles import Bars, check_tiles, layout_of

_TILES = OnLine(24)
_LONGEST = 10**6
_MOST_ROWS = 6


def pattern(
    rule: RuleLike, pattern: PatternLike, tiles: Count = _TILES, counted: Count = 100_000
) -> Grid:
    """A pattern over a patch, with its exact frequency beside the counted one.

    In ``rh.explorer(rule, "patterns")`` the pattern is made by clicking tiles.

    Parameters
    ----------
    rule, pattern
        As for `frequency`, with distances as places.
    tiles
        How many tiles to draw: by default 24 on the line, and 400 in the plane.
    counted
        At how many control points to look for the pattern.

    Returns
    -------
    Grid
        The patch. For a pure point unit with windows on the line, also the shifted windows, whose
        intersection has the frequency as its share of vol(W). In the plane, the copies of the
        pattern are coloured, and one that lies at the very places given is outlined.

    Raises
    ------
    RauzyError
        If the pattern is more than 10⁶ long.

    Examples
    --------
    >>> patch, windows = rh.plots.pattern("fibonacci", "aa")
    >>> patch.note
    'Exact frequency √5 - 2 ≈ 0.236068; counted at 100,000 points, 0.236070.'
    """
    t, count = Inflation(rule), read_points(counted)
    if is_planar_rule(rule):
        return Grid([_in_the_plane(layout_of(rule, tiles), pattern, count)])
    check_tiles(shown := read_count(tiles, "The number of tiles"))
    points = read_pattern(line_of(rule), pattern)
    if not points:
        raise RauzyError("A pattern needs at least one point.")
    if points[-1][0] - points[0][0] > _LONGEST or abs(points[0][0]) > _LONGEST:
        raise RauzyError("A pattern is drawn and counted up to 10⁶. rh.frequency goes further.")
    exact = frequency(rule, pattern)
    patch, starts = occurrences(t.substitution, points, max(count, shown))

    bars = Bars(t, "A pattern in the tiling", 130)
    bars.tiles([t.letters[k] for k in patch.types[:shown]], 0, 0, 0.4)
    for z, letter in points:
        if letter is None:
            bars.bar(float(z), 0.5, 1, 0.4, colours.PALE, "?")
        else:
            bars.tiles([letter], float(z), 1, 0.4)
    found = patch.positions[:shown][starts[:shown]]
    bars.plot.points(found, np.full(len(found), -0.7), "the pattern starts here", colours.BLACK, 8)
    bars.plot.ticks["y"], bars.plot.y_range = {1: "pattern", 0: "tiling"}, (-1, 1.5)
    bars.plot.note = _frequencies(exact, starts[:count])
    is_on_line = t.substitution.is_unit and line_of(rule).module.rank == 2
    has_stars = all(line_of(rule).module.coordinates(z) is not None for z, _ in points)
    if is_on_line and has_stars and has_covariogram(rule) and star_map_of(rule).sheets == 1:
        return Grid([bars.plot, _windows(t.substitution, points)])
    return Grid([bars.plot])


def _frequencies(exact: Number, starts: Array) -> str:
    value = f"{excerpt(exact)} ≈ {exact:.6f}" if exact else "0, so the pattern never occurs"
    count = f"; counted at {len(starts):,} points, {starts.mean():.6f}" if len(starts) else ""
    return f"Exact frequency {value}{count}."


def _in_the_plane(layout: Layout, pattern: PatternLike, count: int) -> Plot:
    exact, geometry = frequency(layout.rule, pattern), plane_geometry(layout.rule)
    entries = pattern.items() if isinstance(pattern, Mapping) else pattern
    points = [(geometry.point(z), letter) for z, letter in cast(PlanarPattern, entries)]
    if not points:
        raise RauzyError("A pattern needs at least one point.")
    if any(abs(part) > _LONGEST for z, _ in points for part in z):
        raise RauzyError("A pattern is drawn and counted up to 10⁶. rh.frequency goes further.")
    patch, first = layout.patch, points[0][0]
    starts = (planar_occurrences(patch, points) > 0) & bool(exact)
    members = _members(patch, points, patch.coordinates[starts])
    plot = layout.plot(
        "A pattern in a patch", layout.copies(~members, colours.PALE) + layout.copies(members)
    )
    if (given := geometry.module.coordinates(first)) is not None:
        there = patch.coordinates[starts & (patch.coordinates == given).all(axis=1)]
        for polygon, places, _ in layout.copies(_members(patch, points, there)):
            plot.lines += [closed_line(polygon + place) for place in places]
    found = layout.places[starts]
    size = dot_size(len(patch))
    plot.points(found.real, found.imag, "the pattern starts here", colours.BLACK, size)

    large = Inflation(layout.rule).patch(count)
    is_counted = np.all([staying(large, z - first) for z, _ in points], axis=0)
    counted = planar_occurrences(large, points)[is_counted] if exact else np.zeros(0)
    plot.note = f"{_frequencies(exact, counted)} {plot.note}".strip()
    return plot


def _members(patch: Patch, points: PlanarPattern, starts: Array) -> Array:
    """Which tiles belong to the copies of the pattern that start at these rows."""
    geometry, members = plane_geometry(patch.substitution), np.zeros(len(patch), bool)
    for z, letter in points if len(starts) else []:
        rows = starts + geometry.module.coordinates(z - points[0][0])
        numbers = distinct_rows(np.vstack([patch.coordinates, rows]))[1]
        fits = np.isin(patch.oriented_types, geometry.alphabet.select(letter))
        members |= fits & np.isin(numbers[: len(patch)], numbers[len(patch) :])
    return members


def _windows(rule: Substitution, points: Pattern) -> Plot:
    rows, density = shifted_windows(rule, points, 100_000)
    low, high = min(x.min() for x in rows[:-1]), max(x.max() for x in rows[:-1])
    ends = low - 0.02 * (high - low), high + 0.02 * (high - low)
    names, palette = [], []
    for k, (_, letter) in enumerate(points[:_MOST_ROWS]):
        names.append(f"{letter or 'any'} at point {k + 1}")
        palette.append(colours.series(rule.letters.index(letter)) if letter else colours.GREY)
    shares = [counts(x, [ends], 600) / (density * np.ptp(ends) / 600) for x in rows]
    title = "The windows, shifted back by the stars of the distances"
    plot = Plot(title, "x*", x_range=ends, height=32 * len(names) + 50)
    plot.raster = profiles([*shares[: len(names)], shares[-1]], [*palette, colours.PINK], ends)
    plot.y_range, plot.zooms_sideways = plot.raster.ranges[1], True
    plot.ticks["y"] = {-row: name for row, name in enumerate([*names, "intersection"])}
    plot.note = "The frequency is the volume of the intersection over that of the whole window."
    return plot

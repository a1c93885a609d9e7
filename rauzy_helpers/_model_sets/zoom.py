"""Distances whose stars fill a view of any width, with their correlations.

The view is cut from the lattice, as a model set is: each of its `charts` lists the points up to
some length, and the shortest with ν > 0 are kept. By Equation (2.3) of the paper, ν at such a point
is the covariogram at its star.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from .._algebra.number import Number, logarithm
from .._renormalise.distances import Distances
from .._stars.star_map import StarMap
from .._support.arrays import keep_freed_memory
from .._support.base import Array, RauzyError
from .._support.limits import check_memory
from .._support.progress import progress
from .charts import LONGEST, Chart, chart_level, charts
from .sparse_terms import shared_table
from .supertiles import number_of_terms, supertiles_of
from .views import View, support_box

_PATIENCE = 60_000_000  # terms, which take a few seconds
_LOG_PI = math.log(math.pi)


class EmptyView(RauzyError):
    """A refusal of a view in which no point with g > 0 is found.

    The message says whether the covariogram is proved to be 0 throughout it.

    Examples
    --------
    >>> rh.covariogram("ssm", centre=7, width="1e-5")
    Traceback (most recent call last):
    rauzy_helpers._model_sets.zoom.EmptyView: The view misses the support of the covariogram...
    """


class Zoomed(NamedTuple):
    distances: Distances
    offsets: Array
    values: Array  # a row for each pair of letters


class _Points(NamedTuple):
    """Each array has a row for each point."""

    rows: Array
    offsets: Array
    values: Array
    total: Array
    position: Array  # Q^−level·z
    chart_number: Array


def zoom(space: StarMap, view: View, count: int) -> Zoomed:
    """`count` points with ν > 0, or fewer if the view barely meets the support."""
    if space.module.dimension > 1 and not space.is_similarity:
        raise RauzyError(
            "The star of the expansion is not a similarity, and views of a planar rule need one. "
            "A whole sample and covariogram_at still work."
        )
    geometry, level = space.geometry, chart_level(space, view)
    size = 40 * len(geometry.alphabet.names.pairs) + 64 * (space.module.rank + 1)
    check_memory(count * size, f"A view with {count:,} points")
    keep_freed_memory()
    middle, half = _visible_part(space, view)
    if not (half > 0).all():
        raise EmptyView("The view misses the support of the covariogram, which is 0 throughout it.")
    covering = charts(space, view, level)
    # Not every point has ν > 0. How many are tried affects only the cost, until `most` is reached.
    tried, most = 1.02 * count + 50, 4 * count + 500_000
    found: list[_Points] = []
    filled, shell = 0, (-1.0, -1.0)
    while True:
        shell = shell[1], _reach(space, view, level, half, tried)
        with progress("Sampling the sheets", len(covering)) as report:
            for chart_number in range(len(covering)):
                found.append(_points(covering, chart_number, middle, half, shell))
                report(chart_number + 1)
        filled = sum(int(np.count_nonzero(points.total)) for points in found)
        if filled >= count or tried >= most:
            break
        is_sparse = tried >= 2000 and filled < tried / (4 * space.sheets)
        tried = min(tried * min(1.1 * count / (filled + 1), 100 if tried >= 2000 else 10), most)
        reach = _reach(space, view, level, half, tried)
        if is_sparse and number_of_terms(geometry, reach, int(tried)) > _PATIENCE:
            break  # a long search would find little
    shared_table.cache_clear()  # it may be far larger than the view
    if not filled:
        raise EmptyView(
            f"The covariogram is 0 at all {sum(len(points.total) for points in found):,} points "
            "tried in this view, which misses its support or barely meets it."
        )
    return _shortest(found, covering, count)


def _visible_part(space: StarMap, view: View) -> tuple[Array, Array]:
    """The offsets middle ± half, outside which the view misses the box around the support."""
    low, high = support_box(space)
    margin = np.where(np.arange(space.dimension) < space.real_axes, 1e-9, 0)
    ends = []
    for side in (low - margin, high + margin):
        gaps = (Fraction(end) - centre for end, centre in zip(side, view.centre, strict=True))
        ends.append([_clipped(gap / view.width) for gap in gaps])
    return np.mean(ends, axis=0), (np.array(ends[1]) - ends[0]) / 2


def _clipped(offset: Number) -> float:
    return -0.5 if offset < -0.5 else 0.5 if offset > 0.5 else float(offset)


def _reach(space: StarMap, view: View, level: int, half: Array, points: float) -> float:
    """The bound on |Q^−level·z| within which the lattice has so many points in the visible part."""
    log_volume = np.log(2 * half).sum() + space.dimension * logarithm(view.width)
    log_density = log_volume + math.log(space.sheets / space.covolume_float)
    log_ball = math.log(points) - log_density - level * logarithm(space.geometry.growth)
    log_reach = log_ball - math.log(2) if space.module.dimension == 1 else (log_ball - _LOG_PI) / 2
    if log_reach > math.log(LONGEST):
        raise RauzyError(
            "The contraction is not a similarity, and magnifying a view this narrow would stretch "
            "it too far. Take a wider view or fewer points; covariogram_at works at any position."
        )
    return math.exp(log_reach)


def _points(
    covering: list[Chart], chart_number: int, middle: Array, half: Array, shell: tuple[float, float]
) -> _Points:
    """Those of one chart, in rising order, for which |Q^−level·z| lies in the shell (low, high]."""
    chart = covering[chart_number]
    space, real = chart.space, slice(chart.space.real_axes)
    rows, offsets = chart.points(middle[real], half[real], shell[1] * (1 + 1e-9))
    positions = space.module.floats(rows) + chart.position
    inside = np.flatnonzero((shell[0] < abs(positions)) & (abs(positions) <= shell[1]))
    # Neighbours share most of their work. The points come in runs, which a stable sort uses.
    order = inside[np.argsort(positions[inside].real, kind="stable")]
    rows, offsets, positions = (x.take(order, axis=0) for x in (rows, offsets, positions))
    values = np.empty((len(rows), len(space.geometry.alphabet.names.pairs)))
    for part, supertiles in supertiles_of(space, chart.origin, chart.level, rows):
        values[part] = supertiles.correlations()
    total = values @ np.ones(values.shape[1])
    return _Points(
        rows, offsets, values, total, positions, np.full(len(rows), chart_number, np.int16)
    )


def _shortest(found: list[_Points], covering: list[Chart], count: int) -> Zoomed:
    """Up to `count` of the points with ν > 0: those nearest to 0, by chart and in rising order."""
    points = (
        found[0] if len(found) == 1 else _Points(*map(np.concatenate, zip(*found, strict=True)))
    )
    chosen = np.flatnonzero(points.total)
    if len(chosen) > count:
        sizes = abs(points.position[chosen])
        chosen = chosen[np.sort(np.argpartition(sizes, count - 1)[:count])]
    if len(found) > len(covering):
        chosen = chosen[np.lexsort([points.position[chosen].real, points.chart_number[chosen]])]
    rows, offsets, values = (x.take(chosen, axis=0) for x in points[:3])
    origins, first = tuple(chart.origin for chart in covering), covering[0]
    distances = Distances(
        first.space.module, rows, origins, first.level, points.chart_number[chosen]
    )
    return Zoomed(distances, offsets, values.T.copy())

"""Pictures of covariograms: dots on the line, heat maps and cuts in the plane."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._model_sets.covariogram import Covariogram
from ..._model_sets.covariogram import covariogram as sample_covariogram
from ..._model_sets.variation import NOISE
from ..._model_sets.views import View, difference_boxes, read_axes, read_view, view_around
from ..._model_sets.windows import tent_bound
from ..._notation.expression import read_real
from ..._stars.star_map import star_map_of
from ..._support.aliases import CharacterLike, Count, Position, RealLike, RuleLike
from ..._support.base import Array, RauzyError, excerpt
from ..._support.flags import check_flags
from ..._tilings.geometry import rule_label
from .. import colours
from ..rasters import bin_means, cloud, heat
from ..scene import Range, Region, Scale
from .curves import Curve, Probe, Show, curves_of, main_sheet, on_sheets, residue_legend, rounded
from .frames import Frame, scaled_axis
from .plot import Plot
from .windows import read_sheet

_TINY = 1e-290  # near the end of the range of floats


class _Values(NamedTuple):
    """The curves of a figure, and what its values mean."""

    curves: list[Curve]
    name: str
    scale: float  # from the sample's values to those on the axis
    is_relative: bool
    note: str = ""


def _values(g: Covariogram, curves: list[Curve], normalised: bool, is_relative: bool) -> _Values:
    scale = 1.0 if normalised else float(g.volume)
    name = curves[0].label if len(curves) == 1 else "g"
    name = name if normalised else f"vol(W)·{name}"
    if not is_relative:
        return _Values(curves, name, scale, False)
    # Deep down, each curve is counted from its own value, or all would be flat lines.
    bases, changes = zip(*(g.variation(*(curve.pair or ())) for curve in curves), strict=True)
    told = (f"{c.label} = {float(x) * scale:.12g}" for c, x in zip(curves, bases, strict=True))
    note = f"At the point nearest the centre, {excerpt(', '.join(told), 200)}."
    if max(map(np.ptp, changes)) < _TINY:
        note += " The values are constant here, or change by less than floats can show."
    curves = [c._replace(values=change) for c, change in zip(curves, changes, strict=True)]
    return _Values(curves, f"change in {name}", scale, True, note)


def _as_sample(sample: Covariogram | RuleLike) -> Covariogram:
    return sample if isinstance(sample, Covariogram) else sample_covariogram(sample)


def _view(g: Covariogram, crop: tuple[Position, RealLike] | None) -> View:
    if crop is None:
        return g.view if g.is_view else view_around(*difference_boxes(star_map_of(g)))
    if not isinstance(crop, list | tuple) or len(crop) != 2:
        raise RauzyError("A crop is a pair (centre, width).")
    if g.is_view:
        raise RauzyError("Only a whole sample can be cropped. Ask for a narrower view instead.")
    return read_view(star_map_of(g), *crop)


def _ends(g: Covariogram, frame: Frame, k: int) -> Range:
    """The ends of the plot's axis number k, in the coordinates of `g.offset`."""
    low, high = (np.array(frame.shown(k)) - frame.middles[k]) / frame.span
    if g.is_view:
        return low, high
    centre, width = float(frame.view.centre[frame.axes[k]]), float(frame.view.width)
    if width < 1e-13 * abs(centre) or width < _TINY:
        raise RauzyError("This crop holds no point. Ask rh.covariogram for the view instead.")
    return centre + low * width, centre + high * width


def covariogram(
    sample: Covariogram | RuleLike,
    show: Show | None = None,
    *,
    normalised: bool = True,
    tent: bool = False,
    colour_by: CharacterLike | None = None,
    modulus: Count = 2,
    crop: tuple[Position, RealLike] | None = None,
    axes: Sequence[int] | None = None,
    sheet: Count | None = None,
) -> Plot:
    """The covariograms: dots if internal space is a line, and otherwise a heat map.

    Parameters
    ----------
    sample
        A result of `rh.covariogram`, or a rule for its default sample.
    show
        "all", "total", a pair of letters, or a list of those. A heat map shows the first, by its
        mean over the points in each bin.
    normalised
        Whether g(0) = 1. If not, the values are volumes.
    tent
        Whether to add the bound that the convex hulls give, on the line.
    colour_by, modulus
        On the line, colours each distance by its number of tiles of this letter, modulo
        `modulus`. With ``{"a": 1, "b": 2}``, each b counts twice. In the plane, see `cut`.
    crop
        A (centre, width) to which a whole sample is cut, with no new points.
    axes
        Beyond the plane, the two axes onto which internal space is projected.
    sheet
        If internal space has several sheets, the one on which the total is shown. By default all
        on the line, and sheet 0 in a heat map. Each g_ij is shown on the sheet where it lives;
        for a planar rule it may live on several, and by default the first is shown.

    Returns
    -------
    Plot
        In JupyterLab, a click on a point gives z, z* and the exact value.

    Raises
    ------
    RauzyError
        If the rule has no covariogram. `plots.sample` draws any primitive rule.

    Examples
    --------
    >>> rh.plots.covariogram("sigma", colour_by="b")
    <Plot: 20,001 points of the covariogram of (a → aaaaabb, b → baa)>
    """
    check_flags(normalised=normalised, tent=tent)
    g = _as_sample(sample)
    space, on_line = star_map_of(g), star_map_of(g).dimension == 1
    frame = Frame(space, _view(g, crop), read_axes(space, axes))
    if show is None:
        show = "all" if on_line and colour_by is None else "total"
    curves, chosen = curves_of(g, show, "g"), None if sheet is None else read_sheet(space, sheet)
    if not on_line and (chosen is None or (curves[0].pair and space.module.dimension == 1)):
        chosen = main_sheet(g, curves[0])
    curves = on_sheets(g, curves, chosen)
    is_relative = g.is_view and frame.is_deep and space.sheets == 1
    values = _values(g, curves if on_line else curves[:1], normalised, is_relative)

    subject = f"the covariogram of {rule_label(g.substitution)}"
    if g.near:
        subject += f", from distance {rounded(g.near, 3)}"
    plot = frame.plot(f"{'Close-up of ' * bool(crop)}{len(g):,} points of {subject}")
    plot.note = values.note
    if on_line:
        classes = None if colour_by is None else g.residues(colour_by, modulus)
        if colour_by is None:
            plot.legend = {curve.label: curve.colour for curve in values.curves}
        else:
            plot.legend = residue_legend(colour_by, modulus)
        is_whole = not (g.is_view or crop)
        _dots(plot, g, frame, values, classes, tent and not is_relative, is_whole)
    else:
        _heat_map(plot, g, frame, values, chosen if space.sheets > 1 else None)
    return plot


def _dots(
    plot: Plot,
    g: Covariogram,
    frame: Frame,
    values: _Values,
    classes: Array | None,
    tent: bool,
    is_whole: bool,
) -> None:
    x, curves, ends = g.offset, values.curves, _ends(g, frame, 0)
    inside = True if is_whole else (x >= ends[0]) & (x <= ends[1])
    lows = (float(c.values.min(where=inside & c.where, initial=1)) for c in curves)
    low = 0.0 if is_whole else min(lows)
    high = max(float(c.values.max(where=inside & c.where, initial=low)) for c in curves)
    stars = np.linspace(*ends, 1001) * float(g.width) + float(g.view.centre[0])
    pairs = list(dict.fromkeys(curve.pair for curve in curves))
    bounds = [tent_bound(g.substitution, stars, pair) for pair in pairs] if tent else []
    if is_whole and g.near and None in pairs:
        high = 1.0  # so that samples at different distances can be compared
    if is_whole:
        high = max([high, *(float(bound.max()) for bound in bounds)])

    room = 0.04 * (high - low) if high - low > max(NOISE * high, _TINY) else 0.04 * high + 0.1
    low, high = low - room, high + room
    plot.y_label, unit = scaled_axis(values.name, max(-low, high) * values.scale)
    unit /= values.scale
    plot.y_range = bottom, top = low / unit, high / unit
    palette, ranges = list(plot.legend.values()), plot.ranges()
    for bound in bounds:
        heights = np.clip(bound / unit, 2 * bottom - top, 2 * top - bottom)
        along = np.linspace(*ranges[0], len(stars))
        plot.line(along, heights, "tent bound", colours.series(3), dashed=True)
    box = ends, (low, high)
    plot.raster = cloud(x, [curve.shown() for curve in curves], classes, palette, box, ranges)
    plot.probe = Probe(box, ranges, "offset", (0,), pairs, values.is_relative).watching(g)
    plot.region = Region(
        f"covariogram {g.substitution}",
        (stars[0], stars[-1]),
        None if values.is_relative else (low, high),
        None if frame.is_deep else unit,
    )


def _heat_map(plot: Plot, g: Covariogram, frame: Frame, values: _Values, sheet: int | None) -> None:
    curve, box = values.curves[0], (_ends(g, frame, 0), _ends(g, frame, 1))
    mine = slice(None) if curve.where is True else curve.where
    x, y = (g.offset[mine, axis] for axis in frame.axes)
    inside = (x >= box[0][0]) & (x <= box[0][1]) & (y >= box[1][0]) & (y <= box[1][1])
    bins = min(max(math.isqrt(np.count_nonzero(inside) // 3), 4), 500)
    means = bin_means(x, y, curve.values[mine], box, (bins, bins)) * values.scale
    if not g.is_view:
        means[means <= 0] = np.nan  # outside the support
    known = means[np.isfinite(means)]
    high = float(known.max()) if len(known) else 0.0
    low = float(known.min(initial=high)) if g.is_view else 0.0
    high = high if high - low > max(NOISE * high, _TINY) else low + 1
    label, unit = scaled_axis(values.name, max(high, -low))
    plot.scale = Scale(label, low / unit, high / unit, colours.heat())
    plot.raster = heat(means, low, high, plot.ranges())
    plot.probe = Probe(
        box, plot.ranges(), "offset", frame.axes, [curve.pair], sheet=sheet
    ).watching(g)
    plot.region = frame.region(f"covariogram {g.substitution}")
    if star_map_of(g).dimension > 2:
        plot.note += " Each bin shows the mean over the axes that are left out."


def cut(
    sample: Covariogram | RuleLike,
    show: Show = "total",
    angle: RealLike = 0,
    offset: RealLike = 0,
    *,
    normalised: bool = True,
    colour_by: CharacterLike | None = None,
    modulus: Count = 2,
    sheet: Count | None = None,
) -> Plot:
    """A covariogram in the plane or beyond, along a line, from the points that lie close to it.

    Parameters
    ----------
    sample, show, normalised, colour_by, modulus
        As for `covariogram`.
    angle, offset
        The line lies in the plane of the first two axes. It makes `angle` degrees with the first,
        and passes the origin at `offset`. In a view it passes the centre, and lengths are in units
        of the width.
    sheet
        If internal space has several sheets, the one on which the total is shown. By default all.

    Returns
    -------
    Plot

    Raises
    ------
    RauzyError
        If internal space is a line.

    Examples
    --------
    >>> rh.plots.cut("tribonacci", ["total", ("a", "b")], angle=30)
    <Plot: The cut at 30°, offset 0, for (a → ab, b → ac, c → a)>
    """
    check_flags(normalised=normalised)
    g = _as_sample(sample)
    dimension = star_map_of(g).dimension
    if dimension < 2:
        raise RauzyError("A cut needs a plane, and this internal space has dimension 1.")
    turn, away = math.radians(float(read_real(angle) % 360)), float(read_real(offset))
    plane, others = g.offset[:, :2], g.offset[:, 2:]
    across = abs(plane @ [-math.sin(turn), math.cos(turn)] - away)
    across = np.hypot(across, np.linalg.norm(others, axis=1)) if dimension > 2 else across
    strip = float(np.ptp(plane[:, 0])) / len(g) ** (1 / dimension) * 1.5
    chosen = across <= strip

    is_relative = (
        g.is_view and Frame(star_map_of(g), g.view, (0, 1)).is_deep and star_map_of(g).sheets == 1
    )
    chosen_sheet = None if sheet is None else read_sheet(star_map_of(g), sheet)
    curves = on_sheets(g, curves_of(g, show, "g"), chosen_sheet)
    values = _values(g, curves, normalised, is_relative)
    size = max(abs(curve.values).max() for curve in values.curves) * values.scale
    label, unit = scaled_axis(values.name, size if is_relative and size > _TINY else 1)
    title = f"The cut at {math.degrees(turn):g}°, offset {away:g}, for {rule_label(g.substitution)}"
    plot = Plot(title, "position along the line" + " / width" * g.is_view, label, height=220)
    plot.note = f"{np.count_nonzero(chosen):,} points within {strip:.2g} of the line."

    def draw(curve: Curve, where: Array, name: str, colour: str) -> None:
        mine = np.flatnonzero(where & curve.where)
        along = plane[mine] @ [math.cos(turn), math.sin(turn)]
        plot.points(along, curve.values[mine] * values.scale / unit, name, colour, 3)

    for curve in values.curves:
        if colour_by is None:
            draw(curve, chosen, curve.label, curve.colour)
            continue
        residues = g.residues(colour_by, modulus)
        for residue, key in enumerate(residue_legend(colour_by, modulus).items()):
            draw(curve, chosen & (residues == residue), *key)
    return plot

"""Pictures of the diffraction: Bragg peaks, or the whole measure at some resolution."""

from __future__ import annotations

import math

import numpy as np

from ..._model_sets.diffraction import Diffraction, Peaks
from ..._notation.expression import read_real
from ..._support.aliases import Count, RealLike, RuleLike, Weights
from ..._support.base import Array, RauzyError, excerpt
from ..._tilings.geometry import geometry_of, rule_label
from ..._tilings.line import line_of
from ..._tilings.planar_rule import is_planar_rule
from .. import colours
from ..scene import Name, Scale
from .correlations import discs, stems
from .curves import is_pure_point, with_decimals
from .defaults import OnLine, in_plane
from .frames import plane_plot
from .plot import Plot

_PEAKS, _UP_TO, _AMONG = OnLine(2000), OnLine(5), OnLine(600_000)
_NAMED = 150  # peaks that tell their exact wave number
_MOST_NODES = 200_000
_MOST_BINS = 1000  # along one side of an image
_NOISE = 1e-12  # a smoothed value below this is a rounding error
_LEAST_DENSITY = 1e-8  # on a logarithmic scale, as a share of the greatest
MARGIN = 0.01  # on each side of the wave numbers, as a share of their range


def diffraction(
    rule: RuleLike,
    weights: Weights | None = None,
    peaks: Count = _PEAKS,
    up_to: RealLike = _UP_TO,
    *,
    resolution: RealLike | None = None,
    among: Count = _AMONG,
    start: RealLike = 0,
    log: bool = False,
    staircase: bool = True,
) -> Plot:
    """The diffraction of the tiling's control points, and its distribution function.

    The distribution function is a staircase for Bragg peaks, has a slope for an absolutely
    continuous part, and is rough but without steps for a singular continuous part.

    In the plane, Bragg peaks are discs whose areas are their intensities, and the whole measure is
    an image.

    Parameters
    ----------
    rule, weights
        As for `Diffraction`.
    peaks, up_to, among, start
        As for `Diffraction.brightest`. Pointing at a peak gives its exact wave number. In the
        plane, the defaults of the first three are 800, about 2.2·√density and 5,000.
    resolution
        Shows the whole measure, as `Diffraction.smoothed` gives it. By default a pure point rule
        has its peaks drawn, and any other gets a resolution of 1/500 of the range, or in the plane
        1/100 of `up_to`, and 1/30 if the expansion is not Pisot.
    log
        Whether the intensity has a logarithmic scale.
    staircase
        Whether the distribution function is drawn, on the line. It counts from `start`.

    Returns
    -------
    Plot

    Raises
    ------
    RauzyError
        If the resolution is too fine to be drawn over this range.

    Examples
    --------
    >>> rh.plots.diffraction("thue_morse", {"a": 1, "b": -1}, up_to=1)
    <Plot: The diffraction of (a → ab, b → ba)>
    >>> rh.plots.diffraction("chair", {("L", 90): 0}, 300)
    <Plot: The diffraction of chair>
    """
    measure = Diffraction(rule, weights)
    if is_planar_rule(rule):
        return _with_weights(
            _in_the_plane(measure, peaks, up_to, resolution, among, start, log), weights
        )
    factor = line_of(rule).factor
    found = measure.brightest(peaks, up_to, among=among, start=start)
    first, end = (float(read_real(k, factor)) for k in (start, up_to))
    title = f"The diffraction of {rule_label(measure.substitution)}"
    margin = MARGIN * (end - first)
    plot = Plot(title, "wave number k", x_range=(first - margin, end + margin), height=280)
    plot.zooms_sideways = True
    if resolution is None and is_pure_point(measure.substitution):
        heights = _draw_peaks(plot, found, log)
        k = np.repeat([first, *found.wave_number, end], 2)[1:-1]
        steps, name, noise = np.repeat(np.cumsum([0, *found.intensity]), 2), "their sum", 0.0
    else:
        width = (end - first) / 500 if resolution is None else float(read_real(resolution, factor))
        k = _nodes(first, end, width)
        heights = _draw_smoothed(plot, measure, found, k, width, log)
        integral = np.asarray(measure.distribution(k, width))
        steps, name, noise = integral - integral[0], "its integral", _NOISE
    if staircase:
        since = f" from {first:.10g}" if first else ""
        _draw_distribution(plot, k, steps, f"{name}{since} up to k", noise)
    for j in np.argsort(-found.intensity)[:_NAMED].tolist():
        text = f"k = {with_decimals(found.exact(j))}\nI(k) ≈ {found.intensity[j]:.6g}"
        plot.names.append(Name(float(found.wave_number[j]), float(heights[j]), text, has_stem=True))
    return _with_weights(plot, weights)


def _with_weights(plot: Plot, weights: Weights | None) -> Plot:
    if weights:
        told = ", ".join(f"{letter}: {weight}" for letter, weight in weights.items())
        plot.note = f"Weights {excerpt(told, 100)}. {plot.note}".strip()
    return plot


def _in_the_plane(
    measure: Diffraction,
    peaks: Count,
    up_to: RealLike,
    resolution: RealLike | None,
    among: Count,
    start: RealLike,
    log: bool,
) -> Plot:
    geometry = geometry_of(measure.substitution)
    if up_to is _UP_TO:  # just over two periods of a lattice of this density
        up_to = float(f"{2.2 * math.sqrt(geometry.density):.2g}")
    first, end = (float(geometry.real(k)) for k in (start, up_to))
    if not 0 <= first < end <= 10**6:
        raise RauzyError("The lengths of the wave vectors need 0 ≤ start < up_to ≤ 1,000,000.")
    title = f"The diffraction of {rule_label(measure.substitution)}"
    plot = plane_plot(
        title, np.array([-end, end]), ("wave vector k along x", "wave vector k along y")
    )
    if resolution is None and is_pure_point(measure.substitution):
        peaks, among = in_plane(peaks, 800), in_plane(among, 5000)
        _draw_discs(plot, measure.brightest(peaks, up_to, among=among, start=start), log)
    else:
        usual = end / (100 if geometry.is_pisot else 30)  # otherwise, distances grow ever denser
        width = usual if resolution is None else float(geometry.real(resolution))
        _draw_image(plot, measure, first, end, width, log)
    return plot


def _draw_discs(plot: Plot, found: Peaks, log: bool) -> None:
    if not len(found):
        plot.note = "With these weights, there is no Bragg peak in this range."
        return
    k, intensity = found.wave_number @ [1, 1j], found.intensity
    least = intensity.min() / 2
    discs(plot, k, np.log(intensity / least) if log else intensity, colours.BLACK)
    size = f"log(I/{least:.2g})" if log else "the intensity I"
    plot.note = (
        f"The {len(found):,} brightest Bragg peaks. The area of a disc is in proportion to {size}, "
        f"and I is at most {intensity.max():.4g}."
    )
    for j in np.argsort(-intensity)[:_NAMED].tolist():
        text = f"k = {found.exact(j)}\nI(k) ≈ {intensity[j]:.6g}"
        plot.names.append(Name(float(k[j].real), float(k[j].imag), text))


def _draw_image(
    plot: Plot, measure: Diffraction, first: float, end: float, width: float, log: bool
) -> None:
    finest = 3 * end / _MOST_BINS
    if not width >= finest:
        raise RauzyError(f"Up to |k| = {end:g}, a plot needs a resolution of {finest:.2g} or more.")
    bins = int(np.clip(4 * end / width, 300, _MOST_BINS))
    axis = (np.arange(bins) + 0.5) * (2 * end / bins) - end
    k = axis + 1j * axis[:, None]
    density = np.where(abs(k) >= first, np.asarray(measure.smoothed(k, width)), np.nan)
    top, label = float(np.nanmax(density)), "intensity per unit area of k"
    top, plot.note = top if top > _NOISE else 1.0, f"Smoothed at resolution {width:.3g}."
    if log:
        density, label = np.log10(np.maximum(density, _LEAST_DENSITY * top)), f"log₁₀ of {label}"
    elif 1e-4 * top < (rest := float(np.nanquantile(density, 0.98))) < top / 2:
        density = np.minimum(density, rest)  # peaks would dwarf a continuous part
        plot.note += f" Peaks pass the scale, up to {top:.3g}."
    plot.x_range = plot.y_range = -end, end
    plot.heat_map(density, plot.x_range, plot.y_range, label)


def _draw_peaks(plot: Plot, found: Peaks, log: bool) -> Array:
    k, intensity = found.wave_number, found.intensity
    top = float(intensity.max(initial=0)) or 1.0
    plot.y_label, plot.y_range = "intensity I(k)", (0, 1.05 * top)
    visible = intensity >= (0 if log else 1e-4 * top)
    stems(plot, k[visible], intensity[visible], f"the {len(found):,} brightest Bragg peaks")
    if log:
        _make_logarithmic(plot, float(intensity.min(initial=top)), top)
    if not len(found):
        plot.note = "With these weights, there is no Bragg peak in this range."
    return intensity


def _nodes(first: float, end: float, width: float) -> Array:
    """Wave numbers that lie close enough to draw a bump of this width."""
    finest = 3 * (end - first) / _MOST_NODES
    if not width > finest:
        raise RauzyError(f"Up to k = {end:g}, a plot needs a resolution above {finest:.2g}.")
    return np.linspace(first, end, max(int(3 * (end - first) / width), 1000) + 1)


def _draw_smoothed(
    plot: Plot, measure: Diffraction, found: Peaks, k: Array, width: float, log: bool
) -> Array:
    density = np.asarray(measure.smoothed(k, width))
    top = float(density.max())
    # Bragg peaks would dwarf a continuous part, so they may leave the frame.
    tall = found.wave_number[found.intensity > 0.01 * width * top]
    is_clear = np.searchsorted(tall, k - 5 * width) == np.searchsorted(tall, k + 5 * width)
    rest = 1.5 * float(density.max(where=is_clear, initial=0))
    if 1e-3 * top < rest < top / 2 and not log and not is_pure_point(measure.substitution):
        top, plot.note = rest, "The Bragg peaks leave the frame."
    top = top if top > _NOISE else 1.0
    top *= 1.5 if np.ptp(density) < 0.1 * top else 1.05  # a flat line needs room above it
    plot.y_label, plot.y_range = "intensity per unit of k", (0, top)
    plot.line(k, np.minimum(density, 2 * top), f"smoothed at resolution {width:.3g}", colours.BLUE)
    if log:
        _make_logarithmic(plot, max(float(density.min()), _LEAST_DENSITY * top), top)
    return np.clip(np.interp(found.wave_number, k, density), *plot.ranges()[1])


def _make_logarithmic(plot: Plot, least: float, top: float) -> None:
    """Show at least a power of ten. What is lower, as the foot of a stem is, lies on the axis."""
    floor = min(least / 2, top / 10)
    plot.y_log, plot.y_range = True, (floor, 2 * top)
    plot.lines = [line._replace(y=np.maximum(line.y, floor)) for line in plot.lines]


def _draw_distribution(plot: Plot, k: Array, values: Array, label: str, noise: float) -> None:
    """Its scale, at the right, is always linear."""
    high = 1.05 * float(values.max()) if values.max() > noise else 1.0
    plot.scale = Scale("distribution function", 0, high, (colours.RED,))
    bottom, top = plot.ranges()[1]
    shares = values / high
    plot.line(
        k, bottom * (top / bottom) ** shares if plot.y_log else top * shares, label, colours.RED
    )

"""Pictures of the diffraction: Bragg peaks, or the whole measure at some resolution."""

from __future__ import annotations

import numpy as np

from ..._model_sets.diffraction import Diffraction, Peaks
from ..._notation.expression import read_real
from ..._support.aliases import Count, RealLike, RuleLike, Weights
from ..._support.base import Array, RauzyError, excerpt
from ..._tilings.geometry import geometry_of
from ..._tilings.substitution import rule_label
from .. import colours
from ..scene import Name, Scale
from .correlations import stems
from .curves import has_covariogram, with_decimals
from .plot import Plot

_NAMED = 150  # peaks that tell their exact wave number
_MOST_NODES = 200_000


def diffraction(
    rule: RuleLike,
    weights: Weights | None = None,
    peaks: Count = 2000,
    up_to: RealLike = 5,
    *,
    resolution: RealLike | None = None,
    among: Count = 600_000,
) -> Plot:
    """The diffraction of the tiling's control points, and its distribution function.

    The distribution function is a staircase for Bragg peaks, has a slope for an absolutely
    continuous part, and is rough but without steps for a singular continuous part.

    Parameters
    ----------
    rule, weights
        As for `Diffraction`.
    peaks, up_to, among
        As for `Diffraction.brightest`. Pointing at a peak gives its exact wave number.
    resolution
        Shows the whole measure, as `Diffraction.smoothed` gives it. By default a pure point rule
        has its peaks drawn as stems, and any other gets the resolution ``up_to / 500``.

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
    """
    measure, factor = Diffraction(rule, weights), geometry_of(rule).factor
    found, end = measure.brightest(peaks, up_to, among=among), float(read_real(up_to, factor))
    plot = Plot(
        f"The diffraction of {rule_label(measure.substitution)}", "wave number k", height=280
    )
    plot.x_range, plot.zooms_sideways = (-0.01 * end, 1.01 * end), True
    if resolution is None and has_covariogram(measure.substitution):
        heights = _draw_peaks(plot, found, end)
    else:
        width = end / 500 if resolution is None else float(read_real(resolution, factor))
        heights = _draw_smoothed(plot, measure, found, end, width)
    if weights:
        told = ", ".join(f"{letter}: {weight}" for letter, weight in weights.items())
        plot.note = f"Weights {excerpt(told, 100)}. {plot.note}".strip()
    for j in np.argsort(-found.intensity)[:_NAMED].tolist():
        text = f"k = {with_decimals(found.exact(j))}\nI(k) ≈ {found.intensity[j]:.6g}"
        plot.names.append(Name(float(found.wave_number[j]), float(heights[j]), text, has_stem=True))
    return plot


def _draw_peaks(plot: Plot, found: Peaks, end: float) -> Array:
    k, intensity = found.wave_number, found.intensity
    top = float(intensity.max(initial=0)) or 1.0
    plot.y_label, plot.y_range = "intensity I(k)", (0, 1.05 * top)
    visible = intensity >= 1e-4 * top
    stems(plot, k[visible], intensity[visible], f"the {len(found):,} brightest Bragg peaks")
    corners = np.repeat([0, *k, end], 2)[1:-1], np.repeat(np.cumsum([0, *intensity]), 2)
    _draw_distribution(plot, *corners, "their sum up to k")
    if not len(found):
        plot.note = "With these weights, there is no Bragg peak in this range."
    return intensity


def _draw_smoothed(
    plot: Plot, measure: Diffraction, found: Peaks, end: float, width: float
) -> Array:
    if not width > 3 * end / _MOST_NODES:
        raise RauzyError(
            f"Up to k = {end:g}, a plot needs a resolution above {3 * end / _MOST_NODES:.2g}."
        )
    k = np.linspace(0, end, max(int(3 * end / width), 1000) + 1)
    density = np.asarray(measure.smoothed(k, width))
    top = float(density.max())
    # Bragg peaks would dwarf a continuous part, so they may leave the frame.
    tall = found.wave_number[found.intensity > 0.01 * width * top]
    is_clear = np.searchsorted(tall, k - 5 * width) == np.searchsorted(tall, k + 5 * width)
    rest = 1.5 * float(density.max(where=is_clear, initial=0))
    if 1e-3 * top < rest < top / 2 and not has_covariogram(measure.substitution):
        top, plot.note = rest, "The Bragg peaks leave the frame."
    top = top if top > 1e-12 else 1.0
    top *= 1.5 if np.ptp(density) < 0.1 * top else 1.05  # a flat line needs room above it
    plot.y_label, plot.y_range = "intensity per unit of k", (0, top)
    plot.line(k, np.minimum(density, 2 * top), f"smoothed at resolution {width:.3g}", colours.BLUE)
    _draw_distribution(plot, k, np.asarray(measure.distribution(k, width)), "its integral up to k")
    return np.minimum(np.interp(found.wave_number, k, density), top)


def _draw_distribution(plot: Plot, k: Array, values: Array, label: str) -> None:
    high = 1.05 * float(values.max()) if values.max() > 1e-12 else 1.0
    plot.scale = Scale("distribution function", 0, high, (colours.RED,))
    plot.line(k, values / high * plot.ranges()[1][1], label, colours.RED)

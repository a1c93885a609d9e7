"""Scenes on paper, through Matplotlib and with no browser.

Matplotlib's settings belong to the user and to every thread, so none is changed, not even briefly.
"""

import copy
import io
import sys
from collections import ChainMap
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from threading import Lock
from types import ModuleType
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.transforms import Affine2D
from PIL import Image

from .. import colours
from ..scene import Range, Scene
from .layout import EDGE, TICK, NoRoom, Panel, lay_out
from .lettering import Lettering

# TrueType, because journals turn down Type 3 fonts; and the same file for the same figure.
_SETTINGS = {
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
    "svg.hashsalt": "rauzy",
    "svg.image_inline": True,
}
_NO_DATE: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}, "png": {}}
_ONE_AT_A_TIME = Lock()  # Matplotlib's parser of mathematics is shared


class Style(NamedTuple):
    width: float = 6.5  # inches
    height: float | None = None
    font_size: float | None = None  # by default 8.5, or less if that leaves no room
    title: str | bool = True  # True keeps each plot's own
    serif: bool = False
    dpi: int = 400
    footer: str = ""


def render(scenes: Sequence[Scene], columns: int, ending: str, style: Style) -> bytes:
    """The content of a .pdf, .svg or .png file."""
    file = io.BytesIO()
    with _ONE_AT_A_TIME:
        canvas = _canvas_class(ending)(compose(scenes, columns, style))
        getattr(canvas, f"print_{ending}")(file, metadata=_NO_DATE[ending])
    return file.getvalue()


def still(scenes: Sequence[Scene], columns: int, footer: str = "") -> bytes:
    """A small PNG, which is what a notebook stores."""
    with _ONE_AT_A_TIME:
        canvas = FigureCanvasAgg(compose(scenes, columns, Style(8, dpi=110, footer=footer)))
        canvas.draw()
        image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    file = io.BytesIO()
    image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(file, "png")
    return file.getvalue()


class _WithOurSettings(ModuleType):
    """Stands in for the module `matplotlib`, in our copy of a writer."""

    def __init__(self) -> None:
        super().__init__("matplotlib")
        self.rcParams = ChainMap[Any, Any](_SETTINGS, matplotlib.rcParams)

    def __getattr__(self, name: str) -> object:
        return getattr(matplotlib, name)


@cache
def _canvas_class(ending: str) -> type[FigureCanvasBase]:
    """The PDF and SVG writers take no options, so we load copies that read our settings."""
    if ending == "png":
        return FigureCanvasAgg
    original = find_spec(f"matplotlib.backends.backend_{ending}")
    assert original
    spec = spec_from_file_location(f"{original.name}_of_rauzy_helpers", original.origin)
    assert spec and spec.loader
    writer = sys.modules[spec.name] = module_from_spec(spec)
    spec.loader.exec_module(writer)
    vars(writer)["mpl"] = _WithOurSettings()
    return writer.FigureCanvas


def compose(scenes: Sequence[Scene], columns: int, style: Style) -> Figure:
    *larger, least = [style.font_size] if style.font_size else [8.5, 7, 5.5, 4, 2, 1]
    for size in larger:
        with suppress(NoRoom):
            return _compose(scenes, columns, style, Lettering(size, style.serif))
    return _compose(scenes, columns, style, Lettering(least, style.serif))


def _compose(scenes: Sequence[Scene], columns: int, style: Style, type_: Lettering) -> Figure:
    width, columns = 72 * style.width, min(columns, max(len(scenes), 4))
    if style.title is not True:
        scenes = [copy.copy(scene) for scene in scenes]
        for scene in scenes:
            scene.title = scene.note = ""
    title = type_.wrap(style.title, width - 2 * EDGE) if isinstance(style.title, str) else []
    wanted = style.height and 72 * style.height
    reserved = len(title) * type_.line + EDGE * bool(title)
    panels, height = lay_out(scenes, columns, type_, width, wanted, reserved)

    below = 1.3 * type_.line if style.footer else 0
    for panel in panels:
        panel.y += below

    page = _Page(width, height + below, style.dpi, type_)
    page.write(title, EDGE, height + below - EDGE)
    page.write([style.footer] * bool(below), width - EDGE, below, colour="#666666", ha="right")
    for k, panel in enumerate(panels):
        start = k % columns * panel.cell
        row = panels[k - k % columns :][:columns]
        _draw_frame(page, panel)
        _draw_heading(page, panel, start, max(p.y + p.height + p.above for p in row))
        _draw_legend(page, panel, start)
        _draw_scale(page, panel)
    return page.figure


class _Page:
    """A figure whose coordinates are points."""

    def __init__(self, width: float, height: float, dpi: int, type_: Lettering) -> None:
        self.size, self.type = np.array([width, height]), type_
        self.figure = Figure((width / 72, height / 72), dpi=dpi, facecolor="white", frameon=True)
        self.figure.set_layout_engine("none")
        self.points = Affine2D().scale(*(1 / self.size)) + self.figure.transFigure
        self.text_style: dict[str, Any] = {
            "fontproperties": type_.font,
            "usetex": False,
            "parse_math": True,
        }

    def text(self, text: str, x: float, y: float, colour: str = colours.BLACK, **more: Any) -> None:
        style: dict[str, Any] = self.text_style | {"transform": self.points, "color": colour} | more
        self.figure.text(x, y, self.type.typeset(text), **style)

    def write(self, lines: Sequence[str], x: float, top: float, **more: Any) -> None:
        for k, line in enumerate(lines):
            self.text(line, x, top - (k + 0.75) * self.type.line, **more)

    def write_upwards(self, lines: Sequence[str], left: float, y: float, **more: Any) -> None:
        more |= {"rotation": 90, "rotation_mode": "anchor", "ha": "center"}
        for k, line in enumerate(lines):
            self.text(line, left + (k + 0.75) * self.type.line, y, **more)

    def rule(self, segments: Sequence[Sequence[Range]], colour: str = colours.BLACK) -> None:
        lines = LineCollection(segments, colors=colour, linewidths=0.6, capstyle="projecting")
        lines.set_transform(self.points)
        self.figure.add_artist(lines)

    def axes(self, x: float, y: float, width: float, height: float) -> Axes:
        """A bare frame. Its ticks and labels are drawn on the page, where the layout put them."""
        left, bottom, across, up = np.array([x, y, width, height]) / np.tile(self.size, 2)
        axes = self.figure.add_axes((left, bottom, across, up))
        axes.set_axis_off()
        return axes


def _shares(values: Sequence[float], ends: Range, log: bool) -> list[float]:
    """How far along an axis the values lie, from 0 to 1."""
    low, high, *places = np.log([*ends, *values]) if log else [*ends, *values]
    return [(place - low) / (high - low) for place in places]


def _draw_frame(page: _Page, panel: Panel) -> None:
    scene, (x_range, y_range) = panel.scene, panel.scene.ranges()
    x, y, width, height = panel.x, panel.y, panel.width, panel.height
    axes = page.axes(x, y, width, height)
    _draw_marks(page, panel, axes)
    axes.set(xscale="log" if scene.x_log else "linear", yscale="log" if scene.y_log else "linear")
    axes.set(xlim=x_range, ylim=y_range)

    across = x + width * np.array(_shares([*panel.x_ticks], x_range, scene.x_log))
    up = y + height * np.array(_shares([*panel.y_ticks], y_range, scene.y_log))
    segments = [[(at, y), (at, y - 3)] for at in across] + [[(x, at), (x - 3, at)] for at in up]
    segments += [[(x, y), (x + width, y)]] * bool(panel.x_ticks)
    page.rule(segments + [[(x, y), (x, y + height)]] * bool(panel.y_ticks))
    for at, label in zip(across, panel.x_ticks.values(), strict=True):
        page.write([label], at, y - TICK + 1, ha="center")
    for at, label in zip(up, panel.y_ticks.values(), strict=True):
        page.text(label, x - TICK, at - 0.35 * page.type.size, ha="right")
    page.write(panel.x_label, x + width / 2, y - panel.x_label_gap, ha="center")
    start = x - panel.y_label_gap - len(panel.y_label) * page.type.line
    page.write_upwards(panel.y_label, start, y + height / 2)


def _draw_marks(page: _Page, panel: Panel, axes: Axes) -> None:
    scene, (x_range, y_range) = panel.scene, panel.scene.ranges()
    if raster := scene.raster:
        pixels = np.array([panel.width, panel.height]) * page.figure.dpi / 72
        pixels *= np.minimum(np.ptp(raster.ranges, axis=1) / np.ptp([x_range, y_range], axis=1), 4)
        across, up = np.clip(pixels.round(), 1, 6000).astype(int).tolist()
        image = raster.image(across, up, grain=page.figure.dpi / 170)
        axes.imshow(
            image.view(image.dtype.type),  # Matplotlib 3.9 does not know a dtype that was unpickled
            extent=(*raster.ranges[0], *raster.ranges[1]),
            origin="lower",
            aspect="auto",
            interpolation="nearest",
            zorder=0,
        )
    outlines = [np.column_stack([polygon.x, polygon.y]) for polygon in scene.polygons]
    fills = [polygon.colour for polygon in scene.polygons]
    edge = 0.5 if len(outlines) < 500 else 0  # the edges would hide thin tiles
    axes.add_collection(
        PolyCollection(outlines, facecolors=fills, edgecolors="white", linewidths=edge)
    )
    for line in scene.lines:
        dashes = "dashed" if line.dashed else "solid"
        axes.plot(line.x, line.y, color=line.colour, linestyle=dashes, linewidth=0.9, marker="")
    for dots in scene.dots:
        axes.plot(dots.x, dots.y, "o", color=dots.colour, ms=0.7 * dots.size, mew=0)
    for text in scene.texts:
        (across,), (up,) = (
            _shares([text.x], x_range, scene.x_log),
            _shares([text.y], y_range, scene.y_log),
        )
        room = np.inf if text.room is None else text.room / np.ptp(x_range) * panel.width
        if 0 <= across <= 1 and 0 <= up <= 1 and page.type.width(text.text) <= room:
            x, y = panel.x + across * panel.width, panel.y + up * panel.height
            page.text(text.text, x, y - 0.33 * page.type.size, text.colour, ha="center")


def _draw_heading(page: _Page, panel: Panel, start: float, top: float) -> None:
    heading = panel.heading
    needed = panel.indent + max(map(page.type.width, heading), default=0)
    # Over the frame if it fits there, and otherwise as far left as it must be.
    x = max(min(panel.x - panel.indent, start + panel.cell - EDGE - needed), start + EDGE)
    if panel.scene.tag:
        baseline = top - EDGE - 0.75 * page.type.line
        style: dict[str, Any] = page.text_style | {"transform": page.points, "color": colours.BLACK}
        page.figure.text(x, baseline, panel.scene.tag, **style).set_fontweight("bold")
    page.write(heading, x + panel.indent, top - EDGE)


def _draw_legend(page: _Page, panel: Panel, start: float) -> None:
    top, size = panel.y - panel.legend_gap, page.type.size
    for row in panel.legend:
        width = sum(key.width for key in row)
        x = panel.x + (panel.width - width + size) / 2
        x = max(min(x, start + panel.cell - EDGE - width), start + EDGE)
        for key in row:
            swatch = Rectangle((x, top - size), 0.8 * size, 0.8 * size, fc=key.colour, lw=0)
            swatch.set_transform(page.points)
            page.figure.add_artist(swatch)
            page.write(key.lines, x + 1.2 * size, top)
            x += key.width
        top -= max(len(key.lines) for key in row) * page.type.line


def _draw_scale(page: _Page, panel: Panel) -> None:
    if not (scale := panel.scene.scale):
        return
    right, y, height = panel.x + panel.width, panel.y, panel.height
    start, end = (right + x for x in panel.bar)
    colour = scale.palette[0]
    if len(scale.palette) > 1:
        colour, gradient = colours.BLACK, colours.rgb(scale.palette)[:, None] / 255
        page.axes(start, y, end - start, height).imshow(gradient, origin="lower", aspect="auto")
    up = y + height * np.array(_shares([*panel.scale_ticks], (scale.low, scale.high), False))
    page.rule([[(end, y), (end, y + height)], *([(end, at), (end + 3, at)] for at in up)], colour)
    for at, label in zip(up, panel.scale_ticks.values(), strict=True):
        page.text(label, end + TICK, at - 0.35 * page.type.size, colour)
    start = right + panel.scale_label_gap
    page.write_upwards(panel.scale_label, start, y + height / 2, colour=colour)

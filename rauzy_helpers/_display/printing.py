"""Plots on paper, through Matplotlib and with no browser."""

import re
import textwrap
from collections.abc import Sequence
from typing import Any, BinaryIO

import matplotlib as mpl
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from .plot import Plot

# TrueType, because journals turn down Type 3 fonts.
_STYLE: Any = {"font.size": 8.5, "pdf.fonttype": 42, "svg.hashsalt": "rauzy", "text.usetex": False}
_NO_DATE: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}, "png": {}}
_TIE = "\N{NO-BREAK SPACE}"


def render(
    plots: Sequence[Plot], columns: int, file: BinaryIO, ending: str, width: float, dpi: int
) -> None:
    rows = [plots[k : k + columns] for k in range(0, len(plots), columns)]
    cell = width / columns
    heights = [
        max(min(cell - 0.4, 3.9) if p._square else p.height / 135 for p in row)
        + 0.7
        + 0.15 * max(len(_heading(p, cell)) for p in row)
        for row in rows
    ]
    with mpl.rc_context(_STYLE):
        figure = Figure((width, sum(heights)), dpi=dpi, layout="constrained")
        grid = figure.add_gridspec(len(rows), columns, height_ratios=heights)
        axes = [figure.add_subplot(grid[divmod(k, columns)]) for k in range(len(plots))]
        for plot, ax in zip(plots, axes, strict=True):
            _draw(plot, ax, cell)
        figure.draw_without_rendering()
        figure.set_layout_engine("none")
        for plot, ax in zip(plots, axes, strict=True):
            if plot._raster:  # drawn last, when its size in pixels is known
                box, (x, y) = ax.get_window_extent(), plot._ranges()
                image = plot._raster(round(box.width), round(box.height))
                ax.imshow(
                    image,
                    extent=(*x, *y),
                    origin="lower",
                    aspect=ax.get_aspect(),
                    interpolation="nearest",
                    zorder=0,
                )
        figure.savefig(file, format=ending, dpi=dpi, metadata=_NO_DATE[ending])


def _heading(plot: Plot, width: float) -> list[str]:
    """The lines of the title and the note. A rule that fits on one line is not broken."""
    room = max(int(14 * width) - 8, 8)

    def tied(rule: re.Match[str]) -> str:
        space = " " if len(rule[0]) <= room else " → "
        return rule[0].replace(space, space.replace(" ", _TIE))

    texts = (re.sub(r"\([^()]* → [^()]*\)", tied, text) for text in (plot.title, plot.note))
    return [line.replace(_TIE, " ") for text in texts for line in textwrap.wrap(text, room)]


def _typeset(text: str) -> str:
    """Dollar signs stay text; only subscripts and stars are set as mathematics."""
    text = re.sub(r"\b([gνW])_([A-Za-z0-9,]*[A-Za-z0-9])\b", r"$\1_{\2}$", text.replace("$", r"\$"))
    return text.replace("z*", r"$z^{*}$")


def _draw(plot: Plot, ax: Any, width: float) -> None:
    layers, (x_range, y_range) = plot._layers, plot._ranges()
    outlines = [list(zip(p["x"], p["y"], strict=True)) for p in layers["polygons"]]
    fills = [p["colour"] for p in layers["polygons"]]
    ax.add_collection(
        PolyCollection(outlines, facecolors=fills, edgecolors="white", linewidths=0.5)
    )
    for line in layers["lines"]:
        ax.plot(line["x"], line["y"], color=line["colour"], linestyle=line["dash"], linewidth=1)
    for dots in layers["points"]:
        ax.plot(dots["x"], dots["y"], "o", color=dots["colour"], ms=0.7 * dots["size"], mew=0)
    for text in layers["texts"]:
        position = text["x"][0], text["y"][0]
        ax.text(
            *position,
            _typeset(text["text"]),
            color=text["colour"],
            ha="center",
            va="center",
            clip_on=True,
        )
    ax.set(xscale="log" if plot.x_log else "linear", yscale="log" if plot.y_log else "linear")
    ax.set(xlim=x_range, ylim=y_range, xlabel=_typeset(plot.x_label), ylabel=_typeset(plot.y_label))
    if plot._square:
        ax.set_aspect("equal")
        ax.locator_params(nbins=min(int(1.6 * width) + 1, 8))  # so that the labels stay apart
    ax.spines[["top", "right"]].set_visible(False)
    for name, ticks in plot._ticks.items():
        getattr(ax, f"{name}axis").set_ticks(list(ticks), [_typeset(t) for t in ticks.values()])
        ax.spines["bottom" if name == "x" else "left"].set_visible(bool(ticks))
    ax.set_title("\n".join(map(_typeset, _heading(plot, width))), loc="left", fontsize=8.5)
    if plot._legend:
        handles = [Patch(color=c, label=_typeset(label)) for label, c in plot._legend.items()]
        style = {"frameon": False, "handlelength": 0.9, "columnspacing": 1, "handletextpad": 0.4}
        if plot._square and width > 4:
            ax.legend(handles=handles, loc="upper left", bbox_to_anchor=(1.02, 1), **style)
        else:
            across = max(int(11 * width / (max(map(len, plot._legend)) + 2)), 1)
            below = 3.8 if plot.x_label else 1
            ax.legend(
                handles=handles,
                loc="upper center",
                bbox_to_anchor=(0.5, 0),
                borderaxespad=below,
                ncols=across,
                **style,
            )

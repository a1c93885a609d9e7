"""Pictures of the tiles of a planar rule: its supertiles, and a patch."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np

from ..._algebra.plane_module import PlaneModule
from ..._algebra.vector import mapped
from ..._notation.planar import Orientation, Placed
from ..._notation.points import read_point
from ..._support.aliases import Count, Letter, WordLike
from ..._support.base import Array, RauzyError, excerpt
from ..._tilings.geometry import rule_label
from ..._tilings.inflation import Inflation
from ..._tilings.planar_examples import RELATIVES, Drawing, stored
from ..._tilings.planar_rule import PlanarRule, name_in_catalogue, parts_of
from ..._tilings.planar_tiling import planar_tiling
from ..._tilings.plane import plane_geometry
from .. import colours
from ..rasters import Copies, Mosaic
from ..scene import Dots, Line, Name, Polygon, Text
from .frames import plane_plot
from .plot import Plot
from .shapes import Shape, Shapes, read_shapes, shapes_of, turned

Marks = Literal["control points", "vertices"]

MOST_TILES = 200_000
_MOST_POLYGONS = 2500  # of up to 16 corners. More would be slow and all edges, so become a raster.
_HALF_ARROW = np.array([-1, 1, 0.2 + 0.6j])  # which shows a mirror image too


def _described(tile: Placed) -> str:
    degrees, is_mirrored = tile.orientation
    turn = f", turned {degrees}°" * bool(degrees) + ", mirrored" * is_mirrored
    return f"{tile.name} at {tile.position}{turn}"


def _centre(shape: Shape) -> complex:
    """The centre of mass."""
    start, end = np.hstack(shape), np.hstack([np.roll(polygon, -1) for polygon in shape])
    areas = (start.conj() * end).imag
    return complex((start + end) @ areas / (3 * areas.sum()) if areas.sum() else start.mean())


class _RuleSheet:
    """Each tile and its supertile, on one scale, in the panels of a square sheet."""

    def __init__(self, rule: PlanarRule, shapes: Shapes) -> None:
        self.rule, self.parts = rule, parts_of(rule)
        self.tiles = [tile for tiles in self.parts.supertiles for tile in tiles]
        spacing = max(abs(complex(tile.position)) for tile in self.tiles) / 1.5 or 1.0
        self.shapes = shapes_of(rule, shapes, spacing)
        self.is_turned = any(tile.orientation != Orientation() for tile in self.tiles)
        self.has_outlines, self.has_dots = shapes == "outlines", shapes != "points"
        try:
            planar_tiling(self.parts)
            self.mistake = ""
        except RauzyError as error:
            self.mistake = str(error)

    def polygons(self, tile: Placed) -> Shape:
        return [
            turned(x, tile.orientation) + complex(tile.position) for x in self.shapes[tile.name]
        ]

    def stretched(self, name: str) -> Shape:
        matrix = self.parts.factor.floats()
        return [mapped(matrix, x) for x in self.shapes[name] if self.has_outlines]

    def draw(self) -> Plot:
        origin = self.tiles[0].position * 0
        rows = [
            (Placed(name, origin), tiles)
            for name, tiles in zip(self.parts.names, self.parts.supertiles, strict=True)
        ]
        small = [_box(self.polygons(tile)) for tile, _ in rows]
        large = [
            _box([*self.stretched(tile.name), *(x for t in tiles for x in self.polygons(t))])
            for tile, tiles in rows
        ]
        left, right = (max(size.real for _, size in boxes) for boxes in (small, large))
        gap, height = (left + right) / 5, 1.2 * max(size.imag for _, size in small + large)
        width = left + right + 2.5 * gap
        columns = min(
            range(1, len(rows) + 1), key=lambda n: max(n * width, -(-len(rows) // n) * height)
        )
        lines = -(-len(rows) // columns)
        corners = np.array(
            [0.5j * height, columns * width - 1.5 * gap - (lines - 0.5) * height * 1j]
        )
        plot = plane_plot(f"The inflation rule of {rule_label(self.rule)}", corners, ("", ""))
        plot.ticks = {"x": {}, "y": {}}
        for k, (tile, tiles) in enumerate(rows):
            start = k % columns * width - k // columns * height * 1j
            self._add(plot, tile, start + left / 2 - small[k][0], "")
            plot.text(start.real + left + gap / 2, start.imag, "→")
            shift = start + left + gap + right / 2 - large[k][0]
            for number, child in enumerate(tiles, 1):
                self._add(plot, child, shift, str(number))
            plot.lines += [closed_line(x + shift, dashed=True) for x in self.stretched(tile.name)]
        plot.legend = colours.legend(enumerate(f"tile {name}" for name in self.parts.names))
        plot.legend |= {"control point": colours.BLACK} if self.has_dots else {}
        notes = {
            "Half arrows show how tiles are turned and mirrored.": self.is_turned,
            "The stretched outline is dashed.": self.has_outlines,
        }
        plot.note = self.mistake or " ".join(note for note, applies in notes.items() if applies)
        return plot

    def _add(self, plot: Plot, tile: Placed, shift: complex, number: str) -> None:
        # Tiles that overlap show through each other.
        fill = colours.series(self.parts.names.index(tile.name)) + "99"
        plot.polygons += [
            Polygon((x + shift).real, (x + shift).imag, fill) for x in self.polygons(tile)
        ]
        shape, point = self.shapes[tile.name], complex(tile.position) + shift
        area = sum(abs((x.conj() * np.roll(x, -1)).imag.sum()) / 2 for x in shape)
        centre, size = _centre(shape), math.sqrt(area) / 5
        marks = centre + size * np.append(_HALF_ARROW, -1j * self.is_turned)
        *arrow, label = turned(marks, tile.orientation) + point
        if self.is_turned:
            plot.lines.append(Line(np.real(arrow), np.imag(arrow), colours.BLACK))
        text = number if self.mistake and number else "" if self.is_turned else tile.name
        if text:
            ink = colours.ink(colours.PALE)  # the page shows through the tile, and may be dark
            plot.texts.append(Text(label.real, label.imag, text, ink, 5 * size))
        if self.has_dots:
            plot.dots.append(Dots(np.array([point.real]), np.array([point.imag]), colours.BLACK, 4))
        told = f"tile {number}: {_described(tile)}" if number else tile.name
        plot.names.append(Name(label.real, label.imag, told))


def _box(polygons: Shape) -> tuple[complex, complex]:
    """The middle and the diagonal of the least upright rectangle around them."""
    points = np.hstack(polygons)
    low, high = (complex(end(points.real), end(points.imag)) for end in (np.min, np.max))
    return (low + high) / 2, high - low


def closed_line(polygon: Array, dashed: bool = False) -> Line:
    ring = np.append(polygon, polygon[0])
    return Line(ring.real, ring.imag, colours.BLACK, dashed)


def supertiles(rule: PlanarRule, shapes: Shapes | None) -> Plot:
    return _RuleSheet(rule, read_shapes(rule, shapes)).draw()


class Layout:
    """A patch as it is drawn. Tiles have their numbers in `patch`."""

    def __init__(
        self,
        rule: PlanarRule,
        count: Count,
        seed: WordLike | Letter | None = None,
        shapes: Shapes | None = None,
    ) -> None:
        self.rule, geometry = rule, plane_geometry(rule)
        self.patch = Inflation(rule).patch(count, seed)
        self.oriented = geometry.tiling.orientations.tiles
        name = name_in_catalogue(rule) if shapes is None else None
        drawing = stored()[name]["drawing"] if name else None
        self.monotile = name if drawing else None  # if the true tiles stand for the rule's
        self.kind = "outlines" if drawing else read_shapes(rule, shapes)
        # Where the basis of the module is drawn
        self.basis = _true_basis(geometry.module, drawing) if drawing else geometry.module.physical
        self.places = self.patch.coordinates @ self.basis
        # The patch is roundish, and a disc has 2π times the variance of its points as its area.
        self.spacing = math.sqrt(2 * math.pi * self.places.var() / len(self.places)) or 1.0
        if drawing:
            named = {a: [np.dot(x, [1, 1j]) for x in tile] for a, tile in drawing["tiles"].items()}
        else:
            named = shapes_of(rule, self.kind, self.spacing)
        self.shapes = [[turned(x, turn) for x in named[name]] for name, turn in self.oriented]
        self._keys = [(rule.letters.index(name), name) for name, _ in self.oriented]
        if len(rule.letters) == 1:  # one colour would hide the tiling
            self._keys = list(enumerate(geometry.letters))

    def copies(self, tiles: Array | slice = slice(None), colour: str = "") -> list[Copies]:
        """The polygons of these tiles, by default in the colours of their names."""
        letters, places = self.patch.oriented_types[tiles], self.places[tiles]
        return [
            Copies(polygon, places[letters == k], colour or colours.series(self._keys[k][0]))
            for k in np.unique(letters).tolist()
            for polygon in self.shapes[k]
        ]

    def plot(self, what: str, copies: Sequence[Copies]) -> Plot:
        """The title is `what` and the rule."""
        label = f"the {self.monotile} tiling" if self.monotile else rule_label(self.rule)
        ends = [np.array(_box([x.polygon])) + _box([x.places]) for x in copies if len(x.places)]
        corners = np.array([[middle - size / 2, middle + size / 2] for middle, size in ends])
        plot = plane_plot(f"{what} of {label}", corners.ravel())
        if sum(max(len(x.polygon), 16) * len(x.places) for x in copies) > 16 * _MOST_POLYGONS:
            plot.raster = Mosaic(plot.ranges(), copies)
        else:
            for polygon, places, colour in copies:
                plot.polygons += [
                    Polygon(x.real, x.imag, colour) for x in places[:, None] + polygon
                ]
        plot.legend, plot.probe = colours.legend(self._keys), self
        if self.monotile:
            plot.note = (
                f"True tiles, coloured by the tiles of the self-similar relative "
                f"{RELATIVES[self.monotile]}, to which all exact values refer."
            )
        return plot

    def tile_at(self, x: float, y: float) -> int | None:
        """The number of the tile that covers this point of the picture."""
        from matplotlib.path import Path  # slow to import

        seen_from = complex(x, y) - self.places
        nearest = np.argsort(abs(seen_from), kind="stable")
        if self.kind == "points":
            return int(nearest[0]) if abs(seen_from[nearest[0]]) < self.spacing else None
        reach = max(abs(polygon).max() for shape in self.shapes for polygon in shape)
        for k in nearest[abs(seen_from[nearest]) <= reach].tolist():
            for polygon in self.shapes[self.patch.oriented_types[k]]:
                outline = Path(np.column_stack([polygon.real, polygon.imag]))
                if outline.contains_point((seen_from[k].real, seen_from[k].imag)):
                    return k
        return None

    def pick(self, x: float, y: float, sample: object = None) -> Name:
        if (k := self.tile_at(x, y)) is None:
            return Name(x, y, "No tile of the patch lies here.")
        name, orientation = self.oriented[self.patch.oriented_types[k]]
        where = f" in {RELATIVES[self.monotile]}" if self.monotile else ""
        return Name(x, y, _described(Placed(name, self.patch.point(k), orientation)) + where)

    def marks(self, kind: Marks) -> Array:
        if kind == "control points":
            return self.places
        if kind != "vertices":
            raise RauzyError(
                f"The dots are 'control points' or 'vertices', not {excerpt(repr(kind))}."
            )
        if self.kind != "outlines":
            raise RauzyError("Vertices are the corners of outlines, and these tiles have none.")
        corners = np.hstack([(x.places[:, None] + x.polygon).ravel() for x in self.copies()])
        return np.unique(corners.round(6))


def _true_basis(module: PlaneModule, drawing: Drawing) -> Array:
    frame = (module.in_field(read_point(point)) or module.zero for point in drawing["frame"])
    rows = [[float(c) for c in module.rational_coordinates(point) or ()] for point in frame]
    return np.linalg.solve(rows, np.dot(drawing["images"], [1, 1j]))


def dot_size(tiles: int) -> float:
    return float(np.clip(100 / math.sqrt(tiles), 1, 6))


def patch_plot(layout: Layout, dots: Marks | None) -> Plot:
    count = len(layout.patch)
    noun = "point" if layout.kind == "points" else "metatile" if layout.monotile else "tile"
    plot = layout.plot(f"{count:,} {noun}{'s' * (count > 1)}", layout.copies())
    if dots is not None:
        points, size = layout.marks(dots), dot_size(count)
        plot.points(points.real, points.imag, dots, colours.BLACK, size)
    return plot

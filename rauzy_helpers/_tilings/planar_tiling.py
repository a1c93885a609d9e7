"""A planar rule, checked and turned into letters and rows of integers.

People type coordinates, so a wrong rule is the usual case. Each check names the supertile and the
cause. A rule that passes them all tiles the plane, with finite local complexity.
"""

import warnings
from functools import lru_cache

import numpy as np

from .._algebra.number import Number, exact
from .._algebra.plane_module import module_of
from .._algebra.vector import Vector
from .._notation.planar import Orientation, Parts, Placed
from .._support.base import Array, RauzyError
from .bounds import ConvexBounds
from .neighbours import Neighbours, find_neighbours
from .orientations import Orientations, Oriented, isometry, key_of, place_of
from .outlines import OUTSIDE, area, covered, mean_corner
from .spectrum import Spectrum
from .step import PairStep
from .tiles import Tiles

_MOST_COMPARED = 300  # tiles of one supertile, whose outlines are compared with each other


@lru_cache(maxsize=16)
def planar_tiling(parts: Parts) -> "PlanarTiling":
    return PlanarTiling(parts)


class PlanarTiling:
    def __init__(self, parts: Parts) -> None:
        self.parts = parts
        _check_expansion(parts)
        _check_growth(parts)
        self._check_outlines_in_supertiles()
        try:
            self._lay_out()
        except RauzyError as error:  # which names where the fault shows, and not where it lies
            raise RauzyError(f"{self._stray_tile()}{error}") from None
        if parts.density and parts.outlines and parts.density * mean_area(parts) != 1:
            raise RauzyError(
                f"The density is given as {parts.density}, but the outlines make it "
                f"{1 / mean_area(parts)}. One of the two is enough."
            )

    def _lay_out(self) -> None:
        self.orientations = Orientations(self.parts)
        self.names = [name for name, _ in self.orientations.tiles]  # of each letter
        self._find_rows()
        counts = np.zeros((len(self.names),) * 2, int)
        np.add.at(counts, (self.tiles.letter, self.tiles.supertile), 1)
        self.spectrum = Spectrum(tuple(map(tuple, counts.tolist())), is_factor=False)
        if self.spectrum.why_not_primitive(self.names):
            raise RauzyError(
                "The rule is not primitive: the orientations of its tiles take turns, and no "
                "supertile holds them all. A power of it, such as rule**2, may be primitive."
            )
        positions = self.module.floats(self.tiles.position)
        self.bounds = ConvexBounds(self.tiles, positions, self.module.expansion)
        self.step = PairStep(self.module, self.tiles, self.bounds)
        self.neighbours = self._neighbours_within(self.bounds.neighbourhood)
        if self.parts.outlines:
            self._check_outlines_of_neighbours()

    def _find_rows(self) -> None:
        orientations = self.orientations
        # Sorted, so that equal rules get the same basis, in whatever order they list their tiles.
        supertiles = [sorted(orientations.children[x], key=place_of) for x in orientations.tiles]
        children = [child for supertile in supertiles for child in supertile]
        positions = {key_of(child.position): child.position for child in children}
        if not any(positions.values()):
            raise RauzyError(f"Tiles overlap in supertile {self.names[0]}: all lie at (0, 0).")
        self.module = module = module_of(self.parts.factor, list(positions.values()))
        if any(module.coordinates(module.inflated(b)) is None for b in module.basis):
            raise RauzyError(
                "The rule has no finite local complexity: the eigenvalues of its factor are not "
                "algebraic integers, so positions get ever longer denominators in every supertile."
            )
        rows = dict(zip(positions, module.rows(positions.values()), strict=True))
        self.tiles = Tiles.of(
            [len(supertile) for supertile in supertiles],
            np.array([orientations.letter_of[c.name, c.orientation] for c in children]),
            np.array([rows[key_of(child.position)] for child in children]),
        )

    def _neighbours_within(self, reach: Array) -> Neighbours:
        supertiles = ((x[0], self.orientations.children[x]) for x in self.orientations.tiles)
        typed = [
            (name, number)
            for name, tiles in supertiles
            for _, number in sorted((place_of(tile), k) for k, tile in enumerate(tiles, 1))
        ]
        return find_neighbours(self.step, reach, self.names, typed)

    # Outlines

    def outline(self, tile: Oriented) -> list[Vector]:
        return oriented_outline(self.parts, *tile)

    def _check_outlines_in_supertiles(self) -> None:
        for name, tiles in zip(self.parts.names, self.parts.supertiles, strict=True):
            if not self.parts.outlines or len(tiles) > _MOST_COMPARED:
                continue
            shapes = [_floats(self.outline((t.name, t.orientation))) for t in tiles]
            places = np.array([complex(tile.position) for tile in tiles])
            first, second = np.nonzero(~np.eye(len(tiles), dtype=bool))
            inside = covered(shapes, first, second, places[second] - places[first])
            for k in np.flatnonzero(inside.any(axis=1)):
                one, other = (f"{n + 1} ({tiles[n].name})" for n in sorted([first[k], second[k]]))
                raise RauzyError(f"Tiles overlap in supertile {name}: tile {one} and tile {other}.")

    def _stray_tile(self) -> str:
        """A sentence, if one tile alone lies outside the inflated outline of its supertile."""
        parts, strays = self.parts, []
        for name, outline, tiles in zip(
            parts.names, parts.outlines or (), parts.supertiles, strict=False
        ):
            shapes = [_floats([*map(parts.factor, outline)])]
            shapes += [_floats(self.outline((t.name, t.orientation))) for t in tiles]
            numbers, places = np.arange(1, len(shapes)), _floats([t.position for t in tiles])
            is_inside = covered(shapes, 0 * numbers, numbers, places).all(axis=1)
            strays += [
                f"Tile {k} ({tiles[k - 1].name}) sticks out of supertile {name}. "
                for k in numbers[~is_inside]
            ]
        return strays[0] if len(strays) == 1 else ""

    def _check_outlines_of_neighbours(self) -> None:
        """The outlines give the density, so they must cover the plane once."""
        shapes = [_floats(self.outline(tile)) for tile in self.orientations.tiles]
        pairs, child, parent, _ = self._neighbours_by_outline(shapes)
        placed = shapes, pairs[:, 0], pairs[:, 1], self.module.floats(pairs[:, 2:])
        is_wrong = covered(*placed).sum(axis=1) > 0
        is_wrong[: len(shapes)] = False  # each tile with itself
        for edge in np.flatnonzero(is_wrong[child]):
            inner, outer = (
                " and ".join(self.names[k] for k in pairs[n[edge], :2]) for n in (child, parent)
            )
            raise RauzyError(
                f"Tiles overlap where the supertiles {outer} meet: the outlines of their tiles "
                f"{inner} do. Check the positions in those supertiles, and the outlines."
            )
        beside = covered(*placed, OUTSIDE)
        for letter, name in enumerate(self.names):
            if not beside[pairs[:, 1] == letter].any(axis=0).all():
                raise RauzyError(
                    f"The outlines leave gaps: no tile ever lies along some edge of {name}. Check "
                    "its outline, and the positions in the supertiles."
                )

    def _neighbours_by_outline(self, shapes: list[Array]) -> Neighbours:
        """Outlines may stick out of the bounds, and so touch where tiles are no neighbours."""
        bounds = self.bounds
        ends = np.column_stack([bounds.along(shape).max(axis=1) for shape in shapes])
        excess = (ends - bounds.ends).max(axis=0)
        if excess.max() < bounds.near / 4:
            return self.neighbours
        if excess.max() > 2 * (bounds.ends - bounds.begins).max():
            raise RauzyError(
                f"The outline of {self.names[excess.argmax()]} lies far from where the rule puts "
                "that tile. Give its corners as seen from its control point."
            )
        reach = bounds.neighbourhood * (1 + 2 * excess.max() / bounds.near)
        return self._neighbours_within(reach)

    def warn_if_marked(self) -> None:
        """Orientations merge only if the symmetry fixes the control point."""
        centres = {tile: mean_corner(self.outline(tile)) for tile in self.orientations.children}

        def from_centre(tile: Oriented, child: Placed) -> Vector:
            inner = child.position + centres[child.name, child.orientation]
            return inner - self.parts.factor(centres[tile])

        fewest = self.orientations.alike(from_centre)
        classes = [fewest[tile] for tile in self.orientations.tiles]
        for name, number in zip(self.names, classes, strict=True):
            if classes.count(number) > 1:
                warnings.warn(
                    f"The tile {name} is symmetric, but not about its control point (0, 0). So it "
                    "counts as marked, which is another tiling, perhaps with another spectrum. To "
                    "leave it unmarked, move its control point to its centre.",
                    stacklevel=2,
                )
                return


def oriented_outline(parts: Parts, name: str, orientation: Orientation) -> list[Vector]:
    move = isometry(orientation, parts.factor.a.field)
    return [move(corner) for corner in (parts.outlines or ())[parts.names.index(name)]]


def _floats(points: list[Vector]) -> Array:
    return np.array([complex(point) for point in points])


def _check_expansion(parts: Parts) -> None:
    """Both roots of x² − trace·x + det lie outside the unit circle (Schur and Cohn)."""
    trace, determinant = parts.factor.a + parts.factor.d, parts.factor.determinant
    if not (abs(determinant) > 1 and abs(trace) < abs(1 + determinant)):
        least = abs(np.linalg.eigvals(parts.factor.floats())).min()
        raise RauzyError(
            f"The factor is no expansion: it has an eigenvalue of modulus {least:.4g}, so the "
            "supertiles do not grow in every direction."
        )


def name_spectrum(parts: Parts) -> Spectrum:
    """That of the matrix that counts tiles by their names alone."""
    inner = [[tile.name for tile in tiles] for tiles in parts.supertiles]
    counts = tuple(tuple(names.count(name) for names in inner) for name in parts.names)
    return Spectrum(counts, is_factor=False)


def mean_area(parts: Parts) -> Number:
    shares = zip(name_spectrum(parts).frequencies, parts.outlines or (), strict=True)
    return sum((share * area(corners) for share, corners in shares), exact(0))


def require_primitive_names(parts: Parts) -> None:
    cause = name_spectrum(parts).why_not_primitive(parts.names)
    if cause and max(map(len, parts.supertiles)) > 1:
        raise RauzyError(f"The rule is not primitive: {cause}. It can still be drawn.")


def _check_growth(parts: Parts) -> None:
    require_primitive_names(parts)
    spectrum, growth = name_spectrum(parts), abs(parts.factor.determinant)
    if spectrum.factor != growth:
        suspects = _of_wrong_area(parts, growth) or _one_tile_off(parts, spectrum, growth)
        which = " or ".join(suspects or parts.names[: len(parts.names) == 1])
        subject = f"Supertile {which} has" if which else "The supertiles have"
        raise RauzyError(
            f"{subject} the wrong area: the factor "
            f"multiplies areas by {growth:.6g}, but the number of tiles grows by "
            f"{spectrum.factor:.6g}. A tile is missing or too many, or the factor is wrong."
        )


def _of_wrong_area(parts: Parts, growth: Number) -> list[str]:
    """The supertiles that their tiles' outlines do not fill, unless none is filled."""
    areas = dict(zip(parts.names, map(area, parts.outlines or ()), strict=False))
    wrong = [
        name
        for name, tiles in zip(areas, parts.supertiles, strict=False)
        if sum((areas[tile.name] for tile in tiles), exact(0)) != growth * areas[name]
    ]
    return wrong if len(wrong) == 1 else []


def _one_tile_off(parts: Parts, spectrum: Spectrum, growth: Number) -> list[str]:
    """The supertiles in which one tile more, less or renamed would give the right growth."""
    # Adding ±1 to the entry (i, j) of M multiplies det(Λ − M) by 1 ∓ (Λ − M)⁻¹[j, i].
    inverse = np.linalg.pinv(float(growth) * np.eye(len(parts.names)) - np.array(spectrum.matrix))
    is_mended = np.isclose(abs(inverse), 1).any(axis=1)
    if not is_mended.any():
        is_mended = np.array([np.isclose(np.subtract.outer(row, row), 1).any() for row in inverse])
    return [parts.names[j] for j in np.flatnonzero(is_mended)]

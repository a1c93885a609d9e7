"""The vertices of an edge-to-edge tiling, as the control points of a rule of their own.

The *star* of a vertex is the set of the tiles around it. Inflate the tiling, and give each new
vertex to a corner that all the old tiles around it share. Its star then lies in the
inflated star of that corner, so the stars inflate into stars.
"""

from collections import defaultdict
from fractions import Fraction
from functools import lru_cache
from string import ascii_lowercase

import numpy as np
from flint import fmpz_mat

from .._algebra.number import annihilator, exact
from .._algebra.plane_module import module_of
from .._notation.planar import Orientation, Parts, Placed, in_common_field
from .._support.base import RauzyError
from .._support.limits import check
from .orientations import children_of, isometry, key_of
from .planar_tiling import PlanarTiling, mean_area, name_spectrum
from .tiles import Cluster

Row = tuple[int, ...]
Star = frozenset[tuple[int, int]]  # each tile's letter, and which of its corners is the vertex

_NOT_EDGE_TO_EDGE = (
    "The vertices form a rule only if the tiling is edge to edge, and each supertile has the shape "
    "of its inflated outline. Here, a corner of one tile lies inside an edge of another, as in the "
    "chair, or a supertile sticks out of its outline, as for the hat. If neither is so, "
    "take (rule**2).vertices."
)


@lru_cache(maxsize=16)
def vertex_parts(tiling: PlanarTiling) -> Parts:
    parts = tiling.parts
    if not parts.outlines:
        raise RauzyError("The vertices are the corners of the outlines, and this rule has none.")
    # With a small factor, some corners may never be the nearest. Their supertiles would not grow.
    for prefers_far in (False, True):
        if (stars := _Stars(tiling, prefers_far)).is_primitive_rule():
            break
    else:
        raise RauzyError(_NOT_EDGE_TO_EDGE)
    turns = {orientation for _, orientation in tiling.orientations.children}
    # A tie between two corners may be broken in a way that turning the star does not respect.
    names, supertiles = stars.up_to(turns) or stars.up_to({Orientation()}) or ((), ())
    # The angles of a polygon with n corners make up (n − 2)/2 vertices.
    shares = list(zip(name_spectrum(parts).frequencies, parts.outlines, strict=True))
    per_tile = sum((f * Fraction(len(corners) - 2, 2) for f, corners in shares), exact(0))
    return in_common_field(
        Parts(parts.factor, names, supertiles, None, per_tile / mean_area(parts))
    )


class _Stars:
    """`children` holds the legal stars, each with the stars into which it inflates."""

    def __init__(self, tiling: PlanarTiling, prefers_far: bool = False) -> None:
        self.tiling, self.tiles, self.prefers_far = tiling, tiling.tiles, prefers_far
        self.outlines = [tiling.outline(tile) for tile in tiling.orientations.tiles]
        self.keys = [[*map(key_of, outline)] for outline in self.outlines]
        corners = [corner for outline in self.outlines for corner in outline]
        self.module = module_of(tiling.parts.factor, [*tiling.module.basis, *corners])
        self.corners = [self.module.rows(outline) for outline in self.outlines]
        self.positions = self.tiles.position @ self.module.rows(tiling.module.basis)
        self.children: dict[Star, list[tuple[Star, Row]]] = {}
        pending = [self._first()]
        while pending:
            if (star := pending.pop()) not in self.children:
                self.children[star] = self._inflated(star)
                pending += [child for child, _ in self.children[star]]
                check("letters", len(self.children), "The number of vertex stars", scale=16)

    def _stars_in(self, letters: list[int], rows: list[list[int]]) -> dict[Row, dict[int, int]]:
        """The vertices that a patch surrounds, each with its tiles' numbers and their corners."""
        around: dict[Row, dict[int, int]] = defaultdict(dict)
        for tile, (letter, row) in enumerate(zip(letters, rows, strict=True)):
            for corner, vertex in enumerate((self.corners[letter] + row).tolist()):
                around[tuple(vertex)][tile] = corner
        return {
            vertex: tiles
            for vertex, tiles in around.items()
            if self._is_closed([(letters[tile], corner) for tile, corner in tiles.items()])
        }

    def _is_closed(self, star: list[tuple[int, int]]) -> bool:
        """Whether each edge at the vertex belongs to two of the tiles."""
        edges = [
            tuple(self.corners[k][(corner + side) % len(self.corners[k])] - self.corners[k][corner])
            for k, corner in star
            for side in (-1, 1)
        ]
        return all(edges.count(edge) == 2 for edge in edges)

    def _first(self) -> Star:
        tiles = self.tiles._replace(position=self.positions)
        patch = Cluster(np.zeros(1, int), 0 * self.positions[:1])
        while len(patch.letters) < 2000:
            letters, rows = patch = tiles.inflated(patch, self.module.inflate)
            for around in self._stars_in(letters.tolist(), rows.tolist()).values():
                return frozenset((int(letters[tile]), corner) for tile, corner in around.items())
        raise RauzyError(_NOT_EDGE_TO_EDGE)

    def _inflated(self, star: Star) -> list[tuple[Star, Row]]:
        old, inflate, names = sorted(star), self.module.inflate, self.tiling.names
        origins = np.array([-self.corners[k][corner] @ inflate for k, corner in old])
        parent, tile = self.tiles.inside(np.array([k for k, _ in old]))
        letters, rows = self.tiles.letter[tile].tolist(), origins[parent] + self.positions[tile]
        old_corners = [
            {tuple(row): n for n, row in enumerate((self.corners[k] @ inflate + origin).tolist())}
            for (k, _), origin in zip(old, origins, strict=True)
        ]
        children = []
        for vertex, around in self._stars_in(letters, rows.tolist()).items():
            parents = sorted(set(parent[list(around)].tolist()))
            shared = set.intersection(*(set(old_corners[p]) for p in parents))
            places = {
                corner: sorted((names[old[p][0]], old_corners[p][corner]) for p in parents)
                for corner in shared
            }
            if not any(self._owner(vertex, places)):
                new = frozenset((letters[tile], corner) for tile, corner in around.items())
                children.append((new, vertex))
        return children

    def _owner(self, vertex: Row, places: dict[Row, list[tuple[str, int]]]) -> Row:
        """The corner to which a new vertex goes. `places` tells where each is in the outlines.

        A symmetric tile cannot choose between two equally near corners in a way that turns with it.
        So a corner without such a rival wins, and only if there is none do outlines tell.
        """
        ways = {corner: self.module.number(np.subtract(corner, vertex)) for corner in places}
        sign = -1 if self.prefers_far else 1
        far = {corner: sign * self.module.square(way) for corner, way in ways.items()}
        rivals = {corner: [*far.values()].count(far[corner]) for corner in places}
        return min(places, key=lambda c: (rivals[c] > 1, far[c], places[c], c))

    def is_primitive_rule(self) -> bool:
        """Whether each star leads to all, and they grow as the tiles do: no vertex was missed."""
        from scipy.sparse.csgraph import connected_components  # slow to import

        numbers = {star: k for k, star in enumerate(self.children)}
        counts = np.zeros((len(numbers),) * 2, int)
        for star, children in self.children.items():
            np.add.at(counts, ([numbers[child] for child, _ in children], numbers[star]), 1)
        remainder = fmpz_mat(counts.tolist()).charpoly() % annihilator(self.tiling.spectrum.factor)
        return not remainder and connected_components(counts, connection="strong")[0] == 1

    # Naming

    def _turned(self, star: Star, turn: Orientation) -> Star | None:
        move, orientations = isometry(turn, self.module.field), self.tiling.orientations
        turned = []
        for letter, corner in star:
            name, orientation = orientations.tiles[letter]
            if (new := orientations.letter_of.get((name, turn.after(orientation)))) is None:
                return None
            turned.append((new, self.keys[new].index(key_of(move(self.outlines[letter][corner])))))
        return frozenset(turned)

    def up_to(
        self, turns: set[Orientation]
    ) -> tuple[tuple[str, ...], tuple[tuple[Placed, ...], ...]] | None:
        """The names and supertiles, if stars that these turns map to each other inflate alike."""
        models: dict[str, Star] = {}
        copies: list[tuple[Star, str, Orientation]] = []
        for star in sorted(self.children, key=lambda star: (len(star), sorted(star))):
            if all(star != copy for copy, _, _ in copies):
                same_size = sum(len(model) == len(star) for model in models.values())
                ending = ascii_lowercase[same_size] if same_size < 26 else f"_{same_size}"
                name = f"v{len(star)}{ending}"
                models[name] = star
                turned = ((self._turned(star, turn), turn) for turn in sorted(turns))
                copies += [(copy, name, turn) for copy, turn in turned if copy in self.children]
        spelling = {copy: (name, turn) for copy, name, turn in reversed(copies)}

        def placed(star: Star, row: Row) -> Placed:
            return Placed(spelling[star][0], self.module.number(row), spelling[star][1])

        supertiles = tuple(tuple(placed(*c) for c in self.children[x]) for x in models.values())
        rule = self.tiling.parts._replace(names=tuple(models), supertiles=supertiles)
        for copy, name, turn in copies:
            expected = {
                (star, key_of(self.module.number(row))) for star, row in self.children[copy]
            }
            found = {
                (self._turned(models[child.name], child.orientation), key_of(child.position))
                for child in children_of(rule, name, turn)
            }
            if found != expected:
                return None
        return rule.names, rule.supertiles

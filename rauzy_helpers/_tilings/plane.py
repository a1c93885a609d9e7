"""The record of a primitive planar rule, whose letters are its oriented tiles."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, lru_cache

import numpy as np
from flint import fmpz_mat

from .._algebra.eigenvector import eigenvector
from .._algebra.number import Number, exact
from .._algebra.plane_module import PlaneModule
from .._algebra.vector import Vector
from .._notation.points import read_point
from .._support.base import Array, RauzyError
from .alphabet import Alphabet
from .outlines import area
from .planar_rule import PlanarRule, name_in_catalogue, parts_of
from .planar_tiling import planar_tiling
from .record import Geometry
from .step import PairStep, are_coincident
from .tiles import Tiles


@lru_cache(maxsize=16)
def plane_geometry(rule: PlanarRule) -> PlaneGeometry:
    return PlaneGeometry(rule)


class PlaneGeometry(Geometry[Vector]):
    substitution: PlanarRule
    returns: PlaneModule
    steps = "the positions in the supertiles"

    def __init__(self, rule: PlanarRule) -> None:
        self.substitution, self.tiling = rule, planar_tiling(parts_of(rule))
        if rule.outlines and not name_in_catalogue(rule):  # the hat's tiles are meant to be marked
            self.tiling.warn_if_marked()
        orientations = self.tiling.orientations
        self.alphabet = Alphabet(orientations.labels, self.tiling.names, orientations.letter_of)
        self.spectrum, self.symbol = self.tiling.spectrum, parts_of(rule).factor.scalar
        self.factor, self.bounds = rule.factor, self.tiling.bounds

    def __reduce__(self) -> tuple[Callable[[PlanarRule], PlaneGeometry], tuple[PlanarRule]]:
        return plane_geometry, (self.substitution,)

    @property
    def module(self) -> PlaneModule:
        return self.tiling.module

    @property
    def tiles(self) -> Tiles:
        return self.tiling.tiles

    @cached_property
    def density(self) -> Number:
        parts = self.tiling.parts
        if parts.density:
            return parts.density
        if not parts.outlines:
            raise RauzyError(
                "The density of tiles, which volumes and intensities need, does not follow from "
                "the supertiles. Give the rule its outlines, or its density."
            )
        shares = zip(self.alphabet.by_name(self.frequencies), parts.outlines, strict=True)
        return 1 / sum((share * area(corners) for share, corners in shares), exact(0))

    # Pairs of tiles

    @property
    def step(self) -> PairStep:
        return self.tiling.step

    @property
    def neighbours(self) -> Array:
        return self.tiling.neighbours.pairs

    @cached_property
    def neighbour_frequencies(self) -> list[Number]:
        """Λ·ν = A·ν, where A counts each pair in the image of each."""
        pairs, child, parent, _ = self.tiling.neighbours
        values = eigenvector(child, parent, are_coincident(pairs).astype(int), self.growth)
        scale = 1 / sum(values[: len(self.letters)], self.zero)
        return [value * scale for value in values]

    def may_overlap(self, pairs: Array) -> Array:
        return self.bounds.may_meet(pairs[:, 0], pairs[:, 1], self.module.floats(pairs[:, 2:]))

    # Return vectors

    @property
    def is_pisot(self) -> bool:
        return sum(n * contracts.count(False) for _, n, contracts in self.returns.eigenvalues) == 2

    @property
    def is_partly_pisot(self) -> bool:
        """Whether some eigenvalue of Q has no conjugates but the other, and contracting ones."""
        # Each factor has an eigenvalue of Q as a root. A sole one has both, if they differ.
        counts = [contracts.count(False) for _, _, contracts in self.returns.eigenvalues]
        a, b, c, d = self.module.factor.entries
        return 1 in counts or (counts == [2] and bool((a - d) ** 2 + 4 * b * c))

    @cached_property
    def norm(self) -> int:
        return abs(int(fmpz_mat(self.returns.inflate.tolist()).det()))

    def require_pisot(self, consequence: str) -> None:
        if not self.is_pisot:
            sizes = np.sort(abs(np.linalg.eigvals(self.returns.inflate)))
            moduli = ", ".join(f"{size:.3f}" for size in sizes[sizes > 0.9995])
            raise RauzyError(
                "The expansion is not Pisot: with their conjugates, its eigenvalues have the "
                f"moduli {moduli}, of which only two may reach 1. So {consequence}. The tiling and "
                "the pair correlations still work."
            )

    # The user's numbers

    def point(self, value: object, floats: bool = False) -> Vector:
        point = read_point(value, self.symbol, floats)
        inside = self.module.in_field(point)
        return point if inside is None else inside

"""Samples of the covariograms, as users see them. By Equation (2.3) of the paper,

    g_ij(z*) = vol(W_i ∩ (W_j − z*))/vol(W) = ν_ij(z).

So a sample of the correlations, drawn over the stars, is one of the covariograms. It comes from
`sampler` for the shortest distances, from `far_sampler` near a length, and from `zoom` in a view.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from .._algebra.number import Number, digit_count
from .._notation.expression import read_points
from .._renormalise.distances import Distances
from .._renormalise.exact import ExactValues, exact_values
from .._renormalise.far_sampler import far_table
from .._renormalise.overlaps import require_pure_point
from .._renormalise.sample import Sample
from .._renormalise.sample_file import COVARIOGRAM, Header
from .._renormalise.sampler import shortest_distances
from .._stars.star_map import StarMap, internal_space
from .._support.aliases import Count, Distance, Letter, Position, RealLike, RuleLike
from .._support.base import Array, RauzyError, read_only
from .._support.limits import check
from .._tilings.geometry import rule_label
from .._tilings.line import line_of
from .supertiles import Supertiles, supertiles_of
from .variation import NOISE, variation
from .views import View, read_view, unit_view
from .zoom import zoom


class Covariogram(Sample):
    """A sample of the covariograms, normalised so that g(0) = 1. The arrays are read-only.

    `covariogram` makes one. `star` holds the positions z*, `total` the values g, and
    ``sample[i, j]`` the values g_ij.

    Attributes
    ----------
    centre : Number, or a tuple of them beyond the line
    width : Number
        Those of the view, exactly. A sample that is no view has 0 and 1 by convention, so that its
        `offset` is its `star`.
    view : View
        Both together.
    offset : numpy.ndarray
        ``(z* − centre)/width``, which stays accurate where `star` runs out of digits.
    is_view : bool
        Whether the sample was asked for with a width.
    near : Number or None
        The length from which the distances go upwards, if one was given.

    Examples
    --------
    >>> g = rh.covariogram("fibonacci", 3)
    >>> g.star.round(3).tolist(), g.total.round(3).tolist(), g["b", "a"].round(3).tolist()
    ([0.0, 1.0, -1.0], [1.0, 0.382, 0.382], [0.0, 0.382, 0.0])
    """

    def __init__(
        self,
        space: StarMap,
        distances: Distances,
        values: Array,
        total: Array,
        offsets: Array,
        view: View | None = None,
        near: Number | None = None,
    ) -> None:
        super().__init__(space.geometry, distances, values, total)
        on_line = space.dimension == 1
        self._space = space
        self.view: View = view or unit_view(space)
        self.is_view: bool = view is not None
        self.near: Number | None = near
        self.offset: Array = read_only(offsets[:, 0] if on_line else offsets)
        self.centre: Number | tuple[Number, ...] = (
            self.view.centre[0] if on_line else self.view.centre
        )
        self.width: Number = self.view.width

    @cached_property
    def star(self) -> Array:
        """The stars z*, of shape (N,) on the line and otherwise (N, axes).

        If λ is no unit, the last axis is the λ-adic one, with values in [0, 1).
        """
        if not self.is_view:
            return self.offset
        stars = self.offset * float(self.width) + [float(x) for x in self.view.centre]
        if self._space.has_adic_axis:  # rounding must not leave the axis
            adic = stars.reshape(len(self), -1)[:, -1]
            adic.clip(0, np.nextafter(1, 0), out=adic)
        return read_only(stars)

    @property
    def volume(self) -> Number:
        """vol(W). Multiply by it to get the covariograms as volumes of intersections."""
        return self._geometry.density * self._space.covolume

    @property
    def nbytes(self) -> int:
        """The memory that the arrays take."""
        return super().nbytes + self.offset.nbytes

    def variation(self, i: Letter | None = None, j: Letter | None = None) -> tuple[Number, Array]:
        """The exact g_ij at the point nearest the centre, and each value's difference from it.

        Deep in a view, the differences keep their detail although the values themselves agree to
        all the digits of a float.

        Parameters
        ----------
        i, j : Letter, optional
            A letter that is left out is summed over.

        Returns
        -------
        base : Number
        change : numpy.ndarray

        Raises
        ------
        RauzyError
            If rounding hides the differences. That can happen in a narrow view if λ* is no
            similarity, or if the rule is planar.

        Examples
        --------
        >>> base, change = rh.covariogram("fibonacci", 1000, "0.3", "1e-100").variation()
        >>> f"{base:.6f}, falling by {change.max() - change.min():.2e}"  # the slope is −1/τ
        '0.814590, falling by 6.1...e-101'
        """
        letter_pairs = self._geometry.alphabet.select_pairs(i, j)
        nearest, exact = self._central
        by_names = self._geometry.alphabet.names.select_pairs(i, j)
        base, values = exact.value(0, letter_pairs), self.values[by_names].sum(axis=0)
        change = values - values[nearest]
        if not self.is_view or np.ptp(values) >= 1e-7 * values.max():
            return base, np.where(abs(change) > NOISE * values[nearest], change, 0)
        level = self._distances.level
        return base, variation(self._space, level, self._supertiles, letter_pairs, base)

    @cached_property
    def _central(self) -> tuple[int, ExactValues]:
        """The point nearest the centre, and its exact correlations."""
        nearest = int(abs(self.offset).reshape(len(self), -1).max(axis=1).argmin())
        return nearest, exact_values(self._geometry, self.distance(nearest), self._geometry.zero)

    @cached_property
    def _supertiles(self) -> list[tuple[Array, Supertiles]]:
        """Some points of the view at a time, and the supertiles that hold them."""
        distances, found = self._distances, []
        for number, origin in enumerate(distances.origins):
            chosen = np.flatnonzero(distances.chart == number)
            parts = supertiles_of(self._space, origin, distances.level, distances.rows[chosen])
            found += [(chosen[part], supertiles) for part, supertiles in parts]
        return found

    def _for_the_file(self) -> tuple[str, Header, dict[str, Array]]:
        if self.is_view:
            view: Header = {"centre": list(map(str, self.view.centre)), "width": str(self.width)}
            return COVARIOGRAM, view, {"star": self.star, "offset": self.offset}
        return (
            COVARIOGRAM,
            {} if self.near is None else {"near": str(self.near)},
            {"star": self.star},
        )

    def __repr__(self) -> str:
        where = f" in a view of width {self.width.evalf(3)}" if self.is_view else ""
        where += "" if self.near is None else f" near {self.near.evalf(3)}"
        return f"<Covariogram of {rule_label(self.substitution)}: {len(self):,} points{where}>"


def model_set_space(rule: RuleLike) -> StarMap:
    space = internal_space(rule)
    require_pure_point(space.geometry, "ν is not the covariogram of the windows")
    return space


def covariogram(
    rule: RuleLike,
    points: Count = 20_000,
    centre: Position | None = None,
    width: RealLike | None = None,
    *,
    near: Distance | float | None = None,
) -> Covariogram:
    """Sample the covariograms of the windows at distances z with ν(z) > 0.

    Parameters
    ----------
    rule : RuleLike
        A pure point rule whose factor is a Pisot number or an integer. In the plane it must be a
        unit, and the values are summed by name.
    points : Count
        How many distances. They come shortest first, in the order 0, z₁, −z₁, z₂, …, so an even
        number is rounded up.
    centre : Position, optional
    width : RealLike, optional
        With a width, the distances are instead the shortest of those whose stars lie in the
        interval, or cube, of that width around the centre. For a unit on the line, they come in
        rising order.
        A view that barely meets the support gets fewer points.
    near : Distance or float, optional
        With this length, they are instead the first distances from it upwards, on the line.

    Returns
    -------
    Covariogram

    Raises
    ------
    RauzyError
        If the factor is not Pisot or the rule is not pure point; `PairCorrelations.sample` then
        still works. Also if the result would not fit in memory.
    EmptyView
        If no point with ν > 0 is found in the view.

    References
    ----------
    Baake, Klick and Mazáč, arXiv:2502.20487, Equation (2.3) and Remark 2.6.

    Examples
    --------
    >>> g = rh.covariogram("ssm", points=5)
    >>> [g.distance(k) for k in range(5)], g.total.round(4).tolist()
    ([0, 1, -1, √2, -√2], [1.0, 0.5858, 0.5858, 0.4142, 0.4142])
    >>> rh.covariogram("castle", points=5).distance(1)
    (...)
    >>> view = rh.covariogram("sigma", points=1000, centre="0.3", width="1e-100")
    >>> bool(abs(view.offset).max() <= 0.5), abs(view.distance(0)) > 10**99
    (True, True)
    >>> 0 <= rh.covariogram("sigma", points=1000, near="1e100").distance(0) - 10**100 < 1
    True
    """
    count, space = read_points(points), model_set_space(rule)
    is_whole = centre is None and width is None
    if near is not None:
        if not is_whole:
            raise RauzyError("Give either a view or `near`: a view chooses its own distances.")
        return _far_sample(space, read_near(space, near), count)
    if is_whole:
        rows, values, total = shortest_distances(space.geometry, count)
        return Covariogram(space, Distances(space.module, rows), values, total, space.stars(rows))
    view = read_view(space, centre, width)
    distances, offsets, values = zoom(space, view, count)
    return Covariogram(space, distances, values, values.sum(axis=0), offsets, view)


def read_near(space: StarMap, near: object) -> Number:
    length = line_of(space.geometry, "A sample near a length").length(near)
    check("digits", digit_count(length), "The number of digits of a distance")
    return length


def _far_sample(space: StarMap, near: Number, count: int) -> Covariogram:
    table = far_table(line_of(space.geometry), near, count)
    # Count from the first distance, whose star is small, so that no digit of a star cancels.
    rows = table.coordinates.T
    origin = table.origin + space.module.number(rows[0])
    rows -= rows[0].copy()
    distances, stars = Distances(space.module, rows, (origin,)), space.stars(rows, origin)
    return Covariogram(space, distances, table.values, table.total, stars, near=near)

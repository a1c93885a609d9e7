"""The detail of a covariogram in a view so narrow that its values agree to all digits of a float.

In a view, g(z*) = Σ C·ν_kl(v)/λ^K, where C counts pairs of tiles in two supertiles. Those overlap
in a length λ^K·L, and Σ L·ν_kl(v) = 1/density for every z, as overlaps fill the line. So for any
constant c,

    g(z*) − c = Σ (C/λ^K − c·density·L)·ν_kl(v).

With c an exact value in the view, the brackets are tiny. They are computed to many digits, and
floats are then enough for the sum.

In the plane, |det Q| takes the place of λ, and L is an area. The tiles may be fractal, so it is
found by counting: in a pure point rule, nearly all tiles of an overlap coincide after many steps.
"""

import math
from functools import lru_cache

import numpy as np

from .._algebra.number import Number, logarithm, scaled
from .._renormalise.overlaps import Overlaps
from .._stars.star_map import PlaneStarMap, StarMap
from .._support.base import Array, RauzyError
from .._tilings.line import line_of
from .sparse_terms import shared_table
from .supertiles import Supertiles

NOISE = 1e-12  # the accuracy of a sum of floats, relative to its terms
_LOG_HIDDEN = math.log(1e8)  # brackets that exceed the change by this factor may hide it


def variation(
    space: StarMap,
    level: int,
    parts: list[tuple[Array, Supertiles]],
    letter_pairs: list[int],
    base: Number,
) -> Array:
    """The sum of g_ij over these pairs of letters, less `base`, at each point of a view."""
    sums = np.empty((sum(len(points) for points, _ in parts), 2))
    for points, supertiles in parts:
        brackets = _brackets(space, supertiles, letter_pairs, base)
        sums[points] = supertiles.sums(np.column_stack([brackets, abs(brackets)]))
    shared_table.cache_clear()
    change, size = sums.T
    is_lost = len(change) > 1 and abs(change).max() < 100 * NOISE * size.max()
    # Brackets are as large as the change along the longest side. Along another, it may be lost.
    if is_lost and level * np.ptp(space.rates) > _LOG_HIDDEN:
        raise RauzyError(
            "The contraction is not a similarity, and stretches this view too far to tell how the "
            "covariogram varies in it. Take a wider view."
        )
    # In the plane they also count the tiles along the rims of supertiles, which cancel in the sum.
    is_planar = isinstance(space, PlaneStarMap)
    if is_lost and is_planar and math.log(size.max()) + level * space.rates.min() > _LOG_HIDDEN:
        raise RauzyError(
            "The covariogram is constant in this view, or varies too little to tell. Take a wider "
            "view."
        )
    return np.where(abs(change) > NOISE * size, change, 0)


def _brackets(
    space: StarMap, supertiles: Supertiles, letter_pairs: list[int], base: Number
) -> Array:
    """C/λ^K − c·density·L for each pair of supertiles. Integers stand for multiples of 2^−bits."""
    growth, levels = space.geometry.growth, supertiles.levels
    bits = 256 + math.ceil(2 * levels * math.log2(growth))
    overlaps = _areas if isinstance(space, PlaneStarMap) else _lengths
    expected = overlaps(space, supertiles, bits) * scaled(base, bits) >> bits
    shares = supertiles.exact_counts(letter_pairs, levels) * scaled(growth**-levels, bits)
    return ((shares - expected) / (1 << bits)).astype(float)


def _lengths(space: StarMap, supertiles: Supertiles, bits: int) -> Array:
    """density·L on the line."""
    geometry, pairs = line_of(space.geometry), supertiles.pairs
    lengths = np.array([scaled(length, bits) for length in geometry.lengths], object)
    basis = np.array([scaled(b, bits) for b in supertiles.inflation.module.basis], object)
    second_start = pairs[:, 2:].astype(object) @ basis
    second_start += scaled(supertiles.shift, bits)
    common_end = np.minimum(lengths[pairs[:, 0]], second_start + lengths[pairs[:, 1]])
    overlap = np.maximum(common_end - np.maximum(second_start, 0), 0)
    return np.asarray(overlap * scaled(geometry.density, bits) >> bits)


@lru_cache(maxsize=1)  # a figure asks for one pair of letters after the other
def _areas(space: StarMap, supertiles: Supertiles, bits: int) -> Array:
    """density·L in the plane. With m more steps, discrepancies leave a share (γ/|det Q|)^m."""
    geometry, letters = space.geometry, len(space.geometry.letters)
    if space.sheets > 1:  # tiles on different sheets never coincide
        line_of(geometry, "On several sheets, detail beyond the digits of a float")
    # Make that share 10⁻¹⁷ of the width of the view, or as small as floats go.
    log_share = max(math.log(1e-17) - supertiles.levels * space.rates.min(), -750)
    log_decay = math.log(max(Overlaps(geometry.rule).gamma.value, 1)) - logarithm(geometry.growth)
    levels = supertiles.levels + math.ceil(log_share / log_decay)
    coincidences = supertiles.exact_counts(list(range(0, letters**2, letters + 1)), levels)
    more_bits = math.ceil(levels * math.log2(geometry.growth))
    share_of_one = scaled(geometry.growth**-levels, bits + more_bits)
    return np.asarray(coincidences * share_of_one >> more_bits)

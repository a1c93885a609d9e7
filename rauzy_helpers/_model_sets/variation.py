"""The detail of a covariogram in a view so narrow that its values agree to all digits of a float.

In a view, g(z*) = Σ C·ν_kl(v)/λ^K, where C counts pairs of tiles in two supertiles. Those overlap
in a length λ^K·L, and Σ L·ν_kl(v) = 1/density for every z, as overlaps fill the line. So for any
constant c,

    g(z*) − c = Σ (C/λ^K − c·density·L)·ν_kl(v).

With c an exact value in the view, the brackets are tiny. They are computed to many digits, and
floats are then enough for the sum.
"""

import math

import numpy as np

from .._algebra.number import Number, scaled
from .._support.base import Array, RauzyError
from .._tilings.line import line_of
from .supertiles import Supertiles

NOISE = 1e-12  # the accuracy of a sum of floats, relative to its terms


def variation(
    parts: list[tuple[Array, Supertiles]], letter_pairs: list[int], base: Number, stretch: float
) -> Array:
    """The sum of g_ij over these pairs of letters, less `base`, at each point of a view.

    `stretch` is the logarithm of the ratio of the sides of the magnified view.
    """
    sums = np.empty((sum(len(points) for points, _ in parts), 2))
    for points, supertiles in parts:
        brackets = _brackets(supertiles, letter_pairs, base)
        sums[points] = supertiles.sums(np.column_stack([brackets, abs(brackets)]))
    change, size = sums.T
    # Brackets are as large as the change along the longest side. Along another, it may be lost.
    is_lost = len(change) > 1 and abs(change).max() < 100 * NOISE * size.max()
    if is_lost and stretch > math.log(1e8):
        raise RauzyError(
            "The contraction is not a similarity, and stretches this view too far to tell how the "
            "covariogram varies in it. Take a wider view."
        )
    return np.where(abs(change) > NOISE * size, change, 0)


def _brackets(supertiles: Supertiles, letter_pairs: list[int], base: Number) -> Array:
    """C/λ^K − c·density·L for each pair of supertiles. Integers stand for multiples of 2^−bits."""
    geometry, pairs = line_of(supertiles.inflation.geometry), supertiles.pairs
    bits = 256 + math.ceil(2 * supertiles.levels * math.log2(geometry.factor))
    lengths = np.array([scaled(length, bits) for length in geometry.lengths], object)
    basis = np.array([scaled(b, bits) for b in supertiles.inflation.module.basis], object)
    second_start = pairs[:, 2:].astype(object) @ basis
    second_start += scaled(supertiles.shift, bits)
    common_end = np.minimum(lengths[pairs[:, 0]], second_start + lengths[pairs[:, 1]])
    overlap = np.maximum(common_end - np.maximum(second_start, 0), 0)

    counts = supertiles.exact_counts(letter_pairs, supertiles.shift, supertiles.levels)
    shares = counts * scaled(geometry.factor**-supertiles.levels, bits)
    expected = overlap * scaled(base * geometry.density, bits) >> bits
    return ((shares - expected) / (1 << bits)).astype(float)

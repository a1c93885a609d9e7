"""The roots of an integer polynomial, to any accuracy, as integers with a proven error.

A complex number z is given to `bits` by two integers, each within 1 of a part of 2^bits·z.
FLINT isolates the roots, and Newton's method in exact integers refines them. FLINT's own balls
would need its working precision, which all threads share and which belongs to the user.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import count

from flint import acb, arb, fmpz, fmpz_poly

from .._support.progress import progress

Coefficients = tuple[int, ...]  # of 1, x, x², …
Gaussian = tuple[fmpz, fmpz]


def rising_precision(start: int = 64) -> Iterator[int]:
    return (start << k for k in count())


def rounded_shift(n: fmpz, bits: int) -> fmpz:
    """The integer nearest to n/2^bits."""
    return (n + (1 << bits >> 1)) >> bits


@lru_cache(maxsize=512)
def isolated_roots(coefficients: Coefficients) -> tuple[acb, ...]:
    """Disjoint balls around the roots: the real ones first, from the left."""
    roots = [root for root, _ in fmpz_poly(list(coefficients)).complex_roots()]
    return tuple(sorted(roots, key=lambda root: not root.imag.is_zero()))


@lru_cache(maxsize=2048)
def root_powers(coefficients: Coefficients, place: int, number: int, bits: int) -> list[Gaussian]:
    """1, θ, θ², …, so many of them, for root number `place`."""
    # With R > |θ| + 1, the k-th power errs by less than 4k·R^k units of the last place.
    ball = isolated_roots(coefficients)[place]  # which may lie beyond the range of floats
    size = 2 * (abs(_midpoint(ball.real, 0)) + abs(_midpoint(ball.imag, 0))) + 5
    guard = number * size.bit_length() + number.bit_length() + 4
    root = refined_root(coefficients, place, bits + guard)
    powers = [(fmpz(1) << (bits + guard), fmpz(0))]
    while len(powers) < number:
        real, imaginary = _times(powers[-1], root)
        powers.append((real >> (bits + guard), imaginary >> (bits + guard)))
    return [(rounded_shift(a, guard), rounded_shift(b, guard)) for a, b in powers]


def refined_root(coefficients: Coefficients, place: int, bits: int) -> Gaussian:
    """Root number `place`, given to `bits`."""
    roots = isolated_roots(coefficients)
    degree, ours = len(roots), roots[place]
    wanted = bits + degree.bit_length() + 8
    scale = max(min(wanted, 128), min(ours.rel_accuracy_bits(), 4 * wanted))
    a, b = _midpoint(ours.real, scale), _midpoint(ours.imag, scale)
    with progress("Bits of a root") as report:
        while True:
            report(scale)
            step_a, step_b = _newton_step(coefficients, (a, b), scale)
            # Some root lies within degree·|step| of z. If the others are out of reach, it is ours.
            error = degree * (abs(step_a) + abs(step_b) + 2)
            if scale >= wanted and error.bit_length() < scale - bits:
                disc = acb(arb((a, -scale), (error, -scale)), arb((b, -scale), (error, -scale)))
                if sum(map(disc.overlaps, roots)) == 1:
                    return rounded_shift(a, scale - bits), rounded_shift(b, scale - bits)
            more = min(scale, max(wanted - scale, 16))
            a, b, scale = (a - step_a) << more, (b - step_b) << more, scale + more


def is_inside_the_circle(coefficients: Coefficients, place: int) -> bool:
    """Whether root number `place` of a monic polynomial has a modulus below 1."""
    # |z|² − 1 is an algebraic integer. So it is 0, or its conjugates bound it from below.
    enough = 2 * len(coefficients) ** 2 * (sum(map(abs, coefficients)).bit_length() + 1)
    for bits in rising_precision():
        real, imaginary = refined_root(coefficients, place, bits)
        excess = real**2 + imaginary**2 - 4**bits
        if (is_clear := abs(excess) > 2 * (abs(real) + abs(imaginary) + 1)) or bits > enough:
            break
    return bool(is_clear and excess < 0)


def _midpoint(ball: arb, bits: int) -> fmpz:
    mantissa, exponent = ball.mid().man_exp()
    shift = int(exponent) + bits
    return mantissa << shift if shift >= 0 else mantissa >> -shift


def _newton_step(coefficients: Coefficients, z: Gaussian, bits: int) -> Gaussian:
    """p(z)/p′(z), from their exact values by Horner's scheme."""
    value = slope = fmpz(0), fmpz(0)
    for k, coefficient in enumerate(reversed(coefficients)):
        real, imaginary = _times(slope, z)
        slope = real + value[0], imaginary + value[1]
        real, imaginary = _times(value, z)
        value = real + (fmpz(coefficient) << (k * bits)), imaginary
    real, imaginary = _times(value, (slope[0], -slope[1]))
    norm = slope[0] ** 2 + slope[1] ** 2
    return real // norm, imaginary // norm


def _times(z: Gaussian, w: Gaussian) -> Gaussian:
    return z[0] * w[0] - z[1] * w[1], z[0] * w[1] + z[1] * w[0]

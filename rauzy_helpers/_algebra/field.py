"""Real number fields Q(θ), whose elements are rational polynomials in θ.

The lengths, distances and frequencies of a rule lie in Q(λ). The other roots of λ's minimal
polynomial are the *places* at which the star map of Section 2 of the paper evaluates them.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import count

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_poly

from .._support.base import Frozen, RauzyError
from .._support.progress import progress
from .roots import Coefficients, isolated_roots, rising_precision, root_powers

_X = fmpq_poly([0, 1])
_MAX_JOINT_DEGREE = 144


class Field(Frozen):
    """Q(θ) for the real root number `index`, from the left, of an irreducible polynomial.

    If θ is an inflation factor, the elements print in λ.
    """

    def __init__(self, coefficients: Coefficients, index: int, is_factor: bool = False) -> None:
        self.key = (coefficients, index)
        self.index = index
        self.is_factor = is_factor
        self.degree = len(coefficients) - 1
        self.polynomial = fmpz_poly(list(coefficients))
        self.modulus = fmpq_poly(list(coefficients))
        self.generator = _X % self.modulus

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Field) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    def __reduce__(self) -> tuple[type, tuple[Coefficients, int, bool]]:
        return Field, (*self.key, self.is_factor)

    @cached_property
    def places(self) -> tuple[int, ...]:
        """The conjugates other than θ, one of each complex pair, by falling modulus."""
        roots = [complex(root) for root in isolated_roots(self.key[0])]
        others = [k for k, root in enumerate(roots) if k != self.index and root.imag >= 0]
        return tuple(sorted(others, key=lambda k: -abs(roots[k])))

    def scaled(self, element: fmpq_poly, bits: int) -> int:
        """An integer within 1 of 2^bits times the element."""
        return self.scaled_at(element, bits, self.index)[0]

    def scaled_at(self, element: fmpq_poly, bits: int, place: int) -> tuple[int, int]:
        """The same for the real and the imaginary part of its conjugate at a place."""
        top, bottom = element.numer(), element.denom()
        cancelling = max(top.height_bits() - bottom.bit_length(), 0) + self.degree.bit_length() + 3
        precision = 1 << (bits + cancelling).bit_length()  # few different ones, for the cache
        number = 2 if top.degree() < 2 else self.degree
        real = imaginary = 0
        powers = root_powers(self.key[0], place, number, precision)
        for coefficient, (a, b) in zip(top.coeffs(), powers, strict=False):
            real, imaginary = real + coefficient * a, imaginary + coefficient * b
        unit = bottom << (precision - bits)
        return int((real + unit // 2) // unit), int((imaginary + unit // 2) // unit)

    def at(self, element: fmpq_poly, place: int) -> complex:
        """That conjugate to the full precision of a float, however small it is."""
        for bits in rising_precision(128):
            real, imaginary = self.scaled_at(element, bits, place)
            length = max(abs(real), abs(imaginary)).bit_length()
            if length > 64 or bits > 1200 or element.is_zero():
                break
        if length - bits > 1023:
            return complex("inf")
        return complex(real / (1 << bits), imaginary / (1 << bits))

    def parts_at(self, place: int) -> list[int]:
        """0 for the real part of a conjugate, and 1 for its imaginary part if it can have one."""
        return [0] if isolated_roots(self.key[0])[place].imag.is_zero() else [0, 1]

    def coefficients(self, element: fmpq_poly) -> list[fmpq]:
        return [element[k] for k in range(self.degree)]

    def columns(self, elements: Iterable[fmpq_poly]) -> fmpq_mat:
        return fmpq_mat([self.coefficients(element) for element in elements]).transpose()

    def powers(self, element: fmpq_poly, number: int | None = None) -> list[fmpq_poly]:
        """1, x, x², …: so many of them, or as many as the degree."""
        powers = [fmpq_poly([1])]
        while len(powers) < (number or self.degree):
            powers.append(powers[-1] * element % self.modulus)
        return powers

    def multiplication(self, element: fmpq_poly) -> fmpq_mat:
        """The matrix of x ↦ element·x on 1, θ, θ², …"""
        return self.columns(element * power % self.modulus for power in self.powers(_X))

    def trace(self, element: fmpq_poly) -> fmpq:
        """The sum of its conjugates. By Euler, it is the top coefficient of element·f′ modulo f."""
        product = element * self.modulus.derivative() % self.modulus
        return product[self.degree - 1] / self.modulus[self.degree]

    def characteristic(self, element: fmpq_poly) -> fmpq_poly:
        """The product of x − y over its conjugates y, by Newton's identities.

        The matrix of the multiplication is slow to give it if the denominators are long.
        """
        power, sums, falling = fmpq_poly([1]), [fmpq(self.degree)], [fmpq(1)]
        with progress("Finding a polynomial", self.degree) as report:
            for k in range(1, self.degree + 1):
                power = power * element % self.modulus
                sums.append(self.trace(power))
                falling.append(-sum(sums[j] * falling[k - j] for j in range(1, k + 1)) / k)
                report(k)
        return fmpq_poly(falling[::-1])

    def substitute(self, polynomial: fmpq_poly, element: fmpq_poly) -> fmpq_poly:
        result = fmpq_poly()
        for coefficient in reversed(polynomial.coeffs()):
            result = (result * element + coefficient) % self.modulus
        return result

    def solve(self, basis: Sequence[fmpq_poly], element: fmpq_poly) -> list[fmpq] | None:
        """The coordinates of `element` in independent elements; None outside their span."""
        reduced, rank = self.columns([*basis, element]).rref()
        return None if rank > len(basis) else [reduced[k, len(basis)] for k in range(len(basis))]


RATIONALS = Field((0, 1), 0)


def real_roots(polynomial: fmpz_poly | fmpq_poly, is_factor: bool = False) -> list[Field]:
    """One field for each distinct real root."""
    fields = []
    for factor, _ in fmpq_poly(polynomial).numer().factor()[1]:
        coefficients = tuple(int(c) for c in factor.coeffs())
        reals = sum(root.imag.is_zero() for root in isolated_roots(coefficients))
        fields += [Field(coefficients, k, is_factor) for k in range(reals)]
    return fields


def identify_root(polynomial: fmpz_poly | fmpq_poly, scaled: Callable[[int], int]) -> Field:
    """The field of the root x for which `scaled(bits)` is within 3 of 2^bits·x."""
    fields = real_roots(polynomial)
    precisions = rising_precision()
    while len(fields) > 1:
        bits = next(precisions)
        near = scaled(bits)
        fields = [f for f in fields if abs(f.scaled(f.generator, bits) - near) <= 4]
    return fields[0]


def kronecker(a: fmpq_mat, b: fmpq_mat) -> fmpq_mat:
    return fmpq_mat([[x * y for x in u for y in v] for u in a.tolist() for v in b.tolist()])


@lru_cache(maxsize=64)
def compositum(one: Field, other: Field) -> tuple[Field, fmpq_poly, fmpq_poly]:
    """The field that both generate, and their two generators as its elements."""
    size = one.degree * other.degree
    if size > _MAX_JOINT_DEGREE:
        raise RauzyError(
            f"Numbers of degrees {one.degree} and {other.degree} are too far apart to combine "
            "exactly. Convert them with float() or sympy.sympify() first."
        )
    unit = fmpq_poly([1])
    x = kronecker(one.multiplication(one.generator), other.multiplication(unit))
    y = kronecker(one.multiplication(unit), other.multiplication(other.generator))
    # All but finitely many x + k·y generate the tensor product of the two fields.
    k = next(k for k in count(1) if _is_square_free((x + k * y).charpoly()))
    primitive = x + k * y
    joint = identify_root(
        primitive.charpoly(),
        lambda bits: one.scaled(one.generator, bits) + other.scaled(k * other.generator, bits),
    )
    powers = [fmpq_mat(size, 1, [1] + [0] * (size - 1))]
    while len(powers) < size:
        powers.append(primitive * powers[-1])
    basis = fmpq_mat([power.entries() for power in powers]).transpose()
    first, second = (
        fmpq_poly(basis.solve(m * powers[0]).entries()) % joint.modulus for m in (x, y)
    )
    return joint, first, second


@lru_cache(maxsize=256)
def embedding(part: Field, whole: Field) -> fmpq_poly | None:
    """The generator of one field as an element of another, if it is one."""
    if part == whole or whole.degree % part.degree:
        return whole.generator if part == whole else None
    joint, generator, theta = compositum(whole, part)
    found = joint.solve(joint.powers(generator, whole.degree), theta)
    return None if found is None else fmpq_poly(found)


def _is_square_free(polynomial: fmpq_poly) -> bool:
    return bool(polynomial.gcd(polynomial.derivative()) == 1)

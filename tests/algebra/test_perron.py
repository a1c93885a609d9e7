import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import fmpz_mat, fmpz_poly
from references import WIDER, random_rules
from scipy.sparse import block_diag, csr_array

import rauzy_helpers as rh
from rauzy_helpers._algebra.perron import Blocks


def irreducible(seed, size, period):
    """A cycle through all vertices, and some more edges that keep its period."""
    rng, matrix = np.random.default_rng(seed), np.roll(np.eye(size, dtype=int), 1, axis=1)
    for i, laps, weight in rng.integers(1, [size, size, 4], (size // 2, 3)):
        matrix[i, (i + 1 + period * laps) % size] += weight
    return matrix


@pytest.mark.parametrize("seed, period", list(enumerate([1, 1, 2, 3, 12])))
def test_the_radius_of_large_blocks_against_their_characteristic_polynomial(seed, period):
    parts = [irreducible(seed, 72, period)] * 2 + [irreducible(seed + 9, 12, 1)]
    matrix = csr_array(block_diag(parts))
    matrix.eliminate_zeros()
    blocks = Blocks(matrix, np.array([72, 72, 12]))
    largest = max(parts, key=lambda part: abs(np.linalg.eigvals(part)).max())
    characteristic = fmpz_mat(largest.tolist()).charpoly()
    root = max(z.real for z, _ in characteristic.complex_roots() if z.imag == 0)
    assert abs(blocks.enclosure.value - float(root)) <= blocks.enclosure.error < 1e-12
    assert float(blocks.radius) == pytest.approx(float(root), rel=3e-16)
    minimal = fmpz_poly([int(c) for c in blocks.radius.minimal_polynomial.all_coeffs()[::-1]])
    assert characteristic % minimal == 0 and minimal(root).contains(0)


def test_a_large_matrix_with_a_small_polynomial_gives_an_ordinary_number():
    cycle = np.roll(np.eye(80, dtype=int), 1, axis=1)
    assert Blocks(csr_array(2 * cycle), np.array([80])).radius.coefficients == (2,)
    golden = Blocks(csr_array(np.kron(np.ones((79, 79), int), [[1, 1], [1, 0]])), np.array([158]))
    assert golden.radius == 79 * rh.Inflation("fibonacci").factor
    assert sympy.sympify(golden.radius / 79) == sympy.GoldenRatio.rewrite(sympy.sqrt)


@pytest.mark.parametrize(
    "rule, degree", [("0 -> 011, 1 -> 22, 2 -> 10", 315), ("0 -> 01, 1 -> 22, 2 -> 100", None)]
)
def test_gamma_does_not_wait_for_its_polynomial(rule, degree):
    rh.limits.component = 1
    overlaps = rh.Overlaps(rule)
    gamma = pickle.loads(pickle.dumps(overlaps.spectral_radius))
    assert abs(float(gamma) - overlaps.gamma.value) <= overlaps.gamma.error < 1e-12
    assert 2 < gamma < rh.Inflation(rule).factor
    powers = np.linalg.matrix_power(np.asarray(overlaps.matrix) / float(gamma), 512)
    assert (powers @ powers).sum() == pytest.approx(powers.sum(), rel=1e-6)
    if degree:  # that of a factor of the characteristic polynomial
        rh.limits.component = 800
        assert gamma.minimal_polynomial.degree() == degree


@pytest.mark.parametrize("known", WIDER["box_dimension"], ids=lambda known: known["rule"])
def test_independent_bounds_on_the_box_dimension(known):
    assert float(rh.Overlaps(known["rule"]).gamma) == pytest.approx(known["gamma"], abs=1e-10)
    assert rh.box_dimension_bound(known["rule"]) == pytest.approx(known["bound"], abs=1e-10)


def test_the_bound_is_the_dimension_for_a_similarity():
    for rule in random_rules(1, 5, lambda rule: rule.is_unit and rule.is_pisot, (2,), 6):
        assert rh.box_dimension_bound(rule) == pytest.approx(rh.boundary_dimension(rule), abs=1e-12)
    # Two of the three columns of this rule stay undecided, so the boundary is a Cantor set.
    assert rh.box_dimension_bound("a -> aab, b -> baa") == pytest.approx(np.log(2) / np.log(3))
    for rule, cause in [("non_pisot", "not Pisot"), ("thue_morse", "not pure point")]:
        with pytest.raises(rh.RauzyError, match=cause):
            rh.box_dimension_bound(rule)


def test_a_number_made_from_a_gamma_of_high_degree():
    gamma = rh.Overlaps("0 -> 011, 1 -> 22, 2 -> 10").spectral_radius
    near = Fraction(str(gamma.evalf(40)))
    for number, value in [(1 / gamma, 1 / near), (gamma**400 - 3 * gamma, near**400 - 3 * near)]:
        assert abs(Fraction(str(number.evalf(35))) / value - 1) < Fraction(1, 10**33)

import contextlib
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import rauzy_helpers as rh
from rauzy_helpers._tilings.geometry import geometry_of

SSM, SIGMA, TRIBONACCI = map(rh.Inflation, ("ssm", "sigma", "tribonacci"))
ROOT2 = SSM.factor - 1
big = st.integers(-(10**40), 10**40)


@pytest.mark.parametrize(
    "spelling",
    [
        *("2λ+1", "2*lambda + 1", "1 + 2 λ", "3+2√2", "3 + 2*sqrt(2)", "3+√8", "λ²", "λ**2"),
        *(r"$3 + 2\sqrt{2}$", r"\lambda^{2}", "3 + 2 Sqrt[2]", "(1+√2)(1+√2)", "1/(3 − 2√2)"),
        *(
            r"\frac{6 + 4\sqrt2}{2}",
            "３＋２√２",
            "2·𝜆+1",
            "3 + 2^(3/2)",
            "3 + (√2)^3",
            "λ^-2 * λ^4",
        ),
        3 + 2 * sympy.sqrt(2),
        sympy.sqrt(17 + 12 * sympy.sqrt(2)),
        3 + 4 * sympy.cos(sympy.pi / 4),
        SIGMA.factor,
    ],
    ids=str,
)
def test_spellings_of_one_number(spelling):
    assert SSM.number(spelling).coefficients == (1, 2)


@pytest.mark.parametrize(
    "spelling, value",
    [
        ("1/3", Fraction(1, 3)),
        ("½", Fraction(1, 2)),
        ("1e6", 10**6),
        ("35,323", 35_323),
        ("4\u202f826\u202f361", 4_826_361),
        ("1_000", 1000),
        ("0.3", Fraction(3, 10)),
        ("2×10⁻¹⁰⁰", Fraction(2, 10**100)),
        ("-2^2", -4),
        ("2*-3", -6),
        (r"\frac12", Fraction(1, 2)),
        (r"\sqrt[3]{8}", 2),
        (np.int8(-7), -7),
        (sympy.Rational(2, 7), Fraction(2, 7)),
        (Decimal("0.25"), Fraction(1, 4)),
    ],
    ids=str,
)
def test_rational_spellings(spelling, value):
    assert SSM.number(spelling) == value


@pytest.mark.parametrize(
    "spelling, cause",
    [
        (2.0, "float"),
        (np.float32(2), "float"),
        (sympy.Float(2) * sympy.sqrt(2), "float"),
        (True, "not a number"),
        (None, "not an exact number"),
        (sympy.Symbol("x"), "not an exact number"),
        ("", "expected digits"),
        ("1,5", "comma"),
        ("1/2λ", "ambiguous"),
        ("√2λ", "ambiguous"),
        ("2^3^2", "ambiguous"),
        ("λ* + 1", "star map"),
        ("2λ∗ - 1", "star map"),
        ("√2* - 1", "star map"),
        ("λ^1/2", "ambiguous"),
        ("1½", "mixed fraction"),
        ("λ2", "sign is missing"),
        ("2 3", "sign is missing"),
        ("1/0", "divides by zero"),
        ("√(-2)", "negative"),
        ("2^λ", "must be rational"),
        ("9^(9^9)", "limits.digits"),
        ("1.0001^99999999", "limits.digits"),
        ("1e999999999999", "limits.digits"),
        ("(" * 50 + "1" + ")" * 50, "limits.nesting"),
        ("__import__('os').getcwd()", "Cannot read"),
    ],
    ids=lambda x: str(x)[:20],
)
def test_refused_numbers(spelling, cause):
    with pytest.raises(rh.RauzyError, match=cause):
        SSM.number(spelling)


@pytest.mark.parametrize("text", ["1.41", "0.7236068", Decimal("2.41421356")])
def test_a_rounded_number_is_refused_and_not_answered_with_0(text):
    for ask in (rh.PairCorrelations("ssm"), rh.Diffraction("ssm").intensity):
        assert ask("0.1") == 0
        with pytest.raises(rh.RauzyError, match="looks rounded"):
            ask(text)


@pytest.mark.parametrize(
    "size", [1001, "1,001", "1.001e3", 1001.0, np.int16(1001), sympy.Integer(1001)]
)
def test_sample_sizes_are_forgiving(size):
    assert len(rh.covariogram("ssm", size)) == 1001


@pytest.mark.parametrize(
    "size", [0, -5, 2.5, "35.000", "many", math.inf, math.nan, True, None, [5]]
)
def test_refused_sample_sizes(size):
    with pytest.raises(rh.RauzyError):
        rh.covariogram("ssm", size)


@given(
    st.sampled_from([SSM, SIGMA, TRIBONACCI]),
    st.lists(big, min_size=3, max_size=3),
    big.filter(bool),
)
def test_a_number_reads_back_from_each_of_its_forms(t, coefficients, denominator):
    x = sum(c * t.factor**k for k, c in enumerate(coefficients)) / denominator
    assert t.number(str(x)) == t.number(x.latex()) == t.number(sympy.sympify(x)) == x
    assert pickle.loads(pickle.dumps(x)) == x


@given(st.integers(1, 10**60), st.integers(-2, 2))
def test_float_and_order_survive_cancellation(q, nudge):
    p = math.isqrt(2 * q * q) + nudge
    x = q * ROOT2 - p
    with mpmath.workdps(200):
        assert float(x) == float(q * mpmath.sqrt(2) - p)
    assert (x > 0) == (nudge <= 0)
    assert math.floor(q * ROOT2) == p - nudge


def test_long_numbers_of_different_fields_mix():
    assert SSM.number("√29*1e3000√3") ** 2 == 87 * 10**6000
    x = SSM.number("1e3000 + √3")
    assert x * SSM.number("√6") - SSM.number("1e3000√6") == 3 * ROOT2


def test_numbers_of_different_rules_mix():
    tau = rh.Inflation("fibonacci").factor
    assert len({SSM.factor**2, SIGMA.factor}) == 1
    assert hash(SSM.number("1/2")) == hash(Fraction(1, 2))
    assert (tau + ROOT2) - tau == ROOT2
    assert (tau * ROOT2).minimal_polynomial.all_coeffs() == [1, 0, -6, 0, 4]
    assert sorted([TRIBONACCI.factor, 2, tau, ROOT2]) == [ROOT2, tau, TRIBONACCI.factor, 2]
    assert sympy.sqrt(2) == ROOT2 and ROOT2 != 2**0.5 and ROOT2 != "√2"
    assert np.int64(2) / ROOT2 == ROOT2 / np.int64(1) == Fraction(1, 2) * ROOT2**3
    assert sympy.simplify(ROOT2 * sympy.pi - sympy.sqrt(2) * sympy.pi) == 0
    assert sympy.pi > ROOT2
    assert pytest.approx(8**0.5) == ROOT2 * 2.0


PIECES = [*"0123456789+-*/^()[]{}.,e λτ√²½$\\_'", "sqrt", r"\frac", "99999", "1e3000", "√3", "**"]


@settings(max_examples=600)
@given(st.one_of(st.text(max_size=20), st.lists(st.sampled_from(PIECES), max_size=14).map("".join)))
def test_any_text_gives_a_number_or_a_refusal(text):
    with contextlib.suppress(rh.RauzyError):
        assert isinstance(SSM.number(text), rh.Number)


def test_the_signs_of_rows_whose_terms_cancel():
    rows = np.array([SSM.coordinates((1 - ROOT2) ** k) for k in range(49)] + [(0, 0)])
    assert geometry_of(SSM).module.sign(rows).tolist() == [(-1) ** k for k in range(49)] + [0]


@pytest.mark.parametrize("rule", ["ssm", "plastic", "a -> abbb, b -> a", "(ab, ac, ad, a)"])
def test_a_minimal_polynomial_is_irreducible_and_has_the_root(rule):
    factor = rh.Inflation(rule).factor
    for x in (factor**7 / 3 + 1, 1 / (factor + 2), factor * rh.Inflation("fibonacci").factor):
        polynomial = x.minimal_polynomial
        assert polynomial.is_irreducible and polynomial.LC() > 0 and polynomial.content() == 1
        assert sum(int(c) * x**k for k, c in enumerate(polynomial.all_coeffs()[::-1])) == 0


@pytest.mark.parametrize("exponent", [1500, -1500])
def test_numbers_of_two_fields_compare_beyond_the_range_of_floats(exponent):
    tau, its_square = (rh.Inflation(rule).factor for rule in ("fibonacci", "a -> aab, b -> ab"))
    assert tau ** (2 * exponent) == its_square**exponent != tau ** (2 * exponent + 1)

"""The λ-adic axis of internal space."""

import numpy as np
import pytest
from references import NON_UNITS, is_pure_point_non_unit, random_rules, short

import rauzy_helpers as rh

RULES = [*NON_UNITS, *random_rules(11, 14, is_pure_point_non_unit, (2, 2, 3), 4)]


def backwards(n, base, places=30):
    return sum(n // base**k % base / base ** (k + 1) for k in range(places))


@pytest.mark.parametrize("rule, base", [("period_doubling", 2), ("a -> aab, b -> baa", 3)])
def test_the_star_of_an_integer_is_its_digits_backwards(rule, base):
    g = rh.covariogram(rule, 2001)
    integers = g.coordinates[:, 0].tolist()
    assert g.star == pytest.approx([backwards(n, base, 50) for n in integers], abs=1e-13)
    cells = [round(backwards(n, base, 5) * base**5) for n in integers]
    assert np.floor(g.star * base**5).tolist() == cells
    assert rh.CutAndProject(rule).star(7**200) == pytest.approx(backwards(7**200, base, 50))


@pytest.mark.parametrize("rule", RULES, ids=short)
def test_the_address_tells_the_class_modulo_powers_of_the_factor(rule):
    t, scheme = rh.Inflation(rule), rh.CutAndProject(rule)
    base, (first, *_) = scheme.adic_base, scheme.return_basis

    def address(z):
        return np.ravel(scheme.star(z))[-1]

    for z in (first, 12_345 * first + scheme.return_basis[-1], -first * t.factor**3 - first):
        assert address(t.factor * z) == pytest.approx(address(z) / base, abs=1e-11)
        for depth in (1, 2, int(40 / np.log2(base))):
            moved = address(z + t.factor**depth * first)
            assert int(moved * base**depth) == int(address(z) * base**depth)

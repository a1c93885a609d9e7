from functools import cache

import numpy as np
import pytest
from references import MIXED, SALEM, assert_exact, random_rules, short

import rauzy_helpers as rh
from rauzy_helpers._renormalise.sparse_sampler import sparse_sample
from rauzy_helpers._tilings.geometry import geometry_of

RULES = [
    "thue_morse",
    "non_pisot",
    MIXED,
    SALEM,
    "a -> aa",
    *random_rules(12, 16, letters=(2, 3, 4)),
]


@pytest.mark.parametrize("rule", RULES, ids=short)
def test_a_sample_is_the_shortest_distances_with_their_exact_values(rule):
    nu = rh.PairCorrelations(rule)
    sample = nu.sample(20_000)
    assert len(sample) == 20_001 and (sample.total > 0).all()
    assert_exact(sample, [0, 1, 2, 4321, 20_000])
    assert sample.distances[-1] == pytest.approx(float(sample.distance(-1)), rel=1e-12)
    low, high = sample.distance(19_901), sample.distance(19_999)
    table = nu.table((high - low) / 2, around=(high + low) / 2)
    assert table.distances == tuple(sample.distance(k) for k in range(19_901, 20_000, 2))


def balanced(sample, signs):
    return np.outer(signs, signs).ravel() @ sample.values


def test_thue_morses_recursion():
    @cache
    def eta(n):
        return (
            (1, -1 / 3)[n]
            if n < 2
            else -(eta(n // 2) + eta(n // 2 + 1)) / 2
            if n % 2
            else eta(n // 2)
        )

    sample = rh.PairCorrelations("thue_morse").sample(20_000)
    expected = [eta(abs(int(n))) for n in sample.distances]
    assert balanced(sample, [1, -1]) == pytest.approx(expected, abs=1e-14)


def test_rudin_shapiro_is_uncorrelated():
    sample = rh.PairCorrelations("rudin_shapiro").sample(20_000)
    assert balanced(sample, [1, 1, -1, -1]) == pytest.approx([1] + [0] * 20_000, abs=1e-14)


def test_stars_need_pisot():
    with pytest.raises(rh.RauzyError, match="not Pisot"):
        len(rh.PairCorrelations("non_pisot").sample(5).star)


@pytest.mark.parametrize("rule", ["sigma", "thue_morse", "non_pisot", "plastic", "rudin_shapiro"])
def test_the_dense_sampler_of_the_line_agrees_with_the_general_one(rule):
    sample = rh.PairCorrelations(rule).sample(3001)
    rows, values, _ = sparse_sample(geometry_of(rule), 3001)
    assert (rows == sample.coordinates).all()
    np.testing.assert_allclose(values, sample.values, rtol=1e-12)

"""Narrow views where λ* is no similarity, so that the distances lie far apart."""

import re

import numpy as np
import pytest
from references import NON_UNITS, assert_exact, bonacci, is_pure_point_non_unit, random_rules, short

import rauzy_helpers as rh
from rauzy_helpers._model_sets import supertiles, zoom

CUBIC = "a -> aac, b -> aa, c -> ab"
SEVEN_SHEETS = "a -> bda, b -> aca, c -> d, d -> dadbc"
RULES = ["sigma", "twisted_tribonacci", "totally_real", CUBIC, SEVEN_SHEETS, *NON_UNITS[::2]]
RULES += random_rules(21, 6, is_pure_point_non_unit, (2, 3), 3)


def view(rule, count, width):
    whole = rh.covariogram(rule, 100)
    return rh.covariogram(rule, count, whole.star.reshape(len(whole), -1)[37].round(12), width)


@pytest.mark.parametrize("rule", RULES, ids=short)
def test_anchors_and_a_table_give_the_same_view(rule, monkeypatch):
    found = []
    for most in (np.inf, 0):
        monkeypatch.setattr(supertiles, "_MOST_SPARSE", most)
        found.append(view(rule, 150, "0.5"))
    by_table, by_anchors = found
    assert (by_table.coordinates == by_anchors.coordinates).all()
    assert by_anchors.values == pytest.approx(by_table.values, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    "rule, width", [("sigma", "1e-30"), ("twisted_tribonacci", "1e-9"), ("totally_real", "0.1")]
)
def test_the_sparse_terms_of_the_plane_give_the_same_view_on_the_line(rule, width, monkeypatch):
    by_table = view(rule, 150, width)
    monkeypatch.setattr(
        zoom, "supertiles_of", lambda *chart: [(slice(None), supertiles.sparse_supertiles(*chart))]
    )
    assert view(rule, 150, width).values == pytest.approx(by_table.values, rel=1e-12, abs=0)


def test_a_cubic_non_unit_fills_a_view_of_a_millionth():
    g = view(CUBIC, 4000, "1e-6")
    assert_exact(g, [0, 1234, 3999])
    assert len({*map(tuple, g.coordinates.tolist())}) == 4000
    assert np.histogramdd(g.offset, 2, [(-0.5, 0.5)] * 3)[0] == pytest.approx(500, rel=0.1)


def test_a_quartic_non_unit_zooms_to_a_millionth():
    assert_exact(view("a -> dcb, b -> bbab, c -> ab, d -> c", 30, "1e-6"), [0, 29])


def test_a_view_holds_the_shortest_distances_although_most_of_the_lattice_has_none():
    whole, g = rh.covariogram(SEVEN_SHEETS, 100_000), view(SEVEN_SHEETS, 300, "0.9")
    inside = (abs(whole.star - np.array(g.centre, float)) < 0.45).all(axis=1)
    assert inside.sum() > 300
    assert np.sort(abs(g.distances)) == pytest.approx(abs(whole.distances[inside][:300]))


@pytest.mark.parametrize("rule, width", [("totally_real", "1e-35"), (CUBIC, "1e-12")])
def test_distances_that_lie_more_than_64_bits_apart(rule, width, tmp_path):
    g, scheme, nu = view(rule, 60, width), rh.CutAndProject(rule), rh.PairCorrelations(rule)
    assert_exact(g, [0, 59])
    assert g.star[7] == pytest.approx(scheme.star(g.distance(7)), abs=1e-13)
    assert g.distances[7] == pytest.approx(float(g.distance(7)))
    assert not g.sheet.any()
    base, change = g.variation("a", "a")
    true = float(nu(g.distance(7), "a", "a") - base)
    assert change[7] == pytest.approx(true, rel=0, abs=1e-7 * np.ptp(change))
    for name in ("view.csv", "view.npz"):
        g.save(tmp_path / name)
        loaded = rh.load(tmp_path / name)
        assert loaded.distance(59) == g.distance(59)
        assert (loaded.residues("a", 5) == g.residues("a", 5)).all()
        assert loaded.variation("a", "a")[1] == pytest.approx(change, rel=1e-6, abs=0)


def test_a_refusal_names_a_number_of_points_that_is_within_reach(monkeypatch):
    monkeypatch.setattr(rh.limits, "terms", 10**8)
    with pytest.raises(rh.RauzyError, match="terms in this view") as refusal:
        view(CUBIC, 10_000, "1e-6")
    points = int(re.search(r"about ([0-9,]+) points", str(refusal.value))[1].replace(",", ""))
    assert len(view(CUBIC, points, "1e-6")) == points > 200


def test_a_variation_that_rounding_would_hide_is_refused():
    g = view("quadratic_non_unit", 60, "1e-40")
    base, change = g.variation("a", "a")
    true = rh.PairCorrelations(g)(g.distance(7), "a", "a") - base
    assert change[7] == pytest.approx(float(true), rel=1e-5, abs=0)
    deeper = view("quadratic_non_unit", 60, "1e-100")
    assert_exact(deeper, [0, 59])
    with pytest.raises(rh.RauzyError, match="how the covariogram varies"):
        deeper.variation("a", "a")


def test_the_stretch_has_an_end():
    with pytest.raises(rh.RauzyError, match="not a similarity"):
        view(CUBIC, 10, "1e-60")


def test_a_view_at_degree_12_is_refused():
    with pytest.raises(rh.RauzyError, match="counts for one point"):
        rh.covariogram(bonacci(12), 1000, width="0.3")


def test_a_view_in_a_corner_of_the_box_around_the_support_is_empty():
    corner = 0.9 * rh.covariogram(CUBIC, 5000).star.max(axis=0)
    with pytest.raises(rh.EmptyView):
        rh.covariogram(CUBIC, 300, (corner * [1, -1, 1]).round(3), "1e-6")

"""Patches, correlations and patterns of planar rules, against independent values and counts."""

import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from planar_references import (
    DRAGON,
    PLANE,
    block_patch,
    moved,
    near,
    point,
    random_blocks,
    share_of_pattern,
    turned,
)

import rauzy_helpers as rh


@pytest.mark.parametrize("name", PLANE)
def test_frequencies_and_correlations_match_the_independent_values(name):
    known, tiling, nu = PLANE[name], rh.Inflation(name), rh.PairCorrelations(name)
    assert len(tiling.substitution.oriented.letters) == known["oriented_tiles"]
    assert float(tiling.density) == near(known["density"], rel=1e-12)
    for letter, share in known["frequencies"].items():
        assert abs(tiling.frequencies[letter] - Fraction(share)) < 1e-23
    for entry in known["correlations"]:
        z = point(entry["z"])
        assert abs(nu(z) - Fraction(entry["total"])) < 1e-23
        assert abs(nu(z, *entry["tiles"]) - Fraction(entry["value"])) < 1e-23


def test_squiral_has_its_published_autocorrelation():
    nu, signs = rh.PairCorrelations("squiral"), {"a": 1, "b": -1}
    found = [
        sum(signs[i] * signs[j] * nu(z, i, j) for i, j in product(signs, repeat=2))
        for z in [(1, 0), (1, 1), (2, 0), (2, 1), (2, 2)]
    ]
    assert found == list(map(Fraction, ["-1/3", "1/6", "11/27", "-8/27", "7/27"]))


def test_ammann_beenker_has_its_published_shelling_numbers():
    rule = rh.planar_catalogue["ammann_beenker"].vertices
    nu, number = rh.PairCorrelations(rule), rh.Inflation(rule).number
    squares = ["0", "2 - √2", "1", "2", "3", "2 + √2", "4", "5"]
    means = ["1", "4 - 2√2", "4", "6√2 - 6", "20 - 12√2", "36 - 22√2", "2√2 - 2", "40√2 - 56"]
    assert nu.shells("√5") == {number(r): number(n) for r, n in zip(squares, means, strict=True)}
    assert [nu.shelling(f"sqrt({r})") for r in squares] == list(map(number, means))
    assert nu.shelling("3/2") == 0
    with pytest.raises(rh.RauzyError, match="round"):
        nu.shelling("1.41421356")


def test_penrose_has_the_independent_shelling_numbers():
    shells = rh.PairCorrelations(rh.planar_catalogue["penrose"].vertices).shells("√5")
    known = PLANE["penrose"]["vertices"]["shelling"]
    np.testing.assert_allclose(np.array(list(shells.items()), float), known, atol=1e-8)


@pytest.mark.parametrize(
    "along, up",
    [
        ("fibonacci", "ssm"),
        ("thue_morse", "tribonacci"),
        ("non_pisot", "fibonacci"),
        ("non_pisot",) * 2,
    ],
)
def test_a_product_has_the_products_of_the_values_on_the_line(along, up):
    rule, lines = rh.PlanarRule.product(along, up), [rh.PairCorrelations(r) for r in (along, up)]
    nu, rng = rh.PairCorrelations(rule), random.Random(1)
    patches = [rh.Inflation(r).patch(20_000) for r in (along, up)]
    for reach in (5, 20_000):
        x, y = (patch.point(rng.randrange(reach)) for patch in patches)
        assert nu((x, -y)) == lines[0](x) * lines[1](-y) > 0
        for i, j in rng.sample(list(product(rule.letters, repeat=2)), 2):
            assert nu((x, y), i, j) == lines[0](x, i[0], j[0]) * lines[1](y, i[1], j[1])
    sample = nu.sample(300)
    for k in (0, 7, 299):
        x, y = sample.distance(k)
        assert sample["ab", "ba"][k] == near(lines[0](x, "a", "b") * lines[1](y, "b", "a"))


def test_a_very_far_value_of_a_product_that_is_not_pisot():
    line, rule = rh.PairCorrelations("non_pisot"), rh.PlanarRule.product("non_pisot", "fibonacci")
    x = rh.Inflation("non_pisot").factor ** 60
    assert rh.PairCorrelations(rule)((x, 0)) == line(x) > 0


def test_values_and_their_order_beyond_the_range_of_floats():
    line, nu = rh.PairCorrelations("fibonacci"), rh.PairCorrelations("square_fibonacci")
    x = rh.Inflation("fibonacci").factor ** 1500
    assert nu((x, 1)) == line(x) * line(1) > 0
    table = nu.table(2, around=(x, 0))
    squares = [z.x**2 + z.y**2 for z in table]
    assert len(table) > 8 and squares == sorted(squares)
    assert nu.table(1).distances == ((0, 0), (1, 0), (0, 1), (-1, 0), (0, -1))


@pytest.mark.parametrize("blocks", random_blocks(1, 10), ids=str)
def test_random_block_rules_agree_with_a_count(blocks):
    rule, grid, rng = (
        rh.PlanarRule.from_blocks(blocks),
        block_patch(blocks, 10**6),
        random.Random(2),
    )
    nu, sample = rh.PairCorrelations(rule), rh.PairCorrelations(rule).sample(41)
    for size in (2, 2, 3, 4):
        places = rng.sample(list(np.ndindex(3, 3)), size)
        pattern = {(x, y): "abc"[grid[50 + x, 60 + y]] for x, y in places}
        value = rh.frequency(rule, pattern)
        assert value > 0
        assert float(value) == near(share_of_pattern(grid, pattern), abs=0.02)
        if size == 2:
            z, letters = tuple(np.subtract(*places[::-1]).tolist()), tuple(pattern.values())
            assert nu(z, *letters) == value
            assert sample[letters][(sample.distances == z).all(axis=1)] == near([value])


@pytest.mark.parametrize("rule", ["ammann_beenker", "hat", "spectre", "table", DRAGON], ids=str)
def test_a_sample_holds_the_shortest_distances_with_their_exact_values(rule):
    nu, patch = rh.PairCorrelations(rule), rh.Inflation(rule).patch(60_000)
    sample, letters = nu.sample(400), nu.substitution.letters
    lengths = np.linalg.norm(sample.distances, axis=1)
    assert len(sample) == 401 and (np.diff(lengths) > -1e-8).all()
    assert (sample.coordinates[1::2] == -sample.coordinates[2::2]).all()
    table = nu.table(lengths[-1] - 1e-6)
    shorter = np.flatnonzero(lengths < lengths[-1] - 1e-6).tolist()
    assert set(table) == set(map(sample.distance, shorter))
    for k in shorter[::37]:
        z, pair = sample.distance(k), (letters[0], letters[-1])
        assert sample.total[k] == near(table[z], rel=1e-12)
        assert sample[pair][k] == near(table[z, *pair], rel=1e-12)
        assert patch.frequency(z, *pair) == near(sample[pair][k], abs=0.02)


def test_a_longer_sample_of_the_hat_has_exact_values_at_its_rim():
    nu = rh.PairCorrelations("hat")
    sample = nu.sample(30_000)
    assert len(np.unique(sample.coordinates, axis=0)) == 30_001
    for k in (-1, -2, -1001):
        assert sample.total[k] == near(nu(sample.distance(k)), rel=1e-12)


@pytest.mark.parametrize("name", ["castle", "chair", "spectre"])
def test_the_relations_hold(name):
    nu, tiling = rh.PairCorrelations(name), rh.Inflation(name)
    table, factor = nu.table(3 if name == "castle" else None), tiling.factor
    (a, b), (c, d) = factor if isinstance(factor, tuple) else ((factor, 0), (0, factor))
    z = table.distances[len(table) // 5]
    pair = max(product(tiling.letters, repeat=2), key=lambda pair: table[z, *pair])
    total, known = 0, set(table)
    for term in nu.relations[pair]:
        x, y = z + term.shift
        parent = tiling.distance(
            ((d * x - b * y) / (a * d - b * c), (a * y - c * x) / (a * d - b * c))
        )
        total += term.multiplicity * table[parent, *term.pair] if parent in known else 0
    assert total == tiling.growth * table[z, *pair] > 0


def test_a_name_is_the_sum_of_its_orientations():
    nu, chair = rh.PairCorrelations("chair"), rh.planar_catalogue["chair"]
    parts = [nu((1, 1), ("L", degrees), "L") for degrees in (0, 90, 180, 270)]
    assert sum(parts) == nu((1, 1)) and len(set(parts)) > 1
    assert rh.PairCorrelations(chair.oriented)((1, 1), "L_90") == parts[1] == nu((1, 1), "L_90")
    assert rh.Inflation(chair).displacements[("L", 90), ("L", 0)] == ((1, -1),)
    assert len(rh.Inflation(chair).displacements["L", "L"]) == 4
    with pytest.raises(rh.UnknownKey, match="orientations"):
        nu((1, 1), ("L", 45))


@pytest.mark.parametrize("name", ["hat", "penrose"])
def test_a_pattern_agrees_with_a_count_in_a_patch(name):
    patch, letters = rh.Inflation(name).patch(500_000), rh.planar_catalogue[name].letters
    chosen = np.argsort(np.linalg.norm(patch.positions, axis=1), kind="stable")[[0, 9, 30]].tolist()
    pattern = [(patch.point(k), letters[patch.types[k]]) for k in chosen]
    keys = patch.coordinates @ 1000 ** np.arange(patch.coordinates.shape[1])
    inner = np.argsort(np.linalg.norm(patch.positions, axis=1))[:450_000]
    count = patch.types[inner] == patch.types[chosen[0]]
    for k in chosen[1:]:
        there = np.sort(keys[patch.types == patch.types[k]])
        wanted = keys[inner] + keys[k] - keys[chosen[0]]
        count = count * (there.searchsorted(wanted, "right") - there.searchsorted(wanted))
    assert float(rh.frequency(name, pattern)) == near(count.mean(), rel=0.02)
    two = pattern[1][0] - pattern[0][0], pattern[0][1], pattern[1][1]
    assert rh.frequency(name, pattern[:2]) == rh.PairCorrelations(name)(*two)


def test_tiles_that_share_a_control_point_form_a_pattern():
    nu = rh.PairCorrelations("penrose")
    assert rh.frequency("penrose", [(0, "thin"), ((0, 0), "thick")]) == nu(0, "thin", "thick") > 0


def test_a_pattern_of_a_product_at_far_places():
    x, y = (rh.Inflation(rule).factor ** 30 for rule in ("fibonacci", "ssm"))
    pattern = {(0, 0): "aa", (x, 0): "aa", (0, y): "aa", (x + 1, y): None}
    along = rh.frequency("fibonacci", {0: "a", x: "a"}) * rh.frequency("ssm", {0: "a", y: "a"})
    rule = rh.PlanarRule.product("fibonacci", "ssm")
    assert rh.frequency(rule, pattern) == 0  # no tile begins 1 after an a
    del pattern[x + 1, y]
    assert rh.frequency(rule, pattern) == along > 0
    assert rh.frequency(rule, {}) == rh.frequency(rule, {(3, 4): None}) == 1
    assert rh.frequency(rule, {0: "aa", "1/3": None}) == 0


def test_moving_turning_and_squaring_change_only_what_they_should():
    rule = rh.planar_catalogue["castle"]
    nu, (i, j) = rh.PairCorrelations(rule), rule.letters[1:3]
    table = nu.table(4)
    elsewhere, shift = moved(rule, {i: ("1/3", "√2"), j: (5, "-1/7")})
    slanted, turn = turned(rule, rh.Inflation(rule).number("√3/2"), Fraction(1, 2))
    distances = [z for z in table if table[z, i, j]][:3]
    assert len(distances) == 3
    for z in distances:
        assert rh.PairCorrelations(elsewhere)(z + shift[j] - shift[i], i, j) == table[z, i, j]
        assert rh.PairCorrelations(slanted)(turn(z), i, j) == table[z, i, j]
        assert rh.PairCorrelations(rule**2)(z, i, j) == table[z, i, j]
    for other in (elsewhere, slanted, rule**2):
        assert rh.boundary_dimension(other) == near(rh.boundary_dimension(rule))


@pytest.mark.parametrize("name", ["hat", "penrose", "squiral", "chair"])
def test_a_patch_has_the_frequencies_and_the_density(name):
    tiling = rh.Inflation(name)
    patch = tiling.patch(50_000)
    shares = np.bincount(patch.types) / len(patch)
    np.testing.assert_allclose(
        shares, np.array(list(tiling.frequencies.values()), float), atol=0.01
    )
    radius = np.sort(np.linalg.norm(patch.positions, axis=1))[10_000]
    assert 10_000 / (np.pi * radius**2) == near(tiling.density, rel=0.03)
    assert complex(patch.point(77)) == pytest.approx(complex(*patch.positions[77]))
    assert len(tiling.patch(1)) == 1
    with pytest.raises(rh.RauzyError, match="longer than the patch"):
        patch.frequency(tiling.basis[0] * 10**400)


@pytest.mark.parametrize("degrees", [0, 90, 270])
def test_a_patch_has_no_holes_even_if_the_supertiles_are_full_of_them(degrees):
    """These dragons put the same number of tiles on each point of a lattice."""
    rule = rh.PlanarRule("1 + i", {"d": [("d", 0), ("d", "1 + i", degrees)]})
    patch, layers = rh.Inflation(rule).patch(20_000), 4 if degrees else 1
    inside = patch.positions[np.hypot(*patch.positions.T) < patch.radius]
    places, counts = np.unique(inside, axis=0, return_counts=True)
    lattice = np.array([(x - y, x + y) for x, y in product(range(-99, 100), repeat=2)])
    assert len(inside) > 12_000 and set(counts) == {layers}
    assert len(places) == (np.hypot(*lattice.T) < patch.radius).sum()
    assert patch.frequency((3, 5)) == rh.PairCorrelations(rule)((3, 5)) == layers
    assert rh.frequency(rule, dict.fromkeys([0, (3, 5), (40, 2)])) == layers**2


def test_a_patch_is_round_even_if_the_supertiles_are_long():
    patch = rh.Inflation("a -> ababababab/bbbbbbbbbb, b -> aaaaaaaaaa/bababababa").patch(50_000)
    assert np.ptp(patch.positions, axis=0) == near([2 * np.sqrt(50_000 / np.pi)] * 2, rel=0.02)


def test_blocks_of_forty_by_forty():
    rng = random.Random(1)
    blocks = {a: ["".join(rng.choices("ab", k=40)) for _ in range(40)] for a in "ab"}
    counted = share_of_pattern(block_patch(blocks, 10**6), {(0, 0): "a", (3, 4): "b"})
    nu = rh.PairCorrelations(rh.PlanarRule.from_blocks(blocks))
    assert float(nu((3, 4), "a", "b")) == near(counted, abs=0.002)


def test_results_print_and_save(tmp_path):
    nu = rh.PairCorrelations("chair")
    assert "|det Q| ν_L_0,L_0(z) = " in repr(nu.relations) and "Q^{-1}" in nu.relations.latex()
    assert repr(nu.table(0)).split() == ["z", "ν_LL", "(0,", "0)", "1"]
    nu.table(2).save(tmp_path / "table.csv")
    assert (tmp_path / "table.csv").read_text("utf-8-sig").startswith("x,y,total,nu[L|L],exact x")
    for ending in ("csv", "npz"):
        (sample := nu.sample(99)).save(tmp_path / f"chair.{ending}")
        again = rh.load(tmp_path / f"chair.{ending}")
        assert again.substitution == nu.substitution and again.distance(98) == sample.distance(98)
        assert (again.values == sample.values).all()


def test_a_result_names_its_rule():
    hat, penrose = rh.planar_catalogue["hat"], rh.planar_catalogue["penrose"]
    assert "CASPr" in repr(rh.PairCorrelations("spectre"))
    assert "CAP) by orientation" in repr(rh.PairCorrelations(hat.oriented))
    assert "the vertices of penrose" in repr(rh.PairCorrelations(penrose.vertices))
    product = rh.PlanarRule.product("ssm", "ssm")
    assert repr(rh.Windows(product)) == "<Windows of the planar rule on aa, ab, ba, bb in R^2>"


@pytest.mark.parametrize(
    "call",
    [
        lambda: rh.Inflation("chair").lengths,
        lambda: rh.Substitution("chair"),
        lambda: rh.frequency("chair", "LL"),
        lambda: rh.frequency("chair", {0: "L"}, symbolic=True),
        lambda: rh.PairCorrelations("chair").relations.in_terms_of(2),
        lambda: rh.PairCorrelations("castle").sample(5).residues("aa"),
        lambda: rh.covariogram("castle", near=100),
        lambda: rh.covariogram("chair"),
        lambda: rh.Windows("chair"),
        lambda: rh.CutAndProject("chair"),
        lambda: rh.box_dimension_bound("chair"),
        lambda: rh.Diffraction("chair").distribution(1, 0.1),
        lambda: rh.splittings("castle"),
    ],
)
def test_what_the_plane_does_not_get_is_refused_by_name(call):
    with pytest.raises(rh.RauzyError, match="for rules on the line"):
        call()

"""Overlaps, windows, covariograms and diffraction of planar rules."""

import math
from fractions import Fraction

import numpy as np
import pytest
from planar_references import (
    DRAGON,
    PLANE,
    UNITS,
    block_patch,
    moved,
    near,
    point,
    random_blocks,
    turned,
)

import rauzy_helpers as rh

OCTAGONAL = rh.planar_catalogue["ammann_beenker"].vertices
TAU = (1 + math.sqrt(5)) / 2


@pytest.mark.parametrize("name", PLANE)
def test_the_verdict_and_the_peaks_match_the_independent_values(name):
    known, overlaps = PLANE[name], rh.Overlaps(name)
    assert overlaps.pure_point == known["pure_point"]
    assert overlaps.gamma.value == near(known.get("gamma", rh.Inflation(name).growth))
    if name in UNITS:
        assert rh.boundary_dimension(name) == near(known["boundary_dimension"], abs=1e-9)
        assert rh.box_dimension_bound(name) == near(known["boundary_dimension"], abs=1e-9)
    bragg = rh.Diffraction(name, known["weights"])
    for peak in known["peaks"]:
        assert bragg.intensity(point(peak["k"])) == near(peak["intensity"], abs=1e-11)


def test_the_monotiles_have_their_published_dimensions():
    hat = math.log(2 + math.sqrt(3)) / (2 * math.log(TAU))
    spectre = math.log(5 + 2 * math.sqrt(6)) / math.log(4 + math.sqrt(15))
    assert [rh.boundary_dimension(name) for name in ("hat", "spectre")] == near(
        [hat, spectre], abs=1e-13
    )
    assert rh.Overlaps("hat").spectral_radius == rh.Inflation("hat").number("2 + √3")


@pytest.mark.parametrize("blocks", random_blocks(3, 12), ids=str)
def test_a_block_rule_is_pure_point_if_its_copies_come_to_agree(blocks):
    rule, grid = rh.PlanarRule.from_blocks(blocks), block_patch(blocks, 10**6)
    columns = np.array([list("".join(rows)) for rows in blocks.values()]).T.tolist()
    sets = [frozenset(blocks)]  # Dekking's condition: some place of some iterate has one letter
    for letters in sets:
        images = (frozenset(column["abc".index(a)] for a in letters) for column in columns)
        sets += set(images) - set(sets)
    if min(map(len, sets)) == 1:
        assert rh.Overlaps(rule).pure_point
    weights, k = {"a": 1, "b": -1j, "c": 0}, (Fraction(1, len(blocks["a"][0])), Fraction(1))
    waves = np.exp(-2j * np.pi * float(k[0]) * np.arange(len(grid)))[:, None]
    counted = abs((np.array(list(weights.values()))[grid] * waves).mean()) ** 2
    bragg = rh.Diffraction(rule, {a: weights[a] for a in blocks})
    assert bragg.intensity(k) == near(counted, abs=0.01)


def test_products_are_pure_point_if_both_factors_are():
    assert not rh.Overlaps(rh.PlanarRule.product("fibonacci", "thue_morse")).pure_point
    assert not rh.Overlaps(DRAGON).pure_point
    overlaps, ssm = rh.Overlaps(rh.PlanarRule.product("ssm", "ssm")), rh.Overlaps("ssm")
    assert overlaps.spectral_radius == ssm.spectral_radius * rh.Inflation("ssm").factor
    first = overlaps.discrepancies[0]
    assert all(isinstance(child.offset, rh.Vector) for child in overlaps.image(first))
    with pytest.raises(rh.RauzyError, match="do not overlap"):
        overlaps.image(("aa", "aa", (50, 0)))
    with pytest.raises(rh.RauzyError, match="not Pisot"):
        rh.Overlaps(rh.PlanarRule.product("fibonacci", "non_pisot"))


def octagon_covariogram(shift):
    """Of the regular octagon with sides of length 1, by clipping it to a shifted copy."""
    normals = np.exp(2j * np.pi * np.arange(8) / 8)
    corners = list(normals * np.exp(1j * np.pi / 8) / (2 * math.sin(np.pi / 8)))
    for normal in normals:
        heights = [((z - shift) / normal).real - (1 + math.sqrt(2)) / 2 for z in corners]
        edges = zip(corners, heights, np.roll(corners, -1), np.roll(heights, -1), strict=True)
        corners = []
        for p, a, q, b in edges:
            corners += [p] * int(a <= 0) + ([p + (q - p) * a / (a - b)] if a * b < 0 else [])
    area = sum((p.conjugate() * q).imag for p, q in zip(corners, np.roll(corners, -1), strict=True))
    return area / 2 / (2 + 2 * math.sqrt(2))


def test_the_vertices_of_ammann_beenker_have_the_octagon_as_their_window():
    windows = rh.Windows(OCTAGONAL)
    assert sum(windows.volumes.values()) == rh.Inflation(OCTAGONAL).number("2 + 2√2")
    stars = np.vstack(list(windows.sample(20_000).values())) @ [1, 1j]
    heights = (stars[:, None] * np.exp(2j * np.pi * np.arange(8) / 8)).real.max(axis=0)
    np.testing.assert_allclose(heights, (1 + math.sqrt(2)) / 2, atol=0.01)
    assert heights.max() <= (1 + math.sqrt(2)) / 2 + 1e-9
    for g in rh.covariogram(OCTAGONAL, 300), rh.covariogram(OCTAGONAL, 300, "0.7, -1.1", "0.01"):
        expected = [octagon_covariogram(complex(*star)) for star in g.star]
        np.testing.assert_allclose(g.total, expected, atol=1e-12)
    value, error = rh.covariogram_at(OCTAGONAL, (0.3, 1.2), tolerance=1e-6)
    assert abs(value - octagon_covariogram(0.3 + 1.2j)) <= error <= 1e-6


def test_the_vertices_of_penrose_have_four_windows():
    rule = rh.planar_catalogue["penrose"].vertices
    assert rh.CutAndProject(rule).sheets == 5
    assert set(rh.covariogram(rule, 500).sheet.tolist()) == set(range(5))


@pytest.mark.parametrize("along, up", [("ssm", "fibonacci"), ("tribonacci", "fibonacci")])
def test_the_windows_of_a_product_are_products(along, up):
    rule, lines = rh.PlanarRule.product(along, up), [rh.Windows(along), rh.Windows(up)]
    windows = rh.Windows(rule)
    assert windows.dimension == lines[0].dimension + 1
    assert windows.volumes["ab"] == lines[0].volumes["a"] * lines[1].volumes["b"]
    y = [0.3, 0.4][: lines[0].dimension]
    expected = lines[0].fourier(y if len(y) > 1 else y[0])["a"] * lines[1].fourier(0.7)["b"]
    assert abs(windows.fourier([*y, 0.7])["ab"]) == near(abs(expected))
    shares = windows.shares(100)
    assert shares["ab"].sum() * shares.pixel == near(windows.volumes["ab"])
    for call in (rh.boundary_dimension, lambda rule: rh.covariogram(rule, 9, width="0.1")):
        with pytest.raises(rh.RauzyError, match="not a similarity"):
            call(rule)


@pytest.mark.parametrize(
    "along, up", [("fibonacci", "ssm"), ("tribonacci", "tribonacci"), ("totally_real", "fibonacci")]
)
def test_the_covariogram_of_a_product_at_any_point(along, up):
    x, y = ([0.3] * rh.Windows(rule).dimension for rule in (along, up))
    value, error = rh.covariogram_at(rh.PlanarRule.product(along, up), x + y, tolerance=1e-4)
    expected = rh.covariogram_at(along, x).value * rh.covariogram_at(up, y).value
    assert abs(value - expected) <= error + 2e-9


@pytest.mark.parametrize(
    "name, width",
    [("castle", "1e-20"), ("hat", "1e-6"), ("penrose", "0.02"), ("ammann_beenker", "1e-20")],
)
def test_a_view_has_exact_values_at_distances_whose_stars_lie_in_it(name, width, tmp_path):
    g, nu = rh.covariogram(name, 300, ("0.1", "0.2"), width), rh.PairCorrelations(name)
    scheme, pair = rh.CutAndProject(name), nu.substitution.letters[:2]
    assert len(g) == 300 and abs(g.offset).max() <= 0.5 and np.ptp(g.offset, axis=0).min() > 0.9
    for k in (0, 151, 299):
        z = g.distance(k)
        assert g.total[k] == near(nu(z), rel=1e-11)
        assert g[pair][k] == near(nu(z, *pair), rel=1e-11)
        np.testing.assert_allclose(scheme.star(z), g.star[k], atol=1e-14)
        np.testing.assert_allclose(np.array(z, float), g.distances[k], rtol=1e-9)
    for ending in ("csv", "npz"):
        g.save(tmp_path / f"view.{ending}")
        again = rh.load(tmp_path / f"view.{ending}")
        assert again.distance(151) == g.distance(151) and (again.offset == g.offset).all()


def test_a_view_that_magnifies_to_the_whole_support_stays_within_the_limit_on_pairs():
    g, nu = rh.covariogram("spectre", 500, ("0.1", "0.2"), 1), rh.PairCorrelations("spectre")
    assert len(g) == 500 and g.total[[0, 499]] == near([nu(g.distance(k)) for k in (0, 499)])


def test_a_view_beside_the_support_is_empty():
    with pytest.raises(rh.EmptyView):
        rh.covariogram("castle", 100, (9, 9), "0.1")
    with pytest.raises(rh.EmptyView):
        rh.covariogram(OCTAGONAL, 100, (2.2, 2.2), "0.01")


def test_moved_control_points_move_the_windows_and_the_phases():
    rule = rh.planar_catalogue["castle"]
    name, others = rule.letters[0], dict.fromkeys(rule.letters[1:], 0)
    elsewhere, _ = moved(rule, {name: ("1/3", "√2")})
    slanted, turn = turned(rule, Fraction(3, 5), Fraction(4, 5))
    k = rh.Diffraction(rule).brightest(5, 2, among=500).exact(3)
    intensity = rh.Diffraction(rule, others).intensity(k)
    assert rh.Diffraction(elsewhere, others).intensity(k) == near(intensity)
    assert rh.Diffraction(slanted, others).intensity(turn(k)) == near(intensity)
    assert rh.Diffraction(rule**2, others).intensity(k) == near(intensity)
    assert rh.Windows(elsewhere).volumes == rh.Windows(slanted).volumes == rh.Windows(rule).volumes
    assert rh.CutAndProject(elsewhere).sheets == 3
    view = rh.covariogram(elsewhere, 60, (0.1, 0.2), "0.001")
    for n in (0, 59):
        assert view.total[n] == near(rh.PairCorrelations(elsewhere)(view.distance(n)))
    patch = rh.Inflation(elsewhere).patch(200_000)
    counted = abs(np.exp(-2j * np.pi * patch.positions @ np.array(k, float)).mean()) ** 2
    expected = counted * float(rh.Inflation(rule).density) ** 2
    assert rh.Diffraction(elsewhere).intensity(k) == near(expected, abs=2e-3)


@pytest.mark.parametrize("width", ["0.01", "1e-30"])
def test_a_deep_view_of_the_windows_finds_the_side_of_a_square(width):
    rule = rh.PlanarRule.product("fibonacci", "fibonacci")
    edge = rh.Windows("fibonacci").hulls["a"][1]
    shares = rh.Windows(rule).shares(20, (edge, 0), width)["aa"]
    np.testing.assert_allclose(shares[:, :9], 1, atol=0.1)
    assert shares[:, 11:].max() == 0


def test_the_peaks_of_a_product_are_products():
    bragg = rh.Diffraction(
        rh.PlanarRule.product("fibonacci", "period_doubling"), {"ab": 0, "bb": 0}
    )
    along, up = rh.Diffraction("fibonacci"), rh.Diffraction("period_doubling", {"b": 0})
    for peaks in bragg.peaks(30, 2, start=1), bragg.brightest(30, 2, among=2000, start=1):
        lengths = np.linalg.norm(peaks.wave_number, axis=1)
        assert len(peaks) == 30 and lengths[0] > 1 - 1e-14 and lengths[-1] < 2 + 1e-14
        for n in range(0, 30, 4):
            x, y = peaks.exact(n)
            assert peaks.intensity[n] == near(along.intensity(x) * up.intensity(y), abs=1e-12)
    assert bragg.intensity(("1/2", 0)) == bragg.intensity((0, "1/3")) == 0


def test_the_smoothed_diffraction_of_a_product_is_a_product():
    weights, k = {"ab": -1, "bb": -1}, np.linspace(0, 1, 6)
    bragg = rh.Diffraction(rh.PlanarRule.product("non_pisot", "thue_morse"), weights)
    along, up = rh.Diffraction("non_pisot"), rh.Diffraction("thue_morse", {"b": -1})
    expected = np.outer(along.smoothed(k, 0.1), up.smoothed(k, 0.1))
    np.testing.assert_allclose(bragg.smoothed(k[:, None] + 1j * k, 0.1), expected, atol=1e-10)
    assert bragg.smoothed((0.2, 0.4), 0.1) == near(expected[1, 2])
    x, y = np.random.default_rng(1).random((2, 50))
    expected = along.smoothed(x, 0.1) * up.smoothed(y, 0.1)
    np.testing.assert_allclose(bragg.smoothed(np.column_stack([x, y]), 0.1), expected, atol=1e-10)
    with pytest.raises(rh.RauzyError, match="one direction only"):
        bragg.intensity((0, 1))
    neither = rh.Diffraction(rh.PlanarRule.product("non_pisot", "non_pisot"))
    assert neither.intensity((1, 0)) == 0 and neither.brightest().wave_number.tolist() == [[0, 0]]


def test_volumes_need_the_density():
    rule = rh.planar_catalogue["castle"]
    bare = rh.PlanarRule(rule.factor, rule.supertiles)
    assert len(rh.covariogram(bare, 9)) == 9 and rh.boundary_dimension(bare) > 1.8
    with pytest.raises(rh.RauzyError, match="outlines, or its density"):
        _ = rh.Windows(bare).volumes


def test_a_factor_that_turns_and_a_sheared_copy_describe_the_same_tiling():
    chair, castle = rh.planar_catalogue["chair"], rh.planar_catalogue["castle"]
    quarter_turn = [(a, (-v.y, v.x), sum(rest) + 90) for a, v, *rest in chair.supertiles["L"]]
    turning = rh.PlanarRule("2i", {"L": quarter_turn}, chair.outlines)
    assert rh.PairCorrelations(turning).shells(5) == rh.PairCorrelations(chair).shells(5)
    k = ("1/4", "1/4")
    assert rh.Diffraction(turning).intensity(k) == near(rh.Diffraction(chair).intensity(k))

    def shear(v):
        return v.x + castle.factor * v.y, v.y

    supertiles = {a: [(b, shear(v)) for b, v in tiles] for a, tiles in castle.supertiles.items()}
    sheared = rh.PlanarRule(castle.factor, supertiles)
    assert rh.boundary_dimension(sheared) == near(rh.boundary_dimension(castle))
    view = rh.covariogram(sheared, 50, (0.1, 0.2), "1e-9")
    x, y = view.distance(7)
    assert view.total[7] == near(rh.PairCorrelations(castle)((x - castle.factor * y, y)))


def rauzys_tiling():
    """The pieces of the Rauzy fractal, in skew coordinates. Its density is taken as the unit."""
    factor = rh.Inflation("tribonacci").factor
    supertiles = {"a": [(a, (0, 0)) for a in "abc"], "b": [("a", (0, 1))], "c": [("b", (0, 1))]}
    return rh.PlanarRule([[0, -factor], [1, -1 - 1 / factor]], supertiles, density=1)


@pytest.mark.parametrize("name, width", [("castle", "1e-40"), ("hat", "1e-20")])
def test_the_variation_in_a_deep_view_is_the_difference_of_exact_values(name, width):
    g, nu = rh.covariogram(name, 100, ("0.1", "0.2"), width), rh.PairCorrelations(name)
    for pair in [(), g.substitution.letters[:1] * 2]:
        base, change = g.variation(*pair)
        expected = [nu(g.distance(k), *pair) - base for k in (0, 50, 99)]
        assert change[[0, 50, 99]] == near(expected, rel=1e-9, abs=0) and change.any()


def test_the_variation_of_a_square_window_is_its_slope_and_0_on_a_plateau():
    g = rh.covariogram("square_fibonacci", 100, ("0.92", "0.92"), "1e-30")
    slope = -(1 - 0.92 / TAU) / TAU  # of g = (1 − x/τ)(1 − y/τ), along both axes
    assert np.ptp(g.variation()[1] / 1e-30 - slope * g.offset.sum(axis=1)) < 1e-12
    base, change = g.variation("bb", "aa")
    assert base > 0 and not change.any()


def test_a_planar_variation_that_cannot_be_told_is_refused():
    with pytest.raises(rh.RauzyError, match="varies too little to tell"):
        rh.covariogram(rauzys_tiling(), 50, "0.1", "1e-30").variation()
    with pytest.raises(rh.RauzyError, match="On several sheets"):
        rh.covariogram("ammann_beenker", 50, ("1.16", "-1.16"), "1e-12").variation()


def test_rauzys_tiling_has_intervals_on_a_line_as_its_windows(tmp_path):
    rule = rauzys_tiling()
    windows, nu = rh.Windows(rule), rh.PairCorrelations(rule)
    assert windows.dimension == 1 and "Q*" in repr(windows.ifs) and "Z}" in windows.scheme.latex()
    stars = windows.sample(50_000)
    lengths = np.array([np.ptp(stars[name]) for name in "abc"])
    assert lengths / lengths.sum() == near([*rh.Inflation(rule).frequencies.values()], rel=1e-3)
    assert float(windows.scheme.covolume) == near(abs(np.linalg.det(windows.scheme.lattice)))
    for g in rh.covariogram(rule, 200), rh.covariogram(rule, 200, "0.1", "1e-12"):
        assert g["a", "a"] == near(
            np.maximum(lengths[0] - abs(g.star), 0) / lengths.sum(), abs=1e-3
        )
        assert g.total[77] == near(nu(g.distance(77)))
        g.save(tmp_path / "rauzy.csv")
        assert rh.load(tmp_path / "rauzy.csv").distance(77) == g.distance(77)
    assert rh.covariogram_at(rule, 0.1).value == near(g.total[0], abs=1e-8)
    peaks, patch = rh.Diffraction(rule).brightest(4, 2, among=200), rh.Inflation(rule).patch(10**5)
    waves = np.exp(-2j * np.pi * patch.positions @ peaks.wave_number.T)
    assert peaks.intensity == near(abs(waves.mean(axis=0)) ** 2, abs=2e-3)


def test_the_equations_turn_a_tile_that_has_just_one_orientation():
    castle = rh.planar_catalogue["castle"]

    def placed(parent, name, v):
        """The same tiling, with b typed upside down."""
        sign, degrees = -1 if parent == "b" else 1, 180 * ((parent == "b") != (name == "b"))
        return name, v * sign, degrees

    supertiles = {a: [placed(a, *tile) for tile in tiles] for a, tiles in castle.supertiles.items()}
    windows = rh.Windows(rh.PlanarRule(castle.factor, supertiles))
    assert repr(windows.ifs) == repr(rh.Windows(castle).ifs)


@pytest.mark.parametrize("scale", [Fraction(1, 10**10), 10**10])
def test_internal_space_does_not_depend_on_the_unit_of_length(scale):
    castle = rh.planar_catalogue["castle"]
    rule, _ = turned(castle, scale, 0)
    star = rh.CutAndProject(rule).star((castle.factor * scale, scale))
    assert star / float(scale) == near([-1 / TAU, 1])


def test_a_conjugate_on_the_unit_circle_is_not_pisot():
    salem = "a -> d, b -> ab, c -> cb, d -> bbc"
    with pytest.raises(rh.RauzyError, match=r"not Pisot.* 1.000, 1.000, 1.618, 1.883,"):
        rh.Overlaps(rh.PlanarRule.product(salem, "fibonacci"))
    assert rh.Diffraction(rh.PlanarRule.product(salem, salem)).intensity((1, 0)) == 0


def test_a_view_with_control_points_in_general_position():
    shifts = {"a": ("1/11", "√2/7"), "b": ("√2/5", "1/13"), "c": ("2/9", "1/10")}
    rule, _ = moved(rh.planar_catalogue["castle"], shifts)
    g, nu = rh.covariogram(rule, 2000, (0.1, 0.2), "1e-8"), rh.PairCorrelations(rule)
    assert len(g) == 2000 and len(set(g.sheet.tolist())) > 6
    assert g.total[::500] == near([nu(g.distance(k)) for k in range(0, 2000, 500)], rel=1e-11)

"""Pictures of planar rules, checked against areas, counts and known shapes."""

import pickle
import re

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.path import Path

import rauzy_helpers as rh
from rauzy_helpers._display import colours

CHAIR = str(rh.planar_catalogue["chair"])
TWIN_DRAGON = rh.PlanarRule((1, 1), {"a": [("a", (0, 0)), ("a", (1, 0))]})


def area(polygon):
    return abs(polygon.x @ np.roll(polygon.y, 1) - polygon.y @ np.roll(polygon.x, 1)) / 2


def layers(plot, points):
    """How many polygons cover each point."""
    paths = (Path(np.column_stack([polygon.x, polygon.y])) for polygon in plot.polygons)
    return sum(path.contains_points(points).astype(int) for path in paths)


def points_in_middle(plot, share=0.3):
    middle, side = np.mean(plot.ranges(), axis=1), np.ptp(plot.x_range)
    return middle + share * side * np.random.default_rng(1).uniform(-0.5, 0.5, (400, 2))


@pytest.mark.parametrize("name", rh.planar_catalogue)
def test_a_patch_covers_its_middle_once(name):
    plot = rh.plots.tiling(name, 150)
    assert plot.is_square and np.ptp(plot.x_range) == pytest.approx(np.ptp(plot.y_range))
    assert set(layers(plot, points_in_middle(plot))) == {1}


@pytest.mark.parametrize(("name", "relative"), [("hat", "CAP"), ("spectre", "CASPr")])
def test_the_monotiles_are_true_unless_their_relatives_are_asked_for(name, relative):
    true, similar = rh.plots.tiling(name, 40), rh.plots.tiling(name, 20, shapes="self-similar")
    assert np.ptp([area(polygon) for polygon in true.polygons]) < 1e-6
    assert relative in true.note and relative in similar.title
    assert (layers(similar, points_in_middle(similar)) == 1).mean() > 0.9


def test_a_fractal_tile_has_the_area_of_its_lattice():
    assert sum(map(area, rh.plots.tiling(TWIN_DRAGON, 1).polygons)) == pytest.approx(1, rel=0.06)


def test_a_click_finds_its_tile():
    plot, patch = rh.plots.tiling("squiral", 20_000), rh.Inflation("squiral").patch(20_000)
    for k in (0, 77, 19_999):
        x, y = patch.positions[k] + [0.9, 0.8]
        assert plot.probe.tile_at(x, y) == k
        assert plot.probe.pick(x, y).text == f"{patch.word[k]} at {patch.point(k)}"
    assert plot.probe.tile_at(1e3, 0) is None


def test_many_tiles_become_an_image_of_the_same_tiles():
    plot, patch = rh.plots.tiling("squiral", 20_000), rh.Inflation("squiral").patch(20_000)
    image = pickle.loads(pickle.dumps(plot)).raster.image(800, 800)
    shares = (patch.positions + 0.5 - np.array(plot.ranges())[:, 0]) / np.ptp(plot.x_range)
    column, row = (800 * shares).astype(int).T
    assert not plot.polygons
    assert ((image[row, column, 0] < 100) == patch.types).all()  # b is blue


def test_the_vertices_over_a_tiling_are_the_corners_once_each():
    plot = rh.plots.tiling("squiral", 50, dots="vertices")
    squares = rh.Inflation("squiral").patch(50).positions
    corners = {(x + i, y + j) for x, y in squares.tolist() for i in (0, 1) for j in (0, 1)}
    assert sorted(zip(plot.dots[0].x, plot.dots[0].y, strict=True)) == sorted(corners)
    assert "points" in rh.plots.tiling(rh.planar_catalogue["penrose"].vertices).title


def test_a_wrong_rule_is_drawn_with_its_mistake():
    right = rh.plots.inflation_rule(CHAIR)
    wrong = rh.plots.inflation_rule(CHAIR.replace("turned 90", "turned 180"))
    assert layers(right, points_in_middle(right, 1)).max() == 1
    assert layers(wrong, points_in_middle(wrong, 1)).max() == 2
    assert "tile 1 (L) and tile 3 (L)" in wrong.note
    assert {"1", "3"} < {text.text for text in wrong.texts}


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("factor 1; a -> a at (0, 0), a at (1, 0)", "no expansion"),
        ("factor 2; a -> a at (0, 0)", "wrong area"),
        ("factor 2; a -> a at (0, 0), a at (1, 0), a at (0, 1)", "wrong area"),
    ],
)
def test_a_wrong_rule_without_outlines_is_drawn(rule, cause):
    plot = rh.plots.inflation_rule(rule)
    assert cause in plot.note and plot.polygons


@pytest.mark.parametrize(
    ("rule", "options", "cause"),
    [
        ("fibonacci", {"dots": "vertices"}, "planar rules"),
        ("chair", {"dots": True}, "'control points' or 'vertices'"),
        ("chair", {"shapes": "round"}, "'self-similar' or 'points'"),
        ("chair", {"tiles": 10**6}, "200,000"),
        (TWIN_DRAGON, {"shapes": "outlines"}, "no outlines"),
        (TWIN_DRAGON, {"dots": "vertices"}, "corners of outlines"),
    ],
)
def test_a_tiling_refuses_by_name(rule, options, cause):
    with pytest.raises(rh.RauzyError, match=cause):
        rh.plots.tiling(rule, **options)


def inked_area(plot):
    return plot.raster.image(400, 400)[..., 3].mean() / 255 * np.ptp(plot.x_range) ** 2


def test_the_window_of_the_ammann_beenker_vertices_is_the_octagon_of_edge_1():
    plot = rh.plots.windows(rh.planar_catalogue["ammann_beenker"].vertices)
    assert (plot.x_label, plot.y_label) == ("x*", "y*")
    assert inked_area(plot) == pytest.approx(2 + 2 * 2**0.5, rel=0.02)


def test_each_penrose_pentagon_has_its_own_sheet():
    vertices = rh.planar_catalogue["penrose"].vertices
    sheets = [int(text.text.split()[1]) for text in rh.plots.windows(vertices).texts]
    areas = np.sort([inked_area(rh.plots.windows(vertices, sheet=k)) for k in sheets])
    assert areas / areas[0] == pytest.approx([1, 1, 2.618, 2.618], rel=0.03)


def test_the_intersection_has_the_share_of_the_covariogram():
    (plot,) = rh.plots.intersection("square_fibonacci", (0.5, -0.3), graph=False)
    pixels = plot.raster.pixels
    window, copy, common = (
        (pixels[..., 3] > 0) & (abs(pixels[..., :3] - ink).max(axis=2) < 2)
        for ink in colours.rgb(list(plot.legend.values()))
    )
    x, y, tau = plot.handle.x, plot.handle.y, (1 + 5**0.5) / 2
    share = (1 - abs(x) / tau) * (1 - abs(y) / tau)
    assert common.sum() / (window | common).sum() == pytest.approx(share, abs=0.01)
    up, across = np.argwhere(copy).mean(axis=0) - np.argwhere(window).mean(axis=0)
    assert across > 0 > up


def test_a_click_on_a_map_stays_on_its_sheet():
    sample = rh.covariogram(rh.planar_catalogue["penrose"].vertices, 2000)
    name = rh.plots.covariogram(sample, sheet=2).probe.pick(0, 0)
    (k,) = np.flatnonzero(np.isclose(sample.star, [name.x, name.y]).all(axis=1))
    assert sample.sheet[k] == 2 and f"z = {sample.distance(k)}" in name.text


def test_discs_have_the_values_as_their_areas():
    (discs,), line = rh.plots.diffraction("square_fibonacci").dots, rh.Diffraction("fibonacci")
    peaks = line.brightest(4, up_to=1.5)
    on_axis = [discs.size[np.hypot(discs.x - k, discs.y).argmin()] for k in peaks.wave_number]
    assert np.square(on_axis) / discs.size.max() ** 2 == pytest.approx(
        peaks.intensity / line.intensity(0)
    )
    (discs,) = rh.plots.correlations("chair", 1.5).dots
    assert sorted(discs.size**2 / discs.size.max() ** 2) == pytest.approx([0.5] * 4 + [1])


def test_a_continuous_diffraction_is_an_image_with_the_right_mass():
    plot = rh.plots.diffraction("squiral", {"b": -1}, up_to=0.5, resolution=0.05, log=True)
    low, high = plot.scale.low, plot.scale.high
    assert (10 ** (low + (high - low) * plot.raster.shares)).mean() == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize("name", ["castle", "ammann_beenker", "hat"])
def test_a_pattern_is_counted_as_its_frequency_is(name):
    patch = rh.Inflation(name).patch(400)
    pattern = [(patch.point(k), patch.word[k]) for k in range(3)]
    (plot,) = rh.plots.pattern(name, pattern, counted=30_000)
    counted = float(re.search(r"points, (\d\.\d+)", plot.note)[1])
    assert counted == pytest.approx(float(rh.frequency(name, pattern)), rel=0.1)
    assert len(plot.lines) >= 3  # the outlines of the tiles that were given


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: rh.plots.overlaps("hat"), "on the line"),
        (lambda: rh.plots.overlap_rule("hat"), "on the line"),
        (lambda: rh.plots.correlations("chair", tiles=100), "on the line"),
        (lambda: rh.plots.sample("chair", colour_by="L"), "on the line"),
        (lambda: rh.plots.pattern("chair", "LL"), "on the line"),
        (lambda: rh.plots.windows("chair"), "not a unit"),
        (lambda: rh.plots.intersection("chair"), "not a unit"),
        (lambda: rh.plots.windows("penrose", steps=1), "several sheets"),
        (lambda: rh.plots.diffraction("table", resolution=1e-4), "resolution of"),
    ],
)
def test_what_has_no_planar_picture_is_refused_by_name(call, cause):
    with pytest.raises(rh.RauzyError, match=cause):
        call()


@pytest.mark.parametrize("ending", ["pdf", "svg", "html"])
def test_tiles_and_discs_are_saved(ending, tmp_path):
    plots = rh.plots.inflation_rule("chair"), rh.plots.tiling("hat", 2000)
    rh.plots.Grid([*plots, rh.plots.correlations("chair", 3)], 3).save(tmp_path / f"a.{ending}")
    assert b"self-similar" in (tmp_path / f"a.{ending}").read_bytes() or ending == "pdf"
    assert 20_000 < (tmp_path / f"a.{ending}").stat().st_size < 6_000_000


def test_solid_windows_are_solid_bars():
    pixels = list(rh.plots.pattern("fibonacci", "aa"))[1].raster.pixels
    heights = (pixels[-100:, :, :3] == colours.rgb([colours.RED])).all(axis=2).sum(axis=0)
    assert np.isin(heights, [0, 80]).sum() >= len(heights) - 2  # but for the two ends


def test_a_short_logarithmic_axis_has_plain_numbers():
    axes = rh.plots.Plot(x_log=True).line([1, 4], [0, 1]).to_matplotlib(Figure().subplots())
    assert {"2", "3"} < {label.get_text() for label in axes.get_xticklabels(which="both")}


def test_titles_name_the_rule_of_the_catalogue_that_a_rule_comes_from():
    hat, penrose = rh.planar_catalogue["hat"], rh.planar_catalogue["penrose"]
    assert rh.plots.windows(hat.oriented).title.endswith("relative CAP) by orientation")
    assert rh.plots.windows(penrose.vertices).title == "The windows of the vertices of penrose"


def test_a_view_beyond_floats_shows_the_change_from_its_central_value():
    plot = rh.plots.covariogram(rh.covariogram("square_fibonacci", 300, (0.5, 0.5), "1e-20"))
    value = (1 - 1 / (1 + 5**0.5)) ** 2
    assert f"g = {value:.9f}" in plot.note and "less than floats can show" not in plot.note


def test_the_diffraction_of_a_rule_that_is_not_pisot_starts_coarse():
    plot = rh.plots.diffraction(rh.PlanarRule.product("non_pisot", "non_pisot"), up_to=3)
    assert "resolution 0.1." in plot.note

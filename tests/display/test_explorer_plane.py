"""The explorer and the gallery on planar rules, without a browser."""

import io
import pickle

import numpy as np
import pytest
from messages import card, content, look, run, sent_by, set_control, side, tell
from PIL import Image

import rauzy_helpers as rh
from rauzy_helpers._display.widgets import summary
from rauzy_helpers._display.widgets.tabs import TABS

BLOCKS = "a -> ab/ba, b -> ba/ab"
OVERLAPPING = (
    "factor 2; a -> a at (0, 0), a at (1, 0), a at (0, 1), a at (1, 1/2); "
    "outline a: (0, 0), (1, 0), (1, 1), (0, 1)"
)


def click(explorer, x, y):
    tell(explorer, "choose", x=x, y=y)


@pytest.mark.parametrize(
    "rule, refusals",
    [
        ("castle", {}),
        ("hat", {"overlaps": "343 discrepancies"}),
        ("chair", dict.fromkeys(["windows", "intersection"], "not a unit")),
        (BLOCKS, dict.fromkeys(["windows", "intersection"], "not a unit")),
    ],
)
def test_each_tab_draws_or_says_why_not(rule, refusals):
    explorer = rh.explorer(rule, points=500, peaks=20)
    for name in TABS:
        tell(explorer, "tab", name=name)
        cards, message = side(explorer)["cards"], side(explorer)["message"]
        assert refusals.get(name, "") in message, name
        assert bool(message) == (name in refusals) == (not cards), (name, message)


@pytest.mark.parametrize(
    "rule, settings",
    [
        ("penrose", {"points": 500, "sheet": 1}),
        ("penrose", {"tab": "windows", "vertices": False, "oriented": True}),
        ("square_fibonacci", {"tab": "correlations", "vertices": True, "compare": "castle"}),
        ("hat", {"tab": "tiling", "shapes": "outlines", "dots": "vertices", "tiles": 20}),
        (BLOCKS, {"tab": "patterns", "pattern": {"(0, 0)": "a", "(1, 0)": "a"}}),
        (OVERLAPPING, {}),
    ],
)
def test_the_code_a_kept_cell_and_a_pickle_give_the_view_back(rule, settings):
    explorer = rh.explorer(rule, **settings)
    again, picture = run(explorer.code)
    stills = [x._repr_mimebundle_()["image/png"] for x in (picture, explorer._stage.picture())]
    assert stills[0] == stills[1]
    sent = sent_by(explorer)
    tell(explorer, "keep")
    kept = eval(sent[0][0]["source"].splitlines()[-1], {"rh": rh})
    for each in (again, kept, pickle.loads(pickle.dumps(rh.explorer(rule, **settings)))):
        assert each.code == explorer.code and content(card(each)) == content(card(explorer))


def test_penrose_opens_on_its_vertices_and_the_switch_drops_their_letters():
    explorer = rh.explorer("penrose", points=500)
    assert "rule = rule.vertices" in explorer.code
    set_control(explorer, "show", 1)
    assert "v4a" in explorer.code
    set_control(explorer, "vertices", 0)
    assert not side(explorer)["message"] and "501 points" in card(explorer)["title"]
    assert "v4a" not in explorer.code and "rule.vertices" not in explorer.code
    tell(explorer, "tab", name="windows")
    assert [label for label, _ in card(explorer)["legend"]] == ["thin", "thick"]
    explorer.rule = "castle"  # which is not edge to edge
    assert "vertices" not in explorer._on_show and not side(explorer)["notice"]
    assert "edge to edge" in side(rh.explorer("castle", "windows", vertices=True))["notice"]


def test_clicked_squares_have_the_frequency_of_a_product():
    """Where both axes have Thue–Morse, a square is a if its two letters there agree."""
    explorer = rh.explorer(BLOCKS, "patterns")
    patch = rh.Inflation(BLOCKS).patch(150)
    letters = dict(zip(map(tuple, patch.positions.tolist()), patch.word, strict=True))
    (x, y), first = next(iter(letters.items()))
    click(explorer, x + 1.5, y + 0.5)
    share = 2 * rh.frequency("thue_morse", "aa" if letters[x + 1, y] == first else "ab")
    assert f"frequency {share / 2} " in card(explorer)["note"]
    click(explorer, 1e3, 1e3)
    click(explorer, x + 0.5, y + 0.5)
    click(explorer, x + 1.5, y + 0.5)  # the last tile stays
    assert "frequency 1/2 " in card(explorer)["note"]


@pytest.mark.parametrize("rule", ["penrose", "ammann_beenker", "spectre"])
def test_the_tiles_that_are_clicked_form_a_patch_that_occurs(rule):
    """Some of them share their control point. A patch of another size starts a new pattern."""
    explorer = rh.explorer(rule, "patterns", tiles=12)
    tiles = card(explorer)["marks"]["polygons"]
    for x, y in zip(tiles["x"][:5], tiles["y"][:5], strict=True):
        lines = card(explorer)["marks"]["lines"]
        outlined = np.array([[*map(np.mean, lines["x"])], [*map(np.mean, lines["y"])]]).T
        middle = np.mean([*x, x[0]]), np.mean([*y, y[0]])
        if not np.isclose(outlined, middle).all(axis=1).any():  # a second click drops a tile
            click(explorer, np.mean(x), np.mean(y))
    assert "≈" in card(explorer)["note"] and len(card(explorer)["marks"]["lines"]["x"]) >= 5
    set_control(explorer, "tiles", "500")
    click(explorer, *np.reshape(card(explorer)["ranges"], (2, 2)).mean(axis=1))
    assert "≈" in card(explorer)["note"] and card(explorer)["marks"]["lines"]["x"]


def test_a_clicked_tile_counts_in_its_orientation_alone():
    assert "frequency 1/4 " in card(rh.explorer("chair", "patterns"))["note"]


def test_a_wrong_rule_is_drawn_in_any_tab_with_its_mistake():
    explorer = rh.explorer("fibonacci", points=500)
    tell(explorer, "watch", formulas=True)
    tell(explorer, "rule", text=OVERLAPPING)
    explorer._summariser.wait()
    assert "overlap in supertile a" in side(explorer)["message"]
    assert len(card(explorer)["marks"]["polygons"]["x"]) == 5 and not card(explorer)["note"]
    assert explorer._facts == [{"facts": ["not a valid rule"]}] and not explorer._controls
    assert "PDF" in explorer._picture["files"]


def test_sizes_do_not_pass_between_the_line_and_the_plane():
    explorer = rh.explorer("chair", "tiling", tiles=6000, compare="ssm", dots="control points")
    assert side(explorer, 1)["notice"] == "Not applied to this rule: dots, tiles."
    explorer.rule = "fibonacci"
    assert look(explorer, "tiles")["value"] == "30" and not side(explorer)["message"]


def test_two_patches_have_one_size_and_no_control_for_their_supertiles():
    explorer = rh.explorer("hat", "tiling", compare="chair")
    assert [card(explorer, k)["title"].split()[0] for k in (0, 1)] == ["100", "100"]
    assert "supertiles" not in explorer._on_show


@pytest.mark.parametrize("tab", TABS)
@pytest.mark.parametrize("rules", [("sigma", "castle"), ("castle", "sigma"), ("castle", "cross")])
def test_any_two_rules_can_be_compared(rules, tab):
    explorer = rh.explorer(rules[0], tab=tab, compare=rules[1], points=500, peaks=20)
    for k in (0, 1):
        assert side(explorer, k)["cards"], side(explorer, k)["message"]


def test_a_large_patch_is_drawn_afresh_for_a_close_view():
    explorer = rh.explorer("squiral", "tiling", tiles=20_000, supertiles=False)
    patch = rh.Inflation("squiral").patch(20_000)
    x, y = patch.positions[0]
    view = [x, x + 4, y, y + 4]
    tell(explorer, "size", key=card(explorer)["key"], size=[80, 80], view=view)
    raster = card(explorer)["raster"]
    assert raster["ranges"] == [x - 2, x + 6, y - 2, y + 6] and raster["size"] == [160, 160]
    middles = np.asarray(Image.open(io.BytesIO(raster["png"])))[::-1][10::20, 10::20]
    colours = dict(card(explorer)["legend"])
    for (u, v), letter in zip(patch.positions - (x - 2, y - 2), patch.word, strict=True):
        if 0 <= u < 8 and 0 <= v < 8:
            assert f"#{bytes(middles[int(v), int(u), :3]).hex()}" == colours[letter]
    tell(explorer, "size", key=card(explorer)["key"], size=[80, 80], view=[1e6, 2e6, 1e6, 2e6])
    assert card(explorer)["raster"]["ranges"] == card(explorer)["ranges"]


@pytest.mark.parametrize(
    "rule, facts",
    [
        (rh.Substitution("a -> aaab, b -> aa"), ["Pisot, not a unit"]),
        (rh.PlanarRule("spectre"), ["|det Q| = 4 + √15 ≈ 7.87298", "boundary dimension 1.110977"]),
        (rh.PlanarRule("table"), ["λ = 2", "tiling not pure point"]),
    ],
    ids=["line", "spectre", "table"],
)
def test_the_summary(rule, facts):
    assert set(facts) <= set(summary.facts(rule))


def test_every_file_of_a_planar_sample_can_be_saved(tmp_path):
    explorer = rh.explorer("castle", points=100)
    sent = sent_by(explorer)
    for label in explorer._picture["files"]:
        tell(explorer, "download", label=label, style={})
        assert not explorer._bar["error"]
    for message, data in sent[3:]:
        (tmp_path / message["name"]).write_bytes(data)
        assert rh.load(tmp_path / message["name"]).substitution == explorer.rule
    assert len(sent) == 5


def test_the_gallery_shows_planar_rules_and_only_the_columns_that_they_have():
    variation = [*rh.planar_catalogue["square_fibonacci"].variations()][5]
    gallery = rh.gallery(rh.census([OVERLAPPING, "castle", variation, "chair"]))
    assert gallery.rule == rh.planar_catalogue["castle"]
    assert gallery._header == ["rule", "λ", "γ", "dimension", "box dimension ≤"]
    assert ["png" in row for row in gallery._rows] == [False, True, True, True]
    tell(gallery, "rule", text=gallery._rows[2]["values"][0])
    assert gallery.rule == variation and card(gallery) and not gallery._note
    assert "only bounds the gap of their total" in rh.gallery(rh.census(["sigma"]))._note

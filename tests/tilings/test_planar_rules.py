"""Planar rules as people give them: right ones in every notation, and wrong ones."""

import pickle
import random
import re
import shutil
import subprocess
import sys
import warnings
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
import sympy

import rauzy_helpers as rh
from rauzy_helpers import PlanarRule
from rauzy_helpers._tilings.plane import plane_geometry
from rauzy_helpers._tilings.vertices import _Stars

CATALOGUE = rh.planar_catalogue
SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]
THUE_MORSE = "a -> ab/ba, b -> ba/ab"


def digits(factor, points, *more):
    return PlanarRule(factor, {"d": [("d", point) for point in points]}, *more)


def number(text):
    return rh.Inflation("fibonacci").number(text)


# Each has one tile, whose control points fill a lattice.
LATTICES = {
    "real": digits(2, SQUARE, {"d": SQUARE}),
    "negative": digits(-2, SQUARE),
    "twin dragon": digits("1 + i", [0, 1], None, 1),
    "reflecting": digits([[1, 1], [1, -1]], [0, 1]),
    "swapping the axes": digits("{{0, 2}, {1, 0}}", [0, 1]),
    "unequal": digits(np.diag([2, 3]), [(x, y) for x in range(2) for y in range(3)]),
    "sheared": digits(sympy.Matrix([[2, 1], [0, 2]]), SQUARE),
}
RULES = {
    **CATALOGUE,
    **LATTICES,
    "Gosper": digits("2 + ζ6", [0, *(f"ζ6^{k}" for k in range(6))]),
    "Heighway": PlanarRule(1 + 1j, {"d": [("d", 0), ("d", "1 + i", 90)]}),
    "product": PlanarRule.product("fibonacci", "ssm"),
    "cubic product": PlanarRule.product("α -> αβ', β' -> α", "tribonacci"),
    "wide blocks": PlanarRule("a -> abb/baa, b -> bab/aab"),
    "names like our words": PlanarRule("factor -> factor at/at at, at -> at factor/factor factor"),
}


@pytest.mark.parametrize("name", LATTICES)
def test_every_kind_of_factor_gives_the_square_lattice(name):
    rule = LATTICES[name]
    assert rh.Inflation(rule).basis == ((1, 0), (0, 1))
    nu = rh.PairCorrelations(rule)
    assert [nu((1, 0)), nu((-7, 12)), nu(("1/2", 0))] == [1, 1, 0]


@pytest.mark.parametrize(
    ("point", "x", "y"),
    [
        *((p, 1, 1) for p in ["1 + i", "(1, 1)", "1, 1", "{1, 1}", 1 + 1j, 1 + sympy.I, [1, "1"]]),
        *((p, 1, 2) for p in [np.array([1, 2]), sympy.Point(1, 2), sympy.Matrix([1, 2])]),
        *((p, "-√2/2", "√2/2") for p in ["ζ8^3", "exp(3πi/4)", sympy.root(-1, 4) ** 3]),
        ("exp(2πi/5)", "(√5 - 1)/4", "√(10 + 2√5)/4"),
        ("cos(π/5)", "τ/2", 0),
        (("3√3/2", Fraction(1, 3)), "√27/2", "1/3"),
        ("λ + i/λ", 2, "1/2"),
    ],
)
def test_ways_to_write_a_point(point, x, y):
    assert digits(2, [point]).supertiles["d"] == (("d", (number(x), number(y))),)


@pytest.mark.parametrize(
    ("tile", "cause"),
    [
        (("d", (0.5, 0)), "float"),
        (("d", (1, 2, 3)), "no point of the plane"),
        (("e", 0), "no supertile"),
        (("d", 0, 90, "flipped"), "mirrored"),
        (("d", 0, 26.565), "pinwheel"),
        ("d", "Give .name, position."),
    ],
)
def test_a_tile_that_cannot_be_read_is_named(tile, cause):
    with pytest.raises(rh.RauzyError, match=f"Tile 2 of supertile d: .*{cause}"):
        PlanarRule(2, {"d": [("d", 0), tile]})


def test_a_tile_is_mirrored_then_turned_then_moved():
    rule = PlanarRule(3, {"a": [("b", (1, 0), 90, "mirrored")], "b": [("a", (2, 1), 30)]})
    # (2, 1) is mirrored to (2, −1), turned to (1, 2), and moved by 3·(1, 0).
    assert (rule**2).supertiles["a"] == (("a", (4, 2), 60, "mirrored"),)


@pytest.mark.parametrize("name", RULES)
def test_a_rule_reads_back_and_keeps_its_basis(name):
    rule = RULES[name]
    backwards = {a: tiles[::-1] for a, tiles in rule.supertiles.items()}
    same = PlanarRule(rule.factor, backwards, rule.outlines, rule.density)
    assert same == rule
    assert hash(same) == hash(rule)
    assert plane_geometry.__wrapped__(same).module.basis == rh.Inflation(rule).basis
    for other in (rule, rule**2, rule.oriented):
        assert PlanarRule(str(other)) == other


def test_rules_reach_a_fresh_process():
    rules = [*RULES.values(), CATALOGUE["penrose"].vertices]
    program = (
        "import pickle, sys, rauzy_helpers as rh\n"
        "for rule in reversed(pickle.load(sys.stdin.buffer)):\n"
        "    print(ascii((str(rule), str(rh.Inflation(rule).basis))))"
    )
    output = subprocess.check_output([sys.executable, "-c", program], input=pickle.dumps(rules))
    expected = [ascii((str(rule), str(rh.Inflation(rule).basis))) for rule in reversed(rules)]
    assert output.decode().splitlines() == expected


def test_a_rule_may_be_typed_on_several_lines():
    text = """factor = 2
        L → L at 0, L at (-1, -1),
            L at 1 - i turned 90°, L at (-1, 1) turned -90
        outline L: (-1, -1), (1, -1), (1, 0), (0, 0), (0, 1), (-1, 1)"""
    assert rh.Inflation(text).substitution == CATALOGUE["chair"]
    with pytest.raises(rh.RauzyError, match="planar"):
        rh.Substitution(text)


@pytest.mark.parametrize("call", [PlanarRule, rh.Inflation, CATALOGUE.__getitem__])
def test_a_misspelt_name_gets_a_suggestion(call):
    with pytest.raises(rh.RauzyError, match="Did you mean 'spectre'"):
        call("specter")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_compiles(tmp_path):
    rules = [*RULES.values(), CATALOGUE["chair"].oriented, CATALOGUE["penrose"].vertices]
    body = "\n".join(rf"\[{rule.latex()}\]" for rule in rules)
    start = r"\documentclass{article}\usepackage{amsmath,amssymb}\begin{document}"
    (tmp_path / "all.tex").write_text(f"{start}\n{body}\n\\end{{document}}", "utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "all.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-1500:]


# Blocks

NESTED = [
    "{0->{{0,0},{1,0}},1->{{1,1},{0,1}}}",
    "rule = {0 -> {{0, 0}, {1, 0}}, 1 -> {{1, 1}, {0, 1}}};",
    "SubstitutionSystem[{0->{{0,0},{1,0}},1->{{1,1},{0,1}}}, {{1}}, 5]",
    "s[0] = {{0,0},{1,0}}; s[1] = {{1,1},{0,1}}",
    "0 -> [[0,0],\n[1,0]], 1 -> [[1,1],\n[0,1]]",
    "0 -> [[0 0] [1 0]], 1 -> [[1 1] [0 1]]",
    "{'0': [['0', '0'], ['1', '0']], '1': [['1', '1'], ['0', '1']]}",
    "[[[0,0],[1,0]],[[1,1],[0,1]]]",
]
PLAIN = [
    "0 ↦ 00/10\n1 ↦ 11/01",
    "0: 0 0 / 1 0; 1: 1 1 / 0 1",
    "0 -> [0 0; 1 0], 1 -> [1 1; 0 1]",
    r"0 \to \begin{pmatrix} 0 & 0 \\ 1 & 0\end{pmatrix}, \quad"
    r"1 \to \begin{pmatrix} 1 & 1 \\ 0 & 1\end{pmatrix}",
    {"0": "00/10", "1": "11/01"},
    {"0": ["00", "10"], "1": ["11", "01"]},
    {0: [[0, 0], [1, 0]], 1: np.array([[1, 1], [0, 1]])},
    [[[0, 0], [1, 0]], [[1, 1], [0, 1]]],
]


@pytest.mark.parametrize("given", NESTED + PLAIN, ids=str)
def test_whatever_is_refused_as_blocks_is_read_in_the_plane(given):
    with pytest.raises(rh.RauzyError, match="a rule on blocks"):
        rh.Substitution(given)
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        rule = rh.Inflation(given).substitution
        assert PlanarRule(given) == PlanarRule.from_blocks(given) == rule
    assert str(rule) == "0 -> 00/10, 1 -> 11/01"
    assert ("1", (0, 0)) in rule.supertiles["0"]  # the last row is the lowest
    said = {("from the top" in str(note.message), note.filename) for note in notes}
    assert said == ({(True, __file__)} if given in NESTED else set())


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("Take the square of a -> ab/ba, b -> ba/ab.", "Cannot read “Take the square of”"),
        ("a -> ab/ba, b -> ba/ab here", "block of b must be a list of rows of one length"),
        ("a -> ab/bc, b -> ba/ab", "holds 'c', which has no block"),
        ("a -> ab/ba, a -> ba/ab, b -> aa/aa", "two blocks"),
        ("{0->{{{0,0},{0,0}},{{0,0},{0,0}}}}", "block of 0"),
    ],
)
def test_blocks_that_cannot_be_read_get_a_hint_that_works(given, cause):
    with warnings.catch_warnings(), pytest.raises(rh.RauzyError, match=cause) as refusal:
        warnings.simplefilter("ignore")
        rh.Inflation(given)
    assert rh.Inflation(re.search(r"PlanarRule\('(.*)'\)", str(refusal.value))[1]).growth == 4


@pytest.mark.parametrize(
    "rule", ["a -> {{a,b},a}, b -> {a}", "[[1,2,1],[1]]", "Take 1->12, 2->1. Its density is < 2/1."]
)
def test_brackets_and_slashes_leave_a_rule_on_the_line(rule):
    assert isinstance(rh.Inflation(rule).substitution, rh.Substitution)


def test_a_power_of_blocks_prints_as_blocks():
    assert str(PlanarRule(THUE_MORSE) ** 2) == "a -> abba/baab/baab/abba, b -> baab/abba/abba/baab"


# Rules made from rules


def test_a_product_has_the_products_of_the_values_on_the_line():
    x, y = rh.PairCorrelations("fibonacci"), rh.PairCorrelations("ssm")
    found = rh.PairCorrelations(RULES["product"])(("τ + 1", "1 + √2"), "ab", "ab")
    assert found == x("τ + 1", "a", "a") * y("1 + √2", "b", "b") != 0


@pytest.mark.parametrize(
    ("name", "count"),
    [("chair", 4), ("table", 2), ("ammann_beenker", 20), ("penrose", 40), ("spectre", 54)],
)
def test_orientations_are_equally_frequent(name, count):
    rule = CATALOGUE[name]
    each = rh.Inflation(rule.oriented).frequencies
    sizes = Counter(label.split("_")[0] for label in each)
    totals = rh.Inflation(rule).frequencies
    assert len(each) == count
    assert all(f == totals[a := x.split("_")[0]] / sizes[a] for x, f in each.items())


def test_the_vertices_of_ammann_beenker_have_the_published_frequencies():
    rule = CATALOGUE["ammann_beenker"].vertices
    assert len(rule.oriented.letters) == 49
    # With 3 to 8 edges. Five edges come in two kinds, which the triangles tell apart.
    published = ["√2 - 1", "6 - 4√2", *["(10√2 - 14)/2"] * 2, "34 - 24√2", "29√2 - 41", "17 - 12√2"]
    assert sorted(rh.Inflation(rule).frequencies.values()) == sorted(map(number, published))
    assert rule.density == number("(1 + √2)/2")


def test_the_vertices_of_penrose_are_of_eight_kinds():
    assert len(_Stars(plane_geometry(CATALOGUE["penrose"]).tiling).children) == 64
    rule = CATALOGUE["penrose"].vertices
    kinds = [*(f"τ^-{k}" for k in range(2, 8)), "τ^-5/√5", "τ^-7/√5"]
    assert sorted(rh.Inflation(rule).frequencies.values()) == sorted(map(number, kinds))


def test_the_vertices_of_kites_and_darts():
    """Some of their corners are never the nearest to a new vertex."""
    halves = PlanarRule(
        """factor τ
        kite -> kite at 0 turned 36 mirrored, kite at τ^2*ζ10 turned 252,
            dart at τ*ζ10 turned 36 mirrored
        dart -> kite at τ turned 144, dart at ζ5 turned 144
        outline kite: 0, τ, τ*ζ10
        outline dart: 0, 1, ζ10^3"""
    )
    tiles, vertices = rh.Inflation(halves), rh.Inflation(halves.vertices)
    assert vertices.density == tiles.density / 2  # the angles of a triangle make half a vertex
    corners = {a: np.array([*map(complex, x)]) for a, x in halves.oriented.outlines.items()}
    patch = rh.Inflation(halves.oriented).patch(4000)
    places = zip(patch.word, patch.positions @ [1, 1j], strict=True)
    points = np.unique(np.hstack([corners[a] + place for a, place in places]).round(8) + 0)
    apart = abs(points[abs(points) < patch.radius - 3, None] - points)
    nu = rh.PairCorrelations(halves.vertices)
    for radius in (1, number("τ")):
        counted = np.isclose(apart, float(radius)).sum(axis=1).mean()
        assert counted == pytest.approx(float(nu.shelling(radius)), rel=0.02)


def test_the_vertices_of_a_product_are_its_control_points():
    rule = PlanarRule.product("a -> ab, b -> cb, c -> a", "fibonacci")
    assert rh.PairCorrelations(rule.vertices).shells(3) == rh.PairCorrelations(rule).shells(3)


def test_a_rule_with_many_vertex_stars_reads_back():
    rule = PlanarRule("a -> abc/dab/cca, b -> dcb/bda/abd, c -> cad/acc/bdb, d -> bba/ddc/acd")
    assert len(rule.vertices.letters) > rh.limits.letters
    assert pickle.loads(pickle.dumps(rule.vertices)) == rule.vertices


@pytest.mark.parametrize(("name", "cause"), [("chair", "edge to edge"), ("spectre", "has none")])
def test_vertices_need_outlines_that_meet_edge_to_edge(name, cause):
    with pytest.raises(rh.RauzyError, match=cause):
        _ = CATALOGUE[name].vertices


def test_variations():
    found = set(CATALOGUE["castle"].variations())
    assert len(found) == 48
    assert {CATALOGUE[name] for name in ("castle", "cross", "island")} <= found
    blocks = {*map(str, PlanarRule(THUE_MORSE).variations())}
    assert len(blocks) == 6 * 6
    assert "a -> aa/bb, b -> ab/ab" in blocks
    with pytest.raises(rh.RauzyError, match="never turned"):
        CATALOGUE["table"].variations()
    with pytest.raises(rh.RauzyError, match="supertile d do not fill"):
        digits(2, SQUARE[:3], {"d": SQUARE}).variations()


# Wrong rules


def changed(name, supertile, place, *tiles):
    rule = CATALOGUE[name]
    old = rule.supertiles[supertile]
    supertiles = {**rule.supertiles, supertile: [*old[:place], *tiles, *old[place + 1 :]]}
    return PlanarRule(rule.factor, supertiles, rule.outlines)


PINWHEEL = PlanarRule(
    "2 + i",
    {
        "t": [
            ("t", (0, 1), 270, "mirrored"),
            ("t", (2, 1), 180, "mirrored"),
            ("t", (0, 1)),
            ("t", (2, 2), 180),
            ("t", (2, 1), 0, "mirrored"),
        ]
    },
)
# Kenyon's squares, one column of which slides by an irrational amount.
SLIDING = digits(3, [(x, f"{y} + {x // 2}√2/4") for x in range(3) for y in range(3)])
HALF_SQUARE = [(Fraction(x, 2), Fraction(y, 2)) for x, y in SQUARE]


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        (digits([[4, 0], [0, 1]], SQUARE), "no expansion"),
        (digits(2, SQUARE[:3]), "Supertile d has the wrong area"),
        (changed("penrose", "thick", 0), "Supertile thick has the wrong area"),
        (PlanarRule(2, CATALOGUE["castle"].supertiles), "The supertiles have the wrong area"),
        (changed("chair", "L", 2, ("L", (1, -1))), "overlap in supertile L: tile 1 .* tile 3"),
        (digits(2, [0, 1, "i", 2]), "overlap in supertile d: after 2 steps"),
        (changed("cross", "c", 0, ("d", (-1, 0))), r"Tile 1 \(d\) sticks out of supertile c"),
        (digits(2, SQUARE, {"d": HALF_SQUARE}), "leave gaps.* of d"),
        (digits(2, [(2 * x, y) for x, y in SQUARE], {"d": SQUARE}), "leave gaps.* of d"),
        (digits(2, SQUARE, {"d": [(x + 50, y) for x, y in SQUARE]}), "outline of d lies far"),
        (digits(2, SQUARE, {"d": SQUARE}, 3), "given as 3, but the outlines make it 1"),
        (PINWHEEL, "endless orientations.* supertile t"),
        (SLIDING, "no finite local complexity.* supertile d"),
        (digits([["5/2", 0], [0, "8/5"]], SQUARE), "not algebraic integers"),
        (PlanarRule("a -> ab/ba, b -> bb/bb"), "a never occurs in an iterate of b"),
    ],
)
def test_a_wrong_rule_is_refused_with_its_cause(rule, cause):
    assert PlanarRule(str(rule)) == rule
    with pytest.raises(rh.RauzyError, match=cause):
        rh.Inflation(rule)


@pytest.mark.parametrize(
    ("name", "supertile", "number", "shift"),
    [
        ("castle", "d", 3, ("1/100", 0)),
        ("cross", "c", 2, (0, "√2")),
        ("hat", "P", 2, ("1/2", 0)),
        ("spectre", "Φ", 5, (0, "1/100")),
        ("squiral", "b", 9, (1, 0)),
    ],
)
def test_a_mistyped_tile_is_found_without_outlines(name, supertile, number, shift):
    """Where many tiles may be to blame, as in the cross, the message names their supertiles."""
    letter, place, *turn = CATALOGUE[name].supertiles[supertile][number - 1]
    tile = letter, place + rh.Inflation(name).distance(shift), *turn
    rule = changed(name, supertile, number - 1, tile)
    with pytest.raises(rh.RauzyError, match=f"Check .*supertile {supertile}") as refusal:
        rh.Inflation(PlanarRule(rule.factor, rule.supertiles))
    if name not in ("cross", "squiral"):
        assert f"tile {number} of supertile {supertile}" in str(refusal.value)


def test_numbers_that_are_out_of_reach_are_refused_at_once():
    with pytest.raises(rh.RauzyError, match="turn by 360/7° in supertile P does not fit"):
        changed("hat", "P", 0, ("H", 0, "360/7"))
    with pytest.raises(rh.RauzyError, match="smaller than"):
        digits(2, [0, "1e400"])
    elevenfold = PlanarRule("2cos(π/11)", {"d": [("d", 0), ("d", 1, "180/11")]})
    assert PlanarRule(str(elevenfold)) == elevenfold


def test_a_corner_may_be_repeated():
    assert digits(2, SQUARE, {"d": [0, 1, 1, "1 + i", "i", 0]}) == LATTICES["real"]


def mutant(rng):
    rule = CATALOGUE[rng.choice([name for name in CATALOGUE if name != "spectre"])]
    supertiles = {
        a: [[*tile] if tile[2:] else [*tile, 0] for tile in x] for a, x in rule.supertiles.items()
    }
    tiles = rng.choice([x for x in supertiles.values() if len(x) > 1])
    tile, factor = rng.choice(tiles), rule.factor
    match rng.randrange(7):
        case 0 | 1:
            tile[1] += rng.choice([(1, 0), (0, -1), (Fraction(1, 2), 0), (0, 3), (factor, 0)])
        case 2:
            tile[2] += rng.choice([90, 180])
        case 3:
            tile[3:] = [] if tile[3:] else ["mirrored"]
        case 4:
            tiles.remove(tile)
        case 5:
            tiles.append([tile[0], (1, 1)])
        case 6:
            factor = rng.choice([-factor, (0, factor), [[factor, 1], [0, factor]], factor + 1])
    return PlanarRule(factor, supertiles, rng.choice([rule.outlines, None]))


@pytest.mark.filterwarnings("ignore:The tile .* is symmetric")
def test_a_mistyped_rule_is_refused_or_truly_tiles():
    rng, accepted = random.Random(1), 0
    for _ in range(70):
        rule = mutant(rng)
        try:
            patch = rh.Inflation(rule).patch(3000)
        except rh.RauzyError as error:
            assert re.search("area|overlap|gaps|far from|endless|complexity|primitive", str(error))
            continue
        accepted += 1
        tiles = zip(patch.oriented_types.tolist(), patch.coordinates.tolist(), strict=True)
        assert len({(kind, *row) for kind, row in tiles}) == 3000
        if rule.outlines:  # the density that they give is the one that a count finds
            distances = np.linalg.norm(patch.positions - patch.positions.mean(axis=0), axis=1)
            counted = 200 / (np.pi * np.sort(distances)[200] ** 2)
            assert counted == pytest.approx(float(rh.Inflation(rule).density), rel=0.1)
    assert 3 <= accepted <= 20

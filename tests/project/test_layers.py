"""The folders are layers: imports point down, and never run in a circle."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[2] / "rauzy_helpers"
MATHEMATICS = ["_support", "_algebra", "_notation", "_tilings", "_stars", "_renormalise"]
MATHEMATICS += ["_model_sets", "_studies"]
# Inside _display, the loose modules are the scene.
DISPLAY = ["_display", "_display.paper", "_display.screen", "_display.figures", "_display.widgets"]
DRAWING = {"matplotlib", "bokeh", "PIL", "ipywidgets", "anywidget", "traitlets", "IPython"}


def name_of(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)


SOURCES = {name_of(path): path for path in PACKAGE.rglob("*.py")}


def imports_of(module):
    """All that it imports, also inside a function or only for the types."""
    found = set()
    for node in ast.walk(ast.parse(SOURCES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            for name in (f"{source}.{alias.name}" for alias in node.names):
                found.add(name if name in SOURCES else source)
    return found


IMPORTS = {module: imports_of(module) for module in SOURCES}


def folder_of(module):
    return ".".join(module.split(".")[1:-1])


def height(module):
    """The modules beside `__init__` present the layers, so they are above all of them."""
    layers = [*MATHEMATICS, *DISPLAY, ""]
    return layers.index(folder_of(module))


def test_imports_point_down():
    upwards = [
        (module, target)
        for module, targets in IMPORTS.items()
        for target in targets
        if target.startswith("rauzy_helpers") and height(target) > height(module)
    ]
    assert upwards == []


def test_no_imports_run_in_a_circle():
    order = list(TopologicalSorter(IMPORTS).static_order())
    assert order.index("rauzy_helpers._support.base") < order.index("rauzy_helpers.__init__")


@pytest.mark.parametrize("layer", MATHEMATICS)
def test_the_mathematics_imports_no_drawing_library(layer):
    modules = [module for module in IMPORTS if folder_of(module) == layer]
    libraries = {(module, target.split(".")[0]) for module in modules for target in IMPORTS[module]}
    assert modules and [pair for pair in libraries if pair[1] in DRAWING] == []


def test_the_import_loads_no_slow_library():
    code = "import sys, rauzy_helpers; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "flint" in loaded and {*DRAWING, "sympy", "scipy", "pandas"}.isdisjoint(loaded)

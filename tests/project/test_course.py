"""What the course says: its solutions are right and its tour is complete."""

import re
from pathlib import Path

import jupytext
import pytest

from rauzy_helpers._display.widgets.tabs import TABS

ROOT = Path(__file__).parents[2]
SCRIPTS = sorted(ROOT.glob("notebooks/**/scripts/*.py"))


def cells(script, kind):
    return [cell.source for cell in jupytext.read(script).cells if cell.cell_type == kind]


def prose(script):
    return "\n\n".join(cells(script, "markdown"))


def solutions(script):
    return re.findall(r"```python\n(.*?)```", prose(script), re.DOTALL)


@pytest.mark.parametrize(
    "script", sorted(ROOT.glob("notebooks/lessons/scripts/*.py")), ids=lambda path: path.stem
)
def test_the_solutions_of_a_lesson_check_their_results(script):
    """conftest.py runs them after the notebook's own cells."""
    assert any("assert" in solution for solution in solutions(script))


def test_the_tour_explains_each_tab_of_the_explorer_before_it_lists_the_course():
    before, _ = prose(ROOT / "notebooks/scripts/00_start_here.py").split("](lessons/", maxsplit=1)
    _, your_turn = before.split("## Your turn")
    assert [tab.title for tab in TABS.values() if f"| {tab.title} |" not in your_turn] == []

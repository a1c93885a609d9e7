"""The time from a control to the redrawn plot, in JupyterLab in Chromium."""

import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

from tests.lab import Lab, chromium, explorer, points_box, redraws, serve

# Timed in the page: from the event until the frame after the one that holds the new scene.
_CHANGE = """async ([control, card, value]) => {
    const drawn = new Promise(done => new MutationObserver(done).observe(
        card, {attributeFilter: ["data-scene"]}));
    const start = performance.now();
    control.value = value;
    control.dispatchEvent(new Event("change", {bubbles: true}));
    await drawn;
    for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
    return (performance.now() - start) / 1000;
}"""


def latencies() -> dict[str, float]:
    """The median seconds for a new rule at the default size, and for a size near five million."""
    launcher = str(Path(sys.executable).with_name("rauzy-lab"))
    with (
        tempfile.TemporaryDirectory() as home,
        serve([launcher], Path(home)) as server,
        chromium() as browser,
    ):
        lab = Lab(browser, server)
        lab.run("explorer")
        box, card = explorer(lab)

        def median(control: Any, values: list[str]) -> float:
            seconds = []
            for value in values:
                lab.page.wait_for_timeout(500)
                with redraws(card):
                    handles = [control.element_handle(), card.element_handle(), value]
                    seconds.append(lab.page.evaluate(_CHANGE, handles))
            return statistics.median(seconds)

        rules = ["(ab, a)", "(aba, a)", "(aab, ba)", "(abab^2, ab)", "(aaaaabb, baa)"]
        return {
            "rule": median(box.get_by_label("or type a rule"), rules),
            "size": median(points_box(box), [str(5_000_000 + 2 * k) for k in range(5)]),
        }

"""Pictures. Each function gives a `Plot`, which is live in a notebook and has `save(path)`."""

from ._display.correlation_plots import correlations, diffraction
from ._display.covariogram_plots import covariogram, cut
from ._display.plot import Grid, Plot
from ._display.tile_plots import discrepancy_graph, inflation_rule, overlap_rule, overlaps, tiling
from ._display.window_plots import windows

__all__ = [
    "Grid",
    "Plot",
    "correlations",
    "covariogram",
    "cut",
    "diffraction",
    "discrepancy_graph",
    "inflation_rule",
    "overlap_rule",
    "overlaps",
    "tiling",
    "windows",
]

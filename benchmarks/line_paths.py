"""What the line's own paths gain over the general ones. Each must gain a factor of two to stay."""

from collections.abc import Callable, Iterator
from typing import Any
from unittest.mock import patch

from rauzy_helpers._model_sets.supertiles import sparse_supertiles
from rauzy_helpers._renormalise.sparse_sampler import sparse_sample

from . import jobs
from .measure import cost


def whole_chart(*chart: Any) -> list[tuple[slice, Any]]:
    return [(slice(None), sparse_supertiles(*chart))]


def by_the_general_path(job: Callable[..., None], *arguments: Any) -> None:
    with (
        patch("rauzy_helpers._model_sets.covariogram.shortest_distances", sparse_sample),
        patch("rauzy_helpers._model_sets.zoom.supertiles_of", whole_chart),
    ):
        job(*arguments)


def line_paths() -> Iterator[tuple[str, str, str]]:
    for work, *job in [
        ("10⁶ points of σ", jobs.sample, "sigma", 10**6),
        ("100,000 points of σ at width 10⁻¹⁰⁰", jobs.view, "sigma", 100_000, "1e-100"),
    ]:
        own, general = cost(*job), cost(by_the_general_path, *job)
        ratio = general.seconds / own.seconds
        yield f"{work}, by the general path", f"{general}, {ratio:.1f}× the line's own", "≥ 2×"

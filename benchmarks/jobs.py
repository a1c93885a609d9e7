"""The jobs that are measured. Each starts from a rule that is not yet read."""

import gc
import math
import random
import time
from collections.abc import Callable
from contextlib import suppress
from itertools import cycle, islice
from typing import Any

import numpy as np
import psutil

import rauzy_helpers as rh

CUBIC_NON_UNIT = "a -> acc, b -> acb, c -> bc"


def sample(rule: str, points: int, *view: str) -> None:
    g = rh.covariogram(rule, points, *view)
    letters = g.substitution.letters
    columns = [g.star, g.total, g.coordinates, *(g[i, j] for i in letters for j in letters)]
    assert all(len(column) >= points for column in columns)


def view(rule: str, points: int, width: str) -> None:
    assert len(rh.covariogram(rule, points, "0.3", width).offset) == points


def near(rule: str, points: int, length: str) -> None:
    assert len(rh.covariogram(rule, points, near=length).star) == points


def quartic_views(count: int, width: str) -> list[float]:
    """The seconds for each of so many seeded units of degree 4 that is not refused."""
    rng, seconds = random.Random(4), []
    while count:
        rule = rh.Substitution({a: rng.choices("abcd", k=rng.randint(1, 3)) for a in "abcd"})
        if rule.is_primitive and rule.is_irreducible and rule.is_pisot and rule.is_unit:
            count, start = count - 1, time.perf_counter()
            with suppress(rh.RauzyError):
                rh.covariogram(rule, 20_000, [0.1] * 3, width)
                seconds.append(time.perf_counter() - start)
    return seconds


def correlations(rule: str, points: int) -> None:
    found = rh.PairCorrelations(rule).sample(points)
    assert len(found.distances) >= points
    assert not found.substitution.is_pisot or len(found.star) >= points


def brightest(rule: str, count: int) -> None:
    assert len(rh.Diffraction(rule).brightest(count)) == count


def smoothed(rule: str) -> None:
    rh.Diffraction(rule, {"b": -1}).smoothed(np.linspace(0, 5, 20_000), 1e-3)


def generic_distances(rule: str, count: int, bound: int) -> list[rh.Number]:
    """Seeded distances below a bound. Powers of λ would be far quicker to work with."""
    rng = random.Random(1)
    samples = (rh.covariogram(rule, 20, near=rng.randrange(bound)) for _ in range(count))
    return [g.distance(int(abs(g.star).argmin())) for g in samples]


def spread_pattern(rule: str, distances: list[rh.Number]) -> None:
    assert rh.frequency(rule, dict.fromkeys([0, *distances], "a")) > 0


def two_letters(rule: str, apart: int) -> None:
    assert rh.frequency(rule, {0: "a", apart: "b"}, symbolic=True) > 0


def far_value(rule: Any, digits: int) -> None:
    factor = rh.Inflation(rule).factor
    power = round(digits / math.log10(factor))
    assert rh.PairCorrelations(rule)(factor**power + factor ** (power // 2)) > 0


def window_points(rule: str, points: int) -> None:
    rh.Windows(rule).sample(points)


def dimension(rule: str) -> None:
    rh.boundary_dimension(rule)


def pisot_rule(letters: int, length: int, period: int = 1) -> list[list[int]]:
    """Letter k maps to a periodic word with k + 1 inside. The words shorten, so λ is Pisot."""
    rng = random.Random(1)
    runs = sorted((rng.randint(1, (length - 1) // period) for _ in range(letters)), reverse=True)
    images = [list(range(period)) * run for run in runs]
    for k in range(period - 1, letters - 1):
        images[k].insert(rng.randrange(len(images[k]) + 1), k + 1)
    return images


def gamma(rule: Any) -> None:
    assert float(rh.Overlaps(rule).spectral_radius) >= 1


def gamma_polynomial(rule: Any) -> None:
    assert rh.Overlaps(rule).spectral_radius.minimal_polynomial.degree() >= 1


def enclosure(rule: str, position: list[float]) -> None:
    assert rh.covariogram_at(rule, position).error <= 1e-9


def far_table(rule: Any) -> None:
    rh.PairCorrelations(rule).table(3, around=10**30)


def refusal(limit: str, job: Callable[..., None], *arguments: Any) -> None:
    try:
        job(*arguments)
    except rh.RauzyError as error:
        assert f"limits.{limit}" in str(error)
    else:
        raise AssertionError("The job stays within the limit.")


def peaks(rule: str, count: int) -> None:
    rh.Diffraction(rule).peaks(count)


def changes(count: int) -> list[float]:
    """The memory in MB after each hundred changes of the explorer's rule and size."""
    explorer, memory = rh.explorer(tabs="covariograms"), []
    sizes = cycle(["1,000,000", "20,000", "300,000", "100", "2,000,000"])
    for k, rule in enumerate(islice(rh.binary_rules(12), count), 1):
        explorer.rule = rule
        explorer._receive({"kind": "set", "name": "points", "value": next(sizes)})
        explorer._worker.wait()
        if k % 100 == 0:
            gc.collect()
            memory.append(psutil.Process().memory_info().rss / 1e6)
    return memory

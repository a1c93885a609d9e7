"""What the sampler is compared with: the paper's method, and the floor."""

import time
from functools import cache
from itertools import product

import numpy as np

import rauzy_helpers as rh


def floor(rows: int, columns: int) -> None:
    """Allocate and write the float64 columns of a result."""
    kept = [np.empty(rows) for _ in range(columns)]
    for column in kept:
        column.fill(1.0)


def papers_method(rule: str, tiles: int) -> float:
    """Seconds per distance of a patch, through a memoised recursion, for a binary rule.

    It is given every advantage: floats, a test against the hulls, and the distances for free.
    """
    t, nu, w = rh.Inflation(rule), rh.PairCorrelations(rule), rh.Windows(rule)
    pairs = list(product(t.letters, repeat=2))
    (star_a, star_b), factor = (float(w.scheme.star(b)) for b in t.basis), float(t.factor)
    (aa, ab), (ba, bb) = (t.coordinates(b / t.factor) for b in t.basis)
    terms = {
        pair: [(n / factor, parent, *t.coordinates(shift)) for n, parent, shift in terms]
        for pair, terms in nu.relations.items()
    }
    hulls = {
        (i, j): (float(w.hulls[j][0] - w.hulls[i][1]), float(w.hulls[j][1] - w.hulls[i][0]))
        for i, j in pairs
    }
    table = nu.table(10, around=0)
    known = {(pair, *t.coordinates(z)): float(table[z, *pair]) for z in table for pair in pairs}
    length_a, length_b = map(float, t.basis)

    @cache
    def value(pair: tuple[str, str], p: int, q: int) -> float:
        if not hulls[pair][0] < p * star_a + q * star_b < hulls[pair][1]:
            return 0.0
        if abs(p * length_a + q * length_b) < 9.9:
            return known.get((pair, p, q), 0.0)
        return sum(
            weight * value(parent, (p + r) * aa + (q + s) * ba, (p + r) * ab + (q + s) * bb)
            for weight, parent, r, s in terms[pair]
        )

    points = t.patch(tiles).coordinates @ [1, 1j]
    distances = {(int(z.real), int(z.imag)) for z in np.unique(points[:, None] - points)}
    start = time.perf_counter()
    totals = {(p, q): sum(value(pair, p, q) for pair in pairs) for p, q in distances}
    seconds = time.perf_counter() - start

    g = rh.covariogram(rule, 2 * len(distances))
    sampled = dict(zip(map(tuple, g.coordinates.tolist()), g.total.tolist(), strict=True))
    assert max(abs(sampled[z] - total) for z, total in totals.items()) < 1e-12
    return seconds / len(distances)

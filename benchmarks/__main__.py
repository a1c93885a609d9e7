"""Print each measurement beside its target, as the rows of a table."""

import sys
from collections.abc import Iterator
from statistics import median

import rauzy_helpers as rh

from . import jobs
from .interrupts import interrupts
from .line_paths import line_paths
from .measure import cost, import_seconds
from .plane import plane
from .references import floor, papers_method
from .studies import census
from .words import words

Rows = Iterator[tuple[str, str, str]]

SIGMA, SSM, TRIBONACCI, TWISTED = (
    str(rh.catalogue[name]) for name in ("sigma", "ssm", "tribonacci", "twisted_tribonacci")
)
POINTS = 4_826_361


def sampler() -> Rows:
    # By turns, as the machine may be slow for seconds on end.
    turns = [(cost(jobs.sample, SIGMA, POINTS), cost(floor, POINTS, 8)) for _ in range(5)]
    ours, least = map(min, zip(*turns, strict=True))
    theirs = cost(papers_method, SIGMA, 3000, runs=1).result * POINTS
    ratio = ours.seconds / least.seconds
    yield f"σ, {POINTS:,} points", f"{ours}, {ratio:.1f}× the floor of {least}", "≤ 6×"
    yield "… against the paper's method", f"{theirs / ours.seconds:.0f}× as fast", "≥ 100×"
    yield "… peak memory", f"{ours.megabytes:.0f} MB", "≤ 600 MB"
    more = cost(jobs.sample, SIGMA, 10 * POINTS)
    ratios = more.seconds / ours.seconds, more.megabytes / ours.megabytes
    yield (
        "… ten times the points",
        "{:.1f}× the time, {:.1f}× the memory".format(*ratios),
        "≤ 13×, ≤ 11×",
    )
    yield "SSM, 35,323 points", str(cost(jobs.sample, SSM, 35_323)), "0.1 s"
    yield "Twisted Tribonacci, 10⁶ points", str(cost(jobs.sample, TWISTED, 10**6)), "1 s"
    yield "One exact ν of σ near 10¹⁰⁰", str(cost(jobs.far_value, SIGMA, 100)), "0.2 s"
    yield "One exact ν of σ near 10¹⁰⁰⁰", str(cost(jobs.far_value, SIGMA, 1000)), ""


def windows() -> Rows:
    for name, rule, columns in (("SSM", SSM, 1), ("Tribonacci", TRIBONACCI, 2)):
        ours, least = cost(jobs.window_points, rule, 10**6), cost(floor, 10**6, columns)
        ratio = ours.seconds / least.seconds
        yield f"10⁶ window points, {name}", f"{ours}, {ratio:.1f}× the floor", "≤ 5×, or 0.05 s"
    yield "Dimension of σ", str(cost(jobs.dimension, SIGMA)), "0.03 s"
    yield "Dimension of twisted Tribonacci", str(cost(jobs.dimension, TWISTED)), "0.1 s"
    for name, rule in (("σ", SIGMA), ("Tribonacci", TRIBONACCI)):
        yield f"10,000 Bragg peaks, {name}", str(cost(jobs.peaks, rule, 10_000)), "1 s"


def zoom() -> Rows:
    deep, shallow = (cost(jobs.view, SIGMA, 100_000, width) for width in ("1e-100", "1e-10"))
    ratio = deep.seconds / shallow.seconds
    yield "σ, 100,000 points at width 10⁻¹⁰⁰", f"{deep}, {ratio:.1f}× width 10⁻¹⁰", "0.08 s, ≤ 3×"
    yield "σ, 100,000 points near 10¹⁰⁰", str(cost(jobs.near, SIGMA, 100_000, "1e100")), "0.3 s"
    yield "σ, 100,000 points near 10¹⁰⁰⁰", str(cost(jobs.near, SIGMA, 100_000, "1e1000")), ""
    for width in ("0.1", "0.001"):
        seconds = cost(jobs.quartic_views, 12, width, runs=1).result
        measured = (
            f"{len(seconds)} of 12 work; median {median(seconds):.2g} s, most {max(seconds):.2g} s"
        )
        yield f"Views of 20,000 points at degree 4, width {width}", measured, "most, 2 s"
    stretched = cost(jobs.sample, jobs.CUBIC_NON_UNIT, 20_000, [0.3] * 3, "1e-6", runs=1)
    yield "A cubic non-unit, 20,000 points at width 10⁻⁶", str(stretched), ""


def every_rule() -> Rows:
    sigma = cost(jobs.sample, SIGMA, 10**6, runs=5)
    for job, name in [
        (jobs.sample, "period_doubling"),
        (jobs.correlations, "thue_morse"),
        (jobs.sample, "quadratic_non_unit"),
    ]:
        ours = cost(job, name, 10**6, runs=5)
        measured = f"{ours}, {ours.seconds / sigma.seconds:.1f}× σ, {ours.megabytes:.0f} MB"
        yield f"10⁶ points of `{name}`", measured, "≤ 3×, ≤ 500 MB"
    yield "10⁵ distances of `non_pisot`", str(cost(jobs.correlations, "non_pisot", 10**5)), "1 s"
    yield "The 2,000 brightest peaks of σ", str(cost(jobs.brightest, SIGMA, 2000)), "1 s"
    for name in ("thue_morse", "non_pisot"):
        yield (
            f"A smoothed curve of `{name}` at resolution 10⁻³",
            str(cost(jobs.smoothed, name)),
            "1 s",
        )


def patterns() -> Rows:
    five = cost(jobs.spread_pattern, SIGMA, jobs.generic_distances(SIGMA, 4, 10**100))
    yield "Five points of σ, spread over 10¹⁰⁰", str(five), "1 s"
    yield "Two letters of σ, 10¹⁰⁰ apart", str(cost(jobs.two_letters, SIGMA, 10**100)), "1 s"


def small_rules() -> Rows:
    """Rules that are quick to type, and have large overlap graphs."""
    for rule in ("0 -> 011, 1 -> 22, 2 -> 10", "0 -> 01, 1 -> 22, 2 -> 100"):
        yield f"γ of {rule.replace('->', '→')}", str(cost(jobs.gamma, rule)), "0.3 s"
        yield "… and its minimal polynomial", str(cost(jobs.gamma_polynomial, rule, runs=1)), ""
    quintic = cost(
        jobs.enclosure, "a -> d, b -> ed, c -> cbe, d -> ace, e -> aed", [0.1] * 4, runs=1
    )
    yield "`covariogram_at` at degree 5", str(quintic), "5 s"


def imports() -> Rows:
    turns = [(import_seconds("rauzy_helpers"), import_seconds("numpy, flint")) for _ in range(4)]
    ours, least = map(min, zip(*turns, strict=True))
    yield "`import rauzy_helpers`", f"{ours:.2f} s, {ours / least:.1f}× NumPy and FLINT", "≤ 2.5×"
    later = import_seconds("scipy.sparse.csgraph", after="rauzy_helpers")
    yield "… SciPy, at the first overlap graph", f"{later:.2f} s", ""


def explorer() -> Rows:
    from .browser import latencies
    from .summary import summaries

    for family, (most, _) in summaries().items():
        yield f"The summary, for 95% of the {family}", f"{most:.2f} s", "< 1 s"
    seconds = latencies()
    yield "From a control to the painted frame", f"{seconds['control']:.2f} s", "0.1 s"
    yield "From a typed rule to the painted frame", f"{seconds['rule']:.2f} s", "0.1 s"
    for where in ("on the line", "in the plane"):
        yield f"Dragging a window {where}", f"{seconds[f'drag {where}']:.0f} frames/s", "10"
    yield "Panning 20,000 tiles", f"{seconds['drag of 20,000 tiles']:.0f} frames/s", "30"
    yield (
        "From a planar rule of the catalogue to its picture",
        f"{seconds['planar rule']:.2f} s",
        "< 1 s",
    )
    yield "From a size of 5 million to the redrawn plot", f"{seconds['size']:.2f} s", "< 1.5 s"
    memory = ", ".join(f"{size:.0f}" for size in cost(jobs.changes, 300, runs=1).result)
    yield "Memory after 100, 200, 300 changes of rule and size", f"{memory} MB", "bounded"


def scaling() -> Rows:
    """Images of 20 and of 200 letters. There are 100 times as many pairs of tiles in the second."""
    rules = [f"a -> a^{n // 2} b a^{n // 2 - 1}, b -> b a^{n - 2}" for n in (20, 200)]
    for name, job, *arguments in [
        ("10⁶ covariogram points", jobs.sample, 10**6),
        ("20,000 points at width 10⁻¹⁰⁰", jobs.view, 20_000, "1e-100"),
        ("one exact ν near 10¹⁰⁰", jobs.far_value, 100),
        ("dimension", jobs.dimension),
        ("10⁶ window points", jobs.window_points, 10**6),
        ("10,000 Bragg peaks", jobs.peaks, 10_000),
    ]:
        short, long = (cost(job, rule, *arguments, runs=1) for rule in rules)
        measured = f"{short} → {long}; {short.megabytes:.0f} → {long.megabytes:.0f} MB"
        yield f"Images of 20 → 200 letters: {name}", measured, ""


def refusals() -> Rows:
    """The limits that show only as the work is done."""
    rule, bonacci = jobs.pisot_rule, [[0, k + 1] for k in range(11)] + [[0]]
    for name, limit, job, *arguments in [
        ("12 letters, images of up to 200", "overlaps", jobs.gamma, rule(12, 200)),
        ("12 letters, periodic images of up to 200", "overlaps", jobs.gamma, rule(12, 200, 2)),
        ("12 letters, images of up to 10,000", "overlaps", jobs.gamma, rule(12, 10_000)),
        ("64 letters, images of 2", "overlaps", jobs.gamma, rule(64, 2)),
        ("64 letters, images of up to 200", "overlaps", jobs.gamma, rule(64, 200)),
        ("8 letters, images of up to 6", "component", jobs.gamma_polynomial, rule(8, 6)),
        ("a table of a → ab³, b → a near 10³⁰", "pairs", jobs.far_table, "a -> abbb, b -> a"),
        ("a view at degree 12", "pairs", jobs.sample, bonacci, 1000, None, "0.3"),
    ]:
        measured = cost(jobs.refusal, limit, job, *arguments)
        yield f"Refusal at the limit `{limit}`: {name}", str(measured), "≤ 1 s"


GROUPS = {
    group.__name__: group
    for group in (
        imports,
        sampler,
        windows,
        zoom,
        every_rule,
        patterns,
        small_rules,
        plane,
        line_paths,
        explorer,
        census,
        words,
        scaling,
        refusals,
        interrupts,
    )
}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(GROUPS):
        sys.exit(f"The groups are {', '.join(GROUPS)}.")
    print("| Work | Measured | Target |\n|---|---|---|")
    for group in sys.argv[1:] or GROUPS:
        for row in GROUPS[group]():
            print(f"| {' | '.join(row)} |", flush=True)

from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from references import MIXED, NON_UNITS, SHEETED, WIDER, Counted, random_rules, short

import rauzy_helpers as rh

TAU = (1 + 5**0.5) / 2


def fibonacci_intensity(star):
    return (TAU / 5**0.5 * np.sinc(TAU * star)) ** 2


def test_fibonaccis_closed_form():
    bragg = rh.Diffraction("fibonacci")
    for m, n in product(range(-4, 5), repeat=2):
        closed = fibonacci_intensity((m + n * (1 - TAU)) / 5**0.5)
        assert bragg.intensity(f"({m} + {n}*τ)/√5") == pytest.approx(closed, abs=1e-10)
    peaks = bragg.peaks(10_000)
    assert len(peaks) == 10_000 and peaks.wave_number[0] == 0 and peaks.wave_number[-1] <= 5
    assert abs(peaks.intensity - fibonacci_intensity(peaks.star)).max() < 1e-10


@pytest.mark.parametrize(
    "rule",
    ["ssm", "sigma", "tribonacci", "hokkaido", SHEETED],
    ids=lambda x: str(x)[:12],
)
def test_direct_sums_over_a_long_patch(rule):
    t = rh.Inflation(rule)
    weights = np.array([1, -0.5 + 1j, 2, 0, 1j, -1, 3, 1])[: len(t.letters)]
    bragg, patch = (
        rh.Diffraction(rule, dict(zip(t.letters, weights, strict=True))),
        t.patch(400_000),
    )
    counted, peaks = Counted(rule, 400_000), bragg.peaks(300, 3)
    for k in np.argsort(peaks.intensity)[[-1, -2, -3, -5, -9, -40]]:
        exact = sum(int(n) * b for n, b in zip(peaks.indices[k], bragg.basis, strict=True))
        assert bragg.amplitude(exact) == pytest.approx(peaks.amplitude[k], abs=1e-10)
        # The phase depends on which tiling is summed over, and the intensity does not.
        for types, x in ((counted.word, counted.positions), (patch.types, patch.positions)):
            direct = weights[types] @ np.exp(-2j * np.pi * float(exact) * x) / x[-1]
            assert abs(direct) == pytest.approx(abs(peaks.amplitude[k]), abs=2e-3)
        assert direct == pytest.approx(peaks.amplitude[k], abs=2e-3)


def test_direct_sums_close_in_at_the_rate_of_the_slowest_conjugate():
    t, peaks = rh.Inflation("totally_real"), rh.Diffraction("totally_real").peaks(200, 3)
    k, errors = np.argsort(peaks.intensity)[-2], []
    for tiles in (10**4, 10**6):
        x = t.patch(tiles).positions
        direct = np.exp(-2j * np.pi * peaks.wave_number[k] * x).sum() / x[-1]
        errors.append(abs(direct - peaks.amplitude[k]))
    _, second, first = np.sort(abs(np.linalg.eigvals(t.substitution.matrix)))
    assert errors[1] / errors[0] == pytest.approx(100 ** (np.log(second) / np.log(first)), rel=0.2)


@pytest.mark.parametrize(
    "name, y", [("sigma", [0.0, 0.7, -3.1]), ("twisted_tribonacci", [[0.3, -1.2], [2, 1]])]
)
def test_the_transform_against_a_sample_of_the_window(name, y):
    w = rh.Windows(name)
    for letter, stars in w.sample(3_000_000).items():
        phases = np.reshape(y, (len(y), -1)) @ stars.reshape(len(stars), -1).T
        mean = np.exp(-2j * np.pi * phases).mean(axis=1)
        assert w.fourier(y)[letter] == pytest.approx(float(w.volumes[letter]) * mean, abs=3e-3)


def test_proposition_2_2_iv():
    g, w = rh.covariogram("ssm", 200_000), rh.Windows("ssm")
    for y in (0, 0.2, 0.6, 1.1):
        left = float(g.volume) * np.ptp(g.star) * (g.total * np.cos(2 * np.pi * y * g.star)).mean()
        assert left == pytest.approx(abs(sum(w.fourier(y).values())) ** 2, abs=1e-3)


@pytest.mark.parametrize("known", WIDER["bragg"], ids=lambda x: f"{x['rule']} at {x['k']}")
def test_independent_intensities(known):
    bragg = rh.Diffraction(known["rule"], known["weights"])
    assert bragg.intensity(known["k"]) == pytest.approx(known["intensity"], abs=1e-12)


@pytest.mark.parametrize("known", WIDER["smoothed"], ids=lambda known: known["rule"])
def test_independent_values_of_the_whole_measure(known):
    bragg = rh.Diffraction(known["rule"], known["weights"])
    value = bragg.smoothed(known["k"], known["resolution"])
    assert type(value) is float and value == pytest.approx(known["value"], abs=1e-8)


def test_period_doublings_peaks():
    peaks = rh.Diffraction("period_doubling", {"b": 0}).brightest(65, 1, among=1000)
    assert peaks.indices[:, 0].tolist() == [Fraction(n, 64) for n in range(65)]
    denominators = np.array([k.denominator for k in peaks.indices[:, 0]])
    assert peaks.intensity == pytest.approx(4 / (9 * denominators**2), abs=1e-14)
    far = Fraction(3, 2**70)
    assert rh.Diffraction("period_doubling", {"b": 0}).intensity(far) == pytest.approx(0, abs=1e-25)


def test_thue_morses_distribution_function_is_that_of_its_riesz_product():
    k = np.arange(2**18 + 1) / 2**18
    density = np.prod([1 - np.cos(2 ** (n + 1) * np.pi * k) for n in range(16)], axis=0)
    bragg = rh.Diffraction("thue_morse", {"b": -1})
    integral = np.cumsum(density) / 2**18
    assert bragg.distribution(k[::1024], 2e-5) == pytest.approx(integral[::1024], abs=1e-3)
    assert len(bragg.brightest(10, among=2000)) == 0


WIDE = [*NON_UNITS[:-1], MIXED, "thue_morse", *random_rules(13, 10, lambda rule: rule.is_pisot)]


@pytest.mark.parametrize("rule", WIDE, ids=short)
def test_direct_sums_for_any_pisot_rule(rule):
    t = rh.Inflation(rule)
    weights = np.array([1, -0.5 + 1j, 2, 0])[: len(t.letters)]
    bragg = rh.Diffraction(rule, dict(zip(t.letters, weights, strict=True)))
    patch, peaks = t.patch(400_000), bragg.brightest(8, 3, among=3000)
    assert (np.diff(peaks.wave_number) > 0).all() and peaks.wave_number[-1] <= 3 + 1e-12
    for k in range(len(peaks)):
        assert bragg.amplitude(peaks.exact(k)) == pytest.approx(peaks.amplitude[k], abs=1e-10)
        phases = np.exp(-2j * np.pi * peaks.wave_number[k] * patch.positions)
        direct = weights[patch.types] @ phases / patch.positions[-1]
        assert abs(direct) == pytest.approx(abs(peaks.amplitude[k]), abs=0.03)


@pytest.mark.parametrize("rule", ["sigma", "tribonacci", *NON_UNITS[::2], SHEETED], ids=short)
def test_the_brightest_hold_all_that_an_exhaustive_search_finds(rule):
    bragg = rh.Diffraction(rule, {rh.Substitution(rule).letters[0]: 0.3j})
    everything, best = bragg.peaks(20_000, 2), bragg.brightest(200, 2, among=20_000)
    assert len(everything) == len(set(everything.wave_number)) == 20_000
    above = everything.intensity > max(best.intensity.min() * (1 + 1e-9), 1e-18)
    assert set(everything.wave_number[above].round(9)) <= set(best.wave_number.round(9))


def test_a_bright_peak_of_sigma_with_a_large_star():
    bragg, k = rh.Diffraction("sigma"), (225 * 2**0.5 - 300) / 4
    assert not np.isclose(bragg.peaks(2000).wave_number, k, 0, 1e-9).any()
    for among in (600_000, 2000):  # following the bright peaks finds it too
        best = bragg.brightest(84, among=among)
        assert best.wave_number[best.intensity.argmin()] == pytest.approx(k, abs=1e-9)
        assert best.intensity.min() == pytest.approx(7.245e-4, abs=1e-7)


def test_without_pisot_there_is_only_the_central_peak():
    bragg, density = rh.Diffraction("non_pisot"), float(rh.Inflation("non_pisot").density)
    for peaks in (bragg.peaks(), bragg.brightest()):
        assert peaks.exact(0) == 0 and peaks.intensity == pytest.approx([density**2])
    assert bragg.intensity("1/√13") == 0


@pytest.mark.parametrize("rule", ["non_pisot", "ssm", *random_rules(14, 4)], ids=short)
def test_the_whole_measure_against_the_autocorrelation_of_a_patch(rule):
    weights, counted = np.array([1, -0.5 + 1j, 2]), Counted(rule, 200_000)
    bragg = rh.Diffraction(rule, dict(zip(counted.letters, weights, strict=False)))
    x, w, k = counted.positions, weights[counted.word], np.linspace(-1, 3, 4001)
    curve = bragg.smoothed(k, 0.05)
    for n in (0, 1234, 3000):
        terms = ((x[j:] - x[: len(x) - j], w[j:] * w[: len(x) - j].conj()) for j in range(25))
        sums = [c @ np.exp(-2 * (np.pi * 0.05 * z) ** 2 - 2j * np.pi * k[n] * z) for z, c in terms]
        assert curve[n] == pytest.approx((2 * sum(sums) - sums[0]).real / x[-1], abs=0.05, rel=0.02)
        assert curve[n] == pytest.approx(bragg.smoothed(k[n], "1/20"), abs=1e-11)
    integral = bragg.distribution(k, 0.05)
    assert np.diff(integral) == pytest.approx((curve[1:] + curve[:-1]) / 2000, abs=1e-5)


def test_a_smoothed_pure_point_measure_is_its_peaks():
    bragg, k = rh.Diffraction("fibonacci", {"b": 2j}), np.linspace(0.5, 1.5, 500)
    peaks = bragg.peaks(5000, 2)
    bumps = np.exp(-(((k[:, None] - peaks.wave_number) / 0.01) ** 2) / 2) / (
        0.01 * np.sqrt(2 * np.pi)
    )
    assert bragg.smoothed(k, 0.01) == pytest.approx(bumps @ peaks.intensity, abs=1e-3)


@pytest.mark.parametrize(
    "k, resolution, cause",
    [(1, 0, "positive"), (np.nan, 1, "finite"), ([1, "x"], 1, "x"), (1, 1e-11, "coarser")],
)
def test_bad_input_for_the_whole_measure(k, resolution, cause):
    with pytest.raises(rh.RauzyError, match=cause):
        rh.Diffraction("ssm").smoothed(k, resolution)


@pytest.mark.parametrize("rule", ["fibonacci", "period_doubling", "tribonacci"])
def test_the_brightest_peaks_of_a_range_are_those_of_a_wider_one(rule):
    bragg = rh.Diffraction(rule, {"b": 0.3})
    wide, part = (bragg.brightest(n, 2, among=5000, start=k) for n, k in [(500, 0), (7, "3/2")])
    expected = np.sort(wide.intensity[wide.wave_number >= 1.5])[-7:]
    assert np.allclose(np.sort(part.intensity), expected) and part.wave_number.min() >= 1.5
    assert bragg.peaks(50, 2, start="1.9").wave_number.min() >= 1.9
    assert not len(rh.Diffraction("non_pisot").peaks(start=1))


def test_distances_that_grow_ever_denser_are_refused_before_they_fill_the_memory():
    with pytest.raises(rh.NotEnoughMemory):
        rh.Diffraction("non_pisot").smoothed(0.3, 1e-7)

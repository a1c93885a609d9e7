"""The record of a primitive substitution. Its tiles are intervals, the shortest of length 1."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import TypeVar

import numpy as np

from .._algebra.conversion import is_sympy
from .._algebra.field import Field
from .._algebra.module import Module
from .._algebra.number import Number
from .._support.aliases import RuleLike
from .._support.base import Array, RauzyError
from .._support.progress import progress
from .alphabet import Alphabet
from .bounds import Intervals
from .planar_rule import is_planar_rule
from .record import Geometry
from .seeds import legal_pairs
from .spectrum import spectrum_of
from .step import PairStep, coincidences, swapped
from .substitution import Substitution, require_primitive
from .tiles import Tiles

_Node = TypeVar("_Node", bound=Hashable)


def line_of(rule: RuleLike, what: str = "This") -> "LineGeometry":
    """For `what` has no meaning in the plane, or no method there."""
    if is_planar_rule(rule):
        raise RauzyError(f"{what} is for rules on the line, and this rule is planar.")
    return _cached(Substitution(rule))


@lru_cache(maxsize=16)
def _cached(substitution: Substitution) -> "LineGeometry":
    return LineGeometry(substitution)


class LineGeometry(Geometry[Number]):
    substitution: Substitution
    factor: Number
    returns: Module
    steps = "tile lengths"

    def __init__(self, substitution: Substitution) -> None:
        require_primitive(substitution)
        self.substitution = substitution
        self.alphabet = Alphabet(substitution.letters)
        self.spectrum = spectrum_of(substitution.images)
        self.factor = self.symbol = self.spectrum.factor

    def __reduce__(self) -> tuple[Callable[[RuleLike], "LineGeometry"], tuple[Substitution]]:
        return line_of, (self.substitution,)

    @property
    def is_pisot(self) -> bool:
        return self.spectrum.is_pisot

    @property
    def norm(self) -> int:
        return self.spectrum.norm

    def require_pisot(self, consequence: str) -> None:
        if not self.spectrum.is_pisot:
            raise RauzyError(
                "The inflation factor is not Pisot: a conjugate has modulus "
                f"{abs(self.module.conjugates[0]):.3f}, so {consequence}. "
                "The tiling and the pair correlations still work."
            )

    # Tiles

    @property
    def lengths(self) -> tuple[Number, ...]:
        return self.spectrum.lengths

    @cached_property
    def density(self) -> Number:
        return 1 / self.mean_volume

    @property
    def module(self) -> Module:
        """The tile module: the integer span of the lengths. It holds every distance."""
        return self.spectrum.module

    @property
    def length_rows(self) -> Array:
        return self.spectrum.length_rows

    @cached_property
    def tiles(self) -> Tiles:
        images = self.substitution.images.values()
        sizes = [len(word) for word in images]
        letter = np.array([self.alphabet.index(a) for word in images for a in word])
        left_ends = self.left_ends(letter)
        origins = left_ends[np.cumsum(sizes) - sizes].repeat(sizes, axis=0)
        return Tiles.of(sizes, letter, left_ends - origins)

    # Words

    def left_ends(self, word: Array) -> Array:
        """The control points of a word that starts at 0."""
        ends = np.zeros((len(word), self.module.rank), np.int64)
        for axis, lengths in enumerate(self.length_rows.T):  # several times as fast as by rows
            np.cumsum(lengths[word[:-1]], out=ends[1:, axis])
        return ends

    def image(self, word: Array) -> Array:
        return self.tiles.letter[self.tiles.inside(word)[1]]

    def start_of_image(self, word: Array, count: int) -> Array:
        """The first `count` letters of the image of a word."""
        return self.image(word[: self._letters_needed(word, count)])[:count]

    def end_of_image(self, word: Array, count: int) -> Array:
        """The last `count` letters of the image of a word."""
        return self.image(word[-self._letters_needed(word[::-1], count) :])[-count:]

    def _letters_needed(self, word: Array, count: int) -> int:
        """How many of the first letters have images of `count` letters in all."""
        image_lengths = np.diff(self.tiles.start)[word]
        return int(np.searchsorted(np.cumsum(image_lengths), count)) + 1

    # Pairs of tiles

    @cached_property
    def step(self) -> PairStep:
        left, lengths = map(self.module.floats, (self.tiles.position, self.length_rows))
        bounds = Intervals(self.tiles, left, lengths, float(self.factor))
        return PairStep(self.module, self.tiles, bounds)

    @cached_property
    def links(self) -> Array:
        """The legal two-letter words."""
        k, l = np.array(self.legal_pairs).T
        return np.column_stack([k, l, self.length_rows[k]])

    @cached_property
    def neighbours(self) -> Array:
        return np.vstack([coincidences(self.tiles), self.links, swapped(self.links)])

    @cached_property
    def neighbour_frequencies(self) -> list[Number]:
        return [*self.frequencies, *self.pair_frequencies, *self.pair_frequencies]

    def may_overlap(self, pairs: Array) -> Array:
        """Decided exactly, since tiles that only touch do not overlap."""
        sign, lengths, apart = self.module.sign, self.length_rows, pairs[:, 2:]
        return (sign(lengths[pairs[:, 0]] - apart) > 0) & (sign(lengths[pairs[:, 1]] + apart) > 0)

    @cached_property
    def legal_pairs(self) -> list[tuple[int, int]]:
        return [self.alphabet.pair(pair) for pair in legal_pairs(self.substitution.images)]

    @cached_property
    def pair_frequencies(self) -> list[Number]:
        """The frequencies f of the two-letter words, in the order of `legal_pairs`.

        Such a word lies inside a supertile or at the junction of two, so f = source + J·f/λ, where
        J maps each word to that at the junction of its images. So f is the sum of J^k·source/λ^k.
        """
        start, letter = self.tiles.start.tolist(), self.tiles.letter.tolist()

        def junction(pair: tuple[int, int]) -> tuple[int, int]:
            return letter[start[pair[0] + 1] - 1], letter[start[pair[1]]]

        shrink, source = 1 / self.factor, dict[tuple[int, int], Number]()
        for frequency, (first, stop) in zip(self.frequencies, pairwise(start), strict=True):
            for pair, count in Counter(pairwise(letter[first:stop])).items():
                source[pair] = source.get(pair, self.zero) + frequency * shrink * count
        frequencies = dict.fromkeys(self.legal_pairs, self.zero)
        with progress("Solving the relations", len(source)) as report:
            for done, (inside, amount) in enumerate(source.items()):
                for pair, visits in orbit_sums(inside, junction, shrink).items():
                    frequencies[pair] += amount * visits
                report(done)
        return list(frequencies.values())

    # The user's numbers

    def spanned(self, z: object) -> object:
        """The distance that z spans if it is a dict of tile counts, and otherwise z."""
        if not isinstance(z, Mapping):
            return z
        terms = (self.lengths[self.alphabet.index(a)] * self.number(n) for a, n in z.items())
        return sum(terms, self.zero)

    def length(self, value: object) -> Number:
        return self.real(self.spanned(value))

    def point(self, value: object, floats: bool = False) -> Number:
        return self.number(self.length(value) if floats else self.spanned(value))

    def read_distance(self, z: object) -> Number | None:
        if is_sympy(z) and z.is_number and z.is_real and z.is_transcendental:
            return None
        return super().read_distance(z)


def orbit_sums(start: _Node, step: Callable[[_Node], _Node], ratio: Number) -> dict[_Node, Number]:
    """For each node, the sum of ratio^k over the times k ≥ 0 at which the orbit visits it."""
    sums, node, power = {}, start, ratio**0
    while node not in sums:
        sums[node] = power
        node, power = step(node), power * ratio
    cycle = list(sums)[list(sums).index(node) :]
    rounds = _geometric_sum(ratio.field, ratio, len(cycle))
    return sums | {x: sums[x] * rounds for x in cycle}


@lru_cache(maxsize=64)
def _geometric_sum(field: Field, ratio: Number, period: int) -> Number:
    """Cached, as division is slow in high degree. Equal numbers may differ in their field."""
    return 1 / (1 - ratio**period)

"""The legal pairs of near tiles of a planar rule: the self-consistent part of the relations.

Two near tiles have parents that are near too, and a common ancestor. So start from each tile paired
with itself, and collect all near descendants. That ends if the tiling has finite local complexity.
On all conceivable pairs instead of the legal ones, the relations would have many solutions.

The bounds let in some pairs that are not quite near. Those may lack a parent, and so get too small
a frequency, but no pair that matters descends from them.
"""

from collections import defaultdict
from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from .._support.base import Array, RauzyError
from .._support.limits import limits
from .._support.progress import progress
from .step import Numbering, PairStep, are_coincident, coincidences
from .tiles import Tiles

_CANDIDATES = 300_000  # pairs of children that are tried at a time
_LARGEST = 2**40  # a coordinate that inflation cannot push past 64 bits


class Neighbours(NamedTuple):
    """pairs[child[e]] lies in the image of pairs[parent[e]], and has the first tile r[e]."""

    pairs: Array
    child: Array
    parent: Array
    r: Array


def find_neighbours(step: PairStep, reach: Array, names: Sequence[str]) -> Neighbours:
    """`names` holds the name of each letter, to say where a wrong rule goes wrong."""
    letters, found = np.arange(len(names)), Numbering(step.module.rank)
    found.numbers(coincidences(step.tiles))
    # For each pair, a supertile in which it occurs, and the level of that.
    history, edges, done = np.column_stack([letters, 0 * letters]), [], 0
    batch = max(_CANDIDATES // int(np.diff(step.tiles.start).max()) ** 2, 1)
    with progress("Finding the neighbours") as report:
        while done < len(found):
            pairs = found.pairs(done, batch)
            between = pairs[:, 2:] @ step.module.inflate
            parent, r, s = step.meetings(pairs, between, 0, reach)
            rows, parent = step.rows(between[parent], r, s), parent + done
            clashes = np.flatnonzero(are_coincident(rows) & ((r != s) | (parent >= len(letters))))
            if len(clashes):
                supertile, level = history[parent[clashes[0]]]
                raise RauzyError(
                    f"Tiles overlap in supertile {names[supertile]}: after {level + 1} "
                    f"step{'s' * bool(level)}, two tiles {names[rows[clashes[0], 0]]} lie in the "
                    "same place."
                )
            child = found.numbers(rows)
            numbers, first = np.unique(child, return_index=True)
            newcomers = history[parent[first[numbers >= len(history)]]] + [0, 1]
            history = np.vstack([history, newcomers])
            if len(found) > limits.overlaps or abs(rows).max(initial=0) > _LARGEST:
                raise _endless(names[int(np.bincount(history[:, 0]).argmax())], len(found))
            edges.append((child, parent, r))
            report(done := done + len(pairs))
    return Neighbours(found.pairs(), *map(np.concatenate, zip(*edges, strict=True)))


def complete_corona(neighbours: Neighbours, tiles: Tiles, letter: int) -> Array:
    """The numbers of the pairs around some tile that lies deep inside a supertile of this letter.

    Go down from the supertile. Keep the near tiles that come from inside it, and those that might
    come from any of its neighbours. Once there are none of the latter, no neighbour is missing.
    """
    children: dict[tuple[int, int], list[int]] = defaultdict(list)
    for child, parent, r in np.column_stack(neighbours[1:]).tolist():
        children[parent, r].append(child)

    def image(pairs: frozenset[int], r: int) -> frozenset[int]:
        return frozenset(child for pair in pairs for child in children[pair, r])

    inside = frozenset([letter])
    outside = frozenset(np.flatnonzero(neighbours.pairs[:, 0] == letter).tolist()) - inside
    queue, seen = list[tuple[int, int, frozenset[int], frozenset[int]]](), set()
    while outside:
        for r in range(*tiles.start[letter : letter + 2]):
            if (rest := image(outside, r)) not in seen:
                seen.add(rest)
                heappush(queue, (len(rest), tiles.letter[r], image(inside, r), rest))
        _, letter, inside, outside = heappop(queue)
    return np.array(sorted(inside))


def _endless(name: str, count: int) -> RauzyError:
    return RauzyError(
        f"The rule seems to have no finite local complexity: its tiles meet in over {count:,} "
        f"ways, and ever new ones arise, most of all in supertile {name}. Check its positions. If "
        "the rule is just that large, raise rauzy_helpers.limits.overlaps."
    )

"""The legal pairs of near tiles of a planar rule: the self-consistent part of the relations.

Two near tiles have parents that are near too, and a common ancestor. So start from each tile paired
with itself, and collect all near descendants. That ends if the tiling has finite local complexity.
On all conceivable pairs instead of the legal ones, the relations would have many solutions.

The bounds let in some pairs that are not quite near. Those may lack a parent, and so get too small
a frequency, but no pair that matters descends from them.
"""

from collections import Counter, defaultdict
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
_EVIDENCE = 500  # faulty pairs, from which to tell the tile that is to blame
_LARGEST = 2**40  # a coordinate that inflation cannot push past 64 bits
Typed = Sequence[tuple[str, int]]  # for each tile, its supertile and its number as the user gave it


class Neighbours(NamedTuple):
    """pairs[child[e]] lies in the image of pairs[parent[e]], and has the first tile r[e]."""

    pairs: Array
    child: Array
    parent: Array
    r: Array


def find_neighbours(step: PairStep, reach: Array, names: Sequence[str], typed: Typed) -> Neighbours:
    """`names` holds the name of each letter. With `typed`, it tells where a rule is wrong."""
    found = Numbering(step.module.rank)
    found.numbers(coincidences(step.tiles))
    # The *descent* of a pair is its parent, and its two tiles. The first pairs have none.
    descents, clashes = np.full((len(names), 3), -1), np.zeros((0, 3), int)
    edges, done, is_endless = [], 0, False
    batch = max(_CANDIDATES // int(np.diff(step.tiles.start).max()) ** 2, 1)
    with progress("Finding the neighbours") as report:
        while done < len(found) and not is_endless and len(clashes) < _EVIDENCE:
            pairs = found.pairs(done, batch)
            between = pairs[:, 2:] @ step.module.inflate
            parent, r, s = step.meetings(pairs, between, 0, reach)
            rows, parent = step.rows(between[parent], r, s), parent + done
            child, descent = found.numbers(rows), np.column_stack([parent, r, s])
            numbers, first = np.unique(child, return_index=True)
            descents = np.vstack([descents, descent[first[numbers >= len(descents)]]])
            are_two = (r != s) | (parent >= len(names))
            clashes = np.vstack([clashes, descent[are_coincident(rows) & are_two]])
            is_endless = len(found) > limits.overlaps or abs(rows).max(initial=0) > _LARGEST
            edges.append((child, parent, r))
            report(done := done + len(pairs))
    if len(clashes):
        line = _ancestry(descents, clashes[0])
        raise RauzyError(
            f"Tiles overlap in supertile {names[line[-1][0]]}: after {len(line)} "
            f"step{'s' * (len(line) > 1)}, two tiles {names[step.tiles.letter[line[0][1]]]} lie in "
            f"the same place. {_suspects(descents, clashes, typed)}"
        )
    if is_endless:
        late = descents[len(found) // 2 :]
        raise RauzyError(
            "The rule seems to have no finite local complexity: its tiles meet in over "
            f"{len(found):,} ways, and ever new ones arise. {_suspects(descents, late, typed)} "
            "If the rule is just that large, raise rauzy_helpers.limits.overlaps."
        )
    return Neighbours(found.pairs(), *map(np.concatenate, zip(*edges, strict=True)))


def _ancestry(descents: Array, descent: Array) -> list[Array]:
    """Up to the one supertile in which a pair arose."""
    line = [descent]
    while descents[line[-1][0], 0] >= 0:
        line.append(descents[line[-1][0]])
    return line


def _suspects(descents: Array, faults: Array, typed: Typed) -> str:
    """If one tile is mistyped, it is an ancestor of every pair that should not be there."""
    lines = (_ancestry(descents, fault) for fault in faults[:: len(faults) // _EVIDENCE + 1])
    counts = Counter(x for line in lines for x in {typed[t] for d in line for t in d[1:]})
    suspects = sorted(tile for tile, count in counts.items() if count == max(counts.values()))
    places = (f"tile {k} of " * (len(suspects) <= 3) + f"supertile {a}" for a, k in suspects)
    return f"Check {', or '.join(dict.fromkeys(places))}."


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

"""Operations on integer arrays that every hot loop needs."""

import numpy as np

from .base import Array


def keep_freed_memory() -> None:
    """Once it has freed a block this large, glibc keeps the memory of temporary arrays.

    Otherwise it fetches them anew for each batch, which can double the time.
    """
    np.empty(2**21)


def narrowed(integers: Array) -> Array:
    """Python integers as 64-bit ones, if they fit with room for a sum."""
    return integers.astype(np.int64) if abs(integers).max(initial=0) < 2**60 else integers


def ranges(starts: Array, stops: Array) -> tuple[Array, Array]:
    """Every (k, j) with starts[k] ≤ j < stops[k], as two arrays."""
    sizes = np.maximum(stops - starts, 0)
    owner = np.arange(len(sizes)).repeat(sizes)
    return owner, np.arange(len(owner)) + (starts - sizes.cumsum() + sizes)[owner]


def distinct_rows(rows: Array) -> tuple[Array, Array]:
    """One index for each distinct row, in lexical order, and each row's number in that order."""
    if not len(rows):
        return np.zeros(0, np.intp), np.zeros(0, np.intp)
    columns = np.ascontiguousarray(rows.T)
    key, room = np.zeros(len(rows), np.int64), 1
    for column, low, high in zip(
        columns, columns.min(1).tolist(), columns.max(1).tolist(), strict=True
    ):
        size = high - low + 1
        if room * size >= 2**62:  # renumber, so that the packed key cannot overflow
            key, room = distinct(key, room)[1], len(rows)
        if room * size >= 2**62:
            column, low, size = np.unique(column, return_inverse=True)[1], 0, len(rows)
        key, room = key * size + (column - low), room * size
    keys, number = distinct(key, room)
    once = np.empty(len(keys), np.intp)
    once[number] = np.arange(len(rows))
    return once, number


def distinct(keys: Array, room: int) -> tuple[Array, Array]:
    """The distinct ones of some integers from 0 to room − 1, and each one's number among them."""
    if room > 8 * len(keys) + 2000:
        order = sorting_order(keys, room)  # np.unique does the same, with far more overhead
        keys, is_new, numbers = keys[order], np.ones(len(keys), bool), np.empty_like(order)
        is_new[1:] = keys[1:] != keys[:-1]
        numbers[order] = is_new.cumsum() - 1
        return keys[is_new], numbers
    occurs, numbers = np.zeros(room, bool), np.empty(room, np.intp)
    occurs[keys] = True
    found = occurs.nonzero()[0]
    numbers[found] = np.arange(len(found))
    return found, numbers[keys]


def sorting_order(keys: Array, room: int) -> Array:
    """Of integers from 0 to room − 1. Where their places fit in too, that is twice as quick."""
    bits = len(keys).bit_length()
    if int(room) << bits >= 2**63:
        return keys.argsort(kind="stable")
    return np.sort(keys.astype(np.int64, copy=False) << bits | np.arange(len(keys))) & 2**bits - 1

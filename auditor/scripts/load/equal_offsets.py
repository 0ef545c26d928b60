"""The order of global scripts with equal offsets.

The engine uses `std::sort`, which keeps equal keys in order only in short lists. This is the same quicksort as in
the GNU library, with which the game's releases are built.
"""

from collections.abc import Sequence

_SHORT = 16  # a range of this length is left to the final, stable pass


def engine_order(keys: Sequence[int]) -> list[int]:
    """The indexes of `keys`, sorted as the engine would."""
    order = list(range(len(keys)))
    ranges = [(0, len(keys), 2 * (len(keys).bit_length() - 1))]
    while ranges:
        start, end, depth = ranges.pop()
        if end - start > _SHORT and depth:
            cut = _partition(order, keys, start, end)
            ranges += [(start, cut, depth - 1), (cut, end, depth - 1)]
    return sorted(order, key=keys.__getitem__)


def _partition(order: list[int], keys: Sequence[int], start: int, end: int) -> int:
    def key(position: int) -> int:
        return keys[order[position]]

    a, b, c = start + 1, start + (end - start) // 2, end - 1
    if key(a) < key(b):
        median = b if key(b) < key(c) else c if key(a) < key(c) else a
    else:
        median = a if key(a) < key(c) else c if key(b) < key(c) else b
    order[start], order[median] = order[median], order[start]
    pivot, low, high = key(start), start + 1, end - 1
    while True:
        while key(low) < pivot:
            low += 1
        while pivot < key(high):
            high -= 1
        if low >= high:
            return low
        order[low], order[high] = order[high], order[low]
        low, high = low + 1, high - 1

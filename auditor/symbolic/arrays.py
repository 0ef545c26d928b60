"""Helpers for arrays that stand side by side, with one number for each origin."""

from collections.abc import Sequence

import numpy as np

from auditor.symbolic.terms import Array, Value

_MIXER = np.uint64(0x9E3779B97F4A7C15)
_SPARSEST_TABLE = 16  # places for each position; past that, sorting is quicker


def is_array(value: Value) -> bool:
    return type(value) is np.ndarray and value.ndim > 0


def flattened(value: Value, shape: tuple[int, ...]) -> Value:
    """An array with a number for each origin. A plain number stays as it is."""
    if not is_array(value):
        return value
    if value.shape == shape:
        return value.ravel()
    whole = np.empty(shape, value.dtype)
    whole[...] = value
    return whole.ravel()


def distinct(arrays: Sequence[Array], size: int) -> tuple[Array, Array]:
    """One position for each distinct row, and which of those rows each position has."""
    key, span = np.zeros(size, np.int64), 1
    for array in arrays:
        digits, width = _digits(array)
        if width > 1:
            if span * width >= 2**62:
                key, span = np.unique(key, return_inverse=True)[1], size
            key *= width
            key += digits
            span *= width
    if span > _SPARSEST_TABLE * size:
        _, first, row = np.unique(key, return_index=True, return_inverse=True)
        return first, row
    position = np.full(span, -1)
    position[key] = np.arange(size)
    used = np.flatnonzero(position >= 0)
    first = position[used]
    position[used] = np.arange(len(used))
    return first, position[key]


def _digits(array: Array) -> tuple[Array, int]:
    """Whole numbers from 0 that tell the members apart, and a number that is above them all."""
    if array.dtype == bool:
        return array, 2
    low, high = array.min(), array.max()
    if low == high:
        return array, 1
    if array.dtype.kind == "f":
        # Fractions are factors, of which there are few, and they mostly come in long runs.
        starts = np.flatnonzero(np.append(True, array[1:] != array[:-1]))
        values, digits = np.unique(array[starts], return_inverse=True)
        return np.repeat(digits, np.diff(starts, append=len(array))), len(values)
    return array - low, int(high) - int(low) + 1


def digests(arrays: Sequence[Array]) -> Array:
    """64 bits that stand for the numbers at each position. Those must have 64 bits each."""
    mixed = np.zeros(len(arrays[0]), np.uint64)
    for array in arrays:
        mixed ^= array.view(np.uint64)
        for _ in range(2):
            mixed ^= mixed >> np.uint64(32)
            mixed *= _MIXER
    return mixed


def any_along(marks: Array, axis: int) -> Array:
    return np.asarray(marks.any(axis=axis))


def counting_up(sizes: Array) -> Array:
    """From 0 up to each size in turn: [2, 3] gives [0, 1, 0, 1, 2]."""
    numbers: Array = np.arange(sizes.sum()) - np.repeat(np.cumsum(sizes) - sizes, sizes)
    return numbers

"""The script operations on integers, with the engine's 32-bit results.

A value is a Python integer or an array of 64-bit lanes that each hold a 32-bit number; the two mix freely.
Where C++ leaves a result undefined, these give what the game's builds for x86 give.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from auditor.model.integers import INT_MAX, INT_MIN, wrap
from auditor.scripts.compile.api import DIVISORS

Value = int | NDArray[np.int64]
Mask = bool | NDArray[np.bool_]


@dataclass(frozen=True)
class Operation:
    """Both functions take the values of all arguments, the written first one included."""

    compute: Callable[..., Value]  # the new value of the first argument; the old one where the operation fails
    fails: Callable[..., Mask] | None = None  # whether the script stops here
    divisor: int | None = None  # the argument that makes it fail


def _choose(condition: Mask, yes: Value, no: Value) -> Value:
    if isinstance(condition, np.ndarray):
        return np.where(condition, yes, no)
    return yes if condition else no


def _least(a: Value, b: Value) -> Value:
    return _choose(a < b, a, b)


def _most(a: Value, b: Value) -> Value:
    return _choose(a > b, a, b)


def _size(value: Value) -> Value:
    return np.abs(value) if isinstance(value, np.ndarray) else abs(value)


def _quotient(a: Value, b: Value) -> Value:
    """Rounded towards zero."""
    size = _size(a) // _size(b)
    return _choose((a < 0) != (b < 0), -size, size)


def _remainder(a: Value, b: Value) -> Value:
    """With the sign of `a`."""
    return a - _quotient(a, b) * b


def _truncate(number: Any) -> Value:
    """A double as an integer; one that does not fit becomes the lowest integer."""
    whole = np.where((number > INT_MIN - 1) & (number < INT_MAX + 1), number, INT_MIN).astype(np.int64)
    return whole if whole.ndim else int(whole)


def _power(base: Value, exponent: Value) -> Value:
    with np.errstate(over="ignore"):
        return _truncate(np.rint(np.power(base * 1.0, _most(exponent, 0))))


def _bit_count(value: Value) -> Value:
    count: Value = 0
    for bit in range(32):
        count = count + ((value >> bit) & 1)
    return count


def _rectangle_wave(time: Value, period: Value, size: Value, height: Value) -> Value:
    return _choose(time % period > size, 0, height)


def _saw_wave(time: Value, period: Value, size: Value, cap: Value) -> Value:
    phase = time % period
    return _choose(phase > size, 0, _least(phase, cap))


def _triangle_wave(time: Value, period: Value, size: Value, cap: Value) -> Value:
    phase = time % period
    return _choose(phase > size, 0, _least(_choose(phase > size // 2, size - phase, phase), cap))


def _add_shade(pixel: Value, amount: Value) -> Value:
    """Too dark gives black and too light gives white, so that the shade never spills into another colour."""
    shade, colour = wrap((pixel & 0xF) + amount), pixel & 0xF0
    lightest = _choose((colour == 0) | (shade < 0), 1, colour)
    return _choose(shade > 0xF, 0xF, _choose(shade > 0, colour | shade, lightest))


def _add_burn_shade(pixel: Value, burn: Value, shade: Value) -> Value:
    """The pixel of a unit that is burning away: darker, then black, then left as it is."""
    pixel = pixel & 0xFF
    burnt = ((pixel & 0xF) + burn) & 0xFF
    source = _choose(burnt > 0xF, 0xF, (pixel & 0xF0) + burnt)
    shaded = (source + shade) & 0xFF
    untouched = (pixel == 0) | (source == 0) | (burnt > 26)
    return _choose(untouched, pixel, _choose((shaded ^ source) > 0xF, 0xF, shaded))


def _guarded(compute: Callable[..., Value], divisor: int, refused: Callable[[Value], Mask]) -> Operation:
    def guarded(*values: Value) -> Value:
        failed = refused(values[divisor])
        safe = (*values[:divisor], _choose(failed, 1, values[divisor]), *values[divisor + 1 :])
        return _choose(failed, values[0], wrap(compute(*safe)))

    return Operation(guarded, lambda *values: refused(values[divisor]), divisor)


def _division(name: str, compute: Callable[..., Value]) -> Operation:
    return _guarded(compute, DIVISORS[name], lambda value: value == 0)


def _wave(compute: Callable[..., Value]) -> Operation:
    return _guarded(compute, 1, lambda period: period <= 0)


INTEGER_OPERATIONS: dict[str, Operation] = {
    "set": Operation(lambda a, b: b),
    "clear": Operation(lambda a: 0),
    "add": Operation(lambda a, b: wrap(a + b)),
    "sub": Operation(lambda a, b: wrap(a - b)),
    "mul": Operation(lambda a, b: wrap(a * b)),
    "aggregate": Operation(lambda a, b, c: wrap(a + b * c)),
    "offset": Operation(lambda a, b, c: wrap(a * b + c)),
    "offsetmod": _division("offsetmod", lambda a, b, c, d: _remainder(_remainder(a * b + c, d) + d, d)),
    "div": _division("div", _quotient),
    "mod": _division("mod", _remainder),
    "muldiv": _division("muldiv", lambda a, b, c: _quotient(a * b, c)),
    "shl": Operation(lambda a, b: wrap(a << (b & 31))),
    "shr": Operation(lambda a, b: a >> (b & 31)),
    "bit_and": Operation(operator.and_),
    "bit_or": Operation(operator.or_),
    "bit_xor": Operation(operator.xor),
    "bit_not": Operation(operator.invert),
    "bit_count": Operation(_bit_count),
    "pow": Operation(_power),
    "sqrt": Operation(lambda a: _truncate(np.sqrt(_most(a, 0)))),
    "abs": Operation(lambda a: wrap(_size(a))),
    "limit": Operation(lambda a, low, high: _most(_least(a, high), low)),
    "limit_upper": Operation(_least),
    "limit_lower": Operation(_most),
    "wavegen_rect": _wave(_rectangle_wave),
    "wavegen_saw": _wave(_saw_wave),
    "wavegen_tri": _wave(_triangle_wave),
    "wavegen_sin": _wave(lambda time, period, size: _truncate(size * np.sin(2.0 * np.pi * time / period))),
    "wavegen_cos": _wave(lambda time, period, size: _truncate(size * np.cos(2.0 * np.pi * time / period))),
    "get_color": Operation(lambda _, pixel: pixel >> 4),
    "set_color": Operation(lambda pixel, colour: wrap((pixel & 0xF) | (colour << 4))),
    "get_shade": Operation(lambda _, pixel: pixel & 0xF),
    "set_shade": Operation(lambda pixel, shade: (pixel & 0xF0) | (shade & 0xF)),
    "add_shade": Operation(_add_shade),
    "add_burn_shade": Operation(_add_burn_shade),
}

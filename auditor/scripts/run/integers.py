"""The script operations on integers, with the engine's 32-bit results.

A value is a Python integer or an array of 64-bit integers that each hold a 32-bit number; the two mix freely.
Where C++ leaves a result undefined, these give what the game's builds for x86 give.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from auditor.model.integers import INT_MAX, INT_MIN, wrap
from auditor.scripts.compile.vocabulary import DIVISORS

Integer = int | NDArray[np.int64]
Mask = bool | NDArray[np.bool_]


@dataclass(frozen=True)
class IntegerOperation:
    """`compute` takes the values of all arguments, the written first one included."""

    compute: Callable[..., Integer]  # the new value of the first argument; the old one where the operation fails
    fails: Callable[..., Mask] | None = None  # the comparison of the divisor with 0 that stops the script
    divisor: int | None = None  # the argument that makes it fail


def _choose(condition: Mask, yes: Integer, no: Integer) -> Integer:
    if isinstance(condition, np.ndarray):
        return np.where(condition, yes, no)
    return yes if condition else no


def _least(a: Integer, b: Integer) -> Integer:
    return _choose(a < b, a, b)


def _most(a: Integer, b: Integer) -> Integer:
    return _choose(a > b, a, b)


def _size(value: Integer) -> Integer:
    return np.abs(value) if isinstance(value, np.ndarray) else abs(value)


def _quotient(a: Integer, b: Integer) -> Integer:
    """Rounded towards zero."""
    if isinstance(a, np.ndarray) and isinstance(b, int) and b > 0 and a.min(initial=0) >= 0:  # much quicker
        return a // b
    size = _size(a) // _size(b)
    return _choose((a < 0) != (b < 0), -size, size)


def _remainder(a: Integer, b: Integer) -> Integer:
    """With the sign of `a`."""
    return a - _quotient(a, b) * b


def _truncate(number: Any) -> Integer:
    """A double as an integer; one that does not fit becomes the lowest integer."""
    whole = np.where((number > INT_MIN - 1) & (number < INT_MAX + 1), number, INT_MIN).astype(np.int64)
    return whole if whole.ndim else int(whole)


def _power(base: Integer, exponent: Integer) -> Integer:
    with np.errstate(over="ignore"):
        return _truncate(np.rint(np.power(base * 1.0, _most(exponent, 0))))


def _bit_count(value: Integer) -> Integer:
    count: Integer = 0
    for bit in range(32):
        count = count + ((value >> bit) & 1)
    return count


def _rectangle_wave(time: Integer, period: Integer, size: Integer, height: Integer) -> Integer:
    return _choose(time % period > size, 0, height)


def _saw_wave(time: Integer, period: Integer, size: Integer, cap: Integer) -> Integer:
    phase = time % period
    return _choose(phase > size, 0, _least(phase, cap))


def _triangle_wave(time: Integer, period: Integer, size: Integer, cap: Integer) -> Integer:
    phase = time % period
    return _choose(phase > size, 0, _least(_choose(phase > size // 2, size - phase, phase), cap))


def _add_shade(pixel: Integer, amount: Integer) -> Integer:
    """Too dark gives black and too light gives white, so that the shade never spills into another colour."""
    shade, colour = wrap((pixel & 0xF) + amount), pixel & 0xF0
    lightest = _choose((colour == 0) | (shade < 0), 1, colour)
    return _choose(shade > 0xF, 0xF, _choose(shade > 0, colour | shade, lightest))


def _add_burn_shade(pixel: Integer, burn: Integer, shade: Integer) -> Integer:
    """The pixel of a unit that is burning away: darker, then black, then left as it is."""
    pixel = pixel & 0xFF
    burnt = ((pixel & 0xF) + burn) & 0xFF
    source = _choose(burnt > 0xF, 0xF, (pixel & 0xF0) + burnt)
    shaded = (source + shade) & 0xFF
    untouched = (pixel == 0) | (source == 0) | (burnt > 26)
    return _choose(untouched, pixel, _choose((shaded ^ source) > 0xF, 0xF, shaded))


def _guarded(
    compute: Callable[..., Integer], divisor: int, refused: Callable[[Integer, int], Mask]
) -> IntegerOperation:
    def guarded(*values: Integer) -> Integer:
        failed = refused(values[divisor], 0)
        if failed is False:  # a known divisor, as most are
            result: Integer = wrap(compute(*values))
            return result
        safe = (*values[:divisor], _choose(failed, 1, values[divisor]), *values[divisor + 1 :])
        return _choose(failed, values[0], wrap(compute(*safe)))

    return IntegerOperation(guarded, refused, divisor)


def _division(name: str, compute: Callable[..., Integer]) -> IntegerOperation:
    return _guarded(compute, DIVISORS[name], operator.eq)


def _wave(compute: Callable[..., Integer]) -> IntegerOperation:
    return _guarded(compute, 1, operator.le)


INTEGER_OPERATIONS: dict[str, IntegerOperation] = {
    "set": IntegerOperation(lambda a, b: b),
    "clear": IntegerOperation(lambda a: 0),
    "add": IntegerOperation(lambda a, b: wrap(a + b)),
    "sub": IntegerOperation(lambda a, b: wrap(a - b)),
    "mul": IntegerOperation(lambda a, b: wrap(a * b)),
    "aggregate": IntegerOperation(lambda a, b, c: wrap(a + b * c)),
    "offset": IntegerOperation(lambda a, b, c: wrap(a * b + c)),
    "offsetmod": _division("offsetmod", lambda a, b, c, d: _remainder(_remainder(a * b + c, d) + d, d)),
    "div": _division("div", _quotient),
    "mod": _division("mod", _remainder),
    "muldiv": _division("muldiv", lambda a, b, c: _quotient(a * b, c)),
    "shl": IntegerOperation(lambda a, b: wrap(a << (b & 31))),
    "shr": IntegerOperation(lambda a, b: a >> (b & 31)),
    "bit_and": IntegerOperation(operator.and_),
    "bit_or": IntegerOperation(operator.or_),
    "bit_xor": IntegerOperation(operator.xor),
    "bit_not": IntegerOperation(operator.invert),
    "bit_count": IntegerOperation(_bit_count),
    "pow": IntegerOperation(_power),
    "sqrt": IntegerOperation(lambda a: _truncate(np.sqrt(_most(a, 0)))),
    "abs": IntegerOperation(lambda a: wrap(_size(a))),
    "limit": IntegerOperation(lambda a, low, high: _most(_least(a, high), low)),
    "limit_upper": IntegerOperation(_least),
    "limit_lower": IntegerOperation(_most),
    "wavegen_rect": _wave(_rectangle_wave),
    "wavegen_saw": _wave(_saw_wave),
    "wavegen_tri": _wave(_triangle_wave),
    "wavegen_sin": _wave(lambda time, period, size: _truncate(size * np.sin(2.0 * np.pi * time / period))),
    "wavegen_cos": _wave(lambda time, period, size: _truncate(size * np.cos(2.0 * np.pi * time / period))),
    "get_color": IntegerOperation(lambda _, pixel: pixel >> 4),
    "set_color": IntegerOperation(lambda pixel, colour: wrap((pixel & 0xF) | (colour << 4))),
    "get_shade": IntegerOperation(lambda _, pixel: pixel & 0xF),
    "set_shade": IntegerOperation(lambda pixel, shade: (pixel & 0xF0) | (shade & 0xF)),
    "add_shade": IntegerOperation(_add_shade),
    "add_burn_shade": IntegerOperation(_add_burn_shade),
}

"""Arithmetic for bindings and the damage formula. Each function takes known numbers and terms alike."""

import operator

import numpy as np

from auditor.symbolic.terms import Term, Value, apply, select

_INT_MIN = int(np.iinfo(np.int32).min)


def add(a: Value, b: Value) -> Value:
    if _is_zero(a):
        return b
    return a if _is_zero(b) else apply(operator.add, a, b)


def subtract(a: Value, b: Value) -> Value:
    return a if _is_zero(b) else apply(operator.sub, a, b)


def multiply(a: Value, b: Value) -> Value:
    return apply(operator.mul, a, b)


def divide(a: Value, b: Value) -> Value:
    """Division towards zero, as in C. Dividing by 0 gives 0."""
    return apply(_divide, a, b)


def minimum(a: Value, b: Value) -> Value:
    return apply(np.minimum, a, b)


def maximum(a: Value, b: Value) -> Value:
    return apply(np.maximum, a, b)


def clamp(value: Value, low: Value, high: Value) -> Value:
    """As the engine's: `high` wins if the limits cross."""
    return minimum(maximum(value, low), high)


def scale(value: Value, factor: Value) -> Value:
    """`(int)(value * factor)` in 32-bit floats."""
    return apply(_scale, value, factor)


def scale_down(value: Value, factor: Value) -> Value:
    """As `scale`, but rounded down. This is how a resistance counts."""
    return apply(_scale_down, value, factor)


def scale_rounded(value: Value, factor: Value) -> Value:
    """As `scale`, but to the nearest number; halves go away from zero."""
    return apply(_scale_rounded, value, factor)


def subtract_scaled(value: Value, other: Value, factor: Value) -> Value:
    """`value -= other * factor` in 32-bit floats."""
    return apply(_subtract_scaled, value, other, factor)


def less(a: Value, b: Value) -> Value:
    return apply(operator.lt, a, b)


def equal(a: Value, b: Value) -> Value:
    """For numbers. Compare pointers inside `lift`."""
    return 1 if a is b else apply(operator.eq, a, b)


def negate(condition: Value) -> Value:
    return apply(operator.eq, condition, 0)


def both(a: Value, b: Value) -> Value:
    """Of two conditions, each 0 or 1. If one is known, the result is the other or a plain number."""
    return select(a, b, 0) if isinstance(b, Term) else select(b, a, 0)


def either(a: Value, b: Value) -> Value:
    """As `both`."""
    return select(a, 1, b) if isinstance(b, Term) else select(b, 1, a)


def truncate(number: Value) -> Value:
    """C's cast of a float, or an array of them, to int. What does not fit becomes the lowest, as on x86."""
    fits = np.abs(number) < -_INT_MIN
    return np.asarray(number if fits.all() else np.where(fits, number, _INT_MIN)).astype(np.int64)


def _is_zero(value: Value) -> bool:
    return type(value) is int and value == 0


def _divide(a: Value, b: Value) -> Value:
    size = np.abs(a) // np.where(b == 0, 1, np.abs(b))
    return size * np.sign(a) * np.sign(b)


def _product(a: Value, b: Value) -> Value:
    with np.errstate(all="ignore"):
        return np.float32(a) * np.float32(b)


def _scale(value: Value, factor: Value) -> Value:
    return truncate(_product(value, factor))


def _scale_down(value: Value, factor: Value) -> Value:
    return truncate(np.floor(_product(value, factor)))


def _scale_rounded(value: Value, factor: Value) -> Value:
    product = _product(value, factor)
    return truncate(np.add(product, np.copysign(np.float32(0.5), product), dtype=np.float64))


def _subtract_scaled(value: Value, other: Value, factor: Value) -> Value:
    return truncate(np.float32(value) - _product(other, factor))

"""The engine's steps in 32-bit floats, for numbers and arrays alike."""

import numpy as np

from auditor.scripts.terms import Value
from auditor.scripts.values import truncate


def resisted(roll: Value, modifier: Value) -> Value:
    return truncate(np.floor(_product(roll, modifier)))


def absorbed(armor: Value, effectiveness: Value) -> Value:
    """What an armor takes off the power: a float. An `ArmorEffectiveness` of 0 or less ignores armor."""
    return np.where(effectiveness > 0, _product(armor, effectiveness), np.float32(0))


def past_armor(power: Value, armor: Value, effectiveness: Value) -> Value:
    return np.where(effectiveness > 0, truncate(np.float32(power) - absorbed(armor, effectiveness)), power)


def rounded(damage: Value, factor: Value) -> Value:
    """Halves go away from zero."""
    product = np.float64(_product(damage, factor))
    return truncate(product + np.copysign(0.5, product))


def _product(a: Value, b: Value) -> Value:
    with np.errstate(all="ignore"):
        return np.float32(a) * np.float32(b)

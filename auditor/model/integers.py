"""The engine's 32-bit integers."""

from typing import Any

INT_MIN = -(2**31)
INT_MAX = 2**31 - 1


def wrap(value: Any) -> Any:
    """The low 32 bits of a number, or of each in an array, as a signed number."""
    return ((value - INT_MIN) & 0xFFFFFFFF) + INT_MIN


def to_int(number: float) -> int:
    """C's cast of a float. What does not fit becomes `INT_MIN`, as on x86."""
    return int(number) if abs(number) < -INT_MIN else INT_MIN


def to_short(value: int) -> int:
    """The low 16 bits, as a signed number. Stats are kept so."""
    return (value + 2**15) % 2**16 - 2**15


def percent_of(value: int, percent: int) -> int:
    """In 32-bit integers, rounded towards zero."""
    product = int(wrap(value * percent))
    return product // 100 if product >= 0 else -(-product // 100)

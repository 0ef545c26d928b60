"""Numbers, booleans and text, read from a scalar as the engine reads them. None means absent or refused."""

import math
import re

from auditor.syntax.nodes import Node, Scalar

_INTEGER = re.compile(r"\+?(-?)(?:0[xX]([0-9a-fA-F]+)|0[oO]([0-7]+)|0[bB]([01]+)|([0-9]+))")
_BASES = {2: 16, 3: 8, 4: 2, 5: 10}  # by group of _INTEGER
_DECIMAL = re.compile(r"\+?(-?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?|inf(?:inity)?|nan))", re.I | re.A)
_HEX_FLOAT = re.compile(r"([-+]?)0x([0-9a-f]*)(?:\.([0-9a-f]*))?(?:p\+?(-?[0-9]{1,2}))?", re.I | re.A)
_NAMED_FLOATS = {
    **dict.fromkeys((".nan", ".NaN", ".NAN"), math.nan),
    **dict.fromkeys((".inf", ".Inf", ".INF"), math.inf),
    **dict.fromkeys(("-.inf", "-.Inf", "-.INF"), -math.inf),
}
_BOOLEANS = {"true": True, "True": True, "TRUE": True, "false": False, "False": False, "FALSE": False}

# Sizes from which a 32-bit float rounds to zero or to infinity; the engine refuses both.
_FLOAT_UNDERFLOW = 2.0**-150
_FLOAT_OVERFLOW = 2.0**128 - 2.0**103
_USUAL_INTEGERS = {str(number): number for number in range(-100, 1001)}  # a look-up is quicker than a reading
_USUAL_FLOATS = {str(number / 100): number / 100 for number in range(301)}


def as_int(node: Node | None) -> int | None:
    if not isinstance(node, Scalar):
        return None
    return _USUAL_INTEGERS[node.text] if node.text in _USUAL_INTEGERS else read_int(node.text)


def as_float(node: Node | None) -> float | None:
    return read_float(node.text) if isinstance(node, Scalar) else None


def as_bool(node: Node | None) -> bool | None:
    return read_bool(node.text) if isinstance(node, Scalar) else None


def as_text(node: Node | None) -> str | None:
    """Any scalar is text, so `~` and `null` read as those very characters."""
    return node.text if isinstance(node, Scalar) else None


def read_int(text: str) -> int | None:
    """A 32-bit integer, which wraps around. A leading zero means nothing; `0x`, `0o` and `0b` give the base."""
    if text in _USUAL_INTEGERS:
        return _USUAL_INTEGERS[text]
    value = _unwrapped_int(text)
    return None if value is None else (value + 2**31) % 2**32 - 2**31


def read_float(text: str) -> float | None:
    """The number that the text starts with, not yet rounded to 32 bits. What follows it is ignored."""
    if text in _USUAL_FLOATS:
        return _USUAL_FLOATS[text]
    if _is_short_decimal(text):
        return float(text)
    if text in _NAMED_FLOATS:
        return _NAMED_FLOATS[text]
    if _is_hex(text):
        return _read_hex_float(text)
    match = _DECIMAL.match(text)
    if match is None:
        return None
    number = match[1].lower()
    value = float(number)
    is_ordinary = "n" not in number and number.partition("e")[0].strip("-.0") != ""  # not zero, inf or nan
    return None if is_ordinary and not _FLOAT_UNDERFLOW < abs(value) < _FLOAT_OVERFLOW else value


def read_bool(text: str) -> bool | None:
    """`true` or `false` in one of three spellings, or any integer."""
    word = text.removeprefix("+")
    if word in _BOOLEANS:
        return _BOOLEANS[word]
    number = read_int(text)
    return None if number is None else number != 0


def int_wraps(text: str) -> bool:
    """Whether the text loads as another integer than it says, because it does not fit in 32 bits."""
    return len(text) > 9 and read_int(text) != _unwrapped_int(text)


def ignored_float_tail(text: str) -> str:
    """What the engine skips after a float that it loads: `,5` in `0,5`. Empty if it reads all, or nothing."""
    if _is_short_decimal(text) or _is_hex(text) or read_float(text) is None:
        return ""
    match = _DECIMAL.match(text)
    return text[match.end() :] if match else ""


def _unwrapped_int(text: str) -> int | None:
    if len(text) < 10 and text.isascii() and text.isdigit():
        return int(text)
    match = _INTEGER.fullmatch(text)
    if match is None or match.lastindex is None:
        return None
    digits = match[match.lastindex].lstrip("0") or "0"
    if len(digits) > 40:  # Python refuses very long numbers, and only the last 32 digits reach the low 32 bits
        digits = "1" + digits[-40:]
    value = int(digits, _BASES[match.lastindex])
    return -value if match[1] else value


def _is_short_decimal(text: str) -> bool:
    """Nearly all numbers are."""
    return len(text) < 20 and text.isascii() and text.replace(".", "", 1).isdigit()


def _is_hex(text: str) -> bool:
    return text[text.startswith(("+", "-")) :].startswith(("0x", "0X"))


def _read_hex_float(text: str) -> float | None:
    match = _HEX_FLOAT.fullmatch(text)
    if match is None:
        return None
    sign, whole, fraction, exponent = match.groups("")
    try:
        # Unlike in C, the exponent is a power of 16.
        return float.fromhex(f"{sign}0x0{whole}.{fraction}0p{4 * int(exponent or 0)}")
    except OverflowError:
        return -math.inf if sign == "-" else math.inf

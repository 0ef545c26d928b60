"""Small pieces of English for messages."""

from collections.abc import Iterable


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def are(number: int, noun: str) -> str:
    return f"{'is' if number == 1 else 'are'} {counted(number, noun)}"


def listed(names: Iterable[str]) -> str:
    """The first few of some names, such as "`a`, `b`, `c` and 2 more"."""
    return first_few([f"`{name}`" for name in names])


def first_few(phrases: list[str]) -> str:
    *first, last = [*phrases[:3], f"{len(phrases) - 3} more"] if len(phrases) > 3 else phrases
    return f"{', '.join(first)} and {last}" if first else last

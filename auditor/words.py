"""Small pieces of English for messages."""

from collections.abc import Iterable


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def are(number: int, noun: str) -> str:
    return f"{'is' if number == 1 else 'are'} {counted(number, noun)}"


def listed(names: Iterable[str]) -> str:
    """The first few of some names, such as "`a`, `b`, `c` and 2 more"."""
    quoted = [f"`{name}`" for name in names]
    *first, last = [*quoted[:3], f"{len(quoted) - 3} more"] if len(quoted) > 3 else quoted
    return f"{', '.join(first)} and {last}" if first else last

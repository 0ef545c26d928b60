"""Which reads of a rule may end up inside a fact that it holds.

A fact such as the campaign fills itself in while rules ask it things. It then depends on what was read at that time,
though it was not being worked out. The calls that led to a read tell: only a fact's own code stores anything in it.
"""

import sys
from enum import IntEnum
from functools import cache
from types import CodeType, FrameType

from auditor.live.watching import Input

_KEEP_NOTHING = ("auditor.syntax.", "auditor.ruleset.", "auditor.live.watching")
_OF_RULES = ("auditor.checks.", "auditor.lint.", "auditor.queries.")
_COMPREHENSIONS = {"<locals>", "<genexpr>", "<listcomp>", "<setcomp>", "<dictcomp>"}


class Reach(IntEnum):
    """Where a read may have been stored."""

    NOWHERE = 0  # plain functions of rules have made it
    FACTS_OF_RULES = 1  # by a method or a closure in `checks`, of which the packages below know nothing
    ANY_FACT = 2


class Lending:
    """Takes the place of a plain set of reads, from when a rule holds such a fact."""

    __slots__ = ("_lent", "_reads", "_start")

    def __init__(self, reads: set[Input], lent: dict[Input, Reach], start: CodeType) -> None:
        """`start` is the function that has called the rule."""
        self._reads, self._lent, self._start = reads, lent, start

    def add(self, read: Input, /) -> None:
        known = self._lent.get(read, _NOWHERE)
        if known is _ANY_FACT:
            return
        self._reads.add(read)
        frame: FrameType | None = sys._getframe(2)
        while frame and (code := frame.f_code) is not self._start:
            if (reach := _reach(frame.f_globals.get("__name__", ""), code.co_qualname)) > known:
                known = self._lent[read] = reach
            frame = frame.f_back


_NOWHERE, _ANY_FACT = Reach.NOWHERE, Reach.ANY_FACT  # quicker to look up


@cache
def _reach(module: str, function: str) -> Reach:
    if module.startswith(_KEEP_NOTHING) or module.partition(".")[0] in sys.stdlib_module_names:
        return Reach.NOWHERE
    if not module.startswith(_OF_RULES):
        return Reach.ANY_FACT
    is_plain = _COMPREHENSIONS.issuperset(function.split(".")[1:]) or module == "auditor.lint.audit"
    return Reach.NOWHERE if is_plain else Reach.FACTS_OF_RULES

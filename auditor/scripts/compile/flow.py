"""Which operations of a script can run at all, judging by its constants alone."""

import operator
from collections.abc import Callable
from typing import Any

from auditor.scripts.compile.program import Body, Branch, Call, Comparison, Constant, CountLoop, If, ListLoop

# These take numbers, and arrays of them too.
COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "eq": operator.eq,
    "neq": operator.ne,
    "lt": operator.lt,
    "le": operator.le,
    "gt": operator.gt,
    "ge": operator.ge,
}


def reachable(body: Body) -> list[Call]:
    """In the order of the text, without what a switch such as `if gt LIMIT 0;` turns off."""
    calls: list[Call] = []
    _follow(body, calls)
    return calls


def is_fixed(comparison: Comparison) -> bool:
    return _outcome(comparison) is not None


def _follow(body: Body, calls: list[Call]) -> bool:
    """Whether the end of the body can be reached."""
    for statement in body:
        if isinstance(statement, Call):
            calls.append(statement)
        elif isinstance(statement, If):
            if not _follow_branches(statement, calls):
                return False
        elif isinstance(statement, CountLoop | ListLoop):
            count = statement.count if isinstance(statement, CountLoop) else None
            if not isinstance(count, Constant) or count.value > 0:
                _follow(statement.body, calls)
        else:
            return False
    return True


def _follow_branches(statement: If, calls: list[Call]) -> bool:
    goes_on = False
    for branch in statement.branches:
        holds = _holds(branch)
        if holds is not False:
            goes_on |= _follow(branch.body, calls)
        if holds:
            return goes_on
    return _follow(statement.otherwise, calls) or goes_on


def _holds(branch: Branch) -> bool | None:
    """None if it depends on a variable."""
    outcomes = [_outcome(comparison) for comparison in branch.comparisons]
    deciding = branch.join == "or"
    return deciding if deciding in outcomes else None if None in outcomes else not deciding


def _outcome(comparison: Comparison) -> bool | None:
    left, right = comparison.left, comparison.right
    if isinstance(left, Constant) and isinstance(right, Constant):
        return bool(COMPARISONS[comparison.operator](left.value, right.value))
    return None

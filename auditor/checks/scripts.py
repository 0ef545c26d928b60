"""Mistakes in scripts and tags."""

from collections.abc import Iterator

from auditor.checks.context import Audit, check
from auditor.loading.problems import Problem
from auditor.scripts.program import Branch, Comparison, If, Operand, walk

_MIRRORED = {"eq": "eq", "neq": "neq", "lt": "gt", "gt": "lt", "le": "ge", "ge": "le"}

# One comparison, whichever way round it is written.
_Test = frozenset[tuple[str, Operand, Operand]]


@check
def scripts_and_tags_load(audit: Audit) -> Iterator[Problem]:
    yield from audit.scripts.problems


@check
def repeated_condition(audit: Audit) -> Iterator[Problem]:
    for script in audit.scripts.compiled:
        if not audit.shows(script.code):
            continue
        for statement in walk(script.program.body):
            for branch, earlier in _dead_branches(statement) if isinstance(statement, If) else ():
                message = "This branch never runs: whenever its condition holds, an earlier branch is taken."
                related = ((script.place(earlier.at), "the earlier branch"),)
                yield Problem("repeated-condition", script.place(branch.at), message, related=related)


def _dead_branches(statement: If) -> Iterator[tuple[Branch, Branch]]:
    """Each branch whose every way of being true is one that an earlier branch takes, with such a branch."""
    taken: dict[frozenset[_Test], Branch] = {}
    for branch in statement.branches if len(statement.branches) > 1 else ():
        ways = _ways(branch)
        takers = [_taker(way, taken) for way in ways]
        if all(takers) and takers[0]:
            yield branch, takers[0]
        for way in ways:
            taken.setdefault(way, branch)


def _ways(branch: Branch) -> list[frozenset[_Test]]:
    """The sets of tests that each make the condition true."""
    tests = [_test(comparison) for comparison in branch.comparisons]
    return [frozenset(tests)] if branch.join == "and" else [frozenset([test]) for test in tests]


def _taker(way: frozenset[_Test], taken: dict[frozenset[_Test], Branch]) -> Branch | None:
    found = [taken[part] for part in (way, *(frozenset([test]) for test in way)) if part in taken]
    return min(found, key=lambda branch: branch.at, default=None)


def _test(comparison: Comparison) -> _Test:
    operator, left, right = comparison.operator, comparison.left, comparison.right
    return frozenset([(operator, left, right), (_MIRRORED[operator], right, left)])

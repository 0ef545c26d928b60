"""Statements that compile, but do not do what was meant."""

from collections.abc import Iterator
from itertools import combinations

from auditor.lint.audit import Audit
from auditor.lint.registry import part_of, rule
from auditor.scripts.compile.flow import is_fixed, reachable
from auditor.scripts.compile.program import Branch, Call, Comparison, Constant, If, Operand, walk
from auditor.scripts.compile.vocabulary import DIVISORS, ENGINE, INT, asks_for_newer_engine
from auditor.scripts.load.script import Script
from auditor.syntax.problems import Problem

_MIRRORED = {"eq": "eq", "neq": "neq", "lt": "gt", "gt": "lt", "le": "ge", "ge": "le"}

# One comparison, whichever way round it is written.
_Test = frozenset[tuple[str, Operand, Operand]]


@rule("division-by-zero")
def division_by_zero(audit: Audit) -> Iterator[Problem]:
    for script in _shown(audit):
        for call in reachable(script.program.body):
            name = call.signature.name
            # Dividing a `Position` by 0 merely clears it.
            divides = name in DIVISORS and call.signature.parameters[0].name == INT.name
            if divides and call.arguments[DIVISORS[name]] == Constant(0):
                message = f"`{name}` always divides by 0 here, so the game stops the script at this statement."
                yield Problem(script.place(call.at), message)


@part_of("newer-key")
def newer_operations(audit: Audit) -> Iterator[Problem]:
    if asks_for_newer_engine(audit.ruleset.mods):
        return
    for script in _shown(audit):
        for statement in walk(script.program.body):
            if isinstance(statement, Call) and statement.signature.newer:
                message = f"`{statement.signature.name}` came after OXCE {ENGINE}."
                message += " The mod also allows older versions, which drop this script."
                yield Problem(script.place(statement.at), message)


@rule("repeated-condition")
def repeated_condition(audit: Audit) -> Iterator[Problem]:
    for script in _shown(audit):
        for statement in walk(script.program.body):
            if not isinstance(statement, If) or len(statement.branches) == 1:
                continue
            for branch, earlier in _dead_branches(statement):
                message = "This branch never runs: whenever its condition holds, an earlier branch is taken."
                related = ((script.place(earlier.at), "the earlier branch"),)
                yield Problem(script.place(branch.at), message, related=related)


def _shown(audit: Audit) -> list[Script]:
    return [script for script in audit.scripts.compiled if audit.shows(script.code)]


def _dead_branches(statement: If) -> Iterator[tuple[Branch, Branch]]:
    """Each branch whose every way of being true is one that an earlier branch takes, with such a branch."""
    taken: dict[frozenset[_Test], Branch] = {}
    for branch in statement.branches:
        # Constants that are compared with each other are switches, and two of those may well have one value.
        ways = [] if any(map(is_fixed, branch.comparisons)) else _ways(branch)
        takers = [_taker(way, taken) for way in ways]
        if takers and all(takers) and takers[0]:
            yield branch, takers[0]
        for way in ways:
            taken.setdefault(way, branch)


def _ways(branch: Branch) -> list[frozenset[_Test]]:
    """The sets of tests that each make the condition true."""
    tests = [_test(comparison) for comparison in branch.comparisons]
    return [frozenset(tests)] if branch.join == "and" else [frozenset([test]) for test in tests]


def _taker(way: frozenset[_Test], taken: dict[frozenset[_Test], Branch]) -> Branch | None:
    parts = (frozenset(part) for size in range(1, len(way) + 1) for part in combinations(way, size))
    return min((taken[part] for part in parts if part in taken), key=lambda branch: branch.at, default=None)


def _test(comparison: Comparison) -> _Test:
    operator, left, right = comparison.operator, comparison.left, comparison.right
    return frozenset([(operator, left, right), (_MIRRORED[operator], right, left)])

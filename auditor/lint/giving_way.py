"""A problem that only follows from another gives way to it, so that one mistake is one finding."""

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

from auditor.lint import catalog
from auditor.syntax.nodes import Scalar
from auditor.syntax.problems import MISREAD_LINE, Fault, Problem, reported

TIGHT_COLON = re.compile(r"-?\s*[A-Za-z]\w*:(?![/\\])\S")

EntryOf = Callable[[Problem], tuple[str, str] | None]


def without_consequences(problems: Sequence[Problem], entry_of: EntryOf) -> list[Problem]:
    """Leave out each problem that rests on a fault which another problem explains.

    An error never gives way, as the game stops there. On a misread line it takes the place of its cause instead.
    """

    def where(problem: Problem, fault: Fault) -> Hashable:
        return (problem.node.source, problem.node.line) if fault in MISREAD_LINE else entry_of(problem)

    asked_for = {fault for problem in problems for fault in problem.rests_on}
    causes = {
        (fault, place): problem
        for problem in problems
        for fault in (*problem.explains, *reported(problem.rule))
        if fault in asked_for and (place := where(problem, fault))
    }
    kept = []
    replaced = set()
    for problem in problems:
        found = {fault: cause for fault in problem.rests_on if (cause := causes.get((fault, where(problem, fault))))}
        if found and catalog.page(problem.rule).severity != "error":
            continue
        if slip := found.get(MISREAD_LINE[0]):
            kept.append(replace(problem, help=f"{slip.message} {slip.help or catalog.page(slip.rule).help}"))
            replaced.add(id(slip))
        else:
            kept.append(_with_hint(problem))
    return [problem for problem in kept if id(problem) not in replaced]


def _with_hint(problem: Problem) -> Problem:
    """These slips never go unnoticed, so no rule looks for them: they only add their cause to what follows."""
    node = problem.node
    if MISREAD_LINE[0] not in problem.rests_on or not isinstance(node, Scalar) or node.style:
        return problem
    if "\t" in node.text:
        return replace(problem, help="Replace the tab with a space; the game takes it for part of the text.")
    if "\xa0" in node.text:
        return replace(problem, help="Replace the no-break space with an ordinary one; it only looks the same.")
    if TIGHT_COLON.match(node.text):
        return replace(problem, help="Put a space after the colon; without one the game sees no key.")
    return problem

"""A problem that only follows from another gives way to it, so that one mistake is one finding."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace

from auditor.lint import catalog
from auditor.lint.outline import Outline
from auditor.syntax.nodes import Scalar
from auditor.syntax.problems import MISREAD_LINE, Fault, Problem, reported

[_MISREAD] = MISREAD_LINE
TIGHT_COLON = re.compile(r"-?\s*[A-Za-z]\w*:(?![/\\])\S")


def without_consequences(problems: Sequence[Problem], outline: Outline) -> list[Problem]:
    """Leave out each problem that rests on a fault which another problem explains.

    An error never gives way, as the game stops there. On a misread line it takes the place of its cause instead.
    """
    asked_for = {fault for problem in problems for fault in problem.rests_on}
    explained_by: dict[tuple[Fault, Hashable], Problem] = {}
    for problem in problems:
        for fault in asked_for.intersection(problem.explains + reported(problem.rule)):
            if scope := _scope(fault, problem, outline):
                explained_by[fault, scope] = problem
    explained = {fault for fault, _ in explained_by}
    kept, replaced = [], set()
    crashes: dict[int, Problem] = {}  # by the slip that leads to each
    for problem in problems:
        faults = explained.intersection(problem.rests_on)
        causes = {fault: explained_by.get((fault, _scope(fault, problem, outline))) for fault in faults}
        if any(causes.values()) and catalog.page(problem.rule).severity != "error":
            if problem.effect == "crashes" and (slip := causes.get(_MISREAD)):
                crashes[id(slip)] = problem
            continue
        if slip := causes.get(_MISREAD):
            advice = f"{slip.message} {slip.help or catalog.page(slip.rule).help}"
            kept.append(replace(problem, help=advice, fix=slip.fix))
            replaced.add(id(slip))
        else:
            kept.append(_with_hint(problem))
    return [_with_crash(problem, crashes.get(id(problem))) for problem in kept if id(problem) not in replaced]


def _with_crash(slip: Problem, crash: Problem | None) -> Problem:
    """A slip is as grave as what follows from it."""
    if crash is None:
        return slip
    return replace(slip, message=f"{slip.message} {crash.message}", effect="crashes", when_met=crash.when_met)


def _scope(fault: Fault, problem: Problem, outline: Outline) -> Hashable:
    """What two problems must share to speak of the same fault: their line, or their entry."""
    if fault == _MISREAD:
        return problem.node.source.path, problem.node.line
    return outline.entry_of(problem)


def _with_hint(problem: Problem) -> Problem:
    """These slips never go unnoticed, so no rule looks for them: they only add their cause to what follows."""
    node = problem.node
    if _MISREAD not in problem.rests_on or not isinstance(node, Scalar) or node.style:
        return problem
    if "\t" in node.text:
        return replace(problem, help="Replace the tab with a space; the game takes it for part of the text.")
    if "\xa0" in node.text:
        return replace(problem, help="Replace the no-break space with an ordinary one; it only looks the same.")
    if TIGHT_COLON.match(node.text):
        return replace(problem, help="Put a space after the colon; without one the game sees no key.")
    return problem

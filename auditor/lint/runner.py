"""Run rules, the cheapest first, on two cores where that pays."""

from collections.abc import Sequence
from dataclasses import replace

from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, Rule
from auditor.lint.worker import alongside
from auditor.syntax.problems import Problem


def find_problems(audit: Audit, rules: Sequence[Rule]) -> list[Problem]:
    """In an order that does not depend on whether a worker has helped."""
    rules = sorted(rules, key=lambda rule: (rule.needs, rule.name, rule.is_part))
    for_worker = _share_of_worker(rules)
    if not for_worker:
        return [problem for rule in rules for problem in _run(audit, rule)]
    own = rules[len(for_worker) :]
    problems = []
    with alongside(lambda: [each for rule in for_worker for each in _run(audit, rule)], audit) as from_worker:
        for done, rule in enumerate(own):
            audit.progress("Checking", done, len(own))
            problems += _run(audit, rule)
        return from_worker() + problems


def _share_of_worker(rules: list[Rule]) -> list[Rule]:
    """The cheapest rules. They are cut off where the two sides have about as much to do, and few facts in common.

    Rules on one file need no fact that the others do. The matrix takes as long as all that comes before the campaign.
    """
    with_matrix = any(rule.needs == Needs.MATRIX for rule in rules)
    most = Needs.OTHER_FILES if with_matrix else Needs.ONE_FILE
    return [rule for rule in rules if rule.needs <= most]


def _run(audit: Audit, rule: Rule) -> list[Problem]:
    with audit.stopwatch.timing(rule.name):
        return [
            replace(problem, rule=problem.rule or rule.name, rests_on=problem.rests_on + rule.rests_on)
            for problem in rule.find(audit)
        ]

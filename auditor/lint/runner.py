"""Run rules, the cheapest first, on two cores where that pays."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from auditor.lint.audit import Audit, fact
from auditor.lint.registry import Needs, Rule
from auditor.lint.worker import alongside
from auditor.syntax.problems import Problem


def find_problems(audit: Audit, rules: Sequence[Rule]) -> list[Problem]:
    """In an order that does not depend on whether workers have helped.

    A first worker takes the rules on one file, which share no fact with the others. Meanwhile this process works out
    what all those others need, and only then starts a second worker, which so finds it done.
    """
    rules = sorted(rules, key=lambda rule: (rule.needs, rule.name, rule.is_part))
    # The matrix alone takes longer than all that comes before the campaign.
    with_matrix = any(rule.needs == Needs.MATRIX for rule in rules)
    own_from = Needs.CAMPAIGN if with_matrix else Needs.OTHER_FILES
    first = [rule for rule in rules if rule.needs == Needs.ONE_FILE]
    second = [rule for rule in rules if Needs.ONE_FILE < rule.needs < own_from]
    own = [rule for rule in rules if rule.needs >= own_from]
    with alongside(partial(run_in_turn, audit, first), audit) as from_first:
        _common_facts(audit)
        with alongside(partial(run_in_turn, audit, second), audit) as from_second:
            problems = []
            for done, rule in enumerate(own):
                audit.progress("Checking", done, len(own))
                problems += _run(audit, rule)
            return from_first() + from_second() + problems


def run_in_turn(audit: Audit, rules: Sequence[Rule]) -> list[Problem]:
    """In this process."""
    return [problem for rule in rules for problem in _run(audit, rule)]


@fact
def _common_facts(audit: Audit) -> tuple[object, ...]:
    return audit.model, audit.references, audit.battles.battlefields


def _run(audit: Audit, rule: Rule) -> list[Problem]:
    with audit.stopwatch.timing(rule.name):
        return [
            replace(problem, rule=problem.rule or rule.name, rests_on=problem.rests_on + rule.rests_on)
            for problem in rule.find(audit)
        ]

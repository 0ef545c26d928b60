"""Run rules, the cheapest first, on two cores where that pays."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial

from auditor.lint.audit import Audit, fact
from auditor.lint.registry import Needs, Rule
from auditor.lint.worker import alongside
from auditor.syntax.document import Document
from auditor.syntax.problems import Problem


def find_problems(audit: Audit, rules: Sequence[Rule]) -> list[Problem]:
    """In an order that does not depend on whether workers have helped.

    A first worker takes the rules on one file, which share no fact with the others. Meanwhile this process works out
    what all those others need, and only then starts a second worker, which so finds it done.
    """
    rules = sorted(rules, key=lambda rule: (rule.needs, rule.name, rule.is_part))
    if audit.is_live:
        return [problem for rule in rules for problem in _recalled(audit, rule)]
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


def _recalled(audit: Audit, rule: Rule) -> list[Problem]:
    """A rule's problems are kept as a fact is, and those of a rule on one file for each file."""
    audit.progress("Checking", 0, 1)
    if rule.find_in_file is None:
        return audit.recall(_run, rule)
    documents = audit.yaml_documents if rule.any_yaml else audit.documents
    return [problem for document in documents for problem in audit.recall(_run_on_file, rule, document)]


def _run(audit: Audit, rule: Rule) -> list[Problem]:
    with audit.stopwatch.timing(rule.name):
        return _named(rule.find(audit), rule)


def _run_on_file(audit: Audit, rule: Rule, document: Document) -> list[Problem]:
    assert rule.find_in_file
    with audit.stopwatch.timing(rule.name):
        return _named(rule.find_in_file(audit, document), rule)


def _named(problems: Iterable[Problem], rule: Rule) -> list[Problem]:
    return [replace(each, rule=each.rule or rule.name, rests_on=each.rests_on + rule.rests_on) for each in problems]

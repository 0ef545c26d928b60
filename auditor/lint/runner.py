"""Run rules."""

from collections.abc import Sequence
from dataclasses import replace

from auditor.lint import catalog
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, Rule
from auditor.lint.worker import alongside
from auditor.ruleset.merged import Entry
from auditor.syntax.problems import Problem

# About half of the lint work, and little that the other half needs too.
_SELF_CONTAINED = ("walk", "compiling", "indexes", "paperdolls")


def find_problems(audit: Audit, rules: Sequence[Rule]) -> list[Problem]:
    rules = sorted(rules, key=lambda rule: (rule.needs, rule.find.__module__.rpartition(".")[2]))
    aside = [rule for rule in rules if rule.needs < Needs.MATRIX]
    if len(aside) == len(rules):
        aside = [rule for rule in rules if rule.find.__module__.rpartition(".")[2] in _SELF_CONTAINED]
    here = [rule for rule in rules if rule not in aside]
    found: dict[Rule, list[Problem]] = {}
    with alongside(lambda: [_run(rule, audit) for rule in aside], audit.ruleset) as result:
        for rule in here:
            audit.progress("Checking", len(found), len(here))
            found[rule] = _run(rule, audit)
        found.update(zip(aside, result(), strict=True))
    return _causes_only([*audit.ruleset.problems, *(problem for rule in rules for problem in found[rule])])


def _run(rule: Rule, audit: Audit) -> list[Problem]:
    return [problem if problem.rule else replace(problem, rule=rule.name) for problem in rule.find(audit)]


def _causes_only(problems: list[Problem]) -> list[Problem]:
    reported = {(problem.rule, problem.entry.section, problem.entry.id) for problem in problems if problem.entry}

    def gives_way(rule: str, entry: Entry) -> bool:
        return any((cause, entry.section, entry.id) in reported for cause in catalog.rule(rule).gives_way_to)

    return [problem for problem in problems if not (problem.entry and gives_way(problem.rule, problem.entry))]

"""Run rules."""

from collections.abc import Sequence
from dataclasses import replace

from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, Rule
from auditor.lint.worker import alongside
from auditor.syntax.problems import MISREAD_LINE, Problem, reported

# About half of the lint work, and little that the other half needs too.
_SELF_CONTAINED = ("walk", "compiling", "indexes", "paperdolls")
# For rules that are not yet registered under their names.
_RESTS_ON = {
    **dict.fromkeys(("wrong-type", "ignored-value", "misread-number", "refused-value", "out-of-range"), MISREAD_LINE),
    **dict.fromkeys(("bad-entry-id", "unknown-key", "missing-reference", "dangling-reference"), MISREAD_LINE),
    **dict.fromkeys(("undefined-name", "damage-modifier-length"), MISREAD_LINE),
    **dict.fromkeys(
        ("key-for-other-item-type", "unread-range-reduction", "unused-fire-mode"), reported("orphan-patch")
    ),
    "stat-outlier": reported("invulnerable-armor"),
}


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
    problems = [*audit.ruleset.problems, *(problem for rule in rules for problem in found[rule])]
    return [
        replace(each, rests_on=each.rests_on + _RESTS_ON[each.rule]) if each.rule in _RESTS_ON else each
        for each in problems
    ]


def _run(rule: Rule, audit: Audit) -> list[Problem]:
    return [
        replace(problem, rule=problem.rule or rule.name, rests_on=problem.rests_on + rule.rests_on)
        for problem in rule.find(audit)
    ]

"""Run every rule."""

import importlib
import pkgutil

from auditor import catalog
from auditor.checks.context import CHECKS, Audit, Check
from auditor.checks.worker import alongside
from auditor.loading.problems import Problem
from auditor.loading.ruleset import Entry

LINT = "auditor.checks"
DAMAGE = "auditor.checks.damage"  # imported only on demand: it needs NumPy
# About half of the lint work, and little that the other half needs too.
_SELF_CONTAINED = ("schema", "scripts", "indexes", "paperdolls")


def find_problems(audit: Audit, damage: bool = True) -> list[Problem]:
    lint = checks_in(LINT)
    aside = [check for check in lint if damage or check.__module__.rpartition(".")[2] in _SELF_CONTAINED]
    with alongside(lambda: [list(check(audit)) for check in aside], audit.ruleset) as result:
        here = checks_in(DAMAGE) if damage else [check for check in lint if check not in aside]
        found: dict[Check, list[Problem]] = {}
        for check in here:
            audit.progress("Checking", len(found), len(here))
            found[check] = list(check(audit))
        found.update(zip(aside, result(), strict=True))
    in_order = dict.fromkeys([*lint, *here])
    return _causes_only([*audit.ruleset.problems, *(problem for check in in_order for problem in found[check])])


def _causes_only(problems: list[Problem]) -> list[Problem]:
    reported = {(problem.rule, problem.entry.section, problem.entry.id) for problem in problems if problem.entry}

    def gives_way(rule: str, entry: Entry) -> bool:
        return any((cause, entry.section, entry.id) in reported for cause in catalog.rule(rule).gives_way_to)

    return [problem for problem in problems if not (problem.entry and gives_way(problem.rule, problem.entry))]


def checks_in(package: str) -> list[Check]:
    for module in pkgutil.iter_modules(importlib.import_module(package).__path__):
        if not module.ispkg:
            importlib.import_module(f"{package}.{module.name}")
    own = [check for check in CHECKS if check.__module__.rpartition(".")[0] == package]
    return sorted(own, key=lambda check: check.__module__)

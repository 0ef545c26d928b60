"""Run every rule."""

import importlib
import pkgutil

from auditor import catalog
from auditor.checks.context import CHECKS, Audit, Check
from auditor.checks.placing import to_findings
from auditor.findings import Finding
from auditor.loading.problems import Problem

LINT = "auditor.checks"
DAMAGE = "auditor.checks.damage"  # imported only on demand: it needs NumPy


def run_checks(audit: Audit, damage: bool = True) -> list[Finding]:
    return to_findings(audit, find_problems(audit, damage))


def find_problems(audit: Audit, damage: bool = True) -> list[Problem]:
    problems = [*audit.ruleset.problems, *_run(audit, LINT)]
    if damage:
        problems += _run(audit, DAMAGE)
    return _causes_only(problems)


def _causes_only(problems: list[Problem]) -> list[Problem]:
    reported = {(problem.rule, problem.entry) for problem in problems if problem.entry}
    return [
        problem
        for problem in problems
        if not any((cause, problem.entry) in reported for cause in catalog.rule(problem.rule).gives_way_to)
    ]


def _run(audit: Audit, package: str) -> list[Problem]:
    checks = checks_in(package)
    problems: list[Problem] = []
    for done, check in enumerate(checks, 1):
        problems += check(audit)
        if package == LINT:
            audit.progress("Checking", done, len(checks))
    return problems


def checks_in(package: str) -> list[Check]:
    for module in pkgutil.iter_modules(importlib.import_module(package).__path__):
        if not module.ispkg:
            importlib.import_module(f"{package}.{module.name}")
    own = [check for check in CHECKS if check.__module__.rpartition(".")[0] == package]
    return sorted(own, key=lambda check: check.__module__)

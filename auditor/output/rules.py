"""The list of rules."""

from tabulate import tabulate

from auditor.findings import SEVERITIES
from auditor.lint import catalog


def by_severity() -> list[catalog.RulePage]:
    return sorted(map(catalog.page, catalog.rule_names()), key=lambda rule: SEVERITIES.index(rule.severity))


def rule_list() -> str:
    rows = [(rule.name, rule.severity, rule.summary) for rule in by_severity()]
    return tabulate(rows, headers=("rule", "severity", "finds"), maxcolwidths=[None, None, 72])

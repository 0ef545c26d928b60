"""The list of rules, for the terminal and for the manual."""

from tabulate import tabulate

from auditor import catalog
from auditor.findings import SEVERITIES


def _rules() -> list[catalog.Rule]:
    return sorted(map(catalog.rule, catalog.rule_names()), key=lambda rule: SEVERITIES.index(rule.severity))


def rule_list() -> str:
    rows = [(rule.name, rule.severity, rule.summary) for rule in _rules()]
    return tabulate(rows, headers=("rule", "severity", "finds"), maxcolwidths=[None, None, 72])


def rule_index() -> str:
    """The table in `docs/rules.md`."""
    rows = [f"| [{rule.name}](../rules/{rule.name}.md) | {rule.severity} | {rule.summary} |" for rule in _rules()]
    return "\n".join(["| rule | severity | finds |", "| --- | --- | --- |", *rows]) + "\n"

"""The list of rules."""

from tabulate import tabulate

from auditor.findings import EFFECTS, SEVERITIES
from auditor.lint import catalog


def gravest_rules_first() -> list[catalog.RulePage]:
    pages = map(catalog.page, catalog.rule_names())
    return sorted(pages, key=lambda page: (EFFECTS.index(page.effect), SEVERITIES.index(page.severity)))


def rule_list() -> str:
    rows = [(page.name, page.severity, page.effect, page.summary) for page in gravest_rules_first()]
    return tabulate(rows, headers=("rule", "severity", "effect", "finds"), maxcolwidths=[None, None, None, 60])

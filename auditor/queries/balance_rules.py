"""The rules that report on balance tests. They are not in `checks`, because they need the configuration."""

from auditor.lint.audit import Audit, fact
from auditor.lint.registry import Needs, pick, rule
from auditor.queries.project import Project
from auditor.syntax.problems import Problem


@rule("failed-balance-test", Needs.MATRIX)
def failed_balance_test(audit: Audit) -> list[Problem]:
    return pick("failed-balance-test", _balance_tests(audit))


@rule("empty-balance-test", Needs.MATRIX)
def empty_balance_test(audit: Audit) -> list[Problem]:
    return pick("empty-balance-test", _balance_tests(audit))


@rule("inexact-balance-test", Needs.MATRIX)
def inexact_balance_test(audit: Audit) -> list[Problem]:
    return pick("inexact-balance-test", _balance_tests(audit))


BALANCE_RULES = (failed_balance_test, empty_balance_test, inexact_balance_test)


@fact
def _balance_tests(audit: Audit) -> list[Problem]:
    if not (isinstance(audit, Project) and audit.config.balance):
        return []
    from auditor.queries.balance_tests import balance_problems  # needs NumPy

    return list(balance_problems(audit))

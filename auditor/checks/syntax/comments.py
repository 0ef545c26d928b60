"""`# oxce-audit: ignore[rule]` comments that do not do their job."""

from collections.abc import Iterator

from auditor.lint import catalog
from auditor.lint.audit import Audit
from auditor.lint.ignores import ignore_comments
from auditor.lint.registry import Needs, rule
from auditor.spelling import did_you_mean
from auditor.syntax.problems import Problem


@rule("invalid-ignore", Needs.FINDINGS)
def invalid_ignore(audit: Audit) -> Iterator[Problem]:
    for comment in ignore_comments(audit.ruleset):
        if not comment.names:
            yield Problem(comment.directive, "This comment names no rule, so it ignores nothing.")
        for name in comment.names:
            if catalog.current_name(name.text) is None:
                yield Problem(name, f"There is no rule `{name.text}`.{did_you_mean(name.text, catalog.rule_names())}")


@rule("unused-ignore", Needs.FINDINGS)
def unused_ignore(audit: Audit) -> Iterator[Problem]:
    for name in audit.idle_ignores:
        yield Problem(name, f"`{name.text}` finds nothing here, so this ignores nothing.")

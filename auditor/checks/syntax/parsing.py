"""What the parser finds while it reads a file; see `auditor/syntax/`."""

from auditor.lint.audit import Audit
from auditor.lint.registry import file_rule, pick
from auditor.syntax.document import Document
from auditor.syntax.problems import Problem


@file_rule("unreadable-file", any_yaml=True)
def unreadable_file(audit: Audit, document: Document) -> list[Problem]:
    return pick("unreadable-file", document.problems)


@file_rule("limit-exceeded", any_yaml=True)
def limit_exceeded(audit: Audit, document: Document) -> list[Problem]:
    return pick("limit-exceeded", document.problems)


@file_rule("wrong-encoding", any_yaml=True)
def wrong_encoding(audit: Audit, document: Document) -> list[Problem]:
    return pick("wrong-encoding", document.problems)


@file_rule("yaml-syntax", any_yaml=True)
def yaml_syntax(audit: Audit, document: Document) -> list[Problem]:
    return pick("yaml-syntax", document.problems)


@file_rule("stray-white-space", any_yaml=True)
def stray_white_space(audit: Audit, document: Document) -> list[Problem]:
    return pick("stray-white-space", document.problems)


@file_rule("overridden-by-merge", any_yaml=True)
def overridden_by_merge(audit: Audit, document: Document) -> list[Problem]:
    return pick("overridden-by-merge", document.problems)

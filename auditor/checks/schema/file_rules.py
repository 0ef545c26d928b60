"""The rules that judge a file by its schema. One walk serves them all, and each picks its own problems."""

from auditor.checks.schema.walk import schema_problems
from auditor.lint.audit import Audit
from auditor.lint.registry import file_rule, pick
from auditor.syntax.document import Document
from auditor.syntax.problems import MISREAD_LINE, Problem


@file_rule("wrong-type", rests_on=MISREAD_LINE, any_yaml=True)
def wrong_type(audit: Audit, document: Document) -> list[Problem]:
    return pick("wrong-type", schema_problems(audit, document))


@file_rule("ignored-value", rests_on=MISREAD_LINE, any_yaml=True)
def ignored_value(audit: Audit, document: Document) -> list[Problem]:
    return pick("ignored-value", schema_problems(audit, document))


@file_rule("misread-number", rests_on=MISREAD_LINE, any_yaml=True)
def misread_number(audit: Audit, document: Document) -> list[Problem]:
    return pick("misread-number", schema_problems(audit, document))


@file_rule("refused-value", rests_on=MISREAD_LINE, any_yaml=True)
def refused_value(audit: Audit, document: Document) -> list[Problem]:
    return pick("refused-value", schema_problems(audit, document))


@file_rule("out-of-range", rests_on=MISREAD_LINE, any_yaml=True)
def out_of_range(audit: Audit, document: Document) -> list[Problem]:
    return pick("out-of-range", schema_problems(audit, document))


@file_rule("unknown-key", rests_on=MISREAD_LINE, any_yaml=True)
def unknown_key(audit: Audit, document: Document) -> list[Problem]:
    return pick("unknown-key", schema_problems(audit, document))


@file_rule("refused-key", any_yaml=True)
def refused_key(audit: Audit, document: Document) -> list[Problem]:
    return pick("refused-key", schema_problems(audit, document))


@file_rule("missing-key", any_yaml=True)
def missing_key(audit: Audit, document: Document) -> list[Problem]:
    return pick("missing-key", schema_problems(audit, document))


@file_rule("incomplete-block", any_yaml=True)
def incomplete_block(audit: Audit, document: Document) -> list[Problem]:
    return pick("incomplete-block", schema_problems(audit, document))


@file_rule("duplicate-key", any_yaml=True)
def duplicate_key(audit: Audit, document: Document) -> list[Problem]:
    return pick("duplicate-key", schema_problems(audit, document))


@file_rule("redundant-key", any_yaml=True)
def redundant_key(audit: Audit, document: Document) -> list[Problem]:
    return pick("redundant-key", schema_problems(audit, document))


@file_rule("newer-key", any_yaml=True)
def newer_key(audit: Audit, document: Document) -> list[Problem]:
    return pick("newer-key", schema_problems(audit, document))


@file_rule("unsupported-tag", any_yaml=True)
def unsupported_tag(audit: Audit, document: Document) -> list[Problem]:
    return pick("unsupported-tag", schema_problems(audit, document))

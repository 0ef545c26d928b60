"""What is found while the scripts and tags are loaded and compiled; see `auditor/scripts/`."""

from auditor.lint.audit import Audit
from auditor.lint.registry import pick, rule
from auditor.syntax.problems import Problem


@rule("bad-tags-file")
def bad_tags_file(audit: Audit) -> list[Problem]:
    return pick("bad-tags-file", audit.scripts.problems)


@rule("bad-tag-declaration")
def bad_tag_declaration(audit: Audit) -> list[Problem]:
    return pick("bad-tag-declaration", audit.scripts.problems)


@rule("undeclared-tag")
def undeclared_tag(audit: Audit) -> list[Problem]:
    return pick("undeclared-tag", audit.scripts.problems)


@rule("bad-tag-value")
def bad_tag_value(audit: Audit) -> list[Problem]:
    return pick("bad-tag-value", audit.scripts.problems)


@rule("bad-global-script")
def bad_global_script(audit: Audit) -> list[Problem]:
    return pick("bad-global-script", audit.scripts.problems)


@rule("unknown-global-script")
def unknown_global_script(audit: Audit) -> list[Problem]:
    return pick("unknown-global-script", audit.scripts.problems)


@rule("bad-script-offset")
def bad_script_offset(audit: Audit) -> list[Problem]:
    return pick("bad-script-offset", audit.scripts.problems)


@rule("script-without-code")
def script_without_code(audit: Audit) -> list[Problem]:
    return pick("script-without-code", audit.scripts.problems)


@rule("script-syntax")
def script_syntax(audit: Audit) -> list[Problem]:
    return pick("script-syntax", audit.scripts.problems)


@rule("unknown-script-name")
def unknown_script_name(audit: Audit) -> list[Problem]:
    return pick("unknown-script-name", audit.scripts.problems)


@rule("wrong-script-arguments")
def wrong_script_arguments(audit: Audit) -> list[Problem]:
    return pick("wrong-script-arguments", audit.scripts.problems)


@rule("swallowed-statement")
def swallowed_statement(audit: Audit) -> list[Problem]:
    return pick("swallowed-statement", audit.scripts.problems)


@rule("unchecked-script")
def unchecked_script(audit: Audit) -> list[Problem]:
    return pick("unchecked-script", audit.scripts.problems)

"""What the loader finds while it replays the files in the game's order; see `auditor/ruleset/`."""

from auditor.lint.audit import Audit
from auditor.lint.registry import part_of, pick, rule
from auditor.syntax.problems import MISREAD_LINE, Problem


@rule("bad-entry-id", rests_on=MISREAD_LINE)
def bad_entry_id(audit: Audit) -> list[Problem]:
    return pick("bad-entry-id", audit.ruleset.problems)


@rule("new-entry-exists")
def new_entry_exists(audit: Audit) -> list[Problem]:
    return pick("new-entry-exists", audit.ruleset.problems)


@rule("override-without-entry")
def override_without_entry(audit: Audit) -> list[Problem]:
    return pick("override-without-entry", audit.ruleset.problems)


@rule("update-without-entry")
def update_without_entry(audit: Audit) -> list[Problem]:
    return pick("update-without-entry", audit.ruleset.problems)


@rule("bad-ref-node")
def bad_ref_node(audit: Audit) -> list[Problem]:
    return pick("bad-ref-node", audit.ruleset.problems)


@rule("link-outside-mod")
def link_outside_mod(audit: Audit) -> list[Problem]:
    return pick("link-outside-mod", audit.ruleset.problems)


@part_of("ignored-value", rests_on=MISREAD_LINE)
def ignored_entries(audit: Audit) -> list[Problem]:
    return pick("ignored-value", audit.ruleset.problems)

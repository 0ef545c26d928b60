"""Telling a real definition from a template, and from a patch that has lost its entry."""

from auditor.lint.audit import Audit
from auditor.ruleset.merged import Entry
from auditor.ruleset.sections import id_keys

MOST_PATCH_KEYS = 12  # with more, it is taken for a real definition


def lost_patch_hint(audit: Audit, entry: Entry) -> str:
    """A sentence to append to the message about an entry that lacks a key it cannot do without."""
    if is_template(audit, entry):
        return f" If this is only a template, write `ignore:` in place of `{id_keys(entry.section)[0]}:`."
    if "new" in entry.definitions[0].by_key or len(entry.merged.by_key) > MOST_PATCH_KEYS // 2:
        return ""  # a real definition with one key forgotten
    return f" If this is a patch, nothing with that id exists.{nearest_id(audit, entry)}"


def is_template(audit: Audit, entry: Entry) -> bool:
    """Whether an entry's first definition, or a value in it, carries an anchor."""
    first = entry.definitions[0]
    document = next(document for document in audit.ruleset.documents if document.source is first.source)
    own = (value for key, value in first.pairs if value.line >= key.line >= first.line)  # no aliases
    return first in document.anchored or not document.anchored.isdisjoint(own)


def nearest_id(audit: Audit, entry: Entry) -> str:
    """A sentence to append that names the entry which a patch may have been meant for, or nothing."""
    return audit.ruleset.speller(entry.section).did_you_mean(entry.id) if audit.shows(entry.names[0]) else ""

"""One id defined twice in one file."""

from collections.abc import Iterator
from itertools import pairwise

from auditor.lint.audit import Audit
from auditor.lint.registry import rule
from auditor.ruleset.sections import VERBS, id_keys, style
from auditor.syntax.nodes import Map, Node, Seq
from auditor.syntax.problems import Problem
from auditor.words import listed


@rule("")
def duplicate_entry(audit: Audit) -> Iterator[Problem]:
    templates = {node for document in audit.documents for node in document.aliased}
    for section, entries in audit.ruleset.sections.items():
        if style(section) == "pile":
            continue
        naming = {*id_keys(section), *VERBS}
        for entry in (entry for entry in entries.values() if len(entry.names) > 1):
            for (first, earlier), (name, later) in pairwise(zip(entry.names, entry.definitions, strict=True)):
                if first.source is not name.source or "override" in later.by_key or "update" in later.by_key:
                    continue
                shared = [key for key, _ in later.pairs if key.text in earlier.by_key and key.text not in naming]
                if shared and all(_needs_own_definition(key.text, earlier, later) for key in shared):
                    continue
                related = ((first, "first defined here"),)
                # A template is often completed by a second definition, with what its users must not inherit.
                if shared and not (earlier in templates and len(shared) < len(later.pairs) / 2):
                    keys = listed(key.text for key in shared)
                    message = f"`{entry.id}` is defined twice in this file, and this definition overwrites {keys}."
                    yield Problem(name, message, entry=entry, related=related, rule="duplicate-entry")
                else:
                    message = f"`{entry.id}` is defined twice in this file; the game merges the two."
                    yield Problem(name, message, entry=entry, related=related, rule="split-entry")


def _needs_own_definition(key: str, earlier: Map, later: Map) -> bool:
    """One definition cannot hold two templates, nor both `!add` and `!remove` for one key."""
    old, new = earlier.by_key[key], later.by_key[key]
    return old is not new if key == "refNode" else _edits(new)


def _edits(value: Node) -> bool:
    return isinstance(value, Seq | Map) and value.tag in ("!add", "!remove")

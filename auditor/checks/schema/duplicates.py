"""One id defined twice in one file."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from auditor.lint.audit import Audit, fact
from auditor.lint.registry import rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import flag
from auditor.ruleset.sections import VERBS, id_keys, style
from auditor.ruleset.shapes import Shape, entry_shapes
from auditor.syntax.nodes import Map, Node, Scalar, Seq, alike
from auditor.syntax.problems import Problem
from auditor.words import listed


class _Repeat(NamedTuple):
    entry: Entry
    first: Scalar
    name: Scalar
    overwritten: list[Scalar]


@rule("duplicate-entry")
def duplicate_entry(audit: Audit) -> Iterator[Problem]:
    for entry, first, name, overwritten in _repeats(audit):
        if overwritten:
            keys = listed(key.text for key in overwritten)
            message = f"`{entry.id}` is defined twice in this file, and this definition overwrites {keys}."
            yield Problem(name, message, entry, related=((first, "first defined here"),))


@rule("split-entry")
def split_entry(audit: Audit) -> Iterator[Problem]:
    for entry, first, name, overwritten in _repeats(audit):
        if not overwritten:
            message = f"`{entry.id}` is defined twice in this file; the game merges the two."
            yield Problem(name, message, entry, related=((first, "first defined here"),))


@fact
def _repeats(audit: Audit) -> list[_Repeat]:
    templates = {node for document in audit.documents for node in document.aliased}
    return [
        repeat
        for section, entries in audit.ruleset.sections.items()
        if style(section) != "pile"
        for entry in entries.values()
        if len(entry.names) > 1
        for repeat in _repeats_of(entry, templates)
    ]


def _repeats_of(entry: Entry, templates: set[Node]) -> Iterator[_Repeat]:
    naming = {*id_keys(entry.section), *VERBS}
    for (first, earlier), (name, later) in pairwise(zip(entry.names, entry.definitions, strict=True)):
        if first.source is not name.source or "override" in later.by_key or "update" in later.by_key:
            continue
        shared = [key for key, _ in later.pairs if key.text in earlier.by_key and key.text not in naming]
        if shared and all(_needs_own_definition(key.text, earlier, later) for key in shared):
            continue
        # A template is often completed by a second definition, with what its users must not inherit.
        completes_template = earlier in templates and len(shared) < len(later.pairs) / 2
        shape = entry_shapes()[entry.section]
        overwritten = [key for key in shared if _overwrites(key.text, earlier, later, shape)]
        yield _Repeat(entry, first, name, [] if completes_template else overwritten)


def _overwrites(key: str, earlier: Map, later: Map, parent: Shape) -> bool:
    """Whether something of the earlier value is lost."""
    old, new, shape = earlier.by_key[key], later.by_key[key], parent.child(key)
    branch = shape.by_kind.get(type(new)) if shape else None
    if branch and branch.merge in ("keys", "weights") and isinstance(old, Map) and isinstance(new, Map):
        return any(_overwrites(inner, old, new, branch) for inner in old.by_key.keys() & new.by_key.keys())
    is_added = (branch and branch.merge == "append") or (key == "mapBlocks" and flag(later, "addOnly"))
    return not (is_added or _edits(new) or alike(old, new))


def _needs_own_definition(key: str, earlier: Map, later: Map) -> bool:
    """One definition cannot hold two templates, nor both `!add` and `!remove` for one key."""
    old, new = earlier.by_key[key], later.by_key[key]
    return old is not new if key == "refNode" else _edits(new)


def _edits(value: Node) -> bool:
    return isinstance(value, Seq | Map) and value.tag in ("!add", "!remove")

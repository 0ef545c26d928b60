"""Where a problem should point, when several entries or mods have a part in it."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import flag, name_at
from auditor.syntax.nodes import Node
from auditor.syntax.problems import OtherPlaces

T = TypeVar("T")


def changed_later(node: Node, *entries: Entry) -> OtherPlaces:
    """Where another mod than `node`'s last changes these entries: that mod may be what broke the value."""
    latest = ((entry, entry.names[-1]) for entry in entries)
    return tuple(
        (name, f"`{entry.id}` is changed here") for entry, name in latest if name.source.mod != node.source.mod
    )


def wrong_everywhere(verdicts: Iterable[tuple[Node, T | None]]) -> Iterator[tuple[Node, T]]:
    """Each node with its first fault, unless some entry that shares it through `refNode` has no fault with it."""
    faults: dict[Node, T | None] = {}
    for node, fault in verdicts:
        if fault is None or node not in faults:
            faults[node] = fault
    return ((node, fault) for node, fault in faults.items() if fault is not None)


def key_or_name(entry: Entry, *path: str) -> Node:
    """A key as written, or the entry's latest definition if it has no such key."""
    return entry.key(*path) or entry.names[-1]


def switched_off(ruleset: Ruleset, section: str, key: str) -> Iterator[Node]:
    """Where an entry that once had `key: true` lost it again, or was deleted."""
    for definition in ruleset.loaded[section]:
        if flag(definition, key) and (name := name_at(definition, "type")):
            entry = ruleset.entries(section).get(name.text)
            if entry and not flag(entry, key):
                yield entry.place(key)
            elif deletion := ruleset.deleted.get((section, name.text)):
                yield deletion

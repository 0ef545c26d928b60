"""Which entries and values differ between two loads."""

from collections import deque
from collections.abc import Iterator
from itertools import zip_longest

from auditor.compare.result import EntryChange, ValueChange
from auditor.queries.entries import MODELLED
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.sections import VERBS, id_keys
from auditor.syntax.nodes import Map, Node, Scalar, Seq, alike

_MAX_TEXT = 200
_POSITIONAL = ("damageModifier",)  # the position says which damage type a value is for


def entry_changes(before: Ruleset, after: Ruleset) -> Iterator[EntryChange]:
    for section in MODELLED:
        old, new = before.entries(section), after.entries(section)
        for name in sorted(old.keys() | new.keys()):
            if name not in old or name not in new:
                yield EntryChange(section, name, "added" if name in new else "removed")
            elif values := changed_values(old[name], new[name]):
                yield EntryChange(section, name, "changed", values)


def changed_values(old: Entry, new: Entry) -> tuple[ValueChange, ...]:
    """After merging, so that a value counts wherever it is written: in a patch, behind an alias, in a `refNode`."""
    unsaid = {*VERBS, *id_keys(new.section), "refNode"}
    changes = value_changes(old.merged, new.merged)
    return tuple(change for change in changes if change.key.split(".")[0] not in unsaid)


def value_changes(old: Node | None, new: Node | None, path: tuple[str, ...] = ()) -> Iterator[ValueChange]:
    if alike(old, new):
        return
    if isinstance(old, Map | None) and isinstance(new, Map | None):
        for key in sorted({key for block in (old, new) if block for key in block.by_key}):
            yield from value_changes(old and old.get(key), new and new.get(key), (*path, key))
    elif isinstance(old, Seq) and isinstance(new, Seq) and path[-1:] == _POSITIONAL:
        for index, (old_item, new_item) in enumerate(zip_longest(old.items, new.items)):
            yield from value_changes(old_item, new_item, (*path, str(index)))
    elif isinstance(old, Scalar) and isinstance(new, Scalar) and "\n" in old.text + new.text:
        yield changed_lines(".".join(path), old.text, new.text)
    else:
        yield ValueChange(".".join(path), *(_clipped(_written(node)) if node else None for node in (old, new)))


def changed_lines(key: str, old: str | None, new: str | None) -> ValueChange:
    """The stretch of a script in which two versions differ."""
    before, after = (deque(filter(None, map(str.strip, (text or "").splitlines()))) for text in (old, new))
    for end in (0, -1):
        while before and after and before[end] == after[end]:
            del before[end], after[end]
    return ValueChange(key, *(_clipped(" ".join(lines)) or None for lines in (before, after)))


def _written(node: Node) -> str:
    if isinstance(node, Seq):
        return f"[{', '.join(map(_written, node.items[:_MAX_TEXT]))}]"
    if isinstance(node, Map):
        return f"{{{', '.join(f'{key.text}: {_written(value)}' for key, value in node.pairs[:_MAX_TEXT])}}}"
    return " ".join(node.text.split()) if isinstance(node, Scalar) else ""


def _clipped(text: str) -> str:
    return text if len(text) <= _MAX_TEXT else f"{text[:_MAX_TEXT]}..."

"""An entry's values for the rules, which must tell one that is absent from one that could not be read."""

from collections.abc import Iterator

from auditor.lint.audit import Audit
from auditor.ruleset.merged import Entry
from auditor.syntax.nodes import Map, Node, Scalar, Seq, pairs_of
from auditor.syntax.scalars import as_int, as_text


def whole_entries(audit: Audit, *sections: str) -> list[Entry]:
    """The entries of which every definition was read, so that a key which is not there is really missing."""
    return [entry for section in sections for entry in audit.ruleset.entries(section).values() if entry.whole]


def named(audit: Audit, section: str, name: Node | None) -> Entry | None:
    """The whole entry that a value names."""
    entry = audit.ruleset.entries(section).get(name.text) if isinstance(name, Scalar) else None
    return entry if entry and entry.whole else None


def number(block: Entry | Map, key: str, default: int = 0) -> int | None:
    """None if the value is no whole number. The schema rules report that, and nothing should follow from it."""
    node = block.get(key)
    return default if node is None else as_int(node)


def is_known(entry: Entry, key: str) -> bool:
    """Whether a whole number is sure: written so that the game can read it, or certainly left at its default."""
    written = entry.merged.by_key.get(key)
    return entry.whole if written is None else as_int(written) is not None


def numbers(node: Node | None) -> list[tuple[int, Node]]:
    """The values of a key that takes one whole number or a list of them."""
    members = node.items if isinstance(node, Seq) else [node] if node else []
    return [(value, member) for member in members if (value := as_int(member)) is not None]


def lacks(block: Entry | Map, key: str) -> bool:
    """Whether a name or a list is not given, or is given empty."""
    node = block.get(key)
    if isinstance(node, Scalar):
        return not node.text
    return node is None or (isinstance(node, Seq) and not node.items)


def lacks_item(entry: Entry, key: str) -> bool:
    return lacks(entry, key) or as_text(entry.get(key)) == "STR_NONE"


def weighted(node: Node | None) -> list[Scalar]:
    """The names in a block of weights; a weight of 0 takes a name out."""
    return [name for name, weight in pairs_of(node) if as_int(weight) != 0]


def weighted_by_month(node: Node | None) -> Iterator[Scalar]:
    for _, weights in pairs_of(node):
        yield from weighted(weights)

"""Facts from the values of a ruleset. A value of the wrong shape names nothing; the schema rules report it."""

from auditor.campaign.graph import FUNCTION, Facts
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import value_at
from auditor.syntax.nodes import Map, Node, Scalar, Seq
from auditor.syntax.scalars import as_int

_NO_NAME = frozenset(("", "~", "null", "\0", "STR_NONE"))


def named(kind: str, node: Node | None) -> Facts:
    """A fact for each name: in one name, in lists at any depth, or in a block of counts or weights that are not 0."""
    if node is None:
        return {}
    if type(node) is Scalar:
        return {} if node.text in _NO_NAME else {(kind, node.text): node}
    facts: Facts = {}
    if type(node) is Seq:
        for item in node.items:
            if type(item) is not Scalar:
                facts |= named(kind, item)
            elif item.text not in _NO_NAME:
                facts[kind, item.text] = item
    elif type(node) is Map:
        for name, amount in node.pairs:
            if as_int(amount) != 0 and name.text not in _NO_NAME:
                facts[kind, name.text] = name
    return facts


def under(kind: str, block: Entry | Map, *keys: str) -> Facts:
    """All that some keys name."""
    values = (block if isinstance(block, Map) else block.merged).by_key
    facts: Facts = {}
    for key in keys:
        if key in values:
            facts = facts | named(kind, values[key]) if facts else named(kind, values[key])
    return facts


def itself(entry: Entry, kind: str = "") -> Facts:
    return {(kind or entry.section, entry.id): entry.names[-1]}


def requirements(entry: Entry) -> Facts:
    """The topics and base functions that it takes to study, make or build something."""
    return under("research", entry, "requires") | under(FUNCTION, entry, "requiresBaseFunc")


def text(block: Entry | Map, key: str) -> str:
    """One name; empty where the ruleset says that there is none."""
    node = value_at(block, key)
    return node.text if isinstance(node, Scalar) and node.text not in _NO_NAME else ""

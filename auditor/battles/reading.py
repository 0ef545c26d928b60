"""Small readers for this package. A value of the wrong shape counts as absent; the schema rules report it."""

from collections.abc import Iterable, Iterator

from auditor.ruleset.merged import Entry, Ruleset
from auditor.syntax.nodes import Map, Node, Scalar, Seq, items_of, scalars_of
from auditor.syntax.scalars import as_bool, as_int

# Entries that the game can pick, each with the text that lets it.
Choices = dict[Entry, Node]


def integer(block: Entry | Map, key: str, default: int = 0) -> int:
    value = as_int(block.get(key))
    return default if value is None else value


def flag(block: Entry | Map, key: str, default: bool = False) -> bool:
    value = as_bool(block.get(key))
    return default if value is None else value


def integers(node: Node | None) -> tuple[int, ...]:
    """The values of a key that takes one whole number or a list of them."""
    members = node.items if isinstance(node, Seq) else [node]
    return tuple(value for value in map(as_int, members) if value is not None)


def name_at(block: Entry | Map, *path: str) -> Scalar | None:
    """A name that is given and not empty."""
    node = block.get(*path)
    return node if isinstance(node, Scalar) and node.text and not node.is_null else None


def one_or_many(block: Entry | Map, one: str, many: str) -> list[Scalar]:
    """The names under a pair of keys such as `race` and `randomRace`. The list wins unless it is empty."""
    if items_of(block.get(many)):
        return scalars_of(block.get(many))
    name = name_at(block, one)
    return [name] if name else []


def find(ruleset: Ruleset, section: str, name: Node | None) -> Entry | None:
    return ruleset.entries(section).get(name.text) if isinstance(name, Scalar) else None


def find_all(ruleset: Ruleset, section: str, names: Iterable[Scalar]) -> Choices:
    """The entries that these names stand for. A name that is not defined is left out."""
    entries = ruleset.entries(section)
    return {entries[name.text]: name for name in names if name.text in entries}


def blocks_in(node: Node | None, key: str) -> Iterator[Map]:
    """The blocks in a list that have this key."""
    return (item for item in items_of(node) if isinstance(item, Map) and key in item.by_key)

"""Small readers of merged values. None of them minds a value of the wrong shape: the schema rules report that."""

from collections.abc import Iterable, Iterator

from auditor.ruleset.merged import Entry, Ruleset
from auditor.syntax.nodes import Map, Node, Scalar, Seq, maps_of, pairs_of, scalars_of
from auditor.syntax.scalars import as_bool, as_int, as_text


def value_at(block: Entry | Map, key: str) -> Node | None:
    """As `block.get(key)`, but faster."""
    return (block if isinstance(block, Map) else block.merged).by_key.get(key)


def integer(block: Entry | Map, key: str, default: int = 0) -> int:
    node = (block if isinstance(block, Map) else block.merged).by_key.get(key)  # `value_at`, without the call
    value = None if node is None else as_int(node)
    return default if value is None else value


def sure_integer(block: Entry | Map, key: str, default: int = 0) -> int | None:
    """None if the value is no whole number, for a rule that should draw no conclusion from it."""
    node = value_at(block, key)
    return default if node is None else as_int(node)


def is_known(entry: Entry, key: str) -> bool:
    """Whether a whole number is sure: written so that the game can read it, or certainly left at its default."""
    written = entry.merged.by_key.get(key)
    return entry.whole if written is None else as_int(written) is not None


def integers(node: Node | None) -> tuple[int, ...]:
    """The values of a key that takes one whole number or a list of them."""
    return tuple(value for value, _ in placed_integers(node))


def placed_integers(node: Node | None) -> list[tuple[int, Node]]:
    """As `integers`, each with its place."""
    members = node.items if isinstance(node, Seq) else [node] if node else []
    return [(value, member) for member in members if (value := as_int(member)) is not None]


def flag(block: Entry | Map, key: str, default: bool = False) -> bool:
    node = (block if isinstance(block, Map) else block.merged).by_key.get(key)
    value = None if node is None else as_bool(node)
    return default if value is None else value


def name_at(block: Entry | Map, *path: str) -> Scalar | None:
    """A name that is given and not empty."""
    node = block.get(*path)
    return node if isinstance(node, Scalar) and node.text and not node.is_null else None


def one_or_many(block: Entry | Map, one: str, many: str) -> list[Scalar]:
    """The names under a pair of keys such as `race` and `randomRace`. The list wins unless it is empty."""
    name = name_at(block, one)
    return scalars_of(block.get(many)) or ([name] if name else [])


def blocks_with(key: str, node: Node | None) -> list[Map]:
    """The blocks in a list that have this key."""
    return [block for block in maps_of(node) if key in block.by_key]


def lacks(block: Entry | Map, key: str) -> bool:
    """Whether a name or a list is not given, or is given empty."""
    node = value_at(block, key)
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


def find(ruleset: Ruleset, section: str, name: Node | None) -> Entry | None:
    """The entry that a value names."""
    return ruleset.entries(section).get(name.text) if isinstance(name, Scalar) else None


def find_whole(ruleset: Ruleset, section: str, name: Node | None) -> Entry | None:
    entry = find(ruleset, section, name)
    return entry if entry and entry.whole else None


def find_all(ruleset: Ruleset, section: str, names: Iterable[Scalar]) -> dict[Entry, Node]:
    """The entries that these names stand for, each with its name. A name that is not defined is left out."""
    entries = ruleset.entries(section)
    return {entries[name.text]: name for name in names if name.text in entries}


def whole_entries(ruleset: Ruleset, *sections: str) -> list[Entry]:
    """The entries of which every definition was read, so that a key which is not there is really missing."""
    return [entry for section in sections for entry in ruleset.entries(section).values() if entry.whole]

"""Later values over earlier ones, as the schema's `x-merge` says.

All the values of a key are merged in one go, so that a long row of patches costs no more than its length.
"""

from collections.abc import Iterable, Sequence
from functools import cache

from auditor.ruleset.shapes import Shape
from auditor.syntax.nodes import Map, Node, Scalar, Seq, items_of, pairs_of, scalars_of
from auditor.syntax.scalars import as_int

_KEY_BY_KEY = ("keys", "weights")


def merge_layers(layers: Sequence[Map], shape: Shape) -> Map:
    if len(layers) == 1 and _stands_as_written(layers[0], shape):
        return layers[0]
    return _merge_keys(layers, shape)


def merge(values: Sequence[Node], shape: Shape) -> Node:
    """What is left after these values, which are in load order."""
    block, sequence = shape.by_kind.get(Map, shape), shape.by_kind.get(Seq, shape)
    last = values[-1]
    if len(values) == 1 and isinstance(last, Map) and block.merge != "weights" and _is_flat(last):
        return last
    if block.merge in _KEY_BY_KEY:
        # An empty block has no keys to change, whereas an empty list replaces the old one.
        values = [value for value in values if not (isinstance(value, Scalar) and value.is_null)]
        last = values[-1] if values and isinstance(values[-1], Map) else last
    if isinstance(last, Map) or (shape.edits_keys and _is_removal(last)):
        return _merge_keys(_since_replaced(values, Map, block), block)
    if isinstance(last, Seq) and (sequence.merge == "append" or (sequence.merge == "edit" and last.tag)):
        return _merge_items(_since_replaced(values, Seq, sequence), sequence)
    return last


def _stands_as_written(layer: Map, shape: Shape) -> bool:
    """Most entries are defined once and remove nothing; they need no copy."""
    by_key = layer.by_key
    if len(layer.pairs) != len(by_key) or layer.source.has_removals:
        return False
    for key in _keys_read_in_turn(shape):
        if key in by_key and _has_repeats(by_key[key]):
            return False
    return by_key.keys().isdisjoint(_weighted_keys(shape))


def _is_flat(block: Map) -> bool:
    """Whether a block has nothing in it that merging by itself could change."""
    return not block.tag and not _has_repeats(block) and all(type(value) is Scalar for _, value in block.pairs)


def _has_repeats(node: Node) -> bool:
    return isinstance(node, Map) and len(node.pairs) != len(node.by_key)


@cache
def _keys_read_in_turn(shape: Shape) -> tuple[str, ...]:
    """Those of blocks in which not the first of a repeated key counts."""
    blocks = {key: child.by_kind.get(Map, child) for key, child in shape.properties.items() if key != "refNode"}
    return tuple(key for key, block in blocks.items() if "x-repeats" in block.schema)


@cache
def _weighted_keys(shape: Shape) -> tuple[str, ...]:
    return tuple(key for key, child in shape.properties.items() if child.merge == "weights")


def _is_removal(node: Node) -> bool:
    return isinstance(node, Seq) and node.tag == "!remove"


def _since_replaced(values: Sequence[Node], kind: type[Map | Seq], shape: Shape) -> list[Node]:
    """The last value that starts afresh, and those that build on it."""
    row: list[Node] = []
    for value in reversed(values):
        if shape.merge == "edit" and _is_removal(value):
            row.append(value)
            continue
        if not isinstance(value, kind):
            break
        row.append(value)
        if shape.merge == "replace" or (shape.merge == "edit" and value.tag != "!add"):
            break
    return row[::-1]


def _merge_items(lists: Sequence[Node], shape: Shape) -> Seq:
    gone: set[str] = set()
    backwards: list[Node] = []
    for node in reversed(lists):
        if shape.merge == "edit" and _is_removal(node):
            gone.update(item.text for item in scalars_of(node))
        else:
            backwards += (item for item in items_of(node)[::-1] if not (isinstance(item, Scalar) and item.text in gone))
    return Seq(lists[-1].source, lists[-1].line, lists[-1].column, backwards[::-1])


def _merge_keys(blocks: Sequence[Node], shape: Shape) -> Map:
    """A list among the blocks names keys to remove."""
    last_wins, has_weights = shape.schema.get("x-repeats") in ("last", "all"), shape.merge == "weights"
    written: dict[str, list[tuple[Scalar, Node]]] = {}
    for block in blocks:
        for name in scalars_of(block):
            written.pop(name.text, None)
        for pair in pairs_of(block) if last_wins else _first_of_each_key(block):
            text = pair[0].text
            if has_weights and as_int(pair[1]) == 0:
                written.pop(text, None)
            elif text in written:
                written[text].append(pair)
            else:
                written[text] = [pair]
    # Most keys have a single scalar, and a call for each would be slow.
    pairs = [row[0] if len(row) == 1 and type(row[0][1]) is Scalar else _last(row, shape) for row in written.values()]
    return Map(blocks[-1].source, blocks[-1].line, blocks[-1].column, pairs)


def _first_of_each_key(block: Node) -> Iterable[tuple[Scalar, Node]]:
    if not _has_repeats(block):
        return pairs_of(block)
    first: dict[str, tuple[Scalar, Node]] = {}
    for pair in pairs_of(block):
        first.setdefault(pair[0].text, pair)
    return first.values()


def _last(pairs: list[tuple[Scalar, Node]], shape: Shape) -> tuple[Scalar, Node]:
    key, value = pairs[-1]
    if isinstance(value, Scalar) and not value.is_null:
        return pairs[-1]
    child = shape.child(key.text) if key.text != "refNode" else None
    if child is None or (type(value) is Seq and not value.tag and child.by_kind.get(Seq, child).merge != "append"):
        return pairs[-1]
    return key, merge([value for _, value in pairs], child)

"""A later value over an earlier one, as the schema's `x-merge` says."""

from collections.abc import Sequence
from functools import cache, lru_cache

from auditor.loading.nodes import Map, Node, Scalar, Seq, items_of, pairs_of, scalars_of
from auditor.loading.scalars import as_int
from auditor.loading.shapes import Shape


def merge_layers(layers: Sequence[Map], shape: Shape) -> Map:
    first = layers[0]
    if len(layers) == 1 and _stands_as_written(first, shape):
        return first
    merged = None
    for layer in layers:
        merged = _merge_keys(merged, layer, shape)
    return merged or first


def merge(old: Node | None, new: Node, shape: Shape) -> Node:
    if isinstance(new, Scalar):
        # An empty block has no keys to change; an empty list replaces the old one.
        block = shape.by_kind.get(Map)
        return old if isinstance(old, Map) and block and block.merge in ("keys", "weights") and new.is_null else new
    branch = shape.by_kind.get(type(new), shape)
    if isinstance(new, Seq):
        return _merge_list(old, new, branch)
    assert isinstance(new, Map)
    adds = branch.merge in ("keys", "weights") or (branch.merge == "edit" and new.tag == "!add")
    return _merge_keys(old if adds else None, new, branch)


def _stands_as_written(layer: Map, shape: Shape) -> bool:
    """Most entries are defined once and remove nothing; they need no copy."""
    return (
        len(layer.pairs) == len(layer.by_key)
        and not _removes(layer.source.text)
        and _weighted_keys(shape).isdisjoint(layer.by_key)
    )


@lru_cache(maxsize=256)
def _removes(text: str) -> bool:
    return "!remove" in text


@cache
def _weighted_keys(shape: Shape) -> frozenset[str]:
    return frozenset(key for key, child in shape.properties.items() if child.merge == "weights")


def _merge_list(old: Node | None, new: Seq, shape: Shape) -> Node:
    if shape.merge == "edit" and new.tag == "!remove":
        gone = {item.text for item in scalars_of(new)}
        if isinstance(old, Map) or Seq not in shape.by_kind:
            pairs = [pair for pair in pairs_of(old) if pair[0].text not in gone]
            return Map(new.source, new.line, new.column, pairs)
        items = [item for item in items_of(old) if not (isinstance(item, Scalar) and item.text in gone)]
    elif shape.merge == "append" or (shape.merge == "edit" and new.tag == "!add"):
        items = items_of(old) + new.items
    else:
        return new
    return Seq(new.source, new.line, new.column, items)


def _merge_keys(old: Node | None, new: Map, shape: Shape) -> Map:
    pairs = {key.text: (key, value) for key, value in pairs_of(old)}
    last_wins = shape.schema.get("x-repeats") in ("last", "all")
    for key, value in new.pairs:
        if not last_wins and new.by_key[key.text] is not value:
            continue
        child = shape.child(key.text)
        if child and key.text != "refNode" and (not isinstance(value, Scalar) or value.is_null):
            value = merge(pairs[key.text][1] if key.text in pairs else None, value, child)
        pairs[key.text] = key, value
        if shape.merge == "weights" and as_int(value) == 0:
            del pairs[key.text]
    return Map(new.source, new.line, new.column, list(pairs.values()))

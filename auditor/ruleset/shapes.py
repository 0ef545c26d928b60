"""The schemas in `schemas/`, with `$ref`s followed, as the loader and the rules consult them."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import cache, cached_property
from typing import Any

from auditor.resources import data_folder
from auditor.syntax.nodes import Map, Node, Scalar, Seq

Schema = dict[str, Any]
KeyPath = tuple[str, ...]  # the keys that lead to a block, with `*` for one that the mod chooses

_KINDS: dict[str, type[Node]] = {"object": Map, "array": Seq}
_NESTING_WORDS = frozenset(("properties", "additionalProperties", "items", "anyOf"))
# These say something about each value of a list, so they may be written on the list.
_PASSED_TO_ITEMS = (
    *("x-refers-to", "x-if-missing", "x-only-if", "x-reached-if", "x-when", "x-then", "x-also"),
    *("x-index-into", "x-index-step", "x-index-needs"),
)


class Shape:
    """What may stand in one place of a ruleset. Get one from `shape_of`."""

    def __init__(self, address: str, inherited: Schema | None = None) -> None:
        """`inherited` has annotations that are written around this place and hold for it too."""
        schema = _schema_at(address)
        beside_refs: Schema = {}
        while "$ref" in schema:
            # In draft-07 nothing beside a `$ref` limits the value.
            beside_refs = {word: schema[word] for word in schema if is_annotation(word)} | beside_refs
            file, _, pointer = schema["$ref"].partition("#")
            address = f"{file or address.partition('#')[0]}#{pointer}"
            schema = _schema_at(address)
        self.schema = (inherited or {}) | schema | beside_refs
        self.address = address if "#" in address else f"{address}#"  # as a `$ref` would name the place

    @cached_property
    def types(self) -> tuple[str, ...]:
        written = self.schema.get("type", ())
        own = (written,) if isinstance(written, str) else tuple(written)
        return own + tuple(name for branch in self.branches for name in branch.types)

    @cached_property
    def branches(self) -> list[Shape]:
        shared = {key: value for key, value in self.schema.items() if key.startswith("x-") or key == "type"}
        count = len(self.schema.get("anyOf", ()))
        branches = [Shape(f"{self.address}/anyOf/{index}", shared) for index in range(count)]
        # Beside a block that can be edited, a list is there only so that editors accept `!remove [key]`.
        editable = any("object" in branch.types and branch.merge == "edit" for branch in branches)
        return [branch for branch in branches if not (editable and branch.types == ("array",))]

    @cached_property
    def by_kind(self) -> dict[type[Node], Shape]:
        """For each kind of node that may stand here, the branch that describes it."""
        if self.branches:
            # A branch that takes real scalars goes before one that merely allows an empty list or block.
            ordered = sorted(self.branches, key=lambda branch: not set(branch.types) <= {"null", *_KINDS})
            return {kind: shape for branch in ordered for kind, shape in branch.by_kind.items()}
        kinds = [_KINDS.get(name, Scalar) for name in self.types] or [Scalar, Seq, Map]
        return dict.fromkeys(kinds, self)

    @cached_property
    def properties(self) -> dict[str, Shape]:
        return {key: shape_of(f"{self.address}/properties/{key}") for key in self.schema.get("properties", ())}

    @cached_property
    def closed(self) -> bool:
        """Whether the engine reads only the keys in `properties`."""
        return self.schema.get("additionalProperties") is False

    @cached_property
    def values(self) -> Shape | None:
        """The values under keys that the mod chooses."""
        is_described = isinstance(self.schema.get("additionalProperties"), dict)
        return shape_of(f"{self.address}/additionalProperties") if is_described else None

    @cached_property
    def names(self) -> Shape | None:
        """The keys that the mod chooses."""
        return shape_of(f"{self.address}/propertyNames") if "propertyNames" in self.schema else None

    @cached_property
    def _items(self) -> Shape | list[Shape]:
        schema = self.schema.get("items", [])
        if isinstance(schema, list):
            return [shape_of(f"{self.address}/items/{index}") for index in range(len(schema))]
        passed = {key: self.schema[key] for key in _PASSED_TO_ITEMS if key in self.schema}
        return Shape(f"{self.address}/items", passed) if passed else shape_of(f"{self.address}/items")

    @cached_property
    def item(self) -> Shape | None:
        """The values of a list that is not a tuple."""
        return self._items if isinstance(self._items, Shape) else None

    def items(self, node: Seq) -> Iterator[tuple[Node, Shape]]:
        """The values of a list that the engine reads, each with its shape."""
        if isinstance(self._items, list):
            return zip(node.items, self._items, strict=False)
        return zip(node.items, [self._items] * len(node.items), strict=True)

    @cached_property
    def tuple_items(self) -> list[Shape]:
        return self._items if isinstance(self._items, list) else []

    def item_at(self, index: int) -> Shape | None:
        return self.tuple_items[index] if index < len(self.tuple_items) else self.item

    def child(self, key: str) -> Shape | None:
        return self.properties.get(key) or self.values

    @cached_property
    def children(self) -> list[Shape]:
        members = self._items if isinstance(self._items, list) else [self._items]
        optional = [shape for shape in (self.values, self.names) if shape]
        return [*self.branches, *self.properties.values(), *members, *optional]

    @cached_property
    def annotations_below(self) -> frozenset[str]:
        """Those that stand here, or anywhere further down."""
        ref_node = self.properties.get("refNode")
        below = (child.annotations_below for child in self.children if child is not ref_node)
        return frozenset(word for word in self.schema if word.startswith("x-")).union(*below)

    @cached_property
    def merge(self) -> str:
        default = "keys" if self.closed or self.properties else "replace"
        return str(self.schema.get("x-merge", default))

    @cached_property
    def edits_keys(self) -> bool:
        """Whether this is a block that takes `!add {key: value}` and `!remove [key]`."""
        return Map in self.by_kind and self.by_kind[Map].merge == "edit"

    @cached_property
    def strict(self) -> bool:
        """Whether a node of the wrong kind stops the game from loading."""
        if self.schema.get("x-strict") or self.schema.get("x-merge") == "edit":
            return True
        if self.branches:
            return any(branch.strict for branch in self.branches)
        return not any(name in _KINDS for name in self.types)


def is_annotation(word: str) -> bool:
    """Whether a word of a schema only informs, and has no bearing on what is valid."""
    return word.startswith("x-") or word in ("description", "title", "default", "definitions", "$comment", "$schema")


@cache
def schema_file(name: str) -> Schema:
    schema: Schema = json.loads((data_folder("schemas") / name).read_bytes())
    return schema


def _schema_at(address: str) -> Schema:
    file, _, pointer = address.partition("#")
    found: Any = schema_file(file)
    for step in pointer.split("/")[1:]:
        found = found[int(step) if isinstance(found, list) else step]
    if isinstance(found, bool):
        return {} if found else {"not": {}}
    schema: Schema = found
    return schema


@cache
def shape_of(address: str) -> Shape:
    """The shape of a file in `schemas/`, or of a place in it as a `$ref` would name it.

    There is one shape for each place, which is what makes `refNode`'s recursion end.
    """
    return Shape(address)


@cache
def entry_shapes() -> dict[str, Shape]:
    """The shape of one entry, for each section whose entries have ids."""
    sections = shape_of("ruleset.json").properties
    return {name: shape.item for name, shape in sections.items() if "x-entries" in shape.schema and shape.item}


@cache
def key_blocks() -> dict[KeyPath, list[Shape]]:
    """Every block of known keys, by the path that leads to it. The path of `metadata.yml` is `metadata`."""
    blocks: dict[KeyPath, list[Shape]] = {}

    def visit(shape: Shape, path: KeyPath) -> None:
        named = {child: key for key, child in shape.properties.items()}
        if named:
            blocks.setdefault(path, []).append(shape)
        for child in shape.children:
            step = (named[child],) if child in named else ("*",) if child is shape.values else ()
            if step != ("refNode",) and not _NESTING_WORDS.isdisjoint(child.schema):
                visit(child, path + step)

    visit(shape_of("ruleset.json"), ())
    visit(shape_of("metadata.json"), ("metadata",))
    return blocks

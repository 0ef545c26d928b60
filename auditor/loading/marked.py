"""Find the values that a schema annotation marks, such as every reference."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from auditor.loading.nodes import Map, Node, Scalar, Seq
from auditor.loading.ruleset import Entry, Ruleset
from auditor.loading.scalars import as_int
from auditor.loading.shapes import Shape, entry_shapes, shape_of


class Marked(NamedTuple):
    node: Node  # a list is marked value by value
    shape: Shape  # `shape.schema` has the annotation
    entry: Entry | None  # None in a top-level setting, and for `written`
    key: str  # the nearest key above


def merged_values(ruleset: Ruleset, annotation: str) -> list[Marked]:
    """The marked values that are left after the whole load."""
    search = _Search(annotation)
    for name, shape in entry_shapes().items():
        for entry in ruleset.entries(name).values():
            search.block(entry.merged, shape, entry, name)
    search.block(ruleset.settings, shape_of("ruleset.json"), None, "")
    return search.found


def written_values(ruleset: Ruleset, annotation: str) -> list[Marked]:
    """The marked values that the engine reads, overridden and deleted ones included."""
    search = _Search(annotation)
    for name, shape in entry_shapes().items():
        for layer in _with_ref_nodes(ruleset.loaded[name]):
            search.block(layer, shape, None, name)
    settings = {key: shape for key, shape in shape_of("ruleset.json").properties.items() if key not in entry_shapes()}
    for document in ruleset.documents:
        for key, value in document.root.by_key.items() if isinstance(document.root, Map) else ():
            if key in settings:
                search.value(value, settings[key], None, key)
    return search.found


def _with_ref_nodes(definitions: Iterable[Map]) -> Iterable[Map]:
    layers: dict[Map, None] = {}
    for definition in definitions:
        layer: Node | None = definition
        while isinstance(layer, Map) and layer not in layers:
            layers[layer] = None
            layer = layer.by_key.get("refNode")
    return layers


@cache
def _leads_to(shape: Shape, annotation: str) -> bool:
    ref_node = shape.properties.get("refNode")
    below = (child for child in shape.children if child is not ref_node)
    return annotation in shape.schema or any(_leads_to(child, annotation) for child in below)


@cache
def _keys_towards(shape: Shape, annotation: str) -> dict[str, Shape]:
    return {key: child for key, child in shape.properties.items() if key != "refNode" and _leads_to(child, annotation)}


class _Search:
    def __init__(self, annotation: str) -> None:
        self.annotation = annotation
        self.found: list[Marked] = []

    def value(self, node: Node, shape: Shape, entry: Entry | None, key: str) -> None:
        branch = shape.by_kind.get(type(node))
        if branch is None:
            return
        if isinstance(node, Seq):
            if node.tag != "!remove":
                for item, item_shape in branch.items(node):
                    self.value(item, item_shape, entry, key)
        elif self.annotation in branch.schema:
            self.found.append(Marked(node, branch, entry, key))
        elif isinstance(node, Map):
            self.block(node, branch, entry, key)

    def block(self, node: Map, shape: Shape, entry: Entry | None, key: str) -> None:
        wanted = _keys_towards(shape, self.annotation)
        if wanted:
            for name, value in node.by_key.items():
                if name in wanted:
                    self.value(value, wanted[name], entry, name)
        names, values = (
            part if part and _leads_to(part, self.annotation) else None for part in (shape.names, shape.values)
        )
        for chosen, value in node.pairs if names or values else ():
            if chosen.text in shape.properties or self._weightless(value, shape):
                continue
            if names:
                self.value(chosen, names, entry, key)
            if values:
                self.value(value, values, entry, key)

    @staticmethod
    def _weightless(value: Node, shape: Shape) -> bool:
        return shape.merge == "weights" and isinstance(value, Scalar) and as_int(value) == 0

"""Find the values that a schema annotation marks, such as every reference."""

from collections.abc import Iterable
from typing import NamedTuple

from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.shapes import Shape, entry_shapes, shape_of
from auditor.syntax.nodes import Map, Node, Scalar, Seq
from auditor.syntax.scalars import as_int


class Marked(NamedTuple):
    """One value under one key of the schemas. Mods repeat themselves, so equal texts are gathered."""

    node: Node  # the first place with this value; a list is marked value by value
    shape: Shape  # `shape.schema` has the annotation
    entry: Entry | None  # the entry of that first place; None in a top-level setting, and for `written_values`
    key: str  # the nearest key above
    places: list[Node]  # every place with this value, `node` included


def merged_values(ruleset: Ruleset, annotation: str) -> list[Marked]:
    """The marked values that are left after the whole load."""
    search = _Search(annotation)
    for name, shape in entry_shapes().items():
        if visitor := search.visitor(shape, name):
            for entry in ruleset.entries(name).values():
                visitor.visit((entry.merged,), entry)
    search.settings(ruleset.settings)
    return search.found


def unsure_places(ruleset: Ruleset, annotation: str) -> set[Node]:
    """The marked values that a later file, which could not be read, may replace or delete."""
    search = _Search(annotation)
    for name, shape in entry_shapes().items():
        if visitor := search.visitor(shape, name):
            visitor.visit((entry.merged for entry in ruleset.entries(name).values() if not entry.whole), None)
    last = max((place for place, document in enumerate(ruleset.documents) if document.broken), default=0)
    earlier = {document.source for document in ruleset.documents[:last]}
    return {node for use in search.found for node in use.places if node.source in earlier}


def written_values(ruleset: Ruleset, annotation: str) -> list[Marked]:
    """The marked values that the engine reads, overridden and deleted ones included."""
    search = _Search(annotation)
    for name, shape in entry_shapes().items():
        if visitor := search.visitor(shape, name):
            visitor.visit(_with_ref_nodes(ruleset.loaded[name]), None)
    for document in ruleset.documents:
        if isinstance(document.root, Map):
            search.settings(document.root)
    return search.found


def _with_ref_nodes(definitions: Iterable[Map]) -> Iterable[Map]:
    layers: dict[Map, None] = {}
    for definition in definitions:
        layer: Node | None = definition
        while isinstance(layer, Map) and layer not in layers:
            layers[layer] = None
            layer = layer.by_key.get("refNode")
    return layers


class _Search:
    def __init__(self, annotation: str) -> None:
        self.annotation = annotation
        self.found: list[Marked] = []
        self._visitors: dict[tuple[Shape, str], _Visitor] = {}

    def visitor(self, shape: Shape | None, key: str) -> "_Visitor | None":
        """None where nothing is marked at or below this shape."""
        if shape is None or self.annotation not in shape.annotations_below:
            return None
        if (shape, key) not in self._visitors:
            self._visitors[shape, key] = _Visitor(self, shape, key)
        return self._visitors[shape, key]

    def settings(self, root: Map) -> None:
        shapes = shape_of("ruleset.json").properties
        for key, value in root.by_key.items():
            if key not in entry_shapes() and (visitor := self.visitor(shapes.get(key), key)):
                visitor.visit((value,), None)


class _Visitor:
    """Goes through the nodes of one shape. It asks the schema once, since it meets very many nodes."""

    def __init__(self, search: _Search, shape: Shape, key: str) -> None:
        scalar, sequence, block = (shape.by_kind.get(kind) for kind in (Scalar, Seq, Map))
        self._search, self._key = search, key
        self._places: dict[str, list[Node]] = {}
        self._scalar = scalar if scalar and search.annotation in scalar.schema else None
        self._sequence, self._block = sequence, block
        self._item = search.visitor(sequence.item, key) if sequence else None
        self._names = search.visitor(block.names, key) if block else None
        self._values = search.visitor(block.values, key) if block else None
        self._keys = {
            name: visitor
            for name, child in (block.properties.items() if block else ())
            if name != "refNode" and (visitor := search.visitor(child, name))
        }

    def visit(self, nodes: Iterable[Node], entry: Entry | None) -> None:
        places = self._places
        for node in nodes:
            if type(node) is Scalar:
                if node.text in places:
                    places[node.text].append(node)
                elif self._scalar:
                    first = places[node.text] = [node]
                    self._search.found.append(Marked(node, self._scalar, entry, self._key, first))
            elif type(node) is Map:
                if self._block:
                    self._visit_block(node, self._block, entry)
            elif type(node) is Seq and node.tag != "!remove":
                if self._item:
                    self._item.visit(node.items, entry)
                elif self._sequence:
                    for member, shape in self._sequence.items(node):
                        if visitor := self._search.visitor(shape, self._key):
                            visitor.visit((member,), entry)

    def _visit_block(self, node: Map, shape: Shape, entry: Entry | None) -> None:
        if self._search.annotation in shape.schema:
            self._search.found.append(Marked(node, shape, entry, self._key, [node]))
            return
        keys, written = self._keys, node.by_key
        fewer, more = (keys, written) if len(keys) < len(written) else (written, keys)
        for name in fewer:
            if name in more:
                keys[name].visit((written[name],), entry)
        if self._names or self._values:
            pairs = [pair for pair in node.pairs if pair[0].text not in shape.properties]
            if shape.merge == "weights":
                pairs = [pair for pair in pairs if as_int(pair[1]) != 0]
            if self._names:
                self._names.visit([chosen for chosen, _ in pairs], entry)
            if self._values:
                self._values.visit([value for _, value in pairs], entry)

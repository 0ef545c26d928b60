"""Walk everything that the engine reads, beside its schema."""

from collections.abc import Iterator

from auditor.checks.schema import keys, values
from auditor.lint.audit import Audit
from auditor.lint.registry import rule
from auditor.ruleset.mods import Mod
from auditor.ruleset.shapes import KeyPath, Shape, entry_shapes, shape_of
from auditor.syntax.document import Document
from auditor.syntax.nodes import Map, Node, Scalar, Seq
from auditor.syntax.problems import Problem

_CONTAINERS = (Seq, Map)


@rule("")
def schemas(audit: Audit) -> Iterator[Problem]:
    loaded = {definition for definitions in audit.ruleset.loaded.values() for definition in definitions}
    mods = audit.ruleset.mods_by_id
    for document in audit.documents:
        walk = _Walk(audit, document, mods[document.source.mod])
        walk.ruleset(loaded)
        yield from walk.results()
    for mod in mods.values():
        if mod.metadata and mod.metadata.root and audit.shows(mod.metadata.root):
            walk = _Walk(audit, mod.metadata, mod)
            walk.value(None, mod.metadata.root, shape_of("metadata.json"), ("metadata",))
            yield from walk.results()


class _Walk:
    def __init__(self, audit: Audit, document: Document, mod: Mod) -> None:
        self.audit = audit
        self.document = document
        self.mod = mod
        self.problems: list[Problem] = []
        self.unknown: list[tuple[Scalar, Map, KeyPath]] = []
        self.shapes_of_shared: dict[Node, list[Shape]] = {}

    def results(self) -> Iterator[Problem]:
        yield from self.problems
        for key, block, path in self.unknown:
            # A template may serve entries of two kinds; a key that either reads is no mistake.
            if not any(key.text in shape.properties for shape in self.shapes_of_shared.get(block, ())):
                yield from keys.unknown(self.audit, self.mod, key, block, path)

    def ruleset(self, loaded: set[Map]) -> None:
        root, shape = self.document.root, shape_of("ruleset.json")
        if not isinstance(root, Map):
            if root and not (isinstance(root, Scalar) and root.is_null):
                message = "A ruleset must be a block of keys such as `items:`."
                self.problems.append(
                    Problem(root, message, help="Is the section's header line missing?", rule="wrong-type")
                )
            return
        self.problems += keys.repeated(root, shape, ())
        for key, value in root.pairs:
            if key.text not in shape.properties:
                if not keys.holds_anchors(self.document, key, value):
                    self.problems += keys.unknown(self.audit, self.mod, key, root, ())
            elif value is root.by_key[key.text]:
                self.section(key, value, shape.properties[key.text], loaded)

    def section(self, key: Scalar, value: Node, shape: Shape, loaded: set[Map]) -> None:
        self.problems += keys.too_new(key, shape, self.mod)
        if key.text not in entry_shapes() or isinstance(value, Scalar):
            self.value(key, value, shape, (key.text,))
        elif isinstance(value, Seq):
            # The loader has reported the entries that it could not take, and the engine skips some on purpose.
            for entry in value.items:
                if entry in loaded:
                    self.value(key, entry, entry_shapes()[key.text], (key.text,))

    def value(self, key: Scalar | None, node: Node, shape: Shape, path: KeyPath) -> None:
        if type(node) is Scalar:
            self.problems += values.scalar(key, node, shape)
            return
        branch = shape.by_kind.get(type(node))
        if branch is None:
            self.other_kind(key, node, shape)
            return
        if node in self.document.aliased:
            seen = self.shapes_of_shared.setdefault(node, [])
            if branch in seen:
                return
            seen.append(branch)
        assert isinstance(node, _CONTAINERS)
        if node.tag or values.limited(branch):
            self.problems += values.container(key, node, branch)
        if isinstance(node, Map):
            self.block(node, branch, path)
        elif (member := branch.item) is None:
            for item, member in branch.items(node):
                if type(item) is not Scalar or item.text not in values.passed(member):
                    self.value(key, item, member, path)
        else:
            passed = values.passed(member)
            for item in node.items:
                if type(item) is not Scalar or item.text not in passed:
                    self.value(key, item, member, path)

    def other_kind(self, key: Scalar | None, node: Node, shape: Shape) -> None:
        if isinstance(node, Seq) and node.tag == "!remove" and shape.edits_keys:
            name = shape_of("common.json#/definitions/text")
            for item in node.items:  # keys are removed from a block with a list of them
                self.value(key, item, name, ())
        else:
            self.problems += values.wrong_kind(key, node, shape)

    def block(self, node: Map, shape: Shape, path: KeyPath) -> None:
        pairs = node.pairs
        if len(pairs) != len(node.by_key):
            self.problems += keys.repeated(node, shape, path)
            if shape.closed:
                pairs = [pair for pair in pairs if node.by_key[pair[0].text] is pair[1]]
        if shape.merge == "edit" and shape.values and shape.values.merge == "edit":
            self.problems += values.inner_edits(node)
        known, properties = values.passed_by_key(shape), shape.properties
        for key, value in pairs:
            name = key.text
            # The short cut that nearly every line takes: this text has passed under this key before.
            if type(value) is Scalar and name in known and value.text in known[name]:
                continue
            child = properties.get(name)
            if child is None:
                self.chosen_key(key, value, node, shape, path)
            elif name == "refNode":
                if isinstance(value, Map):
                    self.value(key, value, shape, path)
            else:
                if "x-since" in child.schema:
                    self.problems += keys.too_new(key, child, self.mod)
                elif name not in known:
                    known[name] = values.passed(child)
                self.value(key, value, child, (*path, name))

    def chosen_key(self, key: Scalar, value: Node, block: Map, shape: Shape, path: KeyPath) -> None:
        if shape.closed:
            self.unknown.append((key, block, path))
            return
        if shape.names and key.text not in values.passed(shape.names):
            self.problems += values.scalar(None, key, shape.names)
        if shape.values:
            self.value(key, value, shape.values, (*path, "*"))

"""One pass over all that the engine reads of a file, beside its schema.

The walk accepts what is plainly valid, and hands every other value to jsonschema. On its way it notes what a
JSON Schema cannot see: tags, repeated keys, keys that are too new, and numbers that the game misreads.
"""

from collections import defaultdict
from collections.abc import Container
from dataclasses import dataclass, field
from typing import NamedTuple

from auditor.checks.schema import keys, plain, repeats, tags, wording
from auditor.checks.schema.as_read import scalar_as_read
from auditor.checks.schema.verdict import Misfit, Spot, misfits, unknown_keys
from auditor.lint.audit import Audit, fact, lasting
from auditor.ruleset.mods import Mod
from auditor.ruleset.shapes import KeyPath, Shape, entry_shapes, shape_of
from auditor.syntax.document import Document
from auditor.syntax.nodes import Map, Node, Scalar, Seq, items_of, pairs_of
from auditor.syntax.problems import Problem

_CONTAINERS = (Seq, Map)
_NULLS = ("", "~", "null", "Null", "NULL")  # whether these mean "nothing" depends on their quotes


@dataclass
class _Memory:
    """Mods repeat themselves, so a text that was accepted in a place is not looked at there again."""

    accepted: defaultdict[Shape, set[str]] = field(default_factory=lambda: defaultdict(set))
    accepted_by_key: defaultdict[Shape, dict[str, set[str]]] = field(default_factory=lambda: defaultdict(dict))


_memory = lasting(_Memory)


class _Surroundings(NamedTuple):
    """All that a walk needs beside its file. While these stay the same, an edit elsewhere calls for no new walk."""

    mod: Mod
    has_schema: bool  # a language file has none
    skipped: frozenset[Node]  # the entries that the engine does not read


@fact
def _surroundings(audit: Audit, document: Document) -> _Surroundings:
    ruleset = audit.ruleset
    sections = ((key.text, value) for key, value in pairs_of(document.root) if key.text in ruleset.loaded)
    skipped = frozenset(node for name, value in sections for node in set(items_of(value)) - _loaded(audit, name))
    has_schema = not any(document in files for files in ruleset.languages.values())
    return _Surroundings(ruleset.mods_by_id[document.source.mod], has_schema, skipped)


@fact
def _loaded(audit: Audit, section: str) -> frozenset[Node]:
    return frozenset(audit.ruleset.loaded[section])


@fact
def schema_problems(audit: Audit, document: Document) -> list[Problem]:
    """What is wrong with a ruleset or a `metadata.yml`."""
    walk = Walk(audit, document)
    walk.file()
    return walk.results()


class Walk:
    def __init__(self, audit: Audit, document: Document) -> None:
        self.misfits: list[Misfit] = []  # what jsonschema has found
        self._problems: list[Problem] = []
        self._audit = audit
        self._document = document
        self._mod, self._has_schema, self._skipped = _surroundings(audit, document)
        self._memory = _memory(audit)
        self._shapes_of_aliased: defaultdict[Node, list[Shape]] = defaultdict(list)

    def results(self) -> list[Problem]:
        problems = list(self._problems)
        for misfit in self.misfits:
            block, unknown = misfit.spot.node, unknown_keys(misfit)
            if not unknown:
                problems += wording.explained(misfit)
            for key in unknown:
                # A template may serve entries of two kinds; a key that either reads is no mistake.
                if not any(key.text in shape.properties for shape in self._shapes_of_aliased.get(block, ())):
                    assert isinstance(block, Map)
                    problems += keys.unknown(self._audit, self._mod, key, block, misfit.spot.path)
        return problems

    def file(self) -> None:
        root = self._document.root
        if root is None or not self._has_schema:
            return
        if self._document is self._mod.metadata:
            self.value(None, root, shape_of("metadata.json"), ("metadata",))
        elif isinstance(root, Map):
            self._ruleset(root, shape_of("ruleset.json"))
        elif not (isinstance(root, Scalar) and root.is_null):
            message, advice = (
                "A ruleset must be a block of keys such as `items:`.",
                "Is the section's header line missing?",
            )
            self._problems.append(Problem(root, message, help=advice, rule="wrong-type"))

    def _ruleset(self, root: Map, shape: Shape) -> None:
        if not plain.outline_fits(root, shape):
            self._ask(Spot(None, root, shape, ()))
        self._problems += repeats.repeated(root, shape, ())
        for key, value in root.pairs:
            if key.text not in shape.properties:
                if not keys.holds_anchors(self._document, key, value):
                    self._problems += keys.unknown(self._audit, self._mod, key, root, ())
            elif value is root.by_key[key.text]:
                self._section(key, value, shape.properties[key.text])

    def _section(self, key: Scalar, node: Node, shape: Shape) -> None:
        self._problems += keys.too_new(key, shape, self._mod)
        path = (key.text,)
        if key.text not in entry_shapes() or isinstance(node, Scalar):
            self.value(key, node, shape, path)
        elif isinstance(node, Seq):
            if not plain.outline_fits(node, shape):
                self._ask(Spot(key, node, shape, path))
            # The loader has reported the entries that it could not take, and the engine skips some on purpose.
            for entry in node.items:
                if entry not in self._skipped:
                    self.value(key, entry, entry_shapes()[key.text], path)

    def value(self, key: Scalar | None, node: Node, shape: Shape, path: KeyPath) -> None:
        if type(node) is Scalar:
            self._scalar(key, node, shape, path)
            return
        kind: type = type(node)
        branch = shape.by_kind.get(kind)
        if branch is None:
            self._other_kind(Spot(key, node, shape, path))
            return
        if node in self._document.aliased:
            if branch in self._shapes_of_aliased[node]:
                return
            self._shapes_of_aliased[node].append(branch)
        assert isinstance(node, _CONTAINERS)
        if node.tag:
            self._problems += tags.stray_tag(key, node, branch)
        if isinstance(node, Map):
            has_unknown_keys = self._block(node, branch, path)
        else:
            has_unknown_keys = False
            self._list(key, node, branch, path)
        if not (plain.takes_any(shape, kind) or plain.outline_fits(node, shape)):
            self._ask(Spot(key, node, shape, path))
        elif has_unknown_keys:
            self._ask(Spot(key, node, shape, path), without=plain.optional_keys(branch))

    def _ask(self, spot: Spot, without: Container[str] = ()) -> None:
        self.misfits += misfits(spot, without)

    def _scalar(self, key: Scalar | None, node: Scalar, shape: Shape, path: KeyPath) -> None:
        if plain.takes_any(shape, Scalar):
            self._memory.accepted[shape].add(node.text)
            return
        branch = shape.by_kind.get(Scalar)
        value = scalar_as_read(node, branch.types) if branch else None
        if not (branch and plain.is_plain(shape) and plain.scalar_fits(value, branch)):
            self._ask(Spot(key, node, shape, path))
        elif node.text not in _NULLS:
            self._memory.accepted[shape].add(node.text)
        if type(value) is not str and (problem := wording.misreading(node, value)):
            self._problems.append(problem)
            self._memory.accepted[shape].discard(node.text)

    def _other_kind(self, spot: Spot) -> None:
        key, node, shape, path = spot
        if not (shape and shape.edits_keys and isinstance(node, Seq)):
            self._ask(spot)
        elif node.tag == "!remove":  # keys are removed from a block with a list of them
            for item in node.items:
                self.value(key, item, shape_of("common.json#/definitions/text"), path)
        else:
            self._problems += wording.wrong_kind(spot, shape.types)

    def _list(self, key: Scalar | None, node: Seq, shape: Shape, path: KeyPath) -> None:
        accepted = self._memory.accepted
        if member := shape.item:
            texts = accepted[member]
            for item in node.items:
                if type(item) is not Scalar or item.text not in texts:
                    self.value(key, item, member, path)
        else:
            for item, member in shape.items(node):
                if type(item) is not Scalar or item.text not in accepted[member]:
                    self.value(key, item, member, path)

    def _block(self, node: Map, shape: Shape, path: KeyPath) -> bool:
        """Whether it has unknown keys."""
        pairs = node.pairs
        if len(pairs) != len(node.by_key):
            self._problems += repeats.repeated(node, shape, path)
            if shape.closed:
                pairs = [pair for pair in pairs if node.by_key[pair[0].text] is pair[1]]
        if shape.merge == "edit" and shape.values and shape.values.merge == "edit":
            self._problems += tags.inner_edits(node)
        accepted, properties, has_unknown_keys = self._memory.accepted_by_key[shape], shape.properties, False
        for key, value in pairs:
            name = key.text
            if type(value) is Scalar and name in accepted and value.text in accepted[name]:  # nearly every line
                continue
            child = properties.get(name)
            if child is None and shape.closed:
                has_unknown_keys = True
            elif child is None:
                self._chosen_key(key, value, shape, path)
            elif name == "refNode":
                if isinstance(value, Map):  # the loader reports anything else
                    self.value(key, value, shape, path)
            else:
                if "x-since" in child.schema:
                    self._problems += keys.too_new(key, child, self._mod)
                elif name not in accepted:
                    accepted[name] = self._memory.accepted[child]
                self.value(key, value, child, (*path, name))
        return has_unknown_keys

    def _chosen_key(self, key: Scalar, value: Node, shape: Shape, path: KeyPath) -> None:
        accepted = self._memory.accepted
        if shape.names and key.text not in accepted[shape.names]:
            self._scalar(None, key, shape.names, path)
        if shape.values and (type(value) is not Scalar or value.text not in accepted[shape.values]):
            self.value(key, value, shape.values, (*path, "*"))

"""Which section, entry and key a place is written under."""

from bisect import bisect_right
from itertools import chain
from typing import NamedTuple

from auditor.ruleset.merged import Ruleset
from auditor.ruleset.sections import VERBS, id_keys
from auditor.ruleset.shapes import entry_shapes
from auditor.syntax.nodes import Map, Node, Scalar, Seq
from auditor.syntax.problems import Problem

_LONGEST_KEY = 2000

_Position = tuple[int, int]  # line and column


class Heading(NamedTuple):
    section: str | None
    entry: str | None
    key: str | None  # nested keys are joined with dots


class _Child(NamedTuple):
    start: _Position  # of its key, if it has one
    key: str | None
    value: Node


class Outline:
    def __init__(self, ruleset: Ruleset) -> None:
        self._rulesets = {document.source.path: document for document in ruleset.documents}
        others = chain((mod.metadata for mod in ruleset.mods if mod.metadata), *ruleset.languages.values())
        self._other_files = {document.source.path: document for document in others}
        self._children: dict[Node, list[_Child]] = {}

    def around(self, node: Node) -> Heading:
        file = node.source.path
        document = self._rulesets.get(file) or self._other_files.get(file)
        steps = self._steps_down(document.root, _position(node)) if document else []
        keys = [step.key[:_LONGEST_KEY] for step in steps if step.key is not None]
        if not keys or file in self._other_files:
            return Heading(None, None, ".".join(keys) or None)
        section, entry = keys[0], None
        if section in entry_shapes() and len(steps) > 1 and isinstance(definition := steps[1].value, Map):
            names = (definition.get(key) for key in (*id_keys(section), *VERBS))
            entry = next((name.text for name in names if isinstance(name, Scalar)), None)
        return Heading(section, entry, ".".join(keys[1:]) or section)

    def entry_of(self, problem: Problem) -> tuple[str, str] | None:
        """The section and the id."""
        if problem.entry:
            return problem.entry.section, problem.entry.id
        section, entry, _ = self.around(problem.node)
        return (section, entry) if section and entry else None

    def is_shared(self, node: Node) -> bool:
        """Whether the place lies in a part of a ruleset that an alias repeats elsewhere."""
        document = self._rulesets.get(node.source.path)
        if document is None:
            return False
        return any(step.value in document.aliased for step in self._steps_down(document.root, _position(node)))

    def _steps_down(self, parent: Node | None, position: _Position) -> list[_Child]:
        steps = []
        while isinstance(parent, Map | Seq):
            children = self._children_of(parent)
            after = bisect_right(children, position, key=lambda child: child.start)
            if after == 0:
                break
            child = children[after - 1]
            steps.append(child)
            is_alias = _position(child.value) < child.start
            parent = None if is_alias else child.value
        return steps

    def _children_of(self, parent: Map | Seq) -> list[_Child]:
        """In the order written, without those that an alias or `<<` brings in from above."""
        if parent not in self._children:
            if isinstance(parent, Map):
                children = [_Child(_position(key), key.text, value) for key, value in parent.pairs]
            else:
                children = [_Child(_position(item), None, item) for item in parent.items]
            own = [child for child in children if child.start >= _position(parent)]
            self._children[parent] = sorted(own, key=lambda child: child.start)
        return self._children[parent]


def _position(node: Node) -> _Position:
    return node.line, node.column

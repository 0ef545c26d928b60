"""Anchors that are set more than once in a file."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from auditor.lint.audit import Audit
from auditor.lint.registry import file_rule
from auditor.syntax.document import Anchor, Document
from auditor.syntax.nodes import alike
from auditor.syntax.problems import Problem


@file_rule("duplicate-anchor")
def duplicate_anchor(audit: Audit, document: Document) -> Iterator[Problem]:
    for earlier, later in _repeats(document):
        if not alike(earlier.node, later.node):
            name = later.name
            message = f"`&{name}` is set again, to another value. From here on, every `*{name}` gets this one."
            yield Problem(later.place, message, related=((earlier.place, "it is set here before"),))


@file_rule("redundant-anchor")
def redundant_anchor(audit: Audit, document: Document) -> Iterator[Problem]:
    for earlier, later in _repeats(document):
        if alike(earlier.node, later.node):
            message = f"`&{later.name}` is set again, to the same value."
            yield Problem(later.place, message, related=((earlier.place, "it is set here before"),))


def _repeats(document: Document) -> Iterator[tuple[Anchor, Anchor]]:
    by_name: dict[str, list[Anchor]] = defaultdict(list)
    for anchor in document.anchors:
        by_name[anchor.name].append(anchor)
    for anchors in by_name.values():
        if not _serves_as_variable(anchors):
            yield from pairwise(anchors)


def _serves_as_variable(anchors: list[Anchor]) -> bool:
    """Some authors set one name afresh in entry after entry, and use it each time."""
    return len(anchors) > 2 and all(anchor.uses for anchor in anchors)

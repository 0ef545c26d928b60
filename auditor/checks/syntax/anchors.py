"""Anchors that are set more than once in a file."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from auditor.lint.audit import Audit
from auditor.lint.registry import rule
from auditor.syntax.document import Anchor
from auditor.syntax.nodes import alike
from auditor.syntax.problems import Problem


@rule("")
def repeated_anchors(audit: Audit) -> Iterator[Problem]:
    for document in audit.documents:
        by_name: dict[str, list[Anchor]] = defaultdict(list)
        for anchor in document.anchors:
            by_name[anchor.name].append(anchor)
        for anchors in by_name.values():
            if not _serves_as_variable(anchors):
                yield from (_repeat(earlier, later) for earlier, later in pairwise(anchors))


def _serves_as_variable(anchors: list[Anchor]) -> bool:
    """Some authors set one name afresh in entry after entry, and use it each time."""
    return len(anchors) > 2 and all(anchor.uses for anchor in anchors)


def _repeat(earlier: Anchor, later: Anchor) -> Problem:
    name = later.name
    related = ((earlier.place, "it is set here before"),)
    if alike(earlier.node, later.node):
        return Problem(
            later.place, f"`&{name}` is set again, to the same value.", related=related, rule="redundant-anchor"
        )
    message = f"`&{name}` is set again, to another value. From here on, every `*{name}` gets this one."
    return Problem(later.place, message, related=related, rule="duplicate-anchor")

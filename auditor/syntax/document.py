"""A parsed file."""

from dataclasses import dataclass, field

from auditor.findings import Fix
from auditor.syntax.nodes import Node, Scalar, Source
from auditor.syntax.problems import Problem

REFUSALS = ("yaml-syntax", "wrong-encoding", "unreadable-file", "limit-exceeded")  # the rules for a broken document


@dataclass(eq=False)
class Anchor:
    """One `&name`."""

    name: str
    place: Node
    node: Node | None = None  # what it marks; None while that is still being read
    uses: int = 0


@dataclass(eq=False)
class Document:
    source: Source
    root: Node | None  # None for a file that is empty or broken
    broken: bool = False  # it did not parse, so what it defines is unknown
    problems: list[Problem] = field(default_factory=list)
    anchored: set[Node] = field(default_factory=set)  # nodes that carry an anchor
    aliased: set[Node] = field(default_factory=set)  # those of them that an alias uses
    anchors: list[Anchor] = field(default_factory=list)  # in the order written
    phrases: list[Scalar] = field(default_factory=list)  # unquoted text with a space in it, where slips can hide


class RefusalError(Exception):
    """The file cannot be read past this place."""

    def __init__(
        self, place: Node, message: str, help: str | None = None, rule: str = "yaml-syntax", fix: Fix | None = None
    ) -> None:
        super().__init__(message)
        self.problem = Problem(place, message, help=help, fix=fix, rule=rule)

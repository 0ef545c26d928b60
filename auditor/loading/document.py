"""A parsed file."""

from dataclasses import dataclass, field

from auditor.loading.nodes import Node, Source
from auditor.loading.problems import Problem


@dataclass(eq=False)
class Document:
    source: Source
    root: Node | None  # None for a file that is empty or broken
    broken: bool = False  # it did not parse, so what it defines is unknown
    problems: list[Problem] = field(default_factory=list)
    anchored: set[Node] = field(default_factory=set)  # nodes that carry an anchor
    aliased: set[Node] = field(default_factory=set)  # those of them that an alias uses

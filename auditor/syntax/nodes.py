"""YAML nodes that know where they were written.

Scalars stay text, as in the engine: the key decides how they are read (see `scalars`).
An alias is the very node that its anchor marks, so one mistake has one place however often it is used.
"""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from auditor.syntax.encoding import Stored


class Position(NamedTuple):
    """Lines and columns count from 1, in characters."""

    line: int
    column: int


Ends = dict[tuple[type["Node"], Position], Position]  # where each node ends, by its kind and start


@dataclass(eq=False)
class Source:
    """One file of a mod."""

    path: str  # as the user would type it, with forward slashes
    name: str  # the path inside the mod
    mod: str  # the mod's id
    text: str = field(repr=False)
    stored: Stored = field(default=Stored(b""), repr=False)  # its bytes, encoding and line ends
    ends: Ends | None = field(default=None, repr=False)  # filled in on demand by `spans`

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    @cached_property
    def _line_starts(self) -> list[int]:
        return list(accumulate((len(line) + 1 for line in self.lines), initial=0))

    @cached_property
    def has_removals(self) -> bool:
        return "!remove" in self.text

    def mentions(self, word: str) -> bool:
        """Unlike a look at all of `text`, this leaves a live session free to keep the answer over an edit."""
        return word in self.text

    def rewrite(self, text: str, stored: Stored, lines: list[str]) -> None:
        for worked_out in ("_line_starts", "has_removals"):
            vars(self).pop(worked_out, None)
        self.text, self.stored, self.ends, self.lines = text, stored, None, lines

    @property
    def line_count(self) -> int:
        return len(self.lines)

    def line_text(self, line: int) -> str:
        return self.lines[line - 1] if 0 < line <= len(self.lines) else ""

    def offset(self, position: Position) -> int:
        """The index into `text`."""
        line_start = self._line_starts[min(position.line - 1, len(self.lines))]
        return min(line_start + position.column - 1, len(self.text))

    def position(self, offset: int) -> Position:
        line = bisect_right(self._line_starts, offset)
        return Position(line, offset - self._line_starts[line - 1] + 1)


class Node:
    """A place in a file; lines and columns count from 1.

    The subclasses set these themselves: a call to this constructor for each node would slow down loading.
    """

    __slots__ = ("column", "line", "source")

    def __init__(self, source: Source, line: int, column: int) -> None:
        self.source = source
        self.line = line
        self.column = column


class Scalar(Node):
    """Text. `style` is empty for plain text, else one of `'`, `"`, `|` and `>`. A tag on it means nothing."""

    __slots__ = ("style", "text")

    def __init__(self, source: Source, line: int, column: int, text: str, style: str = "") -> None:
        self.source = source
        self.line = line
        self.column = column
        self.text = text
        self.style = style

    @property
    def is_null(self) -> bool:
        return not self.style and self.text in ("", "~", "null", "Null", "NULL")


class Seq(Node):
    """A list; `tag` is for instance `!add`."""

    __slots__ = ("items", "tag")

    def __init__(self, source: Source, line: int, column: int, items: list[Node], tag: str = "") -> None:
        self.source = source
        self.line = line
        self.column = column
        self.items = items
        self.tag = tag


class Map(Node):
    """A block of keys, with `<<` resolved. `pairs` has repeated keys too; `by_key` has the first of each."""

    __slots__ = ("by_key", "pairs", "tag")

    def __init__(self, source: Source, line: int, column: int, pairs: list[tuple[Scalar, Node]], tag: str = "") -> None:
        self.source = source
        self.line = line
        self.column = column
        self.pairs = pairs
        self.by_key = {key.text: value for key, value in reversed(pairs)}
        self.tag = tag

    def set_pairs(self, pairs: list[tuple[Scalar, Node]]) -> None:
        self.pairs = pairs
        self.by_key = {key.text: value for key, value in reversed(pairs)}

    def get(self, *path: str) -> Node | None:
        """The value at the end of a path of keys."""
        if len(path) == 1:  # nearly always
            return self.by_key.get(path[0])
        node: Node | None = self
        for key in path:
            node = node.by_key.get(key) if isinstance(node, Map) else None
        return node

    def key(self, *path: str) -> Scalar | None:
        """The last key of a path, as written."""
        parent = self.get(*path[:-1])
        if not isinstance(parent, Map) or path[-1] not in parent.by_key:
            return None
        return next(key for key, _ in parent.pairs if key.text == path[-1])


def items_of(node: Node | None) -> list[Node]:
    return node.items if isinstance(node, Seq) else []


def scalars_of(node: Node | None) -> list[Scalar]:
    return [item for item in items_of(node) if isinstance(item, Scalar)]


def maps_of(node: Node | None) -> list[Map]:
    return [item for item in items_of(node) if isinstance(item, Map)]


def pairs_of(node: Node | None) -> list[tuple[Scalar, Node]]:
    return node.pairs if isinstance(node, Map) else []


def alike(one: Node | None, other: Node | None) -> bool:
    """Whether two values say the same, wherever they stand and however they are quoted."""
    if one is other:
        return True
    if isinstance(one, Seq) and isinstance(other, Seq):
        return one.tag == other.tag and len(one.items) == len(other.items) and all(map(alike, one.items, other.items))
    if isinstance(one, Map) and isinstance(other, Map) and one.by_key.keys() == other.by_key.keys():
        return one.tag == other.tag and all(alike(value, other.by_key[key]) for key, value in one.by_key.items())
    return isinstance(one, Scalar) and isinstance(other, Scalar) and one.text == other.text

"""Making nodes, with the anchors and tags that were written before them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from auditor.syntax.anchors import Pairs, References, check_depth
from auditor.syntax.dialect.cursor import Cursor
from auditor.syntax.document import RefusalError
from auditor.syntax.nodes import Ends, Map, Node, Position, Scalar, Seq

_NodeType = TypeVar("_NodeType", bound=Node)
_WORD = re.compile("[^ ]*")
_TAG_IN_BRACKETS = re.compile("[^ ,]*")


@dataclass(frozen=True)
class Label:
    """An `&anchor` or a `!tag`."""

    text: str
    place: Node


class Builder:
    def __init__(self, cursor: Cursor, ends: Ends | None) -> None:
        """If `ends` is given, the end of each node is noted in it."""
        self._cursor = cursor
        self._ends = ends
        self._end = (1, 1)  # of the last thing that was read
        self._references = References(cursor.document)
        self._depth = 0

    def label(self, in_brackets: bool = False) -> Label:
        """Read the anchor or tag at the cursor. Only a space ends an anchor, so a tab is part of its name."""
        cursor = self._cursor
        place, is_tag = cursor.place(), cursor.char == "!"
        text = cursor.take(_TAG_IN_BRACKETS if is_tag and in_brackets else _WORD)
        if is_tag and not text.startswith("!<") and re.search(r"[][{},]", text):
            raise RefusalError(place, f"The game takes all of `{text}` for a tag.", "Put a space after the tag.")
        self.end_here()
        return Label(text, place)

    def end_here(self) -> None:
        """What was read last ends at the cursor."""
        self._end = self._cursor.row + 1, self._cursor.column + 1

    def alias(self, name: str, place: Node, labels: list[Label]) -> Node:
        for label in labels:
            if label.text[0] == "&":
                message = f"The anchor `{label.text}` falls on the alias `*{name}`, which the game refuses."
                raise RefusalError(label.place, message, "Remove the anchor.")
        self.end_here()
        return self._references.resolve(name, place, self._depth)

    def scalar(self, place: Node, labels: list[Label], text: str, style: str = "") -> Scalar:
        if text or style:
            self.end_here()
        else:  # the cursor has gone on in search of a value
            self._end = max(self._end, (place.line, place.column))
        node = self._labelled(place, labels, lambda at, _: Scalar(at.source, at.line, at.column, text, style))
        if not style and (" " in text or "\t" in text):
            self._cursor.document.phrases.append(node)
        return node

    def seq(self, place: Node, labels: list[Label], read: Callable[[], list[Node]]) -> Seq:
        return self._nested(place, labels, lambda at, tag: Seq(at.source, at.line, at.column, read(), tag))

    def map(self, place: Node, labels: list[Label], read: Callable[[], Pairs]) -> Map:
        merge = self._references.merge
        return self._nested(place, labels, lambda at, tag: Map(at.source, at.line, at.column, merge(read()), tag))

    def _nested(self, place: Node, labels: list[Label], make: Callable[[Node, str], _NodeType]) -> _NodeType:
        self._depth += 1
        check_depth(self._depth, place)
        node = self._labelled(place, labels, make)
        self._depth -= 1
        return node

    def _labelled(self, place: Node, labels: list[Label], make: Callable[[Node, str], _NodeType]) -> _NodeType:
        if not labels:
            return self._ended(make(place, ""))
        name, tag = _only(labels, "&"), _only(labels, "!")
        anchor = self._references.open(name.text[1:], name.place) if name else None
        node = make(labels[0].place, tag.text if tag else "")
        if anchor:
            self._references.close(anchor, node)
        return self._ended(node)

    def _ended(self, node: _NodeType) -> _NodeType:
        if self._ends is not None:
            self._ends[type(node), Position(node.line, node.column)] = Position(*self._end)
        return node


def as_key(node: Node, place: Node) -> Scalar:
    if not isinstance(node, Scalar):
        raise RefusalError(place, "A list or a block stands here where the game expects a key.")
    return node


def _only(labels: list[Label], sign: str) -> Label | None:
    found = [label for label in labels if label.text[0] == sign]
    if len(found) > 1:
        message = f"`{found[0].text}` and `{found[1].text}` fall on the same value, which the game refuses."
        raise RefusalError(found[0].place, message, "Remove one of them.")
    return found[0] if found else None

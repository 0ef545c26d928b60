"""Making nodes, with the anchors and tags that were written before them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from auditor.syntax.anchors import Pairs, References, check_depth
from auditor.syntax.dialect.cursor import Cursor
from auditor.syntax.document import RefusalError
from auditor.syntax.nodes import Map, Node, Scalar, Seq

_NodeType = TypeVar("_NodeType", bound=Node)
_WORD = re.compile("[^ ]*")
_TAG_IN_BRACKETS = re.compile("[^ ,]*")


@dataclass(frozen=True)
class Label:
    """An `&anchor` or a `!tag`."""

    text: str
    place: Node


class Builder:
    def __init__(self, cursor: Cursor) -> None:
        self._cursor = cursor
        self._references = References(cursor.document)
        self._depth = 0

    def label(self, in_brackets: bool = False) -> Label:
        """Read the anchor or tag at the cursor. Only a space ends an anchor, so a tab is part of its name."""
        cursor = self._cursor
        place, is_tag = cursor.place(), cursor.char == "!"
        text = cursor.take(_TAG_IN_BRACKETS if is_tag and in_brackets else _WORD)
        if is_tag and not text.startswith("!<") and re.search(r"[][{},]", text):
            raise RefusalError(place, f"The game takes all of `{text}` for a tag.", "Put a space after the tag.")
        return Label(text, place)

    def alias(self, name: str, place: Node, labels: list[Label]) -> Node:
        for label in labels:
            if label.text[0] == "&":
                message = f"The anchor `{label.text}` falls on the alias `*{name}`, which the game refuses."
                raise RefusalError(label.place, message, "Remove the anchor.")
        return self._references.resolve(name, place, self._depth)

    def scalar(self, place: Node, labels: list[Label], text: str, style: str = "") -> Scalar:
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
            return make(place, "")
        name, tag = _only(labels, "&"), _only(labels, "!")
        anchor = self._references.open(name.text[1:], name.place) if name else None
        node = make(labels[0].place, tag.text if tag else "")
        if anchor:
            self._references.close(anchor, node)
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

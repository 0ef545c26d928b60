"""Lists in `[ ]` and blocks in `{ }`. Inside them, indentation means nothing."""

import re
from collections.abc import Callable
from typing import TypeVar

from auditor.syntax.anchors import Pairs
from auditor.syntax.dialect import text
from auditor.syntax.dialect.builder import Builder, Label, as_key
from auditor.syntax.dialect.cursor import Cursor
from auditor.syntax.document import RefusalError
from auditor.syntax.nodes import Node, Scalar

_Item = TypeVar("_Item")

# By closing bracket. Only a space before `#` starts a comment; a tab is part of the text.
_PLAIN_END = {"]": re.compile(r"[][{},]|:(?:[ ,]|$)|(?<![^ ])#"), "}": re.compile(r"[][{},]|:(?:[ ,}]|$)|(?<![^ ])#")}
_ALIAS = {"]": re.compile(r"[^],: ]*"), "}": re.compile(r"[^}, ]*")}
_NO_VALUE = re.compile(r"[]},|>]|-(?:[\[{]|$)|:(?:[][{} ]|$)|\?(?:[][{} \t]|$)")


def read_flow(cursor: Cursor, build: Builder, labels: list[Label]) -> Node:
    """The list or block whose opening bracket is at the cursor."""
    return _Brackets(cursor, build).read(labels)


class _Brackets:
    def __init__(self, cursor: Cursor, build: Builder) -> None:
        self._cursor = cursor
        self._build = build
        self._start = cursor.place()
        self._opener = cursor.char
        self._closer = "]" if cursor.char == "[" else "}"

    def read(self, labels: list[Label]) -> Node:
        self._cursor.column += 1
        if self._opener == "[":
            return self._build.seq(self._start, labels, lambda: self._items(self._item))
        return self._build.map(self._start, labels, lambda: self._items(self._pair))

    def _items(self, read_one: Callable[[], _Item]) -> list[_Item]:
        items = []
        while self._peek() != self._closer:
            items.append(read_one())
            if self._peek() == ",":
                self._cursor.column += 1
            elif self._cursor.char != self._closer:
                raise self._unexpected()
        self._cursor.column += 1
        self._build.end_here()
        return items

    def _item(self) -> Node:
        place = self._cursor.place()
        node = self._key()
        if self._peek() != ":":
            return node

        def single_pair() -> Pairs:
            return [(as_key(node, place), self._value_after_colon())]

        return self._build.map(place, [], single_pair)

    def _pair(self) -> tuple[Scalar, Node]:
        place = self._cursor.place()
        if self._cursor.char == ",":  # unlike in a list, a comma too many is an empty key here
            return self._nothing([]), self._nothing([])
        key = as_key(self._key(), place)
        return key, self._value_after_colon() if self._peek() == ":" else self._nothing([])

    def _key(self) -> Node:
        if self._cursor.at_token("?"):
            self._cursor.column += 1
            self._peek()
        return self._nothing([]) if self._cursor.at_token(":") else self._value(self._closer)

    def _value_after_colon(self) -> Node:
        self._cursor.column += 1
        after = self._cursor.place()
        return self._build.scalar(after, [], "") if self._peek() in (",", self._closer) else self._value("}")

    def _value(self, context: str) -> Node:
        cursor = self._cursor
        labels = []
        while (char := self._peek()) in ("&", "!"):
            labels.append(self._build.label(in_brackets=True))
        place = cursor.place()
        if char in ("[", "{"):
            return read_flow(cursor, self._build, labels)
        if char in ("'", '"'):
            return self._build.scalar(place, labels, text.quoted(cursor), char)
        if char == "*":
            return self._build.alias(cursor.take(_ALIAS[self._closer])[1:], place, labels)
        if labels and char in (",", self._closer):
            return self._nothing(labels)
        if cursor.match(_NO_VALUE):
            raise self._unexpected()
        return self._build.scalar(place, labels, self._plain(context))

    def _plain(self, context: str) -> str:
        cursor = self._cursor
        parts = []
        while not (end := _PLAIN_END[context].search(cursor.line, cursor.column)):
            parts.append(cursor.line[cursor.column :])
            if not cursor.next_line():
                raise self._unclosed()
        parts.append(cursor.line[cursor.column : end.start()])
        cursor.column = end.start()
        if context == "]" and cursor.char == ":" and cursor.column + 1 == len(cursor.line):
            raise self._unexpected()
        written = "\n".join(parts)
        if context == "}":
            return text.fold_plain(written.rstrip(" \n"))
        return text.fold_plain(written).rstrip(" ")

    def _nothing(self, labels: list[Label]) -> Scalar:
        return self._build.scalar(self._cursor.place(), labels, "")

    def _peek(self) -> str:
        """The next character that counts."""
        cursor = self._cursor
        while True:
            cursor.skip_white()
            if cursor.char not in ("", "#"):
                return cursor.char
            if not cursor.next_line():
                raise self._unclosed()

    def _unclosed(self) -> RefusalError:
        return RefusalError(self._start, f"This `{self._opener}` is never closed.", f"Add the `{self._closer}`.")

    def _unexpected(self) -> RefusalError:
        cursor = self._cursor
        if cursor.char == ",":
            return cursor.refusal("There is no value before this comma.", "Remove the comma, or add the value.")
        # A later line that reads like a key or a list entry has left the brackets.
        if cursor.row >= self._start.line and re.match(r" *(?:- |\w+:(?: |$))", cursor.line) and self._opener == "[":
            return self._unclosed()
        message = (
            f"The game does not expect `{cursor.char}` at this place between `{self._opener}` and `{self._closer}`."
        )
        return cursor.refusal(message, "Look for a missing comma or bracket before it, or put the text in quotes.")

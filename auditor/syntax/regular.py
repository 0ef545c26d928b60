"""The fastest way to nodes, for text that libyaml and the engine's parser read alike.

Nearly every line of a mod is as plain as `power: 40` or `- STR_RIFLE`, and is read here without the cost of libyaml's
events. libyaml gets each value that is less plain, and the whole file if its indentation is unusual.
The nodes are the same either way.
"""

from typing import Any

from auditor import limits
from auditor.syntax.anchors import References
from auditor.syntax.document import Document, RefusalError
from auditor.syntax.libyaml import IrregularError, compose, is_doubtful, read_events
from auditor.syntax.line_forms import (
    ALIAS,
    ANCHOR,
    BLANK,
    BRACKETS,
    DASH,
    END,
    NOTHING,
    OTHER,
    PHRASE,
    QUOTED,
    WORD,
    Forms,
)
from auditor.syntax.nodes import Map, Node, Scalar, Seq

_LONGEST_COPY = 200  # of a line, which is copied once for each of its dashes
_blank = object.__new__  # to fill in a node is much quicker than to call its constructor


def read_regular(document: Document, known: Forms | None = None) -> Node | None:
    """The root of the document. Raises `IrregularError`, after which the document is of no use."""
    if is_doubtful(document.source.text):
        raise IrregularError
    if document.anchors:  # it is an edited part of a file; a second attempt would count their uses twice
        return read_events(document)
    try:
        return LineReader(document, known).root()
    except (IrregularError, RefusalError):
        for begun in (document.problems, document.anchors, document.anchored, document.aliased, document.phrases):
            begun.clear()
        return read_events(document)


class LineReader:
    """Each method starts at `line` and sets `_line` past what it has read. `depth` counts the lists and blocks."""

    def __init__(self, document: Document, known: Forms | None = None) -> None:
        self._document, self._source = document, document.source
        self._references = References(document)
        self._known = Forms() if known is None else known
        self._texts = ["", *document.source.text.removesuffix("\n").split("\n")]  # lines count from 1
        self._forms = [*map(self._known.__getitem__, self._texts), END]
        self._line = 1

    def root(self) -> Map | None:
        while self._forms[self._line] is BLANK:
            self._line += 1
        indent, key, *_ = self._forms[self._line]
        root = self._block(self._line, indent, 1) if key and key != DASH else None
        if self._forms[self._line] is not END:
            raise IrregularError
        return root

    def _block(self, line: int, indent: int, depth: int) -> Map:
        source, forms, first, key_column = self._source, self._forms, line, indent + 1
        pairs: list[tuple[Scalar, Node]] = []
        while True:
            at, name, kind, text, column = forms[line]
            if at != indent:
                if at < indent:
                    break
                line = self._past_blank(line)
                continue
            if not name or name == DASH:
                pairs.append(self._with_unusual_key(line, depth))
                line = self._line
                continue
            key = _blank(Scalar)
            key.source = source
            key.line = line
            key.column = key_column
            key.text = name
            key.style = ""
            if kind == WORD:
                value = _blank(Scalar)
                value.source = source
                value.line = line
                value.column = column
                value.text = text
                value.style = ""
                pairs.append((key, value))
                line += 1
            else:
                pairs.append((key, self._value(line, depth)))
                line = self._line
        self._line = line
        return Map(source, first, key_column, pairs)

    def _list(self, line: int, indent: int, depth: int) -> Seq:
        source, forms, first = self._source, self._forms, line
        items: list[Node] = []
        while True:
            at, name, kind, text, column = forms[line]
            if at > indent:
                line = self._past_blank(line)
            elif at < indent or name != DASH:
                break
            elif kind == WORD:
                item = _blank(Scalar)
                item.source = source
                item.line = line
                item.column = column
                item.text = text
                item.style = ""
                items.append(item)
                line += 1
            else:
                items.append(self._value(line, depth))
                line = self._line
        self._line = line
        return Seq(source, first, indent + 1, items)

    def _past_blank(self, line: int) -> int:
        """Any other line that is indented further goes on with the value above it, or is a mistake."""
        if self._forms[line] is not BLANK:
            raise IrregularError
        return line + 1

    def _value(self, line: int, depth: int) -> Node:
        """What follows the key or the dash on this line."""
        if depth >= limits.NESTING:
            raise IrregularError
        _, name, kind, _, column = self._forms[line]
        if kind in (NOTHING, ANCHOR):
            return self._below(line, depth)
        if kind != OTHER:
            return self._on_one_line(line, depth)
        if name == DASH and len(self._texts[line]) <= _LONGEST_COPY:  # a block or a list may start on the dash's line
            without_dash = " " * (column - 1) + self._texts[line][column - 1 :]
            at, inner, _, _, _ = form = self._known[without_dash]
            if inner:
                self._texts[line], self._forms[line] = without_dash, form
                return self._list(line, at, depth + 1) if inner == DASH else self._block(line, at, depth + 1)
        return self._by_libyaml(line, depth)

    def _below(self, line: int, depth: int) -> Node:
        forms, start = self._forms, line + 1
        while forms[start] is BLANK:
            start += 1
        indent, name, kind, text, column = forms[line]
        at, inner, inner_kind, _, _ = forms[start]
        is_empty = at < indent or (at == indent and (inner != DASH or name == DASH))
        if inner and not is_empty:
            read = self._list if inner == DASH else self._block
            if kind == NOTHING:
                return read(start, at, depth + 1)
            anchor = self._references.open(text, Node(self._source, line, column - 1))
            node = read(start, at, depth + 1)
            node.line, node.column = line, column - 1
            self._references.close(anchor, node)
            return node
        if kind == NOTHING and is_empty:
            self._line = start
            return Scalar(self._source, line, self._texts[line].index(DASH if name == DASH else ":") + 2, "")
        if kind == NOTHING and inner_kind not in (ANCHOR, OTHER):
            return self._on_one_line(start, depth)
        return self._by_libyaml(line, depth)

    def _on_one_line(self, line: int, depth: int) -> Node:
        source = self._source
        _, _, kind, text, column = self._forms[line]
        self._line = line + 1
        if kind == BRACKETS:
            items: list[Any] = []
            inside, known, at = text[1:-1], self._known.in_brackets, column + 1
            for part in inside.replace(":", ",").split(",") if inside.strip(" ") else ():
                word, style, spaces, step = known[part]
                item = _blank(Scalar)
                item.source = source
                item.line = line
                item.column = at + spaces
                item.text = word
                item.style = style
                items.append(item)
                at += step
            if text[0] == "[":
                return Seq(source, line, column, items)
            return Map(source, line, column, list(zip(items[::2], items[1::2], strict=True)))
        if kind == QUOTED:
            return Scalar(source, line, column - 1, text, '"')
        if kind == ALIAS:
            return self._references.resolve(text, Node(source, line, column - 1), depth)
        scalar = Scalar(source, line, column, text)
        if kind == PHRASE:
            self._document.phrases.append(scalar)
        return scalar

    def _with_unusual_key(self, line: int, depth: int) -> tuple[Scalar, Node]:
        if self._texts[line].lstrip(" ")[0].isalnum():  # so it is no `<<`, which bears on the whole block
            match self._piece(line, depth):
                case [Map(pairs=[pair])]:
                    return pair
        raise IrregularError

    def _by_libyaml(self, line: int, depth: int) -> Node:
        """As `_value`."""
        match self._piece(line, depth):
            case [Map(pairs=[(_, value)])] | [Seq(items=[value])]:
                return value
        raise IrregularError

    def _piece(self, line: int, depth: int) -> list[Node]:
        """What libyaml makes of a key or a dash, with all the lines below that belong to it."""
        forms = self._forms
        indent, name, *_ = forms[line]
        end = line + 1
        # A list need not be indented further than its key.
        while forms[end][0] > indent or (forms[end][0] == indent and forms[end][1] == DASH != name):
            end += 1
        self._line = end
        return compose(self._document, self._references, "\n".join(self._texts[line:end]), line, depth - 1)

"""Lists and blocks that are laid out by indentation."""

import re
from contextlib import suppress

from auditor.syntax.anchors import Pairs
from auditor.syntax.dialect import blame, stray, text
from auditor.syntax.dialect.builder import Builder, Label, as_key
from auditor.syntax.dialect.cursor import END, Cursor
from auditor.syntax.dialect.flow import read_flow
from auditor.syntax.document import Document, RefusalError
from auditor.syntax.nodes import Ends, Map, Node, Scalar, Seq, Source

_ALIAS = {Seq: re.compile(r"[^],: ]*"), Map: re.compile(r"[^}, ]*")}
_BEFORE_START = re.compile(r"%.*|\.\.\.(?: |$)")  # a directive, or the end mark of no document
_START_MARK = re.compile("---(?: |$)")
_END_MARK = re.compile(r"\.\.\.(?: |$)")
_PLAIN_TEXT_LINE = re.compile(r'(\w++): ++("[^"\\\t]*+")$')  # nearly all of a language file; it takes a short cut


def read_dialect(document: Document) -> Node | None:
    """The root of the document. Raises `RefusalError` at the first place that cannot be read past."""
    return _Reader(document).root()


def dialect_ends(source: Source) -> Ends:
    """Where the nodes of `read_dialect` end, perhaps after white space."""
    ends: Ends = {}
    with suppress(RefusalError):
        _Reader(Document(source, None), ends).root()
    return ends


class _Reader:
    def __init__(self, document: Document, ends: Ends | None = None) -> None:
        self._cursor = Cursor(document)
        self._build = Builder(self._cursor, ends)
        self._labels: list[Label] = []  # read, and waiting for the node that they mark
        self._left: tuple[int, type[Node]] = (-1, Node)  # the last row to end a list or block, and the first it ended
        self._excused_row = -1  # a row whose key may stand deeper than its siblings

    def root(self) -> Node | None:
        cursor = self._cursor
        self._skip_preamble()
        root = None if cursor.seek() == END else self._value(END, Map)
        if self._next_entry() != END:
            raise blame.misaligned(cursor)
        while cursor.take(_END_MARK):
            cursor.seek()
        if cursor.char:
            message = "A second YAML document starts here, and the game refuses a file with more than one."
            raise cursor.refusal(message, "Remove the `---` or `...` line, or move the rest to a file of its own.")
        return root

    def _skip_preamble(self) -> None:
        """Before the first key, and only there, the engine passes over tabs."""
        cursor = self._cursor
        started = False
        while True:
            cursor.seek()
            if cursor.char == "\t" and not cursor.line.strip(" \t"):
                cursor.skip_white()
            elif stray.at_idle_tab(cursor):
                stray.skip_idle_tab(cursor)
            elif cursor.column == 0 and not started and cursor.take(_START_MARK):
                started = True
            elif cursor.column or started or not cursor.take(_BEFORE_START):
                cursor.skip_white()
                return

    def _value(self, indent: int, parent: type[Node]) -> Node:
        """What follows the colon or the dash of a block or list that is indented by `indent`."""
        cursor = self._cursor
        after = cursor.place()
        refused = False  # after one stray tab there is no need to look ahead for the next
        while True:
            column = cursor.seek()
            if stray.at_idle_tab(cursor) and (refused or column < indent or text.plain_fails(cursor, indent)):
                stray.skip_idle_tab(cursor)
                refused = True
            elif column == END or column < indent or (column == indent and self._starts_sibling(indent, parent)):
                return self._build.scalar(after, self._take_labels(), "")
            elif cursor.char in ("&", "!"):
                self._labels.append(self._build.label())
            else:
                return self._content(indent, parent)

    def _content(self, indent: int, parent: type[Node]) -> Node:
        cursor = self._cursor
        place, char, column = cursor.place(), cursor.char, cursor.column
        if char == "[" and parent is Seq:
            blame.report_passed_labels(cursor, self._labels)
            return read_flow(cursor, self._build, [])
        if char in ("[", "{"):
            return read_flow(cursor, self._build, self._take_labels())
        if char in ("|", ">"):
            return self._build.scalar(place, self._take_labels(), text.block(cursor, indent), char)
        if cursor.at_token("-"):
            return self._build.seq(place, self._take_labels(), lambda: self._items(column, indent, parent))
        if cursor.at_token(":") and parent is Map and indent != END:
            raise cursor.refusal("A colon stands where the value should start, so the game refuses the file.")
        if self._at_key(indent, parent):
            return self._map(indent, parent)
        return self._scalar(indent, parent)

    def _map(self, indent: int, parent: type[Node]) -> Map:
        cursor = self._cursor
        place = cursor.place()
        # Labels on the line of the first key mark that key.
        own = [label for label in self._labels if label.place.line < place.line]
        self._labels = self._labels[len(own) :]
        if parent is Map and not cursor.at_token("?"):
            column = cursor.indentation  # even after `key: `, so that a second colon on a line opens a block
            if column <= indent:
                blame.report_second_colon(cursor)
        else:
            column = self._labels[0].place.column - 1 if self._labels else cursor.column
        start = self._labels[0].place if self._labels else place
        return self._build.map(start, own, lambda: self._pairs(column, indent))

    def _pairs(self, indent: int, outer: int) -> Pairs:
        cursor = self._cursor
        pairs = [self._pair(indent)]
        while (column := self._next_entry()) >= indent:
            if column > indent and cursor.row != self._excused_row:
                raise blame.misaligned(cursor)
            if indent <= outer and self._left == (cursor.row, Map):
                break  # a block opened by a second colon ends with the first block inside it
            pairs.append(self._pair(indent))
        self._leave(Map)
        return pairs

    def _pair(self, indent: int) -> tuple[Scalar, Node]:
        cursor = self._cursor
        if not self._labels and (match := cursor.match(_PLAIN_TEXT_LINE)):
            key = self._build.scalar(self._over(match, 1), [], match[1])
            value = self._build.scalar(self._over(match, 2), [], match[2][1:-1], '"')
            return key, value
        while cursor.char in ("&", "!"):
            self._labels.append(self._build.label())
            cursor.seek()
        place = cursor.place()
        if cursor.at_token("?"):
            cursor.column += 1
            key = as_key(self._value(indent, Seq), place)
            if self._next_entry() != indent or cursor.char != ":":
                return key, self._build.scalar(place, [], "")
        else:
            key = self._key(indent)
        cursor.column += 1
        return key, self._value(indent, Map)

    def _over(self, match: re.Match[str], group: int) -> Node:
        """Step past a part of the line, and return where it starts."""
        self._cursor.column = match.end(group)
        return self._cursor.place(match.start(group))

    def _key(self, indent: int) -> Scalar:
        """Leaves the cursor on the colon."""
        cursor = self._cursor
        place = cursor.place()
        if cursor.at_token("-") or cursor.char in ("", "[", "{", "|", ">"):
            raise blame.not_a_key(cursor)
        if stray.at_key_with_tab(cursor):
            stray.mend_key_with_tab(cursor)
        node = self._scalar(indent, Map)
        if cursor.char != ":":
            cursor.move(place.line - 1, place.column - 1)
            raise blame.not_a_key(cursor)
        return as_key(node, place)

    def _items(self, indent: int, outer: int, parent: type[Node]) -> list[Node]:
        cursor = self._cursor
        items = []
        while True:
            cursor.column += 1
            items.append(self._value(indent, Seq))
            stray.check_item_end(cursor)
            column = self._next_entry()
            left = self._left[1] if self._left[0] == cursor.row else None
            is_flush = indent == outer and parent is Map  # its dashes stand right under its key
            if column < indent or (is_flush and (cursor.char != "-" or (left is Map and not cursor.at_token("-")))):
                if column > indent and left:
                    raise blame.misaligned(cursor)
                if is_flush:
                    self._excused_row = cursor.row
                self._leave(Seq)
                return items
            # After a plain item the engine takes any dash for the next one, however deep and with no space after it.
            if cursor.char != "-" or (column > indent and left):
                raise blame.misaligned(cursor) if column > indent else blame.missing_dash(cursor)

    def _scalar(self, indent: int, parent: type[Node]) -> Node:
        """A scalar or an alias, and the white space after it."""
        cursor = self._cursor
        place, char = cursor.place(), cursor.char
        node: Node
        if char == "*":
            node = self._build.alias(cursor.take(_ALIAS[parent])[1:], place, self._take_labels())
        elif char in ("'", '"'):
            node = self._build.scalar(place, self._take_labels(), text.quoted(cursor), char)
        else:
            node = self._build.scalar(place, self._take_labels(), text.plain(cursor, indent + 1))
            if cursor.char == ":" and cursor.row >= place.line:
                raise blame.key_in_text(cursor, place)
        cursor.skip_white()
        return node

    # Looking ahead

    def _starts_sibling(self, indent: int, parent: type[Node]) -> bool:
        """Whether this line, at the parent's own indentation, leaves the value before it empty."""
        if parent is Seq:
            return self._cursor.at_token("-") or self._at_key(indent, parent)
        return self._cursor.char in ("&", "!") or self._at_key(indent, parent)

    def _at_key(self, indent: int, parent: type[Node]) -> bool:
        cursor = self._cursor
        row, column, char = cursor.row, cursor.column, cursor.char
        if cursor.at_token("?"):
            return True
        if cursor.at_token("-") or char in ("[", "{", "|", ">"):
            return False
        if char in ("'", '"', "*"):
            if char == "*":
                cursor.take(_ALIAS[parent])
            else:
                text.quoted(cursor)
            cursor.skip_white()
            found = cursor.char == ":"
            cursor.move(row, column)
            return found
        return text.at_plain_key(cursor) or (stray.at_key_with_tab(cursor) and text.plain_fails(cursor, indent))

    # Moving on

    def _next_entry(self) -> int:
        """Go to the next key or dash, and return its column."""
        cursor = self._cursor
        while True:
            column = cursor.seek()
            if stray.at_idle_tab(cursor):
                stray.skip_idle_tab(cursor)
            elif column == END or cursor.at_line_start():
                return column
            else:
                raise blame.trailing_text(cursor)

    def _leave(self, kind: type[Node]) -> None:
        if self._left[0] != self._cursor.row:
            self._left = (self._cursor.row, kind)

    def _take_labels(self) -> list[Label]:
        labels, self._labels = self._labels, []
        return labels

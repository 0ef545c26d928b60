"""Where a node starts and ends, in its file's text and in its bytes.

Few nodes are ever asked for their end, so loading does not keep it: the file is read once more when one is needed.
"""

import re
from typing import NamedTuple

from auditor.syntax.dialect.block import dialect_ends
from auditor.syntax.libyaml import IrregularError, regular_ends
from auditor.syntax.nodes import Ends, Node, Position, Scalar, Seq, Source

_LABELS = re.compile(r"(?:[&!][^ \n]*(?:[ \t\n]|(?<=\s)#.*)*)*")  # anchors and tags, and comments between them
_MAY_BE_ALTERED = re.compile(r'[\\"\t\n]|^[&!]')  # by an escape, by folding, or by a label in front
_SIMPLE_LIST = re.compile(r"\[[\w., -]*\]")


class Span(NamedTuple):
    """A stretch of a file. `end` is just after its last character."""

    source: Source
    start: Position
    end: Position

    @property
    def text(self) -> str:
        return self.source.text[self.source.offset(self.start) : self.source.offset(self.end)]

    @property
    def byte_range(self) -> tuple[int, int]:
        """Its start and end in `source.stored.data`."""
        return self.source.stored.byte_offset(*self.start), self.source.stored.byte_offset(*self.end)


def span_of(node: Node) -> Span:
    """From its anchor or tag to its last character that is no white space or comment; an empty value has no width.

    An alias is the node that it stands for, and a merged node has the span of the written one at its place.
    """
    source, start = node.source, Position(node.line, node.column)
    first = source.offset(start)
    last = _evident_end(node, first) or source.offset(_ends(source).get((type(node), start), start))
    return Span(source, start, source.position(first + len(source.text[first:last].rstrip(" \t\n"))))


def value_span(scalar: Scalar) -> Span:
    """As `span_of`, without the anchor and tag. Quotes are part of it."""
    source, start, end = span_of(scalar)
    labels = _LABELS.match(source.text, source.offset(start), source.offset(end))
    return Span(source, source.position(labels.end()) if labels else start, end)


def _evident_end(node: Node, first: int) -> int | None:
    """Most values show their end without the file being read again."""
    text = node.source.text
    if isinstance(node, Scalar) and node.text and node.style in ("", '"'):
        written = node.style + node.text + node.style
        is_verbatim = text.startswith(written, first) and not _MAY_BE_ALTERED.search(node.text)
        return first + len(written) if is_verbatim else None
    simple_list = _SIMPLE_LIST.match(text, first) if isinstance(node, Seq) else None
    return simple_list.end() if simple_list else None


def _ends(source: Source) -> Ends:
    if source.ends is None:
        try:
            source.ends = regular_ends(source)
        except IrregularError:
            source.ends = dialect_ends(source)
    return source.ends

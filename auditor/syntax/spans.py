"""Where a node starts and ends, in its file's text and in its bytes.

Few nodes are ever asked for their end, so loading does not keep it: the file is read once more at the first question.
"""

import re
from typing import NamedTuple

from auditor.syntax.dialect.block import dialect_ends
from auditor.syntax.libyaml import IrregularError, regular_ends
from auditor.syntax.nodes import Ends, Node, Position, Scalar, Source

_LABELS = re.compile(r"(?:[&!][^ \n]*(?:[ \t\n]|(?<=\s)#.*)*)*")  # anchors and tags, and comments between them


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
    last = source.offset(_ends(source).get((type(node), start), start))
    return Span(source, start, source.position(first + len(source.text[first:last].rstrip(" \t\n"))))


def value_span(scalar: Scalar) -> Span:
    """As `span_of`, without the anchor and tag. Quotes are part of it."""
    source, start, end = span_of(scalar)
    labels = _LABELS.match(source.text, source.offset(start), source.offset(end))
    return Span(source, source.position(labels.end()) if labels else start, end)


def _ends(source: Source) -> Ends:
    if source.ends is None:
        try:
            source.ends = regular_ends(source)
        except IrregularError:
            source.ends = dialect_ends(source)
    return source.ends

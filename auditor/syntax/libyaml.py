"""Nodes from libyaml's events, for text that libyaml and the engine's parser read alike.

Nearly every file is such text. At the first doubt this gives up, and `dialect` reads the file instead.
"""

import re
from collections.abc import Iterator
from sys import intern
from typing import Any

from ruamel.yaml.error import YAMLError
from ruamel.yaml.events import (
    AliasEvent,
    MappingEndEvent,
    MappingStartEvent,
    ScalarEvent,
    SequenceEndEvent,
    SequenceStartEvent,
)

from auditor import limits
from auditor.syntax.anchors import MERGE_KEY, References
from auditor.syntax.document import Anchor, Document, RefusalError
from auditor.syntax.nodes import Ends, Map, Node, Position, Scalar, Seq, Source

try:
    from _ruamel_yaml import CParser
except ImportError:  # it has no build for some systems, where `dialect` reads every file
    CParser = None

# Valid YAML on which the two parsers may differ. Each pattern starts with a fixed character, which is quick to find.
_DOUBTS = [
    re.compile(pattern, re.MULTILINE)
    for pattern in (
        "\t",
        r"\](?: +$|:|#)",  # a space, a colon or a comment right after a bracket
        r"\}(?: +$|:|#)",
        r"#(?<=[\"'|>+-]#)",
        r"%(?<![^\n]%)",  # a directive
        r"\?(?<![^ \n\[{,]\?)",  # an explicit key
        r"\|[-+]?(?:[0-9]| +#[^-+\n]{0,999}+[^\n])",  # more than the usual after `|` or `>`
        r">[-+]?(?:[0-9]| +#[^-+\n]{0,999}+[^\n])",
        r"!(?<![^ \n\[{,]!)(?![a-z]+(?: |$))",  # an unusual tag
        r"&(?<![^ \n\[{,]&)[\w-]++[^ \n]",  # an anchor or alias with something stuck to it
        r"\*(?<![^ \n\[{,]\*)[\w-]++[^],} \n]",
    )
]
_IN_COMMENT_OR_QUOTES = re.compile(r"""[^#"'\n]*(?:(?<![^ \n])#|(?<=: )"(?:[^"\\]++|\\.)*+\Z)""")
_DASHED_KEY = re.compile(r"\n *+-[^ \n][^\n:]*+:")  # below a list, the engine takes this for another entry
_FOREIGN_BREAKS = "\x85\u2028\u2029\ufeff"  # libyaml ends a line at these, or skips them


class IrregularError(Exception):
    """The text may hold something that the engine's parser reads in its own way."""


def parser_remarks() -> list[str]:
    slower = "`ruamel.yaml.clib` is not installed, so a slower parser reads the files. The findings are the same."
    return [] if CParser else [slower]


def read_events(document: Document) -> Node | None:
    """The root of a document that is not `is_doubtful`. After an `IrregularError` the document is of no use."""
    roots = compose(document, References(document), document.source.text.removesuffix("\n"))
    if len(roots) > 1 or (roots and not isinstance(roots[0], Map)):
        raise IrregularError
    return roots[0] if roots else None


def compose(document: Document, references: References, text: str, first_line: int = 1, depth: int = 0) -> list[Node]:
    """The roots of some whole lines of the document, which lie inside `depth` lists and blocks."""
    try:
        return _compose(document, references, text, first_line, depth)
    except (YAMLError, RefusalError, UnicodeError) as error:
        raise IrregularError from error


def regular_ends(source: Source) -> Ends:
    """Where the nodes of `read_events` end, perhaps after white space. Raises `IrregularError` as it does."""
    if is_doubtful(source.text):
        raise IrregularError
    read_events(Document(source, None))
    ends: Ends = {}
    around = []
    end = Position(1, 1)  # of the last thing written
    for event in _events(source.text.removesuffix("\n")):
        kind = type(event)
        if kind is MappingStartEvent or kind is SequenceStartEvent:
            around.append(event)
        elif kind is MappingEndEvent or kind is SequenceEndEvent:
            if event.end_mark.index > event.start_mark.index:  # a closing bracket
                end = _position(event.end_mark)
            ends[Map if kind is MappingEndEvent else Seq, _position(around.pop().start_mark)] = end
        elif kind is ScalarEvent:
            end = ends[Scalar, _position(event.start_mark)] = _position(event.end_mark)
        elif kind is AliasEvent:
            end = _position(event.end_mark)
    return ends


def _events(text: str) -> Iterator[Any]:
    if CParser is None:
        raise IrregularError
    return iter(CParser(text.encode() + b"\n").get_event, None)


def _position(mark: Any) -> Position:
    return Position(mark.line + 1, mark.column + 1)


def is_doubtful(text: str) -> bool:
    if not text.isascii() and any(char in text for char in _FOREIGN_BREAKS):
        return True
    return bool(_DASHED_KEY.search(text)) or any(_occurs_outside_comments(doubt, text) for doubt in _DOUBTS)


def _occurs_outside_comments(pattern: re.Pattern[str], text: str) -> bool:
    first = pattern.pattern.removeprefix("\\")[0]
    position = text.find(first)  # far quicker than the pattern, and most files have few of these characters
    while position >= 0 and (match := pattern.search(text, position)):
        if not _IN_COMMENT_OR_QUOTES.match(text, text.rfind("\n", 0, match.start()) + 1, match.start()):
            return True
        position = text.find("\n", match.start()) + 1 or len(text)
    return False


def _compose(document: Document, references: References, text: str, first_line: int, depth: int) -> list[Node]:
    """One long loop with few calls, because it can run a million times for a large mod."""
    source, phrases = document.source, document.phrases
    has_merges = MERGE_KEY in text
    # Sharing equal numbers and texts between nodes saves a third of the memory.
    line_numbers = list(range(first_line, first_line + text.count("\n") + 3))
    around: list[tuple[Any, Anchor | None, list[Any]]] = []  # for each open list or block: its event, anchor, siblings
    nodes: list[Any] = []
    node: Node
    blank = object.__new__
    for event in _events(text):
        kind = type(event)
        if kind is ScalarEvent:
            mark = event.start_mark
            scalar = blank(Scalar)  # filled in here, which is much quicker than through the constructor
            scalar.source = source
            scalar.line = line_numbers[mark.line]
            scalar.column = mark.column + 1
            scalar.text = value = intern(event.value)
            scalar.style = event.style
            nodes.append(scalar)
            if " " in value and not event.style:
                phrases.append(scalar)
            if event.anchor:
                references.close(references.open(event.anchor, scalar), scalar)
        elif kind is MappingStartEvent or kind is SequenceStartEvent:
            anchor = references.open(event.anchor, _place(source, event, first_line)) if event.anchor else None
            around.append((event, anchor, nodes))
            nodes = []
            if depth + len(around) > limits.NESTING:
                raise IrregularError
        elif kind is MappingEndEvent or kind is SequenceEndEvent:
            start, anchor, siblings = around.pop()
            mark = start.start_mark
            line = line_numbers[mark.line]
            if start.flow_style and (anchor or start.ctag or event.start_mark.line != mark.line):
                lines = range(line, line_numbers[event.start_mark.line])
                _check_brackets(source, start, lines, around[-1][0] if around else None)
            if kind is SequenceEndEvent:
                node = Seq(source, line, mark.column + 1, nodes, start.ctag or "")
            else:
                in_turn = iter(nodes)
                pairs = list(zip(in_turn, in_turn))  # noqa: B905 (a keyword argument is slow)
                try:
                    pairs = references.merge(pairs) if has_merges else pairs
                    node = Map(source, line, mark.column + 1, pairs, start.ctag or "")
                except AttributeError as error:  # a key that is no scalar
                    raise IrregularError from error
            if anchor:
                references.close(anchor, node)
            nodes = siblings
            nodes.append(node)
        elif kind is AliasEvent:
            nodes.append(references.resolve(event.anchor, _place(source, event, first_line), depth + len(around)))
    return nodes


def _check_brackets(source: Source, start: Any, lines: range, parent: Any) -> None:
    """Give up on what the engine reads in its own way in and before `[ ]` and `{ }`."""
    if parent is not None and parent.flow_style:
        return
    if (start.anchor or start.ctag) and isinstance(parent, SequenceStartEvent):
        raise IrregularError
    for line in lines:
        if source.line_text(line).rstrip(" ")[-1:] in ("", ":", "-"):
            raise IrregularError


def _place(source: Source, event: Any, first_line: int) -> Node:
    return Node(source, first_line + event.start_mark.line, event.start_mark.column + 1)

"""Fixes for a rule to put on its problems. Each function gives None where it is not sure of the text to change."""

import re

from auditor.findings import Edit, Fix
from auditor.syntax.encoding import LEGACY
from auditor.syntax.nodes import Node, Position, Scalar, Source
from auditor.syntax.spans import span_of, value_span

_NEEDS_NO_QUOTES = re.compile(r"-?[\w.](?:[\w./+ -]*[\w./+-])?")
_NEARLY_WHOLE = re.compile(r"([-+]?(?:[0-9]+(?:\.[0-9]*|,[0-9]+)?|\.[0-9]+))(%)?[,;]?")
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_COLON = re.compile(r" *:(?:\s*(\*[^\s,\]}]+))?")  # with the alias, if that is the value
_ANCHOR = re.compile(r"(?<![^\s\[{,])&\S")
_COMMENT = re.compile(r"(?<![^\s\]}\"'])#")
_AFTER_VALUE = re.compile(r"[ \t]*(,[ \t]*)?")
_COMMA_BEFORE = re.compile(r", *\Z")
_NEXT_COMMENT = re.compile(r"(?:[ \t]*\n)++( *)[ \t]*#")


def rewrite(node: Node, text: str | None, safe: bool = False) -> Fix | None:
    """Write another word or number for a key or a value. Its quotes, anchor and tag stay."""
    if not (isinstance(node, Scalar) and text and _NEEDS_NO_QUOTES.fullmatch(text)):
        return None
    if not text.isascii() and node.source.stored.encoding == LEGACY:  # its bytes depend on the code page
        return None
    span, quote = value_span(node), node.style
    if not node.text or node.text == text or quote in ("|", ">") or span.start.line != span.end.line:
        return None
    return Fix(f"Write `{text}`", safe, (Edit(*span.start, *span.end, quote + text + quote),))


def as_whole_number(node: Scalar) -> Fix | None:
    """For text that the game refuses where it wants one."""
    match = _NEARLY_WHOLE.fullmatch(node.text)
    if match is None or abs(number := float(match[1].replace(",", "."))) >= 2**31:
        return None
    if _THOUSANDS.fullmatch(match[1]):  # `5.000` is five, or five thousand
        return None
    if number.is_integer():  # `1,0` may be a list that has lost its brackets, and `50%` a half
        return rewrite(node, str(int(number)), safe=not (match[2] or "," in match[1]))
    has_anchor = value_span(node).start != (node.line, node.column)  # an alias may want the fraction
    return None if has_anchor else rewrite(node, str(round(number)))


def removal(key: Scalar, value: Node, title: str, safe: bool = False) -> Fix | None:
    """Take a key and its value out of their block. Never an anchor, which an alias may need, nor a comment."""
    source = key.source
    start, end = source.offset(Position(key.line, key.column)), _end_of_pair(key, value)
    if end is None or _ANCHOR.search(source.text, start, end) or _COMMENT.search(source.text, start, end):
        return None
    stretch = _with_surroundings(source, start, end)
    return stretch and Fix(title, safe, (Edit(*source.position(stretch[0]), *source.position(stretch[1]), ""),))


def _end_of_pair(key: Scalar, value: Node) -> int | None:
    source = key.source
    colon = _COLON.match(source.text, source.offset(span_of(key).end))
    if colon is None:
        return None
    if colon[1]:
        return colon.end()
    is_written_here = (value.line, value.column) > (key.line, key.column)
    return source.offset(span_of(value).end) if is_written_here else None


def _with_surroundings(source: Source, start: int, end: int) -> tuple[int, int] | None:
    """Widen the stretch of a pair by its comma, or to whole lines, so that no gap is left."""
    text = source.text
    before = text[text.rfind("\n", 0, start) + 1 : start]
    after = _AFTER_VALUE.match(text, end)
    assert after
    ends_line = text[after.end() : after.end() + 1] in ("", "\n")
    if before.strip(" "):
        if comma := _COMMA_BEFORE.search(before):
            return start - len(comma[0]), end
        return (start, after.end()) if after[1] else None  # else it stands after a dash
    if not ends_line:
        return start, after.end()
    comment = _NEXT_COMMENT.match(text, after.end())
    if comment and len(comment[1]) > len(before):  # it could become part of a script that stands above
        return None
    return start - len(before), min(after.end() + 1, len(text))

"""Scalars: plain, quoted, and blocks of text. Each function leaves the cursor just after what it read."""

import re

from auditor.syntax.dialect.cursor import DOCUMENT_MARK, Cursor, indentation_of
from auditor.syntax.document import RefusalError
from auditor.syntax.nodes import Node

_PLAIN_END = re.compile(r":(?: |$)|(?<![^ \t])#")
_QUOTED = {"'": re.compile(r"(?:[^']++|'')*+"), '"': re.compile(r'(?:[^"\\]++|\\.?)*+')}
_BREAKS = re.compile(r"(?<![ \t])[ \t]*+\n[ \t\n]*+")
_ESCAPE_OR_BREAKS = re.compile(
    r"\\(x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|\n[ \t]*|.)|(?:(?<![ \t])|(?<=\\[ \t]))[ \t]*+\n[ \t\n]*+"
)
_ESCAPES = dict(zip('"/ \t\\nrt0bfave_NLP', '"/ \t\\\n\r\t\0\b\f\a\v\x1b\xa0\x85\u2028\u2029', strict=True))
_FOLDABLE = re.compile(r"(?m)^([^ \t\n].*)\n(\n*+)(?=[^ \t\n])")


def plain(cursor: Cursor, least: int) -> str:
    """Unquoted text outside brackets. It goes on over all lines that are indented by at least `least`."""
    parts = []
    while True:
        end = _PLAIN_END.search(cursor.line, cursor.column)
        stop = end.start() if end else len(cursor.line)
        parts.append(cursor.line[cursor.column : stop])
        cursor.column = stop
        if end or not _goes_on(cursor, least):
            return fold_plain("\n".join(parts).rstrip(" \t\n"))
        cursor.next_line()


def at_plain_key(cursor: Cursor) -> bool:
    end = _PLAIN_END.search(cursor.line, cursor.column)
    return end is not None and end[0] != "#"


def plain_fails(cursor: Cursor, parent: int) -> bool:
    """Whether taking what stands here for plain text would leave the engine with a line that it cannot place."""
    row, column = cursor.row, cursor.column
    plain(cursor, parent + 1)
    fails = cursor.char == ":" or cursor.seek() > parent
    cursor.move(row, column)
    return fails


def fold_plain(text: str) -> str:
    """Join lines with a space; each empty line between them gives a line break. A tab right after a word stays."""
    if "\n" not in text:
        return text
    return _BREAKS.sub(lambda breaks: "\t" * (len(breaks[0]) - len(breaks[0].lstrip("\t"))) + _folded(breaks), text)


def quoted(cursor: Cursor) -> str:
    """Text in single or double quotes, which may run over any number of lines at any indentation."""
    quote, start = cursor.char, cursor.place()
    cursor.column += 1
    parts = [cursor.take(_QUOTED[quote])]
    while not cursor.char:
        if not cursor.next_line():
            raise RefusalError(start, f"This `{quote}` is never closed.", f"End the text with another `{quote}`.")
        parts.append(cursor.take(_QUOTED[quote]))
    cursor.column += 1
    text = "\n".join(parts)
    if quote == "'":
        return _BREAKS.sub(_folded, text).replace("''", "'")
    return _ESCAPE_OR_BREAKS.sub(lambda match: _unescaped(match, start) if match[1] else _folded(match), text)


def block(cursor: Cursor, parent: int) -> str:
    """The lines under a `|` or `>` in a list or block that is indented by `parent`."""
    header = cursor.line[cursor.column :]
    # The engine takes the first `-` or `+` on the line, even in a comment, and ignores all other text there.
    chomping = next((char for char in header if char in "-+"), "")
    digits = re.match("[|>][-+]?([0-9]*)", header)
    indentation = None
    if digits and digits[1]:
        if len(digits[1]) > 1 or digits[1] == "0":
            raise cursor.refusal(f"Only a digit from 1 to 9 may follow `{header[0]}`.")
        indentation = max(parent, 0) + int(digits[1])
    text = "\n".join(_block_lines(cursor, indentation or _block_indentation(cursor, parent)))
    body = text.rstrip("\n")
    ending = {"-": "", "": "\n" if body else "", "+": text[len(body) :] + "\n" * bool(text)}[chomping]
    if header[0] == ">":
        body = _FOLDABLE.sub(lambda match: match[1] + (match[2] or " "), body)
    return body + ending


def _goes_on(cursor: Cursor, least: int) -> bool:
    if cursor.row + 1 == len(cursor.lines):
        return False
    line = cursor.lines[cursor.row + 1]
    indentation = indentation_of(line)
    return indentation == len(line) or (indentation >= least and not DOCUMENT_MARK.match(line))


def _folded(breaks: re.Match[str]) -> str:
    return "\n" * (breaks[0].count("\n") - 1) or " "


def _unescaped(match: re.Match[str], start: Node) -> str:
    escape = match[1]
    if escape in _ESCAPES:
        return _ESCAPES[escape]
    if escape[0] == "\n":
        return ""
    if len(escape) > 1 and (code := int(escape[1:], 16)) <= 0x10FFFF:
        return "\ufffd" if 0xD800 <= code <= 0xDFFF else chr(code)
    before = match.string[: match.start()].split("\n")
    column = len(before[-1]) + 1 + (start.column if len(before) == 1 else 0)
    raise RefusalError(
        Node(start.source, start.line + len(before) - 1, column),
        f"`\\{escape}` means nothing inside double quotes, so the game refuses the file.",
        "Write `\\\\` for a backslash, or `/` in a path.",
    )


def _block_indentation(cursor: Cursor, parent: int) -> int:
    """The first line with text sets the indentation, and no empty line before it may be longer."""
    rows = range(cursor.row + 1, len(cursor.lines))
    first = next((row for row in rows if not _clear_if_blank(cursor, row, parent)), rows.stop)
    blanks = range(rows.start, first)
    if first == rows.stop or (indentation := indentation_of(cursor.lines[first])) <= parent:
        return max([parent + 1, *(len(cursor.lines[row]) for row in blanks)])
    for row in blanks:
        if len(cursor.lines[row]) > indentation:
            message = "This empty line has more spaces than the text below it, so the game refuses the file."
            cursor.report_stray(Node(cursor.source, row + 1, 1), message, "Delete the spaces.")
            cursor.lines[row] = ""
    return indentation


def _clear_if_blank(cursor: Cursor, row: int, parent: int) -> bool:
    """Whether the row is empty. A tab that is too far left would end the text before it starts."""
    line = cursor.lines[row]
    if "\t" in line and not line.strip(" \t") and indentation_of(line) <= parent:
        message = "There is a tab on this empty line, so the game refuses the file."
        cursor.report_stray(Node(cursor.source, row + 1, indentation_of(line) + 1), message, "Delete the tab.")
        line = cursor.lines[row] = ""
    return not line.strip(" ")


def _block_lines(cursor: Cursor, indentation: int) -> list[str]:
    lines = []
    for row in range(cursor.row + 1, len(cursor.lines)):
        line = cursor.lines[row]
        spaces = indentation_of(line)
        if (spaces < indentation and line.strip(" \t")) or (not line and row + 1 == len(cursor.lines)):
            break
        lines.append(line[min(spaces, indentation) :])
    cursor.move(cursor.row + len(lines))
    cursor.column = len(cursor.line)
    return lines

"""From a position in a script's text to its place in the `.rul` file."""

import re

from auditor.loading.nodes import Node, Scalar

# YAML folds and strips white space, but keeps every other character, so counting those finds the place.
_VISIBLE = re.compile(r"[^ \t\r\n]")
_WRITTEN = {
    "'": re.compile(r"(''|[^ \t])"),
    '"': re.compile(r"\\(?:[ntr \t]|x(?:20|0[9aAdD])|$)|(\\(?:x..|u....|U.{8}|.)|[^ \t])"),
}
_CHARACTER = re.compile(r"([^ \t])")
_ANCHOR_AND_TAG = re.compile(r"(?:[&!]\S*[ \t]*)*(?:#.*)?")
_WORD = re.compile(r'"[^"]*"|[^\s;]+|;')


def place_in(code: Scalar, at: int, word: str = "") -> Node:
    """The word that starts at `at`, or the script as a whole if there is none."""
    match = _WORD.match(code.text, at)
    if match is None:
        return code
    skip = len(_VISIBLE.findall(code.text, 0, at))
    pattern = _WRITTEN.get(code.style, _CHARACTER)
    first_line, column = _start(code)
    for line in range(first_line, code.source.text.count("\n") + 2):
        starts = [found.start() for found in pattern.finditer(code.source.line_text(line), column) if found[1]]
        if skip < len(starts):
            return Scalar(code.source, line, starts[skip] + 1, word or match[0])
        skip, column = skip - len(starts), 0
    return code


def _start(code: Scalar) -> tuple[int, int]:
    """The line, and the index in it, after which the script's own text begins."""
    line, column = code.line, code.column - 1
    while True:
        text = code.source.line_text(line)
        skipped = _ANCHOR_AND_TAG.match(text, column)
        column = skipped.end() if skipped else column
        if column < len(text) or line > code.line + code.source.text.count("\n"):
            break
        line += 1
        column = len(code.source.line_text(line)) - len(code.source.line_text(line).lstrip())
    if code.style in ("|", ">"):
        return line + 1, 0
    return line, column + len(code.style)

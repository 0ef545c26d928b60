"""From a position in a script's text to its place in the `.rul` file."""

import re
from bisect import bisect_left, bisect_right
from functools import cached_property

from auditor.syntax.nodes import Node, Scalar

# YAML folds and strips white space, but keeps every other character, so counting those finds the place.
# In each pattern, group 1 is what the file writes for one such character.
_VISIBLE = re.compile(r"([^ \t\r\n])")
_WRITTEN = {
    "'": re.compile(r"(''|[^ \t])"),
    '"': re.compile(r"\\(?:[ntr \t]|(?:x|u00|U0{6})(?:20|0[9aAdD])|$)|(\\(?:x..|u....|U.{8}|.)|[^ \t])"),
}
_ANCHOR_AND_TAG = re.compile(r"[ \t]*(?:[&!]\S*[ \t]*)*(?:#.*)?")
_WORD = re.compile(r'"[^"\n]*"|[^ \t\r\n;#]+|;')


class ScriptPlaces:
    """Finds the words of one script in its file. A script may have thousands of findings, so keep this with it."""

    def __init__(self, code: Scalar) -> None:
        self._code = code

    @cached_property
    def _layout(self) -> "_Layout":
        return _Layout(self._code)

    def word_at(self, at: int, word: str = "") -> Node:
        """The word that starts at `at`, or the script as a whole if there is none."""
        match = _WORD.match(self._code.text, at)
        place = match and self._layout.find(at)
        return Scalar(self._code.source, *place, word or match[0]) if match and place else self._code


class _Layout:
    """Where the file has each visible character of a script. It reads only as many lines as it is asked for."""

    def __init__(self, code: Scalar) -> None:
        self._source = code.source
        self._pattern = _WRITTEN.get(code.style, _VISIBLE)
        self._last_line = code.source.line_count
        self._positions = [match.start() for match in _VISIBLE.finditer(code.text)]
        self._first_line, self._first_column = self._start(code)
        self._columns: list[int] = []
        self._ends: list[int] = []  # for each line, how many columns there are up to its end

    def find(self, at: int) -> tuple[int, int] | None:
        index = bisect_left(self._positions, at)
        while index >= len(self._columns):
            line = self._first_line + len(self._ends)
            if line > self._last_line:
                return None
            column = 0 if self._ends else self._first_column
            for match in self._pattern.finditer(self._source.line_text(line), column):
                if len(self._columns) == len(self._positions):
                    break  # the rest of the line is not part of the script
                if match[1]:
                    self._columns.append(match.start() + 1)
            self._ends.append(len(self._columns))
        return self._first_line + bisect_right(self._ends, index), self._columns[index]

    def _start(self, code: Scalar) -> tuple[int, int]:
        """The line, and the index in it, from which the script's own text follows."""
        line, column = code.line, code.column - 1
        while line <= self._last_line:
            text = self._source.line_text(line)
            skipped = _ANCHOR_AND_TAG.match(text, column)
            column = skipped.end() if skipped else column
            if column < len(text):
                break
            line, column = line + 1, 0
        return (line + 1, 0) if code.style in ("|", ">") else (line, column + len(code.style))

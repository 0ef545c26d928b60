"""A place in the text, and the ways to move it and to complain about it."""

import re

from auditor import limits
from auditor.findings import Edit, Fix
from auditor.syntax.document import Document, RefusalError
from auditor.syntax.nodes import Node
from auditor.syntax.problems import Problem

END = -1  # the indentation of the end of a document

_SPACES = re.compile(" *")
_WHITE = re.compile("[ \t]*")
DOCUMENT_MARK = re.compile(r"(?:---|\.\.\.)(?: |$)")


class Cursor:
    """Rows and columns count from 0 here."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.source = document.source
        self.lines = self.source.text.split("\n")
        self.row = 0
        self.column = 0
        self.line = self.lines[0]

    @property
    def char(self) -> str:
        """The next character; empty at the end of a line."""
        return self.line[self.column : self.column + 1]

    @property
    def indentation(self) -> int:
        return indentation_of(self.line)

    def place(self, column: int | None = None) -> Node:
        return Node(self.source, self.row + 1, (self.column if column is None else column) + 1)

    def move(self, row: int, column: int = 0) -> None:
        self.row = row
        self.column = column
        self.line = self.lines[row]

    def next_line(self) -> bool:
        """Go to the start of the next line; on the last one, go to its end and return False."""
        if self.row + 1 == len(self.lines):
            self.column = len(self.line)
            return False
        self.move(self.row + 1)
        return True

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return pattern.match(self.line, self.column)

    def take(self, pattern: re.Pattern[str]) -> str:
        """Step over what the pattern matches here, and return it."""
        match = pattern.match(self.line, self.column)
        if match is None:
            return ""
        self.column = match.end()
        return match[0]

    def skip_spaces(self) -> None:
        self.take(_SPACES)

    def skip_white(self) -> None:
        self.take(_WHITE)

    def at_token(self, char: str) -> bool:
        """Whether the character stands here on its own, as the dash of a list does. A tab after it does not count."""
        return self.line[self.column : self.column + 2] in (char, char + " ")

    def at_line_start(self) -> bool:
        return self.column == self.indentation

    def seek(self) -> int:
        """Skip spaces, comments and empty lines. Returns the column reached, or `END`."""
        while True:
            self.skip_spaces()
            char = self.char
            if char == "#" and self.column and self.line[self.column - 1] not in " \t":
                message = "There is no space before this comment, so the game refuses the file."
                self.report_stray(self.place(), message, "Put a space before the `#`.")
            if char not in ("", "#"):
                return END if self.column == 0 and DOCUMENT_MARK.match(self.line) else self.column
            if not self.next_line():
                return END

    def refusal(self, message: str, help: str | None = None) -> RefusalError:
        return RefusalError(self.place(), message, help)

    def report_stray(self, place: Node, message: str, help: str) -> None:
        """Report white space that the engine refuses. What was meant is clear, so the reading goes on."""
        if len(self.document.problems) < limits.STRAY_PLACES:
            fix = tidied(place, safe=True)
            self.document.problems.append(Problem(place, message, help=help, fix=fix, rule="stray-white-space"))


def tidied(place: Node, safe: bool) -> Fix:
    """The white space around a place as it should be: one space between words, none at the end, no tab in front."""
    line, at = place.source.line_text(place.line), place.column - 1
    start, end = len(line[:at].rstrip(" \t")), len(line) - len(line[at:].lstrip(" \t"))
    if end == len(line):
        title, text = "Delete the white space at the end of the line", ""
    elif start == 0:
        title, text, start = "Delete the tab", "", indentation_of(line)
    else:
        title, text = "Write one space", " "
    return Fix(title, safe, (Edit(place.line, start + 1, place.line, end + 1, text),))


def indentation_of(line: str) -> int:
    return len(line) - len(line.lstrip(" "))

"""Between our places and an editor's: it counts lines from 0, columns in its own units, and names files by URI."""

import re
from functools import cached_property
from pathlib import Path

from lsprotocol import types
from pygls.uris import to_fs_path
from pygls.workspace import TextDocument

_LINE_END = re.compile(r"\r\n?|\n")  # unlike `str.splitlines`, the protocol knows no others
_BYTES_PER_UNIT = {"utf-8": 1, "utf-16": 2, "utf-32": 4}
_BOM = "\ufeff"


class Text:
    """A file as an editor has it. Our lines and columns count from 1, in characters, after any byte-order mark."""

    def __init__(self, text: str, encoding: str = "utf-16") -> None:
        self._raw, self._encoding = text, encoding

    @cached_property
    def plain(self) -> str:
        """With a line feed at the end of each line."""
        return self._raw.removeprefix(_BOM).replace("\r\n", "\n").replace("\r", "\n")

    @cached_property
    def lines(self) -> list[str]:
        return self.plain.split("\n")

    @cached_property
    def line_end(self) -> str:
        return first[0] if (first := _LINE_END.search(self._raw)) else "\n"

    def line(self, number: int) -> str:
        return self.lines[number - 1] if 0 < number <= len(self.lines) else ""

    def position(self, line: int, column: int) -> types.Position:
        if line > len(self.lines):
            line, column = len(self.lines), len(self.lines[-1]) + 1
        return types.Position(max(line - 1, 0), self._units(self._mark(line) + self.line(line)[: max(column - 1, 0)]))

    def range(self, line: int, column: int, end_line: int, end_column: int) -> types.Range:
        return types.Range(self.position(line, column), self.position(end_line, end_column))

    def place(self, position: types.Position) -> tuple[int, int]:
        line = position.line + 1
        units = position.character - self._units(self._mark(line))
        return line, self._characters(self.line(line), units) + 1

    def edited(self, where: types.Range, new: str) -> str:
        return self._raw[: self._offset(where.start)] + new + self._raw[self._offset(where.end) :]

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *(end.end() for end in _LINE_END.finditer(self._raw))]

    def _offset(self, position: types.Position) -> int:
        if position.line >= len(self._starts):
            return len(self._raw)
        start = self._starts[position.line]
        end = _LINE_END.search(self._raw, start)
        return start + self._characters(self._raw[start : end.start() if end else None], position.character)

    def _mark(self, line: int) -> str:
        return _BOM if line == 1 and self._raw.startswith(_BOM) else ""

    def _units(self, text: str) -> int:
        if text.isascii():
            return len(text)
        codec = self._encoding if self._encoding == "utf-8" else f"{self._encoding}-le"
        return len(text.encode(codec, "surrogatepass")) // _BYTES_PER_UNIT[self._encoding]

    def _characters(self, line: str, units: int) -> int:
        for count, character in enumerate(line):
            if units <= 0:
                return count
            units -= self._units(character)
        return len(line)


class Buffer(TextDocument):
    """pygls' own takes a form feed or U+2028 for the end of a line, and then puts edits in the wrong place."""

    encoding = "utf-16"

    def apply_change(self, change: types.TextDocumentContentChangeEvent) -> None:
        if isinstance(change, types.TextDocumentContentChangePartial):
            self._source = Text(self.source, self.encoding).edited(change.range, change.text)
        else:
            self._source = change.text


def path_of(uri: str) -> Path | None:
    """None for what is no file, such as an editor's view of an old revision."""
    path = to_fs_path(uri)
    return Path(path) if path and "\0" not in path else None

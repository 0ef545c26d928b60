"""From bytes to text, and back from a place in the text to its bytes.

The engine passes on any byte as it is, so it reads every encoding that extends ASCII.
"""

import codecs
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from auditor.findings import Edit

UTF_8 = "UTF-8"
LEGACY = "Windows-1252"  # the most common legacy code page, which stands for all of them

_MARKS = {
    codecs.BOM_UTF8: UTF_8,
    codecs.BOM_UTF32_LE: "UTF-32LE",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "UTF-32BE",
    codecs.BOM_UTF16_LE: "UTF-16LE",
    codecs.BOM_UTF16_BE: "UTF-16BE",
}
# Without a mark, the zero bytes around the first characters tell.
_WIDE_STARTS = {
    re.compile(rb"(?:[^\0]\0\0\0){2}"): "UTF-32LE",
    re.compile(rb"(?:\0\0\0[^\0]){2}"): "UTF-32BE",
    re.compile(rb"(?:[^\0]\0){2}"): "UTF-16LE",
    re.compile(rb"(?:\0[^\0]){2}"): "UTF-16BE",
}
# Python escapes a byte that is not UTF-8. It is shown as in Windows-1252, or else as in Latin-1.
_SHOWN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0x100)}
_ESCAPED = {ord(char): escape for escape, char in _SHOWN.items()}
# A file that was converted to Windows line ends more than once has several returns on each line.
_LINE_END = re.compile(r"\r{0,3}\n|\r")


@dataclass(frozen=True)
class Stored:
    """A text file as it is stored."""

    data: bytes

    @cached_property
    def bom(self) -> bytes:
        return next((mark for mark in _MARKS if self.data.startswith(mark)), b"")

    @cached_property
    def encoding(self) -> str:
        """`LEGACY` if any byte is not UTF-8; the parts that are still count as UTF-8."""
        if self._wide_encoding:
            return self._wide_encoding
        try:
            self.data.decode(UTF_8)
        except UnicodeDecodeError:
            return LEGACY
        return UTF_8

    @cached_property
    def line_end(self) -> str:
        """The kind that most lines have."""
        counts = Counter(_LINE_END.findall(self._characters()))
        return max(counts, key=counts.__getitem__, default="\n")

    def text(self) -> str:
        """Without a byte-order mark, and with a line feed at the end of each line."""
        text = self._characters()
        if not text.isascii() and self.encoding == LEGACY:
            text = text.translate(_SHOWN)
        if "\r" not in text:
            return text
        return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")  # as `_LINE_END`, but faster

    def byte_offset(self, line: int, column: int) -> int:
        """Where a character of `text` starts in `data`. Lines and columns count from 1."""
        characters = self._characters()
        line_start = next(islice(_LINE_END.finditer(characters), line - 2, None)).end() if line > 1 else 0
        before = characters[: line_start + column - 1]
        return len(self.data) if before == characters else len(self.bom) + len(self._bytes_of(before))

    def encode(self, text: str) -> bytes:
        """New text for this file, in its encoding and with its line ends."""
        text = text.replace("\n", self.line_end)
        return self._bytes_of(text.translate(_ESCAPED) if self.encoding == LEGACY else text)

    def edited(self, edits: Iterable[Edit]) -> bytes:
        """The data with these edits, which are in order and apart. Every other byte stays."""
        characters = self._characters()
        line_starts = [0, *(line_end.end() for line_end in _LINE_END.finditer(characters))]
        parts, done, done_bytes = [self.bom], 0, len(self.bom)
        for edit in edits:
            start, end = (line_starts[line - 1] + column - 1 for line, column in (edit.start, edit.end))
            start_byte = done_bytes + len(self._bytes_of(characters[done:start]))
            parts += self.data[done_bytes:start_byte], self.encode(edit.text)
            done, done_bytes = end, start_byte + len(self._bytes_of(characters[start:end]))
        return b"".join([*parts, self.data[done_bytes:]])

    def why_refused(self) -> str | None:
        """What the game holds against the encoding, if anything."""
        if wide := self._wide_encoding:
            return f"This file is saved as {wide[:-2] if self.bom else wide}, which the game cannot read."
        if self.data == codecs.BOM_UTF8:
            return "This file holds nothing but a byte-order mark, which the game then takes for text and refuses."
        return None

    @cached_property
    def _wide_encoding(self) -> str | None:
        """The encoding if it is one with several bytes for every character."""
        unmarked = (name for start, name in _WIDE_STARTS.items() if start.match(self.data))
        name = _MARKS[self.bom] if self.bom else next(unmarked, UTF_8)
        return None if name == UTF_8 else name

    def _characters(self) -> str:
        """With line ends as they are, and such that each character encodes to as many bytes as it came from."""
        body = self.data[len(self.bom) :]
        if self._wide_encoding:
            return body.decode(self._wide_encoding, "replace")
        return body.decode(UTF_8, "surrogateescape")

    def _bytes_of(self, characters: str) -> bytes:
        return characters.encode(self._wide_encoding or UTF_8, "surrogateescape")


def decode(data: bytes) -> str:
    return Stored(data).text()

"""From bytes to text. The engine passes on any byte as it is, so it reads every encoding that extends ASCII."""

import codecs
import re

_WIDE_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
}
# Without a mark, the zero bytes around the first characters tell.
_WIDE_STARTS = {
    re.compile(rb"(?:[^\0]\0\0\0){2}"): "UTF-32LE",
    re.compile(rb"(?:\0\0\0[^\0]){2}"): "UTF-32BE",
    re.compile(rb"(?:[^\0]\0){2}"): "UTF-16LE",
    re.compile(rb"(?:\0[^\0]){2}"): "UTF-16BE",
}
# A byte that is not UTF-8 is shown as in Windows-1252, the most common legacy code page, or else as in Latin-1.
_LEGACY = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0x100)}


def decode(data: bytes) -> str:
    """The text without a byte-order mark, its lines ending in a line feed."""
    if wide := wide_encoding(data):
        text = data.decode(wide, "replace")
    else:
        try:
            text = data.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = data.decode("utf-8-sig", "surrogateescape").translate(_LEGACY)
    if "\r" not in text:
        return text
    # A file that was converted to Windows line ends twice has two returns on each line.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def wide_encoding(data: bytes) -> str | None:
    """The name of the encoding if it is one with several bytes for every character."""
    marked = (name for mark, name in _WIDE_MARKS.items() if data.startswith(mark))
    unmarked = (name for start, name in _WIDE_STARTS.items() if start.match(data))
    return next(marked, None) or next(unmarked, None)


def why_refused(data: bytes) -> str | None:
    """What the game holds against the encoding of these bytes, if anything."""
    if wide := wide_encoding(data):
        return f"This file is saved as {wide}, which the game cannot read."
    if data == codecs.BOM_UTF8:
        return "This file holds nothing but a byte-order mark, which the game then takes for text and refuses."
    return None

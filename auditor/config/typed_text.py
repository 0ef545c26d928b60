"""Characters that come into a configuration from a web page or a word processor, and that look like ordinary ones."""

import re
import unicodedata

_TEXT_OR_COMMENT = r'''"""(?s:\\.|.)*?"""|\'\'\'(?s:.)*?\'\'\'|"(?:\\.|[^"\\\n])*+"|'[^'\n]*+'|#.*'''
_ODD_CHARACTER = re.compile(rf"{_TEXT_OR_COMMENT}|([^\t\n -~])")


def with_ordinary_spaces(text: str) -> str:
    """Between values, any kind of space can only mean a space. Every character keeps its place."""

    def ordinary(match: re.Match[str]) -> str:
        return " " if match[1] and unicodedata.category(match[1]) == "Zs" else match[0]

    return text if text.isascii() else _ODD_CHARACTER.sub(ordinary, text)


def odd_character(line: str) -> str:
    """A sentence on the first one that stands outside quotes and comments, or nothing."""
    char = next((match[1] for match in _ODD_CHARACTER.finditer(line) if match[1]), None)
    if char is None:
        return ""
    if "QUOTATION MARK" in unicodedata.name(char, ""):
        return f"This line has a typographic quote, {char}. Write a straight one, \" or '."
    return f"This line has {named(char)}. Delete it, or type the ordinary character that it looks like."


def named(char: str) -> str:
    return f"the character U+{ord(char):04X} ({unicodedata.name(char, 'a control character').lower()})"

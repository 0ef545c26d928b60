"""From the text of a script to its statements, each a list of words."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_TOKEN = re.compile(r'(?:[ \t\r\n]++|#[^\n]*+)*+([;:]|(?:"(?:[^"\\\n]|\\.)*+"?)?+[^ \t\r\n#;:]*+)')
_NAME = re.compile(r"[A-Za-z_.][A-Za-z_.0-9]*+")
_NUMBER = re.compile(r"[-+]?(?:0[xX][0-9A-Fa-f]++|(?:0[bBoO])?[0-9]++)")
_TEXT = re.compile(r'"(?:[^"\\\n]|\\["\\])*+"')
_WORD = re.compile("|".join(pattern.pattern for pattern in (_NAME, _NUMBER, _TEXT)))
_FRACTION = re.compile(r"[-+]?[0-9]+[.,][0-9]+")

MOST_ARGUMENTS = 16


class Token(NamedTuple):
    text: str
    at: int


class ScriptError(Exception):
    """Why the engine would not compile a script."""

    def __init__(self, rule: str, token: Token, message: str) -> None:
        super().__init__(message)
        self.rule = rule
        self.token = token
        self.message = message


def syntax_error(token: Token, message: str) -> ScriptError:
    return ScriptError("script-syntax", token, message)


def missing_semicolon(token: Token) -> ScriptError:
    return syntax_error(token, f"A `;` is missing after `{token.text}`.")


def statements(code: str) -> Iterator[list[Token]]:
    """Each statement without its `;`. A `;` that ends nothing comes as a statement of its own."""
    words: list[Token] = []
    for match in _TOKEN.finditer(code):
        token = Token(match[1], match.start(1))
        if token.text == ";":
            yield words or [token]
            words = []
        elif _WORD.fullmatch(token.text):
            words.append(token)
        elif token.text:
            raise syntax_error(token, _why_invalid(token.text))
    if words:
        raise missing_semicolon(words[-1])


def is_name(token: Token) -> bool:
    return _NAME.fullmatch(token.text) is not None


def unquote(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text[1:-1])


def _why_invalid(word: str) -> str:
    if word == ":":
        return "A script cannot hold `:`; a statement ends with `;`."
    if _FRACTION.fullmatch(word):
        return f"`{word}` is not a whole number, and scripts have no others. To scale a value, use `muldiv`."
    if word.startswith('"'):
        return 'Text must end with `"` and a space or `;` on the same line, and its only escapes are `\\"` and `\\\\`.'
    if word.startswith("//"):
        return "A comment in a script starts with `#`."
    if not word.isascii():
        odd = next(character for character in word if not character.isascii())
        return f"`{word}` holds the character U+{ord(odd):04X}, which a script allows only in text and comments."
    return f"`{word}` is not a name, a whole number or text. A statement is an operation and its arguments: `add x 1;`."

"""From the text of a script to its statements, each a list of words."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from auditor.spelling import did_you_mean, nearest
from auditor.syntax.scalars import read_int

_NAME = re.compile(r"[A-Za-z_.][A-Za-z_.0-9]*+")
_NUMBER = re.compile(r"[-+]?(?:0[xX][0-9A-Fa-f]++|(?:0[bBoO])?[0-9]++)")
_TEXT = re.compile(r'"(?:[^"\\\n]|\\["\\])*+"')
_TOKEN = re.compile(
    r"(?:[ \t\r\n]++|#[^\n]*+)*+"
    rf"(?:(?P<word>{_NAME.pattern}|{_NUMBER.pattern}|{_TEXT.pattern})(?![^ \t\r\n#;:])|(?P<end>;)"
    r'|(?P<invalid>:|(?:"(?:[^"\\\n]|\\.)*+"?)?+[^ \t\r\n#;:]*+))'
)
_FRACTION = re.compile(r"[-+]?[0-9]+[.,][0-9]+")
_VERB = re.compile(r"\b(?:get|set|add)(?=[A-Z])")
_SHORT_NAME = 8

MOST_ARGUMENTS = 16


class Token(NamedTuple):
    text: str
    at: int


class ScriptError(Exception):
    """Why the engine would not compile a script."""

    def __init__(self, rule: str, token: Token, message: str, might_be_newer: bool = False) -> None:
        super().__init__(message)
        self.rule = rule
        self.token = token
        self.message = message
        self.might_be_newer = might_be_newer  # the token is a name that a later engine or a fork could have


def syntax_error(token: Token, message: str) -> ScriptError:
    return ScriptError("script-syntax", token, message)


def unknown_name(token: Token, message: str, known: Collection[str], might_be_newer: bool) -> ScriptError:
    """A name that is nearly a known one is a slip in any engine, unless it is like `setStun` beside `getStun`."""
    match = nearest(token.text, known, edits=1 + (len(token.text) > _SHORT_NAME))
    is_slip = match is not None and _VERB.sub("", match) != _VERB.sub("", token.text)
    message += did_you_mean(token.text, known)
    return ScriptError("unknown-script-name", token, message, might_be_newer and not is_slip)


def missing_semicolon(token: Token) -> ScriptError:
    return syntax_error(token, f"A `;` is missing after `{token.text}`.")


def statements(code: str) -> Iterator[list[Token]]:
    """Each statement without its `;`. A `;` that ends nothing comes as a statement of its own."""
    words: list[Token] = []
    for match in _TOKEN.finditer(code.partition("\0")[0]):
        kind = match.lastgroup or ""
        token = Token(match[kind], match.start(kind))
        if kind == "word":
            words.append(token)
        elif kind == "end":
            yield words or [token]
            words = []
        elif token.text:
            raise syntax_error(token, _why_invalid(token.text))
    if words:
        raise missing_semicolon(words[-1])


def is_name(token: Token) -> bool:
    return _NAME.fullmatch(token.text) is not None


def has_bad_digit(token: Token) -> bool:
    """As in `0b12`."""
    return _NUMBER.fullmatch(token.text) is not None and read_int(token.text) is None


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

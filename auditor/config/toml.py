"""Reading a TOML file value by value, so that each mistake is reported at its place."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from auditor.config.toml_places import Places, Span, TomlPath
from auditor.config.typed_text import named, odd_character, with_ordinary_spaces
from auditor.errors import AuditError
from auditor.spelling import suggestion
from auditor.syntax.encoding import LEGACY, Stored
from auditor.syntax.nodes import Scalar, Source

MAX_BYTES = 256 * 1024
_ERROR_PLACE = re.compile(r" \(at (?:line (\d+), column (\d+)|end of document)\)$")
_BACKSLASH_HINT = (
    "Between double quotes a backslash starts an escape. Write a Windows path with forward slashes, or between "
    "single quotes: 'C:\\Games\\OXCE'."
)
Choice = TypeVar("Choice", bound=str)


@dataclass(frozen=True)
class TomlValue:
    """A value of the file. Each way to read it raises `AuditError` if it has another shape."""

    data: object
    path: TomlPath
    source: Source
    places: Places

    @property
    def node(self) -> Scalar:
        """The value as written; for a table, its name."""
        return self._node(self.places.values.get(self.path) or self.places.keys.get(self.path, (0, 0)))

    @property
    def key_node(self) -> Scalar:
        return self._node(self.places.keys[self.path]) if self.path in self.places.keys else self.node

    def _node(self, span: Span) -> Scalar:
        start, end = span
        text = self.source.text
        return Scalar(self.source, text.count("\n", 0, start) + 1, start - text.rfind("\n", 0, start), text[start:end])

    @property
    def _name(self) -> str:
        return next(part for part in reversed(self.path) if isinstance(part, str))

    def mistake(self, message: str) -> AuditError:
        return AuditError(f"{_place_of(self.node)}: {message}")

    def key_mistake(self, message: str) -> AuditError:
        return AuditError(f"{_place_of(self.key_node)}: {message}")

    def _wrong(self, expected: str) -> AuditError:
        kinds: dict[type, str] = {dict: "a table", list: "a list"}
        found = kinds.get(type(self.data), f"`{self.node.text}`")
        return self.mistake(f"`{self._name}` takes {expected}, not {found}.")

    def _child(self, step: str | int, data: object) -> TomlValue:
        return TomlValue(data, (*self.path, step), self.source, self.places)

    def table(self, known: Collection[str] | None = None, what: str = "key") -> dict[str, TomlValue]:
        if not isinstance(self.data, dict):
            raise self._wrong("a table of keys")
        values = {key: self._child(key, data) for key, data in self.data.items()}
        for key, value in values.items():
            if known is not None and key not in known:
                raise value.key_mistake(f"Unknown {what} `{key}`.{suggestion(key, known)}")
        return values

    def items(self) -> list[TomlValue]:
        """The items of a list; anything else counts as a list of one."""
        if not isinstance(self.data, list):
            return [self]
        return [self._child(index, data) for index, data in enumerate(self.data)]

    def some_items(self) -> list[TomlValue]:
        if self.data == []:
            raise self.mistake(f"`{self._name}` is empty. Name at least one, or leave the key out.")
        return self.items()

    def text(self) -> str:
        if not isinstance(self.data, str):
            raise self._wrong("text in quotes")
        if odd := next((char for char in self.data if not char.isprintable()), None):
            advice = "Delete it, or type an ordinary space." if odd in self.node.text else _BACKSLASH_HINT
            raise self.mistake(f"`{self._name}` holds {named(odd)}. {advice}")
        if not self.node.text.isascii() and self.source.stored.encoding == LEGACY:  # harmless in a comment
            raise self.mistake(f"`{self._name}` has letters of an unknown code page. Save the file as UTF-8.")
        return self.data

    def text_node(self) -> Scalar:
        """The text with its place, for a finding to point at."""
        node = self.node
        return Scalar(self.source, node.line, node.column, self.text(), style='"')

    def choice(self, choices: Collection[Choice]) -> Choice:
        """In any letter case, and with any spaces around it."""
        if not isinstance(self.data, str):
            raise self._wrong("one of " + ", ".join(f'"{choice}"' for choice in choices))
        for choice in choices:
            if self.data.strip().lower() == choice.lower():
                return choice
        odd = next((char for char in self.text() if not char.isascii()), None)
        advice = f" It holds {named(odd)}." if odd else ""
        raise self.mistake(f"`{self._name}` cannot be `{self.data}`.{advice}{suggestion(self.data, choices)}")

    def number(self, low: float, high: float) -> float:
        if isinstance(self.data, bool) or not isinstance(self.data, int | float) or not low <= self.data <= high:
            raise self._wrong(f"a number from {low:,} to {high:,}")
        return self.data

    def integer(self, low: int, high: int) -> int:
        if isinstance(self.data, bool) or not isinstance(self.data, int) or not low <= self.data <= high:
            raise self._wrong(f"a whole number from {low:,} to {high:,}")
        return self.data


def _place_of(node: Scalar) -> str:
    return f"{node.source.path}:{node.line}:{node.column}"


def read_toml(path: Path) -> TomlValue:
    stored = _read(path)
    source = Source(path.as_posix(), path.name, "", with_ordinary_spaces(stored.text()), stored)
    try:
        return TomlValue(tomllib.loads(source.text), (), source, Places(source.text))
    except tomllib.TOMLDecodeError as error:
        raise AuditError(_syntax_message(str(error), source)) from error
    except (RecursionError, ValueError) as error:
        raise AuditError(f"{source.path}: A value is nested too deeply or is too long.") from error


def read_text(path: Path) -> str:
    """In any encoding that Notepad or PowerShell saves, and with any line ends."""
    return with_ordinary_spaces(_read(path).text())


def _read(path: Path) -> Stored:
    try:
        with path.open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise AuditError(f"Cannot read {path.as_posix()}: {error.strerror}.") from error
    if len(data) > MAX_BYTES:
        raise AuditError(f"{path.as_posix()} is larger than {MAX_BYTES // 1024} KB.")
    return Stored(data)


def _syntax_message(error: str, source: Source) -> str:
    place = _ERROR_PLACE.search(error)
    last_line = source.text.rstrip("\n").count("\n") + 1
    line, column = (int(place[1]), int(place[2])) if place and place[1] else (last_line, 1)
    hint = ""
    if odd := odd_character(source.line_text(line)):
        hint = f" {odd}"
    elif re.search(r'"[^"]*\\', source.line_text(line)):
        hint = f" {_BACKSLASH_HINT}"
    elif source.line_text(line).startswith("```"):
        hint = " This line only marks code in a forum post or a chat. Delete it, and the one at the end."
    elif re.search(r"= *[0-9]+,[0-9]", source.line_text(line)):
        hint = " Write a fraction with a dot, and a list between `[` and `]`."
    elif error.startswith("Invalid value"):
        hint = " Text needs quotes around it."
    elif error.startswith("Expected '='"):
        hint = " A setting is written `key = value`."
    return f"{source.path}:{line}:{column}: This is not valid TOML. {_ERROR_PLACE.sub('', error)}.{hint}"

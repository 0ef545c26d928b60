"""A JSON file of the configuration, which can tell where each of its values is written."""

import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from auditor.config.toml import read_text
from auditor.config.typed_text import odd_character
from auditor.errors import AuditError

JsonPath = Sequence[str | int]

_BETWEEN_VALUES = re.compile(r"[\s,:]*")


class JsonFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._text = read_text(path)
        try:
            self.data = json.loads(self._text)
        except json.JSONDecodeError as error:
            odd = odd_character(self._text.split("\n")[error.lineno - 1])
            raise self._mistake_at(error.pos, f"This is not valid JSON. {error.msg}. {odd}".rstrip()) from error
        except (RecursionError, ValueError) as error:
            raise self._mistake_at(0, "A value is nested too deeply or is too long.") from error

    def mistake(self, path: JsonPath, message: str) -> AuditError:
        offset = self._next_value(0)
        for step in path:
            offset = dict(self._members(offset)).get(step, offset)
        return self._mistake_at(offset, message)

    def _mistake_at(self, offset: int, message: str) -> AuditError:
        line, column = self._text.count("\n", 0, offset) + 1, offset - self._text.rfind("\n", 0, offset)
        return AuditError(f"{self.path.as_posix()}:{line}:{column}: {message}")

    def _next_value(self, offset: int) -> int:
        gap = _BETWEEN_VALUES.match(self._text, offset)
        return gap.end() if gap else offset

    def _members(self, start: int) -> Iterator[tuple[str | int, int]]:
        """The keys or indexes of the object or list that starts here, each with the offset of its value."""
        text, decode = self._text, json.JSONDecoder().raw_decode
        offset, index = self._next_value(start + 1), 0
        while text[start] in "{[" and text[offset] not in "}]":
            step: str | int = index
            if text[start] == "{":
                step, offset = decode(text, offset)
                offset = self._next_value(offset)
            yield step, offset
            offset, index = self._next_value(decode(text, offset)[1]), index + 1

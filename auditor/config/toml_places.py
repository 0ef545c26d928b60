"""Where each key and value of a TOML file is written; tomllib gives the values alone."""

import re
import tomllib
from collections import Counter, deque

TomlPath = tuple[str | int, ...]
Span = tuple[int, int]  # offsets into the text

_TOKEN = re.compile(
    r"""
      \#[^\n]*
    | \"{3}(?:\\.|[^\\])*?\"{3,5} | '{3}.*?'{3,5} | "(?:\\.|[^"\\])*" | '[^']*'
    | [\[\]{}=,.\n]
    | [^\s\[\]{}=,.\#"']+
    """,
    re.VERBOSE | re.DOTALL,
)


class Places:
    """The spans of `keys` and `values` by path, for text that tomllib has accepted."""

    def __init__(self, text: str) -> None:
        self.keys: dict[TomlPath, Span] = {}
        self.values: dict[TomlPath, Span] = {}
        self._tokens = deque(token for token in _TOKEN.finditer(text + "\n") if not token[0].startswith("#"))
        self._repeats: Counter[TomlPath] = Counter()  # how many `[[tables]]` each path has had
        table: TomlPath = ()
        while self._tokens:
            if self._take("["):
                table = self._header()
            elif not self._take("\n"):
                self._pair(table)

    def _take(self, *texts: str) -> bool:
        found = self._tokens[0][0] in texts
        if found:
            self._tokens.popleft()
        return found

    def _header(self) -> TomlPath:
        repeated = self._take("[")
        span = self._tokens[0].span()
        path = self._key(())
        if repeated:
            self._repeats[path] += 1
            path = (*path, self._repeats[path] - 1)
            self.keys[path] = span
        while self._take("]"):
            pass
        return path

    def _key(self, path: TomlPath) -> TomlPath:
        while True:
            token = self._tokens.popleft()
            path = (*path, *tomllib.loads(f"{token[0]} = 0"))
            self.keys.setdefault(path, token.span())
            if not self._take("."):
                return path
            if path in self._repeats:
                path = (*path, self._repeats[path] - 1)

    def _pair(self, table: TomlPath) -> None:
        path = self._key(table)
        self._take("=")
        self._value(path)

    def _value(self, path: TomlPath) -> None:
        start, end = self._tokens[0].span()
        if self._take("["):
            index = 0
            while self._has_more("]"):
                self._value((*path, index))
                index += 1
        elif self._take("{"):
            while self._has_more("}"):
                self._pair(path)
        else:
            while self._tokens[0][0] not in (",", "]", "}", "\n"):
                end = self._tokens.popleft().end()
        self.values[path] = (start, end)

    def _has_more(self, closing: str) -> bool:
        while self._take(",", "\n"):
            pass
        return not self._take(closing)

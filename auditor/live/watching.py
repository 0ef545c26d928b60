"""Stand-ins that note each look at what an edit can change in place: the keys of entries, and the text of files.

They take the place of the plain dicts and lists only in a live session, so a single audit pays nothing for them.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Protocol, cast

from auditor.ruleset.merged import Ruleset
from auditor.syntax.document import Document
from auditor.syntax.nodes import Map, Source

# What can be read, and changed by an edit:
#   LOAD                     which files and entries there are, and all else that is not listed here
#   (section, key)           that key in any entry of the section
#   (block, KEYS)            which keys an entry has
#   (block, WHOLE)           all of an entry
#   (source, WHOLE)          all text of a file
#   (source, LINE, text)     a line that says this
#   (source, WORD, word)     whether the file mentions the word
Input = Hashable
LOAD, KEYS, WHOLE, LINE, WORD = "load", "keys", "whole", "line", "word"

# A look at anything else of a source counts as one at all its text.
_NO_TEXT = frozenset(("path", "name", "mod", "line_text", "mentions", "notes", "words", "__dict__", "__class__"))


class Reads(Protocol):
    def add(self, read: Input, /) -> None: ...


class Notes:
    """Where reads go: to whatever is being worked out now."""

    __slots__ = ("reads",)

    def __init__(self) -> None:
        self.reads: Reads = set()


class _Keys(Mapping[str, Any]):
    """For `Map.by_key`."""

    __slots__ = ("_block", "_notes", "plain", "section")

    def __init__(self, block: Map, section: str, notes: Notes) -> None:
        self._block, self._notes, self.plain, self.section = block, notes, block.by_key, section

    def get(self, key: str, default: Any = None) -> Any:
        self._notes.reads.add((self.section, key))
        return self.plain.get(key, default)

    def __getitem__(self, key: str) -> Any:
        self._notes.reads.add((self.section, key))
        return self.plain[key]

    def __contains__(self, key: object) -> bool:
        self._notes.reads.add((self.section, key))
        return key in self.plain

    def __iter__(self) -> Iterator[str]:
        self._notes.reads.add((self._block, KEYS))
        return iter(self.plain)

    def __len__(self) -> int:
        self._notes.reads.add((self._block, KEYS))
        return len(self.plain)


class _Whole(Sequence[Any]):
    """For `Map.pairs` and `Document.phrases`."""

    __slots__ = ("_notes", "_owner", "_plain")

    def __init__(self, plain: list[Any], owner: Map | Source, notes: Notes) -> None:
        self._plain, self._owner, self._notes = plain, owner, notes

    def _read(self) -> list[Any]:
        self._notes.reads.add((self._owner, WHOLE))
        return self._plain

    def __getitem__(self, at: Any) -> Any:
        return self._read()[at]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._read())

    def __len__(self) -> int:
        return len(self._read())


class _Text(Source):
    notes: Notes
    words: dict[str, bool]  # what `mentions` has answered

    def __getattribute__(self, name: str) -> Any:
        value = object.__getattribute__(self, name)
        if name not in _NO_TEXT:
            object.__getattribute__(self, "notes").reads.add((self, WHOLE))
        return value

    def line_text(self, line: int) -> str:
        lines = vars(self)["lines"]
        if not 0 < line <= len(lines):
            return super().line_text(line)
        text: str = lines[line - 1]
        self.notes.reads.add((self, LINE, text))
        return text

    def mentions(self, word: str) -> bool:
        self.notes.reads.add((self, WORD, word))
        if word not in self.words:
            self.words[word] = word in vars(self)["text"]
        return self.words[word]


def watch_load(ruleset: Ruleset, notes: Notes) -> None:
    """A block that serves two sections is noted under one. No edit of such a block is made in place."""
    for section, definitions in ruleset.loaded.items():
        blocks = (block for entry in ruleset.entries(section).values() for block in (entry.merged, *entry.layers))
        for block in (*definitions, *blocks):
            watch_block(block, section, notes)


def watch_block(block: Map, section: str, notes: Notes) -> None:
    if isinstance(block.by_key, _Keys):
        block.by_key.section = section
    else:
        block.by_key = cast(Any, _Keys(block, section, notes))
        block.pairs = cast(Any, _Whole(block.pairs, block, notes))


def watch_text(document: Document, notes: Notes) -> None:
    source = document.source
    if not isinstance(source, _Text):
        vars(source).update(notes=notes, words={}, lines=source.lines)
        source.__class__ = _Text
    if isinstance(document.phrases, list):
        document.phrases = cast(Any, _Whole(document.phrases, source, notes))


def changed_text(source: Source, lines: Iterable[str]) -> set[Input]:
    """After an edit, in which these lines may have changed."""
    assert isinstance(source, _Text)
    words = [word for word, was_there in source.words.items() if (word in source.text) != was_there]
    for word in words:
        del source.words[word]
    return {(source, WHOLE), *((source, LINE, line) for line in lines), *((source, WORD, word) for word in words)}

"""Which entry a name that refers to nothing was probably meant to be."""

import re
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from auditor.ruleset.merged import Entry, Ruleset

_PREFIX = "STR_"
_LONG_NAME = 12  # letters from which on a name may hold two slips
_WORDS = range(3, 16)  # with fewer, one word more or less makes another name altogether
_DIGITS = re.compile(r"\d")


class Guess(NamedTuple):
    entry: Entry
    is_typo: bool  # so near that the name cannot be a deliberate lock


class Guesser:
    def __init__(self, ruleset: Ruleset, sections: tuple[str, ...]) -> None:
        self._ruleset = ruleset
        self._entries = {name: entry for section in sections for name, entry in ruleset.entries(section).items()}
        self._speller = ruleset.speller(*sections)

    def guess(self, name: str) -> Guess | None:
        for other in (_PREFIX + name, name.removeprefix(_PREFIX)):
            if other in self._entries:
                return Guess(self._entries[other], is_typo=True)
        slips = 2 if len(name.removeprefix(_PREFIX)) >= _LONG_NAME else 1
        if match := self._speller.nearest(name, slips):
            # A lock is often the id of the thing that it locks, and numbered series have gaps.
            is_id = any(name in entries for entries in self._ruleset.sections.values())
            return Guess(self._entries[match], not is_id and _DIGITS.sub("", match) != _DIGITS.sub("", name))
        matches = self._longer.get(name) or self._entries.keys() & _without_one_word(name)
        return Guess(self._entries[min(matches)], is_typo=False) if len(matches) == 1 else None

    @cached_property
    def _longer(self) -> dict[str, set[str]]:
        longer = defaultdict(set)
        for name in self._entries:
            for shorter in _without_one_word(name):
                longer[shorter].add(name)
        return longer


def _without_one_word(name: str) -> set[str]:
    words = name.split("_")
    if len(words) - 1 not in _WORDS:
        return set()
    return {"_".join(words[:at] + words[at + 1 :]) for at in range(len(words))}

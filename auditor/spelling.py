"""Near misses: which known name a wrong one was probably meant to be."""

import re
from collections.abc import Collection, Iterable

from rapidfuzz import process
from rapidfuzz.distance import OSA

_MOST_LISTED = 20

SEARCHES = 1000  # by one `Speller`; each looks at every name, so their number must not grow with the mod
_LONGEST_NAME = 300
_DIGITS = re.compile(r"\d")


class Speller:
    """Answers many questions about one large set of names."""

    def __init__(self, known: Iterable[str]) -> None:
        self._names = sorted(set(known))
        self._lower_case = [name.lower() for name in self._names]
        self._answers: dict[tuple[str, int], list[str]] = {}

    def near(self, name: str, edits: int | None = None) -> list[str]:
        """The two nearest names within `edits` slips, case aside. By default longer names may hold more slips."""
        if edits is None:
            edits = min(3, max(1, len(name) // 4))
        if (name, edits) not in self._answers and len(self._answers) < SEARCHES and len(name) <= _LONGEST_NAME:
            matches = process.extract(name.lower(), self._lower_case, scorer=OSA.distance, score_cutoff=edits, limit=2)
            self._answers[name, edits] = [self._names[index] for _, _, index in matches]
        return self._answers.get((name, edits), [])

    def nearest(self, name: str, edits: int | None = None) -> str | None:
        """The nearest name but for this one itself."""
        return next((match for match in self.near(name, edits) if match != name), None)

    def meant(self, name: str) -> str | None:
        """A name so near that a fix may write it. Not one with another number, as a numbered series has gaps."""
        match = self.nearest(name, edits=1)
        if match is None or match.lower() == name.lower():
            return match
        return match if _DIGITS.sub("", match.lower()) != _DIGITS.sub("", name.lower()) else None

    def did_you_mean(self, name: str) -> str:
        """A sentence to append to a message, or nothing."""
        return _question(self.nearest(name))


def nearest(name: str, known: Iterable[str], edits: int | None = None) -> str | None:
    """The nearest name, which may be this one. For a single question, or a few names; else keep a `Speller`."""
    return next(iter(Speller(known).near(name, edits)), None)


def did_you_mean(name: str, known: Iterable[str]) -> str:
    return _question(nearest(name, known))


def _question(match: str | None) -> str:
    return f" Did you mean `{match}`?" if match else ""


def suggestion(name: str, known: Collection[str]) -> str:
    """As `did_you_mean`; without a near name it lists them all, where they are few."""
    listed = f" Choose from {', '.join(f'`{choice}`' for choice in known)}."
    return did_you_mean(name, known) or (listed if 0 < len(known) <= _MOST_LISTED else "")

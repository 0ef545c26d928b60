"""Near misses: which known name a wrong one was probably meant to be."""

from collections.abc import Iterable

from rapidfuzz import process
from rapidfuzz.distance import OSA


def nearest(name: str, known: Iterable[str], edits: int | None = None) -> str | None:
    """The known name at most `edits` slips away, case aside. By default longer names may hold more slips."""
    if edits is None:
        edits = min(3, max(1, len(name) // 4))
    match = process.extractOne(name, sorted(known), scorer=OSA.distance, processor=str.lower, score_cutoff=edits)
    return match[0] if match else None


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A sentence to append to a message, or nothing."""
    match = nearest(name, known)
    return f" Did you mean `{match}`?" if match else ""

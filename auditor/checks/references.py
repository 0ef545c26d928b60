"""Names that refer to nothing once every mod has loaded."""

import re
from collections.abc import Iterator
from fnmatch import fnmatchcase
from functools import cache, partial
from typing import NamedTuple

from auditor.checks.context import Audit, check
from auditor.checks.missions import first_missions
from auditor.loading.marked import Marked
from auditor.loading.nodes import Node, Scalar
from auditor.loading.problems import Problem
from auditor.loading.ruleset import Entry, Ruleset
from auditor.loading.shapes import Shape
from auditor.spelling import nearest

_CONSEQUENCES = {
    "refuses": ("missing-reference", ""),
    "crashes": ("dangling-reference", " The game loads, but fails when it needs it."),
    "ignored": ("dangling-reference", " The game passes over it in silence."),
    "locks": ("undefined-name", " That is fine if it is meant to keep something locked."),
}
_LONG_NAME = 12  # letters from which on a name may hold two slips
_FEW_WORDS = 2  # with no more than these, one word more or less makes another name altogether
_DIGITS = re.compile(r"\d")


@cache
def sections_of(shape: Shape) -> tuple[str, ...]:
    target = shape.schema["x-refers-to"]
    return (target,) if isinstance(target, str) else tuple(target)


@check
def references(audit: Audit) -> Iterator[Problem]:
    ruleset = audit.ruleset
    vital = cache(lambda: first_missions(audit))

    @cache
    def defined(shape: Shape) -> frozenset[str] | None:
        sections = sections_of(shape)
        if "strings" in sections:
            return None
        return frozenset({"", *shape.schema.get("x-also", ())}).union(*map(ruleset.entries, sections))

    for use in audit.references:
        name, known = use.node, defined(use.shape)
        if known is None or not isinstance(name, Scalar) or name.text in known or name.is_null:
            continue
        deliberate = any(fnmatchcase(name.text, pattern) for pattern in audit.settings.undefined_names)
        if deliberate or ruleset.might_mention(name.text):
            continue
        deletion = next(filter(None, (ruleset.deleted.get((s, name.text)) for s in sections_of(use.shape))), None)
        guess = cache(partial(_guess, ruleset, name.text, sections_of(use.shape)))
        for node in use.places:
            if_missing = "refuses" if node in vital() else use.shape.schema.get("x-if-missing", "ignored")
            # Deleting a master's entry is the usual way to take it out of the master's lists.
            if deletion and (if_missing in ("refuses", "crashes") or audit.shows(node)):
                yield _deleted(use, node, if_missing, deletion)
            elif not deletion and audit.shows(node):
                yield _undefined(audit, use, node, name.text, if_missing, guess())


class _Guess(NamedTuple):
    """The entry that was probably meant."""

    entry: Entry
    is_typo: bool  # so near that the name cannot be a deliberate lock


def _guess(ruleset: Ruleset, name: str, sections: tuple[str, ...]) -> _Guess | None:
    entries = {entry_id: entry for section in sections for entry_id, entry in ruleset.entries(section).items()}
    slips = 2 if len(name.removeprefix("STR_")) >= _LONG_NAME else 1
    if match := nearest(name, [other for other in entries if abs(len(other) - len(name)) <= slips], slips):
        # A lock is often the id of the thing that it locks, and numbered series have gaps.
        is_id = any(name in others for others in ruleset.sections.values())
        return _Guess(entries[match], not is_id and _DIGITS.sub("", match) != _DIGITS.sub("", name))
    words = name.split("_")
    if len(words) > _FEW_WORDS:
        longer = (other for other in entries if words[-2] in other and other.count("_") == len(words))
        shorter = ("_".join(words[:at] + words[at + 1 :]) for at in range(len(words)))
        matches = [other for other in longer if _has_one_more_word(other, words)] or list(entries.keys() & shorter)
        if len(matches) == 1:
            return _Guess(entries[matches[0]], is_typo=False)
    return None


def _has_one_more_word(name: str, words: list[str]) -> bool:
    own = name.split("_")
    return any(own[:at] + own[at + 1 :] == words for at in range(len(own)))


def _deleted(use: Marked, node: Node, if_missing: str, deletion: Scalar) -> Problem:
    rule, consequence = _CONSEQUENCES[if_missing]
    entry = use.entry if node is use.node else None
    user = f"`{use.key}` of `{entry.id}`" if entry else f"`{use.key}`"
    message = f"{user} names `{deletion.text}`, which is deleted.{consequence}"
    advice = "Keep the entry, or change or delete what still names it."
    return Problem(rule, node, message, entry=entry, help=advice, related=((deletion, "deleted here"),))


def _undefined(audit: Audit, use: Marked, node: Node, name: str, if_missing: str, guess: _Guess | None) -> Problem:
    entry = use.entry if node is use.node else None
    rule, consequence = _CONSEQUENCES["ignored" if if_missing == "locks" and guess and guess.is_typo else if_missing]
    where = " or ".join(f"`{section}`" for section in sections_of(use.shape))
    message = f"`{use.key}` names `{name}`, which is not in {where}.{consequence}"
    if guess is None:
        return Problem(rule, node, message, entry=entry)
    # As often as not, the typo is in the definition.
    meant, own = guess.entry, node.source.mod in audit.ruleset.audited
    related = ((meant.names[0], f"`{meant.id}` is defined here"),) if own else ()
    return Problem(rule, node, f"{message} Did you mean `{meant.id}`?", entry=entry, related=related)

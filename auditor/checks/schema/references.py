"""Names that refer to nothing once every mod has loaded."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import cache

from auditor.checks.geoscape.mission_scripts import first_missions
from auditor.checks.schema.guesses import Guess, Guesser
from auditor.checks.schema.superseded import superseded_names
from auditor.lint import catalog
from auditor.lint.audit import Audit, fact
from auditor.lint.registry import pick, rule
from auditor.ruleset.marked import Marked, unsure_places
from auditor.ruleset.shapes import Shape
from auditor.syntax.nodes import Node, Scalar
from auditor.syntax.problems import MISREAD_LINE, Problem

_CONSEQUENCES = {
    "refuses": ("missing-reference", ""),
    "crashes": ("dangling-reference", " The game loads, but fails when it needs it."),
    "ignored": ("dangling-reference", " The game passes over it in silence."),
    "locks": ("undefined-name", " That is fine if it is meant to keep something locked."),
}


@cache
def sections_of(shape: Shape) -> tuple[str, ...]:
    target = shape.schema["x-refers-to"]
    return (target,) if isinstance(target, str) else tuple(target)


@rule("missing-reference", rests_on=MISREAD_LINE)
def missing_reference(audit: Audit) -> list[Problem]:
    return pick("missing-reference", _problems(audit))


@rule("dangling-reference", rests_on=MISREAD_LINE)
def dangling_reference(audit: Audit) -> list[Problem]:
    return pick("dangling-reference", _problems(audit))


@rule("undefined-name", rests_on=MISREAD_LINE)
def undefined_name(audit: Audit) -> list[Problem]:
    return pick("undefined-name", _problems(audit))


@fact
def _problems(audit: Audit) -> list[Problem]:
    return list(_folded(audit))


def _folded(audit: Audit) -> Iterator[Problem]:
    by_cause: dict[Hashable, list[Problem]] = {}
    for cause, problem in _broken_references(audit):
        by_cause.setdefault(None if problem.rule == "missing-reference" else cause, []).append(problem)
    for cause, (first, *others) in by_cause.items():
        if cause is None or len(others) < audit.threshold("dangling-reference", "repeats"):
            yield from (first, *others)
        else:
            yield replace(
                first, help=f"{len(others)} more are like this. {first.help or catalog.page(first.rule).help}"
            )


def _broken_references(audit: Audit) -> Iterator[tuple[Hashable, Problem]]:
    """Each with what it has in common with others, or with None if it needs an edit of its own."""
    ruleset = audit.ruleset
    vital = cache(lambda: first_missions(audit))
    replaced = cache(lambda: superseded_names(audit) | unsure_places(ruleset, "x-refers-to"))
    guesser = cache(lambda sections: Guesser(ruleset, sections))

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
        for node in (node for node in use.places if node not in replaced()):
            if_missing = "refuses" if node in vital() else use.shape.schema.get("x-if-missing", "ignored")
            # Deleting a master's entry is the usual way to take it out of the master's lists.
            if deletion and (if_missing in ("refuses", "crashes") or audit.shows(node)):
                yield None if audit.shows(node) else use.shape, _deleted(use, node, if_missing, deletion)
            elif not deletion and audit.shows(node):
                guess = guesser(sections_of(use.shape)).guess(name.text)
                cause = None if guess and guess.is_typo else (use.shape, name.text)
                yield cause, _undefined(audit, use, node, name.text, if_missing, guess)


def _deleted(use: Marked, node: Node, if_missing: str, deletion: Scalar) -> Problem:
    rule, consequence = _CONSEQUENCES[if_missing]
    entry = use.entry if node is use.node else None
    user = f"`{use.key}` of `{entry.id}`" if entry else f"`{use.key}`"
    message = f"{user} names `{deletion.text}`, which is deleted.{consequence}"
    advice = "Keep the entry, or change or delete what still names it."
    return Problem(node, message, entry=entry, help=advice, related=((deletion, "deleted here"),), rule=rule)


def _undefined(audit: Audit, use: Marked, node: Node, name: str, if_missing: str, guess: Guess | None) -> Problem:
    entry = use.entry if node is use.node else None
    rule, consequence = _CONSEQUENCES["ignored" if if_missing == "locks" and guess and guess.is_typo else if_missing]
    where = " or ".join(f"`{section}`" for section in sections_of(use.shape))
    message = f"`{use.key}` names `{name}`, which is not in {where}.{consequence}"
    if guess is None:
        return Problem(node, message, entry=entry, rule=rule)
    # As often as not, the typo is in the definition.
    meant, own = guess.entry, node.source.mod in audit.ruleset.audited
    related = ((meant.names[0], f"`{meant.id}` is defined here"),) if own else ()
    return Problem(node, f"{message} Did you mean `{meant.id}`?", entry=entry, related=related, rule=rule)

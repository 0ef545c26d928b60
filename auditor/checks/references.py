"""Names that refer to nothing once every mod has loaded."""

from collections.abc import Iterator
from fnmatch import fnmatchcase
from functools import cache

from auditor.checks.context import Audit, check
from auditor.loading.marked import Marked
from auditor.loading.nodes import Scalar
from auditor.loading.problems import Problem
from auditor.loading.shapes import Shape
from auditor.spelling import nearest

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


@check
def references(audit: Audit) -> Iterator[Problem]:
    ruleset = audit.ruleset

    @cache
    def defined(shape: Shape) -> frozenset[str]:
        return frozenset({"", *shape.schema.get("x-also", ())}).union(*map(ruleset.entries, sections_of(shape)))

    @cache
    def near_miss(name: str, sections: tuple[str, ...]) -> str | None:
        return nearest(name, [entry_id for section in sections for entry_id in ruleset.entries(section)])

    for use in audit.references:
        node = use.node
        if not isinstance(node, Scalar) or node.text in defined(use.shape) or node.is_null:
            continue
        sections = sections_of(use.shape)
        deliberate = any(fnmatchcase(node.text, pattern) for pattern in audit.settings.undefined_names)
        if "strings" in sections or deliberate or ruleset.might_mention(node.text):
            continue
        deletion = next(filter(None, (ruleset.deleted.get((section, node.text)) for section in sections)), None)
        if deletion:
            yield from _deleted(audit, use, node, deletion)
        elif audit.shows(node):
            yield _undefined(audit, use, node, near_miss(node.text, sections))


def _user(use: Marked) -> str:
    return f"`{use.key}` of `{use.entry.id}`" if use.entry else f"`{use.key}`"


def _deleted(audit: Audit, use: Marked, name: Scalar, deletion: Scalar) -> Iterator[Problem]:
    if_missing = use.shape.schema.get("x-if-missing", "ignored")
    rule, consequence = _CONSEQUENCES[if_missing]
    # Deleting a master's entry is the usual way to take it out of the master's lists.
    if if_missing in ("refuses", "crashes") or audit.shows(name):
        message = f"{_user(use)} names `{name.text}`, which is deleted.{consequence}"
        advice = "Keep the entry, or change or delete what still names it."
        yield Problem(rule, name, message, entry=use.entry, help=advice, related=((deletion, "deleted here"),))


def _undefined(audit: Audit, use: Marked, name: Scalar, match: str | None) -> Problem:
    sections = sections_of(use.shape)
    if_missing = use.shape.schema.get("x-if-missing", "ignored")
    rule, consequence = _CONSEQUENCES["ignored" if if_missing == "locks" and match else if_missing]
    message = (
        f"`{use.key}` names `{name.text}`, which is not in {' or '.join(f'`{s}`' for s in sections)}.{consequence}"
    )
    if match is None:
        return Problem(rule, name, message, entry=use.entry)
    # As often as not, the typo is in the definition.
    similar = next(entries[match] for section in sections if match in (entries := audit.ruleset.entries(section)))
    related = ((similar.names[0], f"`{match}` is defined here"),) if name.source.mod in audit.ruleset.audited else ()
    return Problem(rule, name, f"{message} Did you mean `{match}`?", entry=use.entry, related=related)

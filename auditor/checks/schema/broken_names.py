"""Find each name that the game looks up in vain, and what it does then."""

from collections import defaultdict
from fnmatch import fnmatchcase
from functools import cache
from typing import NamedTuple

from auditor.checks.geoscape.mission_scripts import first_missions
from auditor.checks.schema.conditions import holds
from auditor.checks.schema.guesses import Guess, Guesser
from auditor.checks.schema.months import can_be_drawn
from auditor.checks.schema.roles import ROLES
from auditor.checks.schema.superseded import superseded_names
from auditor.lint.audit import Audit
from auditor.ruleset.marked import unsure_places
from auditor.ruleset.merged import Entry
from auditor.ruleset.routes import Located, located, routes
from auditor.ruleset.shapes import Schema, Shape
from auditor.syntax.nodes import Node, Scalar

_GRAVEST_FIRST = ("refuses", "crashes", "ignored", "harmless", "unreached", "locks")


class BrokenName(NamedTuple):
    node: Scalar
    key: str
    schema: Schema  # with the annotations of the reference
    outcome: str  # a value of `x-if-missing`, or `unreached`
    entry: Entry | None  # of the first use of this name under this key; a later one is known by where it is written
    when_met: tuple[Entry, ...]
    deletion: Scalar | None
    guess: Guess | None

    @property
    def sections(self) -> tuple[str, ...]:
        return _sections(self.schema)


def _sections(schema: Schema) -> tuple[str, ...]:
    target = schema["x-refers-to"]
    return (target,) if isinstance(target, str) else tuple(target)


def broken_names(audit: Audit) -> list[BrokenName]:
    ruleset = audit.ruleset
    undefined, first_uses = _undefined(audit)
    if not undefined:
        return []
    unread = superseded_names(audit) | unsure_places(ruleset, "x-refers-to")
    vital = first_missions(audit)
    guesser = cache(lambda sections: Guesser(ruleset, sections))
    found = []
    for node, places in _places(audit, undefined).items():
        outcomes = [
            (outcome, place) for place in places if (outcome := "refuses" if node in vital else _outcome(audit, place))
        ]
        if node in unread or not outcomes:
            continue
        outcome, place = min(outcomes, key=lambda pair: _GRAVEST_FIRST.index(pair[0]))
        schema = place.route.shape.schema
        deletion = next(filter(None, (ruleset.deleted.get((name, node.text)) for name in _sections(schema))), None)
        # Deleting a master's entry is the usual way to take it out of the master's lists.
        if audit.shows(node) or (deletion and outcome in ("refuses", "crashes")):
            guess = None if deletion else guesser(_sections(schema)).guess(node.text)
            # Of several entries that share a template, the game need only meet one.
            when_met = (place.entry,) if place.entry and len(outcomes) == 1 else ()
            found.append(BrokenName(node, place.key, schema, outcome, first_uses.get(node), when_met, deletion, guess))
    return found


def _undefined(audit: Audit) -> tuple[dict[Shape, set[str]], dict[Node, Entry | None]]:
    """By place in the schemas the names that surely are no entry, and the entry of each one's first use."""
    ruleset = audit.ruleset

    @cache
    def defined(shape: Shape) -> frozenset[str] | None:
        sections = _sections(shape.schema)
        if "strings" in sections:
            return None
        return frozenset({"", *shape.schema.get("x-also", ())}).union(*map(ruleset.entries, sections))

    undefined: defaultdict[Shape, set[str]] = defaultdict(set)
    first_uses: dict[Node, Entry | None] = {}
    for use in audit.references:
        name, known = use.node, defined(use.shape)
        if known is None or not isinstance(name, Scalar) or name.text in known or name.is_null:
            continue
        deliberate = any(fnmatchcase(name.text, pattern) for pattern in audit.settings.undefined_names)
        if not deliberate and not ruleset.might_mention(name.text):
            undefined[use.shape].add(name.text)
            first_uses.setdefault(name, use.entry)
    return undefined, first_uses


def _places(audit: Audit, undefined: dict[Shape, set[str]]) -> dict[Scalar, list[Located]]:
    places = defaultdict(list)
    for route in routes("x-refers-to"):
        for place in located(audit.ruleset, route) if route.shape in undefined else ():
            if isinstance(place.node, Scalar) and place.node.text in undefined[route.shape]:
                places[place.node].append(place)
    return places


def _outcome(audit: Audit, place: Located) -> str | None:
    """None where the game never looks the name up."""
    route, schema = place.route, place.route.shape.schema
    is_monthly = "x-monthly" in route.block_shape.properties[place.key].schema
    if is_monthly and place.entry and not can_be_drawn(audit, place.entry, place.key, str(place.position)):
        return None
    if holds(audit, schema.get("x-only-if"), place):
        # Rulesets that start no mission are only a part of a game, so anything may yet lead there.
        if "x-reached-if" in schema and audit.battles.starts and not ROLES[schema["x-reached-if"]](audit, place):
            return "unreached"
        return str(schema.get("x-if-missing", "ignored"))
    return "ignored" if "x-then" in schema else None

"""Entries that the game looks up by itself, though no ruleset names them."""

from collections.abc import Iterator
from typing import Any

from auditor.checks.schema.demands import stated
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later
from auditor.lint.registry import rule
from auditor.ruleset.merged import Ruleset
from auditor.ruleset.reading import lacks
from auditor.ruleset.shapes import entry_shapes
from auditor.syntax.nodes import Node, maps_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_text
from auditor.words import listed

_DEFAULT_SCRIPT = "DEFAULT"


@rule("missing-builtin-entry")
def missing_builtin_entry(audit: Audit) -> Iterator[Problem]:
    ruleset = audit.ruleset
    for section, shape in entry_shapes().items():
        if terms := shape.schema.get("x-looks-up"):
            yield from _missing_ids(ruleset, section, terms)
            yield from _missing_elements(ruleset, section, terms)
    yield from _no_default_script(audit)
    yield from _no_country(ruleset)


def _whole_game(ruleset: Ruleset) -> Node | None:
    """Where to point if the rulesets are meant as a game. A few files that are audited by themselves lack much."""
    is_game = ruleset.complete and "geoscape" in ruleset.entries("interfaces")
    return ruleset.settings.key("startingBase") if is_game else None


def _missing_ids(ruleset: Ruleset, section: str, terms: dict[str, Any]) -> Iterator[Problem]:
    absent = [name for name in terms["ids"] if name not in ruleset.entries(section) and not ruleset.might_mention(name)]
    for name in absent:
        if deletion := ruleset.deleted.get((section, name)):
            yield Problem(
                deletion, stated(f"The game looks up `{name}` by itself, and it is deleted", terms), when_met=()
            )
    never_defined = [name for name in absent if (section, name) not in ruleset.deleted]
    if never_defined and (start := _whole_game(ruleset)):
        entries = list(ruleset.entries(section).values())
        fault = f"`{section}` lacks {listed(never_defined)}, which the game looks up by itself"
        yield Problem(entries[0].names[0] if entries else start, stated(fault, terms), when_met=())


def _missing_elements(ruleset: Ruleset, section: str, terms: dict[str, Any]) -> Iterator[Problem]:
    for name, wanted in terms.get("elements", {}).items() if _whole_game(ruleset) else ():
        if screen := ruleset.entries(section).get(name):
            elements = (element for layer in screen.layers for element in maps_of(layer.get("elements")))
            written = {as_text(element.get("id")) for element in elements}
            if absent := [element for element in wanted if element not in written]:
                fault = f"The `elements` of `{name}` lack {listed(absent)}, which the game looks up by itself"
                yield Problem(screen.key("elements") or screen.names[0], stated(fault, terms), screen, when_met=())


def _no_default_script(audit: Audit) -> Iterator[Problem]:
    script = audit.ruleset.entries("mapScripts").get(_DEFAULT_SCRIPT)
    if script and script.whole and lacks(script, "commands"):
        fields = (field for field in audit.battles.battlefields if field.script is script)
        if terrains := list(dict.fromkeys(field.terrain.entry.id for field in fields)):
            message = (
                f"The map script `{script.id}` has no commands, so the game crashes when it generates a battle that"
                f" names no script, as on {listed(terrains)}."
            )
            yield Problem(script.names[-1], message, script, when_met=())


def _no_country(ruleset: Ruleset) -> Iterator[Problem]:
    countries = list(ruleset.entries("countries").values())
    start = _whole_game(ruleset)
    if start and all(lacks(country, "areas") for country in countries):
        deletions = [node for (section, _), node in ruleset.deleted.items() if section == "countries"]
        node = deletions[-1] if deletions else countries[-1].names[-1] if countries else start
        message = "`countries` has none with `areas` to share the funding, so the game crashes when a campaign starts."
        yield Problem(node, message, related=changed_later(node, *countries[:1]), when_met=())

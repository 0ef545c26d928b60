"""A demand is an annotation that says what the game needs of a merged value, and what it does otherwise."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from auditor.checks.schema.conditions import holds, written_keys
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later
from auditor.ruleset.routes import Located, located, routes
from auditor.syntax.nodes import Node
from auditor.syntax.problems import Problem, unset


class Demand(NamedTuple):
    place: Located
    terms: dict[str, Any]  # the annotation

    @property
    def subject(self) -> str:
        """The value, for the start of a message."""
        place = self.place
        is_named = isinstance(place.position, str) and place.position != place.key
        key = f"`{place.position}` in `{place.key}`" if is_named else f"`{place.key}`"
        return f"{key} of `{place.entry.id}`" if place.entry else key

    def applies(self, audit: Audit) -> bool:
        return holds(audit, self.terms.get("if"), self.place)

    def problem(self, fault: str, node: Node | None = None, advice: str = "") -> Problem:
        """`fault` is a sentence without its full stop."""
        place, entry = self.place, self.place.entry
        switches = written_keys(self.terms.get("if"), place)
        node = node or place.node or next(iter(switches), entry.names[-1] if entry else place.block)
        related = tuple((key, "this takes part") for key in switches if key is not node)
        return Problem(
            node,
            stated(fault, self.terms) + advice,
            entry,
            related=related + (changed_later(node, entry) if entry else ()),
            effect=self.terms["effect"],
            rests_on=() if place.node else unset(place.key),
        )


def stated(fault: str, terms: dict[str, Any]) -> str:
    if terms["effect"] == "crashes":
        return f"{fault}, so the game crashes when {terms['when']}."
    return f"{fault}. {terms['then']}"


def demands(audit: Audit, annotation: str, absent: bool = False) -> Iterator[Demand]:
    """Those on values that were read in full. Ask `applies` last, as it can be dear."""
    ruleset = audit.ruleset
    for route in routes(annotation):
        terms = route.shape.schema[annotation]
        for place in located(ruleset, route, absent and route.section is not None):
            if place.entry.whole if place.entry else ruleset.complete:
                yield Demand(place, terms)

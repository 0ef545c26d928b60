"""The conditions in the schemas' annotations: when the game reads a value, or stumbles over it.

A condition is a block of tests that must all hold, or a list of such blocks of which one must. See docs/schemas.md.
"""

from collections.abc import Callable
from typing import Any

from auditor.checks.schema.roles import ROLES
from auditor.lint.audit import Audit
from auditor.ruleset.routes import Located
from auditor.ruleset.shapes import Shape
from auditor.syntax.nodes import Map, Node, Scalar, Seq, items_of, pairs_of
from auditor.syntax.scalars import as_bool, as_int

Tests = dict[str, Any]
Condition = Tests | list[Tests] | None

# What a test can ask about the marked value itself, in place of a key beside it.
ABOUT_THE_VALUE: dict[str, Callable[[Located], object]] = {
    "@number": lambda place: as_int(place.node) if place.node else place.route.shape.schema.get("default"),
    "@length": lambda place: len(items_of(place.node)),
    "@last": lambda place: as_int(items_of(place.node)[-1]) if items_of(place.node) else None,
    "@index": lambda place: place.position,
    "@first": lambda place: place.position == min((name.text for name, _ in pairs_of(place.parent)), default=None),
    "@alone": lambda place: len(pairs_of(place.parent)) == 1,
}


def holds(audit: Audit, condition: Condition, place: Located) -> bool:
    choices = condition if isinstance(condition, list) else [condition or {}]
    return any(all(_passes(audit, place, name, test) for name, test in tests.items()) for tests in choices)


def written_keys(condition: Condition, place: Located) -> list[Scalar]:
    """The keys beside the value that the condition asks about, as far as they are written."""
    choices = condition if isinstance(condition, list) else [condition or {}]
    return [key for tests in choices for name in tests if (key := place.block.key(name))]


def _passes(audit: Audit, place: Located, name: str, test: Any) -> bool:
    if name == "@role":
        return ROLES[test](audit, place)
    value = _value(place, name)
    if isinstance(test, bool):
        return bool(value) == test
    if isinstance(test, list):
        return value in test
    ((comparison, limit),) = test.items()
    if comparison == "not":
        return value not in limit
    limit = _value(place, limit) if isinstance(limit, str) else limit
    if not isinstance(value, int) or not isinstance(limit, int):
        return False
    return value > limit if comparison == "above" else value < limit


def _value(place: Located, name: str) -> object:
    if name in ABOUT_THE_VALUE:
        return ABOUT_THE_VALUE[name](place)
    if name.startswith("@value"):  # what stands under a marked name, such as its weight
        node = place.parent.get(str(place.position), *name.split(".")[1:]) if isinstance(place.parent, Map) else None
        return as_int(node) if node else 0
    return _read(place.block.by_key.get(name), place.route.block_shape.properties[name])


def _read(node: Node | None, shape: Shape) -> object:
    """A list counts by its length. A value that the game cannot read is None."""
    if node is None:
        return shape.schema.get("default", 0)
    if not isinstance(node, Scalar):
        return len(node.items) if isinstance(node, Seq) else len(pairs_of(node))
    if "string" in shape.types:
        return node.text
    return as_bool(node) if "boolean" in shape.types else as_int(node)

"""The fast path: what is plainly valid need not go to jsonschema, which takes minutes over a large mod.

Nothing here rejects a value. False only means that jsonschema has to be asked.
"""

import re
from functools import cache

from auditor.ruleset.shapes import Shape, is_annotation
from auditor.syntax.nodes import Map, Node, Scalar, Seq

_LIMITS = frozenset(("minimum", "maximum", "enum", "minLength", "pattern", "minItems", "maxItems", "required"))
_KNOWN_WORDS = _LIMITS | {"type", "items", "properties", "additionalProperties", "propertyNames"}
_TYPES: dict[type, set[str]] = {
    str: {"string"},
    int: {"integer", "number"},
    float: {"number"},
    bool: {"boolean"},
    type(None): {"null"},
}


@cache
def is_plain(shape: Shape) -> bool:
    """Whether the fast path knows every keyword of this one level of a schema."""
    words = {word for word in shape.schema if not is_annotation(word)}
    if words != {"anyOf"}:
        # The walk holds only the keys that the mod chooses against `propertyNames`.
        return words <= _KNOWN_WORDS and not {"properties", "propertyNames"} <= words
    # The walk follows one branch into a list or block, so no other may take the same kind of value.
    takers = [kind for branch in shape.branches for kind in branch.by_kind if kind in (Seq, Map)]
    return len(takers) == len(set(takers)) and all(map(is_plain, shape.branches))


@cache
def takes_any(shape: Shape, kind: type[Node]) -> bool:
    """Whether every text, or every list or block whatever its size and keys, fits. Most places are like that."""
    branch = shape.by_kind.get(kind)
    if branch is None or not is_plain(shape) or not _LIMITS.isdisjoint(branch.schema):
        return False
    return kind is not Scalar or not branch.types or ("string" in branch.types and "integer" not in branch.types)


def scalar_fits(value: object, shape: Shape) -> bool:
    schema = shape.schema
    if shape.types and _TYPES[type(value)].isdisjoint(shape.types):
        return False
    if "enum" in schema and not (isinstance(value, str) and value in schema["enum"]):
        return False
    if isinstance(value, str):
        matches = "pattern" not in schema or re.search(schema["pattern"], value) is not None
        return matches and len(value) >= schema.get("minLength", 0)
    if isinstance(value, int | float):
        return bool(schema.get("minimum", value) <= value <= schema.get("maximum", value))
    return True


def outline_fits(node: Seq | Map, shape: Shape) -> bool:
    """Whether a list or block fits, its values and its unknown keys aside."""
    branch = shape.by_kind.get(type(node))
    if branch is None or not is_plain(shape) or "enum" in branch.schema:
        return False
    if isinstance(node, Map):
        return all(key in node.by_key for key in branch.schema.get("required", ()))
    length = len(node.items)
    return bool(branch.schema.get("minItems", 0) <= length <= branch.schema.get("maxItems", length))


@cache
def optional_keys(shape: Shape) -> frozenset[str]:
    return frozenset(shape.properties).difference(shape.schema.get("required", ()))

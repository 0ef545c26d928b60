"""Nodes as the plain data that jsonschema takes, with each value read as the engine reads it under its key."""

import re

from auditor.ruleset.shapes import Shape
from auditor.syntax.nodes import Map, Node, Scalar, Seq
from auditor.syntax.scalars import read_bool, read_float, read_int

_DECIMAL = re.compile(r"[-+]?([0-9]+\.[0-9]*|\.[0-9]+)")


def as_read(node: Node, shape: Shape | None) -> object:
    """Of a repeated key this takes the first. Without a shape, a value is what it looks like."""
    branch = shape.by_kind.get(type(node)) if shape else None
    if isinstance(node, Map):
        return {key: as_read(value, branch and branch.child(key)) for key, value in reversed(node.by_key.items())}
    if isinstance(node, Seq):
        return [as_read(item, branch and branch.item_at(index)) for index, item in enumerate(node.items)]
    assert isinstance(node, Scalar)
    return scalar_as_read(node, branch.types) if branch else as_it_looks(node)


def scalar_as_read(node: Scalar, types: tuple[str, ...]) -> object:
    """The value that the engine gets, or the bare text if it gets none."""
    if "null" in types and node.is_null:
        return None
    value: object = read_int(node.text) if "integer" in types else None
    if value is None and "string" not in types:
        if "number" in types:
            value = read_float(node.text)
        elif "boolean" in types:
            value = read_bool(node.text)
    return node.text if value is None else value


def as_it_looks(node: Scalar) -> object:
    if node.is_null:
        return None
    if node.text.lower() in ("true", "false"):
        return node.text.lower() == "true"
    return scalar_as_read(node, ("number",) if _DECIMAL.fullmatch(node.text) else ("integer",))

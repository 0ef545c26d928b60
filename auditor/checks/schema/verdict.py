"""jsonschema's verdict on a value, with each of its errors brought back to a place in the file."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Iterator
from functools import cache
from itertools import groupby
from typing import TYPE_CHECKING, Any, NamedTuple

from auditor.checks.schema.as_read import as_read
from auditor.resources import data_folder
from auditor.ruleset.shapes import KeyPath, Shape, schema_file
from auditor.syntax.nodes import Map, Node, Scalar, Seq

if TYPE_CHECKING:
    from jsonschema import Draft7Validator, ValidationError
    from referencing import Registry


class Spot(NamedTuple):
    """A value in a file, with what the schemas say about its place."""

    key: Scalar | None  # the nearest key above
    node: Node
    shape: Shape | None  # None below what the schemas describe key by key
    path: KeyPath

    @property
    def branch(self) -> Shape | None:
        """The part of the shape that is for this kind of value."""
        return self.shape.by_kind.get(type(self.node)) if self.shape else None

    def below(self, steps: Iterable[str | int]) -> Spot:
        spot = self
        for step in steps:
            spot = spot._child(step)
        return spot

    def _child(self, step: str | int) -> Spot:
        node, branch = self.node, self.branch
        if isinstance(step, int):
            assert isinstance(node, Seq)
            return Spot(self.key, node.items[step], branch and branch.item_at(step), self.path)
        assert isinstance(node, Map)
        is_listed = branch is None or step in branch.properties
        path = self.path if step == "refNode" else (*self.path, step if is_listed else "*")
        return Spot(node.key(step), node.by_key[step], branch and branch.child(step), path)


class Misfit(NamedTuple):
    spot: Spot
    error: ValidationError


def misfits(spot: Spot, without: Container[str] = ()) -> Iterator[Misfit]:
    """`without` has keys of a block that need no second look."""
    assert spot.shape
    node = spot.node
    if without and isinstance(node, Map):
        node = Map(node.source, node.line, node.column, [pair for pair in node.pairs if pair[0].text not in without])
    return placed(spot, _validator(spot.shape.address).iter_errors(as_read(node, spot.shape)))


def unknown_keys(misfit: Misfit) -> list[Scalar]:
    """Those that `additionalProperties: false` refuses; none for another error."""
    node, error = misfit.spot.node, misfit.error
    if error.validator != "additionalProperties" or not isinstance(node, Map) or not isinstance(error.schema, dict):
        return []
    listed, patterns = error.schema.get("properties", ()), error.schema.get("patternProperties", ())
    others = [key for key, value in node.pairs if key.text not in listed and value is node.by_key[key.text]]
    return [key for key in others if not any(re.search(pattern, key.text) for pattern in patterns)]


def placed(top: Spot, errors: Iterable[ValidationError]) -> Iterator[Misfit]:
    """The errors that a validator found in the data of `top`."""
    for error in _innermost(errors):
        spot = top.below(error.absolute_path)
        if isinstance(spot.node, Map) and isinstance(error.instance, str):  # `propertyNames` refuses a key
            key = spot.node.key(error.instance) or spot.node
            spot = Spot(None, key, spot.branch and spot.branch.names, spot.path)
        yield Misfit(spot, error)


def _innermost(errors: Iterable[ValidationError]) -> Iterator[ValidationError]:
    """Where just one branch of a choice takes this type of value, its errors say more than "none fits"."""
    for error in errors:
        branches = [list(inner) for _, inner in groupby(error.context or (), key=_branch_of)]
        fitting = [branch for branch in branches if not any(map(_has_other_type, branch))]
        yield from _innermost(fitting[0]) if len(fitting) == 1 else (error,)


def _branch_of(error: ValidationError) -> object:
    return next(iter(error.relative_schema_path), None)


def _has_other_type(error: ValidationError) -> bool:
    return not error.relative_path and is_wrong_type(error)


def is_wrong_type(error: ValidationError) -> bool:
    """Whether `type` fails, or fails in each branch of a choice."""
    if error.context:
        return all(map(_has_other_type, error.context))
    return error.validator == "type"


@cache
def _validator(address: str) -> Draft7Validator:
    # Imported late: that takes as long as checking a small mod, and a flawless one never gets here.
    from jsonschema import Draft7Validator

    return Draft7Validator({"$ref": address}, registry=_registry())


@cache
def _registry() -> Registry[Any]:
    from referencing import Registry, Resource

    names = [path.name for path in data_folder("schemas").glob("*.json")]
    files = ((name, Resource.from_contents(schema_file(name))) for name in names)
    return Registry().with_resources(files)

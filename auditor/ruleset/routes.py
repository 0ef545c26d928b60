"""Follow the schemas to each value that an annotation marks, and keep what surrounds it.

`marked` finds the same values faster, but gathers equal texts and forgets their blocks.
"""

from collections.abc import Iterator
from functools import cache
from typing import Literal, NamedTuple

from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.shapes import Shape, entry_shapes, shape_of
from auditor.syntax.nodes import Map, Node, Seq, items_of, pairs_of


class Step(NamedTuple):
    to: Literal["key", "names", "values", "items", "item"]  # `names` and `values` are for keys that the mod chooses
    key: str = ""
    number: int = 0  # of a tuple's item


class Route(NamedTuple):
    """The way from an entry, or from the top of a file, to a place in the schemas."""

    section: str | None  # None for a setting
    steps: tuple[Step, ...]
    shape: Shape
    block_shape: Shape  # of the last block with listed keys on the way


class Located(NamedTuple):
    """One merged value at the end of a route."""

    route: Route
    entry: Entry | None
    block: Map  # the last block with listed keys on the way
    key: str  # the key of that block under which the value lies
    parent: Node  # the list or block that holds the value itself
    position: str | int  # its key or index there
    node: Node | None  # None if the key is not written


@cache
def routes(annotation: str) -> list[Route]:
    top = shape_of("ruleset.json")
    found: list[Route] = []
    for name, shape in top.properties.items():
        if entry := entry_shapes().get(name):
            found += _routes_from(Route(name, (), entry, entry), annotation)
        else:
            found += _routes_from(Route(None, (Step("key", name),), shape, top), annotation)
    return found


def _routes_from(route: Route, annotation: str) -> Iterator[Route]:
    section, steps, shape, block_shape = route
    if annotation not in shape.annotations_below:
        return
    # What is written on a choice holds for its branches, and some of what is written on a list for its values.
    if annotation in shape.schema and not shape.branches and not (shape.item and annotation in shape.item.schema):
        yield route
    else:
        for branch in shape.branches:
            yield from _routes_from(route._replace(shape=branch), annotation)
        for step, child in _steps_from(shape):
            holder = shape if step.to == "key" else block_shape
            yield from _routes_from(Route(section, (*steps, step), child, holder), annotation)


def _steps_from(shape: Shape) -> Iterator[tuple[Step, Shape]]:
    yield from ((Step("key", key), child) for key, child in shape.properties.items() if key != "refNode")
    yield from ((Step("item", number=index), member) for index, member in enumerate(shape.tuple_items))
    for step, child in ((Step("items"), shape.item), (Step("names"), shape.names), (Step("values"), shape.values)):
        if child:
            yield step, child


def located(ruleset: Ruleset, route: Route, absent: bool = False) -> list[Located]:
    """With `absent`, also where the route's last key could stand, but does not."""
    tops = [(None, ruleset.settings)] if route.section is None else []
    starts = [*tops, *((entry, entry.merged) for entry in ruleset.entries(route.section or "").values())]
    first = route.steps[0].key
    places = [
        Located(route, entry, top, first, top, first, top.by_key.get(first))
        for entry, top in starts
        if first in top.by_key or absent
    ]
    for step in route.steps[1:]:
        places = [below for place in places if place.node for below in _below(place, place.node, step, absent)]
    return places


def _below(place: Located, node: Node, step: Step, absent: bool) -> list[Located]:
    route, entry, block, key = place[:4]
    if step.to == "key":
        if isinstance(node, Map) and (absent or step.key in node.by_key):
            return [Located(route, entry, node, step.key, node, step.key, node.by_key.get(step.key))]
        return []
    children: list[tuple[str | int, Node]]
    if step.to in ("names", "values"):
        children = [(name.text, name if step.to == "names" else value) for name, value in pairs_of(node)]
    else:
        children = [] if isinstance(node, Seq) and node.tag == "!remove" else list(enumerate(items_of(node)))
        children = children if step.to == "items" else children[step.number : step.number + 1]
    return [Located(route, entry, block, key, node, position, child) for position, child in children]

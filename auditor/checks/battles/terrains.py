"""The map blocks of terrains, craft and UFOs."""

from collections.abc import Iterator

from auditor.lint.audit import Audit
from auditor.lint.registry import rule
from auditor.model.items import BattleType
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import sure_integer
from auditor.syntax.nodes import Map, Node, Scalar, items_of, maps_of, pairs_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_bool, as_int

_TILES_PER_SQUARE = 10


def map_blocks(terrain: Entry) -> list[Map]:
    """`addOnly` makes a list add to the earlier one."""
    blocks: list[Map] = []
    for layer in terrain.layers:
        if "mapBlocks" in layer.by_key:
            blocks = [*(blocks if as_bool(layer.get("addOnly")) else ()), *maps_of(layer.get("mapBlocks"))]
    return blocks


@rule("")
def blocks(audit: Audit) -> Iterator[Problem]:
    loaded = audit.ruleset.loaded
    embedded = [craft.get("battlescapeTerrainData") for craft in (*loaded["crafts"], *loaded["ufos"])]
    for terrain in (*loaded["terrains"], *embedded):
        for block in maps_of(terrain.get("mapBlocks")) if isinstance(terrain, Map) and audit.shows(terrain) else ():
            width, length = sure_integer(block, "width", 10), sure_integer(block, "length", 10)
            if width is None or length is None:
                continue
            for key, side in (("width", width), ("length", length)):
                if side % _TILES_PER_SQUARE:
                    message = f"The `{key}` of a map block must be a multiple of 10, but is {side}."
                    yield Problem(block.by_key[key], message, rule="bad-map-block-size")
            # The height is not judged: the game takes it from the map file.
            for position in _item_positions(block):
                x, y, *_ = [*(as_int(axis) or 0 for axis in items_of(position)[:2]), 0, 0]
                if x >= width or y >= length:
                    message = (
                        f"An item at x {x}, y {y} is outside this block of {width} by {length}; tiles count from 0."
                    )
                    yield Problem(position, message, rule="bad-map-item")


def _item_positions(block: Map) -> Iterator[Node]:
    for _, positions in pairs_of(block.by_key.get("items")):
        yield from items_of(positions)
    for pile in maps_of(block.by_key.get("randomizedItems")):
        if "position" in pile.by_key and items_of(pile.by_key.get("itemList")):
            yield pile.by_key["position"]
    for item in maps_of(block.by_key.get("extendedItems")):
        yield from items_of(item.get("pos"))


@rule("")
def corpse_on_map(audit: Audit) -> Iterator[Problem]:
    items = audit.ruleset.entries("items")
    for use in audit.references:
        if "x-on-map" in use.shape.schema and isinstance(use.node, Scalar):
            item = items.get(use.node.text)
            if item and sure_integer(item, "battleType") == BattleType.CORPSE:
                message = f"`{item.id}` is a corpse, and a map block cannot place one."
                related = ((item.place("battleType"), "it is made a corpse here"),)
                yield from (Problem(node, message, related=related, rule="bad-map-item") for node in use.places)

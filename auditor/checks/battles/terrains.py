"""The map blocks of terrains, craft and UFOs."""

from collections.abc import Iterator

from auditor.battles.terrains import item_positions
from auditor.lint.audit import Audit
from auditor.lint.registry import rule
from auditor.model.items import BattleType
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import sure_integer
from auditor.syntax.nodes import Map, Scalar, items_of, maps_of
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


def _written_blocks(audit: Audit) -> Iterator[Map]:
    """Those that a later definition replaces too, as the game loads them all."""
    loaded = audit.ruleset.loaded
    hulls = [craft.get("battlescapeTerrainData") for craft in (*loaded["crafts"], *loaded["ufos"])]
    for terrain in (*loaded["terrains"], *hulls):
        if isinstance(terrain, Map) and audit.shows(terrain):
            yield from maps_of(terrain.get("mapBlocks"))


@rule("bad-map-block-size")
def bad_map_block_size(audit: Audit) -> Iterator[Problem]:
    for block in _written_blocks(audit):
        for key in ("width", "length"):
            if (side := sure_integer(block, key)) and side % _TILES_PER_SQUARE:
                yield Problem(block.by_key[key], f"The `{key}` of a map block must be a multiple of 10, but is {side}.")


@rule("bad-map-item")
def bad_map_item(audit: Audit) -> Iterator[Problem]:
    for block in _written_blocks(audit):
        yield from _items_outside(block)
    yield from _corpses(audit)


def _items_outside(block: Map) -> Iterator[Problem]:
    """The height is not judged: the game takes it from the map file."""
    for position in item_positions(block):
        width, length = sure_integer(block, "width", 10), sure_integer(block, "length", 10)
        x, y, *_ = [*(as_int(axis) or 0 for axis in items_of(position)[:2]), 0, 0]
        if width is not None and length is not None and (x >= width or y >= length):
            message = f"An item at x {x}, y {y} is outside this block of {width} by {length}; tiles count from 0."
            yield Problem(position, message)


def _corpses(audit: Audit) -> Iterator[Problem]:
    items = audit.ruleset.entries("items")
    for use in audit.references:
        if "x-on-map" in use.shape.schema and isinstance(use.node, Scalar):
            item = items.get(use.node.text)
            if item and sure_integer(item, "battleType") == BattleType.CORPSE:
                message = f"`{item.id}` is a corpse, and a map block cannot place one."
                related = ((item.place("battleType"), "it is made a corpse here"),)
                yield from (Problem(node, message, related=related) for node in use.places)

"""Each map block by itself: its size, and the items that it places."""

from collections.abc import Iterator

from auditor.battles.terrains import TILES_PER_SQUARE, item_positions
from auditor.lint.audit import Audit
from auditor.lint.registry import rule
from auditor.model.items import BattleType
from auditor.ruleset.reading import sure_integer
from auditor.syntax.nodes import Map, Scalar, items_of, maps_of, scalars_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_int, as_text

_LOADING_HELP = "Name at most one item of its `compatibleAmmo` for each of the weapon's slots."
_OUTCOME = "The game crashes when it places the block."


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
            if (side := sure_integer(block, key)) and side % TILES_PER_SQUARE:
                yield Problem(block.by_key[key], f"The `{key}` of a map block must be a multiple of 10, but is {side}.")


@rule("bad-map-item")
def bad_map_item(audit: Audit) -> Iterator[Problem]:
    for block in _written_blocks(audit):
        yield from _items_outside(block)
        for weapon in maps_of(block.by_key.get("extendedItems")):
            yield from _misloaded(audit, weapon)
    yield from _corpses(audit)


def _items_outside(block: Map) -> Iterator[Problem]:
    """The height is not judged: the game takes it from the map file."""
    for position in item_positions(block):
        width, length = sure_integer(block, "width", 10), sure_integer(block, "length", 10)
        x, y, *_ = [*(as_int(axis) or 0 for axis in items_of(position)[:2]), 0, 0]
        if width is not None and length is not None and (x >= width or y >= length):
            message = (
                f"An item at x {x}, y {y} is outside this block of {width} by {length}; tiles count from 0. {_OUTCOME}"
            )
            yield Problem(position, message)


def _misloaded(audit: Audit, placed: Map) -> Iterator[Problem]:
    clips = [name for pair in items_of(placed.get("ammoDef")) for name in scalars_of(pair)[:1]]
    weapon = audit.model.items.get(as_text(placed.get("type")) or "") if clips else None
    if not (weapon and weapon.entry.whole and weapon.is_weapon and any(weapon.ammo) and items_of(placed.get("pos"))):
        return
    loaded: dict[int, str] = {}
    for clip in (clip for clip in clips if clip.text in audit.model.items):
        slot = next((slot for slot, names in enumerate(weapon.ammo) if clip.text in names), None)
        if slot is None:
            yield Problem(clip, f"`{weapon.id}` does not take `{clip.text}` as ammo. {_OUTCOME}", help=_LOADING_HELP)
        elif slot in loaded:
            message = f"`{clip.text}` goes where `{weapon.id}` is already loaded with `{loaded[slot]}`. {_OUTCOME}"
            yield Problem(clip, message, help=_LOADING_HELP)
        else:
            loaded[slot] = clip.text


def _corpses(audit: Audit) -> Iterator[Problem]:
    items = audit.ruleset.entries("items")
    for use in audit.references:
        if "x-on-map" in use.shape.schema and isinstance(use.node, Scalar):
            item = items.get(use.node.text)
            if item and sure_integer(item, "battleType") == BattleType.CORPSE:
                message = f"`{item.id}` is a corpse, and a map block cannot place one. {_OUTCOME}"
                related = ((item.place("battleType"), "it is made a corpse here"),)
                yield from (Problem(node, message, related=related) for node in use.places)

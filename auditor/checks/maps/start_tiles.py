"""Craft in which the crew has nowhere to stand."""

from collections.abc import Iterable, Iterator

from auditor.assets.engine_files import BASE_GAMES
from auditor.assets.map_files import FLOOR, OBJECT, PARTS
from auditor.assets.terrain_files import BLANKS, map_path
from auditor.assets.tile_sets import NEVER, START_TILE
from auditor.checks.maps.blocks_in_use import Layout, UsedBlock, blocks_in_use, map_place
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import integers
from auditor.syntax.nodes import items_of
from auditor.syntax.problems import Problem


@rule("craft-without-start-tiles", Needs.OTHER_FILES)
def craft_without_start_tiles(audit: Audit) -> Iterator[Problem]:
    in_use = blocks_in_use(audit)
    crafts = [used for used in in_use if used.terrain.entry.section == "crafts"]
    suspects = {hull for hull in crafts if _has_start_tile(hull, _crew_positions(hull.terrain.entry)) is False}
    for layout in in_use.layouts if suspects else ():
        landed = _crafts_landed(layout)
        if suspects & landed and not _terrain_may_have_start_tiles(layout):
            yield from (_no_start_tile(audit, hull) for hull in crafts if hull in suspects & landed)
            suspects -= landed


def _crafts_landed(layout: Layout) -> set[UsedBlock]:
    choices = {hulls for landing in layout.landings.values() for hulls in landing.hulls.values()}
    return {hull for hulls in choices for hull in hulls.choices}


def _no_start_tile(audit: Audit, hull: UsedBlock) -> Problem:
    craft = hull.terrain.entry
    where = "at any position of its `deployment`" if _has_start_tile(hull, []) else "that is free to stand on"
    message = (
        f"`{map_path(hull.name)}` has no start tile {where}. "
        f"The game crashes when `{craft.id}` lands, as it cannot place a soldier."
    )
    related = *map_place(audit, hull), *((place, "the positions") for place in [craft.get("deployment")] if place)
    return Problem(hull.place, message, craft, related=related)


def _crew_positions(craft: Entry) -> list[tuple[int, ...]]:
    return [position[:3] for position in map(integers, items_of(craft.get("deployment"))) if len(position) >= 3]


def _terrain_may_have_start_tiles(layout: Layout) -> bool:
    """The base games have none where a craft lands."""
    for used in layout.on_the_ground:
        verdict = _has_start_tile(used, [])
        if verdict or (verdict is None and used.place.source.mod not in BASE_GAMES):
            return True
    return False


def _has_start_tile(used: UsedBlock, positions: Iterable[tuple[int, ...]]) -> bool | None:
    """`BattlescapeGenerator::canPlaceXCOMUnit`, at some positions or else anywhere. None if a file is not at hand."""
    if used.map is None:
        return None
    chosen = [used.map.at(*position) or bytes(PARTS) for position in positions]
    body = b"".join(chosen) if chosen else used.map.body
    floors = {floor for floor, obstacle in zip(body[FLOOR::PARTS], body[OBJECT::PARTS], strict=True) if not obstacle}
    tiles = [used.tiling.tile(number) for number in floors - {0}]
    if any(tile and tile.special_type == START_TILE and tile.tu_walk != NEVER for tile in tiles):
        return True
    are_read = all(each.tiles is not None or each.name == BLANKS for each in used.tiling.sets)
    return False if are_read or all(tiles) else None

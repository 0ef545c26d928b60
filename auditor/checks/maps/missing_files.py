"""Maps, routes and tile sets that a battle needs, and that are in no layer."""

from collections.abc import Iterator

from auditor.assets.terrain_files import BLANKS, map_path, routes_path, tile_set_paths
from auditor.battles.terrains import Terrain
from auditor.checks.maps.blocks_in_use import UsedBlock, blocks_in_use
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, rule
from auditor.ruleset.reading import integer
from auditor.syntax.nodes import Node
from auditor.syntax.problems import Problem
from auditor.words import listed

_MOST_SKINS = 100  # that are looked for


@rule("missing-map-file", Needs.OTHER_FILES)
def missing_map_file(audit: Audit) -> Iterator[Problem]:
    for used in blocks_in_use(audit):
        needed = [map_path(used.name), routes_path(used.name)] if used.needs_routes else [map_path(used.name)]
        if not used.name or all(map(audit.presence.has, needed)):
            continue
        own = _is_own_block(audit, used)
        if absent := [path for path in needed if audit.presence.lacks(path, used.place, own)]:
            message = f"{_there_is_no(absent)}, so the game crashes when it puts the block `{used.name}` on a map."
            cause = f"blocks of `{used.terrain.entry.id}` lack their files"
            yield Problem(used.place, message, used.terrain.entry, help=_misplaced(audit, absent), cause=cause)


@rule("missing-tile-set", Needs.OTHER_FILES)
def missing_tile_set(audit: Audit) -> Iterator[Problem]:
    for terrain in blocks_in_use(audit).terrains:
        for name in terrain.tile_sets:
            if absent := _absent_parts(audit, name.text, name, own=_is_in_a_mod(audit, tile_set_paths(name.text))):
                message = f"{_there_is_no(absent)}, so the game crashes when a battle has `{terrain.entry.id}` in it."
                cause = f"the tile set `{name.text}` lacks a file"
                yield Problem(name, message, terrain.entry, help=_misplaced(audit, absent), cause=cause)
        if terrain.entry.section == "crafts":
            yield from _missing_skin(audit, terrain)


def _skin_sets(terrain: Terrain) -> Iterator[tuple[int, str]]:
    """`RuleTerrain::refreshMapDataSets`: each further skin of a craft has its own copy of each tile set."""
    for skin in range(1, min(integer(terrain.entry, "maxSkinIndex"), _MOST_SKINS) + 1):
        yield from ((skin, f"{name.text}_{skin}") for name in terrain.tile_sets if name.text != BLANKS)


def _missing_skin(audit: Audit, terrain: Terrain) -> Iterator[Problem]:
    craft, place = terrain.entry, terrain.entry.place("maxSkinIndex")
    for skin, name in _skin_sets(terrain):
        if absent := _absent_parts(audit, name, place, own=True):  # the original games have no skins
            message = f"{_there_is_no(absent)}, so the game crashes when `{craft.id}` lands in its skin {skin}."
            related = tuple((name, "its tile sets") for name in terrain.tile_sets[-1:])
            advice = "Give each skin a copy of each tile set, with `_1`, `_2` and so on, or lower `maxSkinIndex`."
            yield Problem(place, message, craft, help=advice, related=related)
            return


def _absent_parts(audit: Audit, tile_set: str, named_at: Node, own: bool) -> list[str]:
    paths = [path for path in tile_set_paths(tile_set) if not audit.presence.has(path)]
    own = own or any(map(audit.presence.namesake, paths))
    return [path for path in paths if audit.presence.lacks(path, named_at, own)]


def _is_own_block(audit: Audit, used: UsedBlock) -> bool:
    """Whether the block is plainly none of the original game's, whose files we may not have."""
    paths = [map_path(used.name), routes_path(used.name)]
    if _is_in_a_mod(audit, paths) or any(map(audit.presence.namesake, paths)):
        return True
    sets = [name.text for name in used.terrain.tile_sets if name.text != BLANKS]
    return bool(sets) and all(_is_in_a_mod(audit, tile_set_paths(name)) for name in sets)


def _is_in_a_mod(audit: Audit, paths: list[str]) -> bool:
    return any(file and file.mod for file in map(audit.ruleset.files.find, paths))


def _misplaced(audit: Audit, absent: list[str]) -> str | None:
    stray = audit.presence.namesake(absent[0])
    return f"There is `{stray}`: move it to `{absent[0]}`." if stray else None


def _there_is_no(paths: list[str]) -> str:
    return f"{listed(paths)} {'does' if len(paths) == 1 else 'do'} not exist"

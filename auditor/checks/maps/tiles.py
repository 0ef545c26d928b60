"""Tiles that do not exist, and tiles that break the game when something happens to them."""

from collections.abc import Callable, Iterator

from auditor.assets.map_files import FLOOR, OBJECT
from auditor.assets.terrain_files import BLANKS, count_lofts, map_path, tile_set_paths
from auditor.assets.tile_sets import NEVER, RECORD_BYTES, Tile
from auditor.checks.maps.blocks_in_use import blocks_in_use, file_places, map_place
from auditor.checks.maps.tiles_in_use import UsedSet, tile_sets_in_use
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, rule
from auditor.syntax.problems import Problem
from auditor.words import counted

_PADDING = b"\0\x1a\r\n\xff "
_SLOW = 200  # the game's test screen takes a floor that costs this much for one that is not meant to be walked on


@rule("unknown-map-tile", Needs.OTHER_FILES)
def unknown_map_tile(audit: Audit) -> Iterator[Problem]:
    for used in blocks_in_use(audit):
        if not used.map or not used.tiling.is_known:
            continue
        sets, count, highest = used.tiling.sets, len(used.tiling.origins), max(used.map.tile_numbers, default=0)
        if highest == 0 or highest < count:
            continue
        # The game puts the first tile of the first set in the place of an unknown one, and that may not exist either.
        crashes = not sets or not sets[0].size
        outcome = "The game crashes when it puts the block on a map." if crashes else "The game leaves such tiles out."
        owner = used.terrain.entry
        message = (
            f"`{map_path(used.name)}` uses tile {highest}, but the tile sets of `{owner.id}` have {count}. {outcome}"
        )
        related = *map_place(audit, used), *((name, "the tile sets") for name in used.terrain.tile_sets[-1:])
        related += file_places(audit, *(tile_set_paths(each.name)[0] for each in sets[-1:]))
        cause = f"maps of `{owner.id}` use more tiles than its tile sets have"
        yield Problem(used.place, message, owner, related=related, cause=cause, effect="crashes" if crashes else None)


@rule("patch-for-unknown-tile", Needs.OTHER_FILES)
def patch_for_unknown_tile(audit: Audit) -> Iterator[Problem]:
    for used in tile_sets_in_use(audit):
        size = used.tile_set.size
        for index, patch in used.tile_set.patches:
            if size is not None and index >= size and len(patch.by_key) > 1:
                fault = f"`{used.mcd}` has only {counted(size, 'tile')}, counted from 0"
                message = f"`MCDIndex` is {index}, but {fault}. The game crashes when a battle needs that tile set."
                related = file_places(audit, used.mcd)
                met = (used.terrain.entry,)
                yield Problem(patch.by_key["MCDIndex"], message, related=related, cause=fault, when_met=met)


@rule("cut-off-tile-set", Needs.OTHER_FILES)
def cut_off_tile_set(audit: Audit) -> Iterator[Problem]:
    for used in tile_sets_in_use(audit):
        if used.tile_set.surplus.strip(_PADDING):
            message = (
                f"`{used.mcd}` ends after {len(used.tile_set.surplus)} of the {RECORD_BYTES} bytes of its last tile. "
                "The game drops that tile, and those of all later sets in the list move up by one."
            )
            yield Problem(used.place, message, used.terrain.entry, related=file_places(audit, used.mcd))


@rule("broken-tile", Needs.OTHER_FILES)
def broken_tile(audit: Audit) -> Iterator[Problem]:
    lofts = count_lofts(audit.ruleset, audit.presence)
    for used in tile_sets_in_use(audit):
        tiles = used.tile_set.tiles or []
        faults = {index: fault for index in used.tiles if (fault := _crash_of(index, tiles, lofts))}
        if faults:
            # Where one can be shot to pieces, that is the one to name.
            index = min(faults, key=lambda index: tiles[index].armor == NEVER)
            yield _about_tiles(audit, used, index, faults[index], list(faults))


def _crash_of(index: int, tiles: list[Tile], lofts: int | None) -> str | None:
    tile = tiles[index]
    if lofts is not None and not 0 <= min(tile.lofts) <= max(tile.lofts) < lofts:
        shape = next(loft for loft in tile.lofts if not 0 <= loft < lofts)
        return f"has the shape {shape}, but there are only {lofts}. The game crashes when sight or a shot meets it."
    if tile.is_door and (fault := _unfit_successor(tile.open_tile, tiles)):
        return f"opens into {fault}. The game crashes when that door is opened."
    if tile.death_tile and not tile.is_lift and (fault := _unfit_successor(tile.death_tile, tiles)):
        only = ", which takes a direct hit of 255 on the terrain" if tile.armor == NEVER else ""
        return f"turns into {fault}. The game crashes when it is destroyed{only}."
    if tile.armor == 0 and _never_used_up(index, tiles):
        why = "is a lift" if tile.is_lift else "turns into itself again, at once or through others like it"
        return f"has an armor of 0 and {why}. The game hangs when a blast reaches it."
    return None


def _unfit_successor(index: int, tiles: list[Tile]) -> str | None:
    if not 0 <= index < len(tiles):
        return f"tile {index}, but the set has only {len(tiles)}"
    if not FLOOR <= tiles[index].part <= OBJECT:
        return f"tile {index}, whose type is {tiles[index].part} and so neither floor, wall nor object"
    return None


def _never_used_up(start: int, tiles: list[Tile]) -> bool:
    """`TileEngine::detonate` destroys one tile after another until their armor has used the blast up."""
    seen = set()
    index = start
    while 0 <= index < len(tiles) and tiles[index].armor == 0 and index not in seen:
        seen.add(index)
        if not tiles[index].is_lift:
            index = tiles[index].death_tile or -1
    return index == start


@rule("invisible-tile", Needs.OTHER_FILES)
def invisible_tile(audit: Audit) -> Iterator[Problem]:
    files = blocks_in_use(audit).files
    for used in tile_sets_in_use(audit):
        frames = files.frames(used.tile_set.name) if used.tiles else None
        unseen = [index for index, tile in used.tiles.items() if max(tile.frames) >= frames.written] if frames else []
        if frames and unseen:
            _, pck, tab = tile_set_paths(used.tile_set.name)
            frame = max(used.tiles[unseen[0]].frames)
            short_file = f"`{tab}` lists" if frame >= frames.indexed else f"`{pck}` is cut off and holds"
            fault = f"shows frame {frame}, but {short_file} only {frames.written}. The game draws nothing in its place."
            yield _about_tiles(audit, used, unseen[0], fault, unseen, pck, tab)


# What the game's own test screen logs beside the faults above.
_ODDITIES: dict[str, Callable[[Tile], bool]] = {
    "has an armor of 0, so any hit destroys it": lambda tile: tile.armor == 0,
    "is a floor that costs no time to cross": lambda tile: (
        tile.part == FLOOR and min(tile.tu_walk, tile.tu_slide, tile.tu_fly) < 1
    ),
    "is a floor to walk on, yet is marked as no floor": lambda tile: (
        tile.part == FLOOR and tile.no_floor and 0 < tile.tu_walk < _SLOW
    ),
}


@rule("odd-tile", Needs.OTHER_FILES)
def odd_tile(audit: Audit) -> Iterator[Problem]:
    for used in tile_sets_in_use(audit):
        tiles = used.tiles if used.tile_set.name != BLANKS else {}
        odd = {index: words for index, tile in tiles.items() for words, holds in _ODDITIES.items() if holds(tile)}
        if odd:
            first = next(iter(odd))
            yield _about_tiles(audit, used, first, f"{odd[first]}.", list(odd))


def _about_tiles(audit: Audit, used: UsedSet, index: int, fault: str, indexes: list[int], *paths: str) -> Problem:
    others = [str(other) for other in indexes if other != index]
    more = f" Look also at {', '.join(others[:10])}{' and more' if others[10:] else ''}." if others else ""
    related = *used.places(audit, index), *file_places(audit, *paths)
    message = f"Tile {index} of `{used.mcd}` {fault}{more}"
    return Problem(
        used.place, message, used.terrain.entry, related=related, when_met=(used.blocks[index].terrain.entry,)
    )

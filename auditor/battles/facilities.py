"""The map blocks of the player's facilities in a base defence. Mirrors `BattlescapeGenerator::generateBaseMap`."""

import re
from collections.abc import Iterator

from auditor.battles.map_scripts import Level, read_levels
from auditor.battles.maps import Maps
from auditor.battles.terrains import Block, Shape, Terrain
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import name_at
from auditor.syntax.scalars import as_int

BASE_SQUARES = 6  # along each side of a base


def facility_shape(facility: Entry) -> Shape:
    """`size` sets both sides, also over an earlier `sizeX` or `sizeY`."""
    sides = {"sizeX": 1, "sizeY": 1}
    for layer in facility.layers:
        for side in sides:
            if (value := as_int(layer.get(side) or layer.get("size"))) is not None:
                sides[side] = value
    return sides["sizeX"], sides["sizeY"]


def facility_levels(facility: Entry) -> tuple[Level, ...]:
    """Where there are any, they take the place of `mapName`."""
    return read_levels(facility.get("verticalLevels"), "addBlock", facility_shape(facility))


def block_names(facility: Entry) -> list[str]:
    """One for each square. The game takes the last two characters of `mapName` for a number, and counts on."""
    name = name_at(facility, "mapName")
    if name is None or facility_levels(facility):
        return []
    digits = re.match("[0-9]+", name.text[-2:])
    width, length = (min(side, BASE_SQUARES) for side in facility_shape(facility))
    return [f"{name.text[:-2]}{(int(digits[0]) if digits else 0) + square:02}" for square in range(width * length)]


def facility_blocks(maps: Maps, facility: Entry, terrain: Terrain) -> Iterator[tuple[Block, Terrain, Level | None]]:
    """What a facility can place where the base has this terrain; each block with its level, or None on the ground."""
    yield from ((block, terrain, None) for name in block_names(facility) if (block := terrain.by_name.get(name)))
    for index, level in enumerate(facility_levels(facility)):
        for source in maps.facility_sources(level, terrain) if not index or level.type != "empty" else ():
            blocks = (block for pick in level.picks for block in pick.blocks(source))
            yield from ((block, source, level if index else None) for block in blocks)

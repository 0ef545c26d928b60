"""The two files of a map block: its tiles (`MAPS/*.MAP`) and its route nodes (`ROUTES/*.RMP`).

Any bytes can be read, as in the engine: what is cut off is left out.
"""

import struct
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

HEADING_BYTES = 3
PARTS = 4  # bytes for each position
FLOOR, WEST_WALL, NORTH_WALL, OBJECT = range(PARTS)
SCOUT_RANK, XCOM_RANK = 0, 1  # of route nodes

_NODE = struct.Struct("<3Bx15s2B2xB")
_LAST_NODE_NUMBER = 250  # higher links lead to an edge of the block, or nowhere
_FLYING_ONLY, _SMALL_ONLY = 1, 2


@dataclass(frozen=True)
class MapFile:
    width: int  # along x
    length: int  # along y
    height: int
    body: bytes  # a tile number for each part of each position, from the top level down

    @property
    def positions(self) -> int:
        """How many the heading promises."""
        return self.width * self.length * self.height

    @property
    def positions_written(self) -> int:
        return len(self.body) // PARTS

    @cached_property
    def tile_numbers(self) -> frozenset[int]:
        """The tiles in use. They count through the terrain's tile sets in order; 0 is none."""
        return frozenset(self.body.translate(None, b"\0"))

    def at(self, x: int, y: int, level: int) -> bytes | None:
        """The four tile numbers of a position, or None outside the block. Level 0 is the ground."""
        if not (0 <= x < self.width and 0 <= y < self.length and 0 <= level < self.height):
            return None
        start = PARTS * (x + self.width * (y + self.length * (self.height - 1 - level)))
        return self.body[start : start + PARTS].ljust(PARTS, b"\0")


def read_map(data: bytes) -> MapFile:
    """`BattlescapeGenerator::loadMAP`. A file without a whole heading has the size 0."""
    if len(data) < HEADING_BYTES:
        return MapFile(0, 0, 0, b"")
    length, width, height = data[:HEADING_BYTES]
    spare = (len(data) - HEADING_BYTES) % PARTS
    return MapFile(width, length, height, data[HEADING_BYTES : len(data) - spare])


class RouteNode(NamedTuple):
    """In the order of the file."""

    y: int
    x: int
    below_top: int  # levels
    link_bytes: bytes  # three for each of five links, of which the first says where it leads
    flags: int
    rank: int  # 0 for scouts, 1 for X-COM, 2 to 8 for ranks of aliens
    priority: int  # at 0 nobody starts here

    @property
    def links(self) -> list[int]:
        """The numbers of the nodes of the same file that it leads to."""
        return [link for link in self.link_bytes[::3] if link <= _LAST_NODE_NUMBER]

    @property
    def flying_only(self) -> bool:
        return bool(self.flags & _FLYING_ONLY)

    @property
    def small_only(self) -> bool:
        return bool(self.flags & _SMALL_ONLY)

    def lies_in(self, block: MapFile) -> bool:
        return self.x < block.width and self.y < block.length and self.below_top < block.height


def read_routes(data: bytes) -> list[RouteNode]:
    """`BattlescapeGenerator::loadRMP`."""
    whole_nodes = data[: len(data) - len(data) % _NODE.size]
    return list(map(RouteNode._make, _NODE.iter_unpack(whole_nodes)))

"""The three files of a tile set in `TERRAIN`: its tiles (MCD), their pictures (PCK) and the index of those (TAB)."""

import re
import struct
from typing import NamedTuple

from auditor.syntax.nodes import Map, items_of
from auditor.syntax.scalars import as_bool, as_int

NEVER = 255  # as armor: no blast destroys it; as a cost: nobody passes
START_TILE = 1  # the `special_type` on which a craft's crew stands

_RECORD = struct.Struct("<8s12s12x?B??3x4BxBxBxb4xB5xB2x")
RECORD_BYTES = _RECORD.size
# A count of empty rows; then pixels, among which 254 skips as many as the next byte says; then 255.
_FRAME = re.compile(rb".(?:[^\xfe\xff]++|\xfe.?)*+\xff?", re.DOTALL)


class Tile(NamedTuple):
    """What the rules need of an MCD record, in the order of the file."""

    frames: bytes  # one for each step of its animation
    lofts: bytes | tuple[int, ...]  # its shape: a number in `LOFTEMPS.DAT` for each layer
    no_floor: bool
    big_wall: int
    is_lift: bool
    is_door: bool  # a hinged one
    tu_walk: int
    tu_slide: int
    tu_fly: int
    armor: int
    death_tile: int  # what it turns into when destroyed; 0 for nothing
    open_tile: int  # what a door turns into when opened
    terrain_height: int
    part: int  # floor, west wall, north wall or object
    special_type: int

    @property
    def successors(self) -> list[int]:
        """The tiles of its set that it can turn into. A lift cannot be destroyed."""
        found = [self.open_tile] if self.is_door else []
        return [*found, self.death_tile] if self.death_tile and not self.is_lift else found


_PATCHED_NUMBERS = {
    "bigWall": "big_wall",
    "TUWalk": "tu_walk",
    "TUSlide": "tu_slide",
    "TUFly": "tu_fly",
    "armor": "armor",
    "deathTile": "death_tile",
    "terrainHeight": "terrain_height",
    "objectType": "part",
    "specialType": "special_type",
}


def read_tiles(mcd: bytes) -> list[Tile]:
    """`MapDataSet::loadData`. A record that is cut off is dropped."""
    return list(map(Tile._make, _RECORD.iter_unpack(mcd[: len(mcd) - len(mcd) % RECORD_BYTES])))


def patched(tile: Tile, patch: Map) -> Tile:
    """`MCDPatch::modifyData`, for one entry under `data`."""
    values = tile._asdict()
    for key, field in _PATCHED_NUMBERS.items():
        if (number := as_int(patch.get(key))) is not None:
            values[field] = number
    if (no_floor := as_bool(patch.get("noFloor"))) is not None:
        values["no_floor"] = no_floor
    lofts = [as_int(layer) or 0 for layer in items_of(patch.get("LOFTS"))][: len(tile.lofts)]
    values["lofts"] = (*lofts, *tile.lofts[len(lofts) :])
    return Tile(**values)


class Frames(NamedTuple):
    indexed: int  # by the TAB
    written: int  # in the PCK


def count_frames(pck: bytes, tab: bytes) -> Frames:
    indexed = frames_indexed(tab[:4], len(tab))
    return Frames(indexed, frames_written(pck, indexed))


def frames_indexed(tab_start: bytes, tab_size: int) -> int:
    """`SurfaceSet::loadPck` takes only the number of frames from a TAB. Its first four bytes tell how wide it is."""
    is_wide = tab_start == bytes(4)
    return tab_size // (4 if is_wide else 2)


def frames_written(pck: bytes, at_most: int) -> int:
    """How many frames a PCK has begun, up to the number that its TAB gives."""
    # Each frame ends in 255. That settles nearly every file without a walk through its pixels.
    if pck.count(b"\xff") - pck.count(b"\xfe\xff") >= at_most:
        return at_most
    return sum(1 for _ in zip(range(at_most), _FRAME.finditer(pck), strict=False))

"""The files that battles are built from, each read once. None stands for what is absent or not at hand."""

from dataclasses import dataclass

from auditor.assets.map_files import MapFile, RouteNode, read_map, read_routes
from auditor.assets.presence import Presence
from auditor.assets.tile_sets import RECORD_BYTES, Frames, Tile, count_frames, patched, read_tiles
from auditor.ruleset.merged import Ruleset
from auditor.syntax.nodes import Map, maps_of
from auditor.syntax.scalars import as_int

BLANKS = "BLANKS"  # the set that every terrain starts with
MOST_TILES = 256  # a map names a tile with one byte
LOFT_PATHS = ("TERRAIN/LOFTEMPS.DAT", "GEODATA/LOFTEMPS.DAT")

_TILES_IN_BLANKS = 2
_LOFT_BYTES = 32
_ORIGINAL_LOFTS = {"xcom1": 112, "xcom2": 114}


def map_path(block: str) -> str:
    return f"MAPS/{block}.MAP"


def routes_path(block: str) -> str:
    return f"ROUTES/{block}.RMP"


def tile_set_paths(name: str) -> list[str]:
    return [f"TERRAIN/{name}.{ending}" for ending in ("MCD", "PCK", "TAB")]


def count_lofts(ruleset: Ruleset, presence: Presence) -> int | None:
    """How many shapes the `LOFTEMPS.DAT` in use has. One in `TERRAIN`, where TFTD keeps its own, wins."""
    game = next((game for game in _ORIGINAL_LOFTS if game in ruleset.mods_by_id), "")
    path = LOFT_PATHS[0] if game == "xcom2" or presence.has(LOFT_PATHS[0]) else LOFT_PATHS[1]
    if (size := presence.size(path)) is not None:
        return size // _LOFT_BYTES
    return _ORIGINAL_LOFTS.get(game) if presence.sees_every_mod and not presence.has(path) else None


@dataclass(frozen=True, eq=False)
class TileSet:
    name: str
    size: int | None  # the number of its tiles, which can be known without the file
    tiles: list[Tile] | None  # with the patches of all mods applied
    surplus: bytes  # what follows the last whole record
    patches: list[tuple[int, Map]]  # each entry of `MCDPatches` for it, with its `MCDIndex`


class TerrainFiles:
    def __init__(self, ruleset: Ruleset, presence: Presence) -> None:
        self._ruleset = ruleset
        self._presence = presence
        self._maps: dict[str, MapFile | None] = {}
        self._routes: dict[str, list[RouteNode] | None] = {}
        self._tile_sets: dict[str, TileSet] = {}
        self._frames: dict[str, Frames | None] = {}

    def map(self, block: str) -> MapFile | None:
        if block not in self._maps:
            data = self._presence.read(map_path(block))
            self._maps[block] = None if data is None else read_map(data)
        return self._maps[block]

    def routes(self, block: str) -> list[RouteNode] | None:
        if block not in self._routes:
            data = self._presence.read(routes_path(block))
            self._routes[block] = None if data is None else read_routes(data)
        return self._routes[block]

    def tile_set(self, name: str) -> TileSet:
        if name not in self._tile_sets:
            self._tile_sets[name] = self._read_tile_set(name)
        return self._tile_sets[name]

    def frames(self, tile_set: str) -> Frames | None:
        if tile_set not in self._frames:
            pck, tab = (self._presence.read(path) for path in tile_set_paths(tile_set)[1:])
            self._frames[tile_set] = None if pck is None or tab is None else count_frames(pck, tab)
        return self._frames[tile_set]

    def _read_tile_set(self, name: str) -> TileSet:
        patches = self._patches(name)
        path = tile_set_paths(name)[0]
        data = self._presence.read(path)
        if data is None:
            length = self._presence.size(path)
            size = length // RECORD_BYTES if length is not None else _TILES_IN_BLANKS if name == BLANKS else None
            return TileSet(name, size, None, b"", patches)
        tiles = read_tiles(data)
        for index, patch in patches:
            if index < len(tiles):
                tiles[index] = patched(tiles[index], patch)
        return TileSet(name, len(tiles), tiles, data[len(tiles) * RECORD_BYTES :], patches)

    def _patches(self, name: str) -> list[tuple[int, Map]]:
        entry = self._ruleset.entries("MCDPatches").get(name)
        patches = []
        for layer in entry.layers if entry else ():
            for patch in maps_of(layer.get("data")):
                index = as_int(patch.get("MCDIndex"))
                if index is not None and index >= 0:
                    patches.append((index, patch))
        return patches

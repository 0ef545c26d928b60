"""Which tiles of each tile set can come onto a map. Many sets have broken records that nothing uses."""

from dataclasses import dataclass, field

from auditor.assets.terrain_files import TileSet, tile_set_paths
from auditor.assets.tile_sets import Tile
from auditor.battles.terrains import Terrain
from auditor.checks.maps.blocks_in_use import Tiling, UsedBlock, blocks_in_use, file_places
from auditor.lint.audit import Audit, fact
from auditor.syntax.nodes import Node
from auditor.syntax.problems import OtherPlaces


@dataclass(eq=False)
class UsedSet:
    tile_set: TileSet
    place: Node  # its name in `mapDataSets`; one in an audited mod, if there is any
    terrain: Terrain  # the one that has that name
    # For each tile in use: a block that places it, or that places a tile which can turn into it.
    blocks: dict[int, UsedBlock] = field(default_factory=dict)

    @property
    def mcd(self) -> str:
        return tile_set_paths(self.tile_set.name)[0]

    @property
    def tiles(self) -> dict[int, Tile]:
        """Those in use, by their index."""
        tiles = self.tile_set.tiles
        return {index: tiles[index] for index in sorted(self.blocks)} if tiles else {}

    def places(self, audit: Audit, index: int) -> OtherPlaces:
        """All that has a part in one tile: its patches, its file and a block that leads to it."""
        patches = tuple((patch, "it is patched here") for number, patch in self.tile_set.patches if number == index)
        return *patches, *file_places(audit, self.mcd), (self.blocks[index].place, "this block leads to it")


@fact
def tile_sets_in_use(audit: Audit) -> list[UsedSet]:
    in_use = blocks_in_use(audit)
    sets: dict[TileSet, UsedSet] = {}
    for terrain in in_use.terrains:
        for name in terrain.tile_sets:
            tile_set = in_use.files.tile_set(name.text)
            if tile_set not in sets or (audit.shows(name) and not audit.shows(sets[tile_set].place)):
                sets[tile_set] = UsedSet(tile_set, name, terrain)
    seen: dict[Tiling, set[int]] = {}
    for used in in_use:
        numbers = used.map.tile_numbers - seen.setdefault(used.tiling, set()) if used.map else frozenset()
        seen[used.tiling] = seen.get(used.tiling, set()) | numbers
        for number in numbers:
            if number < len(used.tiling.origins):
                tile_set, index = used.tiling.origins[number]
                sets[tile_set].blocks.setdefault(index, used)
    for used_set in sets.values():
        _add_successors(used_set)
    return list(sets.values())


def _add_successors(used_set: UsedSet) -> None:
    tiles = used_set.tile_set.tiles or []
    waiting = list(used_set.blocks) if tiles else []
    while waiting:
        index = waiting.pop()
        for successor in tiles[index].successors:
            if 0 <= successor < len(tiles) and successor not in used_set.blocks:
                used_set.blocks[successor] = used_set.blocks[index]
                waiting.append(successor)

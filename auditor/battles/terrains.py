"""The map blocks of terrains, craft and UFOs. Mirrors `RuleTerrain` and `MapBlock`."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import flag, integer, integers
from auditor.syntax.nodes import Map, Node, Scalar, items_of, maps_of, pairs_of, scalars_of
from auditor.syntax.scalars import as_text

TILES_PER_SQUARE = 10

Shape = tuple[int, int]  # width and length, in squares


@dataclass(frozen=True, eq=False)
class Block:
    node: Map
    name: str
    shape: Shape
    groups: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Terrain:
    """An entry of `terrains`, or the `battlescapeTerrainData` of a craft or UFO."""

    entry: Entry
    layers: list[Map]

    @cached_property
    def blocks(self) -> list[Block]:
        """`addOnly` makes a list add to the earlier one."""
        nodes: list[Map] = []
        for layer in self.layers:
            if "mapBlocks" in layer.by_key:
                nodes = [*(nodes if flag(layer, "addOnly") else ()), *maps_of(layer.get("mapBlocks"))]
        return [_block(node) for node in nodes]

    @cached_property
    def tile_sets(self) -> list[Scalar]:
        lists = (layer.get("mapDataSets") for layer in reversed(self.layers) if "mapDataSets" in layer.by_key)
        return scalars_of(next(lists, None))

    @cached_property
    def by_name(self) -> dict[str, Block]:
        """Of several blocks with one name, the game finds the first."""
        return {block.name: block for block in reversed(self.blocks)}

    def in_group(self, group: int, shape: Shape | None = None) -> list[Block]:
        """The blocks of a group that have this shape. A craft or UFO takes one of any shape from group 0."""
        if shape is None:
            return [block for block in self.blocks if group in block.groups]
        return self._by_group.get((group, shape), [])

    @cached_property
    def _by_group(self) -> dict[tuple[int, Shape], list[Block]]:
        found: dict[tuple[int, Shape], list[Block]] = {}
        for block in self.blocks:
            for group in block.groups:
                found.setdefault((group, block.shape), []).append(block)
        return found


def read_terrain(entry: Entry) -> Terrain | None:
    """None for a craft or UFO without a map."""
    if entry.section == "terrains":
        return Terrain(entry, entry.layers)
    layers: list[Map] = []
    node: Node | None = entry.get("battlescapeTerrainData")
    while isinstance(node, Map) and node not in layers:
        layers.insert(0, node)
        node = node.get("refNode")
    return Terrain(entry, layers) if layers else None


def item_positions(block: Map) -> Iterator[Node]:
    """Each `[x, y, z]` at which a block places something."""
    for _, positions in pairs_of(block.by_key.get("items")):
        yield from items_of(positions)
    for pile in maps_of(block.by_key.get("randomizedItems")):
        if "position" in pile.by_key and items_of(pile.by_key.get("itemList")):
            yield pile.by_key["position"]
    for item in maps_of(block.by_key.get("extendedItems")):
        yield from items_of(item.get("pos"))


def _block(node: Map) -> Block:
    width, length = integer(node, "width", TILES_PER_SQUARE), integer(node, "length", TILES_PER_SQUARE)
    groups = integers(node.by_key["groups"]) if "groups" in node.by_key else (0,)
    return Block(node, as_text(node.get("name")) or "", (width // TILES_PER_SQUARE, length // TILES_PER_SQUARE), groups)

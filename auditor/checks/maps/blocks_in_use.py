"""The map blocks that some battle can place, with their files. The game never opens those of any other block."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from auditor.assets.map_files import MapFile, RouteNode
from auditor.assets.terrain_files import MOST_TILES, TerrainFiles, TileSet, map_path, routes_path
from auditor.assets.tile_sets import Tile
from auditor.battles.facilities import facility_blocks
from auditor.battles.map_scripts import LANDING, LANDING_ZONE, Command
from auditor.battles.maps import Battlefield, Placement
from auditor.battles.missions import Kind
from auditor.battles.stages import Battle
from auditor.battles.terrains import Block, Terrain
from auditor.lint.audit import Audit, fact
from auditor.ruleset.merged import Entry
from auditor.syntax.nodes import Node, items_of
from auditor.syntax.parse import place_of
from auditor.syntax.problems import OtherPlaces

_FOLDERS = ("MAPS", "ROUTES", "TERRAIN")


@dataclass(eq=False)
class Tiling:
    """The tile sets of one terrain, through which its maps count."""

    sets: list[TileSet]

    @cached_property
    def origins(self) -> list[tuple[TileSet, int]]:
        """The set and the index of each tile number, up to the first set whose size is unknown."""
        origins: list[tuple[TileSet, int]] = []
        for tile_set in self.sets:
            if tile_set.size is None:
                break
            origins += [(tile_set, index) for index in range(min(tile_set.size, MOST_TILES - len(origins)))]
        return origins

    @property
    def is_known(self) -> bool:
        return all(tile_set.size is not None for tile_set in self.sets)

    def tile(self, number: int) -> Tile | None:
        """None for no tile, and for one that is not at hand."""
        if not 0 < number < len(self.origins):
            return None
        tile_set, index = self.origins[number]
        return tile_set.tiles[index] if tile_set.tiles else None


@dataclass(eq=False)
class UsedBlock:
    block: Block
    terrain: Terrain
    tiling: Tiling
    files: TerrainFiles
    needs_routes: bool = False  # they are skipped for a landing zone under a craft or UFO

    @property
    def name(self) -> str:
        return self.block.name

    @property
    def place(self) -> Node:
        return self.block.node.get("name") or self.block.node

    @cached_property
    def height(self) -> int:
        """0 if the map is not at hand."""
        return self.map.height if self.map else 0

    @cached_property
    def map(self) -> MapFile | None:
        return self.files.map(self.name)

    @property
    def routes(self) -> list[RouteNode] | None:
        return self.files.routes(self.name)


def tallest(blocks: Iterable[UsedBlock]) -> UsedBlock | None:
    return max(blocks, key=lambda used: used.height, default=None)


@dataclass(eq=False)
class Hulls:
    """The maps of craft or UFOs, one of which a command places."""

    choices: list[UsedBlock]

    @cached_property
    def tallest(self) -> UsedBlock | None:
        return tallest(self.choices)


@dataclass(eq=False)
class Landing:
    """One `addCraft` or `addUFO` of a battlefield."""

    hulls: dict[Battle, Hulls]  # for each battle of the layout
    zones: list[UsedBlock] = field(default_factory=list)  # what it can lay under the hull


@dataclass(eq=False)
class Layout:
    """All that a battlefield can be built from."""

    battlefield: Battlefield
    battles: list[Battle]  # of those that differ only in who fights, one
    on_the_ground: dict[UsedBlock, None] = field(default_factory=dict)
    with_routes: dict[UsedBlock, None] = field(default_factory=dict)  # hulls are in neither
    landings: dict[Command, Landing] = field(default_factory=dict)


class BlocksInUse:
    def __init__(self, audit: Audit) -> None:
        self._audit = audit
        self._blocks: dict[tuple[Block, Terrain], UsedBlock] = {}
        self._tilings: dict[Terrain, Tiling] = {}
        self._hulls: dict[Hashable, Hulls] = {}
        self.files = TerrainFiles(audit.ruleset, audit.presence)
        self.layouts = [self._layout(battlefield) for battlefield in self._battlefields()]

    def __iter__(self) -> Iterator[UsedBlock]:
        return iter(self._blocks.values())

    @property
    def terrains(self) -> list[Terrain]:
        """Those whose tile sets the game loads. It loads all sets of a terrain, whether a map uses them or not."""
        return list(self._tilings)

    def hulls(self, battle: Battle, command: Command) -> Hulls:
        maps = self._audit.battles.maps
        if command.type == "addCraft":  # most battles share one long list of craft
            choice: Hashable = (
                maps.starting_condition(battle),
                battle.kind,
                bool(battle.previous),
                command.node.get("craftName"),
            )
        else:
            choice = maps.placed_ufo(battle, command)
        if choice not in self._hulls:
            vessels = maps.hulls(battle, command)
            self._hulls[choice] = Hulls([hull for vessel in vessels for hull in self._hulls_of(vessel)])
        return self._hulls[choice]

    def _hulls_of(self, vessel: Entry) -> list[UsedBlock]:
        terrain = self._audit.battles.maps.terrain(vessel)
        return [self._use(block, terrain, needs_routes=True) for block in terrain.in_group(0)] if terrain else []

    def _battlefields(self) -> list[Battlefield]:
        audit = self._audit
        if not audit.presence.sees_every_mod and not any(map(audit.ruleset.files.in_folder, _FOLDERS)):
            return []  # there is nothing to read, and nothing can be called absent
        # A deployment that no mission leads to yet counts too, if it says where it is to be fought.
        spare = [battle for battle in audit.battles.spare if items_of(battle.deployment.get("terrains"))]
        return [*audit.battles.battlefields, *audit.battles.maps.battlefields(spare)]

    def _layout(self, battlefield: Battlefield) -> Layout:
        by_map = {(each.deployment, each.kind, each.ufo, bool(each.previous)): each for each in battlefield.battles}
        layout = Layout(battlefield, list(by_map.values()))
        self._tiling(battlefield.terrain)
        for command in self._audit.battles.maps.commands(battlefield.script):
            if command.type in LANDING and command.can_run:
                layout.landings[command] = Landing({battle: self.hulls(battle, command) for battle in layout.battles})
        for placement in self._audit.battles.maps.placements(battlefield):
            on_the_ground = placement.level is None
            used = self._add(layout, placement.block, placement.terrain, on_the_ground, _loads_routes(placement))
            if on_the_ground and placement.command in layout.landings:
                layout.landings[placement.command].zones.append(used)
        if any(battle.kind is Kind.BASE_DEFENSE for battle in battlefield.battles):
            for facility in self._audit.ruleset.entries("facilities").values():
                for block, terrain, level in facility_blocks(self._audit.battles.maps, facility, battlefield.terrain):
                    self._add(layout, block, terrain, on_the_ground=level is None, needs_routes=True)
        return layout

    def _add(
        self, layout: Layout, block: Block, terrain: Terrain, on_the_ground: bool, needs_routes: bool
    ) -> UsedBlock:
        used = self._use(block, terrain, needs_routes)
        if on_the_ground:
            layout.on_the_ground[used] = None
        if needs_routes:
            layout.with_routes[used] = None
        return used

    def _use(self, block: Block, terrain: Terrain, needs_routes: bool) -> UsedBlock:
        if (block, terrain) not in self._blocks:
            self._blocks[block, terrain] = UsedBlock(block, terrain, self._tiling(terrain), self.files)
        used = self._blocks[block, terrain]
        used.needs_routes |= needs_routes
        return used

    def _tiling(self, terrain: Terrain) -> Tiling:
        if terrain not in self._tilings:
            self._tilings[terrain] = Tiling([self.files.tile_set(name.text) for name in terrain.tile_sets])
        return self._tilings[terrain]


def _loads_routes(placement: Placement) -> bool:
    """`BattlescapeGenerator::loadNodes` skips a landing zone under a hull, unless the craft stands higher up."""
    command = placement.command
    if command.type not in LANDING or placement.level or LANDING_ZONE not in placement.block.groups:
        return True
    return command.type == "addCraft" and any(level.type == "craft" for level in command.levels[1:])


@fact
def blocks_in_use(audit: Audit) -> BlocksInUse:
    return BlocksInUse(audit)


def once_for_each_file(audit: Audit, blocks: list[UsedBlock]) -> list[UsedBlock]:
    """Several terrains can have a block of one name. A fault in its file is reported at one, if possible in sight."""
    chosen: dict[str, UsedBlock] = {}
    for used in blocks:
        name = used.name.lower()
        if name not in chosen or (audit.shows(used.place) and not audit.shows(chosen[name].place)):
            chosen[name] = used
    return list(chosen.values())


def file_places(audit: Audit, *paths: str) -> OtherPlaces:
    """The files as related places. So a mod that only replaces a master's file gets the finding, at that file."""
    found = (audit.ruleset.files.find(path) for path in paths)
    return tuple((place_of(file), "the file") for file in found if file and file.mod)


def map_place(audit: Audit, used: UsedBlock) -> OtherPlaces:
    return file_places(audit, map_path(used.name))


def routes_place(audit: Audit, used: UsedBlock) -> OtherPlaces:
    return file_places(audit, routes_path(used.name))

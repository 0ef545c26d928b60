"""The terrains, map scripts, craft and UFOs that a battle is built from. Mirrors `BattlescapeGenerator::run`."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from auditor.battles.map_scripts import LANDING, PLACING, Command, Level, Pick, read_commands
from auditor.battles.missions import Kind
from auditor.battles.stages import Battle
from auditor.battles.terrains import Block, Terrain, read_terrain
from auditor.battles.textures import Texture
from auditor.model.reading import as_names
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import find, find_all, flag, integer, one_or_many, value_at
from auditor.syntax.nodes import Node, Scalar, alike, items_of, scalars_of
from auditor.syntax.scalars import as_text

_DEFAULT_SCRIPT = "DEFAULT"
_REACHED_BY_CRAFT = {Kind.UFO, Kind.SITE, Kind.ALIEN_BASE}


@dataclass(frozen=True, eq=False)
class Battlefield:
    terrain: Terrain
    script: Entry
    battles: list[Battle]  # all that can be built from these two


@dataclass(frozen=True)
class Placement:
    """A block that a command can place."""

    block: Block
    terrain: Terrain
    command: Command  # under `addCraft` and `addUFO` the block is the ground, and the hull is put on top of it
    level: Level | None = None  # None on the ground; else it lies on the levels before this one in `command.levels`


class Maps:
    def __init__(self, ruleset: Ruleset, land: tuple[Texture, ...]) -> None:
        self._ruleset = ruleset
        self._land = land
        self._terrains: dict[Entry, Terrain | None] = {}
        self._commands: dict[Entry, list[Command]] = {}
        self._of_textures: dict[tuple[tuple[Texture, ...], str], dict[Entry, Node]] = {}
        self._crafts: dict[Entry | None, list[Entry]] = {}
        self._hulls: dict[tuple[Entry | None, bool, str | None], list[Entry]] = {}

    def terrain(self, entry: Entry | None) -> Terrain | None:
        """The blocks of a terrain, or of a craft or UFO if it has a map."""
        if entry and entry not in self._terrains:
            self._terrains[entry] = read_terrain(entry)
        return self._terrains[entry] if entry else None

    def commands(self, script: Entry) -> list[Command]:
        if script not in self._commands:
            self._commands[script] = read_commands(script)
        return self._commands[script]

    def terrains(self, battle: Battle) -> dict[Entry, Node]:
        """The deployment's own, else those of the texture, else the first terrain of all."""
        listed = battle.deployment.get("terrains")
        if items_of(listed) or battle.previous:
            return find_all(self._ruleset, "terrains", scalars_of(listed))
        if battle.kind is Kind.NEW_BATTLE:
            return self._texture_terrains(self._land)
        if battle.textures:
            return self._texture_terrains(battle.textures)
        first = next(iter(self._ruleset.entries("terrains").values()), None)
        return {first: battle.cause} if first and self._land else {}

    def _texture_terrains(self, textures: tuple[Texture, ...], key: str = "terrain") -> dict[Entry, Node]:
        if (textures, key) not in self._of_textures:
            names = (name for texture in textures for name in texture.terrains(key))
            self._of_textures[textures, key] = find_all(self._ruleset, "terrains", names)
        return self._of_textures[textures, key]

    def scripts(self, deployment: Entry, terrain: Entry) -> list[Entry]:
        """The deployment's map scripts win over the terrain's."""
        names = _script_names(deployment) or _script_names(terrain) or [_DEFAULT_SCRIPT]
        scripts = self._ruleset.entries("mapScripts")
        return [scripts[name] for name in dict.fromkeys(names) if name in scripts]

    def battlefields(self, battles: Iterable[Battle]) -> list[Battlefield]:
        # Most UFOs share one long list of terrains, so that is gone through once for all of them.
        groups: defaultdict[tuple[tuple[Entry, ...], tuple[str, ...]], list[Battle]] = defaultdict(list)
        for battle in battles:
            groups[tuple(self.terrains(battle)), tuple(_script_names(battle.deployment))].append(battle)
        found: defaultdict[tuple[Entry, Entry], list[Battle]] = defaultdict(list)
        for (terrains, _), group in groups.items():
            for entry in terrains:
                for script in self.scripts(group[0].deployment, entry):
                    found[entry, script] += group
        return [
            Battlefield(terrain, script, group)
            for (entry, script), group in found.items()
            if (terrain := self.terrain(entry))
        ]

    @cached_property
    def transports(self) -> list[Entry]:
        """The craft that can land troops."""
        crafts = self._ruleset.entries("crafts").values()
        return [craft for craft in crafts if flag(craft, "allowLanding", True) and _most_units(craft) > 0]

    def starting_condition(self, battle: Battle) -> Entry | None:
        """The deployment's, else the texture's. Where the textures differ, the battle is taken to have none."""
        name = value_at(battle.deployment, "startingCondition")
        if name is None and battle.textures and (first := battle.textures[0].keys.get("startingCondition")):
            is_shared = all(alike(first, texture.keys.get("startingCondition")) for texture in battle.textures)
            name = first if is_shared else None
        return find(self._ruleset, "startingConditions", name)

    def crafts(self, battle: Battle) -> list[Entry]:
        """The craft in which troops can come. None comes to a base defence or a later stage."""
        if battle.previous or battle.kind is Kind.BASE_DEFENSE:
            return []
        condition = self.starting_condition(battle)
        if condition not in self._crafts:
            self._crafts[condition] = _permitted(self.transports, condition) if condition else self.transports
        crafts = self._crafts[condition]
        return [craft for craft in crafts if flag(craft, "spacecraft")] if battle.kind is Kind.FINAL else crafts

    def placed_craft(self, craft: Entry, battle: Battle, command: Command) -> Entry:
        """The craft whose map `addCraft` places: that of `craftTransformations`, else of `craftName`, else its own."""
        condition = self.starting_condition(battle)
        swapped = condition.get("craftTransformations", craft.id) if condition else None
        named = find(self._ruleset, "crafts", value_at(command.node, "craftName"))
        return find(self._ruleset, "crafts", swapped) or named or craft

    def own_ufo(self, battle: Battle) -> Entry | None:
        return battle.ufo or find(self._ruleset, "ufos", battle.deployment.get("customUfo"))

    def placed_ufo(self, battle: Battle, command: Command) -> Entry | None:
        """The UFO whose map `addUFO` places: that of `UFOName`, else the one that landed, else that of `customUfo`."""
        return find(self._ruleset, "ufos", value_at(command.node, "UFOName")) or self.own_ufo(battle)

    def hulls(self, battle: Battle, command: Command) -> list[Entry]:
        """The craft or UFOs that a command can place in a battle."""
        if command.type != "addCraft":
            ufo = self.placed_ufo(battle, command) if command.type == "addUFO" else None
            return [ufo] if ufo else []
        crafts = self.crafts(battle)
        key = self.starting_condition(battle), battle.kind is Kind.FINAL, as_text(value_at(command.node, "craftName"))
        if crafts and key not in self._hulls:
            self._hulls[key] = list(dict.fromkeys(self.placed_craft(craft, battle, command) for craft in crafts))
        return self._hulls[key] if crafts else []

    def sources(self, names: Sequence[Scalar], field: Battlefield) -> list[Terrain]:
        """The terrains that the `terrain` or `randomTerrain` of a command or a level stand for."""
        kinds = {battle.kind for battle in field.battles if not battle.previous} if names else set()
        found = (terrain for name in names for terrain in self._named_terrains(name, field.terrain, kinds))
        return list(dict.fromkeys(found)) or [field.terrain]

    def facility_sources(self, level: Level, terrain: Terrain) -> list[Terrain]:
        return self._named_terrains(level.terrain, terrain, {Kind.BASE_DEFENSE}) if level.terrain else [terrain]

    def _named_terrains(self, name: Scalar, own: Terrain, kinds: set[Kind]) -> list[Terrain]:
        """As `BattlescapeGenerator::pickTerrain`: where a name leads nowhere, the battle's own terrain stands in."""
        if name.text == "globeTerrain":
            entries = self._texture_terrains(self._land) if kinds & _REACHED_BY_CRAFT else {}
        elif name.text == "baseTerrain":
            is_local = Kind.BASE_DEFENSE in kinds and self.has_local_base_terrain
            entries = self._texture_terrains(self._land, "baseTerrain") if is_local else {}
        else:
            entries = find_all(self._ruleset, "terrains", [name])
        return [terrain for terrain in map(self.terrain, entries) if terrain] or [own]

    @property
    def has_local_base_terrain(self) -> bool:
        return integer(self._ruleset.settings, "baseDefenseMapFromLocation") == 1

    def placements(self, field: Battlefield) -> Iterator[Placement]:
        """Every block of a terrain that the script can place, if its conditions hold and there is room."""
        for command in self.commands(field.script):
            if command.type not in PLACING or not command.can_run:
                continue
            if command.type in LANDING and not any(self.hulls(battle, command) for battle in field.battles):
                continue
            for level, picks, names in _layers(command):
                for terrain in self.sources(names, field):
                    blocks = {block: None for pick in picks if pick.weight > 0 for block in pick.blocks(terrain)}
                    yield from (Placement(block, terrain, command, level) for block in blocks)

    def height(self, script: Entry, battle: Battle) -> int:
        """How many levels the map has at most, after any `resize`."""
        heights = {battle.size[2]}
        for command in self.commands(script):
            if command.type == "resize" and command.size[2] > 0:
                heights = {command.size[2]} if command.always_runs else heights | {command.size[2]}
        return max(heights)


def _layers(command: Command) -> Iterator[tuple[Level | None, Sequence[Pick], Sequence[Scalar]]]:
    """What a command stacks up: each level (None for the lowest), with its picks and the names of its terrains."""
    terrains = one_or_many(command.node, "terrain", "randomTerrain")
    if not command.levels:
        yield None, command.line_picks if command.type == "addLine" else command.picks, terrains
    for index, level in enumerate(command.levels):
        if index == 0 or level.type not in ("empty", "craft"):
            picks = command.line_picks if level.type == "line" else level.picks
            yield level if index else None, picks, [level.terrain] if level.terrain else terrains


def _script_names(entry: Entry) -> list[str]:
    return [name.text for name in one_or_many(entry, "script", "mapScripts")]


def _most_units(craft: Entry) -> int:
    limit = integer(craft, "maxUnitsLimit", -1)
    return integer(craft, "soldiers") if limit < 0 else limit


def _permitted(crafts: list[Entry], condition: Entry) -> list[Entry]:
    """`forbiddenCraft` wins over `allowedCraft`."""
    forbidden, allowed = (as_names(condition.get(key)) for key in ("forbiddenCraft", "allowedCraft"))
    if forbidden or not allowed:
        return [craft for craft in crafts if craft.id not in forbidden]
    return [craft for craft in crafts if craft.id in allowed]

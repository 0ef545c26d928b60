"""Battles in which somebody has nowhere to start. Each rule holds even if the script picks its blocks most luckily."""

from collections.abc import Iterator
from typing import NamedTuple

from auditor.assets.map_files import FLOOR, OBJECT, SCOUT_RANK, XCOM_RANK, RouteNode
from auditor.assets.tile_sets import NEVER, Tile
from auditor.battles.squads import Squad
from auditor.battles.stages import Battle
from auditor.checks.maps.blocks_in_use import Layout, UsedBlock, blocks_in_use, routes_place
from auditor.findings import Effect
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, rule
from auditor.ruleset.reading import flag, integer
from auditor.syntax.problems import OtherPlaces, Problem
from auditor.syntax.scalars import as_bool

# `Node::nodeRank`: the ranks of nodes on which each rank of alien starts. Higher ranks do as the last.
_NODE_RANKS = (
    *[frozenset({0, 2, 3, 4, 5, 7, 8})] * 3,
    frozenset({0, 2, 3, 4, 6, 7, 8}),
    frozenset({0, 2, 3, 4, 5, 7, 8}),
    frozenset({0, 2, 3, 4, 5, 6, 8}),
)
_FLYING = (1, 3, 4)  # values of `movementType` that fly, on land or under water
_SOLID_WALLS = (1, 2, 3)  # values of `bigWall` that leave no room to stand
_FULL_HEIGHT = -24  # a tile as high as this is a floor for the level above


class Arrival(NamedTuple):
    """What decides where a unit can start."""

    ranks: frozenset[int]
    size: int = 1
    flies: bool = False


_HARDEST_ALIEN = Arrival(frozenset({SCOUT_RANK}), size=2)  # where this one fits, every alien does
_SOLDIER = Arrival(frozenset({XCOM_RANK}))


@rule("no-spawn-node", Needs.OTHER_FILES)
def no_spawn_node(audit: Audit) -> Iterator[Problem]:
    for layout in blocks_in_use(audit).layouts:
        room = _Room(audit, layout)
        aliens_fit = room.on_the_terrain(_HARDEST_ALIEN)
        for battle in layout.battles if aliens_fit else layout.battlefield.battles:
            if not _brings_craft(audit, layout, battle) and not room.in_battle(_SOLDIER, battle):
                fault = "has no craft, and no free route node of rank 1 with a spawn priority"
                yield _problem(
                    audit, layout, battle, f"{fault}. The game crashes when it finds no place for a soldier."
                )
            elif not aliens_fit:
                yield from _aliens_left_out(audit, room, layout, battle)


def _aliens_left_out(audit: Audit, room: "_Room", layout: Layout, battle: Battle) -> Iterator[Problem]:
    races = audit.battles.races(battle)
    arrivals: list[tuple[str, Arrival]] = []
    for squad in audit.battles.squads(battle.enemies):
        if squad.wave is None and squad.places_somebody:
            arrivals += [(unit.text, _arrival(audit, battle, squad, unit.text)) for unit in squad.units(races)]
    left_out = [(unit, arrival) for unit, arrival in arrivals if not room.in_battle(arrival, battle)]
    if left_out and len(left_out) == len(arrivals):
        fault = "has no free route node with a spawn priority and a rank that its aliens accept"
        yield _problem(audit, layout, battle, f"{fault}. The game crashes when it cannot place any of them.")
        return
    # The game can be told to put a unit beside a friend instead, if that one is at least as large.
    largest = max((arrival.size for _, arrival in arrivals if room.in_battle(arrival, battle)), default=0)
    for unit, arrival in left_out:
        if not (_forces_spawns(audit) and arrival.size <= largest):
            fault = f"has no route node on which {'the large ' if arrival.size > 1 else ''}`{unit}` can start"
            yield _problem(audit, layout, battle, f"{fault}. The game leaves that unit out.", crashes=False)
            return


def _arrival(audit: Audit, battle: Battle, squad: Squad, unit_id: str) -> Arrival:
    can_be_outside = battle.ufo or flag(battle.enemies, "forcePercentageOutsideUfo")
    is_outside = can_be_outside and integer(squad.node, "percentageOutsideUfo") >= 100
    ranks = frozenset({SCOUT_RANK}) if is_outside else _NODE_RANKS[max(0, min(squad.rank, len(_NODE_RANKS) - 1))]
    unit = audit.model.units.get(unit_id)
    armor = audit.model.armors.get(unit.armor) if unit else None
    return Arrival(ranks, armor.size, armor.movement_type in _FLYING) if armor else Arrival(ranks, flies=True)


def _forces_spawns(audit: Audit) -> bool:
    constants = audit.ruleset.settings.get("constants", "extendedForceSpawn")
    return flag(audit.ruleset.settings, "difficultyDemigod") or bool(as_bool(constants))


def _brings_craft(audit: Audit, layout: Layout, battle: Battle) -> bool:
    return bool(audit.battles.maps.crafts(battle)) and any(command.type == "addCraft" for command in layout.landings)


def _problem(audit: Audit, layout: Layout, battle: Battle, fault: str, crashes: bool = True) -> Problem:
    terrain, deployment = layout.battlefield.terrain.entry, battle.deployment
    related: OtherPlaces = (
        (deployment.names[-1], "the deployment"),
        (layout.battlefield.script.names[-1], "the script"),
    )
    related += next(filter(None, (routes_place(audit, used) for used in layout.with_routes)), ())
    message = f"On `{terrain.id}`, a battle of `{deployment.id}` {fault}"
    effect: Effect = "crashes" if crashes else "misbehaves"
    return Problem(terrain.names[-1], message, terrain, related=related, effect=effect, when_met=(terrain, deployment))


class _Room:
    """Whether a battlefield can have a node on which a unit starts. Files that are not at hand may have one."""

    def __init__(self, audit: Audit, layout: Layout) -> None:
        self._in_use = blocks_in_use(audit)
        self._layout = layout
        self._on_the_terrain: dict[Arrival, bool] = {}

    def on_the_terrain(self, arrival: Arrival) -> bool:
        if arrival not in self._on_the_terrain:
            blocks = self._layout.with_routes
            self._on_the_terrain[arrival] = not blocks or any(_has_room(used, arrival) for used in blocks)
        return self._on_the_terrain[arrival]

    def in_battle(self, arrival: Arrival, battle: Battle) -> bool:
        if self.on_the_terrain(arrival):
            return True
        for command in self._layout.landings:
            hulls = self._in_use.hulls(battle, command).choices
            if command.type == "addCraft":  # the player may come in any craft, and the original ones hold no aliens
                hulls = [hull for hull in hulls if hull.routes is not None]
                if hulls and all(_has_room(hull, arrival) for hull in hulls):
                    return True
            elif any(_has_room(hull, arrival) for hull in hulls):
                return True
        return False


def _has_room(used: UsedBlock, arrival: Arrival) -> bool:
    """`SavedBattleGame::getSpawnNode`."""
    if used.routes is None:
        return True
    for node in used.routes:
        suits = (arrival.size == 1 or not node.small_only) and (arrival.flies or not node.flying_only)
        if suits and node.priority > 0 and node.rank in arrival.ranks and _is_free(used, node, arrival):
            return True
    return False


def _is_free(used: UsedBlock, node: RouteNode, arrival: Arrival) -> bool:
    """`SavedBattleGame::setUnitPosition`, less the walls between the four parts of a large unit."""
    if used.map is None:
        return True
    level = used.map.height - 1 - node.below_top
    sides = range(min(arrival.size, 2))
    spots = [(node.x + east, node.y + south) for east in sides for south in sides]
    return node.lies_in(used.map) and all(_can_stand(used, x, y, level, arrival.flies) for x, y in spots)


def _can_stand(used: UsedBlock, x: int, y: int, level: int, flies: bool) -> bool:
    assert used.map
    parts = used.map.at(x, y, level)
    if parts is None:  # that is in the next block
        return True
    obstacle = used.tiling.tile(parts[OBJECT])
    if obstacle and obstacle.terrain_height != _FULL_HEIGHT and _blocks(obstacle, flies):
        return False
    below = used.map.at(x, y, level - 1)
    if flies or below is None or parts[FLOOR]:  # the game gives all ground a floor
        return True
    supports = [used.tiling.tile(below[part]) for part in (FLOOR, OBJECT) if below[part]]
    return any(tile is None or tile.terrain_height == _FULL_HEIGHT for tile in supports)


def _blocks(obstacle: Tile, flies: bool) -> bool:
    if obstacle.big_wall:
        return obstacle.big_wall in _SOLID_WALLS
    return (obstacle.tu_fly if flies else obstacle.tu_walk) == NEVER

"""From missions and alien bases to battles, and the units and items that their squads bring."""

from collections import defaultdict
from collections.abc import Iterator

from auditor.battles.battles import Battles, underwater_id
from auditor.battles.missions import Kind
from auditor.battles.stages import Battle, own_races
from auditor.campaign.graph import (
    ADMITTED,
    ARMED,
    CIVILIAN,
    ENEMY,
    FIGHT,
    FLIGHT,
    FOUGHT,
    HELD,
    NEVER,
    SQUADS,
    Fact,
    Facts,
    Timing,
    Way,
    on,
    one_of,
)
from auditor.campaign.item_levels import ItemLevels
from auditor.campaign.reading import itself, named, text, under
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import flag
from auditor.syntax.nodes import Node, items_of

_Gate = tuple[Entry, Fact, str]  # a mission or an alien base, what must be true of it, and a starting condition


def battle_ways(battles: Battles) -> Iterator[Way]:
    bases = {(base.source, base.cause): base.deployment for base in battles.alien_bases}
    placed: defaultdict[Entry, Facts] = defaultdict(dict)
    behind: defaultdict[_Gate, Facts] = defaultdict(dict)
    final: Facts = {}
    for battle in battles.fought:
        first = battle
        while first.previous:
            first = first.previous
        if first.source is None:
            final |= _stage(battle)
            for race in battle.races:
                final |= _fights(battles, battle, race)
            continue
        base = bases.get((first.source, first.cause)) if first.kind is Kind.ALIEN_BASE else None
        owner = base or first.source
        condition = "" if first.kind is Kind.BASE_DEFENSE else text(first.deployment, "startingCondition")
        if battle is first and base is None:
            placed[owner]["alienDeployments", battle.deployment.id] = battle.cause
        has_own_race = bool(own_races(battle.enemies) or (battle.previous and own_races(battle.deployment)))
        if has_own_race or not battle.races:
            behind[owner, (owner.section, owner.id), condition] |= _stage(battle)
        for race in battle.races:
            gate: Fact = (owner.section, owner.id) if has_own_race else (HELD if base else FLIGHT, owner.id, race.id)
            behind[owner, gate, condition] |= _stage(battle) | _fights(battles, battle, race)
    for mission, gives in placed.items():
        yield Way("put on the globe by the mission {}", mission, itself(mission), gives)
    conditions = battles.ruleset.entries("startingConditions")
    for (owner, need, condition), gives in behind.items():
        needs: Facts = {need: owner.names[-1]}
        if condition in conditions:
            needs |= itself(conditions[condition], ADMITTED)
        yield Way(
            "fought at {}" if owner.section == "alienDeployments" else "fought in the mission {}", owner, needs, gives
        )
    for entry in conditions.values():
        crafts = {} if items_of(entry.get("forbiddenCraft")) else under("crafts", entry, "allowedCraft")
        needs = under("items", entry, "requiredItems") | one_of(crafts)
        yield Way("allowed by the starting condition {}", entry, needs, itself(entry, ADMITTED))
    if destination := battles.final_destination:
        yield Way("the final destination", destination, _final_needs(battles.ruleset, destination), final)


def _stage(battle: Battle) -> Facts:
    gives: Facts = {(FOUGHT, battle.deployment.id): battle.cause}
    if battle.enemies is not battle.deployment:
        gives[SQUADS, battle.enemies.id] = battle.cause
    return gives


def _fights(battles: Battles, battle: Battle, race: Entry) -> Facts:
    on_land, under_water = battles.depths(battle)
    names = [race.id] * on_land + [underwater_id(race)] * under_water
    cause = battle.races[race].name
    return {("alienRaces", race.id): cause} | {(FIGHT, battle.enemies.id, name): cause for name in names}


def _final_needs(ruleset: Ruleset, destination: Entry) -> Facts:
    """After `SelectDestinationState`, which asks nothing of a starting condition but a commander."""

    def marked(section: str, key: str) -> Facts:
        return {
            (section, entry.id): entry.place(key) for entry in ruleset.entries(section).values() if flag(entry, key)
        }

    no_craft: Facts = {(NEVER, "no craft has `spacecraft`"): destination.place("finalDestination")}
    return one_of(marked("research", "unlockFinalMission")) | (one_of(marked("crafts", "spacecraft")) or no_craft)


def fight_ways(battles: Battles, fight: Fact, node: Node) -> Iterator[Way]:
    """The units of the squads. A `livingWeapon` takes nothing from their item sets."""
    deployment = battles.ruleset.entries("alienDeployments")[fight[1]]
    race = battles.ruleset.entries("alienRaces").get(fight[2])
    units = battles.ruleset.entries("units")
    gives: Facts = {("alienRaces", race.id): node} if race else {}
    armed = []
    for index, squad in enumerate(battles.squads(deployment)):
        if squad.places_somebody:
            kind = on(CIVILIAN if squad.is_civilian else ENEMY, "units")
            names = squad.units([race] if race else [])
            for name in names:
                gives[kind, name.text] = name
            if not all(name.text in units and flag(units[name.text], "livingWeapon") for name in names):
                armed.append(str(index))
    if armed:
        gives[ARMED, deployment.id, *armed] = node
    yield Way("deployed by {}", deployment, {fight: node}, gives)


def gear_ways(battles: Battles, levels: ItemLevels, armed: Fact, node: Node) -> Iterator[Way]:
    deployment = battles.ruleset.entries("alienDeployments")[armed[1]]
    squads = battles.squads(deployment)
    by_month: defaultdict[int, Facts] = defaultdict(dict)
    for squad in (squads[int(index)] for index in armed[2:]):
        kind = on(CIVILIAN if squad.is_civilian else ENEMY, "items")
        by_month[0] |= under(kind, squad.node, "extraRandomItems")
        for month, items in levels.in_use(items_of(squad.node.get("itemSets"))):
            by_month[month] |= named(kind, items)
    for month, gives in by_month.items():
        yield Way("carried in {}", deployment, {armed: node}, gives, Timing.AT_ONCE, month)

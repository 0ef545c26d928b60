"""What a battle brings besides its squads: terrains, the items on their maps, civilians, and rewards.

A terrain that is reached counts with all its blocks, whether or not a map script picks each of them.
"""

from collections.abc import Iterator

from auditor.battles.battles import Battles
from auditor.battles.squads import terrain_civilians
from auditor.campaign.endings import victory_by
from auditor.campaign.graph import (
    ANY_BATTLE,
    CIVILIAN,
    COUNTER,
    FOUGHT,
    HAZARD,
    NOBODY,
    PLAYER,
    SCENERY,
    Facts,
    Timing,
    Way,
    on,
)
from auditor.campaign.loot import recovered
from auditor.campaign.reading import itself, named, text, under
from auditor.campaign.research import By, finishing
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import integer
from auditor.syntax.nodes import Map, Node, items_of, maps_of, pairs_of

LYING = on(NOBODY, "items")

_COUNTERS = [f"{verb}{outcome}" for verb in ("counter", "decreaseCounter") for outcome in ("Success", "Failure", "All")]
_DESPAWN_COUNTERS = [key.replace("Success", "Despawn") for key in _COUNTERS]
_DEFAULT_MARKER = "STR_TERROR_SITE"


def deployment_ways(battles: Battles) -> Iterator[Way]:
    ruleset = battles.ruleset
    grounds = _grounds(battles)
    for deployment in ruleset.entries("alienDeployments").values():
        yield Way("left by the site {}", deployment, itself(deployment), _without_a_battle(ruleset, deployment))
        battle = itself(deployment, FOUGHT)
        yield Way("an outcome of the battle {}", deployment, battle, _outcomes(ruleset, deployment))
        ground = grounds.get(deployment, {}) | under("terrains", deployment, "terrains")
        gives = ground | _civilians(ruleset, deployment, ground) | {ANY_BATTLE: deployment.names[-1]}
        gives |= under("mapScripts", deployment, "script", "mapScripts") | under("ufos", deployment, "customUfo")
        gives |= under("enviroEffects", deployment, "enviroEffects")
        yield Way(
            "part of the battle {}",
            deployment,
            battle,
            gives | under("startingConditions", deployment, "startingCondition"),
        )


def _grounds(battles: Battles) -> dict[Entry, Facts]:
    """What the textures of the globe bring to the battles of each deployment."""
    grounds: dict[Entry, Facts] = {}
    for battle in {(battle.deployment, battle.textures): battle for battle in battles.fought}.values():
        ground = grounds.setdefault(battle.deployment, {})
        if not items_of(battle.deployment.get("terrains")):
            ground |= {("terrains", terrain.id): name for terrain, name in battles.maps.terrains(battle).items()}
        for texture in battle.textures:
            if "startingCondition" in texture.keys:
                ground |= named("startingConditions", texture.keys["startingCondition"])
    return grounds


def _without_a_battle(ruleset: Ruleset, deployment: Entry) -> Facts:
    """After `GeoscapeState::processMissionSite`. Every site and base counts under its marker's name."""
    gives = finishing(ruleset, under("research", deployment, "unlockedResearchOnDespawn"), By.BATTLE)
    gives |= under("events", deployment, "despawnEvents") | under(COUNTER, deployment, *_DESPAWN_COUNTERS)
    gives[COUNTER, text(deployment, "markerName") or _DEFAULT_MARKER] = deployment.place("markerName")
    return gives | under("startingConditions", deployment, "startingCondition")


def _outcomes(ruleset: Ruleset, deployment: Entry) -> Facts:
    """After `DebriefingState::prepareDebriefing` and `BattlescapeState::finishBattle`."""
    topics = under("research", deployment, "unlockedResearch", "unlockedResearchOnFailure")
    gives = finishing(ruleset, topics, By.BATTLE) | recovered(ruleset, under("items", deployment, "missionBountyItem"))
    gives |= under("events", deployment, "successEvents", "failureEvents") | under(COUNTER, deployment, *_COUNTERS)
    return gives | victory_by(ruleset, deployment, "winCutscene", "loseCutscene", "abortCutscene")


def _civilians(ruleset: Ruleset, deployment: Entry, ground: Facts) -> Facts:
    kind = on(CIVILIAN, "units")
    gives = under(kind, deployment, "civiliansByType")
    if integer(deployment, "civilians") > 0:
        for section, name in ground:
            if section == "terrains" and (terrain := ruleset.entries("terrains").get(name)):
                gives |= {(kind, unit): deployment.place("civilians") for unit in terrain_civilians(terrain)}
    return gives


def map_ways(battles: Battles) -> Iterator[Way]:
    ruleset = battles.ruleset
    for terrain in ruleset.entries("terrains").values():
        scripts = under("mapScripts", terrain, "script", "mapScripts") or {("mapScripts", "DEFAULT"): terrain.names[-1]}
        gives = scripts | under("enviroEffects", terrain, "enviroEffects") | _items_on_maps(battles, terrain)
        yield Way("on the terrain {}", terrain, itself(terrain), gives)
    for section, kind in (("ufos", "ufos"), ("crafts", "crafts"), ("crafts", SCENERY)):
        for hull in ruleset.entries(section).values():
            if items := _items_on_maps(battles, hull):
                yield Way("on the map of {}", hull, itself(hull, kind), items)
    for script in ruleset.entries("mapScripts").values():
        gives = {}
        for command in maps_of(script.get("commands")):
            gives |= under("ufos", command, "UFOName") | under(SCENERY, command, "craftName")
            gives |= under("terrains", command, "terrain", "randomTerrain") | _levels(command.get("verticalLevels"))
        yield Way("placed by the map script {}", script, itself(script), gives | _of_the_globe(battles, gives))
    for facility in ruleset.entries("facilities").values():
        if gives := _levels(facility.get("verticalLevels")):
            needs = itself(facility) | {(FOUGHT, "STR_BASE_DEFENSE"): facility.place("verticalLevels")}
            yield Way("on the map of {}", facility, needs, gives | _of_the_globe(battles, gives))


def _levels(levels: Node | None) -> Facts:
    return {fact: node for level in maps_of(levels) for fact, node in under("terrains", level, "terrain").items()}


def _of_the_globe(battles: Battles, terrains: Facts) -> Facts:
    """Two names stand for the terrain of the place where the battle is fought."""
    found: Facts = {}
    for name, key in (("globeTerrain", "terrain"), ("baseTerrain", "baseTerrain")):
        if ("terrains", name) in terrains:
            for texture in battles.textures.values():
                found |= {("terrains", terrain.text): terrain for terrain in texture.terrains(key)}
    return found


def _items_on_maps(battles: Battles, entry: Entry) -> Facts:
    terrain = battles.maps.terrain(entry)
    items: Facts = {}
    for block in terrain.blocks if terrain else ():
        keys = block.node.by_key
        if "items" in keys:
            items |= {(LYING, name.text): name for name, _ in pairs_of(keys["items"])}
        for pile in maps_of(keys.get("randomizedItems")):
            items |= under(LYING, pile, "itemList")
        for item in maps_of(keys.get("extendedItems")):
            items |= under(LYING, item, "type")
            for loaded in items_of(item.get("ammoDef")):
                items |= named(LYING, next(iter(items_of(loaded)), None))
    return items


def condition_ways(ruleset: Ruleset) -> Iterator[Way]:
    for condition in ruleset.entries("startingConditions").values():
        swaps = pairs_of(condition.get("craftTransformations"))
        crafts = {fact: node for _, other in swaps for fact, node in named(SCENERY, other).items()}
        yield Way("put in by the starting condition {}", condition, itself(condition), crafts)
        for soldier, armors in pairs_of(condition.get("defaultArmor")):
            needs = itself(condition) | named("soldiers", soldier)
            yield Way("put on by the starting condition {}", condition, needs, named(on(PLAYER, "armors"), armors))
    for effects in ruleset.entries("enviroEffects").values():
        hazards: Facts = {}
        for _, block in pairs_of(effects.get("environmentalConditions")):
            hazards |= named(HAZARD, block.get("weaponOrAmmo") if isinstance(block, Map) else None)
        yield Way("in the air of {}", effects, itself(effects), hazards, Timing.AT_ONCE)

"""What a battle puts in the stores: items, corpses, captives and salvage. After `DebriefingState`."""

from collections.abc import Iterator

from auditor.campaign.graph import ANY_BATTLE, ENEMY, HAZARD, NOBODY, PRISON, Facts, Setting, Way, on
from auditor.campaign.reading import itself, named, text, under
from auditor.campaign.soldiers import soldier_as_written
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import flag, integer
from auditor.syntax.nodes import items_of, pairs_of
from auditor.syntax.scalars import as_int, as_text

CORPSE = 11  # of `battleType`
_SALVAGE = range(2, 200)  # of `specialType`; from 200 on a tile is a death trap


def recovered(ruleset: Ruleset, items: Facts) -> Facts:
    """What these items turn into on their way to the stores: themselves, or their `recoveryTransformations`."""
    gives: Facts = {}
    for fact, node in items.items():
        item = ruleset.entries("items").get(fact[1])
        changes = pairs_of(item.merged.by_key.get("recoveryTransformations")) if item else []
        if not changes:
            gives[fact] = node
        for name, amounts in changes:
            # One number is an amount. Several are the weights of the amounts 0, 1, 2 and so on.
            numbers = items_of(amounts)
            if any(as_int(weight) != 0 for weight in numbers[len(numbers) > 1 :]):
                gives["items", name.text] = name
    return gives


def is_picked_up(item: Entry) -> bool:
    return flag(item, "recover", True) and not flag(item, "fixedWeapon") and integer(item, "battleType") != CORPSE


def salvage_ways(ruleset: Ruleset) -> Iterator[Way]:
    """Which tiles have which `specialType` is not looked up, so any battle may yield any salvage."""
    for item in ruleset.entries("items").values():
        if "specialType" in item.merged.by_key and integer(item, "specialType") in _SALVAGE:
            needs: Facts = {ANY_BATTLE: item.place("specialType")}
            yield Way("salvaged from the map", item, needs, {("items", item.id): item.place("specialType")})
        if item.id.startswith("STR_DEATH_TRAP_"):
            yield Way("a trap on the map", item, {ANY_BATTLE: item.names[-1]}, itself(item, HAZARD))
    for name in items_of(ruleset.settings.get("alienFuel"))[:1]:
        gives = named("items", name) | named(on(NOBODY, "items"), name)
        yield Way("the fuel of UFOs", Setting("alienFuel", "alienFuel"), {ANY_BATTLE: name}, gives)


def corpses(armor: Entry) -> tuple[Facts, Facts]:
    """The items that a body is on the ground and in the stores. Naming the first resets the second."""
    on_ground = under(on(NOBODY, "items"), armor, "corpseItem", "corpseBattle")
    in_stores = None
    for layer in armor.layers:
        keys = layer.by_key
        first = keys.get("corpseItem") or next(iter(items_of(keys.get("corpseBattle"))), None)
        in_stores = keys.get("corpseGeo") or first or in_stores
    return on_ground, named("items", in_stores)


def remains(ruleset: Ruleset, armor: Entry) -> Facts:
    on_ground, in_stores = corpses(armor)
    parts = (ruleset.entries("items").get(name) for _, name in on_ground)
    if any(part is None or _is_kept(part) for part in parts):
        return on_ground | recovered(ruleset, in_stores)
    return on_ground


def _is_kept(corpse: Entry) -> bool:
    return flag(corpse, "recover", True) and flag(corpse, "recoverCorpse", True)


def survivor_ways(ruleset: Ruleset, unit: Entry, side: str, in_battle: Facts) -> Iterator[Way]:
    """After `recoverAlien` and `recoverCivilian`."""
    items = ruleset.entries("items")
    written = unit.get("liveAlien")
    live_item = items.get(unit.id if written is None or as_text(written) == "\0" else text(unit, "liveAlien"))
    if live_item and side in (ENEMY, NOBODY) and _can_be_taken_alive(ruleset, unit):
        gives = recovered(ruleset, {("items", live_item.id): written or unit.names[-1]})
        is_changed = bool(pairs_of(live_item.get("recoveryTransformations")))
        yield Way("taken alive as {}", unit, in_battle | ({} if is_changed else _prison(live_item)), gives)
    if (name := text(unit, "civilianRecoveryType")) and not (live_item and side == ENEMY):
        if name in ruleset.entries("soldiers"):
            recruit = under("soldiers", unit, "civilianRecoveryType")
            yield Way(
                "rescued as {}", unit, in_battle, recruit | soldier_as_written(ruleset, unit.get("spawnedSoldier"))
            )
        elif name in items and flag(items[name], "liveAlien"):
            needs = in_battle | _prison(items[name])
            yield Way("rescued as {}", unit, needs, under("items", unit, "civilianRecoveryType"))
        else:
            yield Way(
                "rescued as {}", unit, in_battle, recovered(ruleset, under("items", unit, "civilianRecoveryType"))
            )


def _can_be_taken_alive(ruleset: Ruleset, unit: Entry) -> bool:
    """As the game itself judges it in `Unit::afterLoad`."""
    armor = ruleset.entries("armors").get(text(unit, "armor"))
    bodies = [ruleset.entries("items").get(name) for _, name in corpses(armor)[0]] if armor else []
    return flag(unit, "capturable", True) and (
        not bodies or any(not body or flag(body, "recover", True) for body in bodies)
    )


def _prison(captive: Entry) -> Facts:
    return {(PRISON, str(integer(captive, "prisonType"))): captive.place("prisonType")}


def execution_ways(ruleset: Ruleset) -> Iterator[Way]:
    """A captive that is killed in its cell, or (with the option `retainCorpses`) in the laboratory, leaves a corpse."""
    items = ruleset.entries("items")
    for unit in ruleset.entries("units").values():
        captive, armor = items.get(unit.id), ruleset.entries("armors").get(text(unit, "armor"))
        if captive and armor and flag(captive, "liveAlien"):
            in_stores = corpses(armor)[1]
            if all(name in items and _is_kept(items[name]) for _, name in in_stores):
                yield Way("the corpse of the captive {}", unit, itself(captive), in_stores)

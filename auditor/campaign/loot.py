"""What a battle puts in the stores: loot and salvage. After `DebriefingState`."""

from collections.abc import Iterator

from auditor.campaign.graph import ANY_BATTLE, HAZARD, LONGEST_WAIT, NOBODY, Facts, Setting, Way, on
from auditor.campaign.reading import itself, named
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import flag, integer, value_at
from auditor.syntax.nodes import items_of, pairs_of
from auditor.syntax.scalars import as_int

CORPSE = 11  # of `battleType`
_SALVAGE = range(2, 200)  # of `specialType`; from 200 on a tile is a death trap
_ON_MOST_UFOS = range(2, 13)  # the original games' own; a mod's further kinds lie on few maps


def recovered(ruleset: Ruleset, items: Facts) -> Facts:
    """What these items turn into on their way to the stores: themselves, or their `recoveryTransformations`."""
    gives: Facts = {}
    for fact, node in items.items():
        item = ruleset.entries("items").get(fact[1])
        changes = pairs_of(value_at(item, "recoveryTransformations")) if item else []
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
            wait = 0 if integer(item, "specialType") in _ON_MOST_UFOS else LONGEST_WAIT
            yield Way("salvaged from the map", item, needs, {("items", item.id): item.place("specialType")}, wait=wait)
        if item.id.startswith("STR_DEATH_TRAP_"):
            yield Way("a trap on the map", item, {ANY_BATTLE: item.names[-1]}, itself(item, HAZARD))
    for name in items_of(ruleset.settings.get("alienFuel"))[:1]:
        gives = named("items", name) | named(on(NOBODY, "items"), name)
        yield Way("the fuel of UFOs", Setting("alienFuel", "alienFuel"), {ANY_BATTLE: name}, gives)

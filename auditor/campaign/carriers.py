"""Which units carry which items, in the battles that a campaign reaches."""

from collections import defaultdict

from auditor.battles.battles import Battles
from auditor.campaign.graph import FIGHT, SIDES, on
from auditor.campaign.item_levels import ItemLevels
from auditor.campaign.reading import text, under
from auditor.campaign.search import Arrivals
from auditor.campaign.sides import armor_items, built_in_items
from auditor.campaign.squads import Placed, Squads
from auditor.ruleset.reading import flag

# By item and side: the units, in the order in which they can first appear.
Carriers = dict[tuple[str, str], list[str]]


def find_carriers(battles: Battles, arrivals: Arrivals) -> Carriers:
    ruleset = battles.ruleset
    levels = ItemLevels(ruleset)
    issued = _issued_to_squads(battles, arrivals, levels)
    sides = {on(side, "units"): side for side in SIDES}
    carriers = defaultdict(list)
    for kind, name, *_ in arrivals:
        if kind in sides and (unit := ruleset.entries("units").get(name)):
            side = sides[kind]
            own = [fact for facts in built_in_items(ruleset, unit, side, levels).values() for fact in facts]
            if armor := ruleset.entries("armors").get(text(unit, "armor")):
                own += armor_items(armor, side)
            items = {fact[1] for fact in own if fact[0] == on(side, "items")}
            if not flag(unit, "livingWeapon"):
                items |= issued[name, side]
            turret = ruleset.entries("items").get(name)
            if turret and flag(turret, "fixedWeapon") and (on(side, "items"), name) in arrivals:
                items |= {name, *(ammo for _, ammo in under("items", turret, "compatibleAmmo"))}
            for item in items:
                carriers[item, side].append(name)
    return dict(carriers)


def _issued_to_squads(battles: Battles, arrivals: Arrivals, levels: ItemLevels) -> dict[tuple[str, str], set[str]]:
    """By unit and side."""
    ruleset, squads = battles.ruleset, Squads(battles, levels)
    members: defaultdict[Placed, set[str]] = defaultdict(set)
    for fact in arrivals:
        if fact[0] == FIGHT:
            race = ruleset.entries("alienRaces").get(fact[2])
            for placed in squads.placed(ruleset.entries("alienDeployments")[fact[1]]):
                members[placed].update(name.text for name in placed.squad.units([race] if race else []))
    issued: defaultdict[tuple[str, str], set[str]] = defaultdict(set)
    for placed, units in members.items():
        items = {name for _, item_set in squads.gear(placed) for _, name in item_set}
        for unit in units:
            issued[unit, placed.side] |= items
    return issued

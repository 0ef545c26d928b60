"""Numbers that are too low, where the game works them out from several entries."""

from collections.abc import Iterator

from auditor.checks.patches import is_template
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later
from auditor.lint.registry import rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import find, find_whole, flag, integer, sure_integer, whole_entries
from auditor.syntax.nodes import Map, Node, items_of, maps_of
from auditor.syntax.problems import Problem, unset

_WITHOUT = {"tu": "can never act", "health": "dies as the battle begins"}


def idle_vehicle_ammo(audit: Audit) -> Iterator[Problem]:
    """`RuleItem::getVehicleClipsLoaded` is 0 then, and the stock is divided by it."""
    ruleset = audit.ruleset
    for unit in ruleset.entries("units"):
        vehicle = ruleset.entries("items").get(unit)
        if vehicle and vehicle.whole and flag(vehicle, "fixedWeapon") and integer(vehicle, "vehicleFixedAmmoSlot") == 0:
            ammo = ruleset.entries("items").get(next(iter(audit.model.items[unit].ammo[0]), ""))
            if ammo and ammo.whole and sure_integer(ammo, "clipSize") == 0:
                message = (
                    f"`{ammo.id}` is the ammo of the vehicle `{unit}` and has no `clipSize`, so the game crashes when"
                    " the vehicle is put on a craft or defends the base."
                )
                related = ((vehicle.place("compatibleAmmo"), "the vehicle takes it here"),)
                yield Problem(
                    ammo.place("clipSize"),
                    message,
                    ammo,
                    related=related,
                    rests_on=unset("clipSize"),
                    when_met=(vehicle,),
                )


def units_without_stat(audit: Audit) -> Iterator[Problem]:
    """A written `tu: 0` may be meant, for a target or a prop."""
    for unit in audit.model.units.values():
        armor = audit.model.armors.get(unit.armor)
        if armor is None or (unit.stats.tu + armor.stats.tu > 0 and unit.stats.health + armor.stats.health > 0):
            continue
        entry = unit.entry
        if entry.whole and armor.entry.whole and unit.id in audit.names_in_use and not is_template(audit, entry):
            for stat, outcome in _WITHOUT.items():
                is_meant = stat == "tu" and entry.get("stats", stat) is not None
                if unit.stats.by_key()[stat] + armor.stats.by_key()[stat] <= 0 and not is_meant:
                    message = f"`{unit.id}` has no `{stat}` in its `stats` and none from its armor, so it {outcome}."
                    node = entry.get("stats", stat) or entry.key("stats") or entry.names[-1]
                    yield Problem(node, message, entry, effect="misbehaves", rests_on=unset(stat, "stats"))


@rule("overloaded-craft")
def overloaded_craft(audit: Audit) -> Iterator[Problem]:
    ruleset = audit.ruleset
    for craft in whole_entries(ruleset, "crafts"):
        if fixed := items_of(craft.get("fixedWeapons")):
            yield from _overloaded(audit, craft, fixed, "the craft is bought or built")
    for key, base in ruleset.settings.by_key.items():
        for written in maps_of(base.get("crafts")) if key.startswith("startingBase") and isinstance(base, Map) else ():
            if parked := find_whole(ruleset, "crafts", written.get("type")):
                weapons = [weapon.get("type") or weapon for weapon in maps_of(written.get("weapons"))]
                yield from _overloaded(audit, parked, weapons, "a new campaign starts")


def _overloaded(audit: Audit, craft: Entry, names: list[Node], moment: str) -> Iterator[Problem]:
    """The game then takes the weapon out of every slot, without looking whether there is one."""
    slots = max(integer(craft, "weapons"), 0)
    mounted = [(name, weapon) for name in names[:slots] if (weapon := find(audit.ruleset, "craftWeapons", name))]
    bonuses = [(name, stats) for name, weapon in mounted if isinstance(stats := weapon.get("stats"), Map)]
    for key in ("soldiers", "vehicles") if len(mounted) < slots else ():
        room = integer(craft, key) + sum(integer(stats, key) for _, stats in bonuses)
        if room < 0 and (name := next((name for name, stats in bonuses if integer(stats, key) < 0), None)):
            message = (
                f"With its weapons `{craft.id}` has room for {room} `{key}`, and one of its slots is empty, so the game"
                f" crashes when {moment}."
            )
            causes = tuple((stats.by_key[key], "this counts") for _, stats in bonuses if key in stats.by_key)
            yield Problem(name, message, craft, related=causes + changed_later(name, craft))

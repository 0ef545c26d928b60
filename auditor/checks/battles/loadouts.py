"""What the enemies are given to fight with. Mirrors `BattleUnit::addItem`."""

from collections.abc import Iterator
from functools import cache

from auditor.checks.battles.equipment import RACE_PREFIX, loadouts, names_in, own_items, placed_units, race_weapon
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later, key_or_name
from auditor.lint.registry import rule
from auditor.model.attacks import modes_of
from auditor.model.items import BattleType, Item
from auditor.model.reading import or_default
from auditor.model.units import Unit
from auditor.ruleset.reading import flag, integers, name_at
from auditor.syntax.nodes import Node, items_of
from auditor.syntax.problems import Problem, reported, unset
from auditor.syntax.scalars import as_text
from auditor.words import listed

_HANDS = 2
_LEVELS_IN_A_ROW = 10
_NO_WEAPONS = (BattleType.NONE, BattleType.AMMO)
_EXPLODING = (1, 3)  # values of `specab`


@rule("loadout-without-ammo")
def loadout_without_ammo(audit: Audit) -> Iterator[Problem]:
    items = audit.model.items

    @cache
    def needs_one_of(name: str) -> frozenset[str]:
        """Empty unless it is a firearm of which every shot needs ammo."""
        gun = items.get(name)
        choices = [gun.ammo_for(mode) for mode in modes_of(gun) if mode.ranged] if gun and gun.entry.whole else []
        return frozenset().union(*choices) if all(choices) else frozenset()

    for loadout in loadouts(audit):
        for name in loadout.names:
            ammo = needs_one_of(name.text)
            if not ammo or not ammo.isdisjoint(loadout.besides):
                continue
            carried = names_in([loadout.names])
            # An unknown name beside it is likely its ammo, misspelt.
            if ammo.isdisjoint(carried) and carried <= items.keys():
                example = next(other for slot in items[name.text].ammo for other in slot if other in ammo)
                message = (
                    f"`{loadout.owner.id}` gives `{name.text}` without any ammo for it, such as `{example}`, "
                    "so the unit cannot fire it."
                )
                related = ((items[name.text].entry.place("compatibleAmmo"), "its ammo is listed here"),)
                cause = f"`{name.text}` is given without ammo"
                yield Problem(name, message, loadout.owner, related=related, cause=cause)


@rule("too-many-weapons")
def too_many_weapons(audit: Audit) -> Iterator[Problem]:
    items = audit.model.items
    held = {name for name, item in items.items() if _goes_into_a_hand(item)}
    for loadout in loadouts(audit):
        weapons = [name for name in loadout.names if name.text in held]
        if len(weapons) > _HANDS and audit.shows(weapons[0]):
            message = (
                f"`{loadout.owner.id}` lists {len(weapons)} weapons in one set, but an enemy takes them only into its "
                f"two hands. It never gets {listed(name.text for name in weapons[_HANDS:])}."
            )
            yield Problem(weapons[_HANDS], message, loadout.owner)


def _goes_into_a_hand(item: Item) -> bool:
    """One with `psiRequired` does not count, as it may be there for only some of the units."""
    has_own_slot = item.fixed_weapon and item.default_slot
    return item.is_weapon and not has_own_slot and not flag(item.entry, "psiRequired")


@rule("unarmed-enemy", rests_on=unset("builtInWeapons", "builtInWeaponSets") + reported("living-weapon-without-race"))
def unarmed_enemy(audit: Audit) -> Iterator[Problem]:
    enemies = {
        unit: None for (_, squad), units in placed_units(audit).items() if not squad.is_civilian for unit in units
    }
    for unit in enemies:
        if unit.living_weapon and unit.entry.whole and not _can_attack(audit, unit):
            message = (
                f"`{unit.id}` is a `livingWeapon`, so it gets no `itemSets`, but it has no weapon of its own, and "
                f"there is no item `{race_weapon(unit)}`. It cannot attack."
            )
            node = unit.entry.place("livingWeapon")
            yield Problem(node, message, unit.entry, related=changed_later(node, unit.entry))


def _can_attack(audit: Audit, unit: Unit) -> bool:
    armor, items = audit.model.armors.get(unit.armor), audit.model.items
    if armor is None or race_weapon(unit) in items or audit.ruleset.might_mention(race_weapon(unit)):
        return True
    psi_weapon = or_default(as_text(unit.entry.get("psiWeapon")), "ALIEN_PSI_WEAPON")
    if unit.stats.psi_skill + armor.stats.psi_skill > 0 and psi_weapon in items:
        return True
    explodes = unit.special_ability in _EXPLODING or armor.special_ability in _EXPLODING
    if explodes or unit.spawn_unit or name_at(armor.entry, "selfDestructItem"):
        return True
    own = own_items(audit, unit) - {"", race_weapon(unit)}
    return any(name not in items or items[name].battle_type not in _NO_WEAPONS for name in own)


@rule("living-weapon-without-race", rests_on=unset("race"))
def living_weapon_without_race(audit: Audit) -> Iterator[Problem]:
    for unit in audit.model.units.values():
        if unit.living_weapon and unit.entry.whole and len(unit.race.encode()) < RACE_PREFIX:
            has = f"its `race` `{unit.race}` is shorter than that" if unit.race else "it has no `race`"
            message = (
                f"The game finds the weapon of a `livingWeapon` by cutting four characters off its race. For "
                f"`{unit.id}` it crashes when it places the unit, as {has}."
            )
            node = key_or_name(unit.entry, "race")
            yield Problem(
                node, message, unit.entry, related=((unit.entry.place("livingWeapon"), "it is made one here"),)
            )


@rule("unused-item-set", rests_on=unset("itemSets"))
def unused_item_set(audit: Audit) -> Iterator[Problem]:
    table: Node | None = audit.ruleset.settings.get("alienItemLevels")
    levels = [level for row in items_of(table) for level in integers(row)[:_LEVELS_IN_A_ROW]]
    if table is None or not levels or min(levels) < 0 or not audit.ruleset.complete:
        return
    highest = max(levels)
    for deployment in audit.ruleset.entries("alienDeployments").values():
        for squad in audit.battles.squads(deployment):
            if unused := items_of(squad.node.get("itemSets"))[highest + 1 :]:
                message = (
                    f"This squad of `{deployment.id}` has {highest + 1 + len(unused)} `itemSets`, but the highest "
                    f"number in `alienItemLevels` is {highest}, so only the first {highest + 1} are ever given."
                )
                related = ((table, "the levels are set here"),)
                yield Problem(
                    unused[0], message, deployment, related=related, cause=f"`alienItemLevels` end at {highest}"
                )

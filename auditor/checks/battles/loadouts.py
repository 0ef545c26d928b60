"""What the enemies are given to fight with. Mirrors `SavedBattleGame::initUnit` and `BattleUnit::addItem`."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from auditor.battles.squads import Squad, members
from auditor.checks.battles.squads import races_met
from auditor.lint.audit import Audit, fact
from auditor.lint.places import changed_later, key_or_name
from auditor.lint.registry import rule
from auditor.model.attacks import modes_of
from auditor.model.items import BattleType, Item
from auditor.model.reading import or_default
from auditor.model.units import Unit, written_weapon_sets
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import find_all, flag, integers, name_at, weighted
from auditor.syntax.nodes import Node, Scalar, items_of, scalars_of
from auditor.syntax.problems import Problem, reported, unset
from auditor.syntax.scalars import as_text
from auditor.words import listed

_HANDS = 2
_RACE_PREFIX = len("STR_")
_LEVELS_IN_A_ROW = 10
_NO_WEAPONS = (BattleType.NONE, BattleType.AMMO)
_EXPLODING = (1, 3)  # values of `specab`


class Loadout(NamedTuple):
    """A list of items that a unit is given: one of a squad's `itemSets`, or a unit's or an armor's built-in set."""

    owner: Entry
    names: list[Scalar]
    besides: frozenset[str]  # what else its units may carry


@fact
def placed_units(audit: Audit) -> dict[tuple[Entry, Squad], list[Unit]]:
    """Each squad that places somebody, with its deployment; and the units that it can place."""
    units = audit.model.units

    @cache
    def of_rank(race: Entry, rank: int) -> list[Unit]:
        return [units[name.text] for name in members(race, rank) if name.text in units]

    found = {}
    for deployment, races in races_met(audit).items():
        for squad in audit.battles.squads(deployment):
            if squad.custom_unit:
                placed = [units[squad.custom_unit.text]] if squad.custom_unit.text in units else []
            else:
                placed = list({unit: None for race in races for unit in of_rank(race, squad.rank)})
            if placed and squad.places_somebody:
                found[deployment, squad] = placed
    return found


@fact
def loadouts(audit: Audit) -> list[Loadout]:
    squads: dict[Unit, list[Squad]] = {}  # those whose items each unit can get
    for (_, squad), units in placed_units(audit).items():
        for unit in units:
            squads.setdefault(unit, []).extend(() if unit.living_weapon else [squad])
    own = {unit: _own_items(audit, unit) for unit in squads}
    return [*_of_squads(audit, own), *_of_units(audit, squads), *_of_armors(audit, squads, own)]


def _of_squads(audit: Audit, own: dict[Unit, frozenset[str]]) -> Iterator[Loadout]:
    for (deployment, squad), units in placed_units(audit).items():
        carriers = [own[unit] for unit in units if not unit.living_weapon]
        if carriers:
            besides = _texts(squad.extra_items).union(*carriers)
            yield from (Loadout(deployment, names, besides) for names in squad.item_sets)
        if carriers and squad.extra_items:
            besides |= _texts(squad.item_sets)
            yield from (Loadout(deployment, [name], besides) for names in squad.extra_items for name in names)


def _of_units(audit: Audit, squads: dict[Unit, list[Squad]]) -> Iterator[Loadout]:
    for unit in squads:
        if sets := _built_in_sets(audit, unit):
            besides = _given(squads[unit]).union(_armor_items(audit, unit), [_race_weapon(unit)])
            # A unit gets one set of its own and one shared set, so only the other kind can add to a set.
            sections = ("units", "weaponSets")
            added = {kind: _texts(names for owner, names in sets if owner.section != kind) for kind in sections}
            yield from (Loadout(owner, names, besides | added[owner.section]) for owner, names in sets)


def _of_armors(audit: Audit, squads: dict[Unit, list[Squad]], own: dict[Unit, frozenset[str]]) -> Iterator[Loadout]:
    wearers: dict[str, list[Unit]] = {}
    for unit in squads:
        wearers.setdefault(unit.armor, []).append(unit)
    for name, units in wearers.items():
        armor = audit.model.armors.get(name)
        if armor and armor.built_in_weapons:
            besides = _given(squad for unit in units for squad in squads[unit]).union(*(own[unit] for unit in units))
            yield Loadout(armor.entry, scalars_of(armor.entry.get("builtInWeapons")), besides)


def _given(squads: Iterable[Squad]) -> frozenset[str]:
    return frozenset().union(*(squad.item_names for squad in squads))


def _texts(lists: Iterable[list[Scalar]]) -> frozenset[str]:
    return frozenset(name.text for names in lists for name in names)


def _built_in_sets(audit: Audit, unit: Unit) -> list[tuple[Entry, list[Scalar]]]:
    """Each with the entry that lists it: the unit itself, or a weapon set."""
    rows = (row for layer in unit.entry.layers for row in items_of(layer.get("weightedBuiltInWeaponSets")))
    shared = find_all(audit.ruleset, "weaponSets", (name for row in rows for name in weighted(row)))
    own = [(unit.entry, scalars_of(weapons)) for weapons in written_weapon_sets(unit.entry)]
    return own + [(weapon_set, scalars_of(weapon_set.get("weapons"))) for weapon_set in shared]


def _armor_items(audit: Audit, unit: Unit) -> tuple[str, ...]:
    armor = audit.model.armors.get(unit.armor)
    return (*armor.built_in_weapons, armor.special_weapon) if armor else ()


def _race_weapon(unit: Unit) -> str:
    return f"{unit.race[_RACE_PREFIX:]}_WEAPON" if unit.living_weapon else ""


def _own_items(audit: Audit, unit: Unit) -> frozenset[str]:
    """All that a unit may have without any item set."""
    built_in = _texts(names for _, names in _built_in_sets(audit, unit))
    return built_in.union(_armor_items(audit, unit), [_race_weapon(unit), as_text(unit.entry.get("meleeWeapon")) or ""])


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
            carried = _texts([loadout.names])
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
                f"there is no item `{_race_weapon(unit)}`. It cannot attack."
            )
            node = unit.entry.place("livingWeapon")
            yield Problem(node, message, unit.entry, related=changed_later(node, unit.entry))


def _can_attack(audit: Audit, unit: Unit) -> bool:
    armor, items = audit.model.armors.get(unit.armor), audit.model.items
    if armor is None or _race_weapon(unit) in items or audit.ruleset.might_mention(_race_weapon(unit)):
        return True
    psi_weapon = or_default(as_text(unit.entry.get("psiWeapon")), "ALIEN_PSI_WEAPON")
    if unit.stats.psi_skill + armor.stats.psi_skill > 0 and psi_weapon in items:
        return True
    explodes = unit.special_ability in _EXPLODING or armor.special_ability in _EXPLODING
    if explodes or unit.spawn_unit or name_at(armor.entry, "selfDestructItem"):
        return True
    own = _own_items(audit, unit) - {"", _race_weapon(unit)}
    return any(name not in items or items[name].battle_type not in _NO_WEAPONS for name in own)


@rule("living-weapon-without-race", rests_on=unset("race"))
def living_weapon_without_race(audit: Audit) -> Iterator[Problem]:
    for unit in audit.model.units.values():
        if unit.living_weapon and unit.entry.whole and len(unit.race.encode()) < _RACE_PREFIX:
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

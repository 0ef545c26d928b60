"""Which units are placed, and the lists of items that they get. Mirrors `SavedBattleGame::initUnit`."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from auditor.battles.squads import Squad, members
from auditor.checks.battles.squads import races_met
from auditor.lint.audit import Audit, fact
from auditor.model.units import Unit, written_weapon_sets
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import find_all, weighted
from auditor.syntax.nodes import Scalar, items_of, scalars_of
from auditor.syntax.scalars import as_text

RACE_PREFIX = len("STR_")  # what the game cuts off a race to name its weapon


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
    own = {unit: own_items(audit, unit) for unit in squads}
    return [*_of_squads(audit, own), *_of_units(audit, squads), *_of_armors(audit, squads, own), *_of_races(audit, own)]


def _of_squads(audit: Audit, own: dict[Unit, frozenset[str]]) -> Iterator[Loadout]:
    for (deployment, squad), units in placed_units(audit).items():
        carriers = [own[unit] for unit in units if not unit.living_weapon]
        if carriers:
            besides = names_in(squad.extra_items).union(*carriers)
            yield from (Loadout(deployment, names, besides) for names in squad.item_sets)
        if carriers and squad.extra_items:
            besides |= names_in(squad.item_sets)
            yield from (Loadout(deployment, [name], besides) for names in squad.extra_items for name in names)


def _of_units(audit: Audit, squads: dict[Unit, list[Squad]]) -> Iterator[Loadout]:
    for unit in squads:
        if sets := _built_in_sets(audit, unit):
            besides = _given(squads[unit]).union(_armor_items(audit, unit), [race_weapon(unit)])
            # A unit gets one set of its own and one shared set, so only the other kind can add to a set.
            sections = ("units", "weaponSets")
            added = {kind: names_in(names for owner, names in sets if owner.section != kind) for kind in sections}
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


def _of_races(audit: Audit, own: dict[Unit, frozenset[str]]) -> Iterator[Loadout]:
    for unit, besides in own.items():
        if weapon := audit.ruleset.entries("items").get(race_weapon(unit)):
            yield Loadout(unit.entry, weapon.names[-1:], besides)


def _given(squads: Iterable[Squad]) -> frozenset[str]:
    return frozenset().union(*(squad.item_names for squad in squads))


def names_in(lists: Iterable[list[Scalar]]) -> frozenset[str]:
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


def race_weapon(unit: Unit) -> str:
    return f"{unit.race[RACE_PREFIX:]}_WEAPON" if unit.living_weapon else ""


def own_items(audit: Audit, unit: Unit) -> frozenset[str]:
    """All that a unit may have without any item set."""
    built_in = names_in(names for _, names in _built_in_sets(audit, unit))
    return built_in.union(_armor_items(audit, unit), [race_weapon(unit), as_text(unit.entry.get("meleeWeapon")) or ""])

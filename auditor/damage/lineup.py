"""Who fights on which side, from which stage on, and who makes the attacks that no soldier can."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from auditor.campaign.campaign import Campaign
from auditor.campaign.graph import CIVILIAN, ENEMY, PLAYER
from auditor.model.armors import Armor
from auditor.model.attacks import Attack
from auditor.model.combatants import Combatant, Faction, combatant_in, soldier_in
from auditor.model.items import Item
from auditor.model.model import Model
from auditor.model.reading import as_name, as_names
from auditor.model.units import Soldier, Unit
from auditor.ruleset.reading import flag

_FACTIONS = {ENEMY: Faction.HOSTILE, PLAYER: Faction.PLAYER, CIVILIAN: Faction.NEUTRAL}


class Lineup:
    """A `side` is `player`, `enemy` or `civilian`. Where the campaign cannot tell, built-in weapons still can."""

    def __init__(self, model: Model, campaign: Campaign) -> None:
        self.model = model
        self.campaign = campaign

    def wielder(self, weapon: Item, side: str | None = None) -> Combatant | None:
        """Who uses a weapon, with it in hand; None if an ordinary soldier can, or nobody does.

        That is the earliest unit that carries it, else a recruit of the special type (a dog, say) whose part it is.
        For the enemy or the civilians it is one of their units, even if soldiers have the weapon too.
        """
        for_player = side in (None, PLAYER)
        if for_player and self._is_for_ordinary_soldiers(weapon):
            return None
        carriers, items = self.campaign.carriers(weapon.id, side), self.model.items
        if for_player and not carriers and weapon.id in self._built_into_soldiers:
            soldier, armor = self._built_into_soldiers[weapon.id][0]
            return soldier_in(armor, soldier, soldier.recruit, items).holding(weapon) if soldier else None
        for name in carriers or self._built_into_units.get(weapon.id, []):
            unit = self.model.units[name]
            if unit.armor in self.model.armors:
                return self.enlisted(combatant_in(self.model.armors[unit.armor], unit, items), side).holding(weapon)
        return None

    def wearer(self, armor: Armor, side: str) -> Combatant:
        """The first unit of a side that has the armor, else the default soldier."""
        units = (unit for unit in self._wearers.get(armor.id, ()) if side in self.campaign.sides("units", unit.id))
        return self.enlisted(combatant_in(armor, next(units, None), self.model.items), side)

    def enlisted(self, combatant: Combatant, side: str | None = None) -> Combatant:
        """With the faction of a side; by default that of its own. A unit of several sides, or of none, is hostile."""
        if side is None and combatant.unit:
            sides = self.campaign.sides("units", combatant.unit.id) or [PLAYER] * (combatant.unit.id in self._vehicles)
            side = next((each for each in _FACTIONS if each in sides), ENEMY)
        return replace(combatant, faction=_FACTIONS[side or PLAYER])

    def stage(self, attack: Attack, side: str | None = None) -> int | None:
        """When a side first has both weapon and ammo; None if never. By default: the player, else the first who has."""
        if side is None:
            others = filter(None, (self.stage(attack, each) for each in (ENEMY, CIVILIAN)))
            return self.stage(attack, PLAYER) or min(others, default=None)
        stages = [self.campaign.stage("items", item.id, side) or 0 for item in (attack.weapon, attack.ammo)]
        return max(stages) if all(stages) else None

    def built_into(self, item: Item) -> list[str]:
        """The units that have an item as a part of them, whether or not a campaign meets them."""
        return self._built_into_units.get(item.id, [])

    def _is_for_ordinary_soldiers(self, weapon: Item) -> bool:
        owners = [soldier for soldier, _ in self._built_into_soldiers.get(weapon.id, [])]
        if None in owners:
            return True
        if PLAYER in self.campaign.sides("items", weapon.id):
            return not (weapon.fixed_weapon and (owners or self.campaign.carriers(weapon.id, PLAYER)))
        can_be_had = weapon.cost_buy > 0 or flag(weapon.entry, "recover", True)
        return self.campaign.doubt is not None and can_be_had and not weapon.fixed_weapon

    @cached_property
    def _wearers(self) -> dict[str, list[Unit]]:
        wearers = defaultdict(list)
        for unit in self.model.units.values():
            wearers[unit.armor].append(unit)
        return dict(wearers)

    @cached_property
    def _vehicles(self) -> dict[str, str]:
        """Each unit that the player brings along as an item, with that item."""
        items = (item for item in self.model.items.values() if item.fixed_weapon)
        units = {as_name(item.entry.get("vehicleUnit")) or item.id: item.id for item in items}
        return {unit: item for unit, item in units.items() if unit in self.model.units}

    @cached_property
    def _built_into_units(self) -> dict[str, list[str]]:
        """The units that have each item as a part of them, whether or not a campaign meets them."""
        units = defaultdict(list)
        for unit in self.model.units.values():
            for item in self._parts_of(unit):
                units[item].append(unit.id)
        return dict(units)

    def _parts_of(self, unit: Unit) -> Iterator[str]:
        for weapons in unit.built_in_weapon_sets:
            yield from weapons
        if armor := self.model.armors.get(unit.armor):
            yield from (*armor.built_in_weapons, armor.special_weapon)
        yield from filter(None, (as_name(unit.entry.get("meleeWeapon")), unit.race_weapon, self._vehicles.get(unit.id)))

    @cached_property
    def _built_into_soldiers(self) -> dict[str, list[tuple[Soldier | None, Armor]]]:
        """The soldier types that have each item as a part of them, and in which armor. The first type is the ordinary
        one, and stands as None.
        """
        model = self.model
        owners: defaultdict[str, list[tuple[Soldier | None, Armor]]] = defaultdict(list)
        types = {name: soldier if index else None for index, (name, soldier) in enumerate(model.soldiers.items())}
        for armor in filter(self._can_be_put_on, model.armors.values()):
            wearers = [types[name] for name in as_names(armor.entry.get("units")) if name in types] or [None]
            for item in (*armor.built_in_weapons, armor.special_weapon):
                owners[item] += [(soldier, armor) for soldier in wearers]
        for name, soldier in model.soldiers.items():
            if (special := as_name(soldier.entry.get("specialWeapon"))) and soldier.armor in model.armors:
                owners[special].append((types[name], model.armors[soldier.armor]))
        return dict(owners)

    def _can_be_put_on(self, armor: Armor) -> bool:
        """By a soldier. A unit's armor can only if soldiers start in it, or the stores have it."""
        if any(soldier.armor == armor.id for soldier in self.model.soldiers.values()):
            return True
        may_be_players = PLAYER in self.campaign.sides("armors", armor.id) or self.campaign.doubt is not None
        return may_be_players and (armor.id not in self._wearers or bool(as_name(armor.entry.get("storeItem"))))

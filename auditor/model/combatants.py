"""Combatants: who wears an armor, and with what in hand."""

from collections.abc import Mapping
from dataclasses import dataclass

from auditor.model.armors import Armor
from auditor.model.items import BattleType, Item
from auditor.model.stats import DEFAULT_SOLDIER, Stats
from auditor.model.units import Unit

RIGHT_HAND, LEFT_HAND = "STR_RIGHT_HAND", "STR_LEFT_HAND"
_WIELDED = (BattleType.FIREARM, BattleType.MELEE, BattleType.PSI_AMP)


@dataclass(frozen=True)
class Combatant:
    armor: Armor
    stats: Stats  # with the armor's bonus
    unit: Unit | None = None  # None for the default soldier
    left_hand: Item | None = None
    right_hand: Item | None = None


def combatant_in(armor: Armor, unit: Unit | None, items: Mapping[str, Item]) -> Combatant:
    """A unit, or the default soldier, in an armor and with the built-in items of both in hand."""
    hands: dict[str, Item] = {}
    for name in (*armor.built_in_weapons, *(_own_weapons(unit) if unit else ())):
        if item := items.get(name):
            hand = next((hand for hand in _hands_for(item) if hand not in hands), None)
            if hand:
                hands[hand] = item
    stats = (unit.stats if unit else DEFAULT_SOLDIER).with_bonus(armor.stats)
    return Combatant(armor, stats, unit, hands.get(LEFT_HAND), hands.get(RIGHT_HAND))


def _own_weapons(unit: Unit) -> tuple[str, ...]:
    """Those of item level 0, as in a new campaign. A living weapon is named for its race."""
    first_set = unit.built_in_weapon_sets[0] if unit.built_in_weapon_sets else ()
    return (*first_set, unit.race[len("STR_") :] + "_WEAPON") if unit.living_weapon else first_set


def _hands_for(item: Item) -> list[str]:
    """The hands that the engine tries in turn; none for an item that goes elsewhere in the inventory."""
    if not item.fixed_weapon and item.battle_type not in _WIELDED:
        return []
    hands = [hand for hand in (RIGHT_HAND, LEFT_HAND) if not item.supported_slots or hand in item.supported_slots]
    if item.fixed_weapon and item.default_slot:
        return [item.default_slot, *hands] if item.default_slot in (RIGHT_HAND, LEFT_HAND) else []
    return hands

"""Combatants: who wears an armor, and with what in hand."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import IntEnum

from auditor.model.armors import Armor, read_armor
from auditor.model.items import BattleType, Item
from auditor.model.reading import blank_entry
from auditor.model.stats import DEFAULT_SOLDIER, Stats
from auditor.model.units import Soldier, Unit

RIGHT_HAND, LEFT_HAND = "STR_RIGHT_HAND", "STR_LEFT_HAND"
_WIELDED = (BattleType.FIREARM, BattleType.MELEE, BattleType.PSI_AMP)


BLANK_ARMOR = read_armor(blank_entry("armors"))
_HUMAN_HEIGHTS = {"stand_height": 22, "kneel_height": 14, "float_height": 0}


class Faction(IntEnum):
    PLAYER = 0
    HOSTILE = 1
    NEUTRAL = 2


@dataclass(frozen=True)
class Combatant:
    """An attacker or a target. With neither `unit` nor `soldier`, it is the default soldier."""

    armor: Armor
    stats: Stats  # with the armor's bonus
    unit: Unit | None = None
    left_hand: Item | None = None
    right_hand: Item | None = None
    soldier: Soldier | None = None
    faction: Faction = Faction.HOSTILE
    kneeling: bool = False
    adjusted_sides: tuple[int, ...] | None = None  # what a difficulty makes of the armor

    @property
    def name(self) -> str | None:
        """The id of its unit or soldier type."""
        entry = self.unit or self.soldier
        return entry.id if entry else None

    @property
    def sides(self) -> tuple[int, ...]:
        """The armor of each `Facing`."""
        return self.adjusted_sides or self.armor.sides

    def height(self, kind: str = "stand_height") -> int:
        """In voxels; `kind` may also be `kneel_height` or `float_height`. The armor's counts before the wearer's."""
        of_armor: int = getattr(self.armor, kind)
        return of_armor if of_armor != -1 else getattr(self.unit or self.soldier, kind, _HUMAN_HEIGHTS[kind])

    def holding(self, weapon: Item) -> "Combatant":
        """With a weapon in the right hand. A built-in item that cannot be put down fills the left."""
        held = (self.left_hand, self.right_hand)
        fixed = [item for item in held if item and item is not weapon and item.fixed_weapon]
        return replace(self, right_hand=weapon, left_hand=fixed[0] if fixed else None)


def plain_attacker(stats: Stats) -> Combatant:
    """A player's unit that is nothing but its stats."""
    return Combatant(BLANK_ARMOR, stats, faction=Faction.PLAYER)


def soldier_in(armor: Armor, soldier: Soldier, stats: Stats, items: Mapping[str, Item]) -> Combatant:
    """A soldier of some type, whose `stats` are still without the armor's bonus."""
    body = combatant_in(armor, None, items)
    return replace(body, stats=stats.with_bonus(armor.stats), soldier=soldier, faction=Faction.PLAYER)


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
    """Those of item level 0, as in a new campaign."""
    first_set = unit.built_in_weapon_sets[0] if unit.built_in_weapon_sets else ()
    return (*first_set, unit.race_weapon) if unit.race_weapon else first_set


def _hands_for(item: Item) -> list[str]:
    """The hands that the engine tries in turn; none for an item that goes elsewhere in the inventory."""
    if not item.fixed_weapon and item.battle_type not in _WIELDED:
        return []
    hands = [hand for hand in (RIGHT_HAND, LEFT_HAND) if not item.supported_slots or hand in item.supported_slots]
    if item.fixed_weapon and item.default_slot:
        return [item.default_slot, *hands] if item.default_slot in (RIGHT_HAND, LEFT_HAND) else []
    return hands

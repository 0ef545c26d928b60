"""Attacks: a weapon, what it is loaded with, and how it is used."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from auditor.model.actions import FireMode, Mode
from auditor.model.bonuses import Bonus
from auditor.model.damage_types import DamageType
from auditor.model.items import BattleType, Item
from auditor.syntax.nodes import Node


@dataclass(frozen=True)
class Attack:
    weapon: Item
    ammo: Item  # the weapon itself when it needs none
    mode: Mode

    @property
    def ammo_id(self) -> str | None:
        return None if self.ammo is self.weapon else self.ammo.id

    @property
    def fire_mode(self) -> FireMode:
        return self.weapon.modes[self.mode]

    @property
    def is_butt(self) -> bool:
        """A blow with something that is no melee weapon: it uses `meleePower`, `meleeBonus` and `meleeType`."""
        return self.mode is Mode.MELEE and self.ammo.battle_type != BattleType.MELEE

    @property
    def damage(self) -> DamageType:
        return self.ammo.melee if self.is_butt else self.ammo.damage

    @property
    def damage_path(self) -> str:
        """What the values of `damage` stand under in the ammo's `places`."""
        return "melee" if self.is_butt else "damage"

    @property
    def power_item(self) -> Item:
        """The item whose power, bonus and range reduction count."""
        return self.weapon if self.weapon.ignore_ammo_power and not self.is_butt else self.ammo

    @property
    def base_power(self) -> int:
        return self.ammo.melee_power if self.is_butt else self.power_item.power

    @property
    def power_place(self) -> Node:
        return self.power_item.place("meleePower" if self.is_butt else "power")

    @property
    def bonus(self) -> Bonus:
        return self.ammo.melee_bonus if self.is_butt else self.power_item.damage_bonus

    @property
    def explodes(self) -> bool:
        """Whether it has a blast radius."""
        return self.mode is not Mode.MELEE and self.ammo.battle_type != BattleType.MELEE and self.damage.fix_radius != 0

    @property
    def reach(self) -> int | None:
        """How many tiles `maxRange` lets it fire, if distance counts. The engine compares squares."""
        return abs(self.weapon.max_range) if self.mode.ranged else None

    @property
    def is_shotgun(self) -> bool:
        """Only a direct shot has pellets."""
        return self.mode.ranged and self.ammo.shotgun_pellets != 0 and self.damage.fix_radius == 0

    @property
    def pellets(self) -> int:
        """The hits of one shot."""
        return max(1, self.ammo.shotgun_pellets) if self.is_shotgun else 1

    @property
    def hits_per_action(self) -> int:
        """If every shot and pellet lands."""
        return max(1, self.fire_mode.shots) * self.pellets if self.mode.ranged else 1

    def __str__(self) -> str:
        loaded = f" with {self.ammo_id}" if self.ammo_id else ""
        return f"{self.weapon.id}{loaded} ({self.mode})"


def modes_of(weapon: Item) -> list[Mode]:
    """The attacks that the game's action menu offers."""
    shots = [Mode.SNAP, Mode.AIMED, Mode.AUTO] if weapon.battle_type == BattleType.FIREARM else []
    offered = [mode for mode in (*shots, Mode.MELEE) if weapon.modes[mode].cost.time > 0]
    return [Mode.THROW, *offered] if weapon.is_grenade else offered


def attacks_of(weapon: Item, items: Mapping[str, Item]) -> Iterator[Attack]:
    """Each mode with each ammo that exists."""
    for mode in modes_of(weapon):
        names = dict.fromkeys(weapon.ammo_for(mode))
        for ammo in [items[name] for name in names if name in items] if names else [weapon]:
            yield Attack(weapon, ammo, mode)

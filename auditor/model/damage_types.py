"""Damage types: the twenty that the engine starts from, and what `damageAlter` makes of them."""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any, NamedTuple

from auditor.model.reading import Places, float32, keyed, keyed_fields
from auditor.syntax.nodes import Map, Node
from auditor.syntax.scalars import as_int

DAMAGE_TYPE_COUNT = 20


class Resist(IntEnum):
    """The damage types that have a name; 10 to 19 are left to mods."""

    NONE = 0
    ARMOR_PIERCING = 1
    INCENDIARY = 2
    HIGH_EXPLOSIVE = 3
    LASER = 4
    PLASMA = 5
    STUN = 6
    MELEE = 7
    ACID = 8
    SMOKE = 9


class RandomType(IntEnum):
    DEFAULT = 0
    UFO = 1
    TFTD = 2
    FLAT = 3
    FIRE = 4
    NONE = 5
    TWO_DICE = 6
    EASY = 7
    STANDARD = 8
    EXPLOSION = 9


@dataclass(frozen=True)
class DamageType:
    """How power turns into damage. Equal when all values are; every float is a 32-bit one."""

    resist_type: int = keyed("ResistType", 0)
    random_type: int = keyed("RandomType", 8)
    fix_radius: int = keyed("FixRadius", 0)
    fire_blast_calc: bool = keyed("FireBlastCalc", False)
    ignore_direction: bool = keyed("IgnoreDirection", False)
    ignore_self_destruct: bool = keyed("IgnoreSelfDestruct", False)
    ignore_pain_immunity: bool = keyed("IgnorePainImmunity", False)
    ignore_normal_morale_lose: bool = keyed("IgnoreNormalMoraleLose", False)
    ignore_over_kill: bool = keyed("IgnoreOverKill", False)
    armor_effectiveness: float = keyed("ArmorEffectiveness", 1.0)
    radius_effectiveness: float = keyed("RadiusEffectiveness", 0.0)
    radius_reduction: float = keyed("RadiusReduction", 10.0)
    fire_threshold: int = keyed("FireThreshold", 1000)
    to_health: float = keyed("ToHealth", 1.0)
    to_mana: float = keyed("ToMana", 0.0)
    to_armor: float = keyed("ToArmor", float32(0.1))
    to_armor_pre: float = keyed("ToArmorPre", 0.0)
    to_wound: float = keyed("ToWound", 1.0)
    to_item: float = keyed("ToItem", 0.0)
    to_tile: float = keyed("ToTile", 0.5)
    to_stun: float = keyed("ToStun", 0.25)
    to_energy: float = keyed("ToEnergy", 0.0)
    to_time: float = keyed("ToTime", 0.0)
    to_morale: float = keyed("ToMorale", 0.0)
    random_health: bool = keyed("RandomHealth", False)
    random_mana: bool = keyed("RandomMana", False)
    random_armor: bool = keyed("RandomArmor", False)
    random_armor_pre: bool = keyed("RandomArmorPre", False)
    random_wound: bool = keyed("RandomWound", True)
    random_stun: bool = keyed("RandomStun", True)
    random_energy: bool = keyed("RandomEnergy", False)
    random_time: bool = keyed("RandomTime", False)
    random_morale: bool = keyed("RandomMorale", False)

    def by_key(self) -> dict[str, float]:
        """The values under the names that `damageAlter` uses."""
        return {key: getattr(self, name) for key, (name, _) in keyed_fields(DamageType).items()}


def _predefined() -> tuple[DamageType, ...]:
    types = [DamageType(resist_type=number, ignore_over_kill=True) for number in range(DAMAGE_TYPE_COUNT)]

    def alter(number: int, **values: Any) -> None:
        types[number] = replace(types[number], **values)

    for blast in (Resist.INCENDIARY, Resist.HIGH_EXPLOSIVE, Resist.STUN, Resist.SMOKE):
        alter(blast, fix_radius=-1, radius_effectiveness=float32(0.05))
    for gentle in (Resist.INCENDIARY, Resist.STUN, Resist.SMOKE):
        alter(gentle, to_armor=0.0, to_wound=0.0, to_tile=0.0)
    for enveloping in (Resist.INCENDIARY, Resist.SMOKE):
        alter(enveloping, ignore_direction=True, armor_effectiveness=0.0)
    for defusing in (Resist.INCENDIARY, Resist.HIGH_EXPLOSIVE, Resist.STUN, Resist.MELEE):
        alter(defusing, ignore_self_destruct=True)
    alter(Resist.NONE, random_type=RandomType.NONE.value, ignore_over_kill=False)
    alter(Resist.INCENDIARY, random_type=RandomType.FIRE.value, radius_effectiveness=float32(0.03), to_stun=0.0)
    alter(Resist.INCENDIARY, fire_blast_calc=True, fire_threshold=0)
    alter(Resist.HIGH_EXPLOSIVE, random_type=RandomType.EXPLOSION.value, to_item=1.0)
    alter(Resist.STUN, to_health=0.0, to_stun=1.0, random_stun=False, ignore_pain_immunity=True)
    alter(Resist.SMOKE, random_type=RandomType.NONE.value, to_health=0.0, to_stun=1.0)
    return tuple(types)


PREDEFINED = _predefined()


def damage_type_name(number: int) -> str:
    return Resist(number).name.lower().replace("_", " ") if 0 <= number < len(Resist) else f"type {number}"


class Alteration(NamedTuple):
    """The number of a predefined damage type, if any, and the values that an item changes in it."""

    base: int | None
    values: tuple[tuple[str, Any], ...]

    def applied(self) -> DamageType:
        return replace(DamageType() if self.base is None else PREDEFINED[self.base], **dict(self.values))


class DamageDraft:
    """A damage type while an item's definitions are replayed."""

    def __init__(self) -> None:
        self._base: int | None = None
        self._values: dict[str, object] = {}
        self._places: Places = {}

    def reset(self, number: int | None, node: Node) -> None:
        """Start again from a predefined type, which forgets every earlier change."""
        if number is not None and 0 <= number < DAMAGE_TYPE_COUNT:
            self._base, self._values, self._places = number, {}, {"ResistType": node}

    def load(self, layer: Map, type_key: str, alter_key: str, radius_key: str = "") -> None:
        if node := layer.by_key.get(type_key):
            self.reset(as_int(node), node)
        if radius_key and (node := layer.by_key.get(radius_key)):
            self._set("FixRadius", node)
        if isinstance(alter := layer.by_key.get(alter_key), Map):
            for key, node in alter.by_key.items():
                self._set(key, node)

    def finish(self, places: Places, path: str) -> Alteration:
        places.update({f"{path}.{key}": node for key, node in self._places.items()})
        return Alteration(self._base, tuple(self._values.items()))

    def _set(self, key: str, node: Node) -> None:
        if known := keyed_fields(DamageType).get(key):
            name, read = known
            if (value := read(node)) is not None:
                self._values[name], self._places[key] = value, node

"""Items: weapons, ammunition and everything else that a unit can hold."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum
from functools import cache

from auditor.model.actions import AMMO_SLOTS, SELF_AMMO, Action, ActionsDraft, Cost, FireMode, Mode, actions_with
from auditor.model.bonuses import NO_BONUS, STRENGTH_BONUS, Bonus, read_bonus
from auditor.model.damage_types import Alteration, DamageDraft, DamageType, Resist
from auditor.model.reading import Places, TypedEntry, as_name, as_names, keyed, keyed_values, or_default
from auditor.ruleset.merged import Entry
from auditor.syntax.nodes import Map, Node, Seq
from auditor.syntax.scalars import as_bool, as_int


class BattleType(IntEnum):
    NONE = 0
    FIREARM = 1
    AMMO = 2
    MELEE = 3
    GRENADE = 4
    PROXIMITY_GRENADE = 5
    MEDIKIT = 6
    SCANNER = 7
    MIND_PROBE = 8
    PSI_AMP = 9
    FLARE = 10
    CORPSE = 11


ZOMBIES_BY_VICTIM = ("zombieUnitByType", "zombieUnitByArmorMale", "zombieUnitByArmorFemale")
NO_FUSE, INSTANT_FUSE, SET_FUSE = -3, -2, -1
_FUSES: dict[int, int] = {BattleType.GRENADE: SET_FUSE, BattleType.PROXIMITY_GRENADE: INSTANT_FUSE}


@dataclass(frozen=True, eq=False, kw_only=True)
class Item(TypedEntry):
    damage: DamageType
    melee: DamageType  # of a blow with an item that is no melee weapon
    damage_bonus: Bonus
    melee_bonus: Bonus
    modes: Mapping[Mode, FireMode]
    costs: Mapping[Action, Cost]
    ammo: tuple[tuple[str, ...], ...]  # the compatible ammo of each of the four slots
    fuse_type: int
    move_cost_percent: int

    battle_type: int = keyed("battleType", 0)
    categories: tuple[str, ...] = keyed("categories", ())
    power: int = keyed("power", 0)
    melee_power: int = keyed("meleePower", 0)
    ignore_ammo_power: bool = keyed("ignoreAmmoPower", False)
    power_range_reduction: float = keyed("powerRangeReduction", 0.0)
    power_range_threshold: float = keyed("powerRangeThreshold", 0.0)
    max_range: int = keyed("maxRange", 200)
    min_range: int = keyed("minRange", 0)
    shotgun_pellets: int = keyed("shotgunPellets", 0)
    waypoints: int = keyed("waypoints", 0)
    clip_size: int = keyed("clipSize", 0)
    weight: int = keyed("weight", 3)
    cost_buy: int = keyed("costBuy", 0)
    cost_sell: int = keyed("costSell", 0)
    armor: int = keyed("armor", 20)
    accuracy_use: int = keyed("accuracyUse", 0)
    accuracy_mind: int = keyed("accuracyMindControl", 0)
    accuracy_panic: int = keyed("accuracyPanic", 20)
    two_handed: bool = keyed("twoHanded", False)
    block_both_hands: bool = keyed("blockBothHands", False)
    fixed_weapon: bool = keyed("fixedWeapon", False)
    underwater_only: bool = keyed("underwaterOnly", False)
    fire_extinguisher: bool = keyed("isFireExtinguisher", False)
    default_slot: str = keyed("defaultInventorySlot", "", as_name)
    supported_slots: tuple[str, ...] = keyed("supportedInventorySections", ())
    heal: int = keyed("heal", 0)
    pain_killer: int = keyed("painKiller", 0)
    stimulant: int = keyed("stimulant", 0)
    special_chance: int = keyed("specialChance", 100)
    zombie_chance: int = keyed("zombieUnitChance", -1)
    zombie_unit: str = keyed("zombieUnit", "", as_name)
    spawn_unit: str = keyed("spawnUnit", "", as_name)
    spawn_item: str = keyed("spawnItem", "", as_name)
    psi_attack_name: str = keyed("psiAttackName", "")
    prime_action_name: str = keyed("primeActionName", "STR_PRIME_GRENADE")

    @property
    def is_weapon(self) -> bool:
        """Whether it has ammo slots."""
        return self.battle_type in (BattleType.FIREARM, BattleType.MELEE)

    @property
    def is_grenade(self) -> bool:
        return self.battle_type in _FUSES

    def ammo_for(self, mode: Mode) -> tuple[str, ...]:
        """The ids of the ammo that a mode can use; none if the weapon is its own ammo."""
        slot = self.modes[mode].ammo_slot
        return () if slot == SELF_AMMO else self.ammo[slot]


class ItemReader:
    """Reads the items of one ruleset. Most have the same actions or damage type as some other, and share them."""

    def __init__(self) -> None:
        self._actions = cache(actions_with)
        self._damage_type = cache(Alteration.applied)

    def read(self, entry: Entry) -> Item:
        draft = _ItemDraft()
        for layer in entry.layers:
            draft.load(layer)
        places = draft.places
        ammo = _compatible_ammo(entry, places)
        modes, costs = self._actions(draft.actions.finish(places))
        return Item(
            id=entry.id,
            entry=entry,
            places=places,
            damage=self._damage_type(draft.damage.finish(places, "damage")),
            melee=self._damage_type(draft.melee.finish(places, "melee")),
            damage_bonus=draft.damage_bonus,
            melee_bonus=draft.melee_bonus,
            modes=modes,
            costs=costs,
            ammo=ammo,
            fuse_type=draft.fuse_type,
            move_cost_percent=or_default(as_int(entry.get("inventoryMoveCost", "basePercent")), 100),
            **keyed_values(Item, entry.merged),
        )


def read_item(entry: Entry) -> Item:
    return ItemReader().read(entry)


class _ItemDraft:
    """The values that depend on the order of an item's definitions, and on the order of keys in the engine."""

    def __init__(self) -> None:
        self.places: Places = {}
        self.damage, self.melee, self.actions = DamageDraft(), DamageDraft(), ActionsDraft()
        self.damage_bonus = self.melee_bonus = NO_BONUS
        self.fuse_type = NO_FUSE

    def load(self, layer: Map) -> None:
        get = layer.by_key.get
        if (node := get("battleType")) and (battle_type := as_int(node)) is not None:
            self._set_battle_type(battle_type, node)
        self.damage.load(layer, "damageType", "damageAlter", "blastRadius")
        self.melee.load(layer, "meleeType", "meleeAlter")
        self.actions.load(layer)
        self.fuse_type = or_default(as_int(get("fuseType")), self.fuse_type)
        if (node := get("strengthApplied")) and as_bool(node):
            self.damage_bonus, self.places["damageBonus"] = STRENGTH_BONUS, node
        if node := get("damageBonus"):
            self.damage_bonus, self.places["damageBonus"] = read_bonus(node, self.damage_bonus), node
        self.melee_bonus = read_bonus(get("meleeBonus"), self.melee_bonus)

    def _set_battle_type(self, battle_type: int, node: Node) -> None:
        self.fuse_type = _FUSES.get(battle_type, NO_FUSE)
        self.actions.put("Melee", "ammoSlot", 0 if battle_type == BattleType.MELEE else SELF_AMMO, node)
        self.melee.reset(Resist.MELEE, node)
        if battle_type == BattleType.PSI_AMP:
            self.actions.put("Aimed", "range", 0, node)
        if battle_type == BattleType.CORPSE:
            self.damage.reset(Resist.HIGH_EXPLOSIVE, node)


def _compatible_ammo(entry: Entry, places: Places) -> tuple[tuple[str, ...], ...]:
    """Replayed, not merged: `compatibleAmmo` and slot 0 of `ammo` edit the same list."""
    slots: list[tuple[str, ...]] = [()] * AMMO_SLOTS
    for layer in entry.layers:
        lists = [(0, layer.by_key.get("compatibleAmmo"))]
        if "ammo" in layer.by_key:
            lists += [(slot, layer.get("ammo", str(slot), "compatibleAmmo")) for slot in range(AMMO_SLOTS)]
        for slot, node in lists:
            if node:
                slots[slot], places[f"ammo.{slot}"] = _edited(slots[slot], node), node
    return tuple(slots)


def _edited(names: tuple[str, ...], node: Node) -> tuple[str, ...]:
    listed = as_names(node)
    tag = node.tag if isinstance(node, Seq) else ""
    if tag == "!remove":
        return tuple(name for name in names if name not in listed)
    return names + listed if tag == "!add" else listed

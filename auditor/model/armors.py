"""Armors: the body of every unit, alien or human."""

from dataclasses import dataclass
from enum import IntEnum

from auditor.model.damage_types import DAMAGE_TYPE_COUNT
from auditor.model.reading import Places, TypedEntry, as_float32, as_name, is_null, keyed, keyed_values
from auditor.model.stats import Stats, merge_stats
from auditor.ruleset.merged import Entry
from auditor.syntax.nodes import Map, items_of
from auditor.syntax.scalars import as_bool, as_int


class Facing(IntEnum):
    """The side of a unit that is hit, numbered as scripts see it."""

    FRONT = 0
    LEFT = 1
    RIGHT = 2
    REAR = 3
    UNDER = 4

    @property
    def label(self) -> str:
        return self.name.lower()


_IMMUNITIES = ("fearImmune", "bleedImmune", "painImmune", "zombiImmune")


@dataclass(frozen=True, eq=False, kw_only=True)
class Armor(TypedEntry):
    damage_modifier: tuple[float, ...]  # one for each damage type
    stats: Stats  # added to the wearer's
    fear_immune: bool
    bleed_immune: bool
    pain_immune: bool
    zombie_immune: bool

    front_armor: int = keyed("frontArmor", 0)
    side_armor: int = keyed("sideArmor", 0)
    left_armor_diff: int = keyed("leftArmorDiff", 0)
    rear_armor: int = keyed("rearArmor", 0)
    under_armor: int = keyed("underArmor", 0)
    size: int = keyed("size", 1)
    weight: int = keyed("weight", 0)
    built_in_weapons: tuple[str, ...] = keyed("builtInWeapons", ())
    special_weapon: str = keyed("specialWeapon", "", as_name)
    special_ability: int = keyed("specab", 0)
    stand_height: int = keyed("standHeight", -1)  # -1 leaves these three to the wearer
    kneel_height: int = keyed("kneelHeight", -1)
    float_height: int = keyed("floatHeight", -1)
    dodge_back_penalty: float = keyed("meleeDodgeBackPenalty", 0.0)
    over_kill: float = keyed("overKill", 0.5)
    movement_type: int = keyed("movementType", 0)
    drawing_routine: int = keyed("drawingRoutine", 0)
    draw_bubbles: bool = keyed("drawBubbles", False)
    death_frames: int = keyed("deathFrames", 3)
    constant_animation: bool = keyed("constantAnimation", False)
    visibility_at_day: int = keyed("visibilityAtDay", 0)
    visibility_at_dark: int = keyed("visibilityAtDark", 0)
    camouflage_at_day: int = keyed("camouflageAtDay", 0)
    camouflage_at_dark: int = keyed("camouflageAtDark", 0)
    anti_camouflage_at_day: int = keyed("antiCamouflageAtDay", 0)
    anti_camouflage_at_dark: int = keyed("antiCamouflageAtDark", 0)
    heat_vision: int = keyed("heatVision", 0)
    visibility_through_fire: int = keyed("visibilityThroughFire", 100)
    psi_vision: int = keyed("psiVision", 0)
    always_visible: bool = keyed("alwaysVisible", False)
    personal_light: int = keyed("personalLight", 15)
    personal_light_hostile: int = keyed("personalLightHostile", 0)
    personal_light_neutral: int = keyed("personalLightNeutral", 0)

    @property
    def sides(self) -> tuple[int, int, int, int, int]:
        """The armor of each `Facing`."""
        left = self.side_armor + self.left_armor_diff
        return self.front_armor, left, self.side_armor, self.rear_armor, self.under_armor

    def modifier(self, resist_type: int) -> float:
        """The `damageModifier` of a damage type. The engine reads stray memory for an unknown type; here it is 1."""
        return self.damage_modifier[resist_type] if 0 <= resist_type < DAMAGE_TYPE_COUNT else 1.0


def read_armor(entry: Entry) -> Armor:
    places: Places = {}
    immune = _immunities(entry.layers, places)
    return Armor(
        id=entry.id,
        entry=entry,
        places=places,
        damage_modifier=_damage_modifiers(entry.layers, places),
        stats=merge_stats((layer.by_key.get("stats") for layer in entry.layers), places),
        fear_immune=immune["fearImmune"],
        bleed_immune=immune["bleedImmune"],
        pain_immune=immune["painImmune"],
        zombie_immune=immune["zombiImmune"],
        **keyed_values(Armor, entry.merged),
    )


def _damage_modifiers(layers: list[Map], places: Places) -> tuple[float, ...]:
    """A short list keeps the tail of the earlier one."""
    modifiers = [1.0] * DAMAGE_TYPE_COUNT
    for layer in layers:
        written = layer.by_key.get("damageModifier")
        # The engine goes by position even in a block, whatever its keys say.
        nodes = [value for _, value in written.pairs] if isinstance(written, Map) else items_of(written)
        for index, node in enumerate(nodes[:DAMAGE_TYPE_COUNT]):
            if (value := as_float32(node)) is not None:
                modifiers[index], places[f"damageModifier.{index}"] = value, node
    return tuple(modifiers)


def _immunities(layers: list[Map], places: Places) -> dict[str, bool]:
    """A large `size` grants every immunity; later keys can take back all but the one against zombies."""
    immune = dict.fromkeys(_IMMUNITIES, False)
    large = False
    for layer in layers:
        if (node := layer.by_key.get("size")) and (size := as_int(node)) is not None and (large := size != 1):
            immune = dict.fromkeys(_IMMUNITIES, True)
            places.update(dict.fromkeys(_IMMUNITIES, node))
        for key in _IMMUNITIES:
            node = layer.by_key.get(key)
            if node and (is_null(node) or as_bool(node) is not None) and not (large and key == "zombiImmune"):
                immune[key], places[key] = bool(as_bool(node)), node
    return immune

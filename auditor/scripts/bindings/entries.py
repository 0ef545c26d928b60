"""Operations on the entries of the rulesets, which never change.

Research, skills, countries and inventory slots are plain entries.
"""

import math
from functools import partial
from operator import attrgetter

from auditor.model.actions import Mode
from auditor.model.armors import Armor, Facing
from auditor.model.combatants import LEFT_HAND, RIGHT_HAND
from auditor.model.damage_types import DamageType
from auditor.model.integers import to_int
from auditor.model.items import Item
from auditor.model.reading import TypedEntry, float32, or_default
from auditor.model.rolls import spread_of
from auditor.ruleset.merged import Entry
from auditor.scripts.bindings.operation import STAT_NAMES, Operation, Operations, named
from auditor.scripts.bindings.scene import MOVE_COSTS, LoadedMod, loaded_mod, move_cost
from auditor.scripts.runtime import GameObject, Run
from auditor.symbolic.arithmetic import add, divide, maximum, minimum, multiply, scale
from auditor.symbolic.terms import Value
from auditor.syntax.scalars import as_int


def rule_tag(run: Run, rule: Value, tag: Value) -> Value:
    return run.lift(_rule_tag, loaded_mod(run), rule, tag)


def max_view_distance(rules: LoadedMod) -> int:
    return _setting(rules, "maxViewDistance", 20)


def inventory_slot(rules: LoadedMod, name: str | None) -> Entry | None:
    return rules.model.ruleset.entries("invs").get(name or "")


def slot_cost(start: Entry, end: Entry | None) -> int:
    """The time units that it takes to move an item between two slots."""
    return 0 if end is None or end is start else as_int(start.get("costs", end.id)) or 0


def _rule_tag(rules: LoadedMod, rule: TypedEntry | Entry | None, tag: str | None) -> int:
    entry = rule.entry if isinstance(rule, TypedEntry) else rule
    return rules.scripts.tags(entry).get(tag, 0) if entry and entry.layers and tag else 0


def _setting(rules: LoadedMod, key: str, default: int) -> int:
    return or_default(as_int(rules.model.ruleset.settings.get(key)), default)


def _numbers(names: dict[str, str]) -> Operations:
    return {name: partial(_number, attribute) for name, attribute in names.items()}


def _number(attribute: str, rule: object) -> int:
    return int(attrgetter(attribute)(rule))


def _stats(prefix: str, attribute: str) -> Operations:
    return _numbers({f"{prefix}.get{name}": f"{attribute}.{stat}" for name, stat in STAT_NAMES.items()})


def _key(key: str) -> Operation:
    return lambda entry: as_int(entry.get(key)) or 0


def _accuracy(mode: Mode, item: Item) -> int:
    return item.modes[mode].accuracy


def _side(armor: Armor, side: int) -> int:
    return armor.sides[side] if 0 <= side < len(Facing) else 0


def _armor_effectiveness(damage: DamageType) -> int:
    percent = float32(damage.armor_effectiveness * 100)
    return to_int(percent + math.copysign(0.5, percent))


def _damage_to(attribute: str, run: Run, damage: Value, power: Value) -> Value:
    return scale(power, run.lift(_factor, damage, attribute))


def _factor(damage: DamageType | None, attribute: str) -> float:
    return getattr(damage, attribute, 0.0)


def _random_damage(run: Run, damage: Value, power: Value, random: GameObject | None) -> Value:
    def roll(known: DamageType | None) -> Value:
        if known is None or random is None:
            return 0
        spread = spread_of(known, loaded_mod(run).model.constants)
        low = add(divide(multiply(power, spread.low_percent), 100), spread.low_fixed)
        high = add(divide(multiply(power, spread.high_percent), 100), spread.high_fixed)
        total = 0
        for _ in range(spread.dice):
            total = add(total, run.draw(minimum(low, high), maximum(low, high)))
        return total

    return run.each(roll, damage)


def _smoke_reduction(run: Run, _: Value, smoke: Value) -> Value:
    return divide(multiply(smoke, max_view_distance(loaded_mod(run))), 60)


def _entry_in(section: str) -> Operation:
    return lambda rules, name: rules.model.ruleset.entries(section).get(name)


_ID = attrgetter("id")

_ITEM: Operations = {
    "getType": _ID,
    "getDamageType": attrgetter("damage"),
    "getMeleeDamageType": attrgetter("melee"),
    "hasCategory": lambda item, category: int(category in item.categories),
    "isSingleTarget": lambda item: int(item.damage.fix_radius == 0),
    **{f"getAccuracy{mode.title()}": partial(_accuracy, mode) for mode in Mode},
    **_numbers(
        {
            "getAccuracyMind": "accuracy_mind",
            "getAccuracyPanic": "accuracy_panic",
            "getAccuracyUse": "accuracy_use",
            "getArmorValue": "armor",
            "getBattleType": "battle_type",
            "getMeleePower": "melee_power",
            "getPower": "power",
            "getWaypoints": "waypoints",
            "getWeight": "weight",
            "isBlockingBothHands": "block_both_hands",
            "isTwoHanded": "two_handed",
            "isWaterOnly": "underwater_only",
        }
    ),
}

_ARMOR: Operations = {
    "getType": _ID,
    "getArmor": _side,
    **_stats("Stats", "stats"),
    **{
        f"MoveCost.get{kind}{name}Percent": partial(move_cost, kind=kind, part=part)
        for kind in MOVE_COSTS
        for part, name in enumerate(("Time", "Energy"))
    },
    **_numbers(
        {
            "getAntiCamouflageAtDark": "anti_camouflage_at_dark",
            "getAntiCamouflageAtDay": "anti_camouflage_at_day",
            "getCamouflageAtDark": "camouflage_at_dark",
            "getCamouflageAtDay": "camouflage_at_day",
            "getConstantAnimation": "constant_animation",
            "getDeathFrames": "death_frames",
            "getDrawBubbles": "draw_bubbles",
            "getDrawingRoutine": "drawing_routine",
            "getHeatVision": "heat_vision",
            "getPersonalLight": "personal_light",
            "getPersonalLightHostile": "personal_light_hostile",
            "getPersonalLightNeutral": "personal_light_neutral",
            "getSize": "size",
            "getVisibilityAtDark": "visibility_at_dark",
            "getVisibilityAtDay": "visibility_at_day",
            "getVisibilityThroughFire": "visibility_through_fire",
        }
    ),
}

_DAMAGE_TYPE: Operations = {
    "getArmorEffectiveness": _armor_effectiveness,
    "isAreaOfEffect": lambda damage: int(damage.fix_radius != 0),
    "isDirect": lambda damage: int(damage.fix_radius == 0),
    **_numbers({"getRandomType": "random_type", "getResistType": "resist_type"}),
}
_DAMAGE_FACTORS = {
    "ArmorPre": "to_armor_pre",
    **{name: f"to_{name.lower()}" for name in ("Armor", "Energy", "Health", "Item", "Mana", "Morale")},
    **{name: f"to_{name.lower()}" for name in ("Stun", "Tile", "Time", "Wound")},
}

_SLOT: Operations = {
    "getId": _ID,
    "getType": _key("type"),
    "getMoveToCost": slot_cost,
    "isLeftHand": lambda slot: int(slot.id == LEFT_HAND),
    "isRightHand": lambda slot: int(slot.id == RIGHT_HAND),
}
_SLOTS = {
    "Backpack": "STR_BACK_PACK",
    "Belt": "STR_BELT",
    "Ground": "STR_GROUND",
    "LeftHand": LEFT_HAND,
    "RightHand": RIGHT_HAND,
}

_MOD: Operations = {
    "getTag": lambda rules, tag: rules.scripts.global_tags.get(tag, 0),
    "getMaxViewDistance": max_view_distance,
    "getMaxDarknessToSeeUnits": lambda rules: _setting(rules, "maxDarknessToSeeUnits", 9),
    "getRuleArmor": lambda rules, name: rules.model.armors.get(name),
    "getRuleItem": lambda rules, name: rules.model.items.get(name),
    "getRuleSoldier": lambda rules, name: rules.model.soldiers.get(name),
    "getRuleUnit": lambda rules, name: rules.model.units.get(name),
    "getRuleInventory": inventory_slot,
    "getRuleResearch": _entry_in("research"),
    "getRuleSkill": _entry_in("skills"),
    **{f"getRuleInventory{name}": partial(inventory_slot, name=slot) for name, slot in _SLOTS.items()},
}

PURE: Operations = {
    **named("RuleItem", _ITEM),
    **named("RuleArmor", _ARMOR),
    **named("RuleDamageType", _DAMAGE_TYPE),
    **named("RuleInventory", _SLOT),
    **named("RuleMod", _MOD),
    **named("RuleSoldier", _stats("StatsMin", "min_stats") | _stats("StatsMax", "max_stats")),
    **named("RuleSoldier", _stats("StatsCap", "stat_caps") | {"getType": _ID}),
    **named("RuleResearch", {"getCost": _key("cost"), "getPoints": _key("points")}),
    "RuleCountry.getFundingCap": _key("fundingCap"),
    "RuleSkill.getType": _ID,
    "RuleUnit.getType": _ID,
}

OPERATIONS: Operations = {
    **{f"Rule{kind}.getTag": rule_tag for kind in ("Item", "Armor", "Soldier", "Research", "Skill", "Country")},
    **{f"RuleDamageType.getDamageTo{name}": partial(_damage_to, factor) for name, factor in _DAMAGE_FACTORS.items()},
    "RuleDamageType.getRandomDamage": _random_damage,
    "RuleMod.getSmokeReduction": _smoke_reduction,
}

"""Operations on a unit's part in the battle: who it is, how it stands, what it sees and carries, what it turns into."""

from collections.abc import Hashable
from functools import partial
from operator import attrgetter

from auditor.model.armors import Armor
from auditor.model.units import Unit
from auditor.scripts.bindings.operation import (
    Operations,
    always,
    get_tag,
    getter,
    named,
    of_rule,
    set_tag,
    setter,
)
from auditor.scripts.bindings.rules import inventory_slot, max_view_distance, rule_tag
from auditor.scripts.bindings.scene import HANDS, MOVE_COSTS, NEVER, Faction, Rules, rules_of
from auditor.scripts.runtime import Run, Thing
from auditor.symbolic.arithmetic import add, both, clamp, either, equal, less, maximum, minimum, negate
from auditor.symbolic.terms import Value, select

_NIGHT_VIEW = 9  # tiles that a human sees in the dark
_MOVEMENT_TYPES = 3  # walk, fly, slide
_RANKS = ("SOLDIER", "ENGINEER", "MEDIC", "NAVIGATOR", "LEADER", "COMMANDER", "TERRORIST")
_UNIFIED_RANKS = {f"STR_LIVE_{rank}": number for number, rank in enumerate(_RANKS)}


def inventory(run: Run, unit: Thing) -> list[Value]:
    """What is in each hand, or None."""
    return [run.get(unit, hand, None) for hand in HANDS]


def unified_rank(run: Run, unit: Thing) -> Value:
    return run.lift(_unified_rank, run.get(unit, "unit_rule"))


def _unified_rank(rule: Unit) -> int:
    return _UNIFIED_RANKS.get(rule.rank, 0)


def _exists(pointer: object) -> int:
    return int(pointer is not None)


def _same(one: object, other: object) -> int:
    return int(one is other)


def _within(number: Value, count: int) -> Value:
    return both(less(-1, number), less(number, count))


def _inventory_size(run: Run, unit: Thing) -> Value:
    return add(*(run.lift(_exists, item) for item in inventory(run, unit)))


def _item_at(run: Run, unit: Thing, index: Value) -> Value:
    right, left = inventory(run, unit)
    has_right = run.lift(_exists, right)
    return select(equal(index, has_right), left, select(equal(index, 0), right, None))


def _find_item(by: tuple[str, ...], run: Run, unit: Thing, *wanted: Value) -> Value:
    """The first item whose `slot`, `rule` or both are those wanted."""

    def matches(item: Thing | None) -> Value:
        if item is None:
            return 0
        has = {"rule": run.get(item, "rule"), "slot": run.lift(inventory_slot, rules_of(run), run.get(item, "slot"))}
        result = 1
        for key, value in zip(by, wanted, strict=True):
            result = both(result, run.lift(_same, has[key], value))
        return result

    found = None
    for item in reversed(inventory(run, unit)):
        found = select(run.each(matches, item), item, found)
    return found


def _view_distance(run: Run, unit: Thing, base: Value, camouflage: Value, anti_camouflage: Value) -> Value:
    """Positive camouflage is a distance; negative camouflage shortens the view."""
    reduced = maximum(1, select(less(0, camouflage), camouflage, add(base, camouflage)))
    return minimum(base, add(reduced, anti_camouflage))


def _view_of(light: str, run: Run, unit: Thing, other: Thing | None) -> Value:
    armor = run.get(unit, "rule")
    base = run.lift(_own_view, rules_of(run), armor, run.get(unit, "faction"), light)
    if other is None:
        return base
    camouflage = run.lift(getattr, run.get(other, "rule"), f"camouflage_at_{light}")
    return _view_distance(run, unit, base, camouflage, run.lift(getattr, armor, f"anti_camouflage_at_{light}"))


def _own_view(rules: Rules, armor: Armor, faction: int, light: str) -> int:
    if light == "day":
        return armor.visibility_at_day or max_view_distance(rules)
    return armor.visibility_at_dark or (max_view_distance(rules) if faction == Faction.HOSTILE else _NIGHT_VIEW)


def _is_visible(run: Run, unit: Thing) -> Value:
    always_visible = run.lift(_always_visible, run.get(unit, "rule"))
    return either(run.get(unit, "visible"), either(always_visible, equal(run.get(unit, "faction"), 0)))


def _always_visible(armor: Armor) -> int:
    return int(armor.always_visible)


def _set_turns(key: Hashable, run: Run, unit: Thing, turns: Value) -> None:
    run.set(unit, key, clamp(turns, 0, NEVER))


def _turns(name: str, key: Hashable) -> Operations:
    return {f"get{name}": getter(key), f"set{name}": partial(_set_turns, key)}


def _set_if(condition: Value, run: Run, unit: Thing, key: str, value: Value) -> None:
    run.set(unit, key, select(condition, value, run.get(unit, key)))


def _spawn_unit(run: Run, unit: Thing) -> Value:
    return run.lift(_unit_named, rules_of(run), run.get(unit, "spawn_unit"))


def _unit_named(rules: Rules, name: str) -> Unit | None:
    return rules.model.units.get(name)


def _set_spawn_unit(run: Run, unit: Thing, spawn: Value) -> None:
    run.set(unit, "spawn_unit", run.lift(_spawn_that_fits, rules_of(run), run.get(unit, "rule"), spawn))
    run.set(unit, "respawn", run.lift(_exists, _spawn_unit(run, unit)))
    run.set(unit, "spawn_faction", Faction.HOSTILE.value)


def _spawn_that_fits(rules: Rules, armor: Armor, spawn: Unit | None) -> str:
    body = rules.model.armors.get(spawn.armor) if spawn else None
    return spawn.id if spawn and body and body.size <= armor.size else ""


def _set_respawn(run: Run, unit: Thing, respawn: Value) -> None:
    _set_if(run.lift(_exists, _spawn_unit(run, unit)), run, unit, "respawn", negate(equal(respawn, 0)))


def _set_spawn_faction(run: Run, unit: Thing, faction: Value) -> None:
    allowed = both(run.lift(_exists, _spawn_unit(run, unit)), _within(faction, len(Faction)))
    _set_if(allowed, run, unit, "spawn_faction", faction)


def _set_movement_type(run: Run, unit: Thing, kind: Value) -> None:
    _set_if(_within(kind, _MOVEMENT_TYPES), run, unit, "movement_type", kind)


_MOVE_COST_FIELDS = {
    f"{kind}{name}Percent": ("move_cost", kind, part)
    for kind in MOVE_COSTS
    for part, name in enumerate(("Time", "Energy"))
}
# Both units stand still, face north, have seen nobody and have no special weapons. Neither is a soldier of a base.
_ZERO = """
    getRank getGender getLook getLookVariant getDirection getTurretDirection getWalkingPhase getVisibleUnitsCount
    isAiming isCollapsing isFloating isFlying isKilled isKneeled isStunned isWalking getSpecialItem.size
"""
_NULL = "getGeoscapeSoldier getRuleSoldier getPreviousOwner getSpecialItem disableIndicators"

_PRESENCE: Operations = {
    **dict.fromkeys(_ZERO.split(), always(0)),
    **dict.fromkeys(_NULL.split(), always(None)),
    "isStanding": always(1),
    "getId": getter("id"),
    "getFaction": getter("faction"),
    "getOriginalFaction": getter("faction"),
    "getRankUnified": unified_rank,
    "getRuleArmor": getter("rule"),
    "getRuleUnit": getter("unit_rule"),
    "getIntelligence": of_rule(attrgetter("intelligence"), "unit_rule"),
    "getAggression": of_rule(attrgetter("aggression"), "unit_rule"),
    "getTag": get_tag,
    "getTag RuleArmor.Tag": lambda run, unit, tag: rule_tag(run, run.get(unit, "rule"), tag),
    "setTag": set_tag,
    "getLeftHandWeapon": getter("left_hand"),
    "getRightHandWeapon": getter("right_hand"),
    "getInventoryItem.list": inventory,
    "getInventoryItem.size": _inventory_size,
    "getInventoryItem int": _item_at,
    "getInventoryItem RuleItem": partial(_find_item, ("rule",)),
    "getInventoryItem RuleInventory": partial(_find_item, ("slot",)),
    "getInventoryItem RuleInventory RuleItem": partial(_find_item, ("slot", "rule")),
    "getSpecialItem.list": always([]),
    "getMaxViewDistance": _view_distance,
    "getMaxViewDistanceAtDark": partial(_view_of, "dark"),
    "getMaxViewDistanceAtDay": partial(_view_of, "day"),
    "getHeatVision": of_rule(attrgetter("heat_vision")),
    "getPsiVision": of_rule(attrgetter("psi_vision")),
    "getVisibilityThroughFire": of_rule(attrgetter("visibility_through_fire")),
    "isVisible": _is_visible,
    "makeVisible": lambda run, unit: run.set(unit, "visible", 1),
    # The forms for one faction take a type that no script can name.
    **_turns("TurnsSinceSpotted", "turns_since_spotted"),
    **_turns("TurnsLeftSpottedForSnipers", "turns_left_spotted"),
    **_turns("TurnsSinceStunned", "turns_since_stunned"),
    "getMovementType": getter("movement_type"),
    "getMovmentType": getter("movement_type"),  # the engine keeps its old spelling
    "getOriginalMovementType": of_rule(attrgetter("movement_type")),
    "setMovementType": _set_movement_type,
    **{f"MoveCost.get{name}": getter(key) for name, key in _MOVE_COST_FIELDS.items()},
    **{f"MoveCost.set{name}": setter(key) for name, key in _MOVE_COST_FIELDS.items()},
    "getSpawnUnit": _spawn_unit,
    "setSpawnUnit": _set_spawn_unit,
    "getSpawnUnitFaction": getter("spawn_faction"),
    "setSpawnUnitFaction": _set_spawn_faction,
    "getSpawnUnitInstantRespawn": getter("respawn"),
    "setSpawnUnitInstantRespawn": _set_respawn,
}

OPERATIONS = named("BattleUnit", _PRESENCE)

"""Operations on a unit's body: its pools, stats, armor and wounds. The damage formula uses some of them too."""

from collections.abc import Callable, Hashable
from functools import partial

from auditor.model.armors import Armor, Facing
from auditor.model.damage_types import DAMAGE_TYPE_COUNT
from auditor.model.integers import wrap
from auditor.scripts.bindings.operation import (
    STAT_NAMES,
    Operation,
    Operations,
    always,
    getter,
    named,
    numbered,
    of_rule,
)
from auditor.scripts.bindings.scene import POOLS, BodyPart
from auditor.scripts.runtime import GameObject, Run
from auditor.symbolic.arithmetic import add, clamp, divide, maximum, minimum, multiply, scale, scale_down, subtract
from auditor.symbolic.terms import Value, apply, select

STAT_CAP = 8000  # the most that scripts can make of a stat, and add to it at once
STUN_PER_HEALTH = 4
OVERKILL_PER_HEALTH = 4
_BURNS_FLOOR = (2, 3)  # values of `specab`

Limits = Callable[[Run, GameObject], tuple[Value, Value]]


def stat(run: Run, unit: GameObject, name: str) -> Value:
    return run.get(unit, ("stat", name))


def total_wounds(run: Run, unit: GameObject) -> Value:
    total = 0
    for part in range(len(BodyPart)):
        total = add(total, run.get(unit, ("wounds", part)))
    return total


def reduce_by_bravery(run: Run, unit: GameObject, morale: Value) -> Value:
    return divide(apply(wrap, multiply(subtract(110, stat(run, unit, "bravery")), morale)), 100)


def special_ability(run: Run, unit: GameObject) -> Value:
    """The armor's `specab`, else the unit's."""
    of_armor, of_unit = (run.lift(_special_ability, run.get(unit, key)) for key in ("rule", "unit_rule"))
    return select(of_armor, of_armor, of_unit)


def set_fire(run: Run, unit: GameObject, turns: Value) -> None:
    """A unit that sets the floor alight does not burn."""
    immune = run.lift(_burns_floor, special_ability(run, unit))
    run.set(unit, "fire", select(immune, run.get(unit, "fire"), turns))


def _special_ability(rule: Armor) -> int:
    return rule.special_ability


def _burns_floor(ability: int) -> int:
    return int(ability in _BURNS_FLOOR)


def _reduce_by_resistance(run: Run, unit: GameObject, power: Value, resist_type: Value) -> Value:
    reduced = scale_down(power, run.lift(Armor.modifier, run.get(unit, "rule"), resist_type))
    return select(apply(_is_damage_type, resist_type), reduced, power)


def _is_damage_type(number: Value) -> Value:
    return (number >= 0) & (number < DAMAGE_TYPE_COUNT)


def _over_kill_damage(run: Run, unit: GameObject) -> Value:
    allowed = scale(stat(run, unit, "health"), run.lift(_over_kill, run.get(unit, "rule")))
    return maximum(subtract(subtract(0, run.get(unit, "health")), allowed), 0)


def _over_kill(armor: Armor) -> float:
    return armor.over_kill


def _reaction_score(run: Run, unit: GameObject) -> Value:
    return divide(multiply(stat(run, unit, "reactions"), run.get(unit, "tu")), stat(run, unit, "tu"))


def _set(key: Hashable, limits: Limits, run: Run, unit: GameObject, value: Value) -> None:
    run.set(unit, key, clamp(value, *limits(run, unit)))


def _add(key: Hashable, limits: Limits, run: Run, unit: GameObject, change: Value, most: int = STAT_CAP) -> None:
    _set(key, limits, run, unit, add(run.get(unit, key), clamp(change, -most, most)))


def _between(low: int, high: int) -> Limits:
    return lambda run, unit: (low, high)


def _multiples(name: str, low: int, high: int) -> Limits:
    """Limits that are multiples of a stat."""
    return lambda run, unit: (multiply(stat(run, unit, name), low), multiply(stat(run, unit, name), high))


def _pool(name: str, key: str, limits: Limits, most: int = STAT_CAP) -> Operations:
    return {
        f"get{name}": getter(key),
        f"get{name}Max": lambda run, unit: limits(run, unit)[1],
        f"set{name}": partial(_set, key, limits),
        f"add{name}": partial(_add, key, limits, most=most),
    }


def _change_stat(change: Operation, name: str, run: Run, unit: GameObject, value: Value) -> None:
    """A pool never holds more than its stat."""
    change(("stat", name), _between(1, STAT_CAP), run, unit, value)
    for pool, filled_by in POOLS.items():
        if filled_by == name:
            run.set(unit, pool, minimum(run.get(unit, pool), stat(run, unit, name)))


def _armor_limits(side: int) -> Limits:
    return lambda run, unit: (0, run.get(unit, ("max_armor", side)))


_WOUND_LIMITS = _between(0, STAT_CAP)
_OVERKILL_LIMITS = _multiples("health", -OVERKILL_PER_HEALTH, 1)
_SIDES, _PARTS = len(Facing), len(BodyPart)

_BODY: Operations = {
    **_pool("TimeUnits", "tu", _multiples("tu", 0, 1)),
    **_pool("Energy", "energy", _multiples("stamina", 0, 1)),
    **_pool("Health", "health", _multiples("health", 0, 1)),
    **_pool("Mana", "mana", _multiples("mana", 0, 1)),
    **_pool("Morale", "morale", _between(0, 100)),
    **_pool("Stun", "stun", _multiples("health", 0, STUN_PER_HEALTH), STAT_CAP * STUN_PER_HEALTH),
    "setHealthWithOverkill": partial(_set, "health", _OVERKILL_LIMITS),
    "addHealthWithOverkill": partial(_add, "health", _OVERKILL_LIMITS),
    "getOverKillDamage": _over_kill_damage,
    **{f"Stats.get{name}": getter(("stat", key)) for name, key in STAT_NAMES.items()},
    **{f"Stats.set{name}": partial(_change_stat, _set, key) for name, key in STAT_NAMES.items()},
    **{f"Stats.add{name}": partial(_change_stat, _add, key) for name, key in STAT_NAMES.items()},
    **{f"Exp.get{name}": always(0) for name in STAT_NAMES},
    "getReactionScore": _reaction_score,
    "getArmor": numbered(_SIDES, lambda side: getter(("armor", side)), 0),
    "getArmorMax": numbered(_SIDES, lambda side: getter(("max_armor", side)), 0),
    "setArmor": numbered(_SIDES, lambda side: partial(_set, ("armor", side), _armor_limits(side))),
    "addArmor": numbered(_SIDES, lambda side: partial(_add, ("armor", side), _armor_limits(side))),
    "getFatalwounds": numbered(_PARTS, lambda part: getter(("wounds", part)), 0),
    "getFatalwoundsMax": numbered(_PARTS, lambda part: always(100), 0),
    "setFatalwounds": numbered(_PARTS, lambda part: partial(_set, ("wounds", part), _WOUND_LIMITS)),
    "addFatalwounds": numbered(_PARTS, lambda part: partial(_add, ("wounds", part), _WOUND_LIMITS)),
    "getFatalwoundsTotal": total_wounds,
    "getFire": getter("fire"),
    "setFire": lambda run, unit, turns: set_fire(run, unit, clamp(turns, 0, STAT_CAP)),
    "isFearable": of_rule(lambda armor: int(not armor.fear_immune)),
    "isWoundable": of_rule(lambda armor: int(not armor.bleed_immune)),
    "reduceByBravery": reduce_by_bravery,
    "reduceByResistance": _reduce_by_resistance,
}

OPERATIONS = named("BattleUnit", _BODY)

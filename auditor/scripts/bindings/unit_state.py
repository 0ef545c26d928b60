"""Operations on who a unit is, how it stands and how it moves."""

from operator import attrgetter

from auditor.model.units import Unit
from auditor.scripts.bindings.entries import rule_tag
from auditor.scripts.bindings.operation import (
    Operations,
    always,
    get_tag,
    getter,
    is_below,
    named,
    of_rule,
    set_if,
    set_tag,
    setter,
)
from auditor.scripts.bindings.scene import MOVE_COSTS
from auditor.scripts.runtime import GameObject, Run
from auditor.symbolic.terms import Value

_MOVEMENT_TYPES = 3  # walk, fly, slide
_RANKS = ("SOLDIER", "ENGINEER", "MEDIC", "NAVIGATOR", "LEADER", "COMMANDER", "TERRORIST")
_UNIFIED_RANKS = {f"STR_LIVE_{rank}": number for number, rank in enumerate(_RANKS)}


def unified_rank(run: Run, unit: GameObject) -> Value:
    return run.lift(_unified_rank, run.get(unit, "unit_rule"))


def _unified_rank(rule: Unit) -> int:
    return _UNIFIED_RANKS.get(rule.rank, 0)


def _set_movement_type(run: Run, unit: GameObject, kind: Value) -> None:
    set_if(is_below(kind, _MOVEMENT_TYPES), run, unit, "movement_type", kind)


_MOVE_COST_FIELDS = {
    f"{kind}{name}Percent": ("move_cost", kind, part)
    for kind in MOVE_COSTS
    for part, name in enumerate(("Time", "Energy"))
}
# Both units keep still, face north, have seen nobody and have no special weapons. Neither is a soldier of a base.
_ZERO = """
    getRank getGender getLook getLookVariant getDirection getTurretDirection getWalkingPhase getVisibleUnitsCount
    isAiming isCollapsing isFloating isFlying isKilled isStunned isWalking getSpecialItem.size
"""
_NULL = "getGeoscapeSoldier getPreviousOwner getSpecialItem disableIndicators"

_STATE: Operations = {
    **dict.fromkeys(_ZERO.split(), always(0)),
    **dict.fromkeys(_NULL.split(), always(None)),
    "isKneeled": getter("kneeling"),
    "isStanding": always(1),
    "getId": getter("id"),
    "getFaction": getter("faction"),
    "getOriginalFaction": getter("faction"),
    "getRankUnified": unified_rank,
    "getRuleArmor": getter("rule"),
    "getRuleSoldier": getter("soldier_rule"),
    "getRuleUnit": getter("unit_rule"),
    "getIntelligence": of_rule(attrgetter("intelligence"), "unit_rule"),
    "getAggression": of_rule(attrgetter("aggression"), "unit_rule"),
    "getTag": get_tag,
    "getTag RuleArmor.Tag": lambda run, unit, tag: rule_tag(run, run.get(unit, "rule"), tag),
    "setTag": set_tag,
    "getMovementType": getter("movement_type"),
    "getMovmentType": getter("movement_type"),  # the engine keeps its old spelling
    "getOriginalMovementType": of_rule(attrgetter("movement_type")),
    "setMovementType": _set_movement_type,
    **{f"MoveCost.get{name}": getter(key) for name, key in _MOVE_COST_FIELDS.items()},
    **{f"MoveCost.set{name}": setter(key) for name, key in _MOVE_COST_FIELDS.items()},
}

OPERATIONS = named("BattleUnit", _STATE)

"""Operations on an item in battle."""

from functools import partial
from operator import attrgetter

from auditor.model.actions import AMMO_SLOTS, SELF_AMMO, Action, Cost, Mode
from auditor.model.items import INSTANT_FUSE, NO_FUSE, SET_FUSE, BattleType, Item
from auditor.model.stats import Stats
from auditor.ruleset.merged import Entry
from auditor.scripts.bindings.entries import inventory_slot, rule_tag, slot_cost
from auditor.scripts.bindings.operation import (
    Operations,
    always,
    get_tag,
    getter,
    named,
    numbered,
    of_rule,
    set_tag,
    setter,
)
from auditor.scripts.bindings.scene import loaded_mod
from auditor.scripts.bindings.unit_stats import stat
from auditor.scripts.runtime import GameObject, Run
from auditor.symbolic.arithmetic import add, both, clamp, divide, either, equal, less, maximum, multiply, negate
from auditor.symbolic.terms import Value, select
from auditor.syntax.scalars import as_bool, as_int

_ENDLESS_ROUNDS = 255  # what a `clipSize` of -1 reads as
_LONGEST_FIXED_FUSE = 63
_HAND, _GROUND = 1, 2  # types of inventory slot
_MODES = {mode.action.value: mode for mode in Mode if mode is not Mode.THROW} | {Action.LAUNCH.value: Mode.AIMED}


def loaded_ammo(run: Run, item: GameObject) -> list[Value]:
    """What is loaded in each slot, or None. An item does not count as its own ammo."""
    return [run.lift(_other_than, run.get(item, ("ammo", slot)), item) for slot in range(AMMO_SLOTS)]


def _other_than(ammo: GameObject | None, item: GameObject) -> GameObject | None:
    return None if ammo is item else ammo


def _rule_value(run: Run, item: GameObject, attribute: str) -> Value:
    return run.lift(getattr, run.get(item, "rule"), attribute)


_ammo_in = numbered(AMMO_SLOTS, lambda slot: getter(("ammo", slot)))


def _ammo_for_action(run: Run, item: GameObject, action: Value) -> Value:
    slot = run.lift(_slot_for, run.get(item, "rule"), action)
    loaded = _ammo_in(run, item, slot)
    has_rounds = run.each(lambda ammo: less(0, _ammo_quantity(run, ammo)) if ammo else 0, loaded)
    return select(equal(slot, SELF_AMMO), item, select(has_rounds, loaded, None))


def _slot_for(rule: Item, action: int) -> int:
    """One past the last slot if the action uses no ammo."""
    mode = _MODES.get(action)
    return rule.modes[mode].ammo_slot if mode and (rule.is_weapon or mode is Mode.MELEE) else AMMO_SLOTS


def _ammo_quantity(run: Run, item: GameObject) -> Value:
    return select(equal(_rule_value(run, item, "clip_size"), -1), _ENDLESS_ROUNDS, run.get(item, "ammo_quantity"))


def _set_quantity(key: str, least: int, most: str, run: Run, item: GameObject, quantity: Value) -> None:
    run.set(item, key, clamp(quantity, least, _rule_value(run, item, most)))


def _total_weight(run: Run, item: GameObject) -> Value:
    weight = _rule_value(run, item, "weight")
    for loaded in loaded_ammo(run, item):
        weight = add(weight, run.each(lambda ammo: _rule_value(run, ammo, "weight") if ammo else 0, loaded))
    return weight


def _action_cost(run: Run, item: GameObject, user: GameObject | None, action: Value) -> Value:
    return run.lift(_time_units, run.get(item, "rule"), action, stat(run, user, "tu")) if user else -1


def _time_units(rule: Item, action: int, time_units: int) -> int:
    lacks_action = (action == Action.PRIME and not rule.prime_action_name) or (
        action == Action.USE and rule.battle_type == BattleType.PSI_AMP and not rule.psi_attack_name
    )
    cost = next((cost for known, cost in rule.costs.items() if known == action), Cost(0, flat=True))
    return 0 if lacks_action else cost.time_units(Stats(tu=time_units))


def _slot(run: Run, item: GameObject) -> Value:
    return run.lift(inventory_slot, loaded_mod(run), run.get(item, "slot"))


def _move_to_cost(run: Run, item: GameObject, end: Value) -> Value:
    def cost(start: Entry | None, end: Entry | None) -> Value:
        plain = slot_cost(start, end) if start else 0
        if not (start and end and plain) or (as_int(start.get("type")), as_int(end.get("type"))) == (_HAND, _GROUND):
            return plain
        return maximum(1, divide(multiply(plain, run.get(item, "move_cost")), 100))

    return run.each(cost, _slot(run, item), end)


def _default_fuse_timer(rule: Item) -> int:
    if rule.fuse_type in (SET_FUSE, INSTANT_FUSE):
        return 0
    return rule.fuse_type if 0 <= rule.fuse_type <= _LONGEST_FIXED_FUSE else -1


def _fuse_event(rule: Item, event: str) -> bool | None:
    return as_bool(rule.entry.get("fuseTriggerEvents", event))


def _priming_starts_fuse(rule: Item) -> int:
    waits = _fuse_event(rule, "throwTrigger") or _fuse_event(rule, "proximityTrigger")
    return int(not waits and _fuse_event(rule, "defaultBehavior") is not False)


def _glows_unprimed(rule: Item) -> int:
    return int(rule.fuse_type == NO_FUSE and _fuse_event(rule, "defaultBehavior") is not False)


def _is_primed(run: Run, item: GameObject) -> Value:
    return less(-1, run.get(item, "fuse_timer"))


def _set_fuse_timer(run: Run, item: GameObject, turns: Value) -> None:
    run.set(item, "fuse_timer", clamp(turns, -1, 100))
    run.set(item, "fuse_enabled", both(_is_primed(run, item), run.lift(_priming_starts_fuse, run.get(item, "rule"))))


def _set_fuse_enabled(run: Run, item: GameObject, enabled: Value) -> None:
    run.set(item, "fuse_enabled", both(_is_primed(run, item), negate(equal(enabled, 0))))


def _glow(run: Run, item: GameObject) -> Value:
    lit = either(run.lift(_glows_unprimed, run.get(item, "rule")), run.get(item, "fuse_enabled"))
    return both(equal(_rule_value(run, item, "battle_type"), BattleType.FLARE.value), lit)


_MEDIKIT = {"Heal": "heal", "PainKiller": "pain_killer", "Stimulant": "stimulant"}

_ITEM: Operations = {
    "getId": getter("id"),
    "getRuleItem": getter("rule"),
    "getOwner": getter("owner"),
    "getPreviousOwner": always(None),
    "getBattleUnit": always(None),  # only a corpse has one
    "isSpecialWeapon": always(0),
    "isAmmo": getter("is_ammo"),
    "getTag": get_tag,
    "getTag RuleItem.Tag": lambda run, item, tag: rule_tag(run, run.get(item, "rule"), tag),
    "setTag": set_tag,
    "getAmmoItem": getter(("ammo", 0)),
    "getAmmoForSlot": _ammo_in,
    "getAmmoForAction": _ammo_for_action,
    "getAmmoQuantity": _ammo_quantity,
    "getAmmoQuantityMax": of_rule(attrgetter("clip_size")),
    "setAmmoQuantity": partial(_set_quantity, "ammo_quantity", 1, "clip_size"),
    **{f"get{name}Quantity": getter(key) for name, key in _MEDIKIT.items()},
    **{f"set{name}Quantity": partial(_set_quantity, key, 0, key) for name, key in _MEDIKIT.items()},
    "getTotalWeight": _total_weight,
    "getActionCost.getTimeUnits": _action_cost,
    "getSlot": _slot,
    "getMoveToCost": _move_to_cost,
    "InventoryMoveCost.getBaseTimePercent": getter("move_cost"),
    "InventoryMoveCost.setBaseTimePercent": setter("move_cost"),
    "getFuseTimer": getter("fuse_timer"),
    "getFuseTimerDefault": of_rule(_default_fuse_timer),
    "setFuseTimer": _set_fuse_timer,
    "isFuseEnabled": getter("fuse_enabled"),
    "setFuseEnabled": _set_fuse_enabled,
    "getGlow": _glow,
}

OPERATIONS = named("BattleItem", _ITEM)

"""Operations on what a unit holds."""

from functools import partial

from auditor.scripts.bindings.entries import inventory_slot
from auditor.scripts.bindings.operation import always, exists, getter, named
from auditor.scripts.bindings.scene import HANDS, loaded_mod
from auditor.scripts.runtime import GameObject, Run
from auditor.symbolic.arithmetic import add, both, equal
from auditor.symbolic.terms import Value, select


def inventory(run: Run, unit: GameObject) -> list[Value]:
    """What is in each hand, or None."""
    return [run.get(unit, hand, None) for hand in HANDS]


def _same(one: object, other: object) -> int:
    return int(one is other)


def _inventory_size(run: Run, unit: GameObject) -> Value:
    return add(*(run.lift(exists, item) for item in inventory(run, unit)))


def _item_at(run: Run, unit: GameObject, index: Value) -> Value:
    right, left = inventory(run, unit)
    has_right = run.lift(exists, right)
    return select(equal(index, has_right), left, select(equal(index, 0), right, None))


def _find_item(by: tuple[str, ...], run: Run, unit: GameObject, *wanted: Value) -> Value:
    """The first item whose `slot`, `rule` or both are those wanted."""

    def matches(item: GameObject | None) -> Value:
        if item is None:
            return 0
        has = {"rule": run.get(item, "rule"), "slot": run.lift(inventory_slot, loaded_mod(run), run.get(item, "slot"))}
        result = 1
        for key, value in zip(by, wanted, strict=True):
            result = both(result, run.lift(_same, has[key], value))
        return result

    found = None
    for item in reversed(inventory(run, unit)):
        found = select(run.each(matches, item), item, found)
    return found


OPERATIONS = named(
    "BattleUnit",
    {
        "getLeftHandWeapon": getter("left_hand"),
        "getRightHandWeapon": getter("right_hand"),
        "getInventoryItem.list": inventory,
        "getInventoryItem.size": _inventory_size,
        "getInventoryItem int": _item_at,
        "getInventoryItem RuleItem": partial(_find_item, ("rule",)),
        "getInventoryItem RuleInventory": partial(_find_item, ("slot",)),
        "getInventoryItem RuleInventory RuleItem": partial(_find_item, ("slot", "rule")),
        "getSpecialItem.list": always([]),
    },
)

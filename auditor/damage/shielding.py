"""What-if shields by the write-up's formulas, in whole numbers as a script would work them out."""

from collections.abc import Callable, Mapping

from auditor.damage.shield import LAYERS, PHYSICAL, Shield
from auditor.model.armors import Facing
from auditor.scripts.runtime import Run
from auditor.symbolic.arithmetic import add, divide, equal, less, maximum, minimum, multiply, subtract
from auditor.symbolic.terms import Value, select

_COVER_PERCENT = {Facing.FRONT: 100, Facing.LEFT: 50, Facing.RIGHT: 50, Facing.UNDER: 25}


def through_shields(
    shields: Mapping[str, Shield], watch: Callable[[str, Value], object], run: Run, power: Value, side: Value
) -> Value:
    """The power that is left. `watch` is told how much that is after each layer."""
    for layer in filter(shields.__contains__, LAYERS):
        shield = shields[layer]
        stopped = _blocked(shield, side) if layer == PHYSICAL else _absorbed(run, layer, shield, maximum(power, 0))
        power = select(less(0, power), maximum(subtract(power, stopped), 0), power)
        watch(layer, power)
    return power


def _absorbed(run: Run, layer: str, shield: Shield, power: Value) -> Value:
    """What an energy shield can still stop. The hit then drains it."""
    drained = run.get(run.world, ("drained", layer))
    drain = divide(multiply(power, shield.coefficient), 100)
    run.set(run.world, ("drained", layer), minimum(add(drained, drain), shield.strength))
    return divide(multiply(subtract(shield.strength, drained), 100), shield.coefficient)


def _blocked(shield: Shield, side: Value) -> Value:
    blocked = 0
    for facing, percent in _COVER_PERCENT.items():
        blocked = select(equal(side, facing.value), shield.stops * percent // 100, blocked)
    return blocked

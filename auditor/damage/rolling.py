"""From the power with its bonus to the roll that reaches the target, over terms."""

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from auditor.damage.power import less_range, reduce_by_range
from auditor.model.attacks import Attack
from auditor.model.rolls import spread_of
from auditor.scripts.bindings.scene import loaded_mod
from auditor.scripts.runtime import Run
from auditor.symbolic.arithmetic import add, maximum
from auditor.symbolic.terms import Term, Value, apply


class Rolled(NamedTuple):
    power: Value  # what is rolled; at 0 or less the target is not hit at all
    roll: Value
    arriving: Value  # the roll, less the range reduction if that comes after it


def roll_power(run: Run, attack: Attack, power: Value, tiles: int, published: bool = False) -> Rolled:
    """The engine takes the range reduction off the power; the write-up takes it off the roll."""
    power = of_each(partial(reduce_by_range, attack, tiles=None if published else tiles), power)
    spread = spread_of(attack.damage, loaded_mod(run).model.constants)
    low = of_each(lambda known: spread.limits(max(known, 1))[0], power)
    high = of_each(lambda known: spread.limits(max(known, 1))[1], power)
    roll = 0
    for _ in range(spread.dice):
        roll = add(roll, run.draw(low, high))
    arriving = maximum(of_each(partial(less_range, attack, tiles=tiles), roll), 0) if published else roll
    return Rolled(power, roll, arriving)


def of_each(function: Callable[[int], int], value: Value) -> Value:
    """A function of one plain number, applied to a number that may be a term."""
    return (
        apply(np.vectorize(cache(function), otypes=[np.int64]), value) if isinstance(value, Term) else function(value)
    )

"""What each attack rolls at each range."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from auditor.damage.matrix.grid import Grid
from auditor.damage.matrix.joint_scene import attack_kinds
from auditor.damage.power import range_reduction
from auditor.damage.rolling import roll_power
from auditor.limits import POWER
from auditor.model.attacks import Attack
from auditor.model.integers import INT_MAX, INT_MIN
from auditor.model.rolls import Spread, spread_of
from auditor.scripts.runtime import Run
from auditor.symbolic.arithmetic import less, maximum
from auditor.symbolic.graphs import possible_values, replaced
from auditor.symbolic.terms import Array, Draw, Input, Term, Value

HITS = Input.of("hits", 0, 1)  # whether any power is left


class Dice(NamedTuple):
    """The sum of one or two equal dice."""

    number: int
    low: int
    high: int

    @property
    def least(self) -> int:
        return self.number * self.low

    @property
    def most(self) -> int:
        return self.number * self.high

    def chances(self) -> Array:
        """Of each sum, from the least up."""
        rising = np.arange(1, self.most - self.least + 2)
        ways = np.minimum(rising, rising[::-1]) if self.number == 2 else np.ones(len(rising))
        chances: Array = ways / ways.sum()
        return chances


NO_DICE = Dice(1, 0, 0)


class Roll(NamedTuple):
    """Nearly always the power is a number, and the roll is drawn from `dice`.

    Where a script makes the power random, or it is too large for a table, `term` does the rolling itself.
    """

    power: Value
    hits: Value
    term: Value = None
    dice: Dice = NO_DICE


class Rolls(NamedTuple):
    stand_in: Term  # for any of them. With this and `HITS`, one graph serves every attack at every range.
    each: list[list[Roll]]  # by attack and range


def rolls_of(run: Run, grid: Grid, power: Value) -> Rolls:
    """From the power with its bonus."""
    columns, kinds = attack_kinds([power], range(len(grid.attacks)))
    powers = [replaced([power], own)[0] for own in columns]
    found: dict[Hashable, Roll] = {}

    def roll(attack: Attack, spread: Spread, power: Value, tiles: int) -> Roll:
        halving = attack.explodes and attack.damage.fire_blast_calc and attack.ammo.battle_type
        key = power, spread, range_reduction(attack, tiles), halving
        if key not in found:
            found[key] = _roll(run, attack, spread, power, tiles)
        return found[key]

    spreads = (spread_of(attack.damage, grid.model.constants) for attack in grid.attacks)
    each = [
        [roll(attack, spread, powers[kind], tiles) for tiles in grid.ranges]
        for attack, spread, kind in zip(grid.attacks, spreads, kinds, strict=True)
    ]
    limits = [limit for roll in found.values() for limit in _limits(roll)]
    return Rolls(Draw.of("roll", min(limits), max(limits)), each)


def _limits(roll: Roll) -> tuple[int, int]:
    if roll.term is None:
        return roll.dice.least, roll.dice.most
    numbers = possible_values(roll.term)
    return (INT_MIN, INT_MAX) if numbers is None else (int(numbers[0]), int(numbers[-1]))


def _roll(run: Run, attack: Attack, spread: Spread, bonus: Value, tiles: int) -> Roll:
    power, roll, _ = roll_power(run, attack, bonus, tiles)
    if not isinstance(power, Term):
        dice = Dice(spread.dice, *spread.limits(max(power, 1)))
        if max(-dice.low, dice.high) <= POWER:
            return Roll(max(power, 0), int(power > 0), None, dice)
    return Roll(maximum(power, 0), less(0, power), roll)

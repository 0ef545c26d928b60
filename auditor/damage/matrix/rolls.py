"""What each attack rolls at each range."""

from collections.abc import Callable, Hashable
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from auditor.damage.matrix.crowd import attack_kinds
from auditor.damage.matrix.sweep import ROLL, Sweep
from auditor.damage.power import range_reduction, reduce_by_range
from auditor.loading.limits import POWER
from auditor.model.attacks import Attack
from auditor.model.rolls import Spread, spread_of
from auditor.scripts.graphs import replaced
from auditor.scripts.terms import Array, Draw, Term, Value, apply
from auditor.scripts.values import add, less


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


class Roll(NamedTuple):
    """Nearly always the power is a number, and `ROLL` is drawn from `dice`.

    A power that a script makes random, or takes from the target, is a term. Then `term` does the rolling itself.
    """

    power: Value
    hits: Value
    term: Value = ROLL
    dice: Dice = Dice(1, 0, 0)


def rolls_of(sweep: Sweep) -> list[list[Roll]]:
    """By attack and range."""
    grid = sweep.grid
    columns, kinds = attack_kinds(sweep.power, range(len(grid.attacks)))
    powers = [replaced([sweep.power], own)[0] for own in columns]
    found: dict[Hashable, Roll] = {}

    def roll(attack: Attack, spread: Spread, power: Value, tiles: int) -> Roll:
        halving = attack.explodes and attack.damage.fire_blast_calc and attack.ammo.battle_type
        key = power, spread, range_reduction(attack, tiles), halving
        if key not in found:
            found[key] = _roll(_of_each(partial(reduce_by_range, attack, tiles=tiles), power), spread)
        return found[key]

    spreads = (spread_of(attack.damage, grid.model.constants) for attack in grid.attacks)
    return [
        [roll(attack, spread, powers[kind], tiles) for tiles in grid.ranges]
        for attack, spread, kind in zip(grid.attacks, spreads, kinds, strict=True)
    ]


def _roll(power: Value, spread: Spread) -> Roll:
    hits = less(0, power)
    low, high = (_of_each(partial(_limit, spread, end), power) for end in (0, 1))
    if not isinstance(power, Term) and max(-low, high) <= POWER:
        return Roll(power, hits, ROLL, Dice(spread.dice, low, high))
    term = 0
    for die in range(spread.dice):
        term = add(term, Draw.of(("die", die), low, high))
    return Roll(power, hits, term)


def _limit(spread: Spread, end: int, power: int) -> int:
    return spread.limits(max(power, 1))[end]


def _of_each(function: Callable[[int], int], value: Value) -> Value:
    return apply(np.vectorize(cache(function), otypes=[int]), value) if isinstance(value, Term) else function(value)

"""The first half of a hit: how likely each power is at some stage, for one kind of attack on every target."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from auditor.damage.matrix.rolls import Dice
from auditor.symbolic.arrays import digests, distinct
from auditor.symbolic.effort import Effort
from auditor.symbolic.graphs import replaced
from auditor.symbolic.outcomes import most_outcomes, outcomes
from auditor.symbolic.outline import Given
from auditor.symbolic.terms import Array, Input, Term, Value
from auditor.symbolic.variants import Shape, Variant, variants

_ROLLED = Input.of("rolled")
_MOST_OUTCOMES = 600_000  # of one variant
_PASSES = 30  # over the outcomes, to sort them


class _Outcomes(NamedTuple):
    """Side by side."""

    roll: Array
    row: Array
    power: Array
    weight: Array  # its chance, given the roll


@dataclass(frozen=True)
class PowerChances:
    """Targets and facings for which the chances are the same share a row."""

    row: Array  # by cell; -1 where there are too many outcomes to list
    rows: int
    powers: Array  # all that occur, in order
    _outcomes: _Outcomes  # in the order of the rolls; `power` is a position in `powers`

    @staticmethod
    def always_zero(cells: int) -> "PowerChances":
        """For `NO_DICE`, where the power does not matter."""
        zero = np.zeros(1, np.int32)
        return PowerChances(np.broadcast_to(0, cells), 1, zero, _Outcomes(zero, zero, zero, np.ones(1)))

    @property
    def size(self) -> int:
        return len(self._outcomes.roll)

    def highest(self, dice: Dice) -> Array:
        """The most power in each row."""
        some = self._of(dice)
        highest = np.zeros(self.rows, some.power.dtype)
        np.maximum.at(highest, some.row, some.power)
        return self.powers[highest]

    def table(self, dice: Dice, powers: Array) -> Array:
        """By row and power. `powers` include those that occur, and the table ends with the last of them that does."""
        some = self._of(dice)
        columns = np.searchsorted(powers, self.powers)[some.power]
        width = int(columns.max()) + 1
        chances = some.weight * dice.chances()[some.roll - dice.least]
        return np.bincount(some.row * width + columns, chances, self.rows * width).reshape(self.rows, width)

    def _of(self, dice: Dice) -> _Outcomes:
        start, end = np.searchsorted(self._outcomes.roll, np.array([dice.least, dice.most + 1], np.int32))
        return _Outcomes(*(array[start:end] for array in self._outcomes))


def power_chances(
    power: Value, roll: Term, given: Given, shape: Shape, dice: Collection[Dice], effort: Effort
) -> PowerChances | None:
    """`power` may read `roll`, which is thrown with any of the dice. None if no row can be listed."""
    rolls = np.arange(min(each.least for each in dice), max(each.most for each in dice) + 1)
    row_of_origin = np.full(np.prod(shape), -1)
    parts: list[_Outcomes] = []
    rows = 0
    for variant in variants(power, given, shape, effort):
        firsts, row = variant.alike(variant.given, effort)
        if part := _listed(variant, firsts, roll, rolls, effort):
            parts.append(part._replace(row=part.row + rows))
            row_of_origin[variant.origins] = row + rows
            rows += len(firsts)
    if not parts:
        return None
    whole = _Outcomes(*map(np.concatenate, zip(*parts, strict=True)))
    effort.charge(len(whole.roll) * _PASSES, held=len(whole.roll) * _PASSES)
    whole, merged = _without_repeats(whole, rows)
    row_of_origin, rows = np.append(merged, -1)[row_of_origin], int(merged.max()) + 1
    firsts, position = distinct([whole.power], len(whole.power))
    order = np.argsort(whole.roll, kind="stable")
    rolled, row, position = (array.astype(np.int32)[order] for array in (whole.roll, whole.row, position))
    return PowerChances(row_of_origin, rows, whole.power[firsts], _Outcomes(rolled, row, position, whole.weight[order]))


def _without_repeats(listed: _Outcomes, rows: int) -> tuple[_Outcomes, Array]:
    """Nearly half of all rows repeat another by a different way. Also gives the new number of each."""
    sums = np.zeros(rows, np.uint64)
    np.add.at(sums, listed.row, digests([listed.roll, listed.power, listed.weight]))
    _, firsts, merged = np.unique(sums, return_index=True, return_inverse=True)
    kept = firsts[merged[listed.row]] == listed.row
    return _Outcomes(listed.roll[kept], merged[listed.row[kept]], listed.power[kept], listed.weight[kept]), merged


def _listed(variant: Variant, origins: Array, roll: Term, rolls: Array, effort: Effort) -> _Outcomes | None:
    """A row for each of the origins."""
    value, most = effort.once(_with_known_roll, variant.value, roll)
    count = len(origins) * len(rolls)
    if count * most > _MOST_OUTCOMES:
        return None
    rolled, row = np.repeat(rolls, len(origins)), np.tile(np.arange(len(origins)), len(rolls))
    given = {name: np.broadcast_to(each, count) for name, each in variant.given_at(origins[row], variant.given).items()}
    listed = outcomes([value], given | {_ROLLED: rolled}, count, effort=effort)
    if listed.sampled.any():
        return None
    return _Outcomes(rolled[listed.origin], row[listed.origin], listed.values[0].astype(np.int64), listed.weight)


def _with_known_roll(value: Value, roll: Term, _: Effort) -> tuple[Value, float]:
    """And how many outcomes one roll can have."""
    [value] = replaced([value], {roll: _ROLLED})
    return value, most_outcomes(value)

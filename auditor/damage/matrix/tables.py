"""The mean of one value in every cell of some attacks.

Attacks that agree in all that the value reads are one kind. For each kind, the targets and facings that agree in all
that is left share one row of outcomes, by roll, and each set of dice takes its weighted sum of that row.
"""

import math
from typing import NamedTuple

import numpy as np

from auditor.damage.matrix.joint_scene import attack_kinds, target_columns
from auditor.damage.matrix.rolls import HITS, NO_DICE, Dice, Rolls
from auditor.symbolic.effort import Effort, TooMuchWorkError
from auditor.symbolic.graphs import replaced
from auditor.symbolic.means import CHUNK, Means, means
from auditor.symbolic.terms import Array, Input, Term, Value, graph
from auditor.symbolic.variants import Given, Variant, variants

_ROLLED = Input.of("rolled")
_DECIMALS = 10  # sums in another order differ past this, and a certainty must come out as 1


class Table(NamedTuple):
    """A line is what one attack does at one range. Most are shared."""

    line: Array  # by attack and range
    values: Array  # by line, target and facing
    sampled: Array  # by line and target
    skipped: Array  # by line: whether it was too much work, which leaves it at 0


def table(value: Value, attacks: range, rolls: Rolls, shape: tuple[int, int], effort: Effort) -> Table:
    """`shape` has the numbers of targets and facings."""
    places: dict[tuple[Value, Value], list[tuple[int, int]]] = {}
    for attack in attacks:
        for at, roll in enumerate(rolls.each[attack]):
            places.setdefault((roll.hits, roll.term), []).append((attack, at))

    line = np.empty((len(attacks), len(rolls.each[0])), np.intp)
    parts: list[Means] = []
    skipped = []
    for (hits, term), some in places.items():
        [rolled] = replaced([value], {HITS: hits, rolls.stand_in: rolls.stand_in if term is None else term})
        columns, kinds = attack_kinds(rolled, [attack for attack, _ in some])
        by_kind: list[dict[Dice, list[tuple[int, int]]]] = [{} for _ in columns]
        matters = rolls.stand_in in graph([rolled])
        for (attack, at), kind in zip(some, kinds, strict=True):
            dice = rolls.each[attack][at].dice if matters else NO_DICE
            by_kind[kind].setdefault(dice, []).append((attack - attacks.start, at))
        shared = target_columns(rolled)
        for own, by_dice in zip(columns, by_kind, strict=True):
            with effort.share() as share:
                lines = _lines(rolled, own | shared, shape, rolls.stand_in, list(by_dice), share)
            skipped += [lines is None] * len(by_dice)
            for users, *part in zip(by_dice.values(), *(lines or _zeros(len(by_dice), math.prod(shape))), strict=True):
                for user in users:
                    line[user] = len(parts)
                parts.append(Means(*part))
    values, sampled = (np.stack(arrays).reshape(-1, *shape) for arrays in zip(*parts, strict=True))
    return Table(line, values, np.max(sampled, axis=2) if sampled.any() else sampled[:, :, 0], np.array(skipped))


def _lines(
    value: Value, given: Given, shape: tuple[int, int], roll: Term, dice: list[Dice], effort: Effort
) -> Means | None:
    """By dice, and then by target and facing in one."""
    lines = _zeros(len(dice), math.prod(shape))
    try:
        for variant in variants(value, given, shape, effort):
            firsts, row = variant.alike(variant.given)
            rows = _rows(variant, firsts, roll, dice, effort)
            lines.values[:, variant.origins] = rows.values.round(_DECIMALS)[:, row]
            if rows.sampled.any():
                lines.sampled[:, variant.origins] = rows.sampled[:, row]
    except TooMuchWorkError:
        return None
    return lines


def _zeros(*shape: int) -> Means:
    return Means(np.zeros(shape), np.zeros(shape, bool))


def _rows(variant: Variant, origins: Array, roll: Term, dice: list[Dice], effort: Effort) -> Means:
    """By dice and origin."""
    [value] = replaced([variant.value], {roll: _ROLLED})
    if value is variant.value:
        same = means(value, variant.given_at(origins, variant.given), origins.shape, effort)
        return Means(*(np.tile(array, (len(dice), 1)) for array in same))
    least = min(each.least for each in dice)
    numbers = np.arange(least, max(each.most for each in dice) + 1)
    weights = [(slice(each.least - least, each.most - least + 1), each.chances()) for each in dice]
    rows = _zeros(len(dice), len(origins))
    step = max(1, CHUNK // len(numbers))
    for start in range(0, len(origins), step):
        some = slice(start, start + step)
        given = variant.given_at(origins[some, None], variant.given) | {_ROLLED: numbers[None, :]}
        shape = len(origins[some]), len(numbers)
        values, sampled = (array.reshape(shape) for array in means(value, given, shape, effort))
        for index, (span, chances) in enumerate(weights):
            rows.values[index, some] = np.einsum("ij,j->i", values[:, span], chances)
            rows.sampled[index, some] = sampled[:, span].any(axis=1)
    return rows

"""Which cells can differ between two grids of the same shape, told before any cell is worked out.

A figure's graph holds all that it depends on, whichever script, tag or rule brought that in. Where two graphs differ
only in what some attacks or targets put into them, all other cells are the same.
"""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from auditor.damage.matrix.joint_hit import JointHit
from auditor.damage.matrix.joint_scene import ATTACK, TARGET
from auditor.symbolic.arithmetic import either
from auditor.symbolic.graphs import may_hold
from auditor.symbolic.terms import Array, Column, Select, Term, Value, select

Pair = tuple[Value, Value]


class Touched(NamedTuple):
    """A cell can differ if its attack or its target is marked."""

    attacks: Array
    targets: Array


def touched(first: JointHit, second: JointHit, figures: Sequence[str]) -> Touched:
    attacks = np.array([ours != theirs for ours, theirs in zip(first.rolls.each, second.rolls.each, strict=True)])
    found = Touched(attacks, np.zeros(len(first.grid.targets), bool))
    pairs = [(first.figures[name], second.figures[name]) for name in figures]
    rewritten = _walk(pairs, (first.rolls.stand_in, second.rolls.stand_in), found)
    # A rewritten line of a script mostly lies in a branch that only some attacks, or some targets, can take.
    choices = [
        (marks, _members(may_hold(rewritten, axis))) for axis, marks in zip((ATTACK, TARGET), found, strict=True)
    ]
    marks, members = min(choices, key=lambda choice: np.mean(choice[1]))
    marks |= members != 0
    return found


def _members(value: Value) -> Value:
    return value.values if isinstance(value, Column) else value


def _walk(pairs: Sequence[Pair], rolls: Pair, found: Touched) -> Value:
    """Go through two graphs side by side, and mark the attacks and targets that put different numbers in.

    Gives the condition under which a place is reached where the graphs themselves differ.
    """
    marks = {ATTACK: found.attacks, TARGET: found.targets}
    differs: dict[Pair, Value] = {rolls: 0}  # the rolls have been compared attack by attack
    stack = list(pairs)
    while stack:
        one, other = pair = stack[-1]
        if pair in differs or one == other:
            differs.setdefault(stack.pop(), 0)
        elif all(isinstance(each, Column | int | float) for each in pair):  # a number is a column whose members agree
            axes = {each.label for each in pair if isinstance(each, Column)}
            differs[pair] = int(len(axes) != 1 or not axes <= marks.keys())
            if not differs[pair]:
                marks[axes.pop()] |= np.not_equal(_members(one), _members(other))
        elif not _same_operation(one, other):
            differs[pair] = 1
        elif waiting := [each for each in zip(one.args, other.args, strict=True) if each not in differs]:
            stack += waiting
        else:
            inner = [differs[each] for each in zip(one.args, other.args, strict=True)]
            if isinstance(one, Select):
                inner = [inner[0], select(one.args[0], inner[1], inner[2])]
            differs[pair] = reduce(either, inner, 0)
    return reduce(either, [differs[pair] for pair in pairs], 0)


def _same_operation(one: Value, other: Value) -> bool:
    alike = isinstance(one, Term) and type(one) is type(other)
    return alike and one.label == other.label and len(one.args) == len(other.args)

"""Which cells can differ between two grids of the same shape, told before any cell is worked out.

A figure's graph holds all that it depends on, whichever script, tag or rule brought that in. Where two graphs differ
only in what some attacks or targets put into them, all other cells are the same.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from auditor.damage.matrix.joint_hit import JointHit
from auditor.damage.matrix.joint_scene import ATTACK, TARGET
from auditor.symbolic.terms import Array, Column, Term, Value

Pair = tuple[Value, Value]


class Touched(NamedTuple):
    """A cell can differ if its attack or its target is marked."""

    attacks: Array
    targets: Array


def touched(first: JointHit, second: JointHit, figures: Sequence[str]) -> Touched:
    attacks = np.array([ours != theirs for ours, theirs in zip(first.rolls.each, second.rolls.each, strict=True)])
    found = Touched(attacks, np.zeros(len(first.grid.targets), bool))
    pairs = [(first.figures[name], second.figures[name]) for name in figures]
    if not _mark(pairs, (first.rolls.stand_in, second.rolls.stand_in), found):
        found.attacks[:] = True
    return found


def _mark(pairs: Iterable[Pair], rolls: Pair, found: Touched) -> bool:
    """Walk two graphs side by side. False if they differ in more than what attacks and targets put in."""
    marks = {ATTACK: found.attacks, TARGET: found.targets}
    stack, seen = list(pairs), {rolls}  # the rolls have been compared attack by attack
    while stack:
        one, other = pair = stack.pop()
        if one == other or pair in seen:
            continue
        seen.add(pair)
        if all(isinstance(each, Column | int | float) for each in pair):  # a number is a column whose members agree
            axes = {each.label for each in pair if isinstance(each, Column)}
            if len(axes) != 1 or not axes <= marks.keys():
                return False
            marks[axes.pop()] |= np.not_equal(*(each.values if isinstance(each, Column) else each for each in pair))
        elif isinstance(one, Term) and type(one) is type(other) and one.label == other.label:
            if len(one.args) != len(other.args):
                return False
            stack += zip(one.args, other.args, strict=True)
        else:
            return False
    return True

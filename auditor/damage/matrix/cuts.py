"""A hit in two halves, cut at a stage such as the power that the `hitUnit` scripts leave.

Each half reads only a part of the attack and of the target, so each has far fewer kinds than the whole has.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from auditor.damage.matrix.curves import POWER, Wanted, left_open
from auditor.damage.matrix.joint_hit import JointHit
from auditor.damage.matrix.joint_scene import ATTACK
from auditor.damage.matrix.rolls import HITS
from auditor.symbolic.effort import Effort
from auditor.symbolic.graphs import replaced
from auditor.symbolic.outline import Given
from auditor.symbolic.simplifying import simplified
from auditor.symbolic.terms import Array, Chance, Column, Draw, Formula, Input, Term, Value, graph, random_terms
from auditor.symbolic.variants import Shape, variants

_PER_NUMBER_KEPT = 1_000  # each is sorted, and read for every power; this also bounds the memory
_CUTTING = 20  # times as dear as working a term out


class Cut(NamedTuple):
    first_half: Value  # the power at the stage
    second_half: Value  # the value, over `POWER`
    is_last: bool  # whether the second half is all that follows the roll, and so serves every cell


@dataclass(frozen=True)
class SecondHalf:
    """For one kind of attack. Cells that agree in all that is left of it share a curve."""

    curve: Array  # by cell; -1 where it reads a draw of the first half, so that the cut is no use
    parts: list[Wanted]  # the curves in order, each of length 0
    reads_power: bool
    factors: tuple[Term, ...]  # the columns that it has left open

    @property
    def curves(self) -> int:
        return sum(len(part.lengths) for part in self.parts)

    def with_factors(self, factors: Given, effort: Effort) -> "SecondHalf":
        """For the attacks that have these numbers in the open columns."""
        parts = []
        for part in self.parts:
            read = effort.once(_draws, part.value)
            own = {Input.of(factor): number for factor, number in factors.items() if factor in read}
            parts.append(part._replace(given=part.given | own))
        return replace(self, parts=parts)


def cuts_of(hit: JointHit, value: Value, hits: Value, rolled: Value, effort: Effort) -> Iterator[Cut]:
    """The latest stage first. `hits` and `rolled` are those of a `Roll`."""
    roll = hit.rolls.stand_in
    size = len(graph([value, *hit.stages]))
    effort.spend(size)
    value, *stages = replaced([value, *hit.stages], {HITS: hits, roll: roll if rolled is None else rolled})
    read = set(graph([value]))
    for stage in dict.fromkeys(stages):
        if stage in read and stage is not roll:
            effort.spend(size * _CUTTING)
            yield Cut(simplified(stage), _over_power(value, stage), is_last=False)
    effort.spend(size * _CUTTING)
    yield Cut(roll, _over_power(value, roll), is_last=True)


def _over_power(value: Value, stage: Term) -> Value:
    """A factor such as `ToHealth` decides no branch, so it is left open as the power is: attacks that differ only in
    their factors are then one kind.
    """
    value = simplified(replaced([value], {stage: POWER})[0])
    terms = graph([value])
    random = random_terms(terms)
    needed_early = {arg for term in terms if term not in random or type(term) is not Formula for arg in term.args}
    columns = [term for term in terms if isinstance(term, Column) and term.label == ATTACK]
    return replaced([value], {each: left_open(each) for each in columns if each not in needed_early})[0]


def second_half(cut: Cut, given: Given, shape: Shape, effort: Effort) -> SecondHalf:
    curve = np.full(np.prod(shape), -1, np.int32)
    parts: list[Wanted] = []
    read: dict[Hashable, None] = {}
    count = 0
    for variant in variants(cut.second_half, given, shape, effort):
        draws = effort.once(_draws, variant.value)
        if draws.isdisjoint(effort.once(_draws, cut.first_half)):
            firsts, numbers = variant.alike(variant.given, effort)
            effort.charge(len(firsts) * len(variant.given) * _PER_NUMBER_KEPT)
            curve[variant.origins] = numbers + count
            parts.append(Wanted(variant.value, variant.given_at(firsts, variant.given), np.zeros(len(firsts), int)))
            count += len(firsts)
            read |= dict.fromkeys(draws)
    return SecondHalf(curve, parts, POWER.label in read, tuple(label for label in read if isinstance(label, Column)))


def _draws(value: Term, _: Effort) -> set[Hashable]:
    return {term.label for term in graph([value]) if isinstance(term, Draw | Chance)}

"""For which attacks and targets a condition can hold at all, such as that a script divides by 0."""

from dataclasses import dataclass

import numpy as np

from auditor.damage.matrix.batches import by_target, line_groups
from auditor.damage.matrix.joint_hit import JointHit
from auditor.damage.matrix.joint_scene import ATTACK, TARGET, target_kinds
from auditor.damage.matrix.line_means import line_means
from auditor.damage.matrix.lines import Lines
from auditor.symbolic.arrays import any_along
from auditor.symbolic.effort import Effort
from auditor.symbolic.graphs import may_hold
from auditor.symbolic.simplifying import simplified
from auditor.symbolic.terms import Array, Column, Value


@dataclass(frozen=True)
class Possible:
    by_attack: dict[int, Array]  # for each attack for which it can hold at some range and facing: on which targets
    too_heavy: dict[str, set[int]]  # the attacks for which that is not known in full, by the script to blame


def where_possible(hit: JointHit, condition: Value, effort: Effort, in_doubt: bool = False) -> Possible:
    """`in_doubt` is the answer where it would be too much work to find out."""
    possible = Possible({}, {})
    condition = simplified(condition)
    # Mostly the attack alone or the target alone rules it out.
    attacks = _candidates(condition, ATTACK, len(hit.grid.attacks))
    targets = _candidates(condition, TARGET, len(hit.grid.targets))
    if not len(attacks) or not len(targets):
        return possible
    firsts, kind = target_kinds([condition], targets)
    groups = list(line_groups(hit, [condition], attacks.tolist(), len(firsts)))
    for share, (rows, lines, line) in zip(effort.shares(len(groups)), groups, strict=True):
        found = line_means(Lines(hit, lines, targets[firsts]), condition, share)
        cells = found.values > 0
        for script, where in found.too_heavy.items():
            cells |= where & in_doubt
            possible.too_heavy.setdefault(script, set()).update(rows[at] for at in _with_any(where, line))
        kinds = by_target(cells, len(hit.grid.facings))
        for at in _with_any(kinds, line):
            possible.by_attack[rows[at]] = own = np.zeros(len(hit.grid.targets), bool)
            own[targets] = any_along(kinds[line[at]], 0)[kind]
    return possible


def _candidates(condition: Value, axis: str, members: int) -> Array:
    may = may_hold(condition, axis)
    return np.flatnonzero(may.values if isinstance(may, Column) else np.full(members, may))


def _with_any(marks: Array, line: Array) -> Array:
    """The attacks that have a marked line, by their place in `line`."""
    return np.flatnonzero(any_along(marks, 1)[line].any(axis=1))

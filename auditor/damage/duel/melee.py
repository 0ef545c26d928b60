"""The chance that a blow lands, for all melee attacks and targets of a grid at once."""

from collections.abc import Sequence

import numpy as np

from auditor.damage.matrix.batches import TOO_HEAVY
from auditor.damage.matrix.grid import Grid
from auditor.damage.matrix.joint_scene import ATTACK, FACING, TARGET, joint_scene
from auditor.damage.pairing import doubts
from auditor.model.armors import Facing
from auditor.scripts.run.action_hooks import melee_lands
from auditor.symbolic.arrays import distinct
from auditor.symbolic.effort import Effort, TooMuchWorkError
from auditor.symbolic.means import means
from auditor.symbolic.terms import Array, Column, Term, Value, column, graph

_MOST_WORK = 10_000_000_000
_ARCS = {Facing.LEFT: 2, Facing.RIGHT: 2, Facing.REAR: 4}  # eighths of a circle from where the target looks


class CellMeans:
    """The mean of a value by attack, target and facing. It is worked out once for all that agree in what it reads."""

    def __init__(self, value: Value, grid: Grid, effort: Effort | None = None) -> None:
        columns = [term for term in graph([value]) if isinstance(term, Column)]
        given: dict[Term, Array] = {}
        shape, self._kinds = [], []
        for index, (axis, members) in enumerate(
            {ATTACK: grid.attacks, TARGET: grid.targets, FACING: grid.facings}.items()
        ):
            along = [each for each in columns if each.label == axis]
            firsts, kinds = distinct([each.values for each in along], len(members))
            given |= {each: np.moveaxis(each.values[firsts][:, None, None], 0, index) for each in along}
            shape.append(len(firsts))
            self._kinds.append(kinds)
        found = means(value, given, tuple(shape), effort)
        self._values = found.values.reshape(shape)
        self._sampled = found.sampled.reshape(shape).max(axis=2)

    def of(self, row: int) -> Array:
        """For one attack, by target and facing."""
        attacks, targets, facings = self._kinds
        cells: Array = self._values[attacks[row]][:, facings][targets]
        return cells

    def sampled(self, row: int) -> Array:
        """For one attack, by target."""
        sampled: Array = self._sampled[self._kinds[0][row]][self._kinds[1]]
        return sampled


def melee_chances(grid: Grid, accuracies: Sequence[int]) -> tuple[CellMeans, dict[str, CellMeans]]:
    """The chance to hit, and the chance that each unsupported operation could have changed it."""
    run, scene = joint_scene(grid)
    arcs = column(FACING, [_ARCS.get(facing, 0) for facing in grid.facings])
    lands = melee_lands(run, scene, column(ATTACK, accuracies), arcs)
    effort = Effort(_MOST_WORK)
    try:
        gaps = {name: CellMeans(when, grid, effort) for name, when in doubts(run, [lands]).items()}
        return CellMeans(lands, grid, effort), gaps
    except TooMuchWorkError:
        return CellMeans(0, grid), {TOO_HEAVY: CellMeans(1, grid)}

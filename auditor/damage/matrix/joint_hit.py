"""The scripts and the formula, run once for a whole grid. This leaves one graph of terms for each figure."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from auditor.damage.formula import strike
from auditor.damage.matrix.grid import Grid
from auditor.damage.matrix.joint_scene import FACING, joint_scene
from auditor.damage.matrix.rolls import HITS, Rolls, rolls_of
from auditor.scripts.run.hooks import Scene, power_with_bonus
from auditor.scripts.runtime import TOO_MUCH_WORK, Run, too_much_work_in
from auditor.symbolic.terms import Chance, Draw, Value, column, graph, select

_FEW_DRAWS = 2


@dataclass(frozen=True)
class JointHit:
    grid: Grid
    run: Run  # with its faults and gaps
    power: Value  # with its bonus, before range counts
    rolls: Rolls
    figures: dict[str, Value]
    stages: tuple[Value, ...]  # the power on its way from the roll to the armor, the latest first
    _blamed: dict[Value, str] = field(default_factory=dict)

    def script_behind(self, value: Value) -> str:
        """If a value is too much work: the script that has piled up its draws, or else the one that branches most."""
        if value not in self._blamed:
            costs = self.run.costs
            labels = [term.label for term in graph([value]) if isinstance(term, Draw | Chance)]
            draws = Counter(costs.drawn_by[label] for label in labels if label in costs.drawn_by)
            ranked = (draws if draws.total() > _FEW_DRAWS else costs.forks).most_common(1)
            self._blamed[value] = too_much_work_in(ranked[0][0]) if ranked else f"{TOO_MUCH_WORK}the rolls"
        return self._blamed[value]


def joint_hit(grid: Grid, prepare: Callable[[Run, Scene], None] | None = None) -> JointHit:
    """`prepare` may change the scene before the attack."""
    run, scene = joint_scene(grid)
    if prepare:
        prepare(run, scene)
    power = power_with_bonus(run, scene)
    rolls = rolls_of(run, grid, power)
    run.when = HITS
    hit = strike(run, scene, rolls.stand_in, column(FACING, [facing.value for facing in grid.facings]))
    figures = {"after_resistance": hit.resisted, "after_scripts": hit.power} | hit.results
    figures = {name: select(HITS, value, 0) for name, value in figures.items()}
    return JointHit(grid, run, power, rolls, figures, (hit.power, hit.resisted))

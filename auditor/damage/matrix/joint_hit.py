"""The scripts and the formula, run once for a whole grid. This leaves one graph of terms for each figure."""

from collections.abc import Callable
from dataclasses import dataclass

from auditor.damage.formula import strike
from auditor.damage.matrix.grid import Grid
from auditor.damage.matrix.joint_scene import FACING, joint_scene
from auditor.damage.matrix.rolls import HITS, Rolls, rolls_of
from auditor.scripts.run.hooks import Scene, power_with_bonus
from auditor.scripts.runtime import Run
from auditor.symbolic.terms import Value, column, select


@dataclass(frozen=True)
class JointHit:
    grid: Grid
    run: Run  # with its faults and gaps
    power: Value  # with its bonus, before range counts
    rolls: Rolls
    figures: dict[str, Value]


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
    return JointHit(grid, run, power, rolls, {name: select(HITS, value, 0) for name, value in figures.items()})

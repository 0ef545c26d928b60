"""The scripts and the formula, run once for a whole grid. This leaves one graph of terms for each figure."""

from dataclasses import dataclass

from auditor.damage.formula import strike
from auditor.damage.matrix.crowd import FACING, crowd_scene
from auditor.damage.matrix.grid import Grid
from auditor.scripts.hooks import create, power_with_bonus
from auditor.scripts.objects.scene import new_battle
from auditor.scripts.runtime import Run
from auditor.scripts.terms import Draw, Input, Value, column, select

# What range and the dice make of the power is supplied later, so that one graph serves every range.
ROLL = Draw.of("roll", 0, 0)
HITS = Input.of("hits", 0, 1)  # whether any power is left


@dataclass(frozen=True)
class Sweep:
    grid: Grid
    run: Run  # with its faults and gaps
    power: Value  # with its bonus, before range counts
    figures: dict[str, Value]


def sweep(grid: Grid) -> Sweep:
    run = Run(new_battle(grid.model, grid.scripts))
    scene = crowd_scene(grid.attacks, grid.attacker, grid.targets)
    create(run, scene)
    power = power_with_bonus(run, scene)
    run.when = HITS
    hit = strike(run, scene, ROLL, column(FACING, [facing.value for facing in grid.facings]))
    figures = {"after_resistance": hit.resisted, "after_scripts": hit.power} | hit.results
    return Sweep(grid, run, power, {name: select(HITS, value, 0) for name, value in figures.items()})

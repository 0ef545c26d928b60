"""The scripts and the formula, run once for a whole grid. This leaves one graph of terms for each figure."""

from dataclasses import dataclass
from functools import partial

from auditor.damage.formula import strike
from auditor.damage.matrix.crowd import FACING, crowd_scene
from auditor.damage.matrix.grid import Grid
from auditor.damage.matrix.rolls import HITS, Rolls, rolls_of
from auditor.model.items import NO_FUSE
from auditor.scripts.hooks import create, power_with_bonus
from auditor.scripts.objects.scene import HANDS, new_battle
from auditor.scripts.runtime import Run, Thing
from auditor.scripts.terms import Value, column, select


@dataclass(frozen=True)
class Sweep:
    grid: Grid
    run: Run  # with its faults and gaps
    power: Value  # with its bonus, before range counts
    rolls: Rolls
    figures: dict[str, Value]


def sweep(grid: Grid, primed: bool = False) -> Sweep:
    """`primed` has the targets prime what they hold, which is how some mods switch a shield on."""
    run = Run(new_battle(grid.model, grid.scripts))
    scene = crowd_scene(grid.attacks, grid.attacker, grid.targets)
    create(run, scene)
    for hand in HANDS if primed else ():
        run.each(partial(_prime, run), run.get(scene.unit, hand, None))
    power = power_with_bonus(run, scene)
    rolls = rolls_of(run, grid, power)
    run.when = HITS
    hit = strike(run, scene, rolls.stand_in, column(FACING, [facing.value for facing in grid.facings]))
    figures = {"after_resistance": hit.resisted, "after_scripts": hit.power} | hit.results
    return Sweep(grid, run, power, rolls, {name: select(HITS, value, 0) for name, value in figures.items()})


def _prime(run: Run, item: Thing | None) -> None:
    if item:
        has_fuse = run.lift(lambda rule: int(rule.fuse_type != NO_FUSE), run.get(item, "rule"))
        run.set(item, "fuse_timer", select(has_fuse, 0, -1))
        run.set(item, "fuse_enabled", has_fuse)

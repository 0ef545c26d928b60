"""From the figures of one hit to those of an action and of a turn, attack by attack."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from auditor.damage.duel.rates import Rate, Rates
from auditor.damage.matrix.batches import TOO_HEAVY
from auditor.damage.matrix.blocks import blocks
from auditor.damage.matrix.grid import Grid
from auditor.damage.power import first_pellet_differs
from auditor.model.attacks import Attack
from auditor.progress import Progress, silent
from auditor.symbolic.terms import Array


@dataclass(frozen=True)
class AttackFigures:
    power: Array  # before the roll, by range
    figures: dict[str, Array]  # by target, range and facing
    sampled: Array  # by target
    unsupported: dict[str, Array]  # by target


def attack_figures(grid: Grid, names: Sequence[str], progress: Progress = silent) -> Iterator[AttackFigures]:
    """In the order of the attacks. A name is that of a figure of one hit, or `p_hit`, or one of a sum of hits, such as
    `health_per_action`, `health_per_tu` or `health_per_turn`.
    """
    of_hit = dict.fromkeys(name.partition("_per_")[0] for name in names if name != "p_hit")
    summed = dict.fromkeys(name.partition("_per_")[0] for name in names if "_per_" in name)
    rates = Rates(grid) if any(name == "p_hit" or name.endswith("_per_turn") for name in names) else None
    shotguns = [each for each in grid.attacks if summed and any(first_pellet_differs(each, at) for at in grid.ranges)]
    first_pellets, is_shotgun = _one_hit(replace(grid, attacks=shotguns, ranges=[0]), list(summed)), set(shotguns)
    for row, (attack, hit) in enumerate(zip(grid.attacks, _one_hit(grid, list(of_hit), progress), strict=True)):
        first = next(first_pellets) if attack in is_shotgun else hit
        rate = rates.of(row) if rates else None
        sampled, unsupported = hit.sampled, dict(hit.unsupported)
        for part in (first, rate) if rate else (first,):
            sampled = sampled | part.sampled
            unsupported |= {name: where | unsupported.get(name, False) for name, where in part.unsupported.items()}
        figures = {name: _figure(name, grid, attack, first, hit, rate) for name in names}
        if TOO_HEAVY in unsupported:
            unknown = unsupported[TOO_HEAVY][:, None, None]
            figures = {name: np.where(unknown, math.nan, values) for name, values in figures.items()}
        yield AttackFigures(hit.power, figures, sampled, unsupported)


def _one_hit(grid: Grid, names: Sequence[str], progress: Progress = silent) -> Iterator[AttackFigures]:
    for block in blocks(grid, names, progress):
        for row, power in enumerate(block.power):
            figures = {name: values[row] for name, values in block.figures.items()}
            unsupported = {name: where[row] for name, where in block.unsupported.items() if where[row].any()}
            yield AttackFigures(power, figures, block.sampled[row], unsupported)


def _figure(
    name: str, grid: Grid, attack: Attack, first: AttackFigures, hit: AttackFigures, rate: Rate | None
) -> Array:
    """Each hit of a sum is on a target that is still unhurt. Only per turn does the chance to hit count."""
    if rate and name == "p_hit":
        return np.broadcast_to(rate.p_hit, grid.shape[1:]).copy()
    figure, _, unit = name.partition("_per_")
    if not unit:
        return hit.figures[figure]
    if rate and unit == "turn":
        firsts, further = rate.shots_per_turn * rate.p_hit, rate.shots_per_turn * rate.further_hits
        per_turn: Array = firsts * first.figures[figure] + further * hit.figures[figure]
        return per_turn
    shots = attack.hits_per_action // attack.pellets
    total: Array = shots * (first.figures[figure] + (attack.pellets - 1) * hit.figures[figure])
    if unit == "action":
        return total
    time_units = attack.fire_mode.cost.time_units(grid.attacker_of(attack).stats)
    return total / (time_units if time_units > 0 else math.nan)

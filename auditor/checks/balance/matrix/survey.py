"""What the rules need to know of the whole matrix, gathered in one pass and in little memory."""

import math
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from auditor.damage.matrix.blocks import blocks
from auditor.damage.matrix.grid import Block, Grid, full_grid
from auditor.lint.audit import Audit, fact
from auditor.model.stats import Stats
from auditor.progress import Progress, silent
from auditor.symbolic.terms import Array

_ELITE = 120  # a stat that few soldiers pass
_SOFT_TARGETS = 0.75  # the share of armors that take no more than `Survey.typical`
_MOST_DOUBTFUL = 0.05  # as a share of the armors


@dataclass(frozen=True)
class Survey:
    """Harm is health plus stun damage. An attack is taken at its best range, among those that it can reach."""

    grid: Grid
    # By attack:
    doubtful: Array  # whether something unsupported has a say
    judged: Array  # whether it reaches some range, and is doubtful for only a few armors, which then count as unhurt
    most: Array  # its harm to the armor and facing that suffer most
    typical: Array  # its harm to a soft target
    deadliness: Array  # its health damage as a share of the target's health, for the middle target
    # By target and facing:
    suffered: Array  # the most harm from any attack; infinite if an unsupported operation has a say
    pierced: Array  # the same, from the attacks that armor counts against


@fact
def whole_survey(audit: Audit) -> Survey | None:
    """None if there is nothing to judge by: an entry that could not be read may be the exception to any verdict."""
    grid = replace(full_grid(audit.model, audit.scripts, audit.settings), hurried=True)
    audit.cells = math.prod(grid.shape)
    if not audit.cells:
        return None
    found = survey(grid, audit.progress)
    audit.unjudged = int(found.doubtful.sum())
    return found if audit.ruleset.complete else None


def with_elite_attacker(grid: Grid) -> Grid:
    """An attack that draws on a stat is not harmless just because the default attacker lacks it."""
    return replace(grid, attacker=Stats(*(max(stat, _ELITE) for stat in grid.attacker)))


def survey(grid: Grid, progress: Progress = silent) -> Survey:
    health = np.array([target.stats.health for target in grid.targets])
    suffered, pierced = np.zeros((2, len(grid.targets), len(grid.facings)))
    meets_armor = np.array([attack.damage.armor_effectiveness > 0 for attack in grid.attacks])
    rows = []
    for block in blocks(grid, ("health", "stun"), progress):
        reachable, best = _best_ranges(grid, block)
        wounding, stunning = (block.figures[name][np.arange(len(best)), :, best] for name in ("health", "stun"))
        harm = np.abs(wounding) + np.abs(stunning)  # healing is meant, too
        doubtful = np.any([np.zeros(harm.shape[:2], bool), *block.unsupported.values()], axis=0)
        at_most = np.where(doubtful[:, :, None], np.inf, harm)
        suffered = np.maximum(suffered, at_most.max(axis=0))
        pierced = np.maximum(pierced, at_most[meets_armor[block.rows]].max(axis=0, initial=0))
        worst = reduce(np.maximum, harm.transpose(2, 0, 1))  # much quicker than `max` along a short axis
        worst[doubtful] = wounding[doubtful] = 0
        rows.append(
            (
                doubtful.any(axis=1),
                reachable & (doubtful.mean(axis=1) <= _MOST_DOUBTFUL),
                worst.max(axis=1),
                np.quantile(worst, _SOFT_TARGETS, axis=1),
                np.median(wounding[:, :, 0] / health, axis=1),
            )
        )
    doubtful, judged, most, typical, deadliness = map(np.concatenate, zip(*rows, strict=True))
    return Survey(grid, doubtful, judged, most, typical, deadliness, suffered, pierced)


def _best_ranges(grid: Grid, block: Block) -> tuple[Array, Array]:
    """For each attack: whether any range is within its `maxRange`, and at which of those it has the most power."""
    reach = [max(1, attack.weapon.max_range) if attack.mode.ranged else np.inf for attack in grid.attacks[block.rows]]
    within = np.array(grid.ranges) <= np.array(reach)[:, None]
    return within.max(axis=1), np.where(within, block.power, -np.inf).argmax(axis=1)

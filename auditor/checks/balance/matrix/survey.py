"""What the rules need to know of the whole matrix, gathered in one pass and in little memory."""

import math
from dataclasses import dataclass, replace

import numpy as np

from auditor.damage.matrix.batches import Batch, batches
from auditor.damage.matrix.grid import Grid, full_grid, some_attacks
from auditor.lint.audit import Audit, fact
from auditor.model.stats import Stats
from auditor.progress import Progress, silent
from auditor.scripts.runtime import TOO_MUCH_WORK
from auditor.symbolic.arrays import any_along
from auditor.symbolic.terms import Array

_ELITE = 120  # a stat that few soldiers pass
_CELLS_AT_A_TIME = 500_000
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
    too_much_work: dict[str, list[int]]  # the attacks that are doubtful for this reason, by the script to blame


@fact
def whole_survey(audit: Audit) -> Survey | None:
    """None if there is nothing to judge by: an entry that could not be read may be the exception to any verdict."""
    grid = replace(full_grid(audit.model, audit.scripts, audit.settings), asked_for=False)
    audit.cells = math.prod(grid.shape)
    if not audit.cells:
        return None
    found = survey(grid, audit.progress)
    audit.unjudged = int(found.doubtful.sum())
    for reason, rows in found.too_much_work.items():
        if rows:
            audit.remarks.append(f"The damage of {some_attacks(grid, rows)} was not judged in full: there is {reason}.")
    return found if audit.ruleset.complete else None


def with_elite_attacker(grid: Grid) -> Grid:
    """An attack that draws on a stat is not harmless just because the default attacker lacks it."""
    return replace(grid, attacker=Stats(*(max(stat, _ELITE) for stat in grid.attacker)))


def survey(grid: Grid, progress: Progress = silent) -> Survey:
    doubtful, judged = np.zeros((2, len(grid.attacks)), bool)
    most, typical, deadliness = np.zeros((3, len(grid.attacks)))
    suffered, pierced = np.zeros((2, len(grid.targets), len(grid.facings)))
    found = Survey(grid, doubtful, judged, most, typical, deadliness, suffered, pierced, too_much_work={})
    for batch in batches(grid, ("health", "stun"), progress):
        reachable, line = _best_lines(grid, batch)
        meets_armor = np.array([attack.damage.armor_effectiveness > 0 for attack in grid.attacks[batch.rows]])
        used = np.unique(line)
        for some in np.array_split(used, 1 + len(used) * found.suffered.size // _CELLS_AT_A_TIME):
            if len(attacks := np.flatnonzero(np.isin(line, some))):
                _enter(found, batch, some, attacks, np.searchsorted(some, line[attacks]), meets_armor[attacks])
        found.judged[batch.rows] &= reachable
        for reason, where in batch.unsupported.items():
            if reason.startswith(TOO_MUCH_WORK):
                attacks = np.flatnonzero(any_along(where, 1)[line]) + batch.rows.start
                found.too_much_work.setdefault(reason, []).extend(attacks.tolist())
    return found


def _enter(found: Survey, batch: Batch, lines: Array, attacks: Array, own: Array, meets_armor: Array) -> None:
    """Some lines of a batch. `attacks` are those that have one of them, and `own` says which."""
    wounding, stunning = (batch.figures[name][lines] for name in ("health", "stun"))
    harm = np.abs(wounding) + np.abs(stunning)  # healing is meant, too
    doubtful = np.zeros(harm.shape[:2], bool)
    for where in batch.unsupported.values():
        doubtful |= where[lines]
    worst = harm.max(axis=2)
    worst[doubtful] = wounding[doubtful] = 0
    harm[doubtful] = np.inf
    np.maximum(found.suffered, harm.max(axis=0), out=found.suffered)
    np.maximum(found.pierced, harm[np.unique(own[meets_armor])].max(axis=0, initial=0), out=found.pierced)

    rows = attacks + batch.rows.start
    health = np.array([target.stats.health for target in found.grid.targets])
    found.doubtful[rows] = any_along(doubtful, 1)[own]
    found.judged[rows] = (doubtful.mean(axis=1) <= _MOST_DOUBTFUL)[own]
    found.most[rows] = worst.max(axis=1)[own]
    found.typical[rows] = np.quantile(worst, _SOFT_TARGETS, axis=1)[own]
    found.deadliness[rows] = np.median(wounding[:, :, 0] / health, axis=1)[own]


def _best_lines(grid: Grid, batch: Batch) -> tuple[Array, Array]:
    """For each attack: whether any range is within its `maxRange`, and the line of the one with the most power."""
    reach = [np.inf if attack.reach is None else attack.reach for attack in grid.attacks[batch.rows]]
    within = np.array(grid.ranges) <= np.array(reach)[:, None]
    best = np.where(within, batch.power, -np.inf).argmax(axis=1)
    return within.max(axis=1), batch.line[np.arange(len(best)), best]

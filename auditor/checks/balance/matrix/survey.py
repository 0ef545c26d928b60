"""What the rules need to know of the whole matrix, gathered in one pass and in little memory."""

import math
from dataclasses import dataclass, replace

import numpy as np

from auditor.checks.balance.matrix.fronts import Fronts, fronts_of
from auditor.damage.matrix.batches import Batch, batches
from auditor.damage.matrix.fielding import fielded
from auditor.damage.matrix.grid import Grid, full_grid, some_attacks
from auditor.lint.audit import Audit, fact
from auditor.model.stats import Stats
from auditor.progress import Progress, silent
from auditor.scripts.runtime import TOO_MUCH_WORK
from auditor.settings import Forces
from auditor.symbolic.arrays import any_along
from auditor.symbolic.terms import Array

_ELITE = 120  # a stat that few soldiers pass
_CELLS_AT_A_TIME = 500_000
_SOFT_TARGETS = 0.75  # the share of armors that take no more than `Survey.typical`
_MOST_DOUBTFUL = 0.05  # as a share of the armors


@dataclass(frozen=True)
class Survey:
    """Harm is health plus stun damage. An attack is taken at its best range, among those that it can reach,
    and counts only against the armors of the side that it is used on.
    """

    grid: Grid
    fronts: Fronts
    # By attack:
    doubtful: Array  # whether something unsupported has a say
    judged: Array  # whether it reaches some range, and is doubtful for only a few armors, which then count as unhurt
    most: Array  # its harm to the armor and facing that suffer most
    typical: Array  # its harm to a soft target, of those that are there when it first is
    # By target and facing:
    suffered: Array  # the most harm from any attack; infinite if an unsupported operation has a say
    pierced: Array  # the same, from the attacks that armor counts against
    too_much_work: dict[str, list[int]]  # the attacks that are doubtful for this reason, by the script to blame


@fact
def whole_survey(audit: Audit) -> Survey | None:
    """None if there is nothing to judge by: an entry that could not be read may be the exception to any verdict."""
    grid = replace(full_grid(audit.model, audit.scripts, audit.settings), asked_for=False)
    grid = fielded(grid, audit.lineup, Forces(), attacker_given=bool(audit.settings.attacker))
    audit.cells = math.prod(grid.shape)
    if not audit.cells:
        return None
    found = survey(audit, grid, audit.progress)
    audit.unjudged = int(found.doubtful.sum())
    for reason, rows in found.too_much_work.items():
        if rows:
            audit.remarks.append(f"The damage of {some_attacks(grid, rows)} was not judged in full: there is {reason}.")
    return found if audit.ruleset.complete else None


def with_elite_attackers(audit: Audit, grid: Grid) -> Grid:
    """An attack that draws on a stat is not harmless because the default soldier, or one of its carriers, lacks it.

    The only unit that carries a weapon stays as it is.
    """
    wielders = {
        weapon: each if len(audit.campaign.carriers(weapon)) == 1 else replace(each, stats=_elite(each.stats))
        for weapon, each in grid.wielders.items()
    }
    return replace(grid, attacker=_elite(grid.attacker), wielders=wielders)


def _elite(stats: Stats) -> Stats:
    return Stats(*(max(stat, _ELITE) for stat in stats))


def survey(audit: Audit, grid: Grid, progress: Progress = silent) -> Survey:
    doubtful, judged = np.zeros((2, len(grid.attacks)), bool)
    most, typical = np.zeros((2, len(grid.attacks)))
    suffered, pierced = np.zeros((2, len(grid.targets), len(grid.facings)))
    found = Survey(grid, fronts_of(audit, grid), doubtful, judged, most, typical, suffered, pierced, too_much_work={})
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
    harm = np.abs(batch.figures["health"][lines]) + np.abs(batch.figures["stun"][lines])  # healing is meant, too
    doubtful = np.zeros(harm.shape[:2], bool)
    for where in batch.unsupported.values():
        doubtful |= where[lines]
    worst = harm.max(axis=2)
    worst[doubtful] = 0
    harm[doubtful] = np.inf
    rows, fronts = attacks + batch.rows.start, found.fronts
    found.doubtful[rows] = any_along(doubtful, 1)[own]
    found.judged[rows] = (doubtful.mean(axis=1) <= _MOST_DOUBTFUL)[own]
    for front in np.unique(fronts.of_attack[rows]):
        there = fronts.of_attack[rows] == front
        used, place = np.unique(own[there], return_inverse=True)
        for record, some in ((found.suffered, used), (found.pierced, np.unique(own[there & meets_armor]))):
            np.maximum(record, harm[some].max(axis=0, initial=0), out=record, where=fronts.threatens[front, :, None])
        found.most[rows[there]] = worst[used][:, fronts.ever[front]].max(axis=1)[place]
        at_first = np.sort(worst[used][:, fronts.at_first[front]], axis=1)
        found.typical[rows[there]] = at_first[:, math.ceil(_SOFT_TARGETS * (at_first.shape[1] - 1))][place]


def _best_lines(grid: Grid, batch: Batch) -> tuple[Array, Array]:
    """For each attack: whether any range is within its `maxRange`, and the line of the one with the most power."""
    reach = [np.inf if attack.reach is None else attack.reach for attack in grid.attacks[batch.rows]]
    within = np.array(grid.ranges) <= np.array(reach)[:, None]
    best = np.where(within, batch.power, -np.inf).argmax(axis=1)
    return within.max(axis=1), batch.line[np.arange(len(best)), best]

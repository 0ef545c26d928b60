"""Work out a matrix, a few attacks at a time."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from auditor.damage.matrix.grid import FIGURES, Block, Grid
from auditor.damage.matrix.joint_hit import JointHit, joint_hit
from auditor.damage.matrix.joint_scene import target_columns
from auditor.damage.matrix.rolls import Roll
from auditor.damage.matrix.tables import Table, table
from auditor.damage.pairing import doubts
from auditor.model.attacks import Attack
from auditor.progress import Progress, silent
from auditor.symbolic.effort import Effort
from auditor.symbolic.means import means
from auditor.symbolic.terms import Array, Term, Value

# Attacks that are worked out together share their work, so batches are as large as memory allows.
_BATCH_NUMBERS = 14_000_000
_BLOCK_NUMBERS = 1_000_000
# For each figure.
_EFFORT, _EFFORT_PER_CELL = 10_000_000_000, 4_000
_HURRY = 4  # times less is allowed for a small matrix, and for one kind of attack
_MOST_ROUNDS = 1_000

TOO_HEAVY = "scripts that are too much work for the matrix"


def blocks(grid: Grid, figures: Sequence[str] = FIGURES, progress: Progress = silent) -> Iterator[Block]:
    """The blocks come in the order of the attacks. Each figure costs time, so ask only for those that are needed.

    Besides `FIGURES` there are `after_resistance` and `after_scripts`.
    """
    if not all(grid.shape):
        return
    attacks, targets, ranges, facings = grid.shape
    hit = joint_hit(grid)
    rolls = hit.rolls
    values = {name: hit.figures[name] for name in figures}
    conditions = doubts(hit.run, [hit.power, *values.values()])
    line_size = targets * facings * max(1, len(values) + len(conditions))
    effort = effort_for(hit, len(values) + len(conditions))
    step = max(1, _BLOCK_NUMBERS // (line_size * ranges))
    for batch in _batches(rolls.each, _BATCH_NUMBERS // line_size):
        progress("Damage", batch.start, attacks)
        tables = {name: table(value, batch, rolls, (targets, facings), effort) for name, value in values.items()}
        gaps = {name: table(when, batch, rolls, (targets, facings), effort) for name, when in conditions.items()}
        for start in range(0, len(batch), step):
            rows, some = batch[start : start + step], slice(start, start + step)
            power = np.array([[_mean_power(hit, roll) for roll in rolls.each[row]] for row in rows])
            sampled, skipped = np.zeros((2, len(rows), targets), bool)
            for each in tables.values():
                sampled |= each.sampled[each.line[some]].any(axis=1)
            for each in (*tables.values(), *gaps.values()):
                skipped |= each.skipped[each.line[some]].any(axis=1, keepdims=True)
            met = {name: _cells(each, some).max(axis=(2, 3)) > 0 for name, each in gaps.items()} | {TOO_HEAVY: skipped}
            unsupported = {name: where for name, where in met.items() if where.any()}
            cells = {name: _cells(each, some) for name, each in tables.items()}
            yield Block(slice(rows.start, rows.stop), power, cells, sampled, unsupported)
            progress("Damage", rows.stop, attacks)
        tables.clear()  # before the next ones are made


def effort_for(hit: JointHit, figures: int) -> Effort:
    """A large mod is allowed more, unless it is long loops that make the work."""
    base = _EFFORT / _HURRY if hit.grid.hurried else _EFFORT
    cells = math.prod(hit.grid.shape) if hit.run.rounds <= _MOST_ROUNDS else 0
    return Effort(max(1, figures) * (base + _EFFORT_PER_CELL * cells), most_share=base)


def where_possible(
    hit: JointHit, condition: Value, effort: Effort, in_doubt: bool = False
) -> Iterator[tuple[Attack, Array]]:
    """Each attack for which a condition can hold at some range and facing, with the targets for which it can.

    `in_doubt` is the answer where it would be too much work to find out.
    """
    if not isinstance(condition, Term) and not condition:
        return
    _, targets, _, facings = hit.grid.shape
    for batch in _batches(hit.rolls.each, _BATCH_NUMBERS // (targets * facings)):
        chances = table(condition, batch, hit.rolls, (targets, facings), effort)
        possible = (chances.values.max(axis=2) > 0) | (chances.skipped[:, None] & in_doubt)
        for row in np.flatnonzero(possible.max(axis=1)[chances.line].max(axis=1)):
            yield hit.grid.attacks[batch[row]], possible[chances.line[row]].max(axis=0)


def _batches(rolls: list[list[Roll]], most_lines: int) -> Iterator[range]:
    start = lines = 0
    for attack, own in enumerate(rolls):
        lines += (count := len(set(own)))
        if lines > most_lines and attack > start:
            yield range(start, attack)
            start, lines = attack, count
    yield range(start, len(rolls))


def _cells(table: Table, attacks: slice) -> Array:
    cells: Array = table.values[table.line[attacks]].swapaxes(1, 2)
    return cells


def _mean_power(hit: JointHit, roll: Roll) -> float:
    if not isinstance(roll.power, Term):
        return float(roll.power)
    return float(means(roll.power, target_columns(roll.power), (len(hit.grid.targets), 1)).values.mean())

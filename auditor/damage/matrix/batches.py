"""Work out a matrix, many attacks at a time. Attacks that are worked out together share their work."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from auditor.damage.matrix.grid import FIGURES, Grid
from auditor.damage.matrix.joint_hit import JointHit, joint_hit
from auditor.damage.matrix.joint_scene import attack_kinds, target_columns
from auditor.damage.matrix.lines import Line, Lines
from auditor.damage.matrix.rolls import NO_DICE, Dice, Roll
from auditor.damage.pairing import doubts
from auditor.progress import Progress, silent
from auditor.symbolic.arrays import any_along
from auditor.symbolic.effort import Effort, TooMuchWorkError
from auditor.symbolic.means import means
from auditor.symbolic.terms import Array, Term, Value, graph

TOO_HEAVY = "scripts that are too much work for the matrix"

_BATCH_NUMBERS = 24_000_000
_FIRST_BATCH_NUMBERS = 1_500_000  # where the first cells are wanted soon
# The budget of a whole run, for each figure. It grows with the number of attacks, but not with what their scripts do.
_EFFORT, _EFFORT_PER_ATTACK = 12_000_000_000, 2_000_000
_PATIENCE = 4  # times as much is allowed where somebody has asked for these very cells


@dataclass(frozen=True)
class Batch:
    """Some attacks in a row. A line is what one of them does at one range; most lines are shared."""

    rows: slice  # of the grid's attacks
    power: Array  # before the roll, by attack and range
    line: Array  # by attack and range
    figures: dict[str, Array]  # by line, target and facing; each is the mean for one hit that lands
    sampled: Array  # by line and target: whether some figure comes from a seeded sample
    unsupported: dict[str, Array]  # by line and target: whether the operation could have changed a figure


def batches(
    grid: Grid, figures: Sequence[str] = FIGURES, progress: Progress = silent, start_small: bool = False
) -> Iterator[Batch]:
    """In the order of the attacks. Each figure costs time, so ask only for those that are needed.

    Besides `FIGURES` there are `after_resistance` and `after_scripts`.
    """
    if all(grid.shape):
        progress("Damage", 0, 1)
        yield from batches_of(joint_hit(grid), figures, progress, start_small)


def batches_of(
    hit: JointHit, figures: Sequence[str], progress: Progress = silent, start_small: bool = False
) -> Iterator[Batch]:
    values = {name: hit.figures[name] for name in figures}
    conditions = doubts(hit.run, [hit.power, *values.values()])
    conditions = {name: when for name, when in conditions.items() if isinstance(when, Term) or when}
    everything = [*values.values(), *conditions.values()]
    attacks, targets, _, facings = hit.grid.shape
    parts = list(line_groups(hit, everything, range(attacks), targets, start_small))
    effort = effort_for(hit.grid, len(everything))
    powers: dict[Value, float] = {}
    for part_effort, (rows, lines, line) in zip(effort.shares(len(parts)), parts, strict=True):
        together = Lines(hit, lines, np.arange(targets))
        cells: dict[str, Array] = {}
        sampled = np.zeros((len(lines), targets), bool)
        unsupported: dict[str, Array] = {}
        tasks = zip(part_effort.shares(len(everything)), (*values, *conditions), everything, strict=True)
        for done, (share, name, value) in enumerate(tasks):
            progress("Damage", rows[0] + len(rows) * done // len(everything), attacks)
            found = together.means(value, share)
            if done < len(values):
                cells[name] = found.values.reshape(-1, facings, targets).swapaxes(1, 2)
                sampled |= by_target(found.sampled, facings)
            else:
                unsupported[name] = by_target(found.values > 0, facings)
            for script, where in found.too_heavy.items():
                for reason in (TOO_HEAVY, script):
                    unsupported[reason] = by_target(where, facings) | unsupported.get(reason, False)
        del together
        power = np.array(
            [[_mean_power(hit, roll, powers, part_effort) for roll in hit.rolls.each[row]] for row in rows]
        )
        met = {name: where for name, where in unsupported.items() if where.any()}
        yield Batch(slice(rows[0], rows[-1] + 1), power, line, cells, sampled, met)
    progress("Damage", attacks, attacks)


def effort_for(grid: Grid, figures: int) -> Effort:
    each = _EFFORT + _EFFORT_PER_ATTACK * len(grid.attacks)
    return Effort(max(1, figures) * each * (_PATIENCE if grid.asked_for else 1))


def line_groups(
    hit: JointHit, values: list[Value], attacks: Sequence[int], targets: int, start_small: bool = False
) -> Iterator[tuple[Sequence[int], list[Line], Array]]:
    """As many attacks as fit in memory together, their distinct lines, and which of those each has at each range."""
    _, kinds = attack_kinds(values, attacks)
    reads_roll = hit.rolls.stand_in in graph(values)
    line_size = targets * len(hit.grid.facings) * max(1, len(values))
    most = _FIRST_BATCH_NUMBERS if start_small else _BATCH_NUMBERS
    numbers: dict[tuple[int, Value, Value, Dice], int] = {}
    lines: list[Line] = []
    line: list[list[int]] = []
    for end, (attack, kind) in enumerate(zip(attacks, kinds, strict=True), 1):
        line.append([])
        for roll in hit.rolls.each[attack]:
            key = (kind, roll.hits, roll.term, roll.dice) if reads_roll else (kind, roll.hits, None, NO_DICE)
            if key not in numbers:
                numbers[key] = len(lines)
                lines.append(Line(attack, Roll(roll.power, *key[1:])))
            line[-1].append(numbers[key])
        if len(lines) * line_size >= most or end == len(attacks):
            yield attacks[end - len(line) : end], lines, np.array(line)
            most, numbers, lines, line = _BATCH_NUMBERS, {}, [], []


def by_target(cells: Array, facings: int) -> Array:
    """Whether any facing is marked."""
    return any_along(cells.reshape(len(cells), facings, -1), 1)


def _mean_power(hit: JointHit, roll: Roll, known: dict[Value, float], effort: Effort) -> float:
    if not isinstance(roll.power, Term):
        return float(roll.power)
    if roll.power not in known:
        try:
            each = means(roll.power, target_columns(roll.power), (1, len(hit.grid.targets)), effort)
            known[roll.power] = float(each.values.mean())
        except TooMuchWorkError:
            known[roll.power] = math.nan
    return known[roll.power]

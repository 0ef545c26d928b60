"""Work out a matrix, many attacks at a time. Attacks that are worked out together share their work."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from auditor.damage.matrix.grid import FIGURES, Grid
from auditor.damage.matrix.joint_hit import JointHit, joint_hit
from auditor.damage.matrix.joint_scene import attack_kinds, target_columns, target_kinds
from auditor.damage.matrix.line_means import line_means
from auditor.damage.matrix.lines import Line, Lines
from auditor.damage.matrix.rolls import NO_DICE, Dice, Roll
from auditor.damage.pairing import doubts
from auditor.progress import Progress, silent
from auditor.scripts.runtime import TOO_MUCH_WORK
from auditor.symbolic.arithmetic import either
from auditor.symbolic.arrays import any_along
from auditor.symbolic.effort import Effort, TooMuchWorkError
from auditor.symbolic.means import means
from auditor.symbolic.terms import Array, Term, Value, graph

TOO_HEAVY = "scripts that are too much work for the matrix"

_MOST_SCRIPTS_NAMED = 10
_BATCH_NUMBERS = 24_000_000
_FIRST_BATCH_NUMBERS = 1_500_000  # where the first cells are wanted soon
# The budget of a whole run, for each figure. It grows with the number of attacks, but not with what their scripts do.
_EFFORT, _EFFORT_PER_ATTACK = 8_000_000_000, 1_500_000
_PATIENCE = 2  # times as much is allowed where somebody has asked for these very cells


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
        yield from batches_of(joint_hit(grid), figures, progress, start_small=start_small)


def batches_of(
    hit: JointHit,
    figures: Sequence[str],
    progress: Progress = silent,
    *,
    attacks: Sequence[int] | None = None,
    targets: Array | None = None,
    start_small: bool = False,
) -> Iterator[Batch]:
    """`attacks` and `targets` choose some of the grid's by position. The rows of a batch then count among those."""
    attacks = range(len(hit.grid.attacks)) if attacks is None else attacks
    targets = np.arange(len(hit.grid.targets)) if targets is None else targets
    values = {name: hit.figures[name] for name in figures}
    gaps = _gaps(hit, list(values.values()))
    groups = list(line_groups(hit, [*values.values(), *gaps.values()], attacks, len(targets), start_small))
    effort = effort_for(hit.grid, len(values) + bool(gaps))
    firsts, kind = target_kinds([*values.values(), *gaps.values()], targets)
    done = 0
    for share, (rows, lines, line) in zip(effort.shares(len(groups)), groups, strict=True):
        sampled = np.zeros((len(lines), len(targets)), bool)
        batch = Batch(slice(done, done + len(rows)), np.empty(line.shape), line, {}, sampled, {})
        for step in _fill(batch, Lines(hit, lines, targets[firsts]), kind, values, gaps, share):
            progress("Damage", done + len(rows) * step // (len(values) + len(gaps)), len(attacks))
        batch.power[:] = [[_mean_power(hit, roll.power, share) for roll in hit.rolls.each[row]] for row in rows]
        done += len(rows)
        yield batch
    progress("Damage", done, len(attacks))


def _gaps(hit: JointHit, values: list[Value]) -> dict[str, Value]:
    """When each unsupported thing has a say. Each costs a pass over the cells, so only so many scripts are named."""
    gaps = {name: when for name, when in doubts(hit.run, [hit.power, *values]).items() if when != 0}
    if further := [name for name in gaps if name.startswith(TOO_MUCH_WORK)][_MOST_SCRIPTS_NAMED:]:
        gaps[f"{TOO_MUCH_WORK}further scripts"] = reduce(either, [gaps.pop(name) for name in further])
    return gaps


def _fill(
    batch: Batch, lines: Lines, kind: Array, values: dict[str, Value], gaps: dict[str, Value], effort: Effort
) -> Iterator[int]:
    """The lines have one target of each kind. Yields how many of the values and gaps are done."""
    facings = len(lines.hit.grid.facings)

    def mark(reason: str, cells: Array) -> None:
        if cells.any():
            batch.unsupported[reason] = by_target(cells, facings)[:, kind] | batch.unsupported.get(reason, False)

    tasks = [*values.items(), *gaps.items()]
    for done, (share, (name, value)) in enumerate(zip(effort.shares(len(tasks)), tasks, strict=True)):
        yield done
        found = line_means(lines, value, share)
        if done < len(values):
            batch.figures[name] = found.values.reshape(len(lines.each), facings, -1).take(kind, axis=2).swapaxes(1, 2)
            batch.sampled[by_target(found.sampled, facings)[:, kind]] = True
        else:
            mark(name, found.values > 0)
        for script, where in found.too_heavy.items():
            mark(TOO_HEAVY, where)
            mark(script, where)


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


def _mean_power(hit: JointHit, power: Value, effort: Effort) -> float:
    try:
        return effort.once(_mean_of_term, power, len(hit.grid.targets)) if isinstance(power, Term) else float(power)
    except TooMuchWorkError:
        return math.nan


def _mean_of_term(power: Term, targets: int, effort: Effort) -> float:
    return float(means(power, target_columns(power), (1, targets), effort).values.mean())

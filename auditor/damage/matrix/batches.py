"""Work out a matrix, many attacks at a time. Attacks that are worked out together share their work."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from auditor.damage.matrix.grid import FIGURES, Grid
from auditor.damage.matrix.joint_hit import JointHit, joint_hit
from auditor.damage.matrix.joint_scene import attack_kinds, target_columns
from auditor.damage.matrix.lines import Line, Lines
from auditor.damage.matrix.rolls import NO_DICE, Roll
from auditor.damage.pairing import doubts
from auditor.progress import Progress, silent
from auditor.symbolic.arrays import any_along
from auditor.symbolic.effort import Effort, TooMuchWorkError
from auditor.symbolic.means import means
from auditor.symbolic.simplifying import simplified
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
    parts = list(_parts(hit, everything, start_small))
    effort = effort_for(hit.grid, len(everything))
    powers: dict[Value, float] = {}
    for part_effort, (rows, lines, line) in zip(effort.shares(len(parts)), parts, strict=True):
        together = Lines(hit, lines)
        cells: dict[str, Array] = {}
        sampled = np.zeros((len(lines), targets), bool)
        unsupported: dict[str, Array] = {}
        tasks = zip(part_effort.shares(len(everything)), (*values, *conditions), everything, strict=True)
        for done, (share, name, value) in enumerate(tasks):
            progress("Damage", rows.start + len(rows) * done // len(everything), attacks)
            found = together.means(value, share)
            if done < len(values):
                cells[name] = found.values.reshape(-1, facings, targets).swapaxes(1, 2)
                sampled |= _by_target(found.sampled, facings)
            else:
                unsupported[name] = _by_target(found.values > 0, facings)
            for script, where in found.too_heavy.items():
                for reason in (TOO_HEAVY, script):
                    unsupported[reason] = _by_target(where, facings) | unsupported.get(reason, False)
        del together
        power = np.array(
            [[_mean_power(hit, roll, powers, part_effort) for roll in hit.rolls.each[row]] for row in rows]
        )
        met = {name: where for name, where in unsupported.items() if where.any()}
        yield Batch(slice(rows.start, rows.stop), power, line, cells, sampled, met)
    progress("Damage", attacks, attacks)


def effort_for(grid: Grid, figures: int) -> Effort:
    each = _EFFORT + _EFFORT_PER_ATTACK * len(grid.attacks)
    return Effort(max(1, figures) * each * (_PATIENCE if grid.asked_for else 1))


@dataclass(frozen=True)
class Possible:
    """Where a condition can hold, at some range and facing. Each array is by target."""

    by_attack: dict[int, Array]  # for the attacks that have such a target
    too_heavy: dict[str, set[int]]  # the attacks for which it is not known in full, by the script to blame


def where_possible(hit: JointHit, condition: Value, effort: Effort, in_doubt: bool = False) -> Possible:
    """`in_doubt` is the answer where it would be too much work to find out."""
    possible = Possible({}, {})
    condition = simplified(condition)
    if not isinstance(condition, Term) and not condition:
        return possible
    parts = list(_parts(hit, [condition]))
    for share, (rows, lines, line) in zip(effort.shares(len(parts)), parts, strict=True):
        found = Lines(hit, lines).means(condition, share)
        cells = found.values > 0
        for script, where in found.too_heavy.items():
            cells |= where & in_doubt
            possible.too_heavy.setdefault(script, set()).update(_attacks_with(where, rows, line))
        targets = _by_target(cells, len(hit.grid.facings))
        for attack in _attacks_with(targets, rows, line):
            possible.by_attack[attack] = targets[line[attack - rows.start]].any(axis=0)
    return possible


def _attacks_with(cells: Array, rows: range, line: Array) -> list[int]:
    return [rows[at] for at in np.flatnonzero(any_along(cells, 1)[line].any(axis=1))]


def _parts(hit: JointHit, values: list[Value], start_small: bool = False) -> Iterator[tuple[range, list[Line], Array]]:
    """The attacks of each batch, their distinct lines, and which of those each has at each range."""
    attacks, targets, _, facings = hit.grid.shape
    _, kinds = attack_kinds(values, range(attacks))
    reads_roll = hit.rolls.stand_in in graph(values)
    line_size = targets * facings * max(1, len(values))
    most = _FIRST_BATCH_NUMBERS if start_small else _BATCH_NUMBERS
    start = 0
    numbers: dict[tuple[int, Value, Value, object], int] = {}
    lines: list[Line] = []
    line: list[list[int]] = []
    for attack, (kind, rolls) in enumerate(zip(kinds, hit.rolls.each, strict=True)):
        line.append([])
        for roll in rolls:
            own = roll if reads_roll else Roll(0, roll.hits, None, NO_DICE)
            line[-1].append(numbers.setdefault((kind, own.hits, own.term, own.dice), len(lines)))
            if len(numbers) > len(lines):
                lines.append(Line(attack, own))
        if len(lines) * line_size >= most or attack == attacks - 1:
            yield range(start, attack + 1), lines, np.array(line)
            start, most, numbers, lines, line = attack + 1, _BATCH_NUMBERS, {}, [], []


def _by_target(cells: Array, facings: int) -> Array:
    """Whether any facing is marked."""
    return any_along(cells.reshape(len(cells), facings, -1), 1)


def _mean_power(hit: JointHit, roll: Roll, known: dict[Value, float], effort: Effort) -> float:
    if not isinstance(roll.power, Term):
        return float(roll.power)
    if roll.power not in known:
        try:
            by_target = means(roll.power, target_columns(roll.power), (1, len(hit.grid.targets)), effort)
            known[roll.power] = float(by_target.values.mean())
        except TooMuchWorkError:
            known[roll.power] = math.nan
    return known[roll.power]

"""How far the damage of each pairing differs between two grids of the same shape."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce
from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from auditor.compare.touched import Touched, touched
from auditor.damage.matrix.batches import TOO_HEAVY, batches_of
from auditor.damage.matrix.grid import Grid
from auditor.damage.matrix.joint_hit import JointHit, joint_hit
from auditor.progress import Progress, silent
from auditor.queries.selection import in_range
from auditor.symbolic.terms import Array

FIGURES: tuple[Literal["health", "stun"], ...] = ("health", "stun")
_MOST_KEPT = 3_000_000  # comparisons of a line on a target
_NOISE = 1e-6  # far above that of adding up chances in another order
# Two samples of one figure differ by chance, so a sampled figure must move by this share, and by this much more.
_SAMPLE_SHARE, _SAMPLE_MARGIN = 0.05, 0.25


@dataclass(frozen=True)
class Shifts:
    """Each array is by attack and target."""

    worked_out: Array  # whether the pairing had to be worked out
    unjudged: Array  # whether that was too much work in either version, so that it counts as not shifted
    cells: Array  # how many of its cells have shifted
    # The largest shift:
    place: Array  # an index into figures, ranges and facings, flattened
    before: Array
    after: Array
    exact: Array


def part(grid: Grid, attacks: Array, targets: Array) -> Grid:
    """The grid of the attacks and targets with these indexes."""
    return replace(grid, attacks=[grid.attacks[at] for at in attacks], targets=[grid.targets[at] for at in targets])


def shifts_between(old: Grid, new: Grid, progress: Progress = silent) -> Shifts:
    shifts = Shifts(*(np.zeros(new.shape[:2], kind) for kind in (bool, bool, np.int16, np.int16, float, float, bool)))
    hits = joint_hit(old), joint_hit(new)
    for attacks, targets in _rectangles(touched(*hits, FIGURES)):
        before, after = (_lines(hit, attacks, targets, progress) for hit in hits)
        compared: dict[tuple[_Line, _Line], _LineShifts] = {}
        for attack, old_lines, new_lines in zip(attacks, before, after, strict=True):
            if len(compared) * len(targets) > _MOST_KEPT:
                compared.clear()
            by_range = {}
            for at, pair in enumerate(zip(old_lines, new_lines, strict=True)):
                if all(in_range(grid.attacks[attack], grid.ranges[at]) for grid in (old, new)):
                    by_range[at] = compared[pair] = compared.get(pair) or _compare(*pair)
            shifts.worked_out[attack, targets] = True
            _enter(shifts, (attack, targets), new, by_range)
    return shifts


def _rectangles(marked: Touched) -> Iterator[tuple[Array, Array]]:
    """Whole rows, and then what is left of whole columns."""
    attacks, targets = marked
    if attacks.any():
        yield np.flatnonzero(attacks), np.arange(len(targets))
    if targets.any() and not attacks.all():
        yield np.flatnonzero(~attacks), np.flatnonzero(targets)


@dataclass(frozen=True, eq=False)
class _Line:
    """One attack at one range. Each array is by target."""

    figures: Array  # and then by figure and facing
    sampled: Array
    unsupported: Array
    too_heavy: Array


def _lines(hit: JointHit, attacks: Array, targets: Array, progress: Progress) -> Iterator[list[_Line]]:
    """For each attack, by range. Equal lines are mostly the same object."""
    for batch in batches_of(hit, FIGURES, progress, attacks=attacks.tolist(), targets=targets):
        nowhere = np.zeros_like(batch.sampled)
        unsupported = reduce(np.logical_or, batch.unsupported.values(), nowhere)
        figures = np.stack([batch.figures[name] for name in FIGURES], axis=2)
        lines = list(map(_Line, figures, batch.sampled, unsupported, batch.unsupported.get(TOO_HEAVY, nowhere)))
        for own in batch.line.tolist():
            yield [lines[number] for number in own]


class _LineShifts(NamedTuple):
    old: _Line
    new: _Line
    cells: Array  # by target: how many facings have shifted
    size: Array  # by target and figure: the largest shift
    facing: Array  # where that is


def _compare(old: _Line, new: _Line) -> _LineShifts:
    size = np.abs(new.figures - old.figures)
    size[size <= _NOISE] = 0
    if (sampled := old.sampled | new.sampled).any():
        by_chance = size <= _SAMPLE_MARGIN + _SAMPLE_SHARE * np.maximum(np.abs(old.figures), np.abs(new.figures))
        size[by_chance & sampled[:, None, None]] = 0
    size[old.too_heavy | new.too_heavy] = 0
    return _LineShifts(old, new, np.count_nonzero(size.max(axis=1), axis=1), size.max(axis=2), size.argmax(axis=2))


def _enter(shifts: Shifts, where: tuple[int, Array], grid: Grid, by_range: dict[int, _LineShifts]) -> None:
    attack, targets = where
    largest = np.zeros(len(targets))
    first_range = {id(each): at for at, each in reversed(by_range.items())}
    for each in by_range.values():
        shifts.unjudged[where] |= each.old.too_heavy | each.new.too_heavy
        shifts.cells[where] += each.cells
    for figure, at in product(range(len(FIGURES)), sorted(first_range.values())):
        old, new, _, size, facing = by_range[at]
        if len(some := np.flatnonzero(size[:, figure] > largest)):
            sides, cell = facing[some, figure], (attack, targets[some])
            largest[some] = size[some, figure]
            shifts.place[cell] = (figure * len(grid.ranges) + at) * len(grid.facings) + sides
            shifts.before[cell], shifts.after[cell] = old.figures[some, figure, sides], new.figures[some, figure, sides]
            shifts.exact[cell] = ~(old.sampled | new.sampled | old.unsupported | new.unsupported)[some]

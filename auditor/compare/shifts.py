"""How far the damage of each pairing differs between two grids of the same shape."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from auditor.compare.reach import reach
from auditor.damage.matrix.blocks import TOO_HEAVY
from auditor.damage.matrix.grid import Grid
from auditor.progress import Progress, silent
from auditor.queries.matrix import Matrix, Row
from auditor.queries.selection import in_range
from auditor.symbolic.terms import Array

FIGURES: tuple[Literal["health", "stun"], ...] = ("health", "stun")
_NOISE = 1e-6  # far above that of adding up chances in another order
# Two samples of one figure differ by chance, so a sampled figure must move by this share, and by this much more.
_SAMPLE_SHARE, _SAMPLE_MARGIN = 0.05, 0.25


@dataclass(frozen=True)
class Shifts:
    """Each array is by attack and target."""

    reached: Array  # whether the pairing had to be worked out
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
    for attacks, targets in _within_reach(old, new):
        before, after = (Matrix(part(grid, attacks, targets), FIGURES) for grid in (old, new))
        for attack, *rows in zip(attacks, before.rows(), after.rows(progress), strict=True):
            _enter(shifts, (attack, targets), new, *rows)
    return shifts


def _within_reach(old: Grid, new: Grid) -> Iterator[tuple[Array, Array]]:
    """Whole rows, and then what is left of whole columns."""
    attacks, targets = reach(old, new, FIGURES)
    if attacks.any():
        yield np.flatnonzero(attacks), np.arange(len(targets))
    if targets.any() and not attacks.all():
        yield np.flatnonzero(~attacks), np.flatnonzero(targets)


def _enter(shifts: Shifts, where: tuple[int, Array], grid: Grid, old: Row, new: Row) -> None:
    before, after = (np.stack([row.figures[name] for name in FIGURES], axis=1) for row in (old, new))
    enumerated = np.logical_and(old.exact, new.exact)
    size = np.abs(after - before)
    size[size <= _NOISE] = 0
    if not enumerated.all():
        by_chance = size <= _SAMPLE_MARGIN + _SAMPLE_SHARE * np.maximum(np.abs(before), np.abs(after))
        size[by_chance & ~enumerated[:, None, None, None]] = 0
    size[:, :, [not (in_range(old.attack, tiles) and in_range(new.attack, tiles)) for tiles in grid.ranges]] = 0
    unsupported = [ours + theirs for ours, theirs in zip(old.unsupported, new.unsupported, strict=True)]
    unjudged = np.array([TOO_HEAVY in each for each in unsupported])
    size[unjudged] = 0
    shifts.reached[where], shifts.unjudged[where] = True, unjudged
    if size.any():
        targets = np.arange(len(size))
        place = size.reshape(len(size), -1).argmax(axis=1)
        shifts.cells[where] = np.count_nonzero(size.max(axis=1), axis=(1, 2))
        shifts.place[where] = place
        shifts.before[where], shifts.after[where] = (
            each.reshape(len(size), -1)[targets, place] for each in (before, after)
        )
        shifts.exact[where] = enumerated & [not each for each in unsupported]

"""The shifts in expected damage between two versions of a mod, grouped by the edits that caused them."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from auditor.compare.result import Cause, Edit, Shift
from auditor.compare.shifts import FIGURES, Shifts, part, shifts_between
from auditor.compare.suspects import Edits, Suspect, suspects
from auditor.damage.matrix.fielding import fielded
from auditor.damage.matrix.grid import Grid, full_grid
from auditor.model.attacks import Attack
from auditor.queries.project import Project
from auditor.settings import Forces
from auditor.symbolic.arrays import distinct
from auditor.symbolic.terms import Array

MOST_SHIFTS = 10  # of one cause
MOST_JOINT_CAUSES = 500  # a new version of a large mod has a cause for each edited weapon with each edited armor
_PAIRINGS = 4_000_000  # compared at a time, which bounds the memory
_FEW_PAIRINGS = 100_000
_SHARE_OF_SCRIPTS = 0.25  # what it costs to run the scripts for a grid, beside working out its cells
_FURTHER = (Edit("other", "further combinations of edits", ()),)
_UNKNOWN = (Edit("other", "what scripts read elsewhere", ()),)


def damage_causes(old: Project, new: Project) -> tuple[tuple[Cause, ...], int]:
    """For the attacks and armors that both versions have, with the newer one's ranges, facings and attacker.

    Also gives the number of pairings that were too much work to compare.
    """
    before, after = _common_grids(old, new)
    if not all(after.shape):
        return (), 0
    causes: list[Cause] = []
    unjudged = 0
    attacks, targets = (np.arange(size) for size in after.shape[:2])
    for some in np.array_split(attacks, min(len(attacks), 1 + len(attacks) * len(targets) // _PAIRINGS)):
        was, now = part(before, some, targets), part(after, some, targets)
        shifts = shifts_between(was, now, new.progress)
        unjudged += int(shifts.unjudged.sum())
        causes = _merged([*causes, *_causes(old, new, was, now, shifts)])
    return tuple(causes), unjudged


def _common_grids(old: Project, new: Project) -> tuple[Grid, Grid]:
    def name(attack: Attack) -> tuple[str, str | None, str]:
        return attack.weapon.id, attack.ammo_id, attack.mode

    def grid_of(project: Project) -> Grid:
        grid = replace(full_grid(project.model, project.scripts, new.settings), asked_for=False)
        return fielded(grid, project.lineup, Forces(), attacker_given=bool(new.settings.attacker))

    before, after = grid_of(old), grid_of(new)
    earlier = {name(attack): attack for attack in before.attacks}
    attacks = [attack for attack in after.attacks if name(attack) in earlier]
    targets = [target for target in after.targets if target.armor.id in old.model.targets]
    old_targets = [old.model.targets[target.armor.id] for target in targets]
    return (
        replace(before, attacks=[earlier[name(attack)] for attack in attacks], targets=old_targets),
        replace(after, attacks=attacks, targets=targets),
    )


def _causes(old: Project, new: Project, before: Grid, after: Grid, shifts: Shifts) -> Iterator[Cause]:
    pairings = np.nonzero(shifts.cells)
    if not len(pairings[0]):
        return
    size = np.abs(shifts.after - shifts.before)[pairings]
    order = np.argsort(-size, kind="stable")
    rows, columns = (axis[order] for axis in pairings)
    attacks, targets, (row, column) = _lines_through(rows, columns)
    shifted = part(after, attacks, targets)
    tried = list(suspects(old, new, part(before, attacks, targets), shifted))
    blamed = _blame(new, tried, shifted, row, column)
    for edits, members in _groups(tried, blamed, len(rows)):
        largest = (_shift(after, shifts, rows[member], columns[member]) for member in members)
        yield Cause(edits, int(shifts.cells[rows[members], columns[members]].sum()), _largest(largest))


def _blame(project: Project, tried: list[Suspect], grid: Grid, row: Array, column: Array) -> list[Array]:
    """For each suspect and pairing: an index into the suspect's edits, or -1 if it is not to blame.

    An edit is to blame if taking it back alone moves the pairing. Where none does, because either of two edits is
    enough, all are named that the figures depend on. Each try costs a part of the matrix, so in a large one a pairing
    with only one edit is not tried, and once the tries come to a whole matrix the edits that are left are all named.
    """
    indexes = [_edit_indexes(suspect, row, column) for suspect in tried]
    edited = np.array(indexes).reshape(len(tried), len(row)) >= 0
    moved, touched = edited.copy(), edited.copy()
    is_large = len(row) > _FEW_PAIRINGS
    doubtful = edited & (edited.sum(axis=0) > 1) if is_large else edited
    left = float(len(grid.attacks) * len(grid.targets)) if is_large else math.inf
    for done, (suspect, where) in enumerate(zip(tried, doubtful, strict=True)):
        project.progress("Finding causes", done, len(tried))
        if left > 0 and where.any():
            attacks, targets, at = _lines_through(row[where], column[where])
            shifts = shifts_between(part(suspect.without, attacks, targets), part(grid, attacks, targets))
            moved[done, where], touched[done, where] = shifts.cells[at] > 0, shifts.worked_out[at]
            left -= max(shifts.worked_out.sum(), shifts.worked_out.size * _SHARE_OF_SCRIPTS)
    to_blame = np.where(moved.any(axis=0), moved, touched)
    return [np.where(where, index, -1) for where, index in zip(to_blame, indexes, strict=True)]


def _edit_indexes(suspect: Suspect, row: Array, column: Array) -> Array:
    """For each pairing: the first place of its edits among the suspect's, or -1 if it has none."""
    first: dict[Edits, int] = {}
    own = np.array([first.setdefault(edits, at) if edits else -1 for at, edits in enumerate(suspect.edits)], np.int32)
    if suspect.axis == "all":
        return np.broadcast_to(own, row.shape)
    return np.asarray(own[row if suspect.axis == "attack" else column])


def _lines_through(rows: Array, columns: Array) -> tuple[Array, Array, tuple[Array, Array]]:
    """The attacks and targets of some pairings, and where each pairing lies among those."""
    (attacks, row), (targets, column) = (np.unique(axis, return_inverse=True) for axis in (rows, columns))
    return attacks, targets, (row, column)


def _groups(tried: list[Suspect], blamed: list[Array], pairings: int) -> Iterator[tuple[Edits, Array]]:
    """The pairings, which come largest first, by the edits that are to blame."""
    _, group = distinct(blamed, pairings)
    firsts = np.unique(group, return_index=True)[1]
    is_joint = sum((each[firsts] >= 0 for each in blamed), np.zeros(len(firsts), int)) > 1
    further = group[np.sort(firsts[is_joint])[MOST_JOINT_CAUSES:]]
    group[np.isin(group, further)] = -1
    order = np.argsort(group, kind="stable")
    for members in np.split(order, np.flatnonzero(np.diff(group[order])) + 1):
        at = members[0]
        own = (suspect.edits[each[at]] for suspect, each in zip(tried, blamed, strict=True) if each[at] >= 0)
        edits = tuple(dict.fromkeys(edit for some in own for edit in some))
        yield _FURTHER if group[at] < 0 else edits or _UNKNOWN, members


def _shift(grid: Grid, shifts: Shifts, row: int, column: int) -> Shift:
    attack, at = grid.attacks[row], (row, column)
    figure, tiles, facing = np.unravel_index(shifts.place[at], (len(FIGURES), *grid.shape[2:]))
    return Shift(
        *(attack.weapon.id, attack.ammo_id, attack.mode.value, grid.targets[column].armor.id),
        *(grid.ranges[tiles], grid.facings[facing].label, FIGURES[figure]),
        *(float(shifts.before[at]), float(shifts.after[at]), bool(shifts.exact[at])),
    )


def _size(shift: Shift) -> float:
    return abs(shift.after - shift.before)


def _largest(shifts: Iterable[Shift]) -> tuple[Shift, ...]:
    """Of shifts that come largest first. The modes of a weapon mostly agree, so one stands for them all."""
    kept: dict[tuple[str, str | None, str], Shift] = {}
    for shift in shifts:
        kept.setdefault((shift.weapon, shift.ammo, shift.armor), shift)
        if len(kept) == MOST_SHIFTS:
            break
    return tuple(kept.values())


def _merged(causes: Iterable[Cause]) -> list[Cause]:
    """One for each set of edits, by largest shift."""
    by_edits: dict[Edits, list[Cause]] = {}
    for cause in sorted(causes, key=lambda cause: -_size(cause.shifts[0])):
        by_edits.setdefault(cause.edits, []).append(cause)
    for edits in list(islice((edits for edits in by_edits if len(edits) > 1), MOST_JOINT_CAUSES, None)):
        by_edits.setdefault(_FURTHER, []).extend(by_edits.pop(edits))
    merged = []
    for edits, parts in by_edits.items():
        shifts = sorted((shift for cause in parts for shift in cause.shifts), key=_size, reverse=True)
        merged.append(Cause(edits, sum(cause.cells for cause in parts), _largest(shifts)))
    return sorted(merged, key=lambda cause: -_size(cause.shifts[0]))

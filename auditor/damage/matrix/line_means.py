"""The mean of a value in every cell of some lines.

The first half of a hit gives the chance of each power, the second half the mean of the value for each power, and a
cell is the sum of their products. A cell for which one cut is no use is left for the next.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from auditor.damage.matrix.curves import Curves, Wanted, curves
from auditor.damage.matrix.cuts import Cut, SecondHalf, cuts_of, second_half
from auditor.damage.matrix.joint_scene import target_columns
from auditor.damage.matrix.lines import Lines
from auditor.damage.matrix.power_chances import PowerChances
from auditor.damage.matrix.rolls import NO_DICE, Dice
from auditor.symbolic.effort import Effort, TooMuchWorkError
from auditor.symbolic.terms import Array, Value

_DECIMALS = 10  # sums in another order differ past this, and a certainty must come out as 1
_MOST_POINTS = 8_000_000  # of the curves that are in memory together
_PRODUCTS_PER_UNIT = 8  # of work, where whole tables are multiplied
_PASSES_PER_PAIR = 4  # where they are not
_PER_LINE = 40  # in terms


@dataclass(frozen=True)
class LineMeans:
    """Each array is by line, and then by cell: facing and target in one."""

    values: Array
    sampled: Array
    too_heavy: dict[str, Array]  # by the script to blame; these cells are left at 0


def line_means(lines: Lines, value: Value, effort: Effort) -> LineMeans:
    filling = _Filling(lines)
    by_roll: dict[tuple[Value, Value], list[int]] = {}
    for index, line in enumerate(lines.each):
        by_roll.setdefault((line.roll.hits, line.roll.term), []).append(index)
    largest_last = sorted(by_roll.items(), key=lambda group: len(group[1]))
    for share, (roll, some) in zip(effort.shares(len(by_roll)), largest_last, strict=True):
        with filling.trying(some, value):
            for cut in cuts_of(lines.hit, value, *roll, share):
                filling.fill(cut, some, share)
                if not filling.pending[some].any():
                    break
    return filling.result


class _FirstHalf(NamedTuple):
    """Of one line."""

    line: int
    chances: PowerChances
    dice: Dice


class _Job(NamedTuple):
    """Lines with the same second half, and as many of its curves as may be in memory together."""

    half: SecondHalf
    firsts: list[_FirstHalf]
    lengths: Array  # for each curve; 0 for one that is not wanted now


class _Filling:
    """The cells of one value, as they get their means."""

    def __init__(self, lines: Lines) -> None:
        shape = len(lines.each), math.prod(lines.shape)
        self.lines = lines
        self.result = LineMeans(np.zeros(shape), np.zeros(shape, bool), {})
        self.pending = np.ones(shape, bool)

    @contextmanager
    def trying(self, lines: list[int], value: Value) -> Iterator[None]:
        """If the work is too much, give up on what is left of the lines."""
        try:
            yield
        except TooMuchWorkError:
            self._too_heavy(value)[lines] |= self.pending[lines]
            self.pending[lines] = False

    def fill(self, cut: Cut, lines: list[int], effort: Effort) -> None:
        halves = self._second_halves(cut, [line for line in lines if self.pending[line].any()], effort)
        wanted = {line for half, members in halves if half.reads_power for line in members}
        chances = self.lines.chances(cut, lines, wanted, effort)
        firsts = [(half, list(self._first_halves(half, members, chances))) for half, members in halves]
        all_chances = {id(first.chances): first.chances.powers for _, own in firsts for first in own}
        powers = np.unique(np.concatenate([[0], *all_chances.values()]))
        groups = list(_in_groups(job for half, own in firsts for job in self._jobs(half, own, powers)))
        for share, jobs in zip(effort.shares(len(groups)), groups, strict=True):
            self._run(cut, jobs, powers, share)
        if cut.is_last and self.pending[lines].any():
            raise TooMuchWorkError

    def _second_halves(self, cut: Cut, lines: list[int], effort: Effort) -> list[tuple[SecondHalf, list[int]]]:
        kinds, shared = self.lines.kinds([cut.second_half], lines), target_columns(cut.second_half, self.lines.targets)
        halves = []
        for share, (own, members) in zip(effort.shares(len(kinds)), kinds, strict=True):
            with self.trying(members, cut.second_half):
                half = second_half(cut, own | shared, self.lines.shape, share)
                for factors, some in self.lines.kinds(half.factors, members):
                    halves.append((half.with_factors(factors, share), some))
        return halves

    def _first_halves(
        self, half: SecondHalf, lines: list[int], chances: dict[int, PowerChances | None]
    ) -> Iterator[_FirstHalf]:
        for line in lines:
            if not half.reads_power:
                yield _FirstHalf(line, PowerChances.always_zero(len(half.curve)), NO_DICE)
            elif listed := chances[line]:
                yield _FirstHalf(line, listed, self.lines.each[line].roll.dice)

    def _cells(self, first: _FirstHalf, curve: Array) -> Array | slice:
        """Those that this cut can fill."""
        usable = self.pending[first.line] & (first.chances.row >= 0) & (curve >= 0)
        return slice(None) if usable.all() else np.flatnonzero(usable)

    def _jobs(self, half: SecondHalf, firsts: list[_FirstHalf], powers: Array) -> Iterator[_Job]:
        lengths = np.zeros(half.curves, np.int64)
        for first in firsts:
            cells = self._cells(first, half.curve)
            by_row = np.searchsorted(powers, first.chances.highest(first.dice)) + 1
            np.maximum.at(lengths, half.curve[cells], by_row[first.chances.row[cells]])
        step = max(1, _MOST_POINTS // 2 // max(1, lengths.max(initial=0)))
        for at in range(0, len(lengths), step):
            some = np.zeros_like(lengths)
            some[at : at + step] = lengths[at : at + step]
            if some.any():
                yield _Job(half, firsts, some)

    def _run(self, cut: Cut, jobs: list[_Job], powers: Array, effort: Effort) -> None:
        wanted = [list(_wanted(job)) for job in jobs]
        found = curves([each for some in wanted for each in some], powers, effort)
        positions = iter(found.starts)
        for share, job, some in zip(effort.shares(len(jobs)), jobs, wanted, strict=True):
            offsets = np.concatenate([next(positions) for _ in some])
            numbers = np.where(job.lengths, np.cumsum(job.lengths > 0) - 1, -1)
            curve = np.append(numbers, -1)[job.half.curve]  # among the wanted ones
            if found.too_heavy:
                self._leave_out(job, curve, some, found.too_heavy)
            with self.trying([first.line for first in job.firsts], cut.second_half):
                self._multiply(job, curve, found, offsets, powers, share)

    def _leave_out(self, job: _Job, curve: Array, wanted: list[Wanted], too_heavy: set[Value]) -> None:
        at = 0
        for each in wanted:
            if each.value in too_heavy:
                own = np.where((curve >= at) & (curve < at + len(each.lengths)), curve, -1)
                for first in job.firsts:
                    cells = self._cells(first, own)
                    self._too_heavy(each.value)[first.line, cells] = True
                    self.pending[first.line, cells] = False
            at += len(each.lengths)

    def _multiply(self, job: _Job, curve: Array, found: Curves, offsets: Array, powers: Array, effort: Effort) -> None:
        width = int(job.lengths.max())
        effort.charge(len(offsets) * width)
        table, sampled = found.table(offsets, width), found.sampled_table(offsets, width)
        for first in job.firsts:
            effort.spend(_PER_LINE)
            effort.charge(first.chances.rows * width, held=first.chances.rows * width)
            cells = self._cells(first, curve)
            chances, pairs = first.chances.table(first.dice, powers), (first.chances.row[cells], curve[cells])
            self.result.values[first.line, cells] = _sums_of_products(chances, table, *pairs, effort).round(_DECIMALS)
            if sampled is not None:
                self.result.sampled[first.line, cells] = _sums_of_products(chances, sampled, *pairs, effort) > 0
            self.pending[first.line, cells] = False

    def _too_heavy(self, value: Value) -> Array:
        script = self.lines.hit.script_behind(value)
        if script not in self.result.too_heavy:
            self.result.too_heavy[script] = np.zeros(self.pending.shape, bool)
        return self.result.too_heavy[script]


def _wanted(job: _Job) -> Iterator[Wanted]:
    first = 0
    for part in job.half.parts:
        lengths = job.lengths[first : first + len(part.lengths)]
        first += len(lengths)
        if len(some := np.flatnonzero(lengths)):
            given = {name: np.full(len(lengths), numbers)[some] for name, numbers in part.given.items()}
            yield Wanted(part.value, given, lengths[some])


def _in_groups(jobs: Iterator[_Job]) -> Iterator[list[_Job]]:
    group: list[_Job] = []
    points = 0
    for job in jobs:
        if group and points + job.lengths.sum() > _MOST_POINTS:
            yield group
            group, points = [], 0
        group.append(job)
        points += job.lengths.sum()
    if group:
        yield group


def _sums_of_products(chances: Array, table: Array, row: Array, curve: Array, effort: Effort) -> Array:
    """For each pair of a row of chances and a curve. Unless most pairs are not wanted, it is quicker to do them all."""
    width = min(chances.shape[1], table.shape[1])
    chances, table = chances[:, :width], table[:, :width]
    all_pairs = len(chances) * len(table)
    if all_pairs <= len(row) * _PRODUCTS_PER_UNIT * _PASSES_PER_PAIR:
        effort.charge(all_pairs * width // _PRODUCTS_PER_UNIT)
        return np.asarray(np.take(chances @ table.T, row * len(table) + curve))
    effort.charge(len(row) * width * _PASSES_PER_PAIR, held=len(row) * width)
    sums: Array = np.einsum("ij,ij->i", chances[row], table[curve])
    return sums
